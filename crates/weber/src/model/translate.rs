//! Conversion of sites, flows and bounds between a model and its instance.

use super::reduced::{Model, Plan};
use crate::geometry::Point;
use crate::model::instance::Instance;
use crate::model::solution::Flow;
use std::collections::HashMap;
use std::sync::Arc;

impl Model {
    /// A bound for the instance from one for the model, whose customers rounding may have moved.
    pub(crate) fn export_bound(&self, bound: f64) -> f64 {
        if !self.axes.is_turned() {
            return bound;
        }
        let mut dearest = vec![0.0_f64; self.customers()];
        let mut rows: Vec<_> = self.facilities.iter().map(|facility| &facility.rates).collect();
        rows.dedup_by(|a, b| Arc::ptr_eq(a, b));
        for row in rows {
            dearest.iter_mut().zip(row.iter()).for_each(|(most, rate)| *most = most.max(*rate));
        }
        let rounding_error =
            |at: usize| self.demands[at] * dearest[at] * self.axes.rounding_error(self.point(at));
        (bound - (0..self.customers()).map(rounding_error).sum::<f64>()).max(0.0)
    }

    /// The instance's points for sites. A site on a customer stays exactly on it.
    pub(crate) fn export_sites(&self, instance: &Instance, sites: &[Point]) -> Vec<[f64; 2]> {
        let mut points: Vec<[f64; 2]> = sites.iter().map(|&site| self.axes.export(site)).collect();
        if self.axes.is_turned() {
            let bits = |site: &Point| [site.x, site.y].map(|x| (x + 0.0).to_bits());
            let mut on: HashMap<_, _> = sites.iter().map(bits).zip(points).collect();
            for (site, &origin) in self.points().zip(&self.origins) {
                on.entry(bits(&site)).and_modify(|point| *point = instance.customers()[origin]);
            }
            points = sites.iter().map(|site| on[&bits(site)]).collect();
        }
        points
    }

    /// A price for each of the instance's customers, from those of the model's.
    #[cfg(feature = "unstable")]
    pub(crate) fn export_prices(&self, instance: &Instance, prices: &[f64]) -> Vec<f64> {
        let mut all = vec![0.0; instance.customers().len()];
        self.origins.iter().zip(prices).for_each(|(&origin, &price)| all[origin] = price);
        all
    }

    /// The sites for a location of each of the instance's facilities.
    pub(crate) fn import(&self, points: &[[f64; 2]]) -> Vec<Point> {
        self.facilities.iter().map(|facility| self.axes.import(points[facility.origin])).collect()
    }

    /// The instance's locations and flows for a plan.
    pub(crate) fn export(&self, instance: &Instance, plan: &Plan) -> (Vec<[f64; 2]>, Vec<Flow>) {
        let mut points = vec![instance.customers()[0]; instance.facility_count()];
        for (facility, point) in
            self.facilities.iter().zip(self.export_sites(instance, &plan.sites))
        {
            points[facility.origin] = point;
        }
        let renumber = |flow: &Flow| {
            Flow::new(
                self.facilities[flow.facility].origin,
                self.origins[flow.customer],
                flow.amount,
            )
        };
        let mut flows: Vec<Flow> = plan.flows.iter().map(renumber).collect();
        flows.sort_by_key(|flow| (flow.facility, flow.customer));
        (points, flows)
    }
}
