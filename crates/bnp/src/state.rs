//! What a search knows between two nodes, and how threads divide and pool it.

use crate::path::Path;
use crate::pseudocosts::{Move, Pseudocosts};
use crate::tuning::{MAX_FRONTIER_BYTES, NODE_BYTES};
use crate::{Order, Search};
use colgen::{Budget, ColGenError, Combination, Goal};
use location_control::Frontier;
use std::sync::Arc;

/// A node that waits to be explored.
pub(crate) struct Open<B> {
    pub(crate) path: Path<B>,
    pub(crate) bound: f64,
    /// The parent's best duals, and then the node's own.
    pub(crate) duals: Arc<[f64]>,
    /// The number of decisions at the end of the path that cut nothing off and gained nothing.
    pub(crate) idle: usize,
    /// The branching that made the node, if its gain is still to be recorded.
    pub(crate) origin: Option<Move>,
}

impl<B> Open<B> {
    pub(crate) fn child(&self, decisions: impl IntoIterator<Item = B>) -> Self {
        let mut path = self.path.clone();
        path.extend(decisions);
        Self { path, duals: self.duals.clone(), origin: None, ..*self }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub(crate) nodes: usize,
    pub(crate) iterations: usize,
    pub(crate) generated: usize,
    /// The calls of `enter`, trials included.
    pub(crate) visits: usize,
}

impl Counts {
    /// The measure by which threads get equal shares.
    pub(crate) fn work(&self) -> usize {
        self.visits + self.iterations
    }
}

/// A whole search, or one thread's part of it.
pub(crate) struct State<D, B> {
    pub(crate) open: Frontier<Open<B>>,
    /// The nodes with which plunges go on, at most one for each thread.
    pub(crate) plunges: Vec<Open<B>>,
    /// The least bound of the solutions that are in no waiting node.
    pub(crate) leaves: f64,
    pub(crate) best: Option<Combination<D>>,
    pub(crate) cost: f64,
    /// The root's own bound, which holds for every solution.
    pub(crate) root_bound: f64,
    pub(crate) root_rows: usize,
    pub(crate) pseudocosts: Pseudocosts,
    pub(crate) counts: Counts,
    /// Whether other threads hold nodes too, so that this part's bound is not the search's.
    pub(crate) is_part: bool,
    /// For a part, whether the whole search [was full](Self::is_full).
    was_full: bool,
}

impl<D, B> State<D, B> {
    /// A search whose root waits, with these duals.
    pub(crate) fn new(duals: &[f64], root_rows: usize) -> Self {
        let (path, bound) = (Path::default(), f64::NEG_INFINITY);
        let mut open = Frontier::new();
        open.push(bound, Open { path, bound, duals: duals.into(), idle: 0, origin: None });
        Self {
            open,
            plunges: Vec::new(),
            leaves: f64::INFINITY,
            best: None,
            cost: f64::INFINITY,
            root_bound: bound,
            root_rows,
            pseudocosts: Pseudocosts::default(),
            counts: Counts::default(),
            is_part: false,
            was_full: false,
        }
    }

    pub(crate) fn waiting(&self) -> usize {
        self.open.len() + self.plunges.len()
    }

    pub(crate) fn bound(&self) -> f64 {
        let least = self.leaves.min(self.open.bound()).min(self.cost);
        self.plunges.iter().fold(least, |least, node| least.min(node.bound))
    }

    pub(crate) fn push(&mut self, node: Open<B>) {
        self.open.push(node.bound, node);
    }

    pub(crate) fn pop(&mut self, order: Order) -> Option<Open<B>> {
        self.plunges.pop().or_else(|| {
            let next = match order {
                Order::DepthFirst => self.open.pop_newest(),
                Order::Plunging if self.is_full() => self.open.pop_newest(),
                Order::BestBound | Order::Plunging => self.open.pop_best(),
            };
            next.map(|(_, node)| node)
        })
    }

    /// Whether the waiting nodes, judged by the oldest, hold so much memory that they must not grow.
    fn is_full(&self) -> bool {
        let bytes = |node: &Open<B>| size_of_val(&*node.duals) + NODE_BYTES;
        self.was_full
            || self.open.iter().next().is_some_and(|(_, node)| {
                self.open.len().saturating_mul(bytes(node)) > MAX_FRONTIER_BYTES
            })
    }

    pub(crate) fn report(&self, goal: &Goal, budget: &Budget) {
        budget.report_tree("branch-and-price", goal, self.cost, self.bound(), self.waiting());
    }

    /// Deals the most urgent nodes to this many `parts`, at most `each` to one.
    pub(crate) fn deal(&mut self, parts: usize, each: usize, order: Order) -> Vec<Self> {
        let plunges = self.plunges.len();
        let nodes: Vec<_> = std::iter::from_fn(|| self.pop(order)).take(parts * each).collect();
        let part = |_| Self {
            open: Frontier::new(),
            plunges: Vec::new(),
            best: None,
            pseudocosts: self.pseudocosts.clone(),
            is_part: true,
            was_full: self.is_full(),
            ..*self
        };
        let mut dealt: Vec<_> = (0..parts).map(part).collect();
        for (at, node) in nodes.into_iter().enumerate().rev() {
            let part = &mut dealt[at % parts];
            if at < plunges { part.plunges.push(node) } else { part.push(node) }
        }
        dealt
    }

    /// Takes back the parts of the latest [deal](Self::deal), in order.
    pub(crate) fn pool(&mut self, parts: Vec<Self>) {
        let (counts, pseudocosts) = (self.counts, self.pseudocosts.clone());
        for mut part in parts {
            let newest_first: Vec<_> = std::iter::from_fn(|| part.open.pop_newest()).collect();
            self.open.extend(newest_first.into_iter().rev());
            self.plunges.append(&mut part.plunges);
            self.leaves = self.leaves.min(part.leaves);
            self.cost = self.cost.min(part.cost);
            let found = self.best.take().into_iter().chain(part.best);
            self.best = found.min_by(|a, b| a.cost().total_cmp(&b.cost()));
            self.pseudocosts.add_difference(&part.pseudocosts, &pseudocosts);
            self.counts.nodes += part.counts.nodes - counts.nodes;
            self.counts.iterations += part.counts.iterations - counts.iterations;
            self.counts.generated += part.counts.generated - counts.generated;
            self.counts.visits += part.counts.visits - counts.visits;
        }
    }

    pub(crate) fn result(&self, goal: Goal, budget: &Budget) -> Result<Search<D>, ColGenError> {
        let (cost, bound) = (self.cost, self.bound());
        Ok(Search {
            best: self.best.clone(),
            cost,
            bound: goal.tighten(bound).min(cost),
            closed: goal.closes(bound, cost),
            outcome: goal.conclude(cost, Some(bound), budget)?,
            nodes: self.counts.nodes,
            iterations: self.counts.iterations,
            generated: self.counts.generated,
        })
    }
}
