//! Unicost set covering, which set covering solves at one radius and p-center at many.
//!
//! [`Coverage`] answers questions about the pairs of a client and a site in range, without storing
//! them. Three searches build on it. Each works on some of the clients and generates more on
//! demand, counts its work, and can be resumed:
//!
//! - [`CoverSearch`] finds covers by a weighting local search.
//! - [`FractionalBound`] bounds their size by the LP relaxation.
//! - [`ExactSearch`] proves that there is none of a given size.
//!
//! A unit of work takes about a nanosecond.

mod bounds;
mod coverage;
mod exact;
mod heuristics;
mod relation;
mod runs;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tuning;
mod weighting;

pub(crate) use bounds::{FractionalBound, Iterate, PrimalDual};
pub(crate) use coverage::Coverage;
pub(crate) use exact::{ExactSearch, Verdict};
pub(crate) use heuristics::{CoverSearch, Stride, lattice};
pub(crate) use relation::{gather, merge};
pub(crate) use runs::Runs;
pub(crate) use tuning::{Tuning, round_ends};
