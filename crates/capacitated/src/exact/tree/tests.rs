//! The search without the heuristics that come before it, which would hide a bound that is too high.

use super::column_tree::ColumnTree;
use super::step::{Step, follow};
use super::{Search, tuning};
use crate::bounds::{Clusters, Fixings, Lagrangean, Limit, Multipliers, Restriction};
use crate::model::{Incumbent, Model, Plan};
use crate::testing::{oracle, random};
use location_control::{Budget, Options, Status};
use location_core::unstable::{Aim, State, Statement};
use location_core::{Instance, Rules, Solution, SolveError};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Calls `test` with seeded single-source models of about this size, whose lists are complete.
fn for_models(
    count: u64,
    size: (usize, usize),
    mut test: impl FnMut(&Model, &mut ChaCha8Rng, u64),
) {
    for seed in random::seeds(count) {
        let (mut rng, budget) = (ChaCha8Rng::seed_from_u64(seed), Budget::unlimited());
        let [clients, sites] = [size.0, size.1].map(|most| rng.random_range(most / 2..=most));
        let (instance, aim, p, rules) = random::problem(&mut rng, clients, sites);
        if let Ok(statement) = Statement::new(&instance, aim, p, &rules.split(false)) {
            let mut model = Model::new(&statement, &budget);
            model.grow(sites, |_| f64::INFINITY, &budget);
            test(&model, &mut rng, seed);
        }
    }
}

#[test]
fn a_search_from_nothing_agrees_with_enumeration_after_every_turn() {
    let (mut solved, mut infeasible) = (0, 0);
    let budget = Options::new().threads(2).start().unwrap();
    for_models(500, (11, 8), |model, _, seed| {
        let optimum = oracle::optimum(model.statement);
        *if optimum.is_finite() { &mut solved } else { &mut infeasible } += 1;
        let mut search = Search::new(Multipliers::guess(model, None), 0.0);
        let mut best = Incumbent::new(model);
        while !search.has_ended() {
            search.run(model, &mut best, 1, 1 + usize::from(seed % 4 == 0), &budget).unwrap();
            assert!(best.bound() <= optimum + 1e-8 && optimum <= best.cost() + 1e-8, "seed {seed}");
        }
        let tolerance = 1e-6 * (1.0 + model.goal.objective(optimum).abs());
        assert!(best.is_proven() && best.cost() <= optimum + tolerance, "seed {seed}");
    });
    assert!(solved > infeasible && infeasible > 0, "{solved} solved and {infeasible} infeasible");
}

#[test]
fn branch_and_price_agrees_with_enumeration_after_every_turn() {
    let (mut solved, mut infeasible) = (0, 0);
    let budget = Options::new().threads(2).start().unwrap();
    for_models(500, (11, 8), |model, _, seed| {
        let mut best = Incumbent::new(model);
        if !ColumnTree::takes(model) {
            return;
        }
        let optimum = oracle::optimum(model.statement);
        *if optimum.is_finite() { &mut solved } else { &mut infeasible } += 1;
        let mut tree = ColumnTree::new(model, &Multipliers::guess(model, None)).unwrap();
        while !tree.tally.has_ended {
            tree.run(model, &mut best, 1, 1 + usize::from(seed % 4 == 0), &budget).unwrap();
            assert!(best.bound() <= optimum + 1e-8 && optimum <= best.cost() + 1e-8, "seed {seed}");
        }
        let tolerance = 1e-6 * (1.0 + optimum);
        assert!(best.is_proven() && best.cost() <= optimum + tolerance, "seed {seed}");
    });
    assert!(solved > infeasible && infeasible > 0, "{solved} solved and {infeasible} infeasible");
}

#[test]
fn no_bound_and_no_fixing_loses_a_solution_below_the_cutoff() {
    let (mut sites, mut pairs, budget) = (0, 0, Budget::unlimited());
    for_models(300, (36, 16), |model, rng, seed| {
        let mut multipliers = Multipliers::guess(model, None);
        let mut found = Incumbent::new(model);
        Search::new(multipliers.clone(), 0.0)
            .run(model, &mut found, 2_000_000, 1, &budget)
            .unwrap();
        let Some(plan) = found.plan().filter(|plan| plan.cost().is_finite()) else { return };
        let (cutoff, aim) = (plan.cost() + 1e-6, Incumbent::below(model, 1.01 * plan.cost() + 1.0));
        let mut relaxation =
            Lagrangean::new(model, &multipliers, plan.open.len(), &budget).prefer_limits();
        let clusters = Clusters::new(model, &multipliers.0);
        let mut node = Restriction::none(model);
        for _ in 0..8 {
            let (bound, _) =
                relaxation.ascend(&node, &mut multipliers, tuning::NODE, &aim).unwrap();
            assert!(bound < cutoff, "seed {seed}");
            let fixings = relaxation.fix(&node, &multipliers.0, cutoff).expect("the plan is left");
            assert!(keeps(&fixings, model, plan), "seed {seed}");
            (sites, pairs) = (sites + fixings.sites.len(), pairs + fixings.pairs.len());
            let steps = [Step::Fix(fixings), step_towards(plan, &clusters, &node, rng)];
            node = follow(model, node, steps.iter()).expect("the plan is left");
        }
    });
    assert!(sites > 0 && pairs > 0, "{sites} sites and {pairs} pairs");
}

/// The p-median of random points with these demands, where each site holds 100.
fn pack(demands: Vec<f64>, p: usize, rng: &mut ChaCha8Rng) -> Result<Solution, SolveError> {
    let point = |_| [0; 2].map(|_| f64::from(rng.random_range(0..1000)));
    let points: Vec<_> = (0..demands.len()).map(point).collect();
    let instance = Instance::planar(points).capacities(vec![100.0; demands.len()]).weights(demands);
    let instance = instance.build().unwrap();
    let statement = Statement::new(&instance, Aim::Distance, Some(p), &Rules::new())?;
    crate::solve(&statement, None, &Options::new().threads(1).start().unwrap())
}

#[test]
fn tight_packings_of_large_clients_are_settled() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    // The sites have a sixth to spare, but none holds three clients.
    let demands = (0..60).map(|_| f64::from(rng.random_range(34..50))).collect();
    assert!(matches!(pack(demands, 29, &mut rng), Err(SolveError::Infeasible { .. })));

    // Triples that fill each site exactly.
    let triple = |_| {
        let (first, second) = (rng.random_range(38..50), rng.random_range(25..30));
        [first, second, 100 - first - second].map(f64::from)
    };
    let demands = (0..9).flat_map(triple).collect();
    assert_eq!(pack(demands, 9, &mut rng).unwrap().status(), Status::Optimal);
}

fn keeps(fixings: &Fixings, model: &Model, plan: &Plan) -> bool {
    let assignment = plan.assignment(model);
    fixings.sites.iter().all(|(site, opens)| plan.open.contains(site) == *opens)
        && fixings
            .pairs
            .iter()
            .all(|pair| (assignment[pair.client] == Some(pair.site)) == pair.serves)
}

/// A random decision that the plan keeps.
fn step_towards(
    plan: &Plan,
    clusters: &Clusters,
    node: &Restriction,
    rng: &mut ChaCha8Rng,
) -> Step {
    let counts = clusters.sums(|site| f64::from(plan.open.contains(&site)));
    let free: Vec<_> = node.sites(State::Free).collect();
    match free.choose(rng) {
        Some(&site) if rng.random_bool(0.2) => Step::site(site, plan.open.contains(&site)),
        Some(_) => {
            let at = rng.random_range(counts.len() / 2..counts.len());
            let (sites, count) = (clusters.sites(at), counts[at] as usize);
            let (least, most) = if rng.random() { (0, count) } else { (count, sites.len()) };
            Step::Limit(Limit { sites: sites.into(), least, most })
        }
        None => Step::Fix(Fixings::default()),
    }
}
