//! Lower bounds from the Lagrangean relaxation of the demand rows.

pub(crate) mod blocks;
pub(crate) mod boxes;
pub(crate) mod flow_ranges;
pub(crate) mod fractional;
mod pooled_site;
pub(crate) mod pricing;
pub(crate) mod root;
mod smoothed;
