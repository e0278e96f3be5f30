//! Which search gets the next turn.
//!
//! The tree's nodes are cheap and it uses every thread, which suits few open sites and dense costs.
//! Branch-and-cut suits many sites, whose gap is spread over independent regions. It waits the longer,
//! the further its bound lags behind the tree's. Local search waits the longer, the more often it fails.

use crate::tuning::{self, Limits};

pub(super) struct Schedule {
    /// Whether few sites open, so that the tree runs in every turn.
    is_few: bool,
    root_bound: f64,
    cuts_lead: bool,
    cut_turns: usize,
    next_cuts: usize,
    stalls: usize,
    next_local_search: usize,
}

impl Schedule {
    pub(super) fn new(is_few: bool, root_bound: f64, limits: &Limits) -> Self {
        let next_cuts = if is_few { limits.tree_turns } else { limits.tree_turns.min(1) };
        Self {
            is_few,
            root_bound,
            cuts_lead: false,
            cut_turns: 0,
            next_cuts,
            stalls: 0,
            next_local_search: 1,
        }
    }

    pub(super) fn has_local_search(&self, turn: usize) -> bool {
        turn >= self.next_local_search
    }

    pub(super) fn after_local_search(&mut self, turn: usize, has_improved: bool) {
        self.stalls = if has_improved { 0 } else { self.stalls + 1 };
        self.next_local_search =
            turn + tuning::turns_between_local_searches(self.stalls, self.is_few);
    }

    pub(super) fn has_cuts(&self, turn: usize) -> bool {
        turn >= self.next_cuts
    }

    /// The work of branch-and-cut and of the tree beside it, in a turn of this much `work`.
    pub(super) fn shares(&self, work: usize) -> (usize, usize) {
        match (self.cuts_lead, self.is_few) {
            (true, true) => (work, work),
            (true, false) => (work, work / tuning::LAGGARD_DIVISOR),
            (false, _) => (work / tuning::LAGGARD_DIVISOR, work),
        }
    }

    pub(super) fn after_cuts(&mut self, turn: usize, cut_bound: f64, tree_bound: f64) {
        self.cut_turns += 1;
        self.cuts_lead = cut_bound >= tree_bound;
        let lag =
            (tree_bound - self.root_bound) / (cut_bound - self.root_bound).max(f64::MIN_POSITIVE);
        let is_on_trial = !self.is_few && self.cut_turns < tuning::TRIAL_CUT_TURNS;
        let longest = if is_on_trial { 1 } else { 2 * turn + 1 };
        self.next_cuts = turn + (lag as usize).clamp(1, longest);
    }
}
