//! How far a tree has come, and how much it does next.

use super::tuning;
use crate::model::Incumbent;
use location_control::Budget;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    nodes: usize,
    bound: f64,
    /// In about nanoseconds.
    pub(super) work: usize,
    pub(super) has_ended: bool,
}

impl Tally {
    /// The nodes that take about this much `work`, at the mean so far. They at most double the tree.
    pub(super) fn nodes_for(&self, work: usize, threads: usize) -> usize {
        let work = work.min(tuning::TURN_WORK * threads);
        (work / (1 + self.work / self.nodes.max(1))).min(self.nodes).max(threads)
    }

    /// Takes the result of a turn that leaves this many nodes `open`, and passes its bound on.
    pub(super) fn record<D>(
        &mut self,
        search: &bnp::Search<D>,
        open: usize,
        best: &mut Incumbent,
        budget: &Budget,
    ) {
        (self.nodes, self.bound) = (search.nodes(), search.bound());
        self.has_ended = search.is_closed() || open == 0;
        best.raise_to_cutoff(search.bound());
        best.report_tree("tree", open, budget);
    }

    /// Whether this tree, and not the other, is to have the next turn.
    pub(super) fn is_due_beside(&self, other: &Self) -> bool {
        let allowed = if self.bound > other.bound {
            other.work.saturating_mul(tuning::LEADER_WORK)
        } else {
            other.work / tuning::LEADER_WORK
        };
        !self.has_ended && self.work <= allowed
    }
}
