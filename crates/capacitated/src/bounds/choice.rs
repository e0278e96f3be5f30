//! The step of the relaxation that picks sites from their values.
//!
//! One row stays in the relaxed problem: the count, the budget, or the aggregate capacity row of
//! Cornuéjols, Sridharan and Thizy (1991). The last two make it a 0-1 knapsack problem.

use super::Restriction;
use super::laminar::Laminar;
use crate::model::Model;
use crate::tuning;
use allocation::binary::Knapsack;
use location_core::unstable::State;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Count,
    /// The weights of the chosen sites sum to `least` or more.
    Capacity,
    /// They sum to `most` or less.
    Budget,
}

/// Picks the free sites of least total value whose weights sum to between `least` and `most`.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    kind: Kind,
    /// The model's row that is kept, if it is one of those.
    pub(super) row: Option<usize>,
    weights: Vec<f64>,
    needed: f64,
    least: f64,
    most: f64,
    /// After a [`solve`](Self::solve), the chosen ones come first.
    pub(super) free: Vec<usize>,
    count: usize,
    /// The latest bound, and the value of a unit of weight in its continuous relaxation.
    bound: f64,
    price: f64,
    knapsack: Knapsack,
    is_chosen: Vec<bool>,
    /// The limits on clusters, if the restriction has any.
    laminar: Option<Laminar>,
}

impl Choice {
    pub(super) fn new(model: &Model) -> Self {
        let (needed, mut weights) = (model.needed(), vec![0.0; model.sites.len()]);
        let capacities = || model.free_sites().map(|site| model.sites[site].capacity);
        let is_uniform = capacities().zip(capacities().skip(1)).all(|(a, b)| a == b);
        let is_priced = model.free_sites().any(|site| model.sites[site].cost > 0.0);
        let budgets = model.rows.iter().enumerate().filter(|(_, row)| {
            row.least <= 0.0 && row.most.is_finite() && row.terms.iter().all(|term| term.1 > 0.0)
        });
        let budget = budgets.max_by_key(|row| row.1.terms.len()).map(|row| row.0);
        let (kind, row) = match (model.count_row(), budget) {
            (Some(row), _) => (Kind::Count, Some(row)),
            (None, Some(row)) if !is_priced => {
                model.rows[row].terms.iter().for_each(|&(site, value)| weights[site] = value);
                (Kind::Budget, Some(row))
            }
            _ if is_uniform || needed == 0.0 => (Kind::Count, None),
            _ => {
                weights = model.sites.iter().map(|site| site.capacity).collect();
                (Kind::Capacity, None)
            }
        };
        Self {
            kind,
            row,
            is_chosen: vec![false; weights.len()],
            weights,
            needed,
            least: 0.0,
            most: 0.0,
            free: Vec::new(),
            count: 0,
            bound: 0.0,
            price: 0.0,
            knapsack: Knapsack::default(),
            laminar: None,
        }
    }

    /// Takes up the free sites of a restriction, and says whether they can meet the row and the
    /// demand.
    pub(super) fn restrict(&mut self, model: &Model, restriction: &Restriction) -> bool {
        self.free = restriction.sites(State::Free).collect();
        let capacity = |site: usize| model.sites[site].capacity;
        let mut short = self.needed - restriction.sites(State::Open).map(capacity).sum::<f64>();
        (self.least, self.most) = self.row.map_or((0.0, f64::INFINITY), |row| {
            let row = &model.rows[row];
            let open = row.terms.iter().filter(|term| restriction.states[term.0] == State::Open);
            let taken: f64 = open.map(|term| term.1).sum();
            (row.least - taken, row.most - taken)
        });
        if self.kind == Kind::Capacity {
            self.least = short;
        }
        self.free.sort_by(|&a, &b| capacity(b).total_cmp(&capacity(a)));
        let mut fewest = 0;
        while short > 0.0 && fewest < self.free.len() {
            (short, fewest) = (short - capacity(self.free[fewest]), fewest + 1);
        }
        if self.kind == Kind::Count {
            self.least = self.least.ceil().max(fewest as f64);
            self.most = self.most.floor().min(self.free.len() as f64);
        }
        let is_possible = short <= 0.0 && self.least <= self.most && self.most >= 0.0;
        self.laminar = None;
        if is_possible && self.counts() && !restriction.limits.is_empty() {
            self.laminar = Laminar::new(restriction, self.least as usize, self.most as usize);
            return self.laminar.is_some();
        }
        is_possible
    }

    /// Keeps the count in place of a budget, which is then relaxed like any other row.
    pub(super) fn relax_budget(&mut self) {
        if self.kind == Kind::Budget {
            (self.kind, self.row) = (Kind::Count, None);
        }
    }

    /// Whether the row that is kept counts the sites.
    pub(super) fn counts(&self) -> bool {
        self.kind == Kind::Count
    }

    /// The free sites of the latest solution.
    pub(super) fn chosen(&self) -> &[usize] {
        &self.free[..self.count]
    }

    /// Chooses sites, and returns a lower bound on their total value.
    pub(super) fn solve(&mut self, values: &[f64]) -> f64 {
        if let Some(laminar) = &mut self.laminar {
            laminar.choose(values);
            self.free.iter().for_each(|&site| self.is_chosen[site] = laminar.is_chosen(site));
            self.put_chosen_first();
            self.bound = self.chosen().iter().map(|&site| values[site]).sum();
            return self.bound;
        } else if self.kind == Kind::Count {
            let gaining = self.free.iter().filter(|&&site| values[site] < 0.0).count();
            self.count = gaining.clamp(self.least as usize, self.most as usize);
            if self.count < self.free.len() {
                self.free
                    .select_nth_unstable_by(self.count, |&a, &b| values[a].total_cmp(&values[b]));
            }
            self.bound = self.chosen().iter().map(|&site| values[site]).sum();
            return self.bound;
        }
        (self.bound, self.price) = self.pack(values, None);
        // For the capacity row, the knapsack holds the sites that stay closed.
        let is_packed_open = self.kind == Kind::Budget;
        self.free.iter().for_each(|&site| self.is_chosen[site] = !is_packed_open);
        self.knapsack.chosen().for_each(|site| self.is_chosen[site] = is_packed_open);
        self.put_chosen_first();
        self.bound
    }

    fn put_chosen_first(&mut self) {
        self.count = 0;
        for at in 0..self.free.len() {
            if self.is_chosen[self.free[at]] {
                self.free.swap(at, self.count);
                self.count += 1;
            }
        }
    }

    /// The constant, the sign of the profits and the capacity that state the row as a knapsack.
    fn as_knapsack(&self, values: &[f64]) -> (f64, f64, f64) {
        if self.kind == Kind::Budget {
            return (0.0, -1.0, self.most);
        }
        let sum = |of: &[f64]| self.free.iter().map(|&site| of[site]).sum::<f64>();
        let size: f64 = self.free.iter().map(|&site| values[site].abs()).sum();
        let error = (2 * self.free.len() + 2) as f64 * f64::EPSILON;
        (
            sum(values) - error * size,
            1.0,
            (sum(&self.weights) * (1.0 + error) - self.least).max(0.0),
        )
    }

    /// The bound and the price of the knapsack, perhaps with one site forced open or closed.
    fn pack(&mut self, values: &[f64], forced: Option<(usize, bool)>) -> (f64, f64) {
        let (mut constant, sign, mut capacity) = self.as_knapsack(values);
        self.knapsack.clear();
        for &site in &self.free {
            let (profit, weight) = (sign * values[site], self.weights[site]);
            match forced {
                Some((which, is_open)) if which == site && is_open == (sign < 0.0) => {
                    (constant, capacity) = (constant - profit, capacity - weight);
                }
                Some((which, _)) if which == site => {}
                _ => self.knapsack.push(site, profit, weight),
            }
        }
        if capacity < 0.0 {
            return (f64::INFINITY, 0.0);
        }
        let packed = self.knapsack.solve(capacity, tuning::CHOICE_STATES);
        (constant - packed.bound, packed.price)
    }

    /// Calls `take` with each free site, whether it is chosen, and how much the latest bound rises
    /// at least when that is reversed. A rise beyond `enough` is not worked out any further.
    pub(super) fn penalties(
        &mut self,
        values: &[f64],
        enough: f64,
        mut take: impl FnMut(usize, bool, f64),
    ) {
        if let Some(laminar) = &self.laminar {
            return laminar.penalties(values, take);
        } else if self.kind == Kind::Count {
            let next = self.free.get(self.count).map_or(f64::INFINITY, |&site| values[site]);
            let last = self.chosen().iter().map(|&s| values[s]).fold(f64::NEG_INFINITY, f64::max);
            let next = if self.count as f64 > self.least { next.min(0.0) } else { next };
            let last = if (self.count as f64) < self.most { last.max(0.0) } else { last };
            for (at, &site) in self.free.iter().enumerate() {
                let is_chosen = at < self.count;
                take(
                    site,
                    is_chosen,
                    if is_chosen { next - values[site] } else { values[site] - last },
                );
            }
            return;
        }
        let ((constant, sign, capacity), price) = (self.as_knapsack(values), self.price);
        let reduced: Vec<_> = self
            .free
            .iter()
            .map(|&site| sign * values[site] - price * self.weights[site])
            .collect();
        let profit = price * capacity + reduced.iter().map(|gain| gain.max(0.0)).sum::<f64>();
        let relaxed = constant - profit * (1.0 + (reduced.len() + 4) as f64 * f64::EPSILON);
        for (at, reduced) in reduced.into_iter().enumerate() {
            let (site, is_chosen) = (self.free[at], at < self.count);
            let is_packed = is_chosen == (sign < 0.0);
            let mut bound = relaxed + if is_packed { reduced } else { -reduced }.max(0.0);
            if bound - self.bound < enough && self.free.len() <= tuning::EXACT_PENALTIES {
                bound = bound.max(self.pack(values, Some((site, !is_chosen))).0);
            }
            take(site, is_chosen, (bound - self.bound).max(0.0));
        }
    }
}
