//! The default method: swap descent, Lagrangean ascent, recombination, reduced-cost fixing, and an
//! exact search of the core problem that is left.
//!
//! A large problem first gets a solution from an aggregation or a sample, and then sheds most of its
//! sites in a matrix-free ascent.

use crate::bounds::matrix_free::{Gains, MatrixFreeAscent, aggregated};
use crate::bounds::root;
use crate::exact::core_problem::{self, TrueCosts};
use crate::exact::search::search;
use crate::heuristics::clustering::Clustering;
use crate::heuristics::local_search::{descend_and_offer, restart_until_stalled};
use crate::heuristics::recombination::SiteFrequencies;
use crate::heuristics::sampling;
use crate::tuning;
use discrete::{Costs, Incumbent, TruncatedCosts};
use location_control::Budget;
use location_core::{Geometry, SolveError};

/// Which stages come before the cost lists. The size of the problem decides.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stages {
    /// Whether the first solution comes from clustering points, or from sampling a table's rows.
    pub(crate) is_large: bool,
    /// The clients of the smaller problem that is then solved.
    pub(crate) clusters: Option<usize>,
    pub(crate) is_matrix_free: bool,
    /// From this many sites, their gains are bounded in groups.
    pub(crate) groups_from: usize,
}

impl Stages {
    pub(crate) fn suiting(costs: &Costs) -> Self {
        let (clients, choose) = (costs.clients().len(), costs.choose());
        let spacing = costs.sites().len() / choose.max(1);
        let (is_large, least_pairs) = match costs.instance().geometry() {
            Geometry::Table | Geometry::Network => (
                clients.saturating_mul(costs.sites().len()) >= tuning::SAMPLE_FROM_ENTRIES,
                tuning::MATRIX_FREE_TABLE_FROM_PAIRS,
            ),
            _ => (clients >= tuning::AGGREGATE_FROM_CLIENTS, tuning::MATRIX_FREE_FROM_PAIRS),
        };
        Self {
            is_large,
            clusters: tuning::clusters(clients, choose),
            is_matrix_free: spacing >= tuning::MATRIX_FREE_FROM_SPACING
                && clients.saturating_mul(spacing) >= least_pairs,
            groups_from: tuning::groups_from_sites(clients, choose),
        }
    }
}

pub(crate) fn solve(
    costs: &Costs,
    stages: Stages,
    start: Vec<usize>,
    budget: &Budget,
) -> Result<Incumbent, SolveError> {
    let mut best = Incumbent::new(costs);
    if stages.is_large
        && let Some(sites) = sampling::solution(costs, stages.clusters, budget)
    {
        best.offer(&sites, costs.total(&sites, budget));
        best.report("sampling", budget);
    }
    let clustering = stages.is_large.then(|| Clustering::new(costs, budget)).flatten();
    let mut ascent = clustering.and_then(|clustering| {
        let sites = clustering.solution(&start, budget);
        best.offer(&sites, costs.total(&sites, budget));
        best.report("aggregation", budget);
        let coarse = clustering.coarsen(stages.clusters?, best.sites(), budget)?;
        aggregated::start(costs, &coarse, stages.groups_from, &mut best, budget)
    });
    if best.is_proven() || budget.is_spent() {
        return Ok(best);
    }
    let start = if ascent.is_some() { best.sites().to_vec() } else { start };
    if !stages.is_matrix_free {
        ascent = None;
    } else if ascent.is_none()
        && let Some(gains) = Gains::new(costs, stages.groups_from)
    {
        ascent = MatrixFreeAscent::from_sample(costs, gains, &start, &mut best, budget);
    }
    match ascent.map(|ascent| ascent.reduce(&mut best, budget)) {
        Some(Some((survivors, multipliers))) => survivors.within(&mut best, |best| {
            on_lists(&survivors.costs, best.sites().to_vec(), Some(multipliers), best, budget)
        })?,
        None if !budget.is_spent() => on_lists(costs, start, None, &mut best, budget)?,
        _ => {}
    }
    Ok(best)
}

fn on_lists(
    costs: &Costs,
    start: Vec<usize>,
    multipliers: Option<Vec<f64>>,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    let is_over = |best: &Incumbent| best.is_proven() || budget.is_spent();
    let mut truncated = TruncatedCosts::new(costs, budget);
    let start = truncated.complete(start, budget);
    descend_and_offer(&mut truncated, start, best, budget);
    truncated.close_if_constant(best);
    best.report("local search", budget);
    if is_over(best) {
        return Ok(());
    }
    let mut frequencies = SiteFrequencies::new(costs.sites().len());
    let (multipliers, mut pick) =
        root::ascend(&mut truncated, multipliers, &mut frequencies, best, budget)?;

    if costs.clients().len() > tuning::RECOMBINE_ABOVE_CLIENTS {
        frequencies.recombine(&mut truncated, pick.average(), &multipliers, best, budget);
    }

    if costs.clients().len() > tuning::RESTART_ABOVE_CLIENTS {
        restart_until_stalled(&mut truncated, best, budget);
    }
    if is_over(best) {
        return Ok(());
    }
    let bound = pick.solve(truncated.lists(), &multipliers);
    let cutoff = best.rule_out();
    let (fixing, gap) = (pick.fix(cutoff), (cutoff - bound).max(0.0));
    let Some(core) = core_problem::build(&truncated, fixing, multipliers, gap, budget) else {
        return Ok(());
    };
    let evaluator = TrueCosts::new(&truncated, &core, best.cost(), budget);
    search(&core, &evaluator, best, budget)
}
