//! Methods that find solutions and prove nothing.

mod descent;
pub(crate) mod iterated;
pub(crate) mod plan;
mod repair;
pub(crate) mod rounding;

use crate::model::listed::Listed;
use crate::tuning;
use location_control::Budget;
use plan::Plan;
use relax::selection::Pick;

/// The sites of greatest gain in a relaxed solution, best first: a few for each open one.
pub(crate) fn promising(listed: &Listed, pick: &Pick) -> Vec<usize> {
    let mut sites: Vec<_> = (0..pick.gains().len()).collect();
    sites.sort_unstable_by(|&a, &b| pick.gains()[b].total_cmp(&pick.gains()[a]));
    sites.truncate(
        (tuning::PROMISING_PER_SITE * listed.best.open.len()).max(tuning::LEAST_PROMISING),
    );
    sites
}

/// Repairs the `open` sites and descends from them, with lists that grow until they value the result
/// truly. With `prices`, a first descent pays those in place of keeping the rows.
pub(crate) fn improve(
    listed: &mut Listed,
    open: &[usize],
    mut prices: Option<&[f64]>,
    budget: &Budget,
) {
    let mut open = open.to_vec();
    for _ in 0..tuning::MOST_GROWTHS {
        let mut plan = Plan::new(listed, &open, budget);
        plan.settle(prices.take());
        let violation = plan.violation();
        open = plan.open_sites().to_vec();
        let mut levels = listed.consider(&open, violation);
        // Short lists make far too few sites look best, whose payments would list nearly every pair.
        let caps = &listed.lists().caps;
        levels
            .iter_mut()
            .zip(caps)
            .for_each(|(level, cap)| *level = level.min(tuning::GROWTH * cap));
        if budget.is_spent() || !listed.truncated.grow(&levels, budget) {
            break;
        }
    }
}
