//! The result of a search.

use colgen::Combination;

/// The best solution and the bound at the end of a search.
///
/// [`Goal::outcome`](colgen::Goal::outcome) turns the cost and the bound into a status.
#[derive(Debug)]
pub struct Search<D> {
    pub(crate) best: Option<Combination<D>>,
    pub(crate) cost: f64,
    pub(crate) bound: f64,
    pub(crate) closed: bool,
    pub(crate) nodes: usize,
    pub(crate) iterations: usize,
    pub(crate) generated: usize,
}

impl<D> Search<D> {
    /// The best solution of the master in whole numbers, unless the problem's own
    /// [incumbent](colgen::Pricing::incumbent) is better.
    pub fn best(&self) -> Option<&Combination<D>> {
        self.best.as_ref().filter(|best| best.cost() <= self.cost)
    }

    /// The cost of the best solution from anywhere; infinite if there is none.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// A lower bound on every solution, however the search ended; infinite if it proved that there
    /// is none.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// Whether the bound leaves nothing worth finding.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The number of nodes that were priced.
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// The number of solves of the master.
    pub fn iterations(&self) -> usize {
        self.iterations
    }

    /// The number of priced columns that entered the master.
    pub fn generated(&self) -> usize {
        self.generated
    }
}
