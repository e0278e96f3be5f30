//! Both stages against enumeration, on the paths of small and of large instances.

use super::solve_with;
use super::tuning::Tuning;
use crate::testing::{budget_and_limits, choices, instance, seeds};
use crate::unicost::testing::budgets;
use location_control::{Budget, Status};
use location_core::model::Plan;
use location_core::unstable::{Aim, Statement};
use location_core::{Instance, Rules, SiteRole, SolveError};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The usual thresholds, ones that force the paths of large instances, or ones that leave nearly
/// everything to branch-and-cut.
fn tuning(seed: u64) -> Tuning {
    let large = Tuning {
        listed_pairs: 0,
        first_core_pairs: 0,
        least_density: 1.0,
        few_clients: 0,
        ..Tuning::default()
    };
    match seed % 3 {
        0 => Tuning::default(),
        1 => large,
        _ => Tuning { most_core_pairs: 0, first_work: 3, ..large },
    }
}

pub(super) fn statement<'a>(rng: &mut ChaCha8Rng, instance: &'a Instance) -> Statement<'a> {
    let (clients, sites) = (instance.client_count(), instance.site_count());
    let mut distances: Vec<_> =
        (0..clients * sites).map(|pair| instance.distance(pair / sites, pair % sites)).collect();
    distances.retain(|distance| distance.is_finite());
    distances.sort_by(f64::total_cmp);
    let mut quantile =
        |range| distances[(rng.random_range::<f64, _>(range) * distances.len() as f64) as usize];
    let (radius, spacing) = (quantile(0.15..0.6), quantile(0.0..0.4));
    let share = [0.3, 0.5, 0.8, 0.95, 1.0].choose(rng).copied().filter(|_| rng.random_bool(0.5));
    let mut rules = budget_and_limits(rng, instance);
    if rng.random_bool(0.25) {
        rules = rules.min_spacing(spacing);
    }
    if rng.random_bool(0.2) {
        let unit = *[1.0, 0.1].choose(rng).unwrap();
        let terms: Vec<_> =
            (0..sites).map(|site| (site, unit * f64::from(rng.random_range(-2..4)))).collect();
        let least = rng.random_range(-2..6);
        let most = least + rng.random_range(0..5);
        rules = rules.row("own", terms, unit * f64::from(least)..=unit * f64::from(most));
    }
    let aim = Aim::Cheapest { radius, share, backup: rng.random_bool(0.4) };
    Statement::new(instance, aim, None, &rules).unwrap()
}

/// The cost and the weight covered twice of every feasible plan.
pub(super) fn plans(statement: &Statement) -> Vec<(f64, f64)> {
    let value = |sites: Vec<usize>| {
        let plan = Plan::new(&sites);
        Some((statement.check(&plan).ok()?, statement.check_backup(&plan).unwrap()))
    };
    choices(statement.instance()).into_iter().filter_map(value).collect()
}

#[test]
fn every_solution_and_bound_agrees_with_enumeration() {
    for seed in seeds(500) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (clients, sites) = (rng.random_range(11..40), rng.random_range(4..11));
        let instance = instance(rng, clients, sites);
        let statement = statement(rng, &instance);
        let plans = plans(&statement);
        let least = plans.iter().map(|plan| plan.0).fold(f64::INFINITY, f64::min);
        for (run, budget) in budgets(seed, least * (1.0 + 1e-12)).iter().enumerate() {
            let solution = match solve_with(&statement, &tuning(seed), budget) {
                Err(SolveError::NoSolution(Status::Interrupted)) if run == 2 => continue,
                Err(SolveError::Infeasible { .. }) if plans.is_empty() => continue,
                result => result.unwrap_or_else(|error| panic!("seed {seed}: {error}")),
            };
            let cost = statement.check(&Plan::from(&solution)).unwrap();
            assert_eq!(cost, solution.objective(), "seed {seed}");
            assert!(solution.bound().unwrap() <= least * (1.0 + 1e-12), "seed {seed}");
            assert!(run != 0 || solution.status() == Status::Optimal, "seed {seed}: {solution:?}");
            assert!(run != 1 || solution.gap().unwrap() <= 0.2, "seed {seed}");
            if let Some(backup) = solution.backup() {
                let rivals = plans.iter().filter(|plan| plan.0 <= cost * (1.0 + 1e-12));
                let most = rivals.map(|plan| plan.1).fold(0.0, f64::max);
                let noise = 1e-12 * instance.total_weight();
                assert!(backup.bound().unwrap() >= most - noise, "seed {seed}");
            }
            assert_eq!(
                solution.backup().is_some(),
                matches!(statement.aim(), Aim::Cheapest { backup: true, .. })
            );
        }
    }
}

#[test]
fn only_the_rules_at_fault_are_named() {
    let line = Instance::planar((0..6).map(|x| [f64::from(x), 0.0]));
    let line = line.costs([1.0; 6]).groups(["w", "w", "w", "e", "e", "e"]).build().unwrap();
    let fault = |rules: Rules| {
        let aim = Aim::Cheapest { radius: 1.0, share: None, backup: false };
        let statement = Statement::new(&line, aim, None, &rules).unwrap();
        super::solve(&statement, &Budget::unlimited()).unwrap_err().to_string()
    };
    let message = fault(Rules::new().budget(5.0).limit("w", ..=0).min_spacing(1.0));
    assert!(message.contains("the rule limit w=0..0 and serves"), "{message}");
    let message = fault(Rules::new().limit("e", ..=2).limit("w", 2..).min_spacing(2.5));
    assert!(message.contains("together: limit w=2.., min-spacing 2.5;"), "{message}");
}

#[test]
fn a_light_client_that_fixed_sites_cover_twice_counts_as_backup() {
    let table = Instance::matrix([[1.0, 1.0, 9.0], [9.0, 9.0, 1.0]]).weights([1.0, 10.0]);
    let table = table.site_role(SiteRole::Existing, [0, 1]).build().unwrap();
    let aim = Aim::Cheapest { radius: 5.0, share: None, backup: true };
    let statement = Statement::new(&table, aim, None, &Rules::new()).unwrap();
    let solution = super::solve(&statement, &Budget::unlimited()).unwrap();
    let backup = solution.backup().unwrap();
    assert_eq!((backup.objective(), backup.bound()), (1.0, Some(1.0)));
}
