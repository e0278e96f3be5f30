//! The Lagrangean dual over a pool of sites, smoothed by a soft minimum (log-sum-exp) in place of the best
//! site, and maximised by the volume algorithm (Barahona and Anbil 2000).
//!
//! Identical facilities all choose the same site, so the true subgradient is a poor direction. The soft
//! minimum spreads them over all the good sites. Its value guides the prices, and is never a bound.

use crate::bounds::pooled_site::PooledSite;
use crate::model::error::SolveError;
use crate::model::reduced::{Model, Plan};
use crate::tuning::ascent as tuning;
use location_control::Budget;
use relax::{Ascent, Evaluation, Relaxation};

/// A class of identical facilities, and its pool of sites.
#[derive(Clone, Debug)]
pub(crate) struct ClassPool {
    pub(crate) class: usize,
    pub(crate) copies: usize,
    pub(crate) pool: Vec<PooledSite>,
}

#[derive(Clone, Debug)]
pub(crate) struct SmoothedDual<'a> {
    pub(crate) model: &'a Model,
    pub(crate) pools: Vec<ClassPool>,
    /// The price of a unit of each customer's demand.
    pub(crate) prices: Vec<f64>,
    /// How far one ascent may move each price.
    pub(crate) reach: Vec<f64>,
    /// The difference in value at which a site's weight falls by a factor of e.
    pub(crate) temperature: f64,
    /// The usual size of each price's moves.
    scales: Vec<f64>,
    /// The mean load of the facilities that serve each customer. Prices that move together in a
    /// large group have a large effect, so they take short steps.
    loads: Vec<f64>,
    /// The cost of the best plan.
    cost: f64,
    factor: f64,
    /// The first and the greatest value of the present ascent.
    values: Option<(f64, f64)>,
    budget: &'a Budget,
}

impl<'a> SmoothedDual<'a> {
    pub(crate) fn new(model: &'a Model, plan: &Plan, prices: Vec<f64>, budget: &'a Budget) -> Self {
        // Without capacities, a price lies between the costs from the two cheapest facilities.
        let (mut row, mut cheapest) = (prices.clone(), vec![[f64::INFINITY; 2]; prices.len()]);
        for (facility, &site) in
            model.facilities.iter().zip(&plan.sites).take_while(|_| !budget.is_spent())
        {
            model.unit_costs(facility, site, &mut row);
            for ([first, second], &cost) in cheapest.iter_mut().zip(&row) {
                (*first, *second) = (first.min(cost), second.min(first.max(cost)));
            }
        }
        let mean = plan.cost / model.total;
        let scale = |&[first, second]: &[f64; 2]| 0.5 * (mean + second.min(first + 5.0 * mean));
        let class_pool = |(class, members): (usize, &Vec<usize>)| ClassPool {
            class,
            copies: members.len(),
            pool: Vec::new(),
        };
        Self {
            model,
            pools: model.classes.iter().enumerate().map(class_pool).collect(),
            prices,
            reach: Vec::new(),
            temperature: 0.0,
            scales: cheapest.iter().map(scale).collect(),
            loads: Vec::new(),
            cost: plan.cost,
            factor: 0.01,
            values: None,
            budget,
        }
    }

    /// Sets the temperature to `smoothing` times the mean cost of a facility in a plan of this
    /// `cost`. The pooled sites must then list their customers again.
    pub(crate) fn set_smoothing(&mut self, smoothing: f64, cost: f64) {
        self.cost = cost;
        self.temperature = smoothing * cost / self.model.facilities.len() as f64;
        self.reach = self.scales.iter().map(|scale| smoothing.sqrt() * scale).collect();
    }

    /// Moves the prices for this many steps, and returns the first value and the best.
    pub(crate) fn ascend(&mut self, steps: usize) -> Result<(f64, f64), SolveError> {
        let model = self.model;
        let mut sums = vec![(0.0, 0.0); self.prices.len()];
        for pooled in self.pools.iter().flat_map(|class_pool| &class_pool.pool) {
            let load: f64 = pooled.shipments(model.capacitated).map(|shipment| shipment.1).sum();
            for (to, amount) in pooled.shipments(model.capacitated) {
                sums[to] = (sums[to].0 + amount * load, sums[to].1 + amount);
            }
        }
        let even = model.total / model.facilities.len() as f64;
        self.loads =
            sums.iter().map(|&(sum, cover)| if cover > 0.0 { sum / cover } else { even }).collect();
        self.values = None;
        let ascent = Ascent::volume().patience(10).largest_share(0.3).max_iterations(steps);
        let (start, budget) = (self.prices.clone(), self.budget);
        let run = ascent.first_factor(self.factor).last_factor(1e-8).run(self, start, budget);
        let dual = run.map_err(SolveError::solver)?;
        let smoothing = self.temperature * model.facilities.len() as f64 / self.cost;
        self.factor = (3.0 * dual.factor()).max(0.01 * smoothing).min(0.1);
        self.prices = dual.into_multipliers();
        Ok(self.values.unwrap_or_default())
    }
}

impl Relaxation for SmoothedDual<'_> {
    fn rows(&self) -> usize {
        self.prices.len()
    }

    fn range(&self, row: usize) -> (f64, f64) {
        (self.prices[row] - self.reach[row], self.prices[row] + self.reach[row])
    }

    fn scale(&self, row: usize) -> f64 {
        1.0 / self.loads[row] / self.model.demands[row]
    }

    fn incumbent(&self) -> f64 {
        self.values.map_or(self.cost, |values| values.1.max(self.cost))
            + tuning::TARGET_EXCESS * self.cost
    }

    fn evaluate(&mut self, prices: &[f64], subgradient: &mut [f64]) -> Evaluation {
        let (model, temperature) = (self.model, self.temperature);
        let soft_minimum = |ClassPool { class, copies, pool }: &mut ClassPool| {
            pool.iter_mut().for_each(|pooled| {
                pooled.update(prices, model.representative(*class).load, model.capacitated)
            });
            let least = pool.iter().fold(f64::INFINITY, |least, pooled| pooled.value.min(least));
            for pooled in &mut *pool {
                let excess = (pooled.value - least) / temperature;
                pooled.weight =
                    if excess < tuning::NEGLIGIBLE_EXCESS { (-excess).exp() } else { 0.0 };
            }
            let total: f64 = pool.iter().map(|pooled| pooled.weight).sum();
            for pooled in &mut *pool {
                pooled.weight /= total;
                pooled.mean_weight +=
                    tuning::WEIGHT_SMOOTHING * (pooled.weight - pooled.mean_weight);
            }
            *copies as f64 * (least - temperature * total.ln())
        };
        let items = || self.pools.iter().map(|c| c.pool.len() * c.pool[0].size()).sum::<usize>();
        let terms = match items() > tuning::PARALLEL_CUSTOMERS {
            true => self.budget.map(&mut self.pools, soft_minimum),
            false => self.pools.iter_mut().map(soft_minimum).collect(),
        };
        subgradient.copy_from_slice(&model.demands);
        for class_pool in &self.pools {
            for pooled in class_pool.pool.iter().filter(|pooled| pooled.weight > 0.0) {
                let copies = class_pool.copies as f64 * pooled.weight;
                pooled
                    .shipments(model.capacitated)
                    .for_each(|(to, amount)| subgradient[to] -= copies * amount);
            }
        }
        let value = model.dual_bound(prices, terms.into_iter());
        self.values =
            Some(self.values.map_or((value, value), |(first, best)| (first, value.max(best))));
        Evaluation::estimate(value)
    }
}
