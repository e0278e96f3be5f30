//! Methods that find solutions.

mod annealing;
mod greedy;
mod weighting;

pub(super) use annealing::anneal;
pub(super) use greedy::{complete, trim};
pub(super) use weighting::Weighting;
