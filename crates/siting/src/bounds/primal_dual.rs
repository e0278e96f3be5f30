//! The LP relaxation by a primal-dual iteration (Chambolle and Pock 2016; Hamedani and Aybat 2021).
//!
//! The LP is the saddle point of `Σ λ + Σ y (price − gain(λ))` over the clients' multipliers λ and the
//! sites' fractions `y`. Each step moves λ to its exact proximal point, by one walk along each list.
//! Then `y` takes a multiplicative step at the extrapolated gains, and one Newton step of its
//! projection onto each row gives that row's multiplier. Unlike a subgradient step, this corrects all
//! regions at once. It proves nothing: bounds are computed from its multipliers afterwards.

use crate::model::listed::Listed;
use crate::tuning;
use discrete::{CostLists, Curve, Swap};
use location_control::Budget;
use relax::selection::{ChoiceRule, Selection, SideRow};

#[derive(Clone, Debug)]
pub(crate) struct PrimalDual {
    /// Each client's multiplier.
    pub(crate) levels: Vec<f64>,
    /// The fraction by which each site is open.
    pub(crate) open: Vec<f64>,
    /// The problem's rule with the cliques found so far, and the multipliers of its rows.
    pub(crate) rule: ChoiceRule,
    /// The multiplier of the count, which is negative when more sites must open than would.
    pub(crate) count_price: f64,
    pub(crate) steps: usize,
    /// The least scale of each client's multiplier.
    floors: Vec<f64>,
    /// The gains of the step before, if there was one.
    gains: Vec<f64>,
}

/// What one [`PrimalDual`] hands to the next.
#[derive(Clone, Debug)]
pub(crate) struct Iterate {
    pub(crate) levels: Vec<f64>,
    pub(crate) open: Vec<f64>,
    pub(crate) row_multipliers: Vec<f64>,
    pub(crate) count_price: f64,
}

impl Iterate {
    /// The iterate on only these `sites`.
    pub(crate) fn on(self, sites: &[usize]) -> Self {
        Self { open: sites.iter().map(|&site| self.open[site]).collect(), ..self }
    }
}

impl PrimalDual {
    /// Starts from the best sites, with multipliers a little above what the clients pay there.
    pub(crate) fn new(listed: &Listed) -> Self {
        let (problem, lists, best) = (listed.problem, listed.lists(), &listed.best.open);
        let (costs, count) = (&problem.costs, best.len().max(1) as f64);
        let swap = Swap::new(lists, best);
        let is_served = |paid: &f64| *paid < costs.penalty();
        let paid = swap.services().iter().map(|service| service.paid).filter(is_served);
        let cost = paid.sum::<f64>() + problem.rule.total_price(best);
        let weight: f64 = costs.weights().iter().sum();
        // About what one more site would gain.
        let worth = match costs.curve() {
            _ if cost == 0.0 => weight / count,
            Curve::Step { .. } | Curve::Fade { .. } if problem.rule.total_price(best) == 0.0 => {
                weight / count
            }
            Curve::Linear { .. } | Curve::Step { .. } | Curve::Fade { .. } => 0.5 * cost / count,
        };
        let (mut levels, mut floors) = (Vec::new(), Vec::new());
        for (client, service) in swap.services().iter().enumerate() {
            let share = worth * (costs.weights()[client] * count / weight).min(1.0);
            let paid = if is_served(&service.paid) { service.paid } else { lists.range(client).0 };
            levels.push(paid + (tuning::FIRST_LEVEL * (service.fallback - paid)).min(share));
            floors.push(
                (tuning::LEAST_SCALE * share.min(costs.ceiling(client))).max(f64::MIN_POSITIVE),
            );
        }
        let mut open = vec![0.5 * count / lists.sites() as f64; lists.sites()];
        best.iter().for_each(|&site| open[site] += 0.5);
        let rule = problem.rule.clone();
        Self { levels, open, rule, count_price: 0.0, steps: 0, floors, gains: Vec::new() }
    }

    /// The size of the steps that each client's multiplier takes.
    pub(crate) fn scales(&self, lists: &CostLists) -> Vec<f64> {
        let scale =
            |client: usize| (self.levels[client] - lists.range(client).0).max(self.floors[client]);
        (0..self.levels.len()).map(scale).collect()
    }

    /// Goes on from an earlier `iterate` on the same clients, in which new sites have no fraction.
    pub(crate) fn resume(&mut self, iterate: Iterate) {
        let Iterate { levels, mut open, row_multipliers, count_price } = iterate;
        let fresh = tuning::FRESH_SHARE * open.iter().sum::<f64>().max(1.0) / open.len() as f64;
        open.iter_mut().for_each(|open| *open = open.max(fresh).min(1.0));
        for (row, multiplier) in self.rule.rows_mut().iter_mut().zip(row_multipliers) {
            row.multiplier = if row.terms().len() > 0 { multiplier } else { 0.0 };
        }
        (self.levels, self.open, self.count_price) = (levels, open, count_price);
        self.steps = tuning::RESUMED_STEPS;
    }

    /// The iterate with these `levels`, in a problem of `all` sites of which the listed are these `sites`.
    pub(crate) fn iterate(&self, levels: Vec<f64>, sites: &[usize], all: usize) -> Iterate {
        let mut open = vec![0.0; all];
        sites.iter().zip(&self.open).for_each(|(&site, &fraction)| open[site] = fraction);
        let row_multipliers = self.rule.rows().iter().map(|row| row.multiplier).collect();
        Iterate { levels, open, row_multipliers, count_price: self.count_price }
    }

    /// Each site's price, with what the rows charge for it.
    pub(crate) fn prices(&self) -> Vec<f64> {
        let mut prices = vec![0.0; self.open.len()];
        self.rule.add_charges(&mut prices);
        prices
    }

    pub(crate) fn step(&mut self, lists: &CostLists, budget: &Budget) {
        let size = tuning::level_step(self.steps);
        let sums = self.move_levels(lists, size, budget);
        if self.gains.is_empty() {
            self.gains = sums.iter().map(|sum| sum[0]).collect();
        }
        let total: f64 = self.open.iter().sum();
        let usual =
            self.open.iter().zip(&sums).map(|(open, sum)| open * sum[1]).sum::<f64>() / total;
        let least = if usual > 0.0 { tuning::LEAST_SITE_SCALE * usual } else { 1.0 };
        // Each site's price gives way to the rate at which its fraction answers to a change of price.
        let mut rates = self.prices();
        for (site, [gain, scale]) in sums.into_iter().enumerate() {
            let (price, before) = (rates[site] + self.count_price, self.gains[site]);
            rates[site] = 1.0 / size / scale.max(0.5 * price.abs()).max(least);
            self.open[site] *= growth(rates[site] * (2.0 * gain - before - price));
            self.gains[site] = gain;
        }
        self.project(&rates);
        let least = tuning::LEAST_FRACTION * (total / self.open.len() as f64).max(1e-9);
        self.open.iter_mut().for_each(|open| *open = open.clamp(least, 1.0));
        self.steps += 1;
    }

    /// Moves each multiplier to its proximal point. Returns each site's gain there, and the sum of
    /// the scales of the clients that it gains from.
    fn move_levels(&mut self, lists: &CostLists, size: f64, budget: &Budget) -> Vec<[f64; 2]> {
        let parts = budget.threads().min(1 + lists.entries() / tuning::PARALLEL_STEPS_FROM);
        let length = self.levels.len().div_ceil(parts).max(1);
        let (open, floors) = (&self.open, &self.floors);
        let parts = budget.map(self.levels.chunks_mut(length).enumerate(), |(part, levels)| {
            let mut sums = vec![[0.0; 2]; open.len()];
            for (client, level) in (part * length..).zip(levels) {
                let ((sites, costs), cap) = (lists.row(client), lists.caps[client]);
                let scale = (*level - costs.first().unwrap_or(&cap)).max(floors[client]);
                let (step, mut served) = (size * scale, 0);
                let mut target = *level + step;
                while served < costs.len() && costs[served] < target {
                    target -= step * open[sites[served] as usize];
                    served += 1;
                }
                *level = target.max(costs[..served].last().copied().unwrap_or(0.0)).min(cap);
                for (&site, cost) in sites[..served].iter().zip(costs) {
                    let sum = &mut sums[site as usize];
                    *sum = [sum[0] + (*level - cost), sum[1] + scale];
                }
            }
            sums
        });
        let add = |mut sums: Vec<[f64; 2]>, part: Vec<[f64; 2]>| {
            sums.iter_mut()
                .zip(part)
                .for_each(|(sum, part)| *sum = [sum[0] + part[0], sum[1] + part[1]]);
            sums
        };
        parts.into_iter().reduce(add).unwrap_or_else(|| vec![[0.0; 2]; open.len()])
    }

    /// Moves the fractions towards each row and then the count, by changing their multipliers.
    fn project(&mut self, rates: &[f64]) {
        let (least, most) = self.rule.counts().into_inner();
        for row in self.rule.rows_mut() {
            let before = row.multiplier;
            row.multiplier =
                (before + newton_step(row.terms(), row.limit(), &self.open, rates)).max(0.0);
            charge(row.terms(), row.multiplier - before, &mut self.open, rates);
        }
        let (all, before) = ((0..rates.len()).map(|site| (site, 1.0)), self.count_price);
        let [low, high] = [least, most]
            .map(|count| before + newton_step(all.clone(), count as f64, &self.open, rates));
        self.count_price = high.max(0.0) + low.min(0.0);
        charge(all, self.count_price - before, &mut self.open, rates);
    }

    /// Adds the rows of these `cliques`, unless it has them.
    pub(crate) fn add_cliques(&mut self, cliques: Vec<Vec<usize>>) {
        for clique in cliques {
            let row = SideRow::new(clique.into_iter().map(|site| (site, 1.0)), 1.0);
            if !self.rule.rows().iter().any(|old| old.limit() == 1.0 && old.terms().eq(row.terms()))
            {
                self.rule.rows_mut().push(row);
            }
        }
    }
}

/// The change of a row's multiplier that would about bring its sum to the `limit`, but that changes
/// a typical fraction no more than a few times over.
fn newton_step(
    terms: impl Iterator<Item = (usize, f64)>,
    limit: f64,
    open: &[f64],
    rates: &[f64],
) -> f64 {
    let (mut sum, mut size, mut slope) = (0.0, 0.0, 0.0);
    for (site, value) in terms {
        let term = value * open[site].min(1.0);
        (sum, size, slope) = (sum + term, size + term.abs(), slope + term * value * rates[site]);
    }
    if slope > 0.0 { (sum - limit).clamp(-size, size) / slope } else { 0.0 }
}

/// Changes the fractions as a `change` of their row's multiplier does.
fn charge(terms: impl Iterator<Item = (usize, f64)>, change: f64, open: &mut [f64], rates: &[f64]) {
    if change != 0.0 {
        terms.for_each(|(site, value)| open[site] *= growth(-change * value * rates[site]));
    }
}

/// The exponential function to second order, for exponents that are cut to a safe size.
#[inline]
fn growth(exponent: f64) -> f64 {
    let size = exponent.abs().min(tuning::LARGEST_EXPONENT);
    let factor = 1.0 + size + 0.5 * size * size;
    if exponent > 0.0 { factor } else { factor.recip() }
}
