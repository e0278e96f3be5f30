//! Each exact search by itself against enumeration, with no incumbent and no multipliers to help it.

use super::Exact;
use crate::cheapest::model::{Problem, Record, Stage};
use crate::cheapest::tests::{plans, statement};
use crate::cheapest::tuning::Tuning;
use crate::testing::{instance, seeds};
use location_control::Budget;
use location_core::Rules;
use location_core::unstable::{Aim, Statement};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// Runs one of the two searches to its end, in short turns, and checks it against the `optimum`.
fn prove(problem: &Problem, by_tree: bool, optimum: f64, seed: u64) {
    let (budget, mut record) = (Budget::unlimited(), Record::new(problem));
    let (sites, prices) =
        ((0..problem.sites.len() as u32).collect(), vec![0.0; problem.clients.len()]);
    let mut exact = Exact::new(problem, sites, &prices, &budget).unwrap();
    if by_tree {
        exact.cuts = None
    } else {
        exact.tree = None
    }
    let noise = 1e-12 * problem.worst();
    while !record.is_closed() {
        assert!(exact.run(&mut record, 1000, &budget), "seed {seed}");
        assert!(record.bound <= optimum + noise, "seed {seed}");
    }
    assert!((optimum - noise..=optimum + 2e6 * noise).contains(&record.value), "seed {seed}");
}

#[test]
fn the_tree_and_branch_and_cut_each_find_and_prove_the_optimum() {
    for seed in seeds(150) {
        let (rng, by_tree) = (&mut ChaCha8Rng::seed_from_u64(seed), seed % 3 == 0);
        let instance = instance(rng, 40, 11);
        let mut statement = statement(rng, &instance);
        if by_tree {
            let aim = Aim::Cheapest { radius: statement.reach(), share: None, backup: false };
            statement = Statement::new(&instance, aim, None, &Rules::new()).unwrap();
        }
        let stage = |stage| {
            Problem::new(&statement, stage, true, &Tuning::default(), &Budget::unlimited()).unwrap()
        };
        let (plans, first) = (plans(&statement), stage(Stage::Cost));
        let Some(least) = plans.iter().map(|plan| plan.0).reduce(f64::min) else { continue };
        prove(&first, by_tree, least, seed);
        let cap = least * (1.0 + 1e-10);
        let twice =
            plans.iter().filter(|plan| plan.0 <= cap).map(|plan| plan.1).fold(0.0, f64::max);
        let second = stage(Stage::Backup { cap: cap - first.constant });
        if matches!(statement.aim(), Aim::Cheapest { backup: true, .. })
            && !second.clients.is_empty()
        {
            let not_twice = instance.total_weight() - twice;
            prove(&second, false, not_twice, seed);
        }
    }
}
