//! A site of the ascent's pool. It lists the few customers that it can serve while the prices stay in
//! their ranges, so that its knapsack is quick to solve again.

use crate::bounds::pricing::{PricingProblem, Reachable};
use crate::geometry::Point;
use crate::tuning::ascent as tuning;
use allocation::continuous::{self, Load};

/// A customer that a site may serve while prices stay in their ranges.
#[derive(Clone, Copy, Debug)]
struct ListedCustomer {
    customer: usize,
    cost: f64,
    demand: f64,
    value: f64,
}

/// A site whose knapsack is solved again and again.
#[derive(Clone, Debug)]
pub(crate) struct PooledSite {
    pub(crate) site: Point,
    /// Those that are served come first.
    items: Vec<ListedCustomer>,
    served: usize,
    /// What the last of them does not receive.
    unserved: f64,
    pub(crate) value: f64,
    /// The share of the class that stands here in the soft minimum.
    pub(crate) weight: f64,
    /// Its mean weight over the latest steps.
    pub(crate) mean_weight: f64,
    /// Its largest recent weight, discounted by age.
    pub(crate) recent_weight: f64,
}

impl PooledSite {
    pub(crate) fn new(site: Point) -> Self {
        Self {
            site,
            items: Vec::new(),
            served: 0,
            unserved: 0.0,
            value: 0.0,
            weight: 0.0,
            mean_weight: 0.0,
            recent_weight: 1.0,
        }
    }

    /// Lists the customers that can be served while each price stays within `reach` of its own.
    pub(crate) fn list(&mut self, pricing: &PricingProblem<'_>, reach: &[f64]) {
        let PricingProblem { model, facility, prices, .. } = *pricing;
        let Reachable { customers, values, demands } = pricing.reachable(self.site);
        let customer = |at: usize| customers.as_ref().map_or(at, |customers| customers[at]);
        let share = if model.capacitated { tuning::LISTED_REACH } else { 1.0 };
        let swing = |at: usize| share * reach[customer(at)];
        let mut threshold = 0.0;
        if model.capacitated {
            let highest: Vec<f64> = (0..values.len()).map(|at| values[at] + swing(at)).collect();
            threshold = continuous::threshold(&highest, &demands, facility.load);
        }
        let item = |at: usize| ListedCustomer {
            customer: customer(at),
            cost: values[at] + prices[customer(at)],
            demand: demands[at],
            value: 0.0,
        };
        self.items.clear();
        self.items
            .extend((0..values.len()).filter(|&at| values[at] - swing(at) <= threshold).map(item));
        self.update(prices, facility.load, model.capacitated);
    }

    /// The dual value of a unit of the facility's load, at the latest prices.
    pub(crate) fn charge(&self, load: Load) -> f64 {
        let (values, demands): (Vec<f64>, Vec<f64>) =
            self.items.iter().map(|item| (item.value, item.demand)).unzip();
        -continuous::threshold(&values, &demands, load)
    }

    /// The number of customers listed.
    pub(crate) fn size(&self) -> usize {
        self.items.len()
    }

    pub(crate) fn update(&mut self, prices: &[f64], load: Load, capacitated: bool) {
        let items = &mut self.items[..];
        items.iter_mut().for_each(|item| item.value = item.cost - prices[item.customer]);
        if !capacitated {
            self.value = items.iter().map(|item| item.demand * item.value.min(0.0)).sum();
            self.served = items.len();
            return;
        }
        if items.len() > tuning::INSERTION_SORT_ITEMS {
            items.sort_unstable_by(|a, b| a.value.total_cmp(&b.value));
        } else {
            // Prices move little, so the items are nearly in order.
            for next in 1..items.len() {
                let (item, mut at) = (items[next], next);
                while at > 0 && items[at - 1].value > item.value {
                    items[at] = items[at - 1];
                    at -= 1;
                }
                items[at] = item;
            }
        }
        let mut shipped = 0.0;
        (self.value, self.served, self.unserved) = (0.0, 0, 0.0);
        for item in items {
            let amount =
                item.demand.min(if item.value < 0.0 { load.most } else { load.least } - shipped);
            if amount <= 0.0 {
                break;
            }
            shipped += amount;
            (self.value, self.served, self.unserved) =
                (self.value + amount * item.value, self.served + 1, item.demand - amount);
            if self.unserved > 0.0 {
                break;
            }
        }
    }

    pub(crate) fn shipments(&self, capacitated: bool) -> impl Iterator<Item = (usize, f64)> {
        self.items[..self.served].iter().enumerate().map(move |(at, item)| {
            let unserved = if at + 1 == self.served { self.unserved } else { 0.0 };
            (
                item.customer,
                if capacitated || item.value < 0.0 { item.demand - unserved } else { 0.0 },
            )
        })
    }
}
