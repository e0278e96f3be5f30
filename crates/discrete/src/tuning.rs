//! The thresholds that the discrete solvers share, each with its reason.
//!
//! They trade speed against memory and the quality of early answers; no bound depends on one for
//! its validity. Where a reason gives a direction and not a formula, the value is empirical.

// Storage

/// Above this many, clients are put in spatial order, which keeps solvers within the cache. Fewer
/// fit in it anyway.
pub(crate) const SORTED_FROM: usize = 1000;
/// The entries of all neighbour lists together stay below this. At 12 bytes each, that is under 1
/// GB.
pub(crate) const MAX_LIST_ENTRIES: usize = 64_000_000;
/// The clients whose lists are built between two looks at the clock: four leaves of the spatial
/// order.
pub(crate) const LIST_BATCH: usize = 128;

// Cost lists

/// The first length of a list. About one site in `sites / choose` is open, so it holds two or three
/// open sites, and a swap needs a client's nearest two.
pub fn first_list_length(sites: usize, choose: usize) -> usize {
    5 * sites / (2 * choose.max(1)) + 8
}

/// A list reaches this multiple of the multiplier or payment that it must hold, so that a small
/// rise needs no rebuilding.
pub const LIST_HEADROOM: f64 = 1.1;
/// A multiplier's scale is at least this share of the mean for its weight, so that it can move when
/// many sites lie on the client.
pub(crate) const LEAST_SCALE_SHARE: f64 = 0.05;
/// The entries for each thread that sums gains. With fewer, waking it costs more than it saves.
pub(crate) const PARALLEL_GAINS_FROM: usize = 400_000;
/// The pairs that the dense kernel sums in the time that lists take for one entry.
pub(crate) const DENSE_SPEEDUP: usize = 20;
/// Starting and ending the walk along a list takes as long as this many entries.
pub(crate) const ENTRIES_PER_LIST: usize = 8;

// The root ascent

/// The steps between two refinements of the problem. One may rebuild every list, and the best
/// multipliers move little in one step.
pub(crate) const STEPS_PER_REFINEMENT: usize = 16;
/// The step of the first rounding. Before it, the average solution mostly reflects the start.
pub(crate) const FIRST_ROUNDING: usize = 30;

/// The step of the rounding that follows one at this `step`. The intervals grow by a quarter each
/// time, since late multipliers change slowly and would round to the same solution.
pub(crate) fn next_rounding(step: usize) -> usize {
    step + 20 + step / 4
}

// Rounding

/// A site that the relaxation always opens has its saving raised by this share. At good multipliers
/// many sites save nearly the same, so a small bias decides among them.
pub(crate) const AVERAGE_BIAS: f64 = 0.2;
/// A site's saving is multiplied by this plus its LP value, so a fully open site counts three times
/// as much as a closed one, which can still fill a hole.
pub(crate) const LP_BIAS_AT_ZERO: f64 = 0.5;
