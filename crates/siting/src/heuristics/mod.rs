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
