//! When a bound is good enough.

use crate::outcome::relative_gap;
use crate::{Budget, Outcome, Status};

/// Keeps a bound that stops exactly at a cutoff inside the tolerance after rounding.
const HEADROOM: f64 = 0.999;
/// The same for the tolerance, which is small enough for the rounding of long sums to matter.
const TIGHT_HEADROOM: f64 = 0.95;
/// Whole numbers are exact in an `f64` up to here.
const EXACT_BELOW: f64 = 9e15;

/// What a solver knows of its objective, and the one place that decides what `optimal` means.
///
/// Solvers and engines always minimise a *cost*. The goal translates costs into the user's
/// objective, rounds bounds up when all costs lie on a grid, and says which bounds end a search.
///
/// ```
/// use location_control::Goal;
///
/// // Covered demand is 100 less the uncovered demand, which the solver minimises.
/// let goal = Goal::maximize(100.0).step(1.0);
/// assert_eq!(goal.objective(12.0), 88.0);
/// assert!(goal.closes(11.3, 12.0));
/// assert!(!goal.closes(11.0, 12.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Goal {
    total: Option<f64>,
    step: Option<f64>,
    tolerance: f64,
    gap: f64,
}

impl Goal {
    /// The objective is the cost.
    pub fn minimize() -> Self {
        Self { total: None, step: None, tolerance: 1e-6, gap: 0.0 }
    }

    /// The objective is `total` less the cost.
    pub fn maximize(total: f64) -> Self {
        Self { total: Some(total), ..Self::minimize() }
    }

    /// Promises that every feasible cost is a whole multiple of `step`. Optimality is then exact.
    /// A step that is not positive and finite promises nothing, and none holds for costs from 9e15,
    /// where an `f64` cannot tell whole numbers apart.
    pub fn step(mut self, step: f64) -> Self {
        self.step = (step > 0.0 && step.is_finite()).then_some(step);
        self
    }

    /// The relative gap that counts as optimal when there is no step. The default is 1e-6.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance.max(0.0);
        self
    }

    /// The relative gap at which a search may stop short of optimality; see [`Budget::gap`].
    pub fn gap(mut self, gap: f64) -> Self {
        self.gap = gap.max(0.0);
        self
    }

    /// The step that every feasible cost is a multiple of, if one was [promised](Self::step).
    pub fn cost_step(&self) -> Option<f64> {
        self.step
    }

    fn step_at(&self, cost: f64) -> Option<f64> {
        self.step.filter(|_| cost.abs() < EXACT_BELOW)
    }

    /// The user's objective for a cost.
    pub fn objective(&self, cost: f64) -> f64 {
        self.total.map_or(cost, |total| total - cost)
    }

    /// Rounds a lower bound up to the next feasible cost.
    ///
    /// The bound must be valid, rounding errors included. A millionth of a step is forgiven.
    pub fn tighten(&self, bound: f64) -> f64 {
        // Adding zero turns a negative zero into zero.
        self.step_at(bound).map_or(bound, |step| (bound / step - 1e-6).ceil() * step + 0.0)
    }

    /// The lower bound from which a subproblem holds nothing worth finding, given the best `cost`.
    pub fn cutoff(&self, cost: f64) -> f64 {
        if !cost.is_finite() {
            return cost;
        }
        let size = self.objective(cost).abs();
        match self.step_at(cost) {
            Some(step) => {
                // The dearest cost still worth finding; the cutoff lies just above it.
                let wanted = cost - ((self.gap * size / step).floor() + 1.0) * step;
                (wanted + (1e-4 * step).max(4.0 * f64::EPSILON * wanted.abs())).min(wanted + step)
            }
            None => cost - (HEADROOM * self.gap).max(TIGHT_HEADROOM * self.tolerance) * size,
        }
    }

    /// Whether a lower `bound` leaves nothing worth finding below `cost`.
    pub fn closes(&self, bound: f64, cost: f64) -> bool {
        bound >= self.cutoff(cost)
    }

    /// Ends a run whose best solution has this `cost` and whose valid lower bound, unless it is a
    /// pure heuristic, is `bound`.
    pub fn outcome(&self, cost: f64, bound: Option<f64>, budget: &Budget) -> Outcome {
        let objective = self.objective(cost);
        let bound = bound.filter(|bound| *bound > f64::NEG_INFINITY);
        let bound = bound.map(|bound| self.objective(self.tighten(bound).min(cost)));
        let gap = bound.map_or(f64::INFINITY, |bound| relative_gap(objective, bound));
        let status = if gap <= self.step_at(cost).map_or(self.tolerance, |_| 0.0) {
            Status::Optimal
        } else if gap <= self.gap * (1.0 + 1e-12) {
            Status::GapLimit
        } else {
            budget.stop_reason().unwrap_or(Status::Finished)
        };
        Outcome { status, objective, bound, elapsed: budget.elapsed() }
    }
}
