//! The exact search of the sites that reduced-cost fixing leaves.

pub(crate) mod core_problem;
mod cuts;
mod schedule;
pub(crate) mod search;
