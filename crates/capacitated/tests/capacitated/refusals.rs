//! What a problem with no solution is told.

use location_control::Options;
use location_core::unstable::{Aim, Statement};
use location_core::{Instance, Rules, SolveError};
use std::time::Duration;

/// The error for two sites among three clients on a line.
fn error(demands: [f64; 3], capacity: f64, rules: &Rules, options: Options) -> SolveError {
    let builder = Instance::planar([0.0, 1.0, 5.0].map(|x| [x, 0.0])).client_ids(["a", "b", "c"]);
    let instance = builder.demands(demands).capacities([capacity; 3]).build().unwrap();
    let statement = Statement::new(&instance, Aim::Distance, Some(2), rules).unwrap();
    capacitated::solve(&statement, None, &options.start().unwrap()).unwrap_err()
}

fn reason(demands: [f64; 3], capacity: f64, rules: &Rules) -> String {
    match error(demands, capacity, rules, Options::new()) {
        SolveError::Infeasible { reason, .. } => reason,
        other => panic!("{other}"),
    }
}

#[test]
fn too_little_capacity_is_refused_with_the_totals() {
    let reason = reason([4.0, 4.0, 4.5], 6.0, &Rules::new());
    assert!(reason.contains("is 12.5,") && reason.contains("capacity of 12 "), "{reason}");
}

#[test]
fn a_client_that_fits_no_site_is_named() {
    let reason = reason([1.0, 7.0, 1.0], 6.0, &Rules::new());
    assert!(reason.contains("fit no site") && reason.ends_with(": b"), "{reason}");
}

#[test]
fn only_the_rules_at_fault_are_named() {
    let reason = reason([1.0; 3], 6.0, &Rules::new().min_spacing(0.5).max_distance(0.5));
    assert!(reason.contains("p = 2, max-distance 0.5;"), "{reason}");
}

#[test]
fn an_infeasible_packing_is_proven_only_by_a_search() {
    let reason = reason([4.0; 3], 6.0, &Rules::new());
    assert!(reason.contains("within the capacities"), "{reason}");
    let hurried = Options::new().time_limit(Duration::from_nanos(1));
    assert!(matches!(error([4.0; 3], 6.0, &Rules::new(), hurried), SolveError::NoSolution(_)));
}
