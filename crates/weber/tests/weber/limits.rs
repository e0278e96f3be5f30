//! Stopping early, and repeating a run.

use crate::oracle::{instance, verify};
use location_control::{CancelToken, Options, Progress, Status};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use weber::{Method, Norm, Weber};

#[test]
fn a_run_with_no_time_still_has_an_answer() {
    let instance = instance(4, Norm::Euclidean, 6, 40);
    let feasible = Weber::new(&instance).method(Method::Drrh).solve().unwrap().objective();
    for &method in Method::ALL {
        let options = Options::new().time_limit(Duration::ZERO);
        let solution = Weber::new(&instance).method(method).options(options).solve().unwrap();
        assert_eq!(solution.status(), Status::TimeLimit, "{method}");
        verify(&instance, &solution, feasible, method.name());
    }
}

#[test]
fn every_bound_on_the_way_is_valid_wherever_a_run_is_cancelled() {
    for (seed, method) in
        (0..4).flat_map(|seed| [(seed, Method::Auto), (seed, Method::LagrangeanBp)])
    {
        let instance = instance(seed, Norm::Euclidean, 4, 9);
        let optimum = Weber::new(&instance).solve().unwrap().objective();
        for reports in [0, 3, 10, 30, 100] {
            let (token, seen) = (CancelToken::new(), AtomicUsize::new(0));
            let options = Options::new().threads(1).cancel_token(token.clone());
            let options = options.observer(move |progress: &Progress| {
                assert!(progress.bound().unwrap_or(0.0) <= optimum * (1.0 + 1e-9));
                if seen.fetch_add(1, Ordering::Relaxed) == reports {
                    token.cancel();
                }
            });
            let solution = Weber::new(&instance).method(method).options(options).solve().unwrap();
            assert!(reports > 0 || solution.status() == Status::Interrupted);
            verify(&instance, &solution, optimum, &format!("seed {seed}, {method}, {reports}"));
        }
    }
}

#[test]
fn the_ascent_for_large_instances_stays_below_a_feasible_cost() {
    for seed in 0..4 {
        let instance = instance(seed, Norm::Euclidean, 3, 200);
        let feasible = Weber::new(&instance).method(Method::Drrh).solve().unwrap().objective();
        let solution = Weber::new(&instance).options(Options::new().gap(0.05)).solve().unwrap();
        assert!(solution.gap().unwrap() <= 0.05, "seed {seed}: {solution}");
        verify(&instance, &solution, feasible, &format!("seed {seed}"));
    }
}

#[test]
fn a_seed_fixes_the_answer() {
    let instance = instance(7, Norm::Euclidean, 4, 10);
    for &method in Method::ALL {
        let [first, second] = [(); 2].map(|()| {
            let options = Options::new().seed(5).threads(2);
            Weber::new(&instance).method(method).options(options).solve().unwrap()
        });
        assert_eq!(
            (first.facilities(), first.flows()),
            (second.facilities(), second.flows()),
            "{method}"
        );
        assert_eq!(first.bound(), second.bound(), "{method}");
    }
}
