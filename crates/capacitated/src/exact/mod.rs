//! The exact search, on the whole problem and on regions of it.

mod node;
mod region;
mod regions;
mod search;
mod single;
mod tree;

pub(crate) use regions::Regions;
pub(crate) use search::Search;
