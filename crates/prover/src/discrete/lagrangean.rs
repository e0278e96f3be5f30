//! The relaxation that the checker evaluates, on stored lists, for the volume algorithm.
//!
//! The ascent moves the multipliers of the clients and of most rows. Those of the count or budget, the
//! share and the capacities follow from them, each as the price of a continuous knapsack.

use super::model::{Client, Model};
use crate::{Result, tuning};
use allocation::binary::Knapsack;
use certify::unstable::{Family, Multipliers};
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::{Aim, RowKind, State};
use relax::{Ascent, Dual, Evaluation, Relaxation, Step};
use std::ops::ControlFlow;

/// Multipliers in a certificate's terms, and about the bound that they give.
#[derive(Clone, Debug)]
pub(super) struct Priced {
    pub(super) multipliers: Multipliers,
    pub(super) bound: f64,
}

/// Its point has a multiplier for each client, and then one for each row.
#[derive(Debug)]
pub(super) struct Lagrangean<'a> {
    model: &'a Model<'a>,
    budget: &'a Budget,
    free: Vec<usize>,
    open: Vec<usize>,
    /// What the first row leaves to the free sites, if it is a count or a budget, which stays in the
    /// relaxed problem.
    left: Option<f64>,
    /// The clients that a thread takes.
    batch: usize,
    scales: Vec<f64>,
    /// Each site's reduced cost, how far it is open, and that in the average of the solutions.
    values: Vec<f64>,
    parts: Vec<f64>,
    pub(super) averages: Vec<f64>,
    /// With capacities, the clients that each site takes, and the part of each.
    taken: Vec<Vec<(usize, f64)>>,
    /// The multipliers that follow from the others.
    derived: Multipliers,
    knapsack: Knapsack,
}

/// Each site that gains from a client at this multiplier, and its gain.
#[inline]
fn gains(client: &Client, multiplier: f64) -> impl Iterator<Item = (usize, f64)> + '_ {
    client
        .pairs
        .iter()
        .map(move |pair| (pair.site as usize, multiplier - pair.cost))
        .take_while(|gain| gain.1 > 0.0)
}

impl<'a> Lagrangean<'a> {
    /// A relaxation whose point is about as large as `typical`, with about `open` sites.
    pub(super) fn new(model: &'a Model, typical: &[f64], open: usize, budget: &'a Budget) -> Self {
        let (own, sites) = (&typical[..model.clients.len()], model.states.len());
        let floor = tuning::LEAST_SCALE * own.iter().sum::<f64>().max(model.target.cost)
            / own.len().max(1) as f64;
        let mut scales: Vec<_> = own.iter().map(|value| value + floor).collect();
        if let Aim::Cover { .. } = model.statement().aim() {
            // A multiplier may have to cross from zero to the client's weight.
            scales = model.clients.iter().map(|client| client.cap).collect();
        }
        // A row's multiplier should change a site's value as fast as its clients' multipliers do.
        let per_site = tuning::ROW_SCALE * scales.iter().sum::<f64>() / open.max(1) as f64;
        for row in &model.rows {
            let terms = row.terms.len() as f64;
            let square = row.terms.iter().map(|term| term.1 * term.1).sum::<f64>() / terms;
            scales.push(per_site / (square * (open as f64 * terms / sites as f64).max(1.0)));
        }
        let threads = if model.pairs() >= tuning::PARALLEL_PAIRS { budget.threads() } else { 1 };
        Self {
            model,
            budget,
            free: model.sites(State::Free).collect(),
            open: model.sites(State::Open).collect(),
            left: (model.starts_with(RowKind::Count) || model.starts_with(RowKind::Budget))
                .then(|| model.left()),
            batch: own.len().div_ceil(threads).max(1),
            scales: scales
                .into_iter()
                .map(|scale| if scale.is_normal() { scale } else { 1.0 })
                .collect(),
            values: vec![0.0; sites],
            parts: vec![0.0; sites],
            averages: vec![0.0; sites],
            taken: Vec::new(),
            derived: Multipliers::default(),
            knapsack: Knapsack::default(),
        }
    }

    /// Moves a point uphill.
    pub(super) fn ascend(&mut self, ascent: Ascent, start: Vec<f64>) -> Result<Dual> {
        let (ascent, budget) = (ascent.last_factor(tuning::LAST_FACTOR), self.budget);
        Ok(ascent.run(self, start, budget).map_err(SolveError::solver)?)
    }

    /// All multipliers of a certificate at this point.
    pub(super) fn price(&mut self, point: &[f64]) -> Priced {
        let (model, bound) = (self.model, self.solve(point, &mut vec![0.0; point.len()]));
        let (mut multipliers, (own, rows)) =
            (self.derived.clone(), point.split_at(model.clients.len()));
        for (client, &value) in model.clients.iter().zip(own) {
            multipliers.set(Family::Clients, client.origin, value);
        }
        for (row, &value) in model.rows.iter().zip(rows).skip(usize::from(self.left.is_some())) {
            // A clique is a cut that counts its open sites negatively.
            let (family, at) = row.place;
            multipliers.set(family, at, if family == Family::Cuts { value.abs() } else { value });
        }
        Priced { multipliers, bound }
    }

    /// Solves the relaxed problem, and returns its value.
    fn solve(&mut self, point: &[f64], subgradient: &mut [f64]) -> f64 {
        let (model, (own, prices)) = (self.model, point.split_at(self.model.clients.len()));
        let (slopes, row_slopes) = subgradient.split_at_mut(own.len());
        slopes.fill(1.0);
        let mut value = own.iter().sum::<f64>() - self.spare(own, slopes);
        self.values.fill(0.0);
        for &site in self.free.iter().chain(&self.open) {
            self.values[site] = model.problem.opening_cost(site);
        }
        let end = |row: usize| {
            if prices[row] > 0.0 { model.rows[row].lower } else { model.rows[row].upper }
        };
        for (at, &price) in prices.iter().enumerate().filter(|row| *row.1 != 0.0) {
            value += price * end(at);
            model.rows[at].terms.iter().for_each(|term| self.values[term.0] -= price * term.1);
        }
        if model.statement().is_capacitated() {
            self.pack(own)
        } else {
            self.gather(own)
        }
        self.choose();
        self.serve(own, slopes);
        for (at, (row, slope)) in
            model.rows.iter().zip(row_slopes).enumerate().skip(usize::from(self.left.is_some()))
        {
            let sum: f64 = row.terms.iter().map(|term| term.1 * self.parts[term.0]).sum();
            *slope =
                if prices[at] == 0.0 { sum.max(row.lower).min(row.upper) } else { end(at) } - sum;
        }
        value
            + self
                .free
                .iter()
                .chain(&self.open)
                .map(|&site| self.parts[site] * self.values[site])
                .sum::<f64>()
    }

    /// If only a share must be covered, lets the dearest clients go, and returns what that saves.
    fn spare(&mut self, own: &[f64], slopes: &mut [f64]) -> f64 {
        let (statement, instance) = (self.model.statement(), self.model.statement().instance());
        let Some(required) = statement.required_weight() else { return 0.0 };
        self.knapsack.clear();
        for (at, client) in self.model.clients.iter().enumerate() {
            self.knapsack.push(at, own[at], instance.weights()[client.origin]);
        }
        let packed = self.knapsack.relax((instance.total_weight() - required).max(0.0));
        let spared = self.knapsack.chosen().map(|at| (at, 1.0)).chain(self.knapsack.partial());
        spared.for_each(|(at, part)| slopes[at] -= part);
        self.derived.set(Family::Share, 0, packed.price);
        packed.value
    }

    /// Takes from each site's value what it gains from all clients.
    fn gather(&mut self, own: &[f64]) {
        let credit = |values: &mut [f64], (clients, own): (&[Client], &[f64])| {
            for (client, &multiplier) in clients.iter().zip(own) {
                gains(client, multiplier).for_each(|(site, gain)| values[site] -= gain);
            }
        };
        if self.batch >= own.len() {
            return credit(&mut self.values, (&self.model.clients, own));
        }
        let batches = self.model.clients.chunks(self.batch).zip(own.chunks(self.batch));
        let sums = self.budget.map(batches, |batch| {
            let mut values = vec![0.0; self.values.len()];
            credit(&mut values, batch);
            values
        });
        for sums in sums {
            self.values.iter_mut().zip(sums).for_each(|(value, sum)| *value += sum);
        }
    }

    /// Takes from each site's value what it gains from the clients that fit.
    fn pack(&mut self, own: &[f64]) {
        let statement = self.model.statement();
        self.taken.resize(self.values.len(), Vec::new());
        self.taken.iter_mut().for_each(Vec::clear);
        for (at, client) in self.model.clients.iter().enumerate() {
            gains(client, own[at]).for_each(|(site, gain)| self.taken[site].push((at, gain)));
        }
        let demand = |at: usize| statement.instance().demands()[self.model.clients[at].origin];
        for &site in self.free.iter().chain(&self.open) {
            self.knapsack.clear();
            self.taken[site]
                .drain(..)
                .for_each(|(at, gain)| self.knapsack.push(at, gain, demand(at)));
            let packed = self.knapsack.relax(statement.capacity(site).min(f64::MAX));
            self.taken[site]
                .extend(self.knapsack.chosen().map(|at| (at, 1.0)).chain(self.knapsack.partial()));
            self.values[site] -= packed.value;
            self.derived.set(Family::Capacities, site, packed.price);
        }
    }

    /// Opens the sites of least value that the first row allows, and prices that row.
    fn choose(&mut self) {
        let (values, parts) = (&self.values, &mut self.parts);
        self.open.iter().for_each(|&site| parts[site] = 1.0);
        self.free.iter().for_each(|&site| parts[site] = f64::from(values[site] < 0.0));
        let Some(left) = self.left else { return };
        let price = if self.model.starts_with(RowKind::Count) {
            let count = (left as usize).min(self.free.len());
            if count < self.free.len() {
                self.free.select_nth_unstable_by(count, |&a, &b| values[a].total_cmp(&values[b]));
            }
            self.free
                .iter()
                .enumerate()
                .for_each(|(at, &site)| parts[site] = f64::from(at < count));
            let last = self.free[..count].iter().map(|&site| values[site]).reduce(f64::max);
            let next = self.free.get(count).map(|&site| values[site]);
            last.zip(next).map(|(last, next)| last.midpoint(next)).or(last).or(next).unwrap_or(0.0)
        } else {
            self.knapsack.clear();
            for &(site, cost) in
                self.model.rows[0].terms.iter().filter(|t| self.model.states[t.0] == State::Free)
            {
                parts[site] = 0.0;
                self.knapsack.push(site, -values[site], cost);
            }
            let price = -self.knapsack.relax(left.max(0.0)).price;
            let chosen =
                self.knapsack.chosen().map(|site| (site, 1.0)).chain(self.knapsack.partial());
            chosen.for_each(|(site, part)| parts[site] = part);
            price
        };
        self.derived.set(Family::Rules, 0, price);
    }

    /// Takes from each client's slope how often the open sites serve it.
    fn serve(&self, own: &[f64], slopes: &mut [f64]) {
        if self.model.statement().is_capacitated() {
            for (taken, &open) in self.taken.iter().zip(&self.parts).filter(|site| *site.1 > 0.0) {
                taken.iter().for_each(|&(at, part)| slopes[at] -= open * part);
            }
            return;
        }
        let count = |((clients, own), slopes): ((&[Client], &[f64]), &mut [f64])| {
            for ((client, &multiplier), slope) in clients.iter().zip(own).zip(slopes) {
                *slope -= gains(client, multiplier).map(|gain| self.parts[gain.0]).sum::<f64>();
            }
        };
        let batches = self
            .model
            .clients
            .chunks(self.batch)
            .zip(own.chunks(self.batch))
            .zip(slopes.chunks_mut(self.batch));
        if self.batch >= own.len() {
            batches.for_each(count)
        } else {
            _ = self.budget.map(batches, count)
        }
    }
}

impl Relaxation for Lagrangean<'_> {
    fn rows(&self) -> usize {
        self.scales.len()
    }

    fn range(&self, at: usize) -> (f64, f64) {
        match at.checked_sub(self.model.clients.len()) {
            None => (0.0, self.model.clients[at].cap),
            Some(0) if self.left.is_some() => (0.0, 0.0),
            Some(row) => {
                let limit = |end: f64| if end.is_finite() { f64::INFINITY } else { 0.0 };
                (-limit(self.model.rows[row].upper), limit(self.model.rows[row].lower))
            }
        }
    }

    fn scale(&self, at: usize) -> f64 {
        self.scales[at]
    }

    fn incumbent(&self) -> f64 {
        self.model.target.cost.max(self.model.target.stop()) * (1.0 + tuning::OVERSHOOT)
    }

    fn evaluate(&mut self, point: &[f64], subgradient: &mut [f64]) -> Evaluation {
        Evaluation::bound(self.solve(point, subgradient))
    }

    fn inspect(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        for &site in &self.free {
            self.averages[site] += step.share() * (self.parts[site] - self.averages[site]);
        }
        if step.bound() >= self.model.target.stop() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
