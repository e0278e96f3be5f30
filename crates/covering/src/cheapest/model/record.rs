//! The best solution and the best bound of a stage.

use super::{Cover, Problem};
use location_control::Goal;

/// The incumbent and the bound.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    /// The open sites, in no order.
    pub(crate) sites: Vec<u32>,
    /// Infinite until there is a solution.
    pub(crate) value: f64,
    /// Infinite once it is proven that there is no solution.
    pub(crate) bound: f64,
    goal: Goal,
    /// No solution is worse than this.
    worst: f64,
    /// In the backup stage, half of the least weight; otherwise zero.
    least_backup: f64,
}

impl Record {
    pub(crate) fn new(problem: &Problem) -> Self {
        // Clients that fixed sites cover twice are not in the problem, but count in its objective.
        let weights = problem.statement.instance().weights().iter().copied();
        let lightest = weights.filter(|&weight| weight > 0.0).reduce(f64::min);
        Self {
            sites: Vec::new(),
            value: f64::INFINITY,
            bound: problem.constant,
            goal: problem.goal,
            worst: problem.worst(),
            least_backup: lightest.filter(|_| problem.is_backup()).map_or(0.0, |least| 0.5 * least),
        }
    }

    pub(crate) fn has_solution(&self) -> bool {
        self.value.is_finite()
    }

    /// Whether the backup stage's incumbent covers nothing twice. A relative tolerance is then no
    /// help, but a better solution must gain a whole client.
    pub(crate) fn has_no_backup(&self) -> bool {
        self.least_backup > 0.0
            && self.has_solution()
            && self.goal.objective(self.value) < self.least_backup
    }

    /// The value from which a solution is not worth finding.
    pub(crate) fn cutoff(&self) -> f64 {
        let margin = if self.has_no_backup() { self.least_backup } else { 0.0 };
        self.goal.cutoff(self.value).min(self.value - margin)
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.bound >= self.cutoff()
    }

    /// Takes a valid lower bound.
    pub(crate) fn raise(&mut self, bound: f64) {
        let is_beyond_all = bound > self.worst && !self.has_solution();
        self.bound = if is_beyond_all { f64::INFINITY } else { self.bound.max(bound) };
    }

    /// Takes the cover if it is feasible and better, and says if it did.
    pub(crate) fn offer(&mut self, cover: &Cover) -> bool {
        let is_promising = cover.is_feasible() && cover.objective() < self.value;
        let value = if is_promising { cover.recompute() } else { f64::INFINITY };
        self.take(cover.open().iter().copied(), value)
    }

    /// Takes feasible `sites` of this `value` if they are better, and says if it did.
    pub(crate) fn take(&mut self, sites: impl IntoIterator<Item = u32>, value: f64) -> bool {
        let is_better = value < self.value;
        if is_better {
            (self.sites, self.value) = (sites.into_iter().collect(), value);
        }
        is_better
    }
}
