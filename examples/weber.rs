//! Places two plants of limited capacity anywhere in the plane, and says what each ships.
//!
//! `cargo run --release --example weber`

use facloc::weber::{Instance, Solution};
use facloc::{Options, Weber};
use std::error::Error;
use std::time::Duration;

const TOWNS: [(&str, [f64; 2], f64); 5] = [
    ("Ash", [0.0, 0.0], 50.0),
    ("Birch", [3.0, 4.0], 20.0),
    ("Cedar", [15.0, 0.0], 20.0),
    ("Elm", [30.0, 0.0], 40.0),
    ("Fir", [30.0, 6.0], 10.0),
];

fn place_plants() -> Result<Solution, Box<dyn Error>> {
    let instance = Instance::planar(TOWNS.map(|town| town.1))
        .demands(TOWNS.map(|town| town.2))
        .capacities([80.0, 60.0])
        .build()?;
    let options = Options::new().time_limit(Duration::from_secs(10));
    Ok(Weber::new(&instance).options(options).solve()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let solution = place_plants()?;
    println!("{}", solution.outcome());
    for flow in solution.flows() {
        let ([x, y], town) = (solution.facilities()[flow.facility()], TOWNS[flow.customer()].0);
        println!("the plant at ({x:.1}, {y:.1}) ships {} to {town}", flow.amount());
    }
    Ok(())
}

#[test]
fn the_plants_go_to_ash_and_elm_and_share_cedar() {
    let solution = place_plants().unwrap();
    assert_eq!(solution.facilities(), [[0.0, 0.0], [30.0, 0.0]]);
    assert_eq!((solution.objective(), solution.status()), (460.0, facloc::Status::Optimal));
}
