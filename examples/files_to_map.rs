//! From a file of towns to the trade-off curve, a summary and a map.
//!
//! `cargo run --release --example files_to_map`

use facloc::io::{Reader, Report};
use facloc::{Mclp, Status};
use std::error::Error;

const TOWNS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../samples/italy.csv");
const RADIUS: f64 = 50_000.0;

fn main() -> Result<(), Box<dyn Error>> {
    let towns = Reader::new(TOWNS).require(["Palermo"]).read()?;
    let curve = Mclp::new(towns.instance(), 1, RADIUS).sweep(1..=8)?;
    assert!(curve.iter().all(|step| step.status() == Status::Optimal));

    let report = Report::mclp(&towns, &curve[7], RADIUS).sweep(&curve);
    println!("{report}");
    let mut map = Vec::new();
    report.write_map(&mut map)?;
    println!("The map is {} bytes of SVG.", map.len());
    Ok(())
}

#[test]
fn every_step_is_proven_and_the_map_is_drawn() {
    main().unwrap();
}
