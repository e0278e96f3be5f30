//! Searches that close the gap.

pub(crate) mod branch_and_price;
mod branching;
mod flow_choice;
pub(crate) mod vertices;
