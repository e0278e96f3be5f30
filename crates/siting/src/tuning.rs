//! The solver's thresholds, each with its reason.
//!
//! They trade speed against memory and the quality of early answers; no bound depends on one for
//! its validity. Where a reason gives a direction and not a formula, the value is empirical. Work is
//! counted in units of about a nanosecond.

use relax::Ascent;

/// The sizes at which the method changes. Tests lower them, so that small problems take every path.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    /// Up to this many entries, a problem is listed and not sifted.
    pub(crate) direct_entries: usize,
    /// The most entries that are listed once sifting has converged.
    pub(crate) most_entries: usize,
    /// The most entries of a core problem.
    pub(crate) core_entries: usize,
    /// The entries that are listed at a time to price the sites of a network.
    pub(crate) batch_entries: usize,
    /// The fewest clusters of points.
    pub(crate) least_clusters: usize,
    /// The fewest sites of a working set.
    pub(crate) least_working: usize,
    /// The most checks of the root bound.
    pub(crate) most_checks: usize,
    /// The work of the first iterated local search, for each entry of the lists.
    pub(crate) first_search_passes: usize,
    /// Up to this many pairs, a core problem lists them all.
    pub(crate) full_core_pairs: usize,
    /// The most pairs of a dense core problem.
    pub(crate) dense_pairs: usize,
    /// The most entries of a core problem for branch-and-cut.
    pub(crate) cut_entries: usize,
    /// The turns that the tree has alone when few sites open.
    pub(crate) tree_turns: usize,
}

impl Limits {
    pub(crate) const USUAL: Self = Self {
        // Such lists give an answer and a bound in a few tenths of a second.
        direct_entries: 1_500_000,
        // At 36 bytes each, under 1 GB.
        most_entries: 24_000_000,
        // It is stored beside the full lists, and once more for each thread of the tree.
        core_entries: 8_000_000,
        // Enough to outweigh the passes over all clients and nodes that each batch takes.
        batch_entries: 3_000_000,
        // A round on these two takes some milliseconds, so fewer would save nothing.
        least_clusters: 2048,
        least_working: 128,
        // After that, the exact search gains more than further steps.
        most_checks: 150,
        // About as long as the root bound takes.
        first_search_passes: 200,
        // Listing them takes under a tenth of a second.
        full_core_pairs: 2_000_000,
        // In single precision they fit in the last level of cache.
        dense_pairs: 4_000_000,
        // With more, the first LP alone takes minutes.
        cut_entries: 10_000_000,
        // About a quarter of a second, in which most such trees close.
        tree_turns: 7,
    };
}

/// About the time that the answer takes for each client: a search for its nearest site, and checks.
pub(crate) const ANSWER_SECONDS_PER_CLIENT: f64 = 3e-7;
/// The search gives up at most this share of the time for that.
pub(crate) const LARGEST_RESERVE: f64 = 0.3;

// Lists

/// The clients whose lists are sampled to estimate the length of all, which need only be roughly right.
pub(crate) const SAMPLED_LISTS: usize = 24;
/// A list's cap grows at most by this factor at once, which in the plane about doubles its length.
pub(crate) const GROWTH: f64 = 1.4;
/// The most descents from one start. Each follows a growth of the lists, and the last few change little.
pub(crate) const MOST_GROWTHS: usize = 24;

// Local search

/// Local search counts the entries that it visits, and each is about this much work.
pub(crate) const WORK_PER_ENTRY: usize = 3;
/// The entries visited between two readings of the clock: well under a millisecond.
pub(crate) const WORK_PER_CLOCK_READING: usize = 100_000;
/// The far sites that each open one is tried against. A few are needed, since the best may break a row.
pub(crate) const CANDIDATES: usize = 4;
/// Greedy addition counts each site as using this much of a row, so that one which is free but
/// useless does not come first.
pub(crate) const LEAST_USE: f64 = 0.1;
/// A repair that needs a far swap tries this many of the least useful open sites. Each costs a pass over
/// all sites.
pub(crate) const REPAIR_SITES: usize = 3;
/// The sites that are forced in, for each open one. Those of greater reduced cost seldom help.
pub(crate) const PROMISING_PER_SITE: usize = 8;
/// With few open sites, the reduced costs say less, and at least this many are forced in.
pub(crate) const LEAST_PROMISING: usize = 128;
/// Up to this many open sites, a trial may force two changes. Among more, they would not interact, and
/// a bad one would hide a good one.
pub(crate) const DOUBLE_KICKS_UP_TO: usize = 80;
/// The random clients of a forced site that are asked for a rival. About a third gain from it.
pub(crate) const RIVAL_DRAWS: usize = 16;
/// The entries that a trial counts as even if it changes nothing, for its random numbers and its lists.
pub(crate) const TRIAL_WORK: usize = 100;
/// A run accepts worse solutions only if it has time for this many passes over the lists. A shorter
/// one could not undo the damage.
pub(crate) const ANNEAL_FROM_PASSES: usize = 300;
/// The square root of a run's first temperature, as a share of a trial's usual loss. It is drawn at
/// random, since the best value differs between instances.
pub(crate) const HEAT: std::ops::Range<f64> = 0.5..2.0;
/// The share of each trial in the usual loss, which so reflects the last fifty.
pub(crate) const LOSS_MEMORY: f64 = 0.02;

// Rounding

/// A site with a smaller fraction is a trace of early steps.
pub(crate) const LEAST_VALUE: f64 = 0.02;
/// A site with a greater fraction opens even if it gains nothing, since a row may need it.
pub(crate) const SURE_VALUE: f64 = 0.7;
/// A site opens if this share of its gain is unclaimed. Of two that share their clients, one opens.
pub(crate) const UNCLAIMED: f64 = 0.6;

// The root bound

/// A first multiplier lies this far from a client's cheapest open site to its second.
pub(crate) const FIRST_LEVEL: f64 = 0.3;
/// A multiplier's scale is at least this share of its client's part in a site's gain, so that it can
/// leave the client's least cost.
pub(crate) const LEAST_SCALE: f64 = 0.1;
/// A site's scale is at least this share of the usual one, so that one without clients moves slowly.
pub(crate) const LEAST_SITE_SCALE: f64 = 0.01;
/// A fraction changes at most about fivefold in one step, beyond which the gains predict nothing.
pub(crate) const LARGEST_EXPONENT: f64 = 2.0;
/// The entries for each thread of a step. With fewer, waking it costs more than it saves.
pub(crate) const PARALLEL_STEPS_FROM: usize = 300_000;
/// The steps between two bounds. A bound takes about two steps' time, and growing the lists more.
pub(crate) const STEPS_PER_CHECK: usize = 16;
/// The bound is erratic at first, so it is not judged before this many checks.
const LEAST_CHECKS: usize = 6;
/// Without a feasible plan after this many checks, the rules may contradict each other, and then the
/// bound would never stall.
pub(crate) const CHECKS_WITHOUT_PLAN: usize = 8;
/// The ascent has stalled when the last third of its checks closes less than this share of the gap.
const STALLED_ASCENT: f64 = 0.03;
/// No fraction falls below this share of the mean, so that any site can return within some steps.
pub(crate) const LEAST_FRACTION: f64 = 1e-3;
/// A clique is added when its fractions pass 1 by this much, and dropped when they are as far below.
pub(crate) const CLIQUE_MARGIN: f64 = 0.02;

/// Whether an ascent with this `history` of bounds, one a check, has stalled at this `gap`.
pub(crate) fn has_stalled(history: &[f64], gap: f64) -> bool {
    let checks = history.len();
    checks >= LEAST_CHECKS
        && history[checks - 1] - history[2 * checks / 3 - 1] <= STALLED_ASCENT * gap
}

/// The step of a multiplier as a share of its scale. It shrinks, and the fractions' step grows, because
/// late steps must tell apart sites whose gains are nearly the same.
pub(crate) fn level_step(steps: usize) -> f64 {
    (0.3 / (1.0 + steps as f64 / 30.0)).max(0.03)
}

/// The share of the latest of this many `steps` in the mean multipliers, which so reflect the last eighth.
pub(crate) fn mean_share(steps: usize) -> f64 {
    1.0 / (1.0 + steps as f64 / 8.0)
}

// Sifting

/// The first clusters for each open site: enough to place it within a few percent of the best cost.
pub(crate) const FIRST_CLUSTERS_PER_SITE: usize = 16;
/// Each set of clusters is this many times the last, so all together cost little more than the last.
pub(crate) const REFINEMENT: usize = 5;
/// The listed sites for each open one. An LP solution uses two or three, and the rest are on trial.
pub(crate) const WORKING_PER_SITE: std::ops::RangeInclusive<usize> = 5..=12;
/// A list reaches about this many open sites, with its headroom.
pub(crate) const OPEN_SITES_PER_LIST: usize = 3;
/// A working set with fewer sites than this for each open one may have kept others from opening.
pub(crate) const OUTGROWN_BELOW: usize = 4;
/// A first working set has this many sites for each that a row needs, so that there is a choice.
pub(crate) const SAMPLED_PER_NEEDED: usize = 4;
/// The most rounds on one set of clusters. Later ones gain less than finer clusters do.
pub(crate) const SIFTING_ROUNDS: usize = 4;
/// The most times that missed clients are isolated in one set of clusters. Each takes a pass over all
/// clients, and a few usually find every corner of the uncovered area.
pub(crate) const OUTLIER_ROUNDS: usize = 8;
/// The most distances that are computed to add sites for missed clients: a fraction of a second.
pub(crate) const PATCH_PAIRS: usize = 50_000_000;
/// The most checks of the bound in a round, after which new sites gain more than further steps.
pub(crate) const SIFTING_CHECKS: usize = 6;
/// The work of a round's iterated local search for each entry: a fraction of the round's steps.
pub(crate) const SIFTING_SEARCH_PASSES: usize = 40;
/// Sifting, or local search alone, ends after this many attempts in a row that leave [`STALLED_GAP`].
pub(crate) const SIFTING_STALLS: usize = 3;
/// An attempt that leaves this share of the gap has stalled: a hundred more would not close it.
pub(crate) const STALLED_GAP: f64 = 0.99;
/// Pricing need not come closer than this relative gap to the working set's own bound, since clusters
/// err by as much.
pub(crate) const CLOSE_GAP: f64 = 0.001;
/// A site stays listed above this fraction. One that the LP does not use falls far below it.
pub(crate) const LEAST_KEPT_VALUE: f64 = 0.005;
/// A resumed iteration gives each site at least this share of the mean fraction, so that new ones can
/// grow within a few steps.
pub(crate) const FRESH_SHARE: f64 = 0.1;
/// A resumed iteration takes steps of the size that a new one has after this many.
pub(crate) const RESUMED_STEPS: usize = 60;
/// Up to this many open sites count as few: they are added greedily, and share this many cells.
pub(crate) const LEAST_CELLS: usize = 64;
/// The lists of a network's batch start this much longer than their mean. Growing a few of them takes a
/// search from each client, which is far slower than one from each site.
pub(crate) const BATCH_HEADROOM: usize = 16;
/// The fewest sites that a thread prices at a time, which is worth the handing over.
pub(crate) const LEAST_BATCH: usize = 64;
/// A smaller group is priced site by site. Its bound takes two sites' time, and often fails.
pub(crate) const LEAST_GROUP: usize = 8;
/// Gains may err by this share of the relative gap. The bound loses about as much.
pub(crate) const GAIN_ERROR: f64 = 0.25;
/// Gains never err by a greater share, so that the first bound is of use.
pub(crate) const LARGEST_GAIN_ERROR: f64 = 0.01;
/// A gain that is above its price may also err by this share of the excess, which the bound loses anyway.
pub(crate) const EXCESS_ERROR: f64 = 0.25;
/// The least relative change of the multipliers that is tried. Less would not show in a gap.
pub(crate) const FIRST_SCALING: f64 = 1e-4;
/// The change doubles this often, up to a factor of about a hundred.
pub(crate) const SCALINGS: usize = 21;

// The exact search

/// Up to this many open sites, the tree usually beats branch-and-cut, as it does for the p-median problem.
pub(crate) const TREE_MOST_SITES: usize = 24;
/// With more sites, branch-and-cut gets this many turns before its bound is compared with the tree's.
pub(crate) const TRIAL_CUT_TURNS: usize = 4;
/// The search with the weaker bound gets a turn's work divided by this, which lets it catch up.
pub(crate) const LAGGARD_DIVISOR: usize = 4;
/// Branch-and-cut counts rows times simplex iterations, and each is about this much work.
pub(crate) const WORK_PER_SIMPLEX_ROW: usize = 30;
/// One rounded solution in this many is improved. Neighbouring nodes round to much the same one.
pub(crate) const ROUNDINGS_PER_DESCENT: usize = 8;

/// The ascent at a node. It starts with long steps and shortens them soon, which on dense problems
/// prunes as well as fifty of the default steps.
pub(crate) fn node_ascent() -> Ascent {
    Ascent::volume().max_iterations(30).first_factor(0.5).patience(4).largest_share(0.2)
}

/// Each thread's work in a `turn`, with lists of this many `entries`. It doubles from 2 ms to a quarter
/// of a second, but is always long beside the set-up of a local search.
pub(crate) fn turn_work(turn: usize, entries: usize) -> usize {
    (2_000_000 << turn.min(7)).max(100 * entries)
}

/// The turns from one local search to the next, after this many `stalls` in a row.
/// With few open sites it
/// soon finds the optimum, and the proof is what takes time.
pub(crate) fn turns_between_local_searches(stalls: usize, is_few: bool) -> usize {
    if is_few { 1 + stalls } else { 1 + stalls / 20 }
}
