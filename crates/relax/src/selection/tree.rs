//! Lagrangean branch-and-bound, run by all threads in synchronous rounds.

use super::node::{Node, Worker};
use super::pick::Fixing;
use super::problem::{Evaluator, Selection};
use super::rule::ChoiceRule;
use super::tuning;
use crate::{Ascent, RelaxError};
use location_control::{Budget, Frontier, Goal};

/// Lagrangean branch-and-bound on a [`Selection`].
///
/// Each node runs a short ascent from its parent's multipliers, fixes items by reduced cost, and
/// branches on an item, or a group of [alike](Selection::shared_gains) ones, whose average is near
/// one half. In each round the nodes of least bound are shared among the threads, which search
/// depth-first for a fixed amount of [work](Selection::work) and then merge their findings. The
/// result therefore does not depend on timing.
#[derive(Debug)]
pub struct Tree<'a, P> {
    root: &'a P,
    rule: ChoiceRule,
    goal: Goal,
    ascent: Ascent,
    waiting: Frontier<Node<P>>,
    incumbent: f64,
    best: Option<Vec<usize>>,
    work: usize,
    nodes: usize,
}

impl<'a, P: Selection> Tree<'a, P> {
    /// A search for items of `root` that meet the `rule`, from these `multipliers` and a lower
    /// `bound` that is already known.
    ///
    /// # Errors
    /// When there is not one multiplier a row.
    pub fn new(
        root: &'a P,
        rule: &ChoiceRule,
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
        Ok(Self {
            root,
            rule: rule.clone(),
            goal,
            ascent: Ascent::volume().max_iterations(tuning::NODE_ITERATIONS).goal(goal),
            waiting: root_node(root, rule, multipliers, bound),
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
    pub fn set_incumbent(&mut self, cost: f64) {
        if cost < self.incumbent {
            (self.incumbent, self.best) = (cost, None);
        }
    }

    /// Searches until the tree is closed, the budget is spent, or `work` more has been done. It can
    /// be called again to go on. Progress goes to the budget's observer.
    ///
    /// # Errors
    /// When the problem's ranges, scales or gains are not valid numbers, or a node's bound is
    /// above the cost of one of its solutions.
    pub fn search(
        &mut self,
        evaluator: &impl Evaluator,
        work: usize,
        budget: &Budget,
    ) -> Result<(), RelaxError> {
        let end = self.work.saturating_add(work);
        while !self.is_closed() && self.work < end && !budget.is_spent() {
            self.round(evaluator, budget)?;
            budget.report_tree(
                "branch-and-bound",
                &self.goal,
                self.incumbent,
                self.bound(),
                self.open_nodes(),
            );
        }
        Ok(())
    }

    fn round(&mut self, evaluator: &impl Evaluator, budget: &Budget) -> Result<(), RelaxError> {
        let threads = budget.threads();
        // Until every thread has a node, stop after each one to share its children out.
        let quota = if self.waiting.len() < threads {
            1
        } else {
            (self.work / tuning::ROUND_DIVISOR / threads)
                .clamp(tuning::LEAST_ROUND_WORK, tuning::MOST_ROUND_WORK)
        };
        let stacks = self.distribute(threads);
        let results = budget.map(stacks, |mut stack| {
            let mut worker = Worker {
                root: self.root,
                rule: &self.rule,
                evaluator,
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
            Ok::<_, RelaxError>((worker.incumbent, worker.found, worker.work, worker.nodes, stack))
        });
        for result in results {
            let (cost, found, work, nodes, stack) = result.inspect_err(|_| self.restart())?;
            if cost < self.incumbent {
                (self.incumbent, self.best) = (cost, found);
            }
            self.work += work;
            self.nodes += nodes;
            budget.count_nodes(nodes);
            self.waiting
                .extend(stack.into_iter().map(|node| (node.bound, node.detach(self.root.rows()))));
        }
        self.waiting.prune(self.goal.cutoff(self.incumbent));
        Ok(())
    }

    /// Starts afresh with no bound, since an error has lost nodes.
    fn restart(&mut self) {
        self.waiting =
            root_node(self.root, &self.rule, vec![0.0; self.root.rows()], f64::NEG_INFINITY);
    }

    /// Takes the most urgent nodes off the frontier: a stack for each thread, its most urgent on top.
    fn distribute(&mut self, threads: usize) -> Vec<Vec<Node<P>>> {
        let node_bytes = 8 * (self.root.rows() + self.root.items() + self.rule.rows().len());
        let is_full = self.waiting.len().saturating_mul(node_bytes) > tuning::MAX_FRONTIER_BYTES;
        let next = || if is_full { self.waiting.pop_newest() } else { self.waiting.pop_best() };
        let urgent: Vec<_> =
            std::iter::from_fn(next).take(tuning::NODES_PER_THREAD * threads).collect();
        let mut stacks: Vec<Vec<_>> = (0..threads.min(urgent.len())).map(|_| Vec::new()).collect();
        for (turn, (_, node)) in urgent.into_iter().rev().enumerate() {
            stacks[turn % threads].push(node);
        }
        stacks
    }

    /// Whether nothing worth finding is left.
    pub fn is_closed(&self) -> bool {
        self.waiting.is_empty()
    }

    /// A lower bound on the cost of every solution.
    pub fn bound(&self) -> f64 {
        self.waiting.bound().min(self.goal.cutoff(self.incumbent))
    }

    /// The best solution and its cost, if the search found one that beats those from elsewhere.
    pub fn best(&self) -> Option<(&[usize], f64)> {
        self.best.as_deref().map(|chosen| (chosen, self.incumbent))
    }

    /// The number of nodes bounded so far.
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// The number of nodes that wait to be explored.
    pub fn open_nodes(&self) -> usize {
        self.waiting.len()
    }
}

/// A frontier that holds only the root.
fn root_node<P: Selection>(
    root: &P,
    rule: &ChoiceRule,
    multipliers: Vec<f64>,
    bound: f64,
) -> Frontier<Node<P>> {
    let fixing = Fixing::undecided(root.items());
    let row_multipliers = rule.rows().iter().map(|row| row.multiplier).collect();
    let mut frontier = Frontier::new();
    frontier.push(
        bound,
        Node { parent: None, fixing, multipliers, bound, groups: Vec::new(), row_multipliers },
    );
    frontier
}
