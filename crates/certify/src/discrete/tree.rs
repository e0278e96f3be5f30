//! Walks the tree of a proof, and keeps the least bound of all the parts into which it cuts the plans.

use super::bound::{Evaluation, Evaluator, Multipliers};
use super::costs::Discrete;
use crate::error::{CertificateError, Result, require};
use crate::format::{Family, Step};
use crate::limits::{MOST_CHANGES, at_most};
use location_control::Budget;
use location_core::unstable::State;

/// Something that a node did, to be undone when its subtree ends.
#[derive(Debug)]
enum Change {
    Multiplier(Family, usize, f64),
    /// A site that was free.
    Site(usize),
}

/// The state of a node when it branched.
#[derive(Debug)]
struct Fork {
    changes: usize,
    bound: f64,
    site: usize,
    /// Whether the side on which the site is closed has ended.
    is_second: bool,
}

#[derive(Debug)]
pub(super) struct Tree<'a> {
    evaluator: Evaluator<'a>,
    states: Vec<State>,
    multipliers: Multipliers,
    /// The best bound of the present node and of those above it.
    bound: f64,
    /// The present node's last evaluation.
    latest: Option<Evaluation>,
    changes: Vec<Change>,
    /// One for each branch above the present node.
    forks: Vec<Fork>,
    /// The least bound of the parts that have ended.
    least: f64,
    is_complete: bool,
}

impl<'a> Tree<'a> {
    pub(super) fn new(problem: Discrete<'a>) -> Self {
        Self {
            states: problem.first_states(),
            evaluator: Evaluator::new(problem),
            multipliers: Multipliers::default(),
            // No cost is negative.
            bound: 0.0,
            latest: None,
            changes: Vec::new(),
            forks: Vec::new(),
            least: f64::INFINITY,
            is_complete: false,
        }
    }

    /// A cost that no plan is below, once every branch has had both of its sides.
    pub(super) fn conclusion(&self) -> Result<f64> {
        require(self.is_complete, "a branch lacks a leaf").map(|()| self.least)
    }

    pub(super) fn follow(&mut self, step: Step, budget: &Budget) -> Result {
        require(!self.is_complete || matches!(step, Step::End), "the tree is complete already")?;
        match step {
            Step::Cut(cut) => _ = self.evaluator.add_cut(cut)?,
            Step::Set(family, entries) => self.set(family, &entries)?,
            Step::Bound => {
                let found = self.evaluator.evaluate(&self.states, &self.multipliers, budget)?;
                (self.bound, self.latest) = (self.bound.max(found.bound), Some(found));
            }
            Step::Fix { open, sites } => self.fix(open, &sites)?,
            Step::Branch(site) => {
                self.require_free(site)?;
                let (changes, bound) = (self.changes.len(), self.bound);
                self.forks.push(Fork { changes, bound, site, is_second: false });
                self.decide(site, false);
                self.latest = None;
            }
            Step::Leaf => self.end_node(),
            Step::End => {}
            Step::Claim(_) | Step::Facilities(_) | Step::Split { .. } => {
                require(false, "this step belongs to another model, or to an earlier line")?;
            }
        }
        // A fork takes the room of about two changes.
        at_most(self.changes.len() + 2 * self.forks.len(), MOST_CHANGES, "changes on one path")
    }

    fn set(&mut self, family: Family, entries: &[(usize, f64)]) -> Result {
        let (rows, name) = (self.evaluator.rows(family), family.name());
        for &(at, value) in entries {
            require(
                at < rows,
                format_args!("`{name}` has {rows} rows, and so none numbered {at}"),
            )?;
            let before = self.multipliers.set(family, at, value);
            if !self.forks.is_empty() {
                self.changes.push(Change::Multiplier(family, at, before));
            }
        }
        Ok(())
    }

    /// Ends the part in which a site takes the other value, for one site after another.
    fn fix(&mut self, open: bool, sites: &[usize]) -> Result {
        let missing = || CertificateError::invalid("this node has no `bound` to fix sites by");
        let latest = self.latest.take().ok_or_else(missing)?;
        for &site in sites {
            self.require_free(site)?;
            self.least = self.least.min(self.bound.max(latest.bound_if(site, !open)));
            self.decide(site, open);
        }
        self.latest = Some(latest);
        Ok(())
    }

    fn require_free(&self, site: usize) -> Result {
        let is_free = self.states.get(site) == Some(&State::Free);
        require(is_free, format_args!("site {site} is not a free site here"))
    }

    fn decide(&mut self, site: usize, open: bool) {
        self.states[site] = if open { State::Open } else { State::Closed };
        self.changes.push(Change::Site(site));
    }

    /// Ends the present node, and goes to the second side of the deepest branch that lacks one.
    fn end_node(&mut self) {
        (self.least, self.latest) = (self.least.min(self.bound), None);
        while let Some(fork) = self.forks.pop() {
            for change in self.changes.drain(fork.changes..).rev() {
                match change {
                    Change::Multiplier(family, at, value) => self.multipliers[family][at] = value,
                    Change::Site(site) => self.states[site] = State::Free,
                }
            }
            if !fork.is_second {
                self.bound = fork.bound;
                self.decide(fork.site, true);
                return self.forks.push(Fork { is_second: true, ..fork });
            }
        }
        self.is_complete = true;
    }
}
