//! One site's knapsack in the relaxation: the clients that it would serve at given multipliers.

use crate::tuning;
use allocation::binary::Knapsack;

/// A client that a site may serve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) client: u32,
    /// Its weight in the site's solutions so far, in the units of the relaxation's running total.
    pub(super) served: f32,
    pub(super) cost: f64,
    pub(super) demand: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Column {
    pub(super) entries: Vec<Entry>,
    pub(super) room: f64,
    /// No choice of clients gains more at the latest multipliers.
    pub(super) gain: f64,
    /// Whether the knapsack has been solved at the latest multipliers.
    pub(super) is_solved: bool,
    /// The entries in its solution, and the part of each.
    pub(super) taken: Vec<(usize, f64)>,
    /// The value of a unit of room when the knapsack was last solved.
    pub(super) price: f64,
    /// The knapsack is solved without an estimate for this many more steps.
    pub(super) favour: u8,
}

impl Column {
    /// Bounds the gain in one pass, by the dual of the knapsack at its last price. Returns the work.
    pub(super) fn estimate(&mut self, multipliers: &[f64]) -> usize {
        let surplus = |entry: &Entry| {
            let surplus =
                multipliers[entry.client as usize] - entry.cost - self.price * entry.demand;
            if surplus > 0.0 { surplus } else { 0.0 }
        };
        let (pairs, rest) = self.entries.as_chunks::<2>();
        let sums = pairs.iter().fold((0.0, 0.0), |s, [a, b]| (s.0 + surplus(a), s.1 + surplus(b)));
        let sum = sums.0 + sums.1 + rest.first().map_or(0.0, surplus);
        (self.gain, self.is_solved) = (self.price * self.room + sum, false);
        self.entries.len() + 10
    }

    /// Solves the knapsack, whose items are whole if at most `whole_items` gain. Returns
    /// the work.
    pub(super) fn solve(
        &mut self,
        multipliers: &[f64],
        whole_items: usize,
        knapsack: &mut Knapsack,
    ) -> usize {
        let profit = |entry: &Entry| multipliers[entry.client as usize] - entry.cost;
        let (mut count, mut load, mut gain) = (0, 0.0, 0.0);
        self.taken.resize(self.entries.len(), (0, 1.0));
        for (at, entry) in self.entries.iter().enumerate() {
            let (profit, gains) = (profit(entry), profit(entry) > 0.0);
            self.taken[count] = (at, 1.0);
            count += usize::from(gains);
            load += f64::from(u8::from(gains)) * entry.demand;
            gain += f64::from(u8::from(gains)) * profit;
        }
        self.taken.truncate(count);
        (self.gain, self.price, self.is_solved) = (gain, 0.0, true);
        let work = 2 * self.entries.len() + 20;
        if load <= self.room {
            return work;
        }
        knapsack.clear();
        for &(at, _) in &self.taken {
            knapsack.push(at, profit(&self.entries[at]), self.entries[at].demand);
        }
        let packed = if count > whole_items {
            knapsack.relax(self.room)
        } else {
            knapsack.solve(self.room, tuning::SITE_STATES)
        };
        (self.gain, self.price) = (packed.bound, packed.price);
        self.taken.clear();
        self.taken.extend(knapsack.chosen().map(|at| (at, 1.0)).chain(knapsack.partial()));
        work + 20 * count + 15 * packed.states
    }
}
