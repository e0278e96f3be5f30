//! The exact search, on the whole problem and on regions of it.

mod core_problem;

mod region;
mod regions;

mod tree;

pub(crate) use core_problem::Core;
pub(crate) use regions::Regions;
pub(crate) use tree::Search;
