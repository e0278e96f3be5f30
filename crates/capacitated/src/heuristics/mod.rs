//! Methods that find solutions: the service of given sites, and the choice of sites.

mod allocation;
mod assignment;
mod greedy;
mod pairs;
mod relocation;
mod remainder;
mod rounding;
mod rules;
mod start;
pub(crate) mod swaps;
#[cfg(test)]
mod tests;
mod transfers;
mod transport;

pub(crate) use allocation::{Allocator, allocate};
pub(crate) use relocation::improve;
pub(crate) use rounding::round;
pub(crate) use rules::repair;
pub(crate) use start::start;
