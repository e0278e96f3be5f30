//! Methods that find solutions and prove nothing.

pub(crate) mod annealing;
pub(crate) mod clustering;
mod crossover;
pub(crate) mod local_search;
pub(crate) mod recombination;
pub(crate) mod sampling;
