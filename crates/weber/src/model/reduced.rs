//! An instance in the form that the solvers use: on their axes, without customers and facilities that
//! have nothing to ship, and with identical facilities in classes.

use super::facility::{self, Facility};
use crate::geometry::Point;
use crate::geometry::axes::Axes;
use crate::geometry::grid::Grid;
use crate::geometry::metric::{self, Metric};
use crate::geometry::norm::Norm;
use crate::geometry::rect::Rect;
use crate::model::instance::Instance;
use crate::model::solution::Flow;
use allocation::continuous::Load;
use std::collections::HashMap;
use std::sync::Arc;

/// Locations and feasible flows, in a [`Model`]'s coordinates and numbering.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) sites: Vec<Point>,
    /// Ordered by facility.
    pub(crate) flows: Vec<Flow>,
    pub(crate) cost: f64,
}

/// The customers of positive demand and the facilities of positive capacity.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) metric: Metric,
    pub(crate) xs: Vec<f64>,
    pub(crate) ys: Vec<f64>,
    pub(crate) demands: Vec<f64>,
    pub(crate) total: f64,
    /// The customers' bounding box, which holds an optimal location for any flows.
    pub(crate) bounding_box: Rect,
    /// Under l1, the only sites that need to be searched.
    pub(crate) grid: Option<Grid>,
    pub(crate) facilities: Vec<Facility>,
    /// The facilities, in groups of identical ones.
    pub(crate) classes: Vec<Vec<usize>>,
    /// Whether any capacity can bind.
    pub(crate) capacitated: bool,
    pub(super) axes: Axes,
    /// Each customer's position in the instance.
    pub(super) origins: Vec<usize>,
}

impl Model {
    /// The model of `instance` with distance measured by `norm`.
    pub(crate) fn new(instance: &Instance, norm: Norm) -> Self {
        let served = instance.customers().iter().zip(instance.demands()).filter(|c| *c.1 > 0.0);
        let axes =
            Axes::new(Rect::around(served.map(|c| Point::from(*c.0))), norm == Norm::Chebyshev);
        Self::on(instance, axes, Metric::of(norm))
    }

    fn on(instance: &Instance, axes: Axes, metric: Metric) -> Self {
        let all = instance.demands();
        let origins: Vec<usize> = (0..all.len()).filter(|&at| all[at] > 0.0).collect();
        let points = origins.iter().map(|&at| instance.customers()[at]);
        let points: Vec<Point> = points.map(|point| axes.import(point)).collect();
        let demands: Vec<f64> = origins.iter().map(|&at| all[at]).collect();
        let total: f64 = demands.iter().sum();

        let capacity = |at: usize| instance.capacities().map_or(total, |all| all[at].min(total));
        let supply: f64 = (0..instance.facility_count()).map(capacity).sum();
        // A shortfall is one of rounding, since the instance was checked.
        let (stretch, spare) = ((total / supply).max(1.0), (supply - total).max(0.0));
        let ones: Arc<[f64]> = vec![1.0; origins.len()].into();
        let facility = |origin: usize| {
            let most = capacity(origin) * stretch;
            let own = |rows: &[Vec<f64>]| origins.iter().map(|&at| rows[origin][at]).collect();
            let rates = instance.unit_costs().map_or(ones.clone(), own);
            let load = Load { least: (most - spare).max(0.0), most };
            Facility { load, rates, charge: 0.0, origin }
        };
        let facilities: Vec<Facility> =
            (0..instance.facility_count()).filter(|&at| capacity(at) > 0.0).map(facility).collect();
        Self {
            metric,
            xs: points.iter().map(|point| point[0]).collect(),
            ys: points.iter().map(|point| point[1]).collect(),
            demands,
            total,
            grid: (metric == Metric::L1).then(|| Grid::new(&points)),
            bounding_box: Rect::around(points),
            classes: facility::group(&facilities),
            capacitated: facilities.iter().any(|facility| facility.load.most < total),
            facilities,
            axes,
            origins,
        }
    }

    /// The same problem without capacities, in which each class adds a charge to each unit.
    pub(crate) fn charged(&self, charges: &[f64]) -> Self {
        let mut model = Self { capacitated: false, ..self.clone() };
        for (members, &charge) in self.classes.iter().zip(charges) {
            for &member in members {
                let facility = &mut model.facilities[member];
                (facility.load, facility.charge) = (Load { least: 0.0, most: self.total }, charge);
            }
        }
        model
    }

    /// The problem of these facilities alone, with what they ship in `plan` as the demand. There
    /// is none if they ship nothing, or an amount too small for an instance.
    pub(crate) fn part(&self, members: &[usize], plan: &Plan) -> Option<Self> {
        let mut shipped = vec![0.0; self.customers()];
        for flow in plan.flows.iter().filter(|flow| members.contains(&flow.facility)) {
            shipped[flow.customer] += flow.amount;
        }
        let served: Vec<usize> = (0..shipped.len()).filter(|&at| shipped[at] > 0.0).collect();
        let members = members.iter().map(|&member| &self.facilities[member]);
        let instance = Instance::planar(served.iter().map(|&at| self.point(at).into()))
            .demands(served.iter().map(|&at| shipped[at]))
            .capacities(members.clone().map(|facility| facility.load.most))
            .unit_costs(members.map(|facility| served.iter().map(|&at| facility.rates[at])));
        Some(Self::on(&instance.build().ok()?, Axes::default(), self.metric))
    }

    /// Whether every unit cost is 1, so that customers differ only in their place and demand.
    pub(crate) fn has_unit_rates(&self) -> bool {
        (0..self.classes.len()).all(|class| {
            let rates = &self.representative(class).rates;
            (class > 0 && Arc::ptr_eq(rates, &self.facilities[0].rates))
                || rates.iter().all(|&rate| rate == 1.0)
        })
    }

    /// The same facilities, with these points and demands of the same total. Each new customer has
    /// the unit costs of the present one that comes with it.
    pub(super) fn with_customers(&self, customers: &[((Point, f64), usize)]) -> Self {
        let (points, demands): (Vec<Point>, Vec<f64>) = customers.iter().map(|new| new.0).unzip();
        let mut rows: HashMap<*const f64, Arc<[f64]>> = HashMap::new();
        let facility = |facility: &Facility| {
            let pick = || customers.iter().map(|new| facility.rates[new.1]).collect();
            let rates = rows.entry(facility.rates.as_ptr()).or_insert_with(pick).clone();
            Facility { rates, ..*facility }
        };
        Self {
            xs: points.iter().map(|point| point.x).collect(),
            ys: points.iter().map(|point| point.y).collect(),
            demands,
            grid: self.grid.as_ref().map(|_| Grid::new(&points)),
            origins: (0..points.len()).collect(),
            bounding_box: Rect::around(points),
            facilities: self.facilities.iter().map(facility).collect(),
            classes: self.classes.clone(),
            ..*self
        }
    }

    pub(crate) fn customers(&self) -> usize {
        self.demands.len()
    }

    pub(crate) fn point(&self, customer: usize) -> Point {
        Point::new(self.xs[customer], self.ys[customer])
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = Point> {
        (0..self.customers()).map(|customer| self.point(customer))
    }

    /// The first facility of a class, which stands for all.
    pub(crate) fn representative(&self, class: usize) -> &Facility {
        &self.facilities[self.classes[class][0]]
    }

    /// The cost of one unit from `facility` at `site` to `customer`.
    pub(crate) fn unit_cost(&self, facility: &Facility, site: Point, customer: usize) -> f64 {
        facility.rates[customer] * self.metric.distance(site, self.point(customer))
            + facility.charge
    }

    /// Sets `out` to the [`unit_cost`](Self::unit_cost) of each customer.
    pub(crate) fn unit_costs(&self, facility: &Facility, site: Point, out: &mut [f64]) {
        metric::distances(self.metric, site, &self.xs, &self.ys, out);
        for (out, rate) in out.iter_mut().zip(facility.rates.iter()) {
            *out = rate * *out + facility.charge;
        }
    }

    /// Sets `out` to each customer's unit cost less its price.
    pub(crate) fn reduced_costs(
        &self,
        facility: &Facility,
        site: Point,
        prices: &[f64],
        out: &mut [f64],
    ) {
        self.unit_costs(facility, site, out);
        out.iter_mut().zip(prices).for_each(|(out, price)| *out -= price);
    }

    /// The value of all demand at `prices` plus these `terms`, less a margin for rounding.
    pub(crate) fn dual_bound(&self, prices: &[f64], terms: impl Iterator<Item = f64>) -> f64 {
        let values = prices.iter().zip(&self.demands).map(|(price, demand)| price * demand);
        let (sum, size) =
            values.chain(terms).fold((0.0, 0.0), |(sum, size), x| (sum + x, size + x.abs()));
        sum - 1e-10 * size
    }
}
