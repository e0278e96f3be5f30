//! Pricing all sites, and the best bound from multiples of the multipliers.
//!
//! Among many alike sites, a gain that is a little too high counts once for each of them. A gain is
//! convex and zero at zero, so scaling the clients' multipliers by θ ≤ 1 scales it by θ at most, and
//! needs no new pass over the clients. Raising the rows' multipliers can do the same for a budget.

use super::Sifting;
use super::gains::{Accuracy, Gains};
use crate::bounds::primal_dual::Iterate;
use crate::model::problem::Problem;
use crate::tuning;
use location_core::Geometry;
use relax::selection::{ChoiceRule, Pick};

impl Sifting<'_> {
    /// About what each of the view's sites gains beyond its price, the bound, and its relaxed solution,
    /// as closely as a relative `gap` deserves. There are none if the budget runs out. Unless it
    /// `is_thorough`, it prices only a sample of a large network, and the bound is of no use.
    pub(super) fn price(
        &self,
        view: &Problem,
        iterate: &Iterate,
        gap: f64,
        is_thorough: bool,
    ) -> Option<(Vec<f64>, f64, Pick)> {
        let mut rule = view.rule.clone();
        rule.rows_mut()
            .iter_mut()
            .zip(&iterate.row_multipliers)
            .for_each(|(row, &own)| row.multiplier = own);
        let mut thresholds = vec![iterate.count_price; view.sites.len()];
        rule.add_charges(&mut thresholds);
        let gains = if view.costs.instance().geometry() == Geometry::Network {
            let (sites, length) = (view.sites.len(), view.list_length(self.count()));
            let count = (view.clients() * length)
                .div_ceil(self.limits.batch_entries)
                .clamp(1, sites.max(1));
            let batch = |first: usize| (first % count..sites).step_by(count);
            let (levels, length) = (&iterate.levels, length / count + tuning::BATCH_HEADROOM);
            if is_thorough || count <= tuning::SIFTING_ROUNDS {
                Gains::in_batches(
                    &view.costs,
                    levels,
                    (0..count).map(|at| batch(at).collect()),
                    length,
                    self.budget,
                )
            } else {
                let batches = [batch(self.rounds).collect(), self.working.clone()];
                Gains::in_batches(&view.costs, levels, batches.into_iter(), length, self.budget)
            }
        } else {
            let tolerance = (tuning::GAIN_ERROR * gap).min(tuning::LARGEST_GAIN_ERROR);
            let accuracy = Accuracy {
                order: &self.order.0,
                thresholds: &thresholds,
                tolerance,
                open: self.count(),
            };
            Gains::new(&view.costs, &iterate.levels, &accuracy, self.budget)?
        };
        let (bound, pick) = best_bound(&rule, &gains, view.clients());
        Some((
            gains.estimates.iter().zip(thresholds).map(|(gain, price)| gain - price).collect(),
            bound,
            pick,
        ))
    }
}

/// The greatest bound that is found on a problem of this many `clients`, and its relaxed solution.
fn best_bound(rule: &ChoiceRule, gains: &Gains, clients: usize) -> (f64, Pick) {
    let mut pick = Pick::new(gains.bounds.len(), rule);
    let mut solve = |theta: f64, factor: f64| {
        pick.row_multipliers()
            .iter_mut()
            .zip(rule.rows())
            .for_each(|(own, row)| *own = factor * row.multiplier);
        pick.solve_with(clients + 1, |scaled| {
            scaled.iter_mut().zip(&gains.bounds).for_each(|(scaled, gain)| *scaled = theta * gain);
            theta * gains.base
        })
    };
    let has_multipliers = rule.rows().iter().any(|row| row.multiplier > 0.0);
    let factor = if has_multipliers { 1.0 + peak(|change| solve(1.0, 1.0 + change)) } else { 1.0 };
    let theta = (1.0 + peak(|change| solve((1.0 + change).recip(), factor))).recip();
    (solve(theta, factor), pick)
}

/// About where a function with one peak is greatest, among zero and a geometric series.
fn peak(mut value: impl FnMut(f64) -> f64) -> f64 {
    let mut best = (0.0, value(0.0));
    for change in std::iter::successors(Some(tuning::FIRST_SCALING), |change| Some(2.0 * change))
        .take(tuning::SCALINGS)
    {
        let found = value(change);
        if found <= best.1 {
            break;
        }
        best = (change, found);
    }
    best.0
}
