//! The thresholds of set covering's own search. Those that it shares with p-center are in
//! `unicost/tuning.rs`. A unit of work takes about a nanosecond.

/// A pass of the LP stalls if it raises the bound by less than the first share of the bound, or the
/// second of the gap. The exact search then gains more for its time.
pub(super) const NOTABLE_RISE: (f64, f64) = (0.001, 0.02);
/// The LP ends after this many stalled passes in a row. A single one can be due to a new core.
pub(super) const STALLED_PASSES: usize = 3;
/// Once the bound can rise no more, the run ends when local search has failed for this much work
/// more than it took to find its best cover. Gains are rare by then.
pub(super) const PATIENCE: usize = 30_000_000_000;
