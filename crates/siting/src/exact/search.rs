//! The Lagrangean tree, branch-and-cut and iterated local search, in turns of counted work.

use super::core_problem::{Core, TrueCosts};
use super::cuts;
use super::schedule::Schedule;
use crate::heuristics::iterated;
use crate::model::listed::Listed;
use crate::tuning::{self, Limits};
use discrete::{DenseCosts, Incumbent};
use location_control::Budget;
use location_core::SolveError;
use relax::selection::{Selection, Tree};
use std::cell::OnceCell;

/// What the searches share.
pub(crate) struct Search<'r> {
    pub(crate) core: &'r Core,
    /// The full problem's multipliers.
    pub(crate) levels: &'r [f64],
    /// The full problem's sites that a better solution may have, the likeliest first.
    pub(crate) promising: &'r [usize],
    pub(crate) limits: &'r Limits,
    pub(crate) budget: &'r Budget,
}

impl Search<'_> {
    /// Searches until `best` is proven or the budget is spent.
    pub(crate) fn run(&self, listed: &mut Listed, best: &mut Incumbent) -> Result<(), SolveError> {
        let lists = &self.core.problem;
        match DenseCosts::if_faster(lists, &self.core.multipliers, self.limits.dense_pairs) {
            Some(dense) => self.take_turns(&dense, listed, best),
            None => self.take_turns(lists, listed, best),
        }
    }

    fn take_turns(
        &self,
        root: &impl Selection,
        listed: &mut Listed,
        best: &mut Incumbent,
    ) -> Result<(), SolveError> {
        let Self { core, limits, budget, .. } = *self;
        let mut tree =
            Tree::new(root, core.rule(), core.multipliers.clone(), best.bound(), best.goal())
                .map_err(SolveError::solver)?;
        tree.set_ascent(tuning::node_ascent());
        let (program, mut cuts) = (OnceCell::new(), None);
        let mut has_cuts = core.problem.entries() <= limits.cut_entries;
        let is_few = core.rule().count() <= tuning::TREE_MOST_SITES;
        let mut schedule = Schedule::new(is_few, best.bound(), limits);
        for turn in 0_usize.. {
            let work = tuning::turn_work(turn, listed.lists().entries());
            if schedule.has_local_search(turn) {
                listed.exchange(best);
                let before = best.cost();
                iterated::search(listed, self.promising, work, turn + 1, budget);
                listed.exchange(best);
                schedule.after_local_search(turn, best.cost() < before);
            }
            if best.is_proven() || budget.is_spent() {
                break;
            }
            let is_due = schedule.has_cuts(turn);
            if has_cuts && is_due && cuts.is_none() {
                let built = program
                    .get_or_init(|| cuts::program(core, listed.problem.costs.penalty(), budget));
                cuts = built.as_ref().and_then(|program| cuts::start(program, budget));
                has_cuts = cuts.is_some();
            }
            let costs = TrueCosts { listed, core, incumbent: best.cost(), budget };
            tree.set_incumbent(best.cost());
            let mut branch =
                |work| tree.search(&costs, work, &budget.nested()).map_err(SolveError::solver);
            if let Some(search) = cuts.take_if(|_| is_due) {
                let (cut_work, tree_work) = schedule.shares(work);
                let (left, branched) = budget.join(
                    || cuts::run(search, costs, self.levels, cut_work, best),
                    || branch(tree_work),
                );
                branched?;
                let bound = left.as_ref().map_or(f64::NEG_INFINITY, |search| search.bound());
                schedule.after_cuts(turn, bound, tree.bound());
                (has_cuts, cuts) = (left.is_some(), left);
            } else {
                branch(work * budget.threads())?;
            }
            if let Some((chosen, cost)) = tree.best() {
                best.offer(&listed.problem.names(&core.lift(chosen)), cost);
            }
            best.raise(tree.bound());
            best.report_tree("branch-and-bound", tree.open_nodes(), budget);
            if best.is_proven() {
                break;
            }
        }
        Ok(())
    }
}
