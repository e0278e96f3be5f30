//! The bound of one node: column generation, rounds of cuts, and reduced-cost fixing.

use super::Worker;
use crate::path::cuts_off;
use crate::state::Open;
use crate::tuning::{CUT_ROUNDS, LEAST_CUT_GAIN, LEAST_RISE, TRIAL_SOLVES};
use crate::{Branching, Node};
use colgen::{ColGenError, Ending, Start};

/// Why a node is visited.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    First,
    AfterCuts,
    Dive,
    StrongBranching,
}

impl<P: Branching> Worker<'_, P> {
    /// Raises a node's bound, looks for solutions in it, and says whether it is to be split.
    pub(super) fn bound(&mut self, node: &mut Open<P::Decision>) -> Result<bool, ColGenError> {
        let mut before = node.bound;
        let mut is_open = self.visit(node, Purpose::First)?.is_some();
        if let Some(step) = node.origin.take() {
            let gain = node.bound.min(self.cutoff()) - before;
            self.state.pseudocosts.record(step, gain);
        }
        for round in 0..=CUT_ROUNDS {
            if !is_open {
                return Ok(false);
            }
            self.find_solutions(node.bound)?;
            let gap = self.cutoff() - before;
            let wanted =
                if gap.is_finite() { LEAST_CUT_GAIN * gap } else { LEAST_RISE * before.abs() };
            let has_stalled = round == CUT_ROUNDS || (round > 0 && node.bound - before < wanted);
            if has_stalled || !self.is_priced || self.closes(node.bound) || !self.add_cuts(node) {
                break;
            }
            before = node.bound;
            is_open = self.visit(node, Purpose::AfterCuts)?.is_some();
        }
        self.search_restricted_master(node.bound)?;
        Ok(!self.closes(node.bound))
    }

    /// Enters a node and generates its columns. Unless that closes it or the budget runs out, this
    /// returns an estimate of its LP value.
    pub(super) fn visit(
        &mut self,
        node: &mut Open<P::Decision>,
        purpose: Purpose,
    ) -> Result<Option<f64>, ColGenError> {
        let (path, root_rows) = (&node.path, self.state.root_rows);
        let mut entry = Node {
            path,
            root_rows,
            bound: node.bound,
            incumbent: self.incumbent(),
            duals: node.duals.clone(),
            columns: Vec::new(),
            is_trial: matches!(purpose, Purpose::Dive | Purpose::StrongBranching),
            skips_master: false,
        };
        self.problem.enter(&mut entry);
        self.state.counts.visits += 1;
        self.collect_solution()?;
        (node.bound, node.duals) = (entry.bound, entry.duals);
        let is_closed = self.closes(node.bound);
        self.is_priced = !is_closed && !entry.skips_master;
        if purpose == Purpose::First && (self.is_priced || entry.skips_master) {
            self.state.counts.nodes += 1;
            self.budget.count_nodes(1);
        }
        if !self.is_priced {
            return Ok((!is_closed && !self.budget.is_spent()).then_some(node.bound));
        }
        path.impose(self.lane.in_force, self.lane.master, root_rows)?;
        entry.columns.retain(|column| path.admits(column));
        self.lane.master.add(entry.columns)?;

        // Only the root's bound is one for the observer.
        let is_root = path.len() == 0;
        let budget = if is_root { self.budget.clone() } else { self.budget.nested() };
        let solves = if purpose == Purpose::StrongBranching { TRIAL_SOLVES } else { usize::MAX };
        let start = Start::new().duals(&*node.duals).bound(node.bound).max_iterations(solves);
        let start = start.incumbent(self.incumbent());
        let run = self.lane.colgen.run(self.lane.master, self.problem, start, &budget)?;
        (node.bound, node.duals) = (run.bound(), run.duals().into());
        self.state.counts.iterations += run.last().number();
        self.state.counts.generated += run.last().generated();
        self.collect_solution()?;
        match run.ending() {
            Ending::Infeasible if is_root && self.incumbent().is_finite() => {
                return Err(ColGenError::FalseInfeasibility(self.state.cost));
            }
            Ending::Closed | Ending::Infeasible | Ending::BudgetSpent => return Ok(None),
            _ => {}
        }
        match self.lane.master.support().iter().find(|used| !path.admits(used.0)) {
            Some((column, _)) => Err(ColGenError::IgnoredDecision(column.block())),
            None => Ok(Some(run.last().value().max(node.bound))),
        }
    }

    /// Adds the problem's violated cuts to the node, and says whether there were any.
    fn add_cuts(&mut self, node: &mut Open<P::Decision>) -> bool {
        let support = self.lane.master.support();
        let mut cuts = self.problem.separate(&support);
        cuts.retain(|cut| cuts_off(cut, &support));
        let has_cuts = !cuts.is_empty();
        node.path.add_cuts(cuts);
        has_cuts
    }

    /// Prepares what the children inherit: the problem's fixings, and only the tight cuts.
    pub(super) fn fix(&mut self, node: &mut Open<P::Decision>) {
        let cutoff = self.cutoff();
        let fixings = self.problem.fix(&node.duals, cutoff);
        if self.is_priced && node.path.has_cuts() {
            let (support, rows) = (self.lane.master.support(), self.state.root_rows);
            node.duals = node.path.drop_slack_cuts(&support, &node.duals, rows).into();
        }
        if !fixings.is_empty() {
            // Of the solutions that are fixed away, only this much is known.
            self.state.leaves = self.state.leaves.min(cutoff);
            node.path.extend(fixings);
        }
    }
}
