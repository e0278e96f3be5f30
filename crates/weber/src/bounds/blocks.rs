//! Blocks of neighbouring customers, which let a site's knapsack skip the distant ones.
//!
//! A block's centre, radius and range of prices limit the values of all its customers. The blocks with
//! the least upper limits fill the facility, so none with a lower limit above theirs is served. Only
//! the search for good sites uses this, and no bound does.

use crate::geometry::Point;
use crate::geometry::metric::{self, Metric};
use crate::model::aggregation::{Aggregation, Priority};
use crate::model::reduced::Model;
use crate::tuning::ascent as tuning;
use allocation::continuous::{self, Load};
use location_control::Budget;

#[derive(Debug)]
pub(crate) struct Blocks {
    metric: Metric,
    members: Vec<Vec<usize>>,
    xs: Vec<f64>,
    ys: Vec<f64>,
    demands: Vec<f64>,
    radii: Vec<f64>,
    /// The least and the greatest price.
    prices: Vec<(f64, f64)>,
}

impl Blocks {
    /// There are none with unit costs, or if a facility serves much of the demand.
    pub(crate) fn new(model: &Model, budget: &Budget) -> Option<Self> {
        if model.facilities.len() < tuning::BLOCKS_FROM.0
            || model.customers() < tuning::BLOCKS_FROM.1
            || !model.has_unit_rates()
        {
            return None;
        }
        let mut clusters = Aggregation::new(model, Priority::Cost);
        clusters.refine(model.customers() / tuning::BLOCK_SIZE, budget);
        let (centres, demands): (Vec<Point>, Vec<f64>) = clusters.centres().unzip();
        let members: Vec<_> = clusters.groups().collect();
        let metric = if model.metric == Metric::Squared { Metric::L2 } else { model.metric };
        let radius = |(members, &centre): (&Vec<usize>, &Point)| {
            members.iter().map(|&at| metric.distance(centre, model.point(at))).fold(0.0, f64::max)
        };
        Some(Self {
            metric: model.metric,
            xs: centres.iter().map(|centre| centre.x).collect(),
            ys: centres.iter().map(|centre| centre.y).collect(),
            demands,
            radii: members.iter().zip(&centres).map(radius).collect(),
            prices: Vec::new(),
            members,
        })
    }

    /// Prepares for any prices that are within `reach` of these.
    pub(crate) fn set_prices(&mut self, prices: &[f64], reach: &[f64]) {
        let widen = |(least, most): (f64, f64), &at: &usize| {
            (least.min(prices[at] - reach[at]), most.max(prices[at] + reach[at]))
        };
        let range = |members: &Vec<usize>| members.iter().fold((f64::MAX, f64::MIN), widen);
        self.prices = self.members.iter().map(range).collect();
    }

    /// Some customers, among which are all that a facility with this `load` serves from the `site`.
    pub(crate) fn near(&self, site: Point, load: Load) -> Vec<usize> {
        let is_squared = self.metric == Metric::Squared;
        let mut lower = vec![0.0; self.radii.len()];
        let metric = if is_squared { Metric::L2 } else { self.metric };
        metric::distances(metric, site, &self.xs, &self.ys, &mut lower);
        let mut upper = lower.clone();
        let cost = |distance: f64| if is_squared { distance * distance } else { distance };
        let blocks = self.radii.iter().zip(&self.prices);
        for ((lower, upper), (radius, (least, most))) in
            lower.iter_mut().zip(&mut upper).zip(blocks)
        {
            (*lower, *upper) =
                (cost((*lower - radius).max(0.0)) - most, cost(*upper + radius) - least);
        }
        let threshold = continuous::threshold(&upper, &self.demands, load);
        let near = self.members.iter().zip(lower).filter(|(_, lower)| *lower <= threshold);
        near.flat_map(|(members, _)| members).copied().collect()
    }
}
