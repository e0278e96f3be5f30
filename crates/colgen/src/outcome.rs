//! What a run tells of itself.

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// The bound met the master's value, within the tolerance or after rounding up to the goal's
    /// step.
    Converged,
    /// The bound closed on the incumbent.
    Closed,
    /// The bound passed the model's ceiling, so there is no solution. The bound is infinite.
    Infeasible,
    /// The master can be improved no further, yet the bound has not met it: pricing is inexact, or
    /// the LP solver is at the end of its accuracy.
    Stalled,
    /// The iteration limit was reached.
    IterationLimit,
    /// [`Pricing::inspect`](crate::Pricing::inspect) broke off.
    Requested,
    /// The time ran out or the run was cancelled.
    BudgetSpent,
}

/// The state of a run after one solve of the master and the pricing that followed it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Iteration {
    pub(crate) number: usize,
    pub(crate) value: f64,
    pub(crate) bound: f64,
    pub(crate) columns: usize,
    pub(crate) generated: usize,
    pub(crate) passes: usize,
}

impl Iteration {
    /// The number of solves of the master in this run.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The master's value, artificial columns included; infinite before the first solve. It is
    /// **not** a bound.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The greatest valid lower bound so far.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The number of columns in the master.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of priced columns that have entered the master in this run.
    pub fn generated(&self) -> usize {
        self.generated
    }

    /// The number of times that the subproblems have been priced in this run.
    pub fn passes(&self) -> usize {
        self.passes
    }
}

/// The result of a run. The primal solution is the master's [support](crate::Master::support).
#[derive(Clone, Debug)]
pub struct Generation {
    pub(crate) ending: Ending,
    pub(crate) last: Iteration,
    pub(crate) duals: Vec<f64>,
}

impl Generation {
    /// Why the run ended.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// A valid lower bound, however the run ended.
    pub fn bound(&self) -> f64 {
        self.last.bound
    }

    /// The master's value and the counts at the end.
    pub fn last(&self) -> &Iteration {
        &self.last
    }

    /// The duals of the greatest Lagrangean bound, from which another run can
    /// [start](crate::Start::duals). There are none if no pass gave a bound.
    pub fn duals(&self) -> &[f64] {
        &self.duals
    }
}
