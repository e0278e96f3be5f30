//! Branch-and-bound in synchronous rounds.

use super::node::{Node, Worker};
use super::{Fixing, Judge, Selection};
use crate::{Ascent, RelaxError};
use location_control::{Budget, Goal};

/// The nodes that a thread is dealt in one round.
const HAND: usize = 16;
/// The least and the most work of a thread in one round; about 1 and 50 milliseconds.
const QUOTA: (usize, usize) = (1_000_000, 50_000_000);
/// Above this many bytes of waiting nodes, the smallest are explored first and not the weakest.
const MEMORY: usize = 500_000_000;

/// Lagrangean branch-and-bound on a [`Selection`].
///
/// Each node runs a short ascent from its parent's multipliers, fixes items by reduced cost, and
/// branches on an item, or a group of [alike](Selection::shared_gains) ones, whose average is near
/// one half. In each round the nodes of weakest bound
/// are dealt to the threads, which dive depth-first for a fixed amount of [work](Selection::work)
/// and then pool their findings. The result therefore does not depend on timing.
#[derive(Debug)]
pub struct Tree<'a, P> {
    root: &'a P,
    count: usize,
    goal: Goal,
    ascent: Ascent,
    waiting: Vec<Node<P>>,
    incumbent: f64,
    best: Option<Vec<usize>>,
    work: usize,
    nodes: usize,
}

impl<'a, P: Selection> Tree<'a, P> {
    /// A search for `count` items of `root`, starting from these `multipliers` and a lower `bound`
    /// that is already known.
    ///
    /// # Errors
    /// When there is not one multiplier a row.
    pub fn new(
        root: &'a P,
        count: usize,
        multipliers: Vec<f64>,
        bound: f64,
        goal: Goal,
    ) -> Result<Self, RelaxError> {
        if multipliers.len() != root.rows() {
            return Err(RelaxError::Dimension {
                rows: root.rows(),
                multipliers: multipliers.len(),
            });
        }
        let fixing = Fixing { taken: Vec::new(), free: (0..root.items()).collect() };
        Ok(Self {
            root,
            count,
            goal,
            ascent: Ascent::volume().max_iterations(50).goal(goal),
            waiting: vec![Node { parent: None, fixing, multipliers, bound, groups: Vec::new() }],
            incumbent: f64::INFINITY,
            best: None,
            work: 0,
            nodes: 0,
        })
    }

    /// Replaces the ascent run at each node; the default is 50 volume steps.
    pub fn set_ascent(&mut self, ascent: Ascent) {
        self.ascent = ascent.goal(self.goal);
    }

    /// Tells the search of a solution of this cost found elsewhere, so that it seeks better ones.
    pub fn beat(&mut self, cost: f64) {
        if cost < self.incumbent {
            (self.incumbent, self.best) = (cost, None);
        }
    }

    /// Searches until the tree is closed, the budget is spent, or `work` more has been done. It can
    /// be called again to go on. Progress goes to the budget's observer.
    ///
    /// # Errors
    /// When the problem's ranges, scales or gains are not valid numbers.
    pub fn search(
        &mut self,
        judge: &impl Judge,
        work: usize,
        budget: &Budget,
    ) -> Result<(), RelaxError> {
        let end = self.work.saturating_add(work);
        while !self.is_closed() && self.work < end && !budget.is_spent() {
            self.round(judge, budget)?;
            budget.report("branch-and-bound", &self.goal, self.incumbent, self.bound());
        }
        Ok(())
    }

    fn round(&mut self, judge: &impl Judge, budget: &Budget) -> Result<(), RelaxError> {
        let threads = budget.threads();
        // Until every thread has a node, stop after each one to share its children out.
        let quota = if self.waiting.len() < threads {
            1
        } else {
            (self.work / 16 / threads).clamp(QUOTA.0, QUOTA.1)
        };
        let hands = self.deal(threads);
        let results = budget.map(hands, |mut stack| {
            let mut worker = Worker {
                root: self.root,
                count: self.count,
                judge,
                ascent: &self.ascent,
                goal: self.goal,
                budget,
                incumbent: self.incumbent,
                found: None,
                work: 0,
                nodes: 0,
            };
            while worker.work < quota
                && !budget.is_spent()
                && let Some(node) = stack.pop()
            {
                worker.explore(node, &mut stack)?;
            }
            Ok((worker.incumbent, worker.found, worker.work, worker.nodes, stack))
        });
        for result in results {
            let (cost, found, work, nodes, stack) = result.inspect_err(|_| self.abandon())?;
            if cost < self.incumbent {
                (self.incumbent, self.best) = (cost, found);
            }
            self.work += work;
            self.nodes += nodes;
            self.waiting.extend(stack.into_iter().map(|node| node.detach(self.root.rows())));
        }
        let cutoff = self.goal.cutoff(self.incumbent);
        self.waiting.retain(|node| node.bound < cutoff);
        Ok(())
    }

    /// Starts afresh with no bound, since an error has lost nodes.
    fn abandon(&mut self) {
        let fixing = Fixing { taken: Vec::new(), free: (0..self.root.items()).collect() };
        let multipliers = vec![0.0; self.root.rows()];
        self.waiting = vec![Node {
            parent: None,
            fixing,
            multipliers,
            bound: f64::NEG_INFINITY,
            groups: Vec::new(),
        }];
    }

    /// Takes the most urgent nodes off the list, a stack for each thread.
    fn deal(&mut self, threads: usize) -> Vec<Vec<Node<P>>> {
        let node_bytes = 8 * (self.root.rows() + self.root.items());
        if self.waiting.len().saturating_mul(node_bytes) > MEMORY {
            self.waiting.sort_by_key(|node| std::cmp::Reverse(node.fixing.free.len()));
        } else {
            self.waiting.sort_by(|a, b| b.bound.total_cmp(&a.bound));
        }
        let urgent = self.waiting.split_off(self.waiting.len().saturating_sub(HAND * threads));
        let mut hands: Vec<Vec<_>> = (0..threads.min(urgent.len())).map(|_| Vec::new()).collect();
        for (turn, node) in urgent.into_iter().enumerate() {
            hands[turn % threads].push(node);
        }
        hands
    }

    /// Whether nothing worth finding is left.
    pub fn is_closed(&self) -> bool {
        self.waiting.is_empty()
    }

    /// A lower bound on the cost of every solution.
    pub fn bound(&self) -> f64 {
        self.waiting.iter().map(|node| node.bound).fold(self.goal.cutoff(self.incumbent), f64::min)
    }

    /// The best solution and its cost, if the search found one that beats those from elsewhere.
    pub fn best(&self) -> Option<(&[usize], f64)> {
        self.best.as_deref().map(|chosen| (chosen, self.incumbent))
    }

    /// The number of nodes bounded so far.
    pub fn nodes(&self) -> usize {
        self.nodes
    }
}
