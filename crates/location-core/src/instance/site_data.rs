//! What sites cost and hold, their groups, and what clients take of a capacity.

use super::InstanceError;
use super::builder::{check_amount, check_length};

/// The optional data of an instance.
#[derive(Clone, Debug, Default)]
pub(crate) struct SiteData {
    pub(crate) costs: Option<Vec<f64>>,
    pub(crate) capacities: Option<Vec<f64>>,
    pub(crate) groups: Option<Vec<String>>,
    pub(crate) demands: Option<Vec<f64>>,
}

impl SiteData {
    pub(super) fn check(&self, clients: usize, sites: usize) -> Result<(), InstanceError> {
        let amounts = [
            (&self.costs, sites, "costs", "cost of site"),
            (&self.capacities, sites, "capacities", "capacity of site"),
            (&self.demands, clients, "demands", "demand of client"),
        ];
        for (values, expected, plural, each) in amounts {
            let Some(values) = values else { continue };
            check_length(plural, expected, values.len())?;
            for (at, &value) in values.iter().enumerate() {
                if !(plural == "capacities" && value == f64::INFINITY) {
                    check_amount(value, || format!("the {each} {at}"))?;
                }
            }
        }
        check_length("groups", sites, self.groups.as_ref().map_or(sites, Vec::len))
    }
}
