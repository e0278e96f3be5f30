//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) for shares and backup.
//!
//! The energy is the objective plus a price on the uncovered weight and on each rule's violation.
//! A price rises while its constraint is broken and falls while it holds, so the search keeps
//! crossing the edge of the feasible region.

use crate::cheapest::model::{Cover, Pairs, Record, Worth};
use crate::cheapest::tuning::{
    COLDEST, FAR_SWAPS, LONE_FLIPS, MOVE_WORK, PAIR_WORK, PRICE_RANGE, PRICE_STEP, PRICE_UPDATES,
    RIVALS,
};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

struct Annealing<'a, 'b> {
    cover: &'b mut Cover<'a>,
    rng: &'b mut ChaCha8Rng,
    /// The energy of a unit of opening cost.
    cost_price: f64,
    /// The energy of a unit of uncovered stake, and then of each rule's violation.
    prices: Vec<f64>,
    /// How the worth of the `touched` sites would change by the move in hand, in energy.
    changes: Vec<f64>,
    touched: Vec<usize>,
    /// The flips of the move in hand.
    flips: Vec<usize>,
}

/// Anneals the `cover` for about this much `work`, or until it `stops`, and offers what is feasible
/// to the `record`. The first temperature is `heat` times the objective that an open site stands for.
pub(crate) fn anneal(
    cover: &mut Cover,
    record: &mut Record,
    (heat, work): (f64, usize),
    rng: &mut ChaCha8Rng,
    stops: impl Fn() -> bool,
) {
    let problem = cover.problem;
    if problem.sites.is_empty() {
        return;
    }
    let first_prices = first_prices(cover);
    let scale = first_prices[first_prices.len() - 1];
    let mut search = Annealing {
        cost_price: f64::from(!problem.is_backup()),
        prices: first_prices.clone(),
        changes: vec![0.0; problem.sites.len()],
        touched: Vec::new(),
        flips: Vec::new(),
        cover,
        rng,
    };
    let first_step = search.cover.steps;
    let spent = |cover: &Cover| PAIR_WORK * (cover.steps - first_step);
    for update in 1..=PRICE_UPDATES {
        let progress = update as f64 / PRICE_UPDATES as f64;
        let (temperature, mut moves) = (scale * heat * (COLDEST / heat).powf(progress), 0_usize);
        while (spent(search.cover) as f64) < progress * work as f64 {
            if moves.is_multiple_of(32) && (record.is_closed() || stops()) {
                return;
            }
            let allowed = -temperature * (1.0 - search.rng.random::<f64>()).ln();
            if search.try_move(allowed) && search.cover.is_feasible() {
                // A fresh sum over all clients is paid for only by a gain beyond rounding.
                if search.cover.objective() < record.value * (1.0 - 1e-12) {
                    search.cover.steps += problem.clients.len() / 4;
                    record.offer(search.cover);
                }
            }
            search.cover.steps += MOVE_WORK / PAIR_WORK;
            moves += 1;
        }
        if moves > 0 {
            search.adapt_prices(&first_prices);
        }
    }
}

/// A guess at the price of a unit of uncovered stake and of each rule's violation, followed by the
/// objective that an open site stands for.
fn first_prices(cover: &Cover) -> Vec<f64> {
    let (problem, count) = (cover.problem, cover.open().len().max(1) as f64);
    let positive = |value: f64, other: f64| if value > 0.0 { value } else { other };
    let total =
        |level: usize| cover.open().iter().map(|&at| cover.worth(at as usize)[level]).sum::<f64>();
    let mean = |values: &[f64]| positive(values.iter().sum::<f64>() / values.len() as f64, 1.0);
    let scale = match problem.is_backup() {
        true => positive(total(1) / count, mean(&problem.weights)),
        false => positive(cover.cost / count, mean(&problem.costs)),
    };
    let stake =
        positive(total(0) / count, problem.allowance.map_or(1.0, |_| mean(&problem.weights)));
    // Without a share, a single client must outweigh what a site can gain by leaving it.
    let stake = if problem.allowance.is_some() { stake } else { stake.sqrt() };
    let mut prices = vec![scale; problem.rules.len() + 2];
    prices[0] = scale / stake;
    prices
}

impl Annealing<'_, '_> {
    fn adapt_prices(&mut self, first: &[f64]) {
        let cover = &*self.cover;
        let rules = cover.problem.rules.iter().zip(&cover.activities);
        let faults =
            [cover.excess()].into_iter().chain(rules.map(|(rule, &sum)| rule.violation(sum)));
        for ((price, fault), first) in self.prices.iter_mut().zip(faults).zip(first) {
            *price *= if fault > 0.0 { PRICE_STEP } else { PRICE_STEP.recip() };
            *price = price.clamp(first / PRICE_RANGE, first * PRICE_RANGE);
        }
    }

    fn value(&self, worth: Worth) -> f64 {
        self.prices[0] * worth[0] + worth[1]
    }

    /// The energy of the opening cost and the rules.
    fn site_energy(&self) -> f64 {
        let rules = self.cover.problem.rules.iter().zip(&self.cover.activities);
        let faults =
            rules.zip(&self.prices[1..]).map(|((rule, &sum), price)| price * rule.violation(sum));
        self.cost_price * self.cover.cost + faults.sum::<f64>()
    }

    /// The change in that energy if a site were flipped after the `flips`, none of which is made yet.
    fn site_change(&self, site: usize) -> f64 {
        let (cover, problem) = (&*self.cover, self.cover.problem);
        let sign = |site: usize| if cover.is_open(site) { -1.0 } else { 1.0 };
        let change = |(at, value): (usize, f64)| {
            let earlier = self.flips.iter().flat_map(|&other| {
                let terms = problem.terms.pairs(other).filter(|term| term.0 == at);
                terms.map(move |term| sign(other) * term.1)
            });
            let (rule, sum) = (&problem.rules[at], cover.activities[at] + earlier.sum::<f64>());
            self.prices[1 + at] * (rule.violation(sum + sign(site) * value) - rule.violation(sum))
        };
        self.cost_price * sign(site) * problem.costs[site]
            + problem.terms.pairs(site).map(change).sum::<f64>()
    }

    /// Draws a move, makes it unless it raises the energy by more than is `allowed`, and says if it did.
    fn try_move(&mut self, allowed: f64) -> bool {
        self.flips.clear();
        let (kind, sites) = (self.rng.random::<f64>(), self.cover.problem.sites.len());
        let anchor = self.cover.open().choose(self.rng).map(|&site| site as usize);
        let estimate = match anchor {
            Some(site) if kind < LONE_FLIPS => {
                let change = self.site_change(site) + self.value(self.cover.worth(site));
                self.flips.push(site);
                change
            }
            Some(site) if kind >= 2.0 * LONE_FLIPS + FAR_SWAPS => {
                let near = self.neighbour(site);
                self.plan(near, true)
            }
            _ => {
                let site = self.rng.random_range(0..sites);
                self.plan(site, kind >= 2.0 * LONE_FLIPS)
            }
        };
        estimate <= allowed && self.make(allowed)
    }

    /// A site that is probably near to this one: one that shares a client, or one that is near along
    /// the curve, at a random scale.
    fn neighbour(&mut self, site: usize) -> usize {
        let problem = self.cover.problem;
        if let Pairs::Listed { rows, columns } = &problem.pairs
            && self.rng.random_bool(0.7)
            && let Some(&client) = columns.get(site).choose(self.rng)
        {
            return rows.get(client as usize).choose(self.rng).map_or(site, |&near| near as usize);
        }
        let share = problem.sites.len() / self.cover.open().len().max(1);
        let reach = 2 << self.rng.random_range(0..=share.max(1).ilog2());
        let drawn = self.rng.random_range(site.saturating_sub(reach)..=site + reach);
        drawn.min(problem.sites.len() - 1)
    }

    /// Plans to open a site and to close those that no longer pay, at least one if it `swaps`.
    /// Returns the change in energy, which is an underestimate if more than one closes.
    fn plan(&mut self, site: usize, swaps: bool) -> f64 {
        if self.cover.is_open(site) {
            return f64::INFINITY;
        }
        let (levels, Self { cover, changes, touched, rng, .. }) =
            ([self.prices[0], 1.0], &mut *self);
        let gain = cover.gain(site, |other, level, change| {
            if changes[other] == 0.0 {
                touched.push(other);
            }
            changes[other] += levels[level] * change;
        });
        let rivals = (0..RIVALS).filter_map(|_| cover.open().choose(rng));
        touched.extend(rivals.map(|&other| other as usize));
        let mut estimate = self.site_change(site) - self.value(gain);
        self.flips.push(site);
        loop {
            let change = |&other: &usize| {
                let loss = self.value(self.cover.worth(other)) + self.changes[other];
                (loss + self.site_change(other), other)
            };
            let left = self.touched.iter().filter(|other| !self.flips.contains(other));
            match left.map(change).min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((change, other)) if change < 0.0 || (swaps && self.flips.len() == 1) => {
                    estimate += change;
                    self.flips.push(other);
                }
                _ => break,
            }
            self.cover.steps += 4 * self.touched.len();
        }
        self.touched.drain(..).for_each(|other| self.changes[other] = 0.0);
        estimate
    }

    /// Makes the planned flips and closes sites that are then too near. It undoes all that if the
    /// energy has risen by more than is `allowed`, and says if it did not.
    fn make(&mut self, allowed: f64) -> bool {
        let energy = |search: &Self| search.site_energy() + search.value(search.cover.shortfall);
        let (before, first) = (energy(self), self.flips[0]);
        self.flips.iter().for_each(|&site| self.cover.flip(site));
        while self.cover.is_open(first)
            && let Some(other) = self.cover.conflict(first)
        {
            self.cover.flip(other);
            self.flips.push(other);
        }
        let is_kept = energy(self) - before <= allowed;
        if !is_kept {
            self.flips.iter().rev().for_each(|&site| self.cover.flip(site));
        }
        is_kept
    }
}
