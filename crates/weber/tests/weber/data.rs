//! The benchmark instances and their reference values.

use crate::oracle::verify;
use location_control::{Options, Status};
use std::path::PathBuf;
use std::time::Duration;
use weber::{Instance, Method, Weber};

fn shared() -> PathBuf {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    std::env::var_os("FACLOC_DATA").map_or_else(beside, PathBuf::from)
}

fn reference(file: &str) -> Vec<(String, f64)> {
    let text = std::fs::read_to_string(shared().join("reference").join(file)).unwrap();
    let rows = text.lines().skip(1).map(|line| line.split_once(',').unwrap());
    rows.map(|(name, value)| (name.to_owned(), value.trim().parse().unwrap())).collect()
}

fn read(file: &str, facilities: Option<usize>) -> Instance {
    let data =
        location_io::Reader::new(shared().join("data/weber").join(file)).read_customers().unwrap();
    let builder =
        facilities.into_iter().fold(data.builder(), |builder, count| builder.facilities(count));
    builder.build().unwrap()
}

#[test]
#[ignore = "needs the benchmark data"]
fn no_bound_exceeds_a_reference_cost() {
    let rows = reference("weber-capacitated.csv");
    assert_eq!(rows.len(), 30);
    for (name, feasible) in rows {
        let instance = read(&format!("{name}.json"), None);
        for method in [Method::Auto, Method::Rl1, Method::Rlinf, Method::LagrangeanCg] {
            let options = Options::new().threads(1).time_limit(Duration::from_millis(80));
            let solution = Weber::new(&instance).method(method).options(options).solve().unwrap();
            verify(&instance, &solution, feasible + 1e-4, &format!("{name}, {method}"));
        }
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn auto_proves_the_small_instances_at_or_below_the_reference() {
    for (name, feasible) in reference("weber-capacitated.csv").into_iter().take(14) {
        let instance = read(&format!("{name}.json"), None);
        let solution = Weber::new(&instance).options(Options::new().threads(1)).solve().unwrap();
        verify(&instance, &solution, feasible + 1e-4, &name);
        assert_eq!(solution.status(), Status::Optimal, "{name}");
        assert!(solution.objective() <= feasible * 1.0001, "{name}");
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn bounds_on_p654_stay_below_the_best_known_values() {
    for (count, known) in reference("weber-p654.csv").into_iter().step_by(5) {
        let instance = read("p654.txt", count.parse().ok());
        let solution = Weber::new(&instance).options(Options::new().gap(0.02)).solve().unwrap();
        verify(&instance, &solution, known + 1e-3, &count);
        assert!(solution.gap().unwrap() <= 0.02, "{count}: {}", solution.outcome());
    }
}
