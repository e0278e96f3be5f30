//! Bounds and optima against the vertices of the transport polytope.

use crate::oracle::{Case, generator, instance, optimum, seeds, verify, vertices};
use location_control::{CancelToken, Options, Progress, Status};
use rand::RngExt;
use rand::seq::IndexedRandom;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use weber::{Instance, Method, Norm, SolveError, Steering, Validation, Weber};

fn problem(instance: &Instance, method: Method) -> Weber<'_> {
    Weber::new(instance).method(method).options(Options::new().threads(1))
}

/// Enough for most runs. Steering by a MIP or by exact subproblems can take thousands of steps, and
/// outer approximation is slow when unit costs are very uneven.
const BRIEF: Duration = Duration::from_millis(150);

fn brief() -> Options {
    Options::new().threads(1).time_limit(BRIEF)
}

/// Options that check each bound on the way, and cancel the run after this many.
fn reports(case: &Case, count: usize) -> Options {
    let (seed, optimum, seen, token) =
        (case.seed, case.optimum, AtomicUsize::new(0), CancelToken::new());
    Options::new().threads(1).cancel_token(token.clone()).observer(move |progress: &Progress| {
        assert!(progress.bound().unwrap_or(0.0) <= optimum * (1.0 + 1e-8), "seed {seed}");
        if seen.fetch_add(1, Ordering::Relaxed) == count {
            token.cancel();
        }
    })
}

/// Options that end a run early in one of three ways.
fn early_stop(case: &Case) -> Options {
    let random = &mut generator(case.seed);
    match random.random_range(0..3) {
        0 => reports(case, 200).time_limit(BRIEF).gap(*[0.001, 0.05, 0.3].choose(random).unwrap()),
        1 => reports(case, 200).time_limit(Duration::from_micros(random.random_range(0..2000))),
        _ => reports(case, random.random_range(0..30)).time_limit(BRIEF),
    }
}

/// Each seed runs `auto` and one other method, to the end and stopped early.
#[test]
fn every_answer_agrees_with_enumeration() {
    for case in seeds(6 * 13 * 4).map(Case::new) {
        let others = &Method::ALL[1..];
        let random = &mut generator(case.seed);
        for method in [Method::Auto, others[case.seed as usize % others.len()]] {
            let problem = problem(&case.instance, method)
                .steering(*Steering::ALL.choose(random).unwrap())
                .validation(*Validation::ALL.choose(random).unwrap());
            let problem = problem.options(if method == Method::Auto {
                reports(&case, 100_000)
            } else {
                brief()
            });
            let whole = match problem.solve() {
                Err(SolveError::Unsupported { norm: Norm::SquaredEuclidean, .. }) => continue,
                solved => solved.unwrap_or_else(|error| panic!("seed {}: {error}", case.seed)),
            };
            case.check(&whole, method.name());
            let proven = whole.status() == Status::Optimal;
            assert!(proven || method != Method::Auto, "seed {}: {whole}", case.seed);
            let stopped = problem.options(early_stop(&case)).solve().unwrap();
            case.check(&stopped, &format!("{method} stopped early"));
        }
    }
}

#[test]
fn a_facility_that_shares_two_customers_is_proven_optimal() {
    for (norm, optimum) in [(Norm::Euclidean, 10.0), (Norm::SquaredEuclidean, 50.0)] {
        let builder = Instance::planar([[0.0, 0.0], [6.0, 8.0]]).demands([4.0, 4.0]).norm(norm);
        let instance = builder.capacities([3.0, 2.0, 3.0]).build().unwrap();
        let solution = problem(&instance, Method::Auto).solve().unwrap();
        assert_eq!(solution.status(), Status::Optimal);
        Case { seed: 0, instance, optimum }.check(&solution, "auto");
    }
}

#[test]
fn rounding_stalls_neither_the_box_search_nor_the_network_simplex() {
    for case in [20497, 30649].map(Case::new) {
        let solution = problem(&case.instance, Method::Auto).solve().unwrap();
        assert_eq!(solution.status(), Status::Optimal);
        case.check(&solution, "auto");
    }
}

#[test]
fn every_steering_and_schedule_gives_a_valid_bound() {
    for case in (1000..1006).map(Case::new) {
        for method in [Method::LagrangeanCg, Method::LagrangeanBp] {
            for &steering in Steering::ALL {
                for &validation in Validation::ALL {
                    let problem =
                        problem(&case.instance, method).steering(steering).options(brief());
                    let solution = problem.validation(validation).solve().unwrap();
                    case.check(&solution, &format!("{method}, {steering}, {validation}"));
                }
            }
        }
    }
}

#[test]
fn the_block_models_are_exact_in_their_own_norm() {
    for (norm, method) in [(Norm::Rectilinear, Method::L1), (Norm::Chebyshev, Method::Linf)] {
        for seed in 4000..4015 {
            let instance = instance(seed, norm, 3, 4);
            let solution = problem(&instance, method).solve().unwrap();
            assert_eq!(solution.status(), Status::Optimal, "seed {seed}, {norm}: {solution}");
            Case { seed, optimum: optimum(&instance), instance }.check(&solution, method.name());
        }
    }
}

/// Beyond the reach of enumeration, two exact methods that share no search must agree.
#[test]
fn auto_agrees_with_the_mip_where_it_has_to_branch() {
    for seed in 5000..5006 {
        let instance = instance(seed, Norm::Rectilinear, 4, 7);
        let [auto, mip] =
            [Method::Auto, Method::L1].map(|method| problem(&instance, method).solve().unwrap());
        assert_eq!(
            (auto.status(), mip.status()),
            (Status::Optimal, Status::Optimal),
            "seed {seed}"
        );
        verify(&instance, &auto, mip.objective(), "auto");
        verify(&instance, &mip, auto.objective(), "l1");
    }
}

#[test]
fn ryan_foster_branching_closes_what_column_generation_leaves() {
    // On a pentagon, half of each run of two or three corners beats every two whole runs.
    let corner = |k: u8| (f64::from(k) * std::f64::consts::TAU / 5.0).sin_cos().into();
    let mut branched = 0;
    for facilities in 2..5 {
        let twins = (0..5)
            .map(corner)
            .chain((0..3).map(|k| [9.0 + f64::from(k % 2), 0.8 * f64::from(k / 2)]));
        let instance = Instance::planar(twins).facilities(facilities + 1).build().unwrap();
        let solve = |method| problem(&instance, method).solve().unwrap();
        let (generation, tree, auto) =
            (solve(Method::LagrangeanCg), solve(Method::LagrangeanBp), solve(Method::Auto));
        assert_eq!((tree.status(), auto.status()), (Status::Optimal, Status::Optimal));
        verify(&instance, &tree, auto.objective(), "lagrangean-bp");
        verify(&instance, &auto, tree.objective(), "auto");
        branched += usize::from(generation.status() != Status::Optimal);
    }
    assert!(branched > 0);
}

#[test]
fn flows_are_the_cheapest_for_the_sites() {
    for seed in 6000..6030 {
        let instance = instance(seed, Norm::Euclidean, 3, 4);
        let solution = problem(&instance, Method::Cala).solve().unwrap();
        let unit = |arc: usize| {
            let (from, to) = (arc / 4, arc % 4);
            instance.unit_cost(from, to)
                * Norm::Euclidean.distance(solution.facilities()[from], instance.customers()[to])
        };
        let cost =
            |flows: &Vec<f64>| flows.iter().enumerate().map(|(arc, w)| w * unit(arc)).sum::<f64>();
        let least = vertices(&instance).iter().map(cost).fold(f64::INFINITY, f64::min);
        assert!((solution.objective() - least).abs() <= 1e-9 * least + 1e-12, "seed {seed}");
    }
}
