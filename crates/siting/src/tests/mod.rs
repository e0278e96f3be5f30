//! Every path of the solver against enumeration, and against the others at sizes beyond it.

mod cases;

use crate::auto;
use crate::tuning::Limits;
use cases::{Case, as_cost, checked_cost, optimum};
use location_control::{Budget, CancelToken, Options, Progress, Status};
use location_core::unstable::{Aim, Statement};
use location_core::{Instance, Rules, Solution, SolveError};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The first `count` seeds, or those of `FACLOC_SOAK=first..end`.
fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = std::env::var("FACLOC_SOAK") else { return 0..count };
    let (first, end) = range.split_once("..").expect("a range of seeds");
    first.parse().unwrap()..end.parse().unwrap()
}

/// The usual limits, and some that leave the work to each exact search in turn.
fn paths() -> Vec<(&'static str, Limits)> {
    let bare = Limits { most_checks: 1, first_search_passes: 0, ..Limits::USUAL };
    vec![
        ("usual", Limits::USUAL),
        ("dense tree", Limits { cut_entries: 0, ..bare }),
        (
            "tree on short lists",
            Limits { cut_entries: 0, dense_pairs: 0, full_core_pairs: 0, ..bare },
        ),
        ("branch-and-cut", Limits { tree_turns: 0, ..bare }),
        (
            "sifting",
            Limits {
                direct_entries: 0,
                least_clusters: 1,
                least_working: 1,
                batch_entries: 10,
                ..bare
            },
        ),
    ]
}

/// A budget that is cancelled at this report of progress, or at once.
fn stopping_at(reports: usize, options: Options) -> Budget {
    let (token, seen) = (CancelToken::new(), AtomicUsize::new(0));
    if reports == 0 {
        token.cancel();
    }
    let observer = options.cancel_token(token.clone()).observer(move |_: &Progress| {
        if seen.fetch_add(1, Ordering::Relaxed) + 1 == reports {
            token.cancel();
        }
    });
    observer.start().unwrap()
}

/// Checks an answer against the `least` cost of its statement.
fn assert_right(statement: &Statement, solution: &Solution, least: f64, context: &str) {
    let context = format!("{context}: {solution} against {least}");
    let cost = checked_cost(statement, solution.sites(), solution.closed()).expect(&context);
    let noise = 1e-11 * (least.abs() + 1.0);
    assert!((cost - as_cost(statement, solution.objective())).abs() <= noise, "{context}");
    assert!(as_cost(statement, solution.bound().unwrap()) <= least + noise, "{context}");
    let is_best = cost <= least + 1e-6 * least.abs() + noise;
    assert!(is_best || solution.status() != Status::Optimal, "{context}");
}

/// Checks that the rules named in a `reason` cannot hold together, and that each is needed for that.
fn assert_irreducible(statement: &Statement, reason: &str, context: &str) {
    let (named, others): (Vec<_>, Vec<_>) =
        statement.rule_names().into_iter().partition(|name| reason.contains(name));
    let reduced = others.iter().fold(statement.clone(), |rest, name| rest.without(name));
    assert_eq!(optimum(&reduced), None, "{context}: {reason}");
    if reason.contains("serves") {
        for name in named {
            assert!(
                optimum(&reduced.without(&name)).is_some(),
                "{context}: {reason}: {name} is spare"
            );
        }
    }
}

#[test]
fn every_path_agrees_with_enumeration_wherever_it_stops() {
    for seed in seeds(400) {
        let case = Case::new(seed, 6 + seed as usize % 6);
        let statement = Statement::new(&case.instance, case.aim, case.p, &case.rules).unwrap();
        let least = optimum(&statement);
        for (path, limits) in paths() {
            for reports in [seed as usize % 5, usize::MAX] {
                let context = format!("seed {seed}, {path}, {reports} reports");
                let budget =
                    stopping_at(reports, Options::new().threads(1 + usize::from(seed % 8 == 7)));
                match (auto::solve(&statement, None, &limits, &budget), least) {
                    (Ok(solution), Some(least)) => {
                        assert_right(&statement, &solution, least, &context);
                        assert!(
                            solution.status() == Status::Optimal || budget.is_spent(),
                            "{context}: {solution}"
                        );
                    }
                    (Err(SolveError::Infeasible { reason, clients, .. }), None) => {
                        if clients.is_empty() && !budget.is_spent() && path == "usual" {
                            assert_irreducible(&statement, &reason, &context);
                        }
                    }
                    (Err(SolveError::NoSolution(Status::Interrupted)), _) if budget.is_spent() => {}
                    (answer, _) => panic!("{context}: {answer:?} against {least:?}"),
                }
            }
        }
    }
}

#[test]
fn the_paths_agree_beyond_enumeration_and_keep_a_gap_limit() {
    for seed in seeds(40) {
        let case = Case::new(seed, 26);
        let statement = Statement::new(&case.instance, case.aim, case.p, &case.rules).unwrap();
        let solve = |limits: &Limits, gap| {
            auto::solve(
                &statement,
                None,
                limits,
                &Options::new().threads(1).gap(gap).start().unwrap(),
            )
        };
        let first = solve(&Limits::USUAL, 0.0);
        for ((path, limits), gap) in paths().into_iter().zip([0.05, 0.0, 0.0, 0.0, 0.0, 0.0]) {
            let context = format!("seed {seed}, {path}");
            match (&first, solve(&limits, gap)) {
                (Ok(first), Ok(other)) => {
                    assert_right(
                        &statement,
                        &other,
                        as_cost(&statement, first.objective()),
                        &context,
                    );
                    assert_right(
                        &statement,
                        first,
                        as_cost(&statement, other.objective()),
                        &context,
                    );
                    assert!(other.gap().unwrap() <= gap.max(1e-6), "{context}: {other}");
                }
                (Err(SolveError::Infeasible { .. }), Err(SolveError::Infeasible { .. })) => {}
                (first, other) => panic!("{context}: {other:?} against {first:?}"),
            }
        }
    }
}

#[test]
fn many_points_get_a_close_bound_without_lists_of_all_sites() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let points: Vec<_> = (0..1500).map(|_| [0, 1].map(|_| rng.random_range(0.0..100.0))).collect();
    let costs: Vec<_> = (0..1500).map(|_| rng.random_range(900.0..1100.0)).collect();
    let instance = Instance::planar(points).costs(costs).build().unwrap();
    let sifted =
        Limits { direct_entries: 0, most_entries: 100_000, least_clusters: 100, ..Limits::USUAL };
    for (aim, rules) in [
        (Aim::FixedCharge { rate: 1.0 }, Rules::new()),
        (Aim::FixedCharge { rate: 1.0 }, Rules::new().max_distance(24.0)),
        (Aim::Distance, Rules::new().budget(9000.0)),
        (Aim::Cover { radius: 12.0, fade: None }, Rules::new().budget(5000.0)),
        (Aim::Cover { radius: 8.0, fade: Some(20.0) }, Rules::new().budget(5000.0)),
    ] {
        let statement = Statement::new(&instance, aim, None, &rules).unwrap();
        let [first, second] = [(&sifted, 0.05), (&Limits::USUAL, 0.03)].map(|(limits, gap)| {
            auto::solve(
                &statement,
                None,
                limits,
                &Options::new().threads(1).gap(gap).start().unwrap(),
            )
            .unwrap()
        });
        assert_right(&statement, &first, as_cost(&statement, second.objective()), "sifted");
        assert!(first.gap().unwrap() <= 0.05, "{aim:?}: {first}");
    }
}

#[test]
fn a_problem_in_which_nothing_can_be_covered_is_proven_at_once() {
    let sites = (0..60).map(|at| [f64::from(at), 50.0]);
    let instance = Instance::planar([[0.0, 0.0], [9.0, 0.0]]).sites(sites).build().unwrap();
    let aim = Aim::Cover { radius: 1.0, fade: Some(2.0) };
    let statement = Statement::new(&instance, aim, Some(8), &Rules::new()).unwrap();
    let solution = crate::solve(&statement, &stopping_at(3, Options::new())).unwrap();
    assert_eq!((solution.status(), solution.objective()), (Status::Optimal, 0.0));
}

#[test]
fn a_previous_solution_is_kept_if_it_fits_and_harmless_if_not() {
    let points = (0..60).map(|at| [f64::from(at * 37 % 61), f64::from(at * at % 47)]);
    let instance =
        Instance::planar(points).costs((0..60).map(|at| f64::from(5 + at % 7))).build().unwrap();
    let within = |budget| {
        Statement::new(&instance, Aim::Distance, None, &Rules::new().budget(budget)).unwrap()
    };
    let middle = crate::solve(&within(30.0), &Budget::unlimited()).unwrap();
    let stopped =
        crate::solve_from(&within(40.0), Some(&middle), &stopping_at(0, Options::new())).unwrap();
    assert!(stopped.objective() <= middle.objective());
    for budget in [17.0, 40.0] {
        let [cold, warm] = [None, Some(&middle)]
            .map(|start| crate::solve_from(&within(budget), start, &Budget::unlimited()).unwrap());
        assert!((cold.objective() - warm.objective()).abs() <= 1e-6 * cold.objective());
    }
}

#[test]
fn only_the_rules_at_fault_are_named() {
    let line = Instance::planar((0..30).map(|x| [f64::from(x), 0.0])).costs([4.0; 30]);
    let instance =
        line.groups((0..30).map(|x| if x < 10 { "west" } else { "east" })).build().unwrap();
    let rules = Rules::new().budget(100.0).limit("west", 3..).limit("east", ..=9).min_spacing(5.0);
    let statement =
        Statement::new(&instance, Aim::FixedCharge { rate: 1.0 }, None, &rules).unwrap();
    let reason = crate::solve(&statement, &Budget::unlimited()).unwrap_err().to_string();
    assert!(reason.contains("west") && reason.contains("min-spacing 5"), "{reason}");
    assert!(!reason.contains("east") && !reason.contains("budget"), "{reason}");
}
