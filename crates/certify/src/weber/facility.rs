//! A bound on one facility's term of the Lagrangean, over all places in a rectangle.
//!
//! With each distance replaced by a plane below it, the term is a minimum of linear functions of the
//! place. That is concave, and so least at a corner. There it is a continuous knapsack, which any
//! price of the facility's load bounds from below.

use super::Weber;
use super::tangent::Tangent;
use crate::outward::{down, sum_down, sum_up, up};

/// The share by which capacities are widened. An instance may lack 1e-11 of its demand in capacity.
const CAPACITY_MARGIN: f64 = 1e-10;

/// The points between two corners.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    /// The least coordinates.
    pub low: [f64; 2],
    /// The greatest coordinates.
    pub high: [f64; 2],
}

impl Rectangle {
    /// The customers' bounding box. Moving a facility into it lengthens no distance.
    pub fn around(points: &[[f64; 2]]) -> Self {
        let extreme = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| points.iter().map(|point| point[axis]).reduce(pick).unwrap_or(0.0))
        };
        Self { low: extreme(f64::min), high: extreme(f64::max) }
    }

    /// The parts below and above a coordinate, which is first moved into the rectangle.
    pub fn split(self, axis: usize, at: f64) -> [Self; 2] {
        let (at, [mut below, mut above]) = (at.clamp(self.low[axis], self.high[axis]), [self; 2]);
        (below.high[axis], above.low[axis]) = (at, at);
        [below, above]
    }

    /// Its middle.
    pub fn centre(self) -> [f64; 2] {
        [0, 1].map(|axis| self.low[axis].midpoint(self.high[axis]))
    }
}

/// One facility of a problem, and room for its sums.
#[derive(Clone, Debug)]
pub struct Facility<'a> {
    problem: &'a Weber<'a>,
    unit_costs: Option<&'a [f64]>,
    /// The facility ships from `least` to `most` in any solution.
    least: f64,
    most: f64,
    /// For each corner, each customer's reduced cost and demand.
    items: [Vec<(f64, f64)>; 4],
}

impl<'a> Facility<'a> {
    /// The facility of this index.
    pub fn new(problem: &'a Weber<'a>, index: usize) -> Self {
        let demands = || problem.demands.iter().copied();
        let widened = |capacity: f64| up(capacity * (1.0 + CAPACITY_MARGIN));
        let (least, most) = match problem.capacities {
            None if problem.facilities == 1 => (sum_down(demands()).max(0.0), sum_up(demands())),
            None => (0.0, sum_up(demands())),
            Some(all) => {
                let others = (0..all.len()).filter(|&other| other != index);
                let others = sum_up(others.map(|other| widened(all[other])));
                (down(sum_down(demands()) - others).max(0.0), widened(all[index]))
            }
        };
        let unit_costs = problem.unit_costs.map(|all| &all[index][..]);
        Self { problem, unit_costs, least, most, items: Default::default() }
    }

    /// At most `Σ amount × (unit cost × distance − price)`, for any shipments from any place in the
    /// rectangle.
    pub fn bound(&mut self, prices: &[f64], rectangle: Rectangle) -> f64 {
        let Weber { customers, demands, metric, .. } = *self.problem;
        let (Rectangle { low, high }, centre) = (rectangle, rectangle.centre());
        let corners = [low, [low[0], high[1]], [high[0], low[1]], high];
        self.items.iter_mut().for_each(Vec::clear);
        for (at, (&customer, &price)) in customers.iter().zip(prices).enumerate() {
            let rate = self.unit_costs.map_or(1.0, |all| all[at]);
            // No metric is below the larger coordinate difference, or else its square.
            let gap = |axis: usize| (low[axis] - customer[axis]).max(customer[axis] - high[axis]);
            let gap = down(gap(0).max(gap(1))).max(0.0);
            let gap = if metric == super::Metric::Squared { down(gap * gap) } else { gap };
            // A facility that need not ship at all loses nothing by leaving such a customer out.
            if demands[at] == 0.0 || (self.least == 0.0 && down(rate * gap) >= price) {
                continue;
            }
            let tangent = Tangent::new(metric, [centre[0] - customer[0], centre[1] - customer[1]]);
            for (items, corner) in self.items.iter_mut().zip(corners) {
                let cost = down(rate * tangent.height(customer, corner));
                items.push((down(cost - price), demands[at]));
            }
        }
        let (least, most) = (self.least, self.most);
        let corners = self.items.iter_mut().map(|items| knapsack_bound(items, least, most));
        corners.fold(f64::INFINITY, f64::min)
    }
}

/// At most the least `Σ amount × cost`, with each amount up to its demand and a total in a range.
fn knapsack_bound(items: &mut [(f64, f64)], least: f64, most: f64) -> f64 {
    let wanted: f64 = items.iter().filter(|item| item.0 < 0.0).map(|item| item.1).sum();
    let load = wanted.min(most).max(least);
    let price = if load == wanted { 0.0 } else { critical_cost(items, load) };
    let cheaper = items.iter().filter(|item| item.0 < price);
    let savings = sum_down(cheaper.map(|&(cost, demand)| down(down(cost - price) * demand)));
    down(savings + down(price * if price > 0.0 { least } else { most }))
}

/// The cost at which the cheapest items make up this load. No bound rests on its being right.
fn critical_cost(mut items: &mut [(f64, f64)], mut load: f64) -> f64 {
    let mut critical = 0.0;
    while !items.is_empty() {
        let half = items.len() / 2;
        let (below, middle, above) = items.select_nth_unstable_by(half, |a, b| a.0.total_cmp(&b.0));
        let cheaper: f64 = below.iter().map(|item| item.1).sum();
        critical = middle.0;
        if cheaper >= load {
            items = below;
        } else if cheaper + middle.1 >= load {
            break;
        } else {
            (items, load) = (above, load - cheaper - middle.1);
        }
    }
    critical
}
