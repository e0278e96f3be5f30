//! The pricing problem of one facility: the reduced cost of a site at given prices, which is a
//! continuous knapsack, and a local search for a good site.

use crate::bounds::blocks::Blocks;
use crate::bounds::flow_ranges::FlowRange;
use crate::geometry::Point;
use crate::geometry::rect::Rect;
use crate::model::facility::Facility;
use crate::model::reduced::Model;
use crate::subproblems::single;
use allocation::continuous::{self, Load};
use std::borrow::Cow;

/// What a branching decision adds to the reduced cost of a site, inside and outside its zone: the
/// dual of its row, or infinity if it forbids the site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BranchingDual {
    /// It [holds](Rect::holds) its lower edges, but not its upper ones.
    pub(crate) zone: Rect,
    pub(crate) inside: f64,
    pub(crate) outside: f64,
}

/// A site with its best shipments.
#[derive(Clone, Debug)]
pub(crate) struct PricedSite {
    pub(crate) site: Point,
    pub(crate) shipments: Vec<(usize, f64)>,
    /// The reduced cost: the cost and the branching duals, less the price of what is shipped.
    pub(crate) value: f64,
}

/// The items of a site's knapsack.
#[derive(Debug)]
pub(crate) struct Reachable<'a> {
    /// The customer of each item, unless the items are all customers in order.
    pub(crate) customers: Option<Vec<usize>>,
    /// The unit cost less the price.
    pub(crate) values: Vec<f64>,
    pub(crate) demands: Cow<'a, [f64]>,
}

/// One facility's pricing problem.
#[derive(Clone, Debug)]
pub(crate) struct PricingProblem<'a> {
    pub(crate) model: &'a Model,
    pub(crate) facility: &'a Facility,
    /// The price of a unit of each customer's demand.
    pub(crate) prices: &'a [f64],
    pub(crate) branching_duals: Vec<BranchingDual>,
    /// At most one for each customer, and the load that is left after their lower limits.
    pub(crate) flow_ranges: Vec<FlowRange>,
    pub(crate) load: Load,
    /// If there are any, they are prepared for these prices, and there are no flow ranges.
    pub(crate) blocks: Option<&'a Blocks>,
}

impl<'a> PricingProblem<'a> {
    /// The problem at the root, where nothing has been branched on.
    pub(crate) fn new(model: &'a Model, facility: &'a Facility, prices: &'a [f64]) -> Self {
        let (branching_duals, flow_ranges) = (Vec::new(), Vec::new());
        Self {
            model,
            facility,
            prices,
            branching_duals,
            flow_ranges,
            load: facility.load,
            blocks: None,
        }
    }

    /// The sum of the branching duals at a site.
    pub(crate) fn branching_dual(&self, site: Point) -> f64 {
        self.branching_duals
            .iter()
            .map(|t| if t.zone.holds(site) { t.inside } else { t.outside })
            .sum()
    }

    /// A lower bound on the branching duals in a box, whose upper edges may belong to its neighbours.
    pub(crate) fn least_branching_dual(&self, rect: &Rect) -> f64 {
        let least = |branching_dual: &BranchingDual| match (
            branching_dual.zone.meets(rect),
            branching_dual.zone.covers(rect),
        ) {
            (false, _) => branching_dual.outside,
            (true, true) => branching_dual.inside,
            (true, false) => branching_dual.inside.min(branching_dual.outside),
        };
        self.branching_duals.iter().map(least).sum()
    }

    /// An axis and a coordinate on it at which a branching dual changes within a box.
    pub(crate) fn border(&self, rect: &Rect) -> Option<(usize, f64)> {
        // Later zones tend to be smaller, and to make the borders of earlier ones irrelevant.
        let zones = self
            .branching_duals
            .iter()
            .rev()
            .map(|branching_dual| &branching_dual.zone)
            .filter(|zone| zone.meets(rect));
        let mut edges =
            zones.flat_map(|z| [(0, z.low[0]), (0, z.high[0]), (1, z.low[1]), (1, z.high[1])]);
        edges.find(|&(axis, at)| rect.low[axis] < at && at < rect.high[axis])
    }

    /// A generous estimate of the rounding error in a value.
    pub(crate) fn rounding(&self) -> f64 {
        let values = self.prices.iter().zip(&self.model.demands).map(|(price, h)| price.abs() * h);
        1e-11 * values.sum::<f64>()
    }

    /// The customers that a site may serve.
    pub(crate) fn reachable(&self, site: Point) -> Reachable<'_> {
        let Self { model, facility, prices, .. } = *self;
        let Some(blocks) = self.blocks else {
            let mut values = vec![0.0; model.customers()];
            model.reduced_costs(facility, site, prices, &mut values);
            return Reachable { customers: None, values, demands: Cow::Borrowed(&model.demands) };
        };
        let customers = blocks.near(site, facility.load);
        let value = |&at: &usize| model.unit_cost(facility, site, at) - prices[at];
        Reachable {
            values: customers.iter().map(value).collect(),
            demands: customers.iter().map(|&at| model.demands[at]).collect(),
            customers: Some(customers),
        }
    }

    /// The best shipments from a site, which is first moved onto the grid if there is one.
    pub(crate) fn evaluate(&self, site: Point) -> PricedSite {
        let (model, mut shipments) = (self.model, Vec::new());
        let site = model.grid.as_ref().map_or(site, |grid| grid.snap(site));
        let Reachable { customers, values, mut demands } = self.reachable(site);
        for range in &self.flow_ranges {
            demands.to_mut()[range.customer] = range.most - range.least;
        }
        let mut value = continuous::fill(&values, &demands, self.load, &mut shipments);
        for &FlowRange { customer, least, .. } in
            self.flow_ranges.iter().filter(|range| range.least > 0.0)
        {
            value += least * values[customer];
            match shipments.iter_mut().find(|shipment| shipment.0 == customer) {
                Some(shipment) => shipment.1 += least,
                None => shipments.insert(0, (customer, least)),
            }
        }
        if let Some(customers) = customers {
            shipments.iter_mut().for_each(|shipment| shipment.0 = customers[shipment.0]);
        }
        PricedSite { site, shipments, value: value + self.branching_dual(site) }
    }

    /// Alternates between the best shipments for a site and the best site for the shipments.
    pub(crate) fn descend_from(&self, site: Point) -> PricedSite {
        self.improve(self.evaluate(site))
    }

    /// As [`descend_from`](Self::descend_from), for a site that is priced already.
    pub(crate) fn improve(&self, mut best: PricedSite) -> PricedSite {
        let (model, mut targets) = (self.model, Vec::new());
        for _ in 0..8 {
            single::gather(
                model,
                &self.facility.rates,
                best.shipments.iter().copied(),
                &mut targets,
            );
            let free = single::solve(model.metric, &mut targets, best.site, 1e-4).point;
            let site = self.confine(best.site, free);
            if site == best.site {
                break;
            }
            let next = self.evaluate(site);
            if next.value >= best.value {
                break;
            }
            let settled = next.shipments.len() == best.shipments.len()
                && next.shipments.last().map(|last| last.0)
                    == best.shipments.last().map(|last| last.0);
            best = next;
            if settled {
                break;
            }
        }
        best
    }

    /// A point near `to` whose branching duals are no higher than those of `from`, if one is easy to find.
    fn confine(&self, from: Point, mut to: Point) -> Point {
        for BranchingDual { zone, inside, outside } in &self.branching_duals {
            match (zone.holds(from), zone.holds(to)) {
                (true, false) if inside < outside => to = zone.enter(to),
                (false, true) if outside < inside => to = zone.leave(to, from),
                _ => {}
            }
        }
        self.model.bounding_box.clamp(to)
    }
}
