//! The result of a search.

use colgen::{Combination, Outcome, Status};

/// The best solution and the bound at the end of a search.
#[derive(Debug)]
pub struct Search<D> {
    pub(crate) best: Option<Combination<D>>,
    pub(crate) cost: f64,
    pub(crate) bound: f64,
    pub(crate) closed: bool,
    pub(crate) outcome: Outcome,
    pub(crate) nodes: usize,
    pub(crate) iterations: usize,
    pub(crate) generated: usize,
}

impl<D> Search<D> {
    /// The best integer solution of the master, unless the problem's own
    /// [incumbent](colgen::Pricing::incumbent) is better.
    pub fn best(&self) -> Option<&Combination<D>> {
        self.best.as_ref().filter(|best| best.cost() <= self.cost)
    }

    /// The cost of the best solution from anywhere; infinite if there is none.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// A lower bound on every solution, however the search ended, rounded up to the goal's step. It
    /// is infinite if the search proved that there is no solution.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// Whether the bound leaves nothing worth finding.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// Why the search ended. It is [`Status::Infeasible`] if there is no solution, and
    /// [`Status::Finished`] at the node limit or if a node could not be split.
    pub fn status(&self) -> Status {
        self.outcome.status()
    }

    /// The status, with the objective and the bound in the goal's sense.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The number of nodes that were bounded, without the trials of strong branching and diving.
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
