//! Every answer, bound and proof of infeasibility against enumeration.

use crate::{oracle, random};
use capacitated::Uncapacitated;
use location_control::{Budget, CancelToken, Options, Progress, Status};
use location_core::unstable::Statement;
use location_core::{Solution, SolveError};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::sync::atomic::{AtomicUsize, Ordering};

#[test]
fn optima_and_early_stops_agree_with_enumeration() {
    let (mut solved, mut refused) = (0, 0);
    for seed in random::seeds(2000) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (clients, sites) = (rng.random_range(1..=11), rng.random_range(1..=8));
        let (instance, aim, p, rules) = random::problem(&mut rng, clients, sites);
        let Ok(statement) = Statement::new(&instance, aim, p, &rules) else { continue };
        let optimum = oracle::optimum(&statement);
        *if optimum.is_finite() { &mut solved } else { &mut refused } += 1;
        let options = || Options::new().threads(1 + usize::from(seed % 8 == 0)).seed(seed);
        check(&statement, optimum, options(), true, seed);
        check(&statement, optimum, options().gap(0.1), false, seed);

        let (token, reports) = (CancelToken::new(), AtomicUsize::new(rng.random_range(0..5)));
        let stopping = options().cancel_token(token.clone()).observer(move |_: &Progress| {
            if reports.fetch_sub(1, Ordering::Relaxed) == 0 {
                token.cancel();
            }
        });
        check(&statement, optimum, stopping, false, seed);
    }
    assert!(solved >= refused, "{solved} solved and {refused} refused");
}

/// Solves a statement without capacities, as one whose sites all have room for everything.
fn uncapacitated(statement: &Statement, budget: &Budget) -> Result<Solution, SolveError> {
    assert!(!statement.is_capacitated() && !statement.is_split());
    capacitated::solve(statement, None, budget)
}

/// Checks a run against the least cost. One that `is_complete` must prove its answer.
pub(crate) fn check(
    statement: &Statement,
    optimum: f64,
    options: Options,
    is_complete: bool,
    seed: u64,
) {
    let budget = options.start().unwrap();
    // Half of the problems go without the relaxation, which would hide faults of the other bounds.
    let relaxation = seed.is_multiple_of(2).then_some(&uncapacitated as Uncapacitated);
    let solution = match capacitated::solve(statement, relaxation, &budget) {
        Ok(solution) => solution,
        Err(SolveError::Infeasible { .. }) if optimum.is_infinite() => return,
        Err(SolveError::NoSolution(Status::Interrupted)) if !is_complete => return,
        Err(error) => panic!("seed {seed}: {error}, but the optimum is {optimum}"),
    };
    let goal = statement.goal(&budget);
    let (cost, bound) =
        (goal.objective(solution.objective()), goal.objective(solution.bound().unwrap()));
    let (size, status) = (1.0 + solution.objective().abs(), solution.status());
    let context = format!("seed {seed}: {bound} <= {optimum} <= {cost}, {status}");
    assert!(bound <= optimum + 1e-8 * size && optimum <= cost + 1e-8 * size, "{context}");
    assert!(status != Status::Optimal || cost <= optimum + 1e-6 * size, "{context}");
    assert!(status == Status::Optimal || (!is_complete && status != Status::Finished), "{context}");
}
