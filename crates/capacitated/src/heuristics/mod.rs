//! Methods that find solutions: the service of given sites, and the choice of sites.

mod allocation;
mod assignment;
pub(crate) mod dive;
mod greedy;
mod pairs;
mod relocation;
mod remainder;
mod rules;
mod start;
mod transfers;
mod transport;

pub(crate) use allocation::{Allocator, allocate};
pub(crate) use relocation::improve;
pub(crate) use rules::repair;
pub(crate) use start::{aggregate, start};
