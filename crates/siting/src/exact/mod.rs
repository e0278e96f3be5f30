//! The exact search of the sites that reduced-cost fixing leaves.

pub(crate) mod core_problem;
mod cuts;
pub(crate) mod search;
