//! What the tree needs to know of a problem.

use crate::{Candidate, Node};
use colgen::{Column, Pricing, Row};

/// What sets a child apart from its parent: it bars columns, adds a row, or both. A
/// [cut](Branching::separate) and a [fixing](Branching::fix) are decisions too.
pub trait Decision<D>: Send + Sync + 'static {
    /// Whether the child may use a column. It inherits all of those that it may.
    fn admits(&self, _column: &Column<D>) -> bool {
        true
    }

    /// A row that the child adds to the master. [`Node::rows`] gives its handle, with which the
    /// pricer reads its dual.
    fn row(&self) -> Option<Row> {
        None
    }

    /// A column's coefficient in that row.
    fn coefficient(&self, _column: &Column<D>) -> f64 {
        0.0
    }
}

/// A pricer that can follow branching decisions, and make them.
///
/// Only [`enter`](Self::enter) and [`branch`](Self::branch) are required. At each node the tree
/// calls `enter`, generates columns, and then calls [`round`](Self::round),
/// [`solution`](Self::solution) and [`separate`](Self::separate). It repeats all that while there
/// are cuts, and ends with [`fix`](Self::fix) and [`candidates`](Self::candidates) or `branch`.
///
/// A problem that keeps solutions of its own tells the tree their cost through
/// [`Pricing::incumbent`]. When [`Pricing::inspect`] breaks off, the node is branched at once.
pub trait Branching: Pricing + Sized {
    /// The branching rule's decisions.
    type Decision: Decision<Self::Data>;

    /// Moves to a node, which may be anywhere in the tree. Until the next call, pricing must return
    /// only columns that all of its decisions admit, and bound only those. The search ends with
    /// an error if the master comes to use any other.
    fn enter(&mut self, node: &mut Node<'_, Self>);

    /// Splits the present node, given the columns of its LP solution and their values. Between them
    /// the children must hold a best solution of the node; the first is explored first. Each
    /// child should cut this solution off: a long run of decisions that do not is an error.
    ///
    /// With no children the node is left as it is, and its bound limits that of the whole search.
    fn branch(&mut self, support: &[(&Column<Self::Data>, f64)]) -> Vec<Self::Decision>;

    /// Shown each node's LP solution, and each solution of the restricted-master heuristic: the
    /// place to round or polish them.
    fn round(&mut self, _support: &[(&Column<Self::Data>, f64)]) {}

    /// Hands in a solution that a heuristic has found since the last call, as its columns, one for
    /// each copy. It need not lie in the present node. The tree checks it, and keeps it if it is
    /// the [best](crate::Search::best).
    fn solution(&mut self) -> Option<Vec<Column<Self::Data>>> {
        None
    }

    /// Cuts that every integer solution of the present node meets. Those that this LP solution
    /// violates join the node's decisions, and the node is entered and priced again. Its children
    /// inherit those that are still tight.
    fn separate(&mut self, _support: &[(&Column<Self::Data>, f64)]) -> Vec<Self::Decision> {
        Vec::new()
    }

    /// Reduced-cost fixing: decisions that hold for every solution of the present node that costs
    /// less than `cutoff`. All of its children inherit them. The `duals` are those of the node's
    /// best Lagrangean bound, numbered as [for pricing](colgen::Request::duals); there are none if
    /// no pass gave a bound.
    fn fix(&mut self, _duals: &[f64], _cutoff: f64) -> Vec<Self::Decision> {
        Vec::new()
    }

    /// Several ways to split the present node, the most promising first. The tree chooses one by
    /// pseudocosts and [strong branching](crate::Tree::strong_branching). With none, it calls
    /// [`branch`](Self::branch).
    fn candidates(
        &mut self,
        _support: &[(&Column<Self::Data>, f64)],
    ) -> Vec<Candidate<Self::Decision>> {
        Vec::new()
    }

    /// One step of a [dive](crate::Tree::diving): decisions that round a part of this LP solution,
    /// or none to end the dive. They need not keep a best solution. The default is the first child
    /// of [`branch`](Self::branch).
    fn dive(&mut self, support: &[(&Column<Self::Data>, f64)]) -> Vec<Self::Decision> {
        self.branch(support).into_iter().take(1).collect()
    }
}
