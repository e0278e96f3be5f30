//! The first solutions and multipliers of a model, which come from an aggregation if it is large.

use crate::bounds::{Multipliers, Root};
use crate::coarse::Coarse;
use crate::heuristics;
use crate::model::{Incumbent, Model};
use location_control::Budget;
use location_core::SolveError;

/// Offers the first solutions, and returns a root that is ready to ascend and the aggregation, if one
/// was used. The `hint` holds free sites that are worth a try.
pub(crate) fn run<'a>(
    model: &mut Model<'a>,
    hint: &[usize],
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(Root, Option<Coarse<'a>>), SolveError> {
    let coarse = Coarse::start(model, hint, best, budget)?;
    if coarse.is_none() {
        heuristics::start(model, hint, best, budget);
    }
    let guess = || Root::new(model, Multipliers::guess(model, best.plan()), true);
    Ok((coarse.as_ref().and_then(|coarse| coarse.root(model)).unwrap_or_else(guess), coarse))
}
