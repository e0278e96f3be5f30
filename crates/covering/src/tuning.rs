//! The thresholds of the maximal covering solvers, each with its reason.
//!
//! They trade speed against memory and the quality of early answers; no bound depends on one for
//! its validity. Where a reason gives a direction and not a formula, the value is empirical.
use relax::Ascent;

// Storage

/// Points with more pairs than this take the matrix-free path. Listing and presolving this many take
/// about a tenth of a second, which is as long as that path needs for a good solution and a bound.
pub(crate) const LISTED_PAIRS: usize = 2_000_000;
/// The pairs are only estimated, so listing gives up at this multiple of that number.
pub(crate) const ESTIMATE_MARGIN: usize = 4;
/// With more pairs, presolve takes long enough to be worth a solution and a bound before it.
pub(crate) const ANSWER_BEFORE_PRESOLVE_FROM: usize = 1_000_000;
/// The most passes of the interchange that improves that solution. Later ones move few sites.
pub(crate) const INTERCHANGE_PASSES: usize = 6;
/// The clients in the sample that answers a run which is stopped during set-up. It is solved after the
/// limit, so it is small.
pub(crate) const SAMPLED_CLIENTS: usize = 2000;
/// The sample also ends at this many pairs, some ten milliseconds' worth.
pub(crate) const SAMPLED_PAIRS: usize = 500_000;
/// And once its clients times the sites pass this, which bounds the scan of a table in the same way.
pub(crate) const SAMPLED_DISTANCES: usize = 20_000_000;
/// Of more sites than this that are points, it takes an even sample. Indexing these takes a few
/// milliseconds, and a million half a second.
pub(crate) const SAMPLED_SITES: usize = 10_000;
/// Up to this many points are indexed even after the limit, since that takes a twentieth of a second
/// and gives a better answer than the sample.
pub(crate) const INDEXED_AFTER_LIMIT: usize = 200_000;

// The root ascent

/// The volume ascent. The quick one ends when 100 steps close under 3% of the gap, since fixing
/// soon gives a smaller problem to go on with. The `thorough` one precedes a long exact search, where
/// a slightly better bound saves many nodes, so it averages more slowly and runs for longer.
pub(crate) fn root_ascent(thorough: bool) -> Ascent {
    let ascent = Ascent::volume().patience(10).max_iterations(3000).stagnation(100, 0.03);
    if thorough { ascent.patience(30).largest_share(0.03).stagnation(300, 0.01) } else { ascent }
}

/// Below this many pairs, waking a thread to sum gains costs more than it saves.
pub(crate) const PARALLEL_GAINS_FROM: usize = 300_000;
/// Rounding values a client at its multiplier plus this share of its weight, so that one whose
/// multiplier is zero still breaks ties.
pub(crate) const ROUNDING_WEIGHT_SHARE: f64 = 1e-3;
/// A site with a greater LP value opens at once in a rounding, which leaves the greedy few to add.
pub(crate) const LP_OPEN_ABOVE: f64 = 0.9;

// Fixing

/// When a smaller core problem is worth a new start: fixing must leave at most this share of the
/// sites. The more work a restart discards, the smaller the share.
pub(crate) mod restart_share {
    /// Straight after an ascent, which would be repeated with no better solution to aim at.
    pub(crate) const AFTER_ASCENT: f64 = 0.5;
    /// While annealing runs are short or still improving, and the exact search has barely begun.
    pub(crate) const EARLY: f64 = 0.8;
    /// Once the exact search has had a large share of the work.
    pub(crate) const LATE: f64 = 0.6;
    /// When annealing first reaches its longest runs: always, to get the thorough ascent.
    pub(crate) const FOR_THOROUGH_ASCENT: f64 = 1.0;
}

// Annealing

/// The moves for each site in the first run. Easy instances are proven after it, so it is short.
pub(crate) const FIRST_MOVES: usize = 300;
/// Each run is this many times longer than the last, so the short ones are a small part of the
/// total.
pub(crate) const MOVES_GROWTH: usize = 7;
/// The moves for each site in the longest run. Beyond it, several runs and recombination do better.
pub(crate) const MOST_MOVES: usize = 100_000;
/// The moves at one temperature, and between two looks at the clock.
pub(crate) const MOVES_PER_TEMPERATURE: usize = 256;

/// The temperature at which a good solution begins to change, as a share of what one site covers,
/// when this share of the weight is `uncovered`. The less is uncovered, the smaller the differences
/// between good solutions.
pub(crate) fn base_temperature(uncovered: f64) -> f64 {
    0.002 + 0.07 * uncovered.clamp(0.0, 0.25).sqrt()
}

/// A run on all sites starts at this multiple of the base temperature, to leave its local optimum.
pub(crate) const REHEAT_FACTOR: f32 = 1.5;
/// A region starts at the base temperature times e to a power in this range. No one value suits
/// both dense and sparse regions.
pub(crate) const REGION_LOG_TEMPERATURE: std::ops::Range<f32> = -1.0..0.5;
/// The temperature falls linearly by this share. A descent does the rest faster.
pub(crate) const COOLING: f32 = 0.9;
/// The open sites in a region: a site and one or two rings of neighbours, which must shift
/// together.
pub(crate) const REGION_SITES: std::ops::RangeInclusive<usize> = 6..=20;
/// The moves for each site of a region are this times 2, 4, 8 or 16, since the need is not known.
pub(crate) const REGION_MOVES: usize = 150;
/// The chance that a region first gives a site to another, which steps between similar sites cannot
/// do.
pub(crate) const RELOCATION_CHANCE: f64 = 0.2;
/// A relocation takes the least useful of this many random open sites to the best of this many
/// closed ones. Sampling varies the choice from one try to the next.
pub(crate) const RELOCATION_DRAWS: (usize, usize) = (3, 30);
/// The similar sites that a site may step to: enough to surround it in the plane.
pub(crate) const NEIGHBOURS: usize = 16;
/// The clients of a site that are sampled to find similar sites. All would take quadratic time.
pub(crate) const SIMILARITY_SAMPLE: usize = 48;
/// The most clients in a thread's cache of differences between sites, 120 MB.
pub(crate) const MAX_STORED_DIFFERENCES: usize = 30_000_000;

/// Local search ends after this many rounds in a row with no better solution.
pub(crate) const LOCAL_SEARCH_STALLS: usize = 3;
/// The moves for each site in its longest run: about a second for a hundred sites.
pub(crate) const LOCAL_SEARCH_MOST_MOVES: usize = 15_000;

// The elite pool

/// The solutions kept. Their sites together must make a problem that branch-and-cut solves quickly.
pub(crate) const POOL_SIZE: usize = 8;
/// The work of branch-and-cut on the pool, about 0.3 s. It finds solutions early, and its proof is
/// of no use.
pub(crate) const RECOMBINATION_WORK: usize = 5_000_000;
/// With more clients, that work would not solve even the first LP.
pub(crate) const RECOMBINATION_MOST_CLIENTS: usize = 50_000;
/// With at most this share of the weight uncovered, and no bound against it, some runs try to cover
/// everyone. Annealing has too little to steer by there.
pub(crate) const NEARLY_ALL_COVERED: f64 = 0.002;
/// The work of such a run for each annealing move that it replaces, for a like duration.
pub(crate) const WEIGHTING_WORK_PER_MOVE: usize = 40;

// The exact search

/// The Lagrangean tree takes core problems with at most this many sites to choose. Its size grows
/// exponentially with their number.
pub(crate) const TREE_MOST_SITES: usize = 24;
/// It also needs this many sites for each client. On sparser problems the LP is cheap and cuts are
/// strong.
pub(crate) const TREE_LEAST_DENSITY: usize = 10;
/// The volume steps at a node of the tree. The parent's multipliers are nearly right.
pub(crate) const NODE_ITERATIONS: usize = 50;
/// The most pairs for branch-and-cut, which keeps its LP under a gigabyte.
pub(crate) const MAX_CUT_PAIRS: usize = 5_000_000;
/// The most pairs in the compact MIP. Each takes about a hundred bytes on its way into the solver.
pub(crate) const MAX_MIP_PAIRS: usize = 30_000_000;
/// The tree's units of work that take as long as one of branch-and-cut.
pub(crate) const TREE_WORK_PER_CUT_WORK: usize = 40;
/// A gap of this much of what one site covers is large: a proof is unlikely soon, and clusters
/// raise the bound faster than the tree does.
pub(crate) const LARGE_GAP: f64 = 0.1;
/// The open sites in a cluster on average: enough to beat the LP bound, and few enough to solve
/// exactly.
pub(crate) const CLUSTER_SITES: usize = 5;
/// The clusters' share of a time limit. Their bound counts only if all finish, so they get most of
/// it.
pub(crate) const CLUSTER_TIME_SHARE: f64 = 0.8;

/// The work of the exact search between two rounds of annealing, in the units of branch-and-cut.
///
/// The problem has this many `pairs` and sites to `choose`, its `gap` is in units of what one site
/// covers, and annealing has had this many `stalls` in a row.
pub(crate) fn exact_work(pairs: usize, choose: usize, gap: f64, stalls: usize) -> usize {
    /// While annealing improves, a likely proof gets about a tenth of a second.
    const FIRST: f64 = 2e6;
    /// After a stall the solution is probably optimal, and a likely proof gets much more.
    const PER_STALL: f64 = 1e7;
    /// An unlikely proof gets this too, so that every search ends in one, given time.
    const LEAST_PER_STALL: f64 = 1e6;
    /// A problem with no more pairs, or no more sites to choose, is usually proven whatever its gap.
    const SMALL: (usize, usize) = (30_000, 12);
    /// So it gets this multiple of the work.
    const SMALL_FACTOR: f64 = 4.0;

    // A tree grows fast with the gap, so beyond a large one the work is scaled down by its square.
    let is_small = pairs <= SMALL.0 || choose <= SMALL.1;
    let factor = if is_small { SMALL_FACTOR } else { (LARGE_GAP / gap).min(1.0).powi(2) };
    // Annealing's rounds stay the same length, so with this square its share of the time vanishes.
    let stalled = (stalls * stalls) as f64;
    (factor * (FIRST + PER_STALL * stalled) + LEAST_PER_STALL * stalled) as usize
}

// Lagrangean relaxation with clusters

pub(crate) mod lagclus {
    use relax::Ascent;

    /// The ascent on the clusters. It starts at the LP's duals, near the optimum, so its steps are
    /// short. Each runs a local search in every cluster, so they are few.
    pub(crate) fn ascent() -> Ascent {
        Ascent::volume().first_factor(0.02).patience(20).largest_share(0.1).max_iterations(300)
    }

    /// The annealing moves on the first solution. They are many because its cost decides which sites
    /// are ruled out.
    pub(crate) const FIRST_MOVES: usize = 2_000_000;
    /// The most of those for each candidate site, so that a small problem stays quick.
    pub(crate) const FIRST_MOVES_PER_CANDIDATE: usize = 1000;
    /// The annealing moves for each site of a repaired solution, which is annealed after every ascent.
    pub(crate) const REPAIR_MOVES: usize = 2_000;
    /// The most times that the clusters are solved exactly. Each time but the last finds solutions that
    /// local search had missed.
    pub(crate) const MOST_PROOFS: usize = 5;
    /// The share of the gap that an ascent must close, and that the clusters' searches may leave. Less
    /// would hardly show in the result.
    pub(crate) const PRECISION: f64 = 0.01;
    /// The ascents' share of a time limit. The proof takes longer, and is worth nothing unless it ends.
    pub(crate) const ASCENT_TIME_SHARE: f64 = 1.0 / 3.0;
    /// The most solutions that a cluster remembers. All are repriced at every step.
    pub(crate) const REMEMBERED: usize = 200;
    /// The sites that a restart closes and opens. The descent would undo a single swap.
    pub(crate) const RESTART_SWAPS: usize = 2;
    /// The restarts that check a new best value, which may only be due to a missed solution.
    pub(crate) const RECORD_RESTARTS: usize = 10;
    /// When no more sites than this can pay for themselves, a Lagrangean tree for each number of sites
    /// is many times faster than branch-and-cut.
    pub(crate) const TREE_MOST_SITES: usize = 14;
    /// A site with a greater LP value opens in a rounding. It is below one half, a common value, and
    /// the descent closes what is too much.
    pub(crate) const LP_OPEN_ABOVE: f64 = 0.4;
    /// The largest LP worth solving. Beyond it, the volume algorithm's multipliers are nearly as good
    /// and take far less time.
    pub(crate) const MAX_LP_PAIRS: usize = 50_000;
    /// Below this many pairs, waking a thread for one step costs more than it saves.
    pub(crate) const PARALLEL_FROM: usize = 20_000;
}

// The matrix-free path

pub(crate) mod matrix_free {
    use crate::model::cover::MAX_PAIRS;

    /// The sizes of the listed problems and of the rounds. Tests shrink them.
    #[derive(Clone, Debug)]
    pub(crate) struct Sizes {
        /// The pairs of the first aggregation.
        pub(crate) first_pairs: usize,
        /// The pairs of later aggregations, and of samples of the LP's sites.
        pub(crate) annealed_pairs: usize,
        /// The pairs that the exact search is given in the first rounds.
        pub(crate) exact_pairs: usize,
        /// The work of the first annealing run, in moves times the clients of a site.
        pub(crate) first_work: usize,
        /// The most rounds.
        pub(crate) rounds: usize,
    }

    impl Sizes {
        pub(crate) const DEFAULT: Self = Self {
            // The first solution then takes some ten milliseconds.
            first_pairs: 300_000,
            // Annealing caches several times this for each thread.
            annealed_pairs: 2_000_000,
            // The exact search then stays within a few hundred megabytes.
            exact_pairs: 5_000_000,
            // Some thirty milliseconds.
            first_work: 10_000_000,
            // The last allows the exact search all the pairs that can be listed.
            rounds: 14,
        };

        /// From once to twice the annealed pairs, so that successive rounds get different groups.
        pub(crate) fn aggregated_pairs(&self, round: usize) -> usize {
            self.annealed_pairs + round % 4 * self.annealed_pairs / 3
        }

        /// A sample must hold several sites for each open one, whose pairs grow with the clients.
        pub(crate) fn sampled_pairs(&self, clients: usize) -> usize {
            self.annealed_pairs.max(8 * clients)
        }

        /// Rounds double in length. After the seventh, about a minute, the bound has stopped rising,
        /// and only memory can buy a proof.
        pub(crate) fn exact_pairs(&self, round: usize) -> usize {
            (self.exact_pairs << round.saturating_sub(6)).min(MAX_PAIRS)
        }

        /// Beyond 256 times the first, several runs do better than a longer one.
        pub(crate) fn annealing_work(&self, run: usize) -> usize {
            self.first_work.saturating_mul(1 << (2 * run).min(run + 2).min(8))
        }
    }

    /// The annealing moves for each of `open` sites that take about this much `work`, when a site has
    /// this many `clients`.
    pub(crate) fn moves(work: usize, open: usize, clients: usize) -> usize {
        /// A move's overhead, in clients.
        const OVERHEAD: usize = 50;
        (work / (open * (clients + OVERHEAD))).clamp(1, super::MOST_MOVES)
    }

    /// The greatest diagonal of a group, in radii. Wider groups say little about who covers whom.
    pub(crate) const WIDEST_GROUP: f64 = 0.5;
    /// The most times that groups are narrowed. Each is a pass over the points, and two usually do.
    pub(crate) const REFINEMENTS: usize = 4;
    /// An aggregation misjudges the covered weight by about this share, so it cannot close a smaller gap.
    pub(crate) const AGGREGATION_ERROR: f64 = 0.002;
    /// The rounds of local search after the first solution. More find little.
    pub(crate) const LOCAL_SEARCH_ROUNDS: usize = 3;

    /// The first reach of the descent, in radii: the error of the coarsest aggregation.
    pub(crate) const FIRST_REACH: f64 = 0.3;
    /// The sites tried at one reach. With the open site they fill two leaves of a tree.
    pub(crate) const TRIED_SITES: usize = 31;
    /// The reach halves at most this often, which only matters where many sites coincide.
    pub(crate) const MOST_HALVINGS: usize = 10;
    /// A pass that adds less than this share of the covered weight is the last.
    pub(crate) const LEAST_PASS_PROFIT: f64 = 2e-5;
    /// The most passes. Sites that push each other along are left to annealing.
    pub(crate) const DESCENT_PASSES: usize = 8;

    /// The pricings in a round. Each lets the working set move towards the best sites.
    pub(crate) const PRICINGS_PER_ROUND: usize = 2;

    /// The steps before a pricing. The first take about as long as the pricing does, and later ones
    /// average over more.
    pub(crate) fn sifting_steps(round: usize) -> usize {
        50 << round.min(4)
    }

    /// The working set has room for this many sites for each open one, since the LP splits them.
    pub(crate) const WORKING_SITES_PER_OPEN: usize = 20;
    /// One site may enter for this many places in the working set.
    pub(crate) const CAPACITY_PER_ENTRANT: usize = 2;
    /// An entrant's value, as a share of an even one. More would upset the multipliers.
    pub(crate) const ENTRY_VALUE: f64 = 0.5;
    /// The least value, in the same unit, so that a site can come back within tens of steps.
    pub(crate) const LEAST_VALUE: f64 = 1e-4;
    /// The least multiplier, as a share of the client's weight or of the mean multiplier, for the
    /// same reason. It costs the bound about this share.
    pub(crate) const LEAST_MULTIPLIER: f64 = 1e-4;
    /// A multiplier starts at this share of its weight, or of the mean weight, or higher. The first
    /// bound's are all zero where the widened balls could cover everyone.
    pub(crate) const LEAST_FIRST_MULTIPLIER: f64 = 0.2;
    /// Supplies are kept above this, which is above the rounding of their running sum.
    pub(crate) const LEAST_SUPPLY: f64 = 1e-9;
    /// A step counts a site's gain as within these multiples of the mean. The step lengths are only
    /// stable for small changes.
    pub(crate) const RATIOS: (f64, f64) = (0.5, 1.2);
    /// The most threads in a step. Each adds a pass over the clients.
    pub(crate) const MOST_PARTS: usize = 4;

    /// A sample has up to this many of the LP's sites for each open one.
    pub(crate) const SAMPLED_PER_OPEN: f64 = 64.0;
    /// The solutions whose sites join a sample, so that annealing can combine them.
    pub(crate) const RECENT_SOLUTIONS: usize = 6;
    /// Merging clients rarely divides the pairs by more than this, so larger problems are not tried.
    pub(crate) const MERGING_FACTOR: usize = 20;
}
