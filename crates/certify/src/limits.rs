//! The sizes beyond which a certificate is refused, so that no file can exhaust the checker.

use crate::error::{CertificateError, Result};
use location_control::Budget;

/// The bytes of a file, which is held in memory. It is twice what the writer allows itself.
pub(crate) const MOST_BYTES: usize = 400_000_000;
/// The words of one line: a multiplier for each of twenty million clients.
pub(crate) const MOST_WORDS: usize = 20_000_000;
/// The size of a number. An instance's own are at most 1e30, so no sum of products then overflows.
pub(crate) const LARGEST: f64 = 1e120;
/// The changes that are remembered on the way down the tree: about a gigabyte.
pub(crate) const MOST_CHANGES: usize = 50_000_000;
/// The pairs of a client and a site in one bound: some seconds of work.
pub(crate) const MOST_PAIRS: usize = 250_000_000;
/// The same in all bounds together: some minutes of work.
pub const MOST_VISITS: usize = 30_000_000_000;
/// The bounds times the clients, sites and cuts that each must visit: some minutes of work.
pub const MOST_SUMMANDS: usize = 4_000_000_000;
/// The pairs from which all cuts together are derived.
pub(crate) const MOST_CUT_TERMS: usize = 100_000_000;
/// The sites of one clique, all of whose pairs are checked.
pub const MOST_CLIQUE_SITES: usize = 1000;

pub(crate) fn at_most(count: usize, limit: usize, what: &'static str) -> Result {
    if count > limit { Err(CertificateError::TooLarge { what, limit }) } else { Ok(()) }
}

pub(crate) fn in_time(budget: &Budget) -> Result {
    budget.stop_reason().map_or(Ok(()), |reason| Err(CertificateError::Stopped(reason)))
}
