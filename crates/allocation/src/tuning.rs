//! The thresholds of the network simplex.

/// From this many facilities, sweeps try each customer's candidates first. With fewer, a sweep of
/// all arcs in vector instructions is as quick.
pub(crate) const CANDIDATES_FROM: usize = 128;
/// The candidates of a customer: about the ring of facilities around it.
pub(crate) const CANDIDATES: usize = 8;
