//! The problem as the solver stores it.

pub(crate) mod listed;
pub(crate) mod problem;
pub(crate) mod spacing;
