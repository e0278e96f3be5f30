//! The one branch-and-price tree.

use crate::path::Path;
use crate::state::State;
use crate::worker::{Lane, Settings, Worker};
use crate::{Branching, Order, Search, Session};
use colgen::{Budget, ColGen, ColGenError, Goal, Master};

/// Searches for the best integer solution of a master.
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
    settings: Settings,
    duals: Vec<f64>,
}

impl Tree {
    /// A tree that bounds its nodes with `colgen`. The `goal` decides when a bound is good enough,
    /// and replaces that of `colgen`. Of its gap and the budget's, the greater holds.
    pub fn new(colgen: ColGen, goal: Goal) -> Self {
        Self { colgen, settings: Settings::new(goal), duals: Vec::new() }
    }

    /// The order of the nodes; the default is [`Order::BestBound`].
    pub fn order(mut self, order: Order) -> Self {
        self.settings.order = order;
        self
    }

    /// The most nodes to price; by default there is no limit.
    pub fn max_nodes(mut self, nodes: usize) -> Self {
        self.settings.max_nodes = nodes;
        self
    }

    /// Runs the [restricted-master heuristic](Master::search_integer) with this many nodes of its
    /// own, at the 1st, 4th, 16th, … node. The default, zero, turns it off.
    pub fn restricted_master(mut self, nodes: u64) -> Self {
        self.settings.heuristic_nodes = nodes;
        self
    }

    /// Dives at the root, and then once in this many nodes: it rounds by [`Branching::dive`] and
    /// prices again, without backtracking, until the solution is integer or the bound closes. The
    /// default, zero, turns it off.
    pub fn diving(mut self, interval: usize) -> Self {
        self.settings.dive_interval = interval;
        self
    }

    /// The most [candidates](Branching::candidates) of a node whose children are tried, by a few
    /// solves each, because their pseudocosts are not yet reliable. The default is 8; with zero,
    /// pseudocosts alone decide.
    pub fn strong_branching(mut self, candidates: usize) -> Self {
        self.settings.strong_candidates = candidates;
        self
    }

    /// Good [duals](colgen::Start::duals) for the root.
    pub fn duals(mut self, duals: impl Into<Vec<f64>>) -> Self {
        self.duals = duals.into();
        self
    }

    /// Searches until the tree is closed or a limit cuts in. Progress goes to the budget's observer.
    /// The master keeps its columns, and ends with no decision in force.
    ///
    /// # Errors
    /// When [`ColGen::run`] fails, or a decision's row is malformed. Also when the problem is caught
    /// in a mistake: a bound beyond a solution that it should hold for, a priced column that the
    /// decisions bar, a solution that is none, or branching that goes on without cutting anything
    /// off.
    pub fn search<P: Branching>(
        &mut self,
        master: &mut Master<P::Data>,
        problem: &mut P,
        budget: &Budget,
    ) -> Result<Search<P::Data>, ColGenError> {
        let mut state = State::new(&self.duals, master.row_count());
        let mut in_force = Path::default();
        let lane = Lane { colgen: &mut self.colgen, master, in_force: &mut in_force };
        let mut worker = Worker::new(&self.settings, lane, problem, &mut state, budget);
        let searched = worker.advance(self.settings.max_nodes, usize::MAX);
        let restored = Path::default().impose(&mut in_force, master, state.root_rows);
        searched?;
        restored?;
        state.result(self.settings.goal(budget), budget)
    }

    /// Starts a search that runs in turns, and on several threads.
    pub fn session<D, B>(self, master: Master<D>) -> Session<D, B> {
        let state = State::new(&self.duals, master.row_count());
        Session::new(self.settings, state, self.colgen, master)
    }
}
