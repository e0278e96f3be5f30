//! The thresholds of the p-median solvers, each with its reason.
//!
//! They trade speed against memory and the quality of early answers; no bound depends on one for
//! its validity. Where a reason gives a direction and not a formula, the value is empirical.
use relax::Ascent;

// Choosing a path

/// From this many pairs of a client and a site below its multiplier, the ascent on points stores no
/// lists. They would no longer fit in the cache, and computing a distance is then the faster.
pub(crate) const MATRIX_FREE_FROM_PAIRS: usize = 400_000;
/// It also needs this many sites for each one to choose. With fewer, lists are short, and most of
/// each tile of 32 clients would be computed for nothing.
pub(crate) const MATRIX_FREE_FROM_SPACING: usize = 16;
/// The same for a full table. Its lists pay for longer, since a pass reads every entry.
pub(crate) const MATRIX_FREE_TABLE_FROM_PAIRS: usize = 2_000_000;
/// With no more clients than this, the exact search finds a better solution as quickly as
/// recombination does.
pub(crate) const RECOMBINE_ABOVE_CLIENTS: usize = 1000;
/// With more clients than this, the exact search would take long to find what restarts still can.
pub(crate) const RESTART_ABOVE_CLIENTS: usize = 20_000;

// Aggregation

/// From this many clients, points start from an aggregation. With fewer, the first solution of the
/// full problem comes within a few tenths of a second.
pub(crate) const AGGREGATE_FROM_CLIENTS: usize = 20_000;
/// From this many entries, a full table starts from a sample of its rows, for the same reason.
pub(crate) const SAMPLE_FROM_ENTRIES: usize = 10_000_000;

/// The candidates for such a sample: enough for swaps to have a choice, in a table that stays small.
pub(crate) fn sampled_sites(choose: usize) -> usize {
    4 * choose + 100
}

/// The clusters of the aggregated problem, if it is of use. Its errors fall in inverse proportion to
/// the clusters for each site to choose: 32 leave a few per cent, and fewer than 8 do not show where
/// a site belongs. A few thousand take no time that matters, and over a quarter of the clients would
/// save little.
pub(crate) fn clusters(clients: usize, choose: usize) -> Option<usize> {
    Some((32 * choose).max(4000).min(clients / 4)).filter(|&clusters| clusters >= 8 * choose)
}

/// The share of the time left for improving the aggregated problem, once it has given a first bound.
/// Its own bounds do not count, so the full problem gets more.
pub(crate) const AGGREGATE_TIME_SHARE: f64 = 0.4;

// Bounds on groups of sites

/// From this many sites, a pass bounds their gains in groups. A pass needs about a hundred groups for
/// each site to choose, at twice the time of a site, and under 50 million pairs take only 0.1 s.
pub(crate) fn groups_from_sites(clients: usize, choose: usize) -> usize {
    choose.saturating_mul((50_000_000 / clients.max(1)).max(200))
}

/// The first groups for each site to choose. Larger ones would all have to be cut.
pub(crate) const FIRST_GROUPS_PER_SITE: usize = 32;
/// A group of fewer sites takes no less time than their own gains.
pub(crate) const LEAST_GROUP: usize = 4;
/// The share of the gap that the groups may take from a pass's bound, and the most as a share of the
/// cost. Half of that loss takes about twice the time.
pub(crate) const GROUP_LOSS: (f64, f64) = (0.2, 0.04);

// Cost lists

/// The usual length of a list in the core problem. It holds about four open sites, since the exact
/// search closes many and the lists cannot grow there.
pub(crate) fn core_list_length(free: usize, choose: usize) -> usize {
    4 * (free / choose.max(1)) + 16
}

/// The most entries in a core problem's lists. At 24 bytes each, that is about 500 MB.
pub(crate) const MAX_CORE_ENTRIES: usize = 20_000_000;

// Local search

/// The rounds of restarts in a row that may fail before `local-search` ends. It has no bound to say
/// when more is hopeless.
pub(crate) const FAILED_ROUNDS: usize = 6;
/// The most work of a thread in one round, about 0.2 s. Threads share solutions only between
/// rounds.
pub(crate) const ROUND_WORK: usize = 100_000_000;

/// The restarts in one round. Each changes a few neighbouring sites, so this visits every part of a
/// solution of this many `sites` several times.
pub(crate) fn restarts_per_round(sites: usize) -> usize {
    20 + 10 * sites
}

/// The most random swaps in a restart. The descent undoes one too easily, and many lose the
/// solution.
pub(crate) const MOST_RANDOM_SWAPS: i32 = 4;
/// The chance that a random swap stays nearby. The others move a site to another region, which a
/// descent rarely does.
pub(crate) const NEARBY_SWAP_CHANCE: f64 = 0.75;
/// The rounds of restarts between two checks of the gap. One round fails too often to judge by.
pub(crate) const ROUNDS_PER_CHECK: usize = 8;
/// A heuristic phase has stalled when it leaves more than this share of the gap: at that rate it
/// would never close it.
pub(crate) const STALLED_GAP_SHARE: f64 = 0.99;

/// Crossover follows mixtures whose number of sites strays this far on the way. Parts seldom add or
/// drop more than one, and few of those are worth taking.
pub(crate) const CROSSOVER_IMBALANCE: usize = 16;

/// Annealing beside branch-and-cut. Each run draws its settings from ranges, evenly in the logarithm,
/// since no one value suits both lattices and towns.
pub(crate) mod annealing {
    /// The first temperature, as a share of what closing one of the less useful sites would cost.
    pub(crate) const TEMPERATURES: (f64, f64) = (0.005, 0.1);
    /// The temperature falls linearly by this share. A descent does the rest faster.
    pub(crate) const COOLING: f64 = 0.8;
    /// The moves of each site in a run.
    pub(crate) const SWEEPS: (f64, f64) = (30.0, 300.0);
    /// The open sites of a region. Crossover can keep the better side of each.
    pub(crate) const REGION_SITES: (f64, f64) = (10.0, 200.0);
    /// The work of a turn, which takes about as long as one of branch-and-cut. A single thread has to
    /// take it from the proof, and does a quarter.
    pub(crate) fn work(threads: usize) -> usize {
        if threads > 1 { 40_000_000 } else { 10_000_000 }
    }
    /// The sweeps between two rankings of the closed sites, which take as long as a sweep or less.
    pub(crate) const SWEEPS_PER_RANKING: usize = 8;
    /// The work of a move besides the entries that it visits.
    pub(crate) const STEP_WORK: usize = 30;
    /// The moves between two looks at the limits, some tens of microseconds.
    pub(crate) const MOVES_PER_POLL: usize = 64;
}

// Recombination

/// The most open sites in a region, so that branch-and-cut mostly finishes within its work.
pub(crate) const REGION_SITES: usize = 100;
/// About the most clients in a region, which limits its LP when each site has many.
pub(crate) const REGION_CLIENTS: usize = 30_000;
/// The most candidates for each open site. The LP solution and the local optima seldom use more.
pub(crate) const CANDIDATES_PER_SITE: usize = 4;
/// A site that is used less than this is a trace of early steps, and no candidate.
pub(crate) const LEAST_CANDIDATE_USE: f64 = 1e-3;
/// The share of the newest local optimum in the sites' frequencies. Later ones come from better
/// multipliers.
pub(crate) const NEWEST_SOLUTION_SHARE: f64 = 0.3;
/// The work of branch-and-cut in one region, about 0.1 s. It finds solutions early and spends the
/// rest on a proof that is of no use here.
pub(crate) const REGION_WORK: usize = 3_000_000;
/// A region's search ignores gains below this share of its cost, for the same reason.
pub(crate) const REGION_TOLERANCE: f64 = 1e-5;
/// Recombination ends when a round closes less than this share of the gap, and leaves the rest to
/// the exact search.
pub(crate) const LEAST_RECOMBINATION_GAIN: f64 = 0.03;

// The root ascent

/// The volume ascent on lists. It ends when 100 steps close under 5% of the gap, as the exact search
/// then does better. A warm start is near the optimum, and a step of the usual size would leave it.
pub(crate) fn root_ascent(is_warm: bool) -> Ascent {
    let ascent = Ascent::volume().patience(10).stagnation(100, 0.05).max_iterations(3000);
    if is_warm { ascent.first_factor(0.01) } else { ascent }
}

/// A first multiplier lies this share of the way from the client's nearest open site to its second.
/// Without a duality gap, an optimal one lies between the two.
pub(crate) const FIRST_MULTIPLIER_SHARE: f64 = 0.3;
/// In the plane the cost falls as 1/√p, so one more site saves this share of the cost for each
/// site. No multiplier need exceed the client's payment by more.
pub(crate) const MARGINAL_SITE_SHARE: f64 = 0.5;

// The matrix-free ascent

/// The primal-dual steps between two passes over all sites. A step visits only the active ones, and
/// is far cheaper.
pub(crate) const STEPS_PER_PASS: usize = 15;
/// The passes between two checks of progress. The bound does not rise at every pass.
pub(crate) const PASSES_PER_CHECK: usize = 4;
/// The ascent has stalled when the passes between two checks close less than this share of the gap.
pub(crate) const LEAST_ASCENT_GAIN: f64 = 0.1;
/// The stalled phases of ascent and search in a row after which the run ends with its gap.
pub(crate) const STALLED_PHASES: usize = 3;
/// With this many sites left for each one to choose, lists are short again and take over.
pub(crate) const FEW_REMAINING_PER_SITE: usize = 20;
/// Divided by the clients, the shortlisted sites for each one to choose. It keeps their lists
/// small.
pub(crate) const SHORTLIST_PAIRS: usize = 500_000;
/// The least and the most of those. Fewer leave swaps no choice, and more add little.
pub(crate) const SHORTLIST_PER_SITE: (usize, usize) = (4, 12);
/// The fraction by which a site is open when it becomes active: too little to disturb the others.
pub(crate) const FIRST_OPENING: f64 = 0.01;
/// The fraction below which a site stops being active, having shrunk to a fifth of its start.
pub(crate) const LEAST_OPENING: f64 = 0.002;
/// A cell's best site becomes active with this share of the typical gain, since the LP may want it
/// soon.
pub(crate) const CELL_LEADER_GAIN: f64 = 0.97;

/// The number of cells in space. With several for each site to choose, every region has a candidate.
pub(crate) fn site_cells(choose: usize) -> usize {
    6 * choose + 100
}

/// The sites of greatest gain that become active: the relaxed solution, and as many rivals.
pub(crate) fn active_by_gain(choose: usize) -> usize {
    2 * choose + 100
}

/// The relative step of the multipliers. It falls as 1/t, as a subgradient step must to converge.
pub(crate) fn multiplier_step(steps: usize) -> f64 {
    0.1 / (1.0 + steps as f64 / 20.0)
}

/// The share of a step's multipliers in their running mean, which weighs late steps most.
pub(crate) fn mean_share(steps: usize) -> f64 {
    8.0 / (steps as f64 + 8.0)
}

/// The step of the multipliers times that of the fractions. A primal-dual iteration is stable only
/// while this product is small.
pub(crate) const STEP_PRODUCT: f64 = 0.05;
/// A gain's trend is extended by this many steps, which damps oscillation.
pub(crate) const EXTRAPOLATED_STEPS: f64 = 4.0;
/// A fraction at most doubles or halves in one step, so that one odd gain cannot upset the rest.
pub(crate) const LARGEST_LOG_GROWTH: f64 = 0.7;
/// The range of a fraction. At zero it could never grow again, and it may overshoot 1 to push its
/// clients' multipliers down.
pub(crate) const OPENING_RANGE: (f64, f64) = (1e-6, 2.0);
/// Steps are relative, so a multiplier near zero moves as if it were the lesser of these shares of
/// its scale and of the typical gain.
pub(crate) const LEAST_MOVE_SHARES: (f64, f64) = (0.05, 0.1);
/// After the aggregated copy, the step count resumes from at most this, so that steps are long
/// enough to adapt to the true clients.
pub(crate) const STEPS_KEPT_FROM_AGGREGATE: usize = 100;
/// The consecutive sites that one thread takes. Neighbours share their clients in the cache.
pub(crate) const SITES_PER_RUN: usize = 16;
/// The rows of a table between two looks at the clock: a few milliseconds for the longest.
pub(crate) const ROWS_PER_CHECK: usize = 128;
/// Each thread has a number for every client, and adding these up outweighs more threads.
pub(crate) const MOST_PRIMAL_DUAL_THREADS: usize = 16;

// The exact search

/// The Lagrangean tree runs when at most this many sites are to be chosen. Its size grows
/// exponentially with their number.
pub(crate) const TREE_MOST_SITES: usize = 24;
/// The volume steps at a node of the tree. The parent's multipliers are nearly right.
pub(crate) const NODE_ITERATIONS: usize = 30;
/// The most pairs of a core problem that the tree holds as a matrix. In single precision they fit in
/// the last level of cache.
pub(crate) const DENSE_PAIRS: usize = 4_000_000;
/// The tree's work between two reports, about 0.05 s.
pub(crate) const TREE_SLICE_WORK: usize = 50_000_000;

/// The slices that the tree gets before branch-and-cut joins it: about 20 s divided by the number
/// of sites to choose, since the fewer they are, the likelier it is to finish alone.
pub(crate) fn tree_slices_alone(choose: usize) -> usize {
    400 / choose.max(1)
}

/// The tree's slices in one turn side by side, about a second. The two share results between turns.
pub(crate) const TREE_SLICES_PER_TURN: usize = 20;
/// The work of branch-and-cut in such a turn, of like duration so that neither waits long.
pub(crate) const CUT_WORK_PER_TURN: usize = 10_000_000;
/// The most entries for branch-and-cut. At about 150 bytes each, that is 1.2 GB.
pub(crate) const MAX_CUT_ENTRIES: usize = 8_000_000;
/// The most entries in all threads' copies of a larger core problem, about 1 GB.
pub(crate) const MAX_TREE_ENTRIES: usize = 40_000_000;
/// The most assignment variables in the compact MIP. Each takes about a kilobyte in the solver.
pub(crate) const MAX_MIP_PAIRS: usize = 3_000_000;
