//! The relaxed problem: take the items of greatest gain.

use super::problem::Selection;
use super::rule::ChoiceRule;

/// Solves a [`Selection`]'s relaxation, again and again, and keeps the average of its solutions.
#[derive(Clone, Debug)]
pub struct Pick {
    rule: ChoiceRule,
    /// The number of items in the latest solution.
    count: usize,
    gains: Vec<f64>,
    /// The multiplier of each of the rule's rows.
    row_multipliers: Vec<f64>,
    /// The items, the chosen ones first.
    order: Vec<usize>,
    average: Vec<f64>,
    bound: f64,
}

/// Which items every solution below a cutoff takes, and which it may take.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fixing {
    /// The items that must be chosen, in ascending order.
    pub taken: Vec<usize>,
    /// The items that are undecided, in ascending order. All others cannot be chosen.
    pub free: Vec<usize>,
}

impl Fixing {
    /// Nothing is decided among this many `items`.
    pub fn undecided(items: usize) -> Self {
        Self { taken: Vec::new(), free: (0..items).collect() }
    }
}

impl Pick {
    /// Prepares to choose among this many `items` by the `rule`.
    pub fn new(items: usize, rule: &ChoiceRule) -> Self {
        Self {
            rule: rule.clone(),
            count: rule.count().min(items),
            row_multipliers: rule.rows().iter().map(|row| row.multiplier).collect(),
            gains: vec![0.0; items],
            order: (0..items).collect(),
            average: vec![0.0; items],
            bound: f64::NEG_INFINITY,
        }
    }

    /// Solves the relaxation and returns a valid lower bound, rounding errors included.
    pub fn solve(&mut self, problem: &impl Selection, multipliers: &[f64]) -> f64 {
        self.solve_with(problem.rows(), |gains| problem.gains(multipliers, gains))
    }

    /// Like [`solve`](Self::solve), with gains from a closure that works like
    /// [`Selection::gains`] on a problem of this many `rows`.
    pub fn solve_with(&mut self, rows: usize, gains: impl FnOnce(&mut [f64]) -> f64) -> f64 {
        let mut base = gains(&mut self.gains);
        if !self.rule.is_count() {
            let error = (rows + self.row_multipliers.len() + 8) as f64 * f64::EPSILON;
            base = self.rule.charge(&self.row_multipliers, error, base, &mut self.gains);
        }
        let gains = &self.gains;
        self.count = self.rule.choose(gains, &mut self.order);
        let add = |(sum, size), &item: &usize| (sum + gains[item], size + gains[item].abs());
        let (gained, size) = self.chosen().iter().fold((0.0, 0.0), add);
        // A sum of n terms errs by less than n half-ulps of the sum of their sizes.
        let error = (rows + self.count + 8) as f64 * f64::EPSILON * (base.abs() + size);
        self.bound = base - gained - error;
        self.bound
    }

    /// The multipliers of the rule's rows for the next solve. They start at the rows' own guesses,
    /// and must not be negative.
    pub fn row_multipliers(&mut self) -> &mut [f64] {
        &mut self.row_multipliers
    }

    /// Overwrites the `subgradient` of the rule's rows at the latest solution.
    pub(super) fn row_subgradient(&self, subgradient: &mut [f64]) {
        if !subgradient.is_empty() {
            let mut values = vec![0.0; self.gains.len()];
            self.chosen().iter().for_each(|&item| values[item] = 1.0);
            let rows = self.rule.rows();
            subgradient.iter_mut().zip(rows).for_each(|(slope, row)| *slope = row.excess(&values));
        }
    }

    /// The items of the latest relaxed solution, in no order.
    pub fn chosen(&self) -> &[usize] {
        &self.order[..self.count]
    }

    /// The latest gain of each item, less its price and what the rule's rows charge for it.
    pub fn gains(&self) -> &[f64] {
        &self.gains
    }

    /// Blends the latest solution into the average with this [share](crate::Step::share).
    pub fn blend(&mut self, share: f64) {
        self.average.iter_mut().for_each(|average| *average *= 1.0 - share);
        for &item in &self.order[..self.count] {
            self.average[item] += share;
        }
    }

    /// How often each item was chosen, from 0 to 1: an estimate of the LP solution.
    pub fn average(&self) -> &[f64] {
        &self.average
    }

    /// The items of greatest average: the LP solution rounded.
    pub(super) fn round_average(&self) -> Vec<usize> {
        let mut items = self.order.clone();
        let threshold = if self.rule.is_count() { 0.0 } else { 0.5 };
        let merits: Vec<_> = self.average.iter().map(|average| average - threshold).collect();
        let count = self.rule.choose(&merits, &mut items);
        items.truncate(count);
        items
    }

    /// Reduced-cost fixing after a [`solve`](Self::solve): every solution that departs from the
    /// result costs at least `cutoff`.
    pub fn fix(&self, cutoff: f64) -> Fixing {
        let (chosen, others) = self.order.split_at(self.count);
        let mut bounds = self.rule.reduced_costs(&self.gains, chosen, others);
        bounds.iter_mut().for_each(|bound| *bound += self.bound);
        let mut taken: Vec<_> =
            self.chosen().iter().copied().filter(|&i| bounds[i] >= cutoff).collect();
        taken.sort_unstable();
        Fixing { taken, free: (0..bounds.len()).filter(|&item| bounds[item] < cutoff).collect() }
    }
}
