//! Where solutions come from: integer LP solutions, the problem's heuristics, the restricted master
//! and dives (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa 2019).

use super::bounding::Purpose;
use super::{Worker, support};
use crate::Branching;
use crate::state::Open;
use crate::tuning::SPARE_IDLE_DECISIONS;
use colgen::{ColGenError, Combination};

impl<P: Branching> Worker<'_, P> {
    /// Takes the latest LP solution if it is integer, and lets the problem round it. The node has
    /// this bound.
    pub(super) fn find_solutions(&mut self, bound: f64) -> Result<(), ColGenError> {
        if self.is_priced {
            self.offer(self.lane.master.integer_solution(), bound)?;
        }
        self.problem.round(&support(self.lane.master, self.is_priced));
        self.collect_solution()
    }

    /// Takes the solution that the problem has to hand in, if any.
    pub(super) fn collect_solution(&mut self) -> Result<(), ColGenError> {
        if let Some(columns) = self.problem.solution() {
            let found = self.lane.master.solution_of(columns, self.state.root_rows)?;
            let found = found.ok_or(ColGenError::InvalidSolution)?;
            // The problem may have announced its cost already.
            if found.cost() <= self.state.cost {
                (self.state.cost, self.state.best) = (found.cost(), Some(found));
            }
        }
        self.incumbent();
        Ok(())
    }

    /// Runs the restricted-master heuristic if it is due.
    pub(super) fn search_restricted_master(&mut self, bound: f64) -> Result<(), ColGenError> {
        let (explored, nodes) = (self.state.counts.nodes, self.settings.heuristic_nodes);
        let is_due = explored.is_power_of_two() && explored.ilog2().is_multiple_of(2);
        if nodes > 0 && is_due && self.is_priced && !self.closes(bound) {
            let cutoff = self.cutoff();
            let found = self.lane.master.search_integer(cutoff, nodes, &self.budget.nested())?;
            found.iter().for_each(|found| self.problem.round(&found.columns()));
            self.offer(found, bound)?;
            self.collect_solution()?;
        }
        Ok(())
    }

    /// Dives from the present node if that is due. The problem is then no longer at that node.
    pub(super) fn dive(&mut self, from: &Open<P::Decision>) -> Result<(), ColGenError> {
        let interval = self.settings.dive_interval;
        if interval == 0 || !(self.state.counts.nodes - 1).is_multiple_of(interval) {
            return Ok(());
        }
        let mut node = from.child([]);
        for _ in 0..self.state.root_rows + SPARE_IDLE_DECISIONS {
            let decisions = self.problem.dive(&support(self.lane.master, self.is_priced));
            if decisions.is_empty() {
                break;
            }
            node.path.extend(decisions);
            if self.visit(&mut node, Purpose::Dive)?.is_none() {
                break;
            }
            self.find_solutions(node.bound)?;
            if self.closes(node.bound) {
                break;
            }
        }
        Ok(())
    }

    /// Keeps a solution of the present node if it is the best, and checks the node's bound by it.
    fn offer(
        &mut self,
        found: Option<Combination<P::Data>>,
        bound: f64,
    ) -> Result<(), ColGenError> {
        let Some(found) = found else { return Ok(()) };
        self.goal.check(found.cost(), bound)?;
        if found.cost() < self.incumbent() {
            (self.state.cost, self.state.best) = (found.cost(), Some(found));
        }
        Ok(())
    }
}
