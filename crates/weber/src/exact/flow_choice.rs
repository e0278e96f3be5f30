//! The shipment to branch on, as in Soland's (1974) method for concave costs.
//!
//! The master saves by mixing columns that ship much to a customer from near it with columns that ship
//! little from far away. That saving is the covariance of the amount and its unit cost. Splitting the
//! amount's range at its mean takes the saving away, which zones do only in the limit.

use super::branching::Shipment;
use crate::model::reduced::Model;
use crate::tuning::tree as tuning;

/// A shipment that varies between the columns of a facility.
#[derive(Clone, Copy, Debug)]
pub(super) struct VaryingFlow {
    pub(super) class: usize,
    pub(super) customer: usize,
    pub(super) mean: f64,
    pub(super) saving: f64,
}

/// The shipment that saves most. Identical facilities have none, since a limit would bind them all.
pub(super) fn best(model: &Model, support: &[(&Shipment, f64)]) -> Option<VaryingFlow> {
    let mut best: Option<VaryingFlow> = None;
    for class in (0..model.classes.len()).filter(|&class| model.classes[class].len() == 1) {
        let columns = || support.iter().filter(|entry| entry.0.block() == class);
        if columns().count() < 2 {
            continue;
        }
        // Each customer's mean amount, mean unit cost, and mean of their product.
        let (mut means, mut costs) =
            (vec![[0.0; 3]; model.customers()], vec![0.0; model.customers()]);
        let total: f64 = columns().map(|entry| entry.1).sum();
        for &(column, value) in columns() {
            model.unit_costs(model.representative(class), *column.data(), &mut costs);
            means.iter_mut().zip(&costs).for_each(|(mean, cost)| mean[1] += value / total * cost);
            for &(customer, share) in column.entries() {
                let amount = value / total * share * model.demands[customer];
                means[customer][0] += amount;
                means[customer][2] += amount * costs[customer];
            }
        }
        // Columns that stand far apart differ in many shipments, and a zone tells them apart at once.
        let savings: f64 =
            means.iter().map(|[mean, cost, product]| (mean * cost - product).max(0.0)).sum();
        let least = tuning::LEAST_FLOW_SHARE * savings;
        for (customer, [mean, cost, product]) in means.into_iter().enumerate() {
            let saving = mean * cost - product;
            if saving
                > best.map_or(0.0, |best| best.saving).max(least).max(tuning::INTEGRALITY * product)
            {
                best = Some(VaryingFlow {
                    class,
                    customer,
                    mean: mean.min(model.demands[customer]),
                    saving,
                });
            }
        }
    }
    best
}
