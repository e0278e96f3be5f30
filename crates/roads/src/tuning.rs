//! The thresholds of reading and snapping, each with its reason.

/// A strongly connected component other than the largest is kept from this many metres of road.
/// Car parks, estates and stubs that an extract's border cuts off have less; inhabited islands more.
pub(crate) const LEAST_COMPONENT: f64 = 25_000.0;

/// A point within this many metres of a tunnel, a motorway or a ferry was put there on purpose, and
/// is joined to it.
pub(crate) const ON_THE_ROAD: f64 = 1.0;
/// A point that meets a road within this many metres of a junction is joined to the junction. The
/// rounding of its coordinates could otherwise send it round the block of a one-way street.
pub(crate) const AT_THE_JUNCTION: f64 = 0.5;
/// The segments in a leaf of the R*-tree. One each would take more memory than the roads do.
pub(crate) const SEGMENTS_PER_LEAF: usize = 8;

/// The blocks of a file for each thread at a time: enough to even out their sizes, in some tens of
/// megabytes.
pub(crate) const BLOCKS_PER_THREAD: usize = 8;
