//! Two ways to leave no one out: the fewest stations within a radius, and the least radius for a
//! number of stations.
//!
//! `cargo run --release --example cover_everyone`

use facloc::{Instance, Lscp, PCenter, Solution};
use std::error::Error;

/// Minutes from each of six districts to each of four plots. No road joins the last to the first.
const MINUTES: [[f64; 4]; 6] = [
    [4.0, 9.0, 14.0, 22.0],
    [7.0, 5.0, 11.0, 18.0],
    [12.0, 6.0, 8.0, 15.0],
    [17.0, 10.0, 3.0, 9.0],
    [21.0, 16.0, 7.0, 5.0],
    [f64::INFINITY, 24.0, 13.0, 6.0],
];

fn plan() -> Result<[Solution; 2], Box<dyn Error>> {
    let instance = Instance::matrix(MINUTES).build()?;
    Ok([Lscp::new(&instance, 8.0).solve()?, PCenter::new(&instance, 2).solve()?])
}

fn main() -> Result<(), Box<dyn Error>> {
    let [fewest, nearest] = plan()?;
    println!("Reaching everyone in 8 minutes takes the plots {:?}.", fewest.sites());
    println!("Two stations can promise {} minutes.", nearest.objective());
    Ok(())
}

#[test]
fn eight_minutes_take_three_stations_and_two_stations_take_nine() {
    assert_eq!(plan().unwrap().map(|solution| solution.objective()), [3.0, 9.0]);
}
