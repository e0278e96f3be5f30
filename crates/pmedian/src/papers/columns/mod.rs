//! Column generation and branch-and-price on the set covering model with a cardinality row
//! (Pereira, Lorena and Senne 2007; Senne, Lorena and Pereira 2005).
//!
//! A column is a cluster: a site and the clients that it serves. A client that no cluster holds
//! pays its ceiling.

mod branching;
mod first;
mod pricing;
mod settings;

pub(crate) use settings::Settings;
pub use settings::Stabilization;

use crate::bounds::root;
use crate::heuristics::local_search::descend_and_offer;
use bnp::Tree;
use colgen::{Block, ColGenError, Master, Model, Row, Start};
use discrete::{Costs, Incumbent, TruncatedCosts};
use location_control::Budget;
use location_core::SolveError;
use pricing::ClusterPricer;

/// A dual's first cap, and its trust radius when it is seeded, as shares of the client's scale.
/// Both widen on demand, so they start below the distance that a dual usually has to move.
const PENALTY: f64 = 0.2;
const TRUST: f64 = 0.02;
/// The most entries in the first lists, all of which may end up in the master.
const MAX_ENTRIES: usize = 20_000_000;

/// Solves the root, and with `branch` the tree.
pub(crate) fn solve(
    costs: &Costs,
    settings: &Settings,
    branch: bool,
    budget: &Budget,
) -> Result<Incumbent, SolveError> {
    let mut truncated = TruncatedCosts::new(costs, budget);
    SolveError::check_size(
        "pairs of a client and a near site",
        truncated.lists().entries(),
        MAX_ENTRIES,
    )?;
    let mut best = Incumbent::new(costs);
    let start = truncated.complete(Vec::new(), budget);
    descend_and_offer(&mut truncated, start, &mut best, budget);
    truncated.close_if_constant(&mut best);
    let is_over = |best: &Incumbent| best.is_proven() || budget.is_spent();
    let mut duals = Vec::new();
    if settings.seed_duals && !is_over(&best) {
        let frequencies =
            &mut crate::heuristics::recombination::SiteFrequencies::new(costs.sites().len());
        duals = root::ascend(&mut truncated, None, frequencies, &mut best, budget)?.0;
    }
    if is_over(&best) {
        return Ok(best);
    }
    let mut medians = ClusterPricer::new(truncated, best, settings, budget);
    generate(&mut medians, duals, branch).map_err(SolveError::solver)?;
    Ok(medians.best)
}

fn generate(medians: &mut ClusterPricer, duals: Vec<f64>, branch: bool) -> Result<(), ColGenError> {
    let (truncated, budget) = (&medians.truncated, medians.budget);
    let mut master = Master::new(model(truncated, !duals.is_empty()))?;
    master.add(first::clusters(truncated, medians.best.sites()))?;
    if duals.is_empty() {
        master.add(first::random_clusters(truncated, budget))?;
    }
    let (colgen, goal) = (medians.settings.engine(truncated.lists()), truncated.costs.goal());
    // The tolerance must not hide one step of the cost.
    let steps = goal.cost_step().map_or(0.0, |step| medians.best.cost() / step);
    let colgen = colgen.tolerance((0.01 / steps).min(1e-9));
    let bound = if branch {
        Tree::new(colgen, goal).duals(duals).search(&mut master, medians, budget)?.bound()
    } else {
        let start = Start::new().duals(duals).bound(medians.best.bound());
        let bound = colgen.goal(goal).run(&mut master, medians, start, budget)?.bound();
        medians.round_support(&master.support());
        bound
    };
    medians.best.raise(bound);
    Ok(())
}

/// A covering row for each client, and one block of `p` clusters with a part for each site.
fn model(truncated: &TruncatedCosts, seeded: bool) -> Model {
    let (costs, lists) = (truncated.costs, truncated.lists());
    let row = |client: usize| {
        let (ceiling, scale) = (costs.ceiling(client), lists.scales[client]);
        let row = Row::covering(1.0);
        let row = match costs.radius() {
            // Each site has one cluster worth having, so the duals need no restraint.
            Some(_) => row.penalty(ceiling),
            None if seeded => row.penalty(scale).trust((TRUST * scale).max(f64::MIN_POSITIVE)),
            None => row.penalty((PENALTY * scale).max(f64::MIN_POSITIVE)),
        };
        if ceiling < costs.penalty() { row.shortfall(ceiling) } else { row }
    };
    Model::new(0.75 * costs.penalty())
        .rows((0..lists.clients()).map(row))
        .block(Block::exactly(costs.choose()).parts(lists.sites()))
}
