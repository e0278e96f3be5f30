//! What carries over between the customers and an aggregation of them, with unit costs and without.

use super::stages::Priced;
use crate::heuristics::alternation::Layout;
use crate::heuristics::regret;
use crate::model::aggregation::{Aggregation, Priority};
use crate::model::reduced::{Model, Plan};
use crate::tuning::multilevel as tuning;
use location_control::Budget;

/// The present level of aggregation.
pub(super) struct Level<'a> {
    model: &'a Model,
    clusters: Aggregation<'a>,
    /// The model of the clusters.
    pub(super) coarse: Model,
    /// Whether there are unit costs, of which the clusters have only a sample.
    pub(super) is_sample: bool,
}

impl<'a> Level<'a> {
    /// A level of at most `size` clusters.
    pub(super) fn new(model: &'a Model, size: usize, budget: &Budget) -> Self {
        let mut clusters = Aggregation::new(model, Priority::Cost);
        clusters.refine(size, budget);
        Self { model, coarse: clusters.model(), clusters, is_sample: !model.has_unit_rates() }
    }

    pub(super) fn refine(&mut self, size: usize, budget: &Budget) {
        self.clusters.refine(size, budget);
        self.coarse = self.clusters.model();
    }

    /// A plan for the customers from one for the clusters. For a sample, that takes a look at every
    /// pair of a facility and a customer.
    pub(super) fn lift_plan(&self, plan: &Plan, budget: &Budget) -> Plan {
        if !self.is_sample {
            return self.clusters.disaggregate_plan(plan);
        }
        let charges = Layout::new(&self.coarse, plan.sites.clone(), budget).charges();
        let open = tuning::open_share(self.coarse.customers() / plan.sites.len());
        regret::plan(self.model, &plan.sites, &charges, open, budget)
    }

    /// A bound for the customers from one for the clusters. That of a sample says nothing.
    pub(super) fn lift_bound(&self, bound: f64) -> f64 {
        if self.is_sample { 0.0 } else { self.clusters.disaggregate_bound(bound) }
    }

    /// Prices for the customers from those of the clusters. In a sample, a customer's price differs
    /// from its cluster's as much as the placement of the facilities implies.
    pub(super) fn lift_prices(&self, found: &Priced, budget: &Budget) -> Option<Vec<f64>> {
        if !self.is_sample {
            return Some(self.clusters.disaggregate_prices(&found.prices));
        }
        let placement = found.placement.as_ref()?;
        let implied = placement.prices(&self.coarse, budget)?;
        let errors: Vec<f64> = found.prices.iter().zip(implied).map(|(a, b)| a - b).collect();
        let (implied, errors) =
            (placement.prices(self.model, budget)?, self.clusters.disaggregate_prices(&errors));
        Some(implied.into_iter().zip(errors).map(|(price, error)| price + error).collect())
    }

    /// Prices for the clusters from those of the customers.
    pub(super) fn lower_prices(&self, prices: &[f64]) -> Vec<f64> {
        match self.is_sample {
            true => self.clusters.representatives().map(|customer| prices[customer]).collect(),
            false => self.clusters.mean_prices(prices),
        }
    }
}
