//! The one branch-and-price tree.

use crate::queue::{Queue, Waiting};
use crate::{Branching, Decision, Node, Order, Search};
use colgen::{Budget, ColGen, ColGenError, Combination, Ending, Goal, Master, Start};
use std::sync::Arc;

/// Searches for the best solution of a master in whole numbers.
///
/// All nodes share one [`Master`], so a child starts from every column that its decisions admit,
/// and from its parent's best duals. A node is pruned when its Lagrangean bound closes on the
/// incumbent, which may be long before its master converges; at convergence that bound is the
/// master's value. The bound of the search is the least over all leaves, open or closed.
///
/// The [crate's front page](crate) has an example.
#[derive(Debug)]
#[must_use]
pub struct Tree {
    colgen: ColGen,
    goal: Goal,
    order: Order,
    max_nodes: usize,
    heuristic_nodes: u64,
    duals: Vec<f64>,
}

impl Tree {
    /// A tree that bounds its nodes with `colgen`. The `goal` decides when a bound is good enough,
    /// and replaces that of `colgen`.
    pub fn new(colgen: ColGen, goal: Goal) -> Self {
        Self {
            colgen: colgen.goal(goal),
            goal,
            order: Order::default(),
            max_nodes: usize::MAX,
            heuristic_nodes: 0,
            duals: Vec::new(),
        }
    }

    /// The order of the nodes; the default is [`Order::BestBound`].
    pub fn order(mut self, order: Order) -> Self {
        self.order = order;
        self
    }

    /// The most nodes to price; by default there is no limit.
    pub fn max_nodes(mut self, nodes: usize) -> Self {
        self.max_nodes = nodes;
        self
    }

    /// Runs the [restricted-master heuristic](Master::search_whole) with this many nodes of its
    /// own, at the 1st, 4th, 16th, … node. The default, zero, turns it off.
    pub fn restricted_master(mut self, nodes: u64) -> Self {
        self.heuristic_nodes = nodes;
        self
    }

    /// Good [duals](Start::duals) for the root.
    pub fn duals(mut self, duals: impl Into<Vec<f64>>) -> Self {
        self.duals = duals.into();
        self
    }

    /// Searches until the tree is closed or a limit cuts in. Progress goes to the budget's observer.
    /// The master keeps its columns, and ends with no decision in force.
    ///
    /// # Errors
    /// When [`ColGen::run`] fails, or a decision's row is malformed.
    pub fn search<P: Branching>(
        &mut self,
        master: &mut Master<P::Data>,
        problem: &mut P,
        budget: &Budget,
    ) -> Result<Search<P::Data>, ColGenError> {
        let search = Search {
            best: None,
            cost: problem.incumbent(),
            bound: f64::NEG_INFINITY,
            closed: false,
            nodes: 0,
            iterations: 0,
            generated: 0,
        };
        let root_rows = master.row_count();
        let mut walk = Walk { master, problem, budget, root_rows, path: Vec::new(), search };
        let mut queue = Queue::new(self.order);
        let duals = self.duals.as_slice().into();
        queue.push(Waiting { path: Vec::new(), bound: f64::NEG_INFINITY, duals });
        // The least bound of the nodes that were neither split nor left waiting.
        let mut floor = f64::INFINITY;
        while walk.search.nodes < self.max_nodes
            && !walk.search.closed
            && !budget.is_spent()
            && let Some(mut node) = queue.pop()
        {
            let decisions = self.explore(&mut walk, &mut node)?;
            if decisions.is_empty() {
                floor = floor.min(node.bound);
            }
            for decision in decisions.into_iter().rev() {
                let path = node.path.iter().cloned().chain([Arc::new(decision)]).collect();
                queue.push(Waiting { path, bound: node.bound, duals: node.duals.clone() });
            }
            let cost = walk.incumbent();
            walk.search.bound = floor.min(queue.bound()).min(cost);
            walk.search.closed = self.goal.closes(walk.search.bound, cost);
            budget.report("branch-and-price", &self.goal, cost, walk.search.bound);
        }
        walk.move_to(&[])?;
        Ok(walk.search)
    }

    /// Raises a node's bound, and returns the decisions that split it if it stays open.
    fn explore<P: Branching>(
        &mut self,
        walk: &mut Walk<'_, P>,
        node: &mut Waiting<P::Decision>,
    ) -> Result<Vec<P::Decision>, ColGenError> {
        let goal = self.goal;
        if goal.closes(node.bound, walk.incumbent()) {
            return Ok(Vec::new());
        }
        let mut entry = Node { path: &node.path, bound: node.bound, columns: Vec::new() };
        walk.problem.enter(&mut entry);
        node.bound = entry.bound;
        if goal.closes(node.bound, walk.incumbent()) {
            return Ok(Vec::new());
        }
        walk.move_to(&node.path)?;

        entry.columns.retain(|column| node.path.iter().all(|decision| decision.admits(column)));
        walk.master.add(entry.columns)?;

        // Only the root's bound is one for the observer.
        let budget = if node.path.is_empty() { walk.budget.clone() } else { walk.budget.nested() };
        let start = Start::new().duals(&*node.duals).bound(node.bound).incumbent(walk.incumbent());
        let run = self.colgen.run(walk.master, walk.problem, start, &budget)?;
        node.bound = run.bound();
        node.duals = run.duals().into();
        walk.search.nodes += 1;
        walk.search.iterations += run.last().number();
        walk.search.generated += run.last().generated();
        if matches!(run.ending(), Ending::Closed | Ending::Infeasible | Ending::BudgetSpent) {
            return Ok(Vec::new());
        }

        walk.offer(walk.master.whole_solution());
        walk.problem.round(&walk.master.support());
        let due =
            walk.search.nodes.is_power_of_two() && walk.search.nodes.ilog2().is_multiple_of(2);
        if self.heuristic_nodes > 0 && due && !goal.closes(node.bound, walk.incumbent()) {
            let cutoff = goal.cutoff(walk.incumbent());
            let found = walk.master.search_whole(cutoff, self.heuristic_nodes, &budget.nested())?;
            found.iter().for_each(|found| walk.problem.round(&found.columns()));
            walk.offer(found);
        }
        if goal.closes(node.bound, walk.incumbent()) {
            return Ok(Vec::new());
        }
        Ok(walk.problem.branch(&walk.master.support()))
    }
}

/// A search in progress.
struct Walk<'a, P: Branching> {
    master: &'a mut Master<P::Data>,
    problem: &'a mut P,
    budget: &'a Budget,
    root_rows: usize,
    /// The decisions in force in the master.
    path: Vec<Arc<P::Decision>>,
    search: Search<P::Data>,
}

impl<P: Branching> Walk<'_, P> {
    fn incumbent(&mut self) -> f64 {
        self.search.cost = self.search.cost.min(self.problem.incumbent());
        self.search.cost
    }

    fn offer(&mut self, found: Option<Combination<P::Data>>) {
        if let Some(found) = found.filter(|found| found.cost() < self.incumbent()) {
            self.search.cost = found.cost();
            self.search.best = Some(found);
        }
    }

    /// Puts these decisions in force, keeping the rows that they share with the present ones.
    fn move_to(&mut self, path: &[Arc<P::Decision>]) -> Result<(), ColGenError> {
        let shared = self.path.iter().zip(path).take_while(|(a, b)| Arc::ptr_eq(a, b)).count();
        let rows = path[..shared].iter().filter(|decision| decision.row().is_some()).count();
        self.master.truncate_rows(self.root_rows + rows)?;
        for decision in &path[shared..] {
            if let Some(row) = decision.row() {
                let decision = decision.clone();
                self.master.add_row(row, move |column| decision.coefficient(column))?;
            }
        }
        self.path = path.to_vec();
        self.master.restrict(|column| path.iter().all(|decision| decision.admits(column)))
    }
}
