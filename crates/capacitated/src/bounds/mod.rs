//! Lower bounds: the Lagrangean relaxation with a knapsack for each site, and its ascent.

mod choice;
mod cliques;
mod clusters;
mod column;
mod cuts;
mod fixing;
mod lagrangean;
mod laminar;
mod multipliers;
pub(crate) mod pooled;
mod pricing;
mod restriction;
mod root;
mod rounding;
#[cfg(test)]
mod tests;

pub(crate) use clusters::Clusters;
pub(crate) use cuts::Cutting;
pub(crate) use fixing::Fixings;
pub(crate) use lagrangean::{Effort, Lagrangean};
pub(crate) use laminar::Limit;
pub(crate) use multipliers::Multipliers;
pub(crate) use restriction::{Decision, Restriction};
pub(crate) use root::Root;
