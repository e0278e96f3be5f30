//! What is left when the sites, the flows or the prices are fixed. Every method builds on these.

pub(crate) mod nearest;
pub mod single;
