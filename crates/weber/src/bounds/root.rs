//! The root's prices and bound, without an LP: ascent on the [`SmoothedDual`] over a pool of sites, with
//! less smoothing from round to round.
//!
//! Before each round the box search prices the whole plane. That alone gives the bound, and it adds
//! sites to the pool.

use crate::bounds::blocks::Blocks;
use crate::bounds::boxes::{self, Accuracy};
use crate::bounds::fractional::Placement;
use crate::bounds::pooled_site::PooledSite;
use crate::bounds::pricing::{PricedSite, PricingProblem};
use crate::bounds::smoothed::{ClassPool, SmoothedDual};
use crate::geometry::Point;
use crate::geometry::metric::Metric;
use crate::geometry::rect::Rect;
use crate::heuristics::alternation::Layout;
use crate::model::error::SolveError;
use crate::model::incumbent::Incumbent;
use crate::model::reduced::Model;
use crate::tuning::ascent as tuning;
use location_control::Budget;
use std::sync::atomic::{AtomicUsize, Ordering};

#[derive(Debug)]
pub(crate) struct RootAscent<'a> {
    dual: SmoothedDual<'a>,
    blocks: Option<Blocks>,
    /// The temperature of the soft minimum, as a share of the mean cost of a facility.
    smoothing: f64,
    /// The number of rounds at this smoothing.
    rounds: usize,
    effort: f64,
    /// The prices of the best bound, and that bound.
    pub(crate) best: (Vec<f64>, f64),
    /// With unit costs, where the facilities stood at those prices.
    pub(crate) placement: Option<Placement>,
    budget: &'a Budget,
}

impl<'a> RootAscent<'a> {
    /// Starts from `prices` if there are good ones, and else from the duals of the best plan.
    pub(crate) fn new(
        model: &'a Model,
        best: &Incumbent,
        prices: Option<Vec<f64>>,
        budget: &'a Budget,
    ) -> Self {
        let smoothing =
            if prices.is_some() { tuning::WARM_SMOOTHING } else { tuning::FIRST_SMOOTHING };
        let prices =
            prices.unwrap_or_else(|| Layout::new(model, best.plan.sites.clone(), budget).prices());
        let dual = SmoothedDual::new(model, &best.plan, prices.clone(), budget);
        let blocks = Blocks::new(model, budget);
        Self {
            dual,
            blocks,
            smoothing,
            rounds: 0,
            effort: 1.0,
            best: (prices, f64::NEG_INFINITY),
            placement: None,
            budget,
        }
    }

    /// Prices the plane, refills the pool and ascends. Says whether to go on: the smoothing is
    /// above `least`, and still accounts for some of the gap.
    pub(crate) fn round(&mut self, best: &mut Incumbent, least: f64) -> Result<bool, SolveError> {
        let model = self.dual.model;
        self.dual.set_smoothing(self.smoothing, best.cost());
        if let Some(blocks) = &mut self.blocks {
            blocks.set_prices(&self.dual.prices, &self.dual.reach);
        }
        let placement = (!model.has_unit_rates()).then(|| Placement::new(&self.dual)).flatten();
        let refilled =
            self.budget.map(&self.dual.pools, |class_pool| self.refill(class_pool, best));
        let mut terms = Vec::new();
        for (class_pool, (bound, pool)) in self.dual.pools.iter_mut().zip(refilled) {
            terms.push(class_pool.copies as f64 * bound);
            class_pool.pool = pool;
        }
        let bound = model.dual_bound(&self.dual.prices, terms.into_iter());
        if bound > self.best.1 {
            (self.best, self.placement) = ((self.dual.prices.clone(), bound), placement);
        }
        best.raise(bound);
        best.report("ascent", self.budget);
        let gap = 1.0 - best.bound / best.cost();
        if best.is_done(self.budget) || self.smoothing < least.max(tuning::LAST_SMOOTHING * gap) {
            return Ok(false);
        }
        let is_many = self.blocks.is_some() && model.capacitated;
        let steps = if is_many { tuning::STEPS_FOR_MANY } else { tuning::STEPS };
        let (first, last) = self.dual.ascend(steps.min(20 + 2 * model.customers()))?;
        self.rounds += usize::from(!is_many || gap < tuning::WIDE_GAP);
        if last - first < tuning::SMALL_GAIN / self.effort * self.smoothing * best.cost()
            || self.rounds >= tuning::MAX_ROUNDS
        {
            (self.smoothing, self.rounds) = (tuning::SMOOTHING_DECAY * self.smoothing, 0);
        }
        Ok(true)
    }

    /// Each class's pooled sites, with their reduced costs at the latest prices.
    pub(crate) fn site_values(&self) -> Vec<Vec<(Point, f64)>> {
        let values = |class_pool: &ClassPool| {
            class_pool.pool.iter().map(|pooled| (pooled.site, pooled.value)).collect()
        };
        self.dual.pools.iter().map(values).collect()
    }

    /// Raises the smoothing again, to lower it more slowly with this `effort`.
    pub(crate) fn restart(&mut self, effort: usize) {
        (self.smoothing, self.rounds, self.effort) = (tuning::RESTART_SMOOTHING, 0, effort as f64);
    }

    /// A class's bound at the present prices, and its new pool.
    fn refill(&self, class_pool: &ClassPool, best: &Incumbent) -> (f64, Vec<PooledSite>) {
        let SmoothedDual { model, prices, reach, temperature, .. } = &self.dual;
        let (facility, members) =
            (model.representative(class_pool.class), &model.classes[class_pool.class]);
        if self.budget.is_spent() {
            return (f64::NEG_INFINITY, Vec::new());
        }
        let mut pool = class_pool.pool.clone();
        for pooled in &mut pool {
            pooled.update(prices, facility.load, model.capacitated);
            pooled.recent_weight = pooled.weight.max(tuning::WEIGHT_DECAY * pooled.recent_weight);
        }
        let start = pool.iter().min_by(|a, b| a.value.total_cmp(&b.value));
        let pricing = PricingProblem {
            blocks: self.blocks.as_ref(),
            ..PricingProblem::new(model, facility, prices)
        };
        let known =
            pricing.descend_from(start.map_or(best.plan.sites[members[0]], |start| start.site));
        let accuracy = Accuracy {
            tolerance: tuning::PRICING_TOLERANCE * temperature,
            threshold: f64::INFINITY,
        };
        let found = boxes::search(&pricing, Some(known), accuracy, self.budget);
        let mut sites = found.seen;
        sites.extend(found.best.map(|priced| (priced.value, priced.site)));
        sites.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut taken: Vec<Rect> = Vec::new();
        for (_, seen) in sites {
            if taken.iter().any(|room| room.clamp(seen) == seen) {
                continue;
            } else if taken.len() >= tuning::NEW_SITES + tuning::NEW_SITES / 4 * members.len()
                || self.budget.is_spent()
            {
                break;
            }
            // Sites are kept apart by a share of the mean distance over which they ship.
            let PricedSite { site, shipments, value } = pricing.descend_from(seen);
            let away =
                |&(to, amount): &(usize, f64)| amount * Metric::L2.distance(site, model.point(to));
            let load: f64 = shipments.iter().map(|shipment| shipment.1).sum();
            let mean = shipments.iter().map(away).sum::<f64>() / load.max(f64::MIN_POSITIVE);
            let around = |site: Point, share: f64| Rect {
                low: site.map(|x| x - share * mean),
                high: site.map(|x| x + share * mean),
            };
            taken.push(around(seen, tuning::SITE_SPACING));
            let room = around(site, self.smoothing.sqrt());
            match pool.iter_mut().find(|pooled| room.clamp(pooled.site) == pooled.site) {
                Some(near) if value < near.value => (near.site, near.value) = (site, value),
                Some(_) => {}
                None => {
                    let mut pooled = PooledSite::new(site);
                    pooled.value = value;
                    pool.push(pooled);
                }
            }
        }
        pool.sort_by(|a, b| b.recent_weight.total_cmp(&a.recent_weight));
        pool.truncate(tuning::POOL_SITES + tuning::POOL_SITES / 4 * members.len());
        // The best plan's sites keep the smoothed value below its cost.
        for site in members.iter().map(|&member| best.plan.sites[member]) {
            pool.extend(
                pool.iter().all(|pooled| pooled.site != site).then(|| PooledSite::new(site)),
            );
        }
        let unspent = pool.iter_mut().take_while(|_| !self.budget.is_spent());
        unspent.for_each(|pooled| pooled.list(&pricing, reach));
        (found.bound - pricing.rounding(), pool)
    }
}

/// The Lagrangean bound at any `prices`. The box searches may weaken it by about `tolerance` in all.
/// They share any time limit, since there is no bound unless every class has had its search.
pub(crate) fn bound_at(
    model: &Model,
    prices: &[f64],
    tolerance: f64,
    sites: &[Point],
    budget: &Budget,
) -> f64 {
    let accuracy = Accuracy { tolerance: tolerance / sites.len() as f64, threshold: f64::INFINITY };
    let started = AtomicUsize::new(0);
    let terms = budget.map(&model.classes, |members| {
        let left = model.classes.len() - started.fetch_add(1, Ordering::Relaxed);
        let share = &budget.share(tuning::BOX_TIME / left.div_ceil(budget.threads()) as f64);
        if budget.is_spent() {
            return f64::NEG_INFINITY;
        }
        let facility = &model.facilities[members[0]];
        let pricing = PricingProblem::new(model, facility, prices);
        let known = pricing.evaluate(sites[members[0]]);
        let found = boxes::search(&pricing, Some(known), accuracy, share);
        members.len() as f64 * (found.bound - pricing.rounding())
    });
    model.dual_bound(prices, terms.into_iter())
}
