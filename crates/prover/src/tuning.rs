//! The prover's thresholds, each with its reason. The checker has the last word, so no bound depends
//! on one. Where a reason gives a direction and not a formula, the value is empirical.

use std::time::Duration;

// Memory and size

/// The most listed pairs: 720 MB, which is a quarter of what the checker accepts, and as many as an
/// ascent can go through some hundred times in the time that is `left`.
pub(crate) fn most_pairs(left: Option<Duration>) -> usize {
    const PAIRS_PER_SECOND: f64 = 4e6;
    left.map_or(usize::MAX, |left| (PAIRS_PER_SECOND * left.as_secs_f64()) as usize)
        .clamp(LEAST_PAIRS, 60_000_000)
}

/// The same in set covering, where a sample of the clients proves nearly as much as all do, and the
/// ascent takes many more steps.
pub(crate) fn set_cover_pairs(most: usize) -> usize {
    (most / 8).max(LEAST_PAIRS)
}

/// So many pairs take a millisecond a step, and are listed whatever the time limit.
const LEAST_PAIRS: usize = 1_000_000;
/// The most bytes of a tree: half of what the checker accepts.
pub(crate) const MOST_BYTES: usize = 200_000_000;
/// The most bytes that the waiting nodes take.
pub(crate) const MOST_WAITING_BYTES: usize = 1_000_000_000;
/// With more clients a node takes a megabyte, and no tree would fit.
pub(crate) const MOST_TREE_CLIENTS: usize = 100_000;

// Lists

/// The first length of a list: the ring of sites around a client, and the next.
pub(crate) const FIRST_LIST: usize = 16;
/// Lists grow in batches of this many clients, between which the clock is read.
pub(crate) const LIST_BATCH: usize = 256;
/// The clients whose sites in reach are counted, to tell where the pairs are many.
pub(crate) const PROBES: usize = 2000;
/// The search for a sample that fits thins it by this factor a step.
pub(crate) const THINNING: f64 = 0.9;
/// A list reaches this many times its multiplier, so that a round can raise that.
pub(crate) const HEADROOM: f64 = 1.2;

// The ascent

/// The root gets this share of the time. Checking it takes less than building its lists did.
pub(crate) const ROOT_TIME: f64 = 0.7;
/// The primal-dual steps get this share of that, which leaves time to list the pairs again.
pub(crate) const WARM_TIME: f64 = 0.7;
/// The steps of the first round, after which the lists must grow, and the most of a later one.
pub(crate) const FIRST_STEPS: usize = 60;
pub(crate) const MOST_STEPS: usize = 400;
/// The most rounds. Only a steady supply of cliques needs so many.
pub(crate) const ROUNDS: usize = 30;
/// The root has converged once two rounds in a row close less than this share of the gap.
pub(crate) const ROOT_PROGRESS: f64 = 0.02;
/// A round starts with a step factor in this range, however the last one ended.
pub(crate) const FACTORS: (f64, f64) = (0.02, 0.3);
/// The greatest share of a new subgradient falls by this factor a round, from the first to the last.
pub(crate) const SHARES: (f64, f64, f64) = (0.1, 0.7, 0.02);
/// Steps with a smaller factor no longer move the bound.
pub(crate) const LAST_FACTOR: f64 = 1e-5;
/// Steps aim this share above the solution's cost, or they would shrink before they reach the cutoff.
pub(crate) const OVERSHOOT: f64 = 1e-3;
/// A multiplier moves at least as one of this share of the mean would, or zero would never move.
pub(crate) const LEAST_SCALE: f64 = 0.05;
/// A row's multiplier has to offset differences between gains, which are about this share of a gain.
pub(crate) const ROW_SCALE: f64 = 0.1;
/// With fewer pairs, a step takes less time than waking the threads.
pub(crate) const PARALLEL_PAIRS: usize = 300_000;
/// A site with a smaller average is a trace of early steps.
pub(crate) const LEAST_AVERAGE: f64 = 0.003;

// The tree

/// The search aims this share of its sums beyond the cutoff, which the checker's rounding takes back.
pub(crate) const CLEARANCE: f64 = 1e-11;
/// The most steps at a node. Most ascents end sooner, once a stretch of steps closes less than a share of
/// the gap.
pub(crate) const NODE_STEPS: usize = 200;
pub(crate) const NODE_STAGNATION: (usize, f64) = (20, 0.07);
/// A branching moves the best multipliers far, so the first step at a node is long.
pub(crate) const NODE_FACTOR: f64 = 0.3;
/// With at most this many open sites, the gap lies in one region, and ascents bound the nodes of a
/// distance model sooner than an LP with cuts does.
pub(crate) const FEW_SITES: usize = 25;
/// With more pairs, the LP would take minutes.
pub(crate) const MOST_LP_PAIRS: usize = 4_000_000;
/// Shortening the multipliers of an open node may cost this share of its gap.
pub(crate) const SHORTENING: f64 = 0.01;
/// Reading and checking a tree takes up to this many times what its evaluations took.
pub(crate) const CHECKING: f64 = 1.5;

// p-center

/// The root bounds that are tried before a tree, which find their best radius to within 1%.
pub(crate) const BISECTIONS: usize = 7;
/// Each gets this share of the time that is left, and the tree a third or more.
pub(crate) const BISECTION_TIME: f64 = 0.2;
/// Until a radius is proven, the next is this share of the last.
pub(crate) const RADIUS_STEP: f64 = 0.8;

// The Weber problem

#[cfg(feature = "weber")]
pub(crate) mod weber {
    /// The prices get this share of the time.
    pub(crate) const PRICE_TIME: f64 = 0.3;
    /// The boxes get this share of the rest. Checking evaluates a third as many, on one thread.
    pub(crate) const BOX_TIME: f64 = 0.6;
    /// The boxes may lose this share of the cost: a tenth of the gap that counts as optimal.
    pub(crate) const LEAST_LOSS: f64 = 1e-5;
    /// They may also widen the root's gap by this share.
    pub(crate) const GAP_LOSS: f64 = 0.02;
    /// The most boxes, at about 30 bytes each.
    pub(crate) const MOST_BOXES: usize = 2_000_000;
}
