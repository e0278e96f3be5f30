//! Places two depots so that the demand-weighted distance to the nearest one is least.
//!
//! `cargo run --release --example p_median`

use facloc::{Instance, Options, PMedian, Solution};
use std::error::Error;
use std::time::Duration;

const TOWNS: [(&str, [f64; 2], f64); 6] = [
    ("Ash", [0.0, 0.0], 120.0),
    ("Birch", [4.0, 3.0], 300.0),
    ("Cedar", [8.0, 0.0], 80.0),
    ("Elm", [30.0, 10.0], 150.0),
    ("Fir", [33.0, 14.0], 400.0),
    ("Oak", [33.0, 20.0], 60.0),
];

fn place_depots() -> Result<Solution, Box<dyn Error>> {
    let instance =
        Instance::planar(TOWNS.map(|town| town.1)).weights(TOWNS.map(|town| town.2)).build()?;
    let options = Options::new().time_limit(Duration::from_secs(10));
    Ok(PMedian::new(&instance, 2).options(options).solve()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let solution = place_depots()?;
    println!("{}", solution.outcome());
    for (town, depot) in TOWNS.iter().zip(solution.assignments()) {
        println!("{} is served from {}", town.0, depot.map_or("nowhere", |site| TOWNS[site].0));
    }
    Ok(())
}

#[test]
fn the_depots_go_to_birch_and_fir() {
    let solution = place_depots().unwrap();
    assert_eq!((solution.sites(), solution.objective()), (&[1, 4][..], 2110.0));
}
