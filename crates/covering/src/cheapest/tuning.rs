//! The thresholds of set covering with costs, each with its reason.
//!
//! No bound depends on one for its validity. Where a reason gives a direction and not a formula,
//! the value is empirical. A unit of work takes about a nanosecond.

/// The thresholds that tests lower, so that small instances take the paths of large ones.
#[derive(Clone, Debug)]
pub(crate) struct Tuning {
    /// Points with at most this many pairs in range are listed, which takes some ten milliseconds.
    pub(crate) listed_pairs: usize,
    /// The pairs of the first core problem: few enough for a pass in a twentieth of a second.
    pub(crate) first_core_pairs: usize,
    /// The pairs of the largest core problem, which takes eight bytes for each.
    pub(crate) most_core_pairs: usize,
    /// The fewest cells that meet a ball of the radius. With fewer, a core says little of the problem.
    pub(crate) least_density: f64,
    /// Up to this many clients, the weighting search starts with all. Generating them saves nothing.
    pub(crate) few_clients: usize,
    /// The least work of the first round, which is enough for local search to solve a small problem.
    pub(crate) first_work: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            listed_pairs: 1_000_000,
            first_core_pairs: 300_000,
            most_core_pairs: 30_000_000,
            least_density: 12.0,
            few_clients: 2_000,
            first_work: 300_000,
        }
    }
}

// The problem

/// The clients whose rows estimate the number of pairs, to within about a tenth.
pub(super) const SAMPLE: usize = 256;
/// The rows or columns that are listed between two looks at the clock.
pub(super) const BATCH: usize = 256;
/// Sums of fractional costs that differ by this share count as equal. It is far above their
/// rounding errors, and far below the tolerance of `optimal`.
pub(super) const COST_TOLERANCE: f64 = 1e-10;
/// The share of a time limit for the first stage when backup follows. The cost comes first, but most
/// of its gain comes early.
pub(super) const FIRST_STAGE_SHARE: f64 = 0.6;

// Rounds

/// The name under which the ascent reports.
pub(super) const ASCENT_PHASE: &str = "Lagrangean bound";
/// The most work of a round, so that the two sides exchange results every few seconds.
pub(super) const MOST_WORK: usize = 4_000_000_000;
/// With no way left to raise the bound, a run ends once it has gone without a better solution for
/// as long as it took to find the last, plus this much work.
pub(super) const PATIENCE: usize = 20_000_000_000;
/// While an exact search runs and local search has long found nothing, local search gets one part
/// in this many of the work.
pub(super) const IDLE_SHARE: usize = 4;
/// The work between two looks at the clock.
pub(super) const CLOCK_WORK: usize = 100_000;
/// The work of updating a cover for one pair.
pub(super) const PAIR_WORK: usize = 3;

// Local search

/// The sites whose gains greedy completion compares for one client. More gain little for their time.
pub(super) const SHORTLIST: usize = 6;
/// The sites for each client in local search's core, in turns. Narrow cores are quick and usually
/// hold an optimum; wide ones help where many sites have about the same reduced cost.
pub(super) const BREADTHS: [usize; 4] = [5, 10, 5, 40];
/// Among points, a client's best sites are near copies of each other, so it gets this many times more.
pub(super) const POINT_BREADTH: usize = 4;
/// Repairing covers that miss clients takes at most one part in this many of the weighting search's work.
pub(super) const REPAIR_SHARE: usize = 8;
/// A site counts as costing at least this share of the mean, so that free sites can be ranked.
pub(super) const LEAST_COST: f64 = 1e-6;
/// A flipped site is tabu for up to this many steps, drawn at random against cycles.
pub(super) const MOST_TENURE: u64 = 3;
/// The open sites that are compared for closing. A sample keeps a step's time independent of size.
pub(super) const SAMPLED_SITES: usize = 200;
/// Annealing's first temperatures, in turns, as shares of the objective that a site stands for.
/// The hot runs forget the incumbent, and the others refine it.
pub(super) const HEATS: [f64; 3] = [0.05, 0.1, 0.02];
/// The same for the run on the whole problem, which should keep its start's layout.
pub(super) const POLISH_HEAT: f64 = 0.004;
/// The last temperature, at which hardly any move uphill is taken.
pub(super) const COLDEST: f64 = 0.002;
/// The share of moves that only close a site, and the share that need close none.
pub(super) const LONE_FLIPS: f64 = 0.05;
/// The share of moves that open a site anywhere. Most swaps that pay are between neighbours.
pub(super) const FAR_SWAPS: f64 = 0.2;
/// The random open sites that a move may close, beside those that share clients with the new one.
pub(super) const RIVALS: usize = 3;
/// The work of a move, apart from its pairs.
pub(super) const MOVE_WORK: usize = 150;
/// The number of times that a run lowers the temperature and adapts the prices.
pub(super) const PRICE_UPDATES: usize = 1000;
/// The factor of one adaptation: a price can double in a twentieth of a run.
pub(super) const PRICE_STEP: f64 = 1.015;
/// A price stays within this factor of its first guess, so that it can soon come back.
pub(super) const PRICE_RANGE: f64 = 30.0;

// The bound

/// The sites for each client in the ascent's core, as in Caprara, Fischetti and Toth (1999).
pub(super) const CORE_BREADTH: usize = 5;
/// A site whose average value is above this stays in the core.
pub(super) const USED_VALUE: f64 = 0.002;
/// A client that the relaxed solutions cover more than this is not added to the core.
pub(super) const AMPLE_SUPPLY: f64 = 1.2;
/// The iterations of the first pass. Its core is a poor one, so they are few.
pub(super) const FIRST_ITERATIONS: usize = 150;
/// The most iterations of a pass. The volume algorithm gains little after them.
pub(super) const MOST_ITERATIONS: usize = 1500;
/// A pass may take this much work however many iterations that is, so a small problem needs only one.
pub(super) const LEAST_PASS_WORK: usize = 40_000_000;
/// The step factor at which an ascent ends. The LP of branch-and-cut closes the rest sooner.
pub(super) const LAST_FACTOR: f64 = 0.001;
/// An ascent also ends when this many steps close less than this share of the gap.
pub(super) const STAGNATION: (usize, f64) = (100, 0.002);
/// The bound has stalled when a pass closes less than this share of the gap.
pub(super) const NOTABLE_GAIN: f64 = 0.05;
/// The passes before the bound can count as stalled: the first on new cells may well lose.
pub(super) const LEAST_PASSES: usize = 3;
/// Cells shrink no further than this many to a ball. Only duplicate points would need more.
pub(super) const MOST_DENSITY: f64 = 1e5;
/// The work of pricing by the spatial trees, for each client and site, if few clients have a
/// multiplier and if all do.
pub(super) const SCAN_WORK: [usize; 2] = [300, 1200];

// The exact search

/// The work of a unit of branch-and-cut's own.
pub(super) const CUTS_WORK: usize = 100;
/// Among many sites, merging equal clients seldom divides the pairs by more than this. It is not
/// tried where that would not be enough, since it takes long to fail.
pub(super) const MERGING_GAIN: f64 = 2.0;
/// The most sites of the Lagrangean tree. With more, its nodes are no longer cheap.
pub(super) const MOST_TREE_SITES: usize = 5_000;
/// The steps of the ascent at a node of that tree. After them, branching gains more.
pub(super) const NODE_ITERATIONS: usize = 40;
/// That ascent's first step factor, and the failed steps after which it shrinks. So short a run must
/// start boldly and adapt quickly.
pub(super) const NODE_FACTOR: f64 = 0.4;
pub(super) const NODE_PATIENCE: usize = 5;
/// It starts afresh when fixing leaves less than this share of its sites.
pub(super) const RESTART_BELOW: f64 = 0.5;
/// The most sites and pairs that it is started on. Beyond them, the first LP would take hours.
pub(super) const MOST_EXACT_SITES: usize = 200_000;
pub(super) const MOST_EXACT_PAIRS: usize = 6_000_000;
