//! Limits that branching puts on single shipments, and the knapsack that they leave.
//!
//! A facility ships each lower limit whatever its site. What remains is a knapsack again, with smaller
//! demands and a smaller load.

use crate::model::reduced::Model;
use allocation::continuous::Load;

/// Limits that contradict each other by less than this share of all demand are taken to agree. That
/// keeps more solutions, so rounding cannot make a bound invalid.
const ROUNDING: f64 = 1e-12;

/// What a facility may ship to one customer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlowRange {
    pub(crate) customer: usize,
    pub(crate) least: f64,
    pub(crate) most: f64,
}

/// The intersection of the `ranges` for each customer, and what is left of the `load` after their
/// lower limits, unless no shipments can meet them all.
pub(crate) fn merge(
    model: &Model,
    load: Load,
    ranges: impl Iterator<Item = FlowRange>,
) -> Option<(Vec<FlowRange>, Load)> {
    let mut merged: Vec<FlowRange> = Vec::new();
    for range in ranges {
        match merged.iter_mut().find(|known| known.customer == range.customer) {
            Some(known) => {
                (known.least, known.most) =
                    (known.least.max(range.least), known.most.min(range.most))
            }
            None => merged.push(range),
        }
    }
    let (margin, mut forced, mut barred) = (ROUNDING * model.total, 0.0, 0.0);
    for range in &mut merged {
        if range.least > range.most + margin {
            return None;
        }
        range.least = range.least.min(range.most);
        forced += range.least;
        barred += model.demands[range.customer] - range.most;
    }
    let least = load.least.min(model.total - barred);
    let left = Load { least: (least - forced).max(0.0), most: (load.most - forced).max(0.0) };
    (forced <= load.most + margin && load.least <= least + margin).then_some((merged, left))
}
