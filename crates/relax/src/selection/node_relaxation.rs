//! The relaxation of one node of the tree.

use super::pick::Pick;
use super::problem::Selection;
use super::rule::ChoiceRule;
use super::tuning;
use crate::{Evaluation, Relaxation, Step};
use std::ops::ControlFlow;

/// The problem's rows, then one for each group of which an item must be chosen, then the rule's.
pub(super) struct NodeRelaxation<'a, P> {
    problem: &'a P,
    groups: &'a [Vec<usize>],
    pub(super) pick: Pick,
    incumbent: f64,
    /// The scale of each row after the problem's.
    scales: Vec<f64>,
}

impl<'a, P: Selection> NodeRelaxation<'a, P> {
    pub(super) fn new(
        problem: &'a P,
        groups: &'a [Vec<usize>],
        rule: &ChoiceRule,
        incumbent: f64,
    ) -> Self {
        let total: f64 = (0..problem.rows()).map(|row| problem.scale(row)).sum();
        let total = if total > 0.0 { total } else { 1.0 };
        let item_scale = tuning::GROUP_SCALE * total / rule.count().max(1) as f64;
        // A row's subgradient grows with its coefficients and with the number of its chosen items.
        let rows = rule.rows().iter().map(|row| {
            let unit = row.unit();
            item_scale / (unit * row.limit().abs().max(unit))
        });
        let scales = groups.iter().map(|_| item_scale).chain(rows);
        let scales = scales.map(|scale| scale.clamp(f64::MIN_POSITIVE, f64::MAX)).collect();
        Self { problem, groups, pick: Pick::new(problem.items(), rule), incumbent, scales }
    }

    /// The relaxation's value.
    pub(super) fn solve(&mut self, multipliers: &[f64]) -> f64 {
        self.solve_by(P::gains, multipliers)
    }

    fn solve_by(
        &mut self,
        find: impl Fn(&P, &[f64], &mut [f64]) -> f64,
        multipliers: &[f64],
    ) -> f64 {
        let (own, others) = multipliers.split_at(self.problem.rows());
        let (prices, of_rule) = others.split_at(self.groups.len());
        self.pick.row_multipliers().copy_from_slice(of_rule);
        self.pick.solve_with(multipliers.len(), |gains| {
            let base = find(self.problem, own, gains);
            for (group, price) in self.groups.iter().zip(prices) {
                group.iter().for_each(|&item| gains[item] += price);
            }
            base + prices.iter().sum::<f64>()
        })
    }
}

impl<P: Selection> Relaxation for NodeRelaxation<'_, P> {
    fn rows(&self) -> usize {
        self.problem.rows() + self.scales.len()
    }

    fn range(&self, row: usize) -> (f64, f64) {
        if row < self.problem.rows() { self.problem.range(row) } else { (0.0, f64::INFINITY) }
    }

    fn scale(&self, row: usize) -> f64 {
        row.checked_sub(self.problem.rows())
            .map_or_else(|| self.problem.scale(row), |at| self.scales[at])
    }

    fn incumbent(&self) -> f64 {
        self.incumbent
    }

    fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64]) -> Evaluation {
        let value = self.solve_by(P::estimate_gains, multipliers);
        let (own, slopes) = subgradient.split_at_mut(self.problem.rows());
        self.problem.subgradient(&multipliers[..own.len()], self.pick.chosen(), own);
        self.pick.row_subgradient(&mut slopes[self.groups.len()..]);
        for (group, slope) in self.groups.iter().zip(slopes) {
            *slope = 1.0
                - self.pick.chosen().iter().filter(|item| group.binary_search(item).is_ok()).count()
                    as f64;
        }
        Evaluation::estimate(value)
    }

    fn inspect(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        self.pick.blend(step.share());
        ControlFlow::Continue(())
    }
}
