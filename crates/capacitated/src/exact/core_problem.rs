//! The exact search of what reduced-cost fixing leaves of the whole problem.

use super::Search;
use crate::bounds::Root;
use crate::model::{Incumbent, Model, Part, Plan};
use crate::tuning;
use location_control::Budget;
use location_core::SolveError;

/// A core problem and its search, which can be run a little at a time.
#[derive(Debug)]
pub(crate) struct Core<'a> {
    part: Part<'a>,
    tree: Search,
    found: Incumbent,
}

impl<'a> Core<'a> {
    /// The core problem of a root. If there is none, that proves the incumbent.
    pub(crate) fn new(
        model: &Model<'a>,
        root: &Root,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Option<Self> {
        let Some(part) = root.core(model, best.cutoff(), budget) else {
            best.raise_to_cutoff(f64::INFINITY);
            return None;
        };
        let tree = Search::new(root.multipliers.of_part(model, &part), root.bound);
        Some(Self { found: Incumbent::new(&part.model), part, tree })
    }

    /// Searches for about this much more `work`, and says whether the search has ended.
    pub(crate) fn run(
        &mut self,
        model: &Model,
        best: &mut Incumbent,
        work: usize,
        budget: &Budget,
    ) -> Result<bool, SolveError> {
        let Self { part, tree, found } = self;
        found.lower_to(best.cost());
        found.raise_to_cutoff(best.bound());
        tree.run(&part.model, found, work, budget.threads(), budget)?;
        if let Some((open, shares)) = found.plan().map(|plan| part.lift(plan)) {
            best.offer(Plan::new(model, open, shares));
        }
        // The core's own cutoff is lower if all that it could cost is less than the incumbent.
        let is_exhausted =
            found.is_proven() && best.cost() <= found.cost() * (1.0 + tuning::SHORTFALL);
        best.raise_to_cutoff(if is_exhausted { f64::INFINITY } else { found.bound() });
        Ok(tree.has_ended())
    }
}
