//! The thresholds of the searches on a network. No distance depends on one, except on the first two.

/// The sum of all lengths stays below this many ticks, so that a few sums of paths fit in 63 bits.
pub(super) const MOST_TICKS: f64 = (1_u64 << 60) as f64;
/// If lengths must be rounded to ticks, the median link keeps at least this many: six digits.
pub(super) const LEAST_MEDIAN_TICKS: f64 = 1e6;

/// Node elimination ends with a round that removes less than one node in this many, since a round
/// takes as long as several searches.
pub(super) const LEAST_ELIMINATED: usize = 32;
/// The nodes in a cell of the order, which are left as they are. Their arcs fill a few pages.
pub(super) const CELL: usize = 128;
/// The sites that are tried as the hub. Nearly every site of a road network will do.
pub(super) const HUB_TRIALS: usize = 4;

/// The buckets that a search keeps at hand. Only an arc that is over a hundred times as long as a
/// short one leads beyond them, and into a heap.
pub(super) const BUCKETS: usize = 256;

/// The most entries in the clients' rows, 1.2 GB. Beyond that, a search's result is not kept.
pub(super) const MOST_ROW_ENTRIES: usize = 100_000_000;
/// The most entries in the sites' columns, 256 MB.
pub(super) const MOST_COLUMN_ENTRIES: usize = 32_000_000;
/// The entries of a row that are scanned in the time that a search takes for one node.
pub(super) const ENTRIES_PER_NODE: usize = 32;
/// The searches that a thread takes at a time. Neighbours share their nodes in the cache.
pub(super) const SEARCHES_PER_BATCH: usize = 16;

/// How far from a probe clients borrow its radius, as a share of that radius. The probes' work falls
/// as the square of the share, and the wider radii add work in proportion to the share times `count`.
/// The sum is least at a cube root, whose factor is empirical.
pub(super) fn probe_share(count: usize) -> f64 {
    (8.0 / count.max(8) as f64).cbrt()
}
