//! Relax-and-cut (Lucena 2005) with residual capacity inequalities.
//!
//! The plain relaxation gives a town whose demand fills 2.3 sites just 2.3 sites. A tree mends that one
//! town at a time, which is hopeless with dozens of them. The cuts mend all towns at once.

mod residual;
#[cfg(test)]
mod tests;
mod tightened;

use super::{Clusters, Effort, Lagrangean, Multipliers, Restriction, Root};
use crate::model::{Incumbent, Model};
use crate::{heuristics, tuning};
use location_control::Budget;
use location_core::SolveError;
use residual::Cut;

/// The cuts and multipliers of an ascent that goes on from a root, in rounds.
#[derive(Debug)]
pub(crate) struct Cutting {
    multipliers: Multipliers,
    cuts: Vec<Cut>,
    clusters: Clusters,
    effort: Effort,
    bound: f64,
    /// The rounds in a row that have gained little.
    slow: usize,
    /// The work so far, in about nanoseconds.
    pub(crate) work: usize,
}

impl Cutting {
    pub(crate) fn new(model: &Model, root: &Root) -> Self {
        let mut multipliers = root.multipliers.clone();
        if model.count_row().is_none() && root.marginal > 0.0 {
            // Sites open at a loss, only to hold the demand. Until the clients pay for that, a cut
            // just moves sites from one cluster to another, and its price gains nothing.
            let largest =
                model.free_sites().map(|site| model.sites[site].capacity).fold(0.0, f64::max);
            for (own, client) in
                multipliers.0.iter_mut().zip(&model.clients).filter(|_| largest > 0.0)
            {
                *own += root.marginal * (client.demand / largest).min(1.0);
            }
        }
        Self {
            multipliers,
            cuts: Vec::new(),
            clusters: Clusters::new(model, &root.multipliers.0),
            effort: tuning::CUT_ROUND,
            bound: root.bound,
            slow: 0,
            work: 0,
        }
    }

    /// Ascends for at most this many `rounds`, until that gains little.
    pub(crate) fn ascend(
        &mut self,
        model: &mut Model,
        rounds: usize,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        for _ in 0..rounds {
            if self.slow < tuning::SLOW_CUT_ROUNDS && !best.is_done(budget) {
                self.advance(model, best, budget)?;
            }
        }
        Ok(())
    }

    /// Ascends for one round, raises the incumbent's bound, rounds the average, and replaces
    /// the cuts that have no price by those that the average violates.
    fn advance(
        &mut self,
        model: &mut Model,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        let (own, margin) = (&self.multipliers.0, self.effort.margin);
        model.grow(tuning::FIRST_LIST, |client| (1.0 + margin) * own[client], budget);
        let mut all = Restriction::none(model);
        let open = best.plan().map_or(1, |plan| plan.open.len());
        let mut relaxation = Lagrangean::new(model, &self.multipliers, open, budget);
        let (bound, factor) = if all.propagate(model) {
            let (multipliers, cuts) = (&mut self.multipliers, &mut self.cuts);
            tightened::ascend(&mut relaxation, &all, multipliers, cuts, self.effort, best)?
        } else {
            (f64::INFINITY, 0.0)
        };
        best.raise(bound);
        best.report("cuts", budget);
        if best.is_done(budget) {
            return Ok(());
        }
        heuristics::round(budget)(model, &relaxation, best);
        self.cuts.retain(|cut| cut.price > 0.0);
        let violated = residual::violated(&mut relaxation, &self.clusters, &self.cuts);
        let gap = best.cutoff().min(2.0 * bound.abs()) - bound;
        let is_slow = bound - self.bound <= tuning::CUT_PROGRESS * gap;
        self.slow = if is_slow { self.slow + 1 } else { 0 };
        self.cuts.extend(violated);
        if self.cuts.is_empty() {
            self.slow = tuning::SLOW_CUT_ROUNDS;
        }
        self.bound = self.bound.max(bound);
        self.effort.factor = factor.clamp(tuning::CUT_FACTORS.0, tuning::CUT_FACTORS.1);
        self.work += relaxation.work;
        Ok(())
    }
}
