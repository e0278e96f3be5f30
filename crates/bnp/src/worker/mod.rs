//! One thread's loop over the nodes.

mod bounding;
mod solutions;
mod splitting;

use crate::path::Path;
use crate::state::{Open, State};
use crate::tuning::{LEAST_RISE, PLUNGE_SHARE, SPARE_IDLE_DECISIONS};
use crate::{Branching, Order};
use colgen::{Budget, ColGen, ColGenError, Column, Goal, Master};

/// The options of a [`Tree`](crate::Tree).
#[derive(Debug)]
pub(crate) struct Settings {
    goal: Goal,
    pub(crate) order: Order,
    pub(crate) max_nodes: usize,
    pub(crate) heuristic_nodes: u64,
    pub(crate) dive_interval: usize,
    pub(crate) strong_candidates: usize,
}

impl Settings {
    pub(crate) fn new(goal: Goal) -> Self {
        Self {
            goal,
            order: Order::default(),
            max_nodes: usize::MAX,
            heuristic_nodes: 0,
            dive_interval: 0,
            strong_candidates: 8,
        }
    }

    /// The goal, with the greater of its own gap and the budget's.
    pub(crate) fn goal(&self, budget: &Budget) -> Goal {
        self.goal.gap(self.goal.allowed_gap().max(budget.gap()))
    }
}

/// The column generation of one thread.
pub(crate) struct Lane<'a, D, B> {
    pub(crate) colgen: &'a mut ColGen,
    pub(crate) master: &'a mut Master<D>,
    /// The decisions in force in the master.
    pub(crate) in_force: &'a mut Path<B>,
}

/// Explores nodes of a [`State`].
pub(crate) struct Worker<'a, P: Branching> {
    settings: &'a Settings,
    lane: Lane<'a, P::Data, P::Decision>,
    problem: &'a mut P,
    state: &'a mut State<P::Data, P::Decision>,
    budget: &'a Budget,
    goal: Goal,
    /// Whether the master's solution belongs to the latest visit.
    is_priced: bool,
}

impl<'a, P: Branching> Worker<'a, P> {
    pub(crate) fn new(
        settings: &'a Settings,
        lane: Lane<'a, P::Data, P::Decision>,
        problem: &'a mut P,
        state: &'a mut State<P::Data, P::Decision>,
        budget: &'a Budget,
    ) -> Self {
        let goal = settings.goal(budget);
        *lane.colgen = std::mem::take(lane.colgen).goal(goal);
        Self { settings, lane, problem, state, budget, goal, is_priced: false }
    }

    /// Explores until the search ends, or it has done this many further `nodes` or this much `work`.
    pub(crate) fn advance(&mut self, nodes: usize, work: usize) -> Result<(), ColGenError> {
        let start = self.state.counts;
        self.collect_solution()?;
        while self.state.counts.nodes - start.nodes < nodes
            && self.state.counts.work() - start.work() < work
            && !self.budget.is_spent()
            && let Some(node) = self.state.pop(self.settings.order)
        {
            let inherited = node.bound;
            self.explore(node)
                .inspect_err(|_| self.state.leaves = self.state.leaves.min(inherited))?;
            if !self.state.is_part {
                self.state.report(&self.goal, self.budget);
            }
            if self.closes(self.state.bound()) {
                break;
            }
        }
        Ok(())
    }

    /// Bounds a node, and leaves its children waiting if it stays open.
    fn explore(&mut self, mut node: Open<P::Decision>) -> Result<(), ColGenError> {
        let (inherited, cost_before) = (node.bound, self.state.cost);
        let is_root = node.path.len() == 0;
        let is_open = !self.closes(node.bound) && self.bound(&mut node)?;
        if is_root {
            self.state.root_bound = node.bound;
        }
        let mut children = Vec::new();
        if is_open {
            if self.incumbent() < cost_before
                || node.bound - inherited > LEAST_RISE * node.bound.abs()
            {
                node.idle = 0;
            }
            self.fix(&mut node);
            children = self.split(&node)?;
        }
        let cost = self.incumbent();
        self.goal.check(cost, self.state.root_bound)?;
        if let Some(idle) = children.iter().map(|child| child.idle).max()
            && idle > self.state.root_rows + SPARE_IDLE_DECISIONS
        {
            return Err(ColGenError::IneffectiveBranching(idle));
        }
        if !children.is_empty() {
            self.enqueue(children);
        } else if self.budget.is_spent() && !self.closes(node.bound) {
            // A later run may have time for it.
            self.state.push(node);
        } else {
            self.state.leaves = self.state.leaves.min(node.bound);
        }
        Ok(())
    }

    /// Leaves the children waiting, so that the first is explored first.
    fn enqueue(&mut self, children: Vec<Open<P::Decision>>) {
        let least = children.iter().fold(self.state.bound(), |least, child| least.min(child.bound));
        let cutoff = self.cutoff();
        for (at, child) in children.into_iter().enumerate().rev() {
            let is_near = child.bound - least <= PLUNGE_SHARE * (cutoff - least);
            if at == 0 && self.settings.order == Order::Plunging && is_near {
                self.state.plunges.push(child);
            } else {
                self.state.push(child);
            }
        }
    }

    fn incumbent(&mut self) -> f64 {
        self.state.cost = self.state.cost.min(self.problem.incumbent());
        self.state.cost
    }

    fn cutoff(&mut self) -> f64 {
        let cost = self.incumbent();
        self.goal.cutoff(cost)
    }

    fn closes(&mut self, bound: f64) -> bool {
        bound >= self.cutoff()
    }
}

/// The LP solution of the latest visit; empty if that was not priced.
fn support<D>(master: &Master<D>, is_priced: bool) -> Vec<(&Column<D>, f64)> {
    if is_priced { master.support() } else { Vec::new() }
}
