//! Solutions from the relaxation, by rounding its average.

use super::{Allocator, improve, repair};
use crate::bounds::Lagrangean;
use crate::model::{Incumbent, Model};
use crate::tuning;
use location_control::Budget;

/// What rounds the average of a relaxation, and improves the result by location-allocation.
pub(crate) fn round(budget: &Budget) -> impl FnOnce(&Model, &Lagrangean, &mut Incumbent) {
    |model, relaxation, best| {
        if let Some(open) = repair(model, relaxation.round(), |s| relaxation.average(s), budget) {
            let hint = relaxation.likely_sites(&open);
            let plan = Allocator::new(model, &open, budget).plan(Some(&hint), tuning::ROUNDS);
            improve(model, plan, tuning::LATER_PASSES, best, budget);
        }
    }
}
