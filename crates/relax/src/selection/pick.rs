//! The relaxed problem: take the items of greatest gain.

use super::Selection;

/// Solves a [`Selection`]'s relaxation, again and again, and keeps the average of its solutions.
#[derive(Clone, Debug)]
pub struct Pick {
    count: usize,
    gains: Vec<f64>,
    /// The items, the chosen ones first and then the best of the others.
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

impl Pick {
    /// Prepares to take `count` of `items` items, or all if there are fewer.
    pub fn new(items: usize, count: usize) -> Self {
        Self {
            count: count.min(items),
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
        let base = gains(&mut self.gains);
        let gains = &self.gains;
        if self.count < gains.len() {
            self.order.select_nth_unstable_by(self.count, |&a, &b| gains[b].total_cmp(&gains[a]));
        }
        let gained: f64 = self.chosen().iter().map(|&item| gains[item]).sum();
        // A sum of n terms of one sign errs by less than n half-ulps of its size.
        let error = (rows + self.count + 8) as f64 * f64::EPSILON * (base.abs() + gained);
        self.bound = base - gained - error;
        self.bound
    }

    /// The items of the latest relaxed solution, in no order.
    pub fn chosen(&self) -> &[usize] {
        &self.order[..self.count]
    }

    /// The latest gain of each item.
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
    pub(super) fn favourites(&self) -> Vec<usize> {
        let mut items = self.order.clone();
        if self.count < items.len() {
            items.select_nth_unstable_by(self.count, |&a, &b| {
                self.average[b].total_cmp(&self.average[a])
            });
        }
        items.truncate(self.count);
        items
    }

    /// For each item, the lower bound when its place in the latest solution is reversed: forced out
    /// if it was chosen, and forced in if not.
    fn reversed_bounds(&self) -> Vec<f64> {
        let (chosen, others) = self.order.split_at(self.count);
        let weakest = chosen.iter().map(|&item| self.gains[item]).fold(f64::INFINITY, f64::min);
        let runner_up = others.first().map_or(f64::NEG_INFINITY, |&item| self.gains[item]);
        let mut bounds: Vec<_> =
            self.gains.iter().map(|gain| self.bound + (weakest - gain)).collect();
        for &item in chosen {
            bounds[item] = self.bound + (self.gains[item] - runner_up);
        }
        bounds
    }

    /// Reduced-cost fixing after a [`solve`](Self::solve): every solution that departs from the
    /// result costs at least `cutoff`.
    pub fn fix(&self, cutoff: f64) -> Fixing {
        let bounds = self.reversed_bounds();
        let mut taken: Vec<_> =
            self.chosen().iter().copied().filter(|&i| bounds[i] >= cutoff).collect();
        taken.sort_unstable();
        Fixing { taken, free: (0..bounds.len()).filter(|&item| bounds[item] < cutoff).collect() }
    }
}
