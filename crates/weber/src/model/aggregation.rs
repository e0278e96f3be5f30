//! Demand point aggregation: customers are grouped by divisive clustering, and each cluster becomes one
//! customer at its centre of gravity.
//!
//! Plans and prices carry over to the original customers with an error of second order in the
//! clusters' radii. Bounds carry over by the triangle inequality, with an error of first order.
//!
//! A cluster takes the unit costs of one of its customers, drawn in proportion to demand. Means would
//! hide that each customer picks the facilities that are cheap for it. With unit costs, the clusters
//! are thus a stratified sample, and neither their flows nor their bounds carry over.

use super::reduced::{Model, Plan};
use super::solution::Flow;
use crate::geometry::metric::Metric;
use crate::geometry::{Point, Vector};
use location_control::{Budget, Frontier};
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
struct Member {
    at: Point,
    demand: f64,
    customer: usize,
}

#[derive(Clone, Debug)]
struct Cluster {
    members: Range<usize>,
    demand: f64,
    centre: Point,
    variances: Vector,
}

/// Which cluster is split next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Priority {
    /// The one with the largest demand times radius, which is about its cost from its centre.
    Cost,
    /// The one with the largest demand.
    Demand,
}

/// A partition of a model's customers, which can be refined.
#[derive(Debug)]
pub(crate) struct Aggregation<'a> {
    model: &'a Model,
    priority: Priority,
    /// The customers, cluster by cluster.
    members: Vec<Member>,
    clusters: Vec<Cluster>,
    /// The clusters that may be split, by descending priority.
    divisible: Frontier<usize>,
}

impl<'a> Aggregation<'a> {
    /// One cluster of all the customers.
    pub(crate) fn new(model: &'a Model, priority: Priority) -> Self {
        let member = |customer| Member {
            at: model.point(customer),
            demand: model.demands[customer],
            customer,
        };
        let members = (0..model.customers()).map(member).collect();
        let mut aggregation =
            Self { model, priority, members, clusters: Vec::new(), divisible: Frontier::new() };
        let all = aggregation.measure(0, 0..model.customers());
        aggregation.clusters.push(all);
        aggregation
    }

    /// The cluster of these `members`, which is queued under this `index` if it may be split.
    fn measure(&mut self, index: usize, members: Range<usize>) -> Cluster {
        // Offsets from a member keep the centre exact when all members coincide.
        let origin = self.members[members.start].at;
        let (mut demand, mut first, mut second) = (0.0, Vector::zeros(), Vector::zeros());
        for member in &self.members[members.clone()] {
            let offset = member.at - origin;
            demand += member.demand;
            first += member.demand * offset;
            second += member.demand * offset.component_mul(&offset);
        }
        let mean = first / demand;
        let variances = second / demand - mean.component_mul(&mean);
        if variances.sum() > 0.0 {
            let factor = if self.priority == Priority::Cost { variances.sum().sqrt() } else { 1.0 };
            self.divisible.push(-demand * factor, index);
        }
        Cluster { members, demand, centre: origin + mean, variances }
    }

    /// Splits clusters through their centres, across the axis of the larger variance, until there
    /// are `count`, none can be split, or the budget is spent.
    pub(crate) fn refine(&mut self, count: usize, budget: &Budget) {
        while self.clusters.len() < count && !budget.is_spent() {
            let Some((_, index)) = self.divisible.pop_best() else { return };
            let Cluster { members, centre, variances, .. } = self.clusters[index].clone();
            let (axis, mut middle) = (variances.imax(), members.start);
            for next in members.clone() {
                let is_below = self.members[next].at[axis] < centre[axis];
                self.members.swap(middle, next);
                middle += usize::from(is_below);
            }
            if members.start < middle && middle < members.end {
                self.clusters[index] = self.measure(index, members.start..middle);
                let upper = self.measure(self.clusters.len(), middle..members.end);
                self.clusters.push(upper);
            }
        }
    }

    /// Each cluster's centre and demand.
    pub(crate) fn centres(&self) -> impl Iterator<Item = (Point, f64)> {
        self.clusters.iter().map(|cluster| (cluster.centre, cluster.demand))
    }

    /// The customers of each cluster.
    pub(crate) fn groups(&self) -> impl Iterator<Item = Vec<usize>> {
        let members = |cluster: &Cluster| self.members[cluster.members.clone()].iter();
        self.clusters
            .iter()
            .map(move |cluster| members(cluster).map(|member| member.customer).collect())
    }

    /// The same facilities, with one customer for each cluster.
    pub(crate) fn model(&self) -> Model {
        let customers: Vec<_> = self.centres().zip(self.representatives()).collect();
        self.model.with_customers(&customers)
    }

    /// The customer whose unit costs each cluster has.
    pub(crate) fn representatives(&self) -> impl Iterator<Item = usize> {
        // Multiples of the golden ratio spread the draws evenly over each cluster's demand.
        const GOLDEN: f64 = 0.618_033_988_749_895;
        self.clusters.iter().zip(1_u32..).map(|(cluster, number)| {
            let members = &self.members[cluster.members.clone()];
            let mut left = (f64::from(number) * GOLDEN).fract() * cluster.demand;
            let drawn = members.iter().find(|member| {
                left -= member.demand;
                left < 0.0
            });
            drawn.unwrap_or(&members[0]).customer
        })
    }

    /// Each cluster's mean of the customers' `prices`.
    pub(crate) fn mean_prices(&self, prices: &[f64]) -> Vec<f64> {
        let mean = |cluster: &Cluster| {
            let members = self.members[cluster.members.clone()].iter();
            members.map(|member| member.demand * prices[member.customer]).sum::<f64>()
                / cluster.demand
        };
        self.clusters.iter().map(mean).collect()
    }

    /// A bound for the customers from a `bound` for the aggregated model, which must have no unit
    /// costs. Any flows can reach the centres by way of the customers, so the difference is at most
    /// the cost between those two.
    pub(crate) fn disaggregate_bound(&self, bound: f64) -> f64 {
        let metric = self.model.metric;
        let spread = |cluster: &Cluster| -> f64 {
            let members = self.members[cluster.members.clone()].iter();
            members.map(|member| member.demand * metric.distance(cluster.centre, member.at)).sum()
        };
        // The margins cover the rounding of this sum and of the clusters' demands.
        let spread = self.clusters.iter().map(spread).sum::<f64>() * (1.0 + 1e-8);
        let bound = bound.max(0.0) * (1.0 - 1e-8);
        match metric {
            // Minkowski's inequality stands in for the triangle inequality.
            Metric::Squared => (bound.sqrt() - spread.sqrt()).max(0.0).powi(2),
            _ => bound - spread,
        }
    }

    /// Gives each customer the price of its cluster.
    pub(crate) fn disaggregate_prices(&self, prices: &[f64]) -> Vec<f64> {
        let mut own = vec![0.0; self.members.len()];
        for (cluster, &price) in self.clusters.iter().zip(prices) {
            self.members[cluster.members.clone()]
                .iter()
                .for_each(|member| own[member.customer] = price);
        }
        own
    }

    /// Shares out the flows to each cluster among its customers, so every facility keeps its load.
    /// The model must have no unit costs.
    pub(crate) fn disaggregate_plan(&self, plan: &Plan) -> Plan {
        // A cluster's largest flow comes last, and absorbs the rounding errors.
        let mut coarse = plan.flows.clone();
        coarse.sort_by(|a, b| a.customer.cmp(&b.customer).then(a.amount.total_cmp(&b.amount)));
        let (model, mut cost) = (self.model, 0.0);
        let mut flows = vec![Vec::new(); plan.sites.len()];
        for supplies in coarse.chunk_by_mut(|a, b| a.customer == b.customer) {
            let mut next = 0;
            for member in &self.members[self.clusters[supplies[0].customer].members.clone()] {
                let mut wanted = member.demand;
                while wanted > 0.0 {
                    let is_last = next + 1 == supplies.len();
                    let Flow { facility, amount: left, .. } = &mut supplies[next];
                    let amount = if is_last { wanted } else { wanted.min(*left) };
                    flows[*facility].push(Flow::new(*facility, member.customer, amount));
                    cost += amount * model.metric.distance(plan.sites[*facility], member.at);
                    (wanted, *left) = (wanted - amount, *left - amount);
                    next += usize::from(!is_last && *left <= 0.0);
                }
            }
        }
        Plan { sites: plan.sites.clone(), flows: flows.concat(), cost }
    }
}
