//! What a site is worth to one facility at given prices.

use crate::geometry::{Point, Rect};
use crate::knapsack;
use crate::model::{Facility, Model};
use crate::single;

/// What branching adds to the value of a site, in and out of a zone. Infinity forbids the site.
#[derive(Clone, Copy, Debug)]
pub(super) struct Toll {
    /// It [holds](Rect::holds) its lower edges, but not its upper ones.
    pub(super) zone: Rect,
    pub(super) inside: f64,
    pub(super) outside: f64,
}

/// A site with its best shipments.
#[derive(Clone, Debug)]
pub(super) struct Offer {
    pub(super) site: Point,
    pub(super) shipments: Vec<(usize, f64)>,
    /// The cost and the tolls, less the price of what is shipped.
    pub(super) value: f64,
}

/// One facility's pricing problem.
#[derive(Clone, Debug)]
pub(super) struct Quote<'a> {
    pub(super) model: &'a Model,
    pub(super) facility: &'a Facility,
    /// The price of a unit of each customer's demand.
    pub(super) prices: &'a [f64],
    pub(super) tolls: Vec<Toll>,
}

impl Quote<'_> {
    pub(super) fn toll(&self, site: Point) -> f64 {
        self.tolls.iter().map(|t| if t.zone.holds(site) { t.inside } else { t.outside }).sum()
    }

    /// A lower bound on the toll in a box, whose upper edges may belong to its neighbours.
    pub(super) fn least_toll(&self, rect: &Rect) -> f64 {
        let least = |toll: &Toll| match (toll.zone.meets(rect), toll.zone.covers(rect)) {
            (false, _) => toll.outside,
            (true, true) => toll.inside,
            (true, false) => toll.inside.min(toll.outside),
        };
        self.tolls.iter().map(least).sum()
    }

    /// An axis and a coordinate on it at which the toll changes within a box.
    pub(super) fn border(&self, rect: &Rect) -> Option<(usize, f64)> {
        // Later zones tend to be smaller, and to make the borders of earlier ones irrelevant.
        let zones = self.tolls.iter().rev().map(|toll| &toll.zone).filter(|zone| zone.meets(rect));
        let mut edges =
            zones.flat_map(|z| [(0, z.low[0]), (0, z.high[0]), (1, z.low[1]), (1, z.high[1])]);
        edges.find(|&(axis, at)| rect.low[axis] < at && at < rect.high[axis])
    }

    /// A generous estimate of the rounding error in a value.
    pub(super) fn rounding(&self) -> f64 {
        let worth = self.prices.iter().zip(&self.model.demands).map(|(price, h)| price.abs() * h);
        1e-11 * worth.sum::<f64>()
    }

    /// The best shipments from a site, which is first moved onto the grid if there is one.
    pub(super) fn offer(&self, site: Point) -> Offer {
        let (model, mut shipments) = (self.model, Vec::new());
        let site = model.grid.as_ref().map_or(site, |grid| grid.snap(site));
        let mut values = vec![0.0; model.customers()];
        model.reduced_costs(self.facility, site, self.prices, &mut values);
        let value = knapsack::fill(&values, &model.demands, self.facility.load, &mut shipments);
        Offer { site, shipments, value: value + self.toll(site) }
    }

    /// Alternates between the best shipments for a site and the best site for the shipments.
    pub(super) fn polish(&self, site: Point) -> Offer {
        self.improve(self.offer(site))
    }

    pub(super) fn improve(&self, mut best: Offer) -> Offer {
        let (model, mut pulls) = (self.model, Vec::new());
        for _ in 0..8 {
            single::gather(model, &self.facility.rates, best.shipments.iter().copied(), &mut pulls);
            let free = single::solve(model.metric, &mut pulls, best.site, 1e-4).point;
            let site = self.confine(best.site, free);
            if site == best.site {
                break;
            }
            let next = self.offer(site);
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

    /// A point near `to` whose toll is no higher than that of `from`, if one is easy to find.
    fn confine(&self, from: Point, mut to: Point) -> Point {
        for Toll { zone, inside, outside } in &self.tolls {
            match (zone.holds(from), zone.holds(to)) {
                (true, false) if inside < outside => to = zone.enter(to),
                (false, true) if outside < inside => to = zone.leave(to, from),
                _ => {}
            }
        }
        self.model.frame.clamp(to)
    }
}
