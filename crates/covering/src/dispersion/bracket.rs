//! The best solution and the best bound.

use super::model::Space;
use location_control::Goal;

/// The incumbent, and a distance that no solution exceeds.
#[derive(Clone, Debug)]
pub(super) struct Bracket {
    /// The free sites that open.
    pub(super) sites: Vec<u32>,
    pub(super) value: f64,
    pub(super) bound: f64,
    /// Its costs are distances with a minus sign.
    pub(super) goal: Goal,
}

impl Bracket {
    /// The greatest distance that is not worth finding.
    pub(super) fn threshold(&self) -> f64 {
        if self.goal.allowed_gap() > 0.0 {
            self.value.max(-self.goal.cutoff(-self.value))
        } else {
            self.value
        }
    }

    pub(super) fn is_closed(&self) -> bool {
        self.bound <= self.threshold()
    }

    /// Takes `sites` of this `value` if they are better and keep the quotas.
    pub(super) fn offer(&mut self, space: &Space, sites: Vec<u32>, value: f64) {
        if value > self.value && space.quotas.allow(&sites) {
            (self.sites, self.value) = (sites, value);
        }
    }

    /// Takes a distance that no solution exceeds.
    pub(super) fn lower(&mut self, bound: f64) {
        // `tighten` forgives a millionth of a step, and so never rounds past a solution.
        self.bound = self.bound.min(0.0 - self.goal.tighten(-bound));
    }
}
