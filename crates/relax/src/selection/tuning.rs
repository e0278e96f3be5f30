//! The thresholds of the Lagrangean tree, each with its reason.
//!
//! They trade speed against memory and the quality of early answers; no bound depends on one for
//! its validity. Where a reason gives a direction and not a formula, the value is empirical.

// Rounds

/// The nodes that a thread is given in one round: enough that it seldom runs out before its work is
/// done, and few enough that all are among the most urgent.
pub(crate) const NODES_PER_THREAD: usize = 16;
/// The least work of a thread in one round, about 1 ms. Less would not pay for waking the threads.
pub(crate) const LEAST_ROUND_WORK: usize = 1_000_000;
/// The most work of a thread in one round, about 50 ms. Threads share solutions only between
/// rounds.
pub(crate) const MOST_ROUND_WORK: usize = 50_000_000;
/// Between those limits a round is the work so far divided by this, so that a small search shares
/// its findings often and a large one synchronises rarely.
pub(crate) const ROUND_DIVISOR: usize = 16;
/// Above this many bytes of waiting nodes the search goes depth-first, which stops their growth.
pub(crate) const MAX_FRONTIER_BYTES: usize = 500_000_000;

// Nodes

/// The default number of volume steps at a node. The parent's multipliers are nearly right, so
/// branching soon gains more than further steps.
pub(crate) const NODE_ITERATIONS: usize = 50;
/// Restricting the problem and choosing a branch count as this many steps of work.
pub(crate) const NODE_OVERHEAD: usize = 10;
/// One rounded solution in this many is improved. Neighbouring nodes round to much the same one.
pub(crate) const NODES_PER_LOCAL_SEARCH: usize = 16;
/// A node is bounded again, and not split, while fixing leaves at most this share of its items: the
/// smaller problem is cheaper and often lets fixing go on.
pub(crate) const REBOUND_SHARE: f64 = 0.7;
/// A group's multiplier moves at this share of the scale of one chosen item's rows together, since
/// it must offset differences in gain and not a whole gain.
pub(crate) const GROUP_SCALE: f64 = 0.1;

// Branching

/// An item that is always chosen counts as this fractional: too little to displace one in doubt.
pub(crate) const CHOSEN_BIAS: f64 = 0.01;
/// The items of greatest average that are tried as a group's centre. Each costs a pass over its
/// rows.
pub(crate) const GROUP_CENTRES: usize = 48;
/// A group holds the items that share at least one of these parts of its centre's gain. Several are
/// tried, to find a group whose averages sum to about one half.
pub(crate) const SIMILARITIES: [f64; 6] = [0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
/// A single item scores as a group of similarity 0.95 would, so that any balanced group beats it.
pub(crate) const SINGLE_ITEM_SCORE: f64 = 0.05;
/// Groups are used only if some item shares this much of a centre's gain. Otherwise forbidding one
/// item moves the bound by itself.
pub(crate) const NEAR_DUPLICATE: f64 = 0.85;
/// An item with a smaller average is a trace of early steps, and is left out of a group's sum.
pub(crate) const LEAST_AVERAGE: f64 = 0.003;
/// A group's sum must be this far from 0 and 1, or one child would be almost its parent.
pub(crate) const LEAST_FRACTIONALITY: f64 = 0.15;
