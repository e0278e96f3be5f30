//! The thresholds of branch-and-cut, each with its reason.
//!
//! They trade speed against memory and the quality of early answers; no bound depends on one for
//! its validity. Where a reason gives a direction and not a formula, the value is empirical.

// The LP

/// A value this near to an integer or a bound counts as on it: ten times the LP solver's
/// tolerance.
pub(crate) const TOLERANCE: f64 = 1e-6;

/// A set whose price is above this share of its weight starts with the piece `1 − y`, which has the
/// whole weight as its dual and so is the nearer of the two.
pub(crate) const CHARGED_ABOVE: f64 = 0.5;
/// A set starts in the LP if its price is in this range of its weight. Outside it, the price is
/// probably at a limit but for the noise of the ascent that found it.
pub(crate) const IN_DOUBT: std::ops::RangeInclusive<f64> = 0.02..=0.98;
/// An iteration of the simplex method costs as much as this many rows beyond its own.
pub(crate) const ROW_OVERHEAD: usize = 100;
/// Starting a solve and recomputing its bound cost as much as this many iterations.
pub(crate) const SOLVE_OVERHEAD: usize = 30;
/// A solve gets this many iterations however little work is left, so that every run makes progress.
pub(crate) const LEAST_ITERATIONS: usize = 100;
/// The factor by which the cost of breaking the constraints rises when the LP breaks them and its
/// duals do not prove that it must. The first cost is about the range of the objective, so this is rare.
pub(crate) const PENALTY_GROWTH: f64 = 16.0;
/// The most such rises. More would leave the other costs within the LP solver's tolerance.
pub(crate) const PENALTY_RISES: usize = 3;
/// The least violation of a separated row that is added. Being ten times [`TOLERANCE`], it keeps a
/// row of the LP from being added again.
pub(crate) const LEAST_ROW_VIOLATION: f64 = 1e-5;

// Cuts

/// When to stop cutting at a node.
pub(crate) struct Cutting {
    pub(crate) rounds: usize,
    /// A round stalls when it closes less than this share of the gap.
    pub(crate) least_gain: f64,
    /// The number of stalled rounds that are allowed.
    pub(crate) stalls: usize,
    /// The number of solves after which an idle cut is dropped.
    pub(crate) idle: usize,
}

/// The root's bound and reduced costs serve every node, so small gains are worth having. Its many
/// cuts are dropped early to keep the LP small.
pub(crate) const ROOT_CUTTING: Cutting =
    Cutting { rounds: 50, least_gain: 0.02, stalls: 2, idle: 2 };
/// In the tree a round must gain about what a branch would. Cuts stay longer, since the next node
/// may need them.
pub(crate) const NODE_CUTTING: Cutting =
    Cutting { rounds: 2, least_gain: 0.2, stalls: 0, idle: 10 };
/// The least violation of a cut that is added, of at most 1/2 or 2/3. Weaker cuts slow the LP and
/// hardly move the bound.
pub(crate) const LEAST_VIOLATION: f64 = 0.15;
/// The least violation of a clique inequality that is added. Weaker ones cost a round each, and
/// hardly move the bound.
pub(crate) const LEAST_CLIQUE_VIOLATION: f64 = 0.02;
/// The most slack in a row that goes into a cut. Slack is taken from the cut's violation.
pub(crate) const NEARLY_TIGHT: f64 = 0.2;

// The tree

/// The candidates in a row that may fail to beat the best before the choice is made. They are
/// sorted by pseudocost, so later ones seldom win.
pub(crate) const LOOKAHEAD: usize = 6;
/// The dual simplex iterations of one strong-branching probe. The first few give most of the rise.
pub(crate) const PROBE_ITERATIONS: u64 = 50;
/// A side's rise counts as at least this share of the gap, so that a product with zero still ranks.
pub(crate) const LEAST_RISE: f64 = 1e-3;
/// From this LP value, a dive chooses the item first. It is below one half because choosing an item
/// decides more than leaving it out.
pub(crate) const UP_FIRST_FROM: f64 = 0.3;
/// Above this many bytes of waiting nodes the search goes depth-first, which stops their growth.
pub(crate) const MAX_FRONTIER_BYTES: usize = 500_000_000;
