//! The best site for one facility at given prices, and a bound on its reduced cost, by geometric
//! branch-and-bound on boxes ("big square small square").
//!
//! In a box, each distance is replaced by a plane that lies below it. The knapsack's value is then a
//! minimum of linear functions of the site, so it is concave and least at a corner. The planes are
//! tangent at the centre, so the error of this bound falls with the square of the box's size.
//!
//! Under l1 only the grid is searched. All sites in a rectangle can tie there, so bisection would not
//! end.

use crate::bounds::pricing::{PricedSite, PricingProblem};
use crate::geometry::Point;
use crate::geometry::metric::Metric;
use crate::geometry::rect::Rect;

use crate::tuning::limits as tuning;
use allocation::continuous::{self, LANES, Lanes, lanes};
use location_control::{Budget, Frontier};
use multiversion::multiversion;
use std::ops::Range;

/// After the four corners, the lanes hold the values at the centre and their upper limits.
const CENTRE: usize = 4;
const UPPER: usize = 5;

/// How far to search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Accuracy {
    /// The gap between the best value and the bound that is good enough.
    pub(crate) tolerance: f64,
    /// Values from here up are of no use.
    pub(crate) threshold: f64,
}

#[derive(Clone, Copy, Debug)]
struct Customer {
    at: Point,
    rate: f64,
    price: f64,
    /// What it may get beyond its lower limit.
    demand: f64,
    /// Whether it has a lower limit, and so must be paid for in every box.
    is_forced: bool,
}

struct Cell {
    rect: Rect,
    /// The customers that can be served from somewhere in the box, as a range of `listed`. They ascend.
    customers: Range<usize>,
    thresholds: Lanes,
}

/// The result of a search.
#[derive(Debug)]
pub(crate) struct BoxBound {
    pub(crate) bound: f64,
    pub(crate) best: Option<PricedSite>,
    /// The centres of the boxes that had to be split, with their values.
    pub(crate) seen: Vec<(f64, Point)>,
}

struct BoxSearch<'a> {
    pricing: &'a PricingProblem<'a>,
    accuracy: Accuracy,
    customers: Vec<Customer>,
    listed: Vec<u32>,
    values: Vec<Lanes>,
    demands: Vec<f64>,
    open: Frontier<Cell>,
    /// The number of boxes that have been queued.
    queued: usize,
    found: BoxBound,
}

/// Bounds the value of every site from below, and finds the best. `known` is a site to beat.
pub(crate) fn search(
    pricing: &PricingProblem<'_>,
    known: Option<PricedSite>,
    accuracy: Accuracy,
    budget: &Budget,
) -> BoxBound {
    let model = pricing.model;
    let customer = |at: usize| Customer {
        at: model.point(at),
        rate: pricing.facility.rates[at],
        price: pricing.prices[at],
        demand: model.demands[at],
        is_forced: false,
    };
    let count = model.customers();
    let mut search = BoxSearch {
        pricing,
        accuracy: Accuracy { tolerance: accuracy.tolerance.max(pricing.rounding()), ..accuracy },
        customers: (0..count).map(customer).collect(),
        listed: (0..count as u32).collect(),
        values: vec![[0.0; LANES]; count],
        demands: vec![0.0; count],
        open: Frontier::new(),
        queued: 0,
        found: BoxBound { bound: f64::INFINITY, best: known, seen: Vec::new() },
    };
    for range in &pricing.flow_ranges {
        let customer = &mut search.customers[range.customer];
        (customer.demand, customer.is_forced) = (range.most - range.least, range.least > 0.0);
    }
    search.visit(
        Cell { rect: model.bounding_box, customers: 0..count, thresholds: [0.0; LANES] },
        f64::NEG_INFINITY,
    );
    let (mut checked, most) =
        (0, tuning::MAX_BOX_WORDS.max(tuning::BOX_WORDS_PER_CUSTOMER * count));
    while let Some((bound, Cell { rect, customers, thresholds })) = search.open.pop_best() {
        let size = search.listed.len() + 32 * search.queued;
        let due = size > checked;
        if due {
            checked = size + 8192;
        }
        if bound >= search.cutoff() || (due && (size > most || budget.is_spent())) {
            search.found.bound = search.found.bound.min(bound);
            break;
        }

        match search.halves(&rect, &customers) {
            Some(halves) => halves.into_iter().for_each(|rect| {
                search.visit(Cell { rect, customers: customers.clone(), thresholds }, bound);
            }),
            None => search.found.bound = search.found.bound.min(bound),
        }
    }
    search.found
}

impl BoxSearch<'_> {
    fn best(&self) -> f64 {
        self.found.best.as_ref().map_or(f64::INFINITY, |priced| priced.value)
    }

    /// The bound from which a box is pruned.
    fn cutoff(&self) -> f64 {
        self.best().min(self.accuracy.threshold) - self.accuracy.tolerance
    }

    /// Bounds a box, and queues it unless that settles it. `parent_bound` is its parent's bound.
    fn visit(&mut self, cell: Cell, parent_bound: f64) {
        let (pricing, count) = (self.pricing, cell.customers.len());
        let branching_dual = pricing.least_branching_dual(&cell.rect);
        if branching_dual == f64::INFINITY {
            return;
        }
        let (values, demands) = (&mut self.values[..count], &mut self.demands[..count]);
        planes(
            pricing.model.metric,
            &cell.rect,
            &self.customers,
            &self.listed[cell.customers.clone()],
            values,
            demands,
        );
        let (values, demands, cutoff) =
            (&self.values[..count], &self.demands[..count], self.cutoff());
        let (listed, load, mut forced) =
            (&self.listed[cell.customers.clone()], pricing.load, [0.0; LANES]);
        for range in pricing.flow_ranges.iter().filter(|range| range.least > 0.0) {
            let at = listed.partition_point(|&customer| (customer as usize) < range.customer);
            forced = lanes(|k| forced[k] + range.least * values[at][k]);
        }
        let enough =
            lanes(
                |k| {
                    if k < CENTRE { cutoff - branching_dual - forced[k] } else { f64::NEG_INFINITY }
                },
            );
        let mut knapsacks =
            continuous::bound_lanes(values, demands, load, &cell.thresholds, &enough);
        knapsacks.values = lanes(|k| knapsacks.values[k] + forced[k]);
        let corners = &knapsacks.values[..CENTRE];
        let bound = parent_bound
            .max(branching_dual + corners.iter().copied().fold(f64::INFINITY, f64::min));
        if bound >= cutoff {
            self.found.bound = self.found.bound.min(bound);
            return;
        }

        // If the customers that are below a threshold throughout the box fill the facility, those
        // that are above it throughout are never served.
        let threshold = knapsacks.thresholds[UPPER] + 1e-9 * knapsacks.thresholds[UPPER].abs();
        let always_served =
            values.iter().zip(demands).map(|(v, &d)| if v[UPPER] <= threshold { d } else { 0.0 });
        let filled =
            always_served.sum::<f64>() >= if threshold < 0.0 { load.most } else { load.least };
        let start = self.listed.len();
        self.listed.extend_from_within(cell.customers);
        let mut end = start;
        for (at, value) in (start..).zip(values) {
            self.listed[end] = self.listed[at];
            let low = |a: f64, b: f64| if a < b { a } else { b };
            end += usize::from(
                !filled
                    | self.customers[self.listed[at] as usize].is_forced
                    | (low(low(value[0], value[1]), low(value[2], value[3])) <= threshold),
            );
        }
        self.listed.truncate(end);
        self.queued += 1;
        self.open.push(
            bound,
            Cell { rect: cell.rect, customers: start..end, thresholds: knapsacks.thresholds },
        );

        // In a very thin box, the centre can round onto an upper edge, which belongs to a neighbour.
        let (centre, Rect { low, high }) = (cell.rect.centre(), cell.rect);
        let centre =
            Point::from([0, 1].map(|k| if centre[k] < high[k] { centre[k] } else { low[k] }));
        let value = knapsacks.values[CENTRE] + pricing.branching_dual(centre);
        self.found.seen.push((value, centre));
        if value < self.best().min(self.accuracy.threshold) {
            let priced = pricing.descend_from(centre);
            if priced.value < self.best() {
                self.found.best = Some(priced);
            }
        }
    }

    /// Splits a box where a branching dual changes, else through a customer near the middle, else in half.
    fn halves(&self, rect: &Rect, customers: &Range<usize>) -> Option<[Rect; 2]> {
        let (size, centre) = (rect.size(), rect.centre());
        let (axis, at) = self.pricing.border(rect).unwrap_or_else(|| {
            let axis = usize::from(size[1] > size[0]);
            // A distance has its kink on the customer, or under l1 on the lines through it.
            let lines = self.pricing.model.metric == Metric::L1;
            let mut best = (0.4 * size[axis], centre[axis]);
            for &customer in &self.listed[customers.clone()] {
                let at = self.customers[customer as usize].at;
                let away = (at[axis] - centre[axis]).abs();
                if away < best.0
                    && (lines || (at[1 - axis] - centre[1 - axis]).abs() <= 0.51 * size[1 - axis])
                {
                    best = (away, at[axis]);
                }
            }
            (axis, best.1)
        });
        (rect.low[axis] < at && at < rect.high[axis]).then(|| match &self.pricing.model.grid {
            Some(grid) => grid.split(rect, axis, at),
            None => rect.split(axis, at),
        })
    }
}

/// Sets each listed customer's values in a box, and its demand.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn planes(
    metric: Metric,
    rect: &Rect,
    customers: &[Customer],
    listed: &[u32],
    values: &mut [Lanes],
    demands: &mut [f64],
) {
    let centre = rect.centre();
    let [(west, east), (south, north)] =
        [0, 1].map(|k| (rect.low[k] - centre[k], rect.high[k] - centre[k]));
    let across = [west, east, east, west, 0.0, 0.0, west, west];
    let along = [south, south, north, north, 0.0, 0.0, south, south];
    let corner = [1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 1.0, 1.0];
    let upper = [0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0];
    let half = [east.max(-west), north.max(-south)];
    let radius = metric.length(half.into());
    let each = listed.iter().zip(values.iter_mut().zip(demands));
    macro_rules! fill {
        ($metric:expr) => {
            for (&customer, (value, demand)) in each {
                let Customer { at, rate, price, demand: amount, .. } = customers[customer as usize];
                let (distance, gradient) = $metric.tangent(centre - at);
                let [gx, gy]: [f64; 2] = gradient.into();
                let spread = gx.abs() * half[0] + gy.abs() * half[1];
                let rise = if $metric == Metric::Squared { spread + radius } else { radius };
                // A plane that would dip below zero is flattened towards zero.
                let dip = if distance < spread { distance / spread - 1.0 } else { 0.0 };
                let plane = lanes(|k| distance + gx * across[k] + gy * along[k] + rise * upper[k]);
                *value = lanes(|k| (rate + rate * dip * corner[k]) * plane[k] - price);
                *demand = amount;
            }
        };
    }
    match metric {
        Metric::L2 => fill!(Metric::L2),
        Metric::Squared => fill!(Metric::Squared),
        Metric::L1 => fill!(Metric::L1),
        Metric::Lp(_) => fill!(metric),
    }
}
