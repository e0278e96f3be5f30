//! Plans and bounds for many customers, from successively finer aggregations of them.
//!
//! Each level improves the sites and the prices of the last, and its plan and bound are disaggregated.
//! Its prices are then evaluated on the original customers, where any prices give a valid Lagrangean
//! bound. That bound is stronger, but slower.

use super::levels::Level;
use super::stages::{self, Depth, Priced};
use crate::bounds::root::bound_at;
use crate::heuristics::alternation::{Layout, descend_from, descend_roughly};
use crate::heuristics::annealing::Annealing;
use crate::heuristics::continuum::Continuum;
use crate::heuristics::divisive;
use crate::heuristics::rejection::generator;
use crate::model::error::SolveError;
use crate::model::incumbent::Incumbent;
use crate::model::reduced::{Model, Plan};
use crate::tuning::auto::{EFFORT_GROWTH, MOVES, STALL_EFFORT};
use crate::tuning::multilevel as tuning;
use location_control::Budget;

/// The number of clusters at the first level, if aggregation suits the model.
pub(super) fn first_size(model: &Model) -> Option<usize> {
    let size = tuning::LEAST_CLUSTERS.max(tuning::CLUSTERS_PER_FACILITY * model.facilities.len());
    (model.customers() >= tuning::GROWTH * size).then_some(size)
}

/// The most customers in a model that the stages run on.
pub(super) fn largest_size(model: &Model) -> usize {
    let arcs = if model.capacitated { tuning::MAX_ARCS } else { usize::MAX };
    tuning::MAX_CUSTOMERS.min(arcs / model.facilities.len())
}

pub(super) fn solve(
    model: &Model,
    mut size: usize,
    budget: &Budget,
) -> Result<Incumbent, SolveError> {
    let largest = largest_size(model).max(size);
    let is_smooth = Continuum::suits(model);
    let mut level = Level::new(model, if is_smooth { size } else { size / tuning::GROWTH }, budget);
    let (plan, mut prices, bound) = start(&level, is_smooth, budget);
    let mut best = Incumbent::new(level.lift_plan(&plan, budget), budget);
    best.raise(bound);
    best.report("aggregation", budget);
    let (mut sites, mut effort) = (plan.sites, 1_usize);
    while !best.is_done(budget) {
        let (cost, bound) = (best.cost(), best.bound);
        // The level may leave this relative gap, and so may the evaluation of its prices.
        let accuracy = (tuning::ACCURACY.0 * (1.0 - bound / cost)).min(tuning::ACCURACY.1);
        let share = &budget.share(tuning::LEVEL_TIME).nested();
        level.refine(size, budget);
        let mut own = Incumbent::new(descend_roughly(&level.coarse, sites, share), share);
        own.goal = own.goal.gap(accuracy);
        let start = prices.as_deref().map(|prices| level.lower_prices(prices));
        let mut published = (f64::INFINITY, 0.0);
        let mut publish = |own: &Incumbent| {
            if level.is_sample {
                return;
            }
            if own.cost() < published.0 {
                best.offer(level.lift_plan(&own.plan, budget));
            }
            if own.bound > published.1 {
                best.raise(level.lift_bound(own.bound));
            }
            published = (own.cost(), own.bound);
            best.report("aggregation", budget);
        };
        let depth = Depth::Stage(effort);
        let found = stages::run(&level.coarse, &mut own, start, depth, &mut publish, share)?;
        publish(&own);
        if level.is_sample && !budget.is_spent() {
            best.offer(level.lift_plan(&own.plan, budget));
            best.report("aggregation", budget);
        }
        if !model.capacitated {
            reallocate(model, &mut best, budget);
        }
        prices = found.and_then(|found| level.lift_prices(&found, budget));
        let is_due = level.is_sample
            || size == largest
            || model.customers() <= tuning::EVALUATED_RATIO * size;
        if let Some(prices) = prices.as_ref().filter(|_| is_due && !best.is_done(budget)) {
            let loose = tuning::SAMPLE_ACCURACY * (best.cost() - best.bound);
            let tolerance = if level.is_sample { loose } else { accuracy * cost };
            best.raise(bound_at(model, prices, tolerance, &best.plan.sites, budget));
        }
        best.report("aggregation", budget);

        if best.is_done(budget) {
            break;
        } else if model.customers() <= largest.min(2 * tuning::GROWTH * size) {
            best.offer(descend_from(model, best.plan.sites.clone(), budget));
            stages::run(model, &mut best, prices, Depth::Full, &mut |_| (), budget)?;
            break;
        } else if size == largest {
            let gain = (cost - best.cost()) + (best.bound - bound);
            let stalled = effort >= STALL_EFFORT && gain < tuning::LEAST_GAIN * (cost - bound);
            if stalled && budget.remaining().is_none() {
                break;
            }
        }
        if size == largest {
            effort = STALL_EFFORT.min(EFFORT_GROWTH * effort);
        }
        size = largest.min(tuning::GROWTH * size);
        sites = own.plan.sites;
    }
    Ok(best)
}

/// A quick plan for the clusters. If the continuum approximation suits them, prices and a bound for
/// the customers come with it.
fn start(level: &Level<'_>, is_smooth: bool, budget: &Budget) -> (Plan, Option<Vec<f64>>, f64) {
    let (coarse, share) = (&level.coarse, &budget.share(tuning::LEVEL_TIME).nested());
    if is_smooth && let Some(Continuum { sites, prices }) = Continuum::new(coarse, share) {
        // The prices' value exceeds the cost by about half.
        let tolerance = tuning::ACCURACY.1 * coarse.dual_bound(&prices, std::iter::empty());
        let (bound, plan) = budget.join(
            || level.lift_bound(bound_at(coarse, &prices, tolerance, &sites, share)),
            || descend_roughly(coarse, sites.clone(), budget),
        );
        return (plan, level.lift_prices(&Priced { prices, placement: None }, budget), bound);
    }
    let mut best =
        Incumbent::new(descend_from(coarse, divisive::sites(coarse, budget), budget), share);
    let moves = MOVES.2 * coarse.facilities.len();
    Annealing::new(coarse, generator(budget, 0), share).improve(&mut best, moves);
    (best.plan, None, 0.0)
}

/// Sends each customer to its nearest facility, and alternates while that gains much.
fn reallocate(model: &Model, best: &mut Incumbent, budget: &Budget) {
    if !budget.is_spent() {
        let mut layout = Layout::new(model, best.plan.sites.clone(), budget);
        layout.descend_while(&budget.share(tuning::DESCENT.1), |cost, gain| {
            gain > tuning::DESCENT.0 * cost
        });
        best.offer(layout.plan().clone());
    }
}
