//! Solutions from the relaxation: rounding its average, and diving on it.

use super::{Allocator, allocate, improve, repair};
use crate::bounds::{Lagrangean, Multipliers, Restriction};
use crate::model::{Incumbent, Model};
use crate::tuning;
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::State;

/// Rounds the average of a relaxation, and improves the result by location-allocation.
pub(crate) fn round(model: &Model, relaxation: &Lagrangean, best: &mut Incumbent, budget: &Budget) {
    if let Some(open) = repair(model, relaxation.round(), |s| relaxation.average(s), budget) {
        let hint = relaxation.likely_sites(&open);
        let plan = Allocator::new(model, &open, budget).plan(Some(&hint), tuning::ROUNDS);
        improve(model, plan, tuning::LATER_PASSES, best, budget);
    }
}

/// Opens the surest sites of the relaxation and ascends again, until its average is integer.
/// Returns the work.
pub(crate) fn dive(
    model: &Model,
    multipliers: &Multipliers,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<usize, SolveError> {
    let open = best.plan().map_or(1, |plan| plan.open.len());
    let mut relaxation = Lagrangean::new(model, multipliers, open, budget);
    let (mut restriction, mut multipliers) = (Restriction::none(model), multipliers.clone());
    let mut last = None;
    // The bound of a dive may pass the incumbent, and its sites are still worth a local search.
    let aim = Incumbent::below(model, best.cost() * (1.0 + tuning::DIVE_OVERSHOOT));
    while restriction.propagate(model) && !best.is_done(budget) {
        let (bound, _) = relaxation.ascend(&restriction, &mut multipliers, tuning::dive(), &aim)?;
        if bound >= aim.cutoff() {
            break;
        }
        let opening = relaxation.round();
        let is_free = |site: &usize| restriction.states[*site] == State::Free;
        let order: Vec<_> = opening.sites().iter().copied().filter(is_free).collect();
        last = repair(model, opening, |site| relaxation.average(site), budget).or(last);
        let sure =
            order.iter().take_while(|&&site| relaxation.average(site) > tuning::SURE).count();
        if sure == order.len() {
            break;
        }
        let more = ((order.len() - sure) as f64 * tuning::DIVE_SHARE).ceil() as usize;
        order[..sure + more].iter().for_each(|&site| _ = restriction.open(model, site));
    }
    if let Some(open) = last.filter(|_| !best.is_done(budget)) {
        improve(
            model,
            allocate(model, &open, tuning::ROUNDS, budget),
            tuning::LATER_PASSES,
            best,
            budget,
        );
    }
    Ok(relaxation.work)
}
