//! Methods that find solutions and prove nothing.

pub(crate) mod clustering;
pub(crate) mod local_search;
pub(crate) mod recombination;
pub(crate) mod sampling;
