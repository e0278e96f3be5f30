//! The exact search, on the whole problem and on regions of it.

mod node;
mod region;
mod regions;
mod tree;

pub(crate) use regions::Regions;
pub(crate) use tree::Tree;
