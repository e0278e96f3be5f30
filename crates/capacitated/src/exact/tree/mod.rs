//! The exact search: branch-and-bound on the knapsack relaxation, with reduced-cost fixing of sites
//! and pairs (Holmberg, Rönnqvist and Yuan 1999).
//!
//! It branches on the number of open sites in a cluster, and then on whether a site serves a client.
//! With split demand, a node whose sites are all decided is a transportation problem (Görtz and Klose
//! 2012).
//!
//! One tree bounds its nodes by the volume algorithm, which usually nears the bound of column
//! generation many times sooner. It stalls where a few large clients nearly fill each site, so there
//! branch-and-price (Ceselli and Righini 2005) takes turns with it.

mod ascent_tree;
mod branching;
mod column_tree;
mod explorer;
mod pricer;
mod step;
mod tally;
#[cfg(test)]
mod tests;
mod tuning;

use crate::bounds::Multipliers;
use crate::model::{Incumbent, Model};
use ascent_tree::AscentTree;
use column_tree::ColumnTree;
use location_control::Budget;
use location_core::SolveError;

/// A search that can be run a little at a time.
#[derive(Debug)]
pub(crate) struct Search {
    ascents: AscentTree,
    columns: Option<ColumnTree>,
    bound: f64,
    /// The work so far, in about nanoseconds.
    pub(crate) work: usize,
}

impl Search {
    /// A search that starts from these multipliers and this bound.
    pub(crate) fn new(multipliers: Multipliers, bound: f64) -> Self {
        Self { ascents: AscentTree::new(multipliers), columns: None, bound, work: 0 }
    }

    /// Whether no node is left that could hold a better solution.
    pub(crate) fn has_ended(&self) -> bool {
        self.ascents.tally.has_ended
    }

    /// Searches on this many `threads` for about this much more `work`.
    pub(crate) fn run(
        &mut self,
        model: &Model,
        best: &mut Incumbent,
        work: usize,
        threads: usize,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        best.raise_to_cutoff(self.bound);
        let end = self.work.saturating_add(work);
        let may_price = ColumnTree::takes(model) && ColumnTree::suits(model);
        let longest = if may_price { tuning::TURN_WORK * threads } else { usize::MAX };
        while !self.has_ended() && self.work < end && !best.is_done(budget) {
            let (turn, own) = (longest.min(end - self.work), self.ascents.tally);
            let is_due = own.work >= tuning::ROOT_SOLVES * tuning::SOLVE_WORK * model.clients.len()
                && best.bound() < (1.0 - tuning::MASTER_GAP) * best.cost();
            if may_price && is_due && self.columns.is_none() {
                self.columns = Some(ColumnTree::new(model, &self.ascents.typical)?);
            }
            match self.columns.as_mut().filter(|tree| tree.tally.is_due_beside(&own)) {
                Some(tree) => tree.run(model, best, turn, threads, budget)?,
                None => self.ascents.run(model, best, turn, threads, budget)?,
            }
            self.work =
                self.ascents.tally.work + self.columns.as_ref().map_or(0, |tree| tree.tally.work);
        }
        self.ascents.tally.has_ended |= best.is_proven();
        Ok(())
    }
}
