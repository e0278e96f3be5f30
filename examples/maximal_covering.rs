//! Shows how many people one, two and three ambulance stations can reach in eight minutes.
//!
//! `cargo run --release --example maximal_covering`

use facloc::{Instance, Mclp, Solution};
use std::error::Error;

/// Minutes to each district (a row) from each candidate station (a column).
const MINUTES: [[f64; 4]; 6] = [
    [3.0, 9.0, 14.0, 20.0],
    [6.0, 5.0, 11.0, 17.0],
    [12.0, 7.0, 8.0, 15.0],
    [15.0, 8.0, 4.0, 10.0],
    [19.0, 13.0, 7.0, 9.0],
    [25.0, 18.0, 12.0, 4.0],
];
const PEOPLE: [f64; 6] = [900.0, 1500.0, 1200.0, 2000.0, 1100.0, 700.0];

fn trade_off() -> Result<Vec<Solution>, Box<dyn Error>> {
    let instance = Instance::matrix(MINUTES).weights(PEOPLE).build()?;
    Ok(Mclp::new(&instance, 1, 8.0).sweep(1..=3)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    for solution in trade_off()? {
        let (sites, reached) = (solution.sites(), solution.objective());
        println!("stations {sites:?} reach {reached} people ({})", solution.status());
    }
    Ok(())
}

#[test]
fn the_best_single_station_is_not_among_the_best_two() {
    let curve = trade_off().unwrap();
    assert_eq!(curve.iter().map(Solution::objective).collect::<Vec<_>>(), [4700.0, 6700.0, 7400.0]);
    assert_eq!((curve[0].sites(), curve[1].sites()), (&[1][..], &[0, 2][..]));
}
