//! The solver's thresholds, each with its reason.
//!
//! Apart from the allowances for rounding, they trade speed against memory and the quality of early
//! answers, and no bound depends on one. Where a reason gives a direction and not a formula, the
//! value is empirical. Work is counted in units of about a nanosecond.

use crate::bounds::Effort;

// Rounding

/// A client that lacks no more than this part is served in full. It is far above the rounding of a
/// network simplex, and far below what the checker forgives.
pub(crate) const SHORTFALL: f64 = 1e-9;
/// Split loads may exceed a capacity by this share, since such clients are scaled up.
pub(crate) const OVERFLOW: f64 = 1e-8;
/// A flow of less than this part of its client is left over from rounding.
pub(crate) const RESIDUE: f64 = 1e-12;
/// A smaller relative gain may be rounding, and could make a search cycle.
pub(crate) const LEAST_GAIN: f64 = 1e-11;

// Memory

/// The most listed pairs: 320 MB, and half as much again for the relaxation's copy.
pub(crate) const MAX_PAIRS: usize = 20_000_000;
/// The most pairs in a transportation problem, which takes about a second and 200 MB.
pub(crate) const MAX_TRANSPORT: usize = 12_000_000;
/// The tree forgets which sets of sites it has tried once they take about 30 MB.
pub(crate) const MAX_KNOWN: usize = 2_000_000;

// Lists

/// The first length of a list: the ring of sites around a client, and the next.
pub(crate) const FIRST_LIST: usize = 16;
/// The lists that are made before any limit is looked at hold this many pairs, or one a client.
pub(crate) const FIRST_PAIRS: usize = 400_000;
/// Lists grow in batches of this many clients, between which the clock is read.
pub(crate) const LIST_BATCH: usize = 256;
/// The sites that count as near a client: about the ring around it.
pub(crate) const NEAR_SITES: usize = 8;

// The relaxation

/// A knapsack with more gaining clients is solved as a continuous one, whose bound is then close.
pub(crate) const WHOLE_ITEMS: usize = 60;
/// The same in covering, whose knapsacks are near subset-sum problems, and so slow for little gain.
pub(crate) const WHOLE_ITEMS_COVERING: usize = 16;
/// The most states of a site's knapsack. Only profits in proportion to demands need more.
pub(crate) const SITE_STATES: usize = 300;
/// The most states of the knapsack that chooses sites, which is solved once for all sites' own.
pub(crate) const CHOICE_STATES: usize = 3000;
/// Up to this many free sites, that knapsack is solved again for each one's penalty.
pub(crate) const EXACT_PENALTIES: usize = 400;
/// A site that was in question is likely to be so again for this many steps.
pub(crate) const FAVOUR: u8 = 4;
/// Each client keeps this many pairs in the relaxation, so that it has somewhere else to go.
pub(crate) const LEAST_ENTRIES: usize = 3;
/// A multiplier at this share of its level may want to pass it.
pub(crate) const NEAR_LEVEL: f64 = 0.99;
/// A multiplier moves at least as one of this share of the mean would, or zero would never move.
pub(crate) const LEAST_SCALE: f64 = 0.05;
/// A row's price has to offset differences between gains, which are about this share of a gain.
pub(crate) const ROW_SCALE: f64 = 0.1;
/// The stride of the search for the surrogate multiplier: about the error of a guess.
pub(crate) const SURROGATE_STRIDE: f64 = 0.25;
/// Steps aim this share above the incumbent.
pub(crate) const OVERSHOOT: f64 = 1e-3;
/// Steps with a smaller factor no longer move the bound.
pub(crate) const LAST_FACTOR: f64 = 1e-5;
/// Progress is measured over this many steps, since single ones often fail.
pub(crate) const STRETCH: usize = 20;
/// With fewer pairs, a step takes less time than waking the threads.
pub(crate) const PARALLEL_PAIRS: usize = 100_000;
/// Sites differ in their work, so each thread gets several batches.
pub(crate) const BATCHES_PER_THREAD: usize = 8;
/// The running weights are scaled down from here, well before single precision overflows.
pub(crate) const LARGEST_TOTAL: f64 = 1e20;
/// A site with a smaller average is a trace of early steps.
pub(crate) const LEAST_AVERAGE: f64 = 0.003;
/// The averages of a clique must sum to this, since they are only near a solution of the LP.
pub(crate) const VIOLATED_CLIQUE: f64 = 1.1;
/// The root has converged once a round closes less than this share of the gap.
pub(crate) const ROOT_PROGRESS: f64 = 0.02;
/// A gap counts as at most this share of the bound, since a wider one is the incumbent's fault.
pub(crate) const WIDE_GAP: f64 = 0.02;
/// The most rounds at the root. Only a steady supply of cliques needs so many.
pub(crate) const ROOT_ROUNDS: usize = 40;

/// The first round is short and has much room if its multipliers are a guess, far from the best.
pub(crate) fn first_round(is_guess: bool) -> Effort {
    Effort {
        steps: 80,
        factor: if is_guess { 0.1 } else { 0.05 },
        share: 0.1,
        patience: 10,
        progress: 0.0,
        margin: if is_guess { 0.6 } else { 0.25 },
    }
}

/// Later rounds average over ever more steps, which brings them nearer to the optimum. While the
/// levels hold multipliers back, the last round is repeated with more room.
pub(crate) fn later_round(factor: f64, last: Effort, is_held: bool) -> Effort {
    if is_held {
        return Effort { margin: (1.5 * last.margin).min(1.0), ..last };
    }
    Effort {
        steps: (last.steps * 3 / 2).min(300),
        factor: factor.clamp(0.01, 0.3),
        share: (last.share * 0.7).max(0.02),
        patience: 20,
        progress: 0.0,
        margin: 0.15,
    }
}

// Clusters of sites, and the cuts on them

/// The most sites that are clustered. Their matrix then takes 36 MB, and a tree on more ends too
/// seldom to repay it.
pub(crate) const MOST_CLUSTERED: usize = 3000;
/// The clients are sampled so that the matrix takes about this many products, or 30 ms.
pub(crate) const LIKENESS_WORK: usize = 30_000_000;
/// A cluster's open capacity must be this share of a site from a whole number; less may be noise.
pub(crate) const CUT_FRACTION: f64 = 0.05;
/// A cut must be violated by this share of a site's capacity, for the same reason.
pub(crate) const VIOLATED_CUT: f64 = 0.01;
/// A cluster that opens more sites gets no cut, since its edge makes up for a fraction at little cost.
pub(crate) const MOST_CUT_SITES: f64 = 30.0;
/// The cuts of one cluster differ in few clients, so more than these only slow the steps.
pub(crate) const CUTS_PER_CLUSTER: usize = 4;
/// A cut's price moves this many times as fast, for its size, as its clients' multipliers. From 1 to 10
/// do equally well, and 0.1 takes twice the rounds.
pub(crate) const CUT_SCALE: f64 = 3.0;
/// The cuts have converged once so many rounds in a row close less than this share of the gap. The
/// first round only finds cuts, and a later one may lack the cut that the next needs.
pub(crate) const SLOW_CUT_ROUNDS: usize = 3;
pub(crate) const CUT_PROGRESS: f64 = 0.02;
/// With fewer open sites, the tree settles the clusters' counts sooner than the cuts do.
pub(crate) const LEAST_CUT_SITES: usize = 15;
/// A round with cuts starts from good multipliers, and must average well enough to separate.
pub(crate) const CUT_ROUND: Effort =
    Effort { steps: 120, factor: 0.03, share: 0.06, patience: 20, progress: 0.0, margin: 0.3 };

/// A later round starts with a factor in this range, since new cuts move the best multipliers.
pub(crate) const CUT_FACTORS: (f64, f64) = (0.03, 0.3);
/// Cuts start once a turn of the plain ascent closes less than this share of the gap that it leaves.
pub(crate) const SLOW_TURN: f64 = 0.3;

// Assignment

/// The sites that a client may move to. Dearer ones hardly ever help.
pub(crate) const OPTIONS: usize = 4;
/// The moves out of a site that are kept. A search of the site takes their square.
pub(crate) const EXITS: usize = 40;
/// When the clients do not fit, both grow by this factor.
pub(crate) const WIDER: usize = 4;
/// An overload first costs its site's charge and this share of the usual cost of a move.
pub(crate) const FIRST_PRICE: f64 = 0.2;
/// A charge counts up to this many times that cost. Above it, it is a penalty for missing capacity.
pub(crate) const DEAREST_PRICE: f64 = 100.0;
/// The price of an overload rises by up to this share in a step. Smaller steps find cheaper repairs.
pub(crate) const RAISE: f64 = 1.0;
/// After so many rises a price has grown a millionfold, and the overload is not for want of that.
pub(crate) const RAISES: usize = 40;
/// Between rounds a price falls to between this share and all of itself, which leaves a local optimum.
pub(crate) const FALL: f64 = 0.1;
/// No price falls below this share of its first value, from which it would take long to recover.
pub(crate) const LEAST_PRICE: f64 = 0.3;
/// A descent that takes this many moves for each client is cycling.
pub(crate) const MOVES_PER_CLIENT: usize = 20;
/// The rounds of search for sites from the root's relaxation.
pub(crate) const ROUNDS: usize = 5;
/// The rounds at a node, where most sets of sites are no good.
pub(crate) const NODE_ROUNDS: usize = 3;
/// The rounds when the clients have not fitted, since any solution is then worth much.
pub(crate) const PACKING_ROUNDS: usize = 3;
/// A transportation problem is solved on all pairs if they are this few, which takes milliseconds.
pub(crate) const SMALL_TRANSPORT: usize = 100_000;
/// The same if the open sites are at most this many times the near ones, which would save little.
pub(crate) const NARROW: usize = 3;

// Sites

/// The steps that the repair of the rules takes in any case, and the work that it may add.
pub(crate) const REPAIR_STEPS: usize = 100;
pub(crate) const REPAIR_WORK: usize = 50_000_000;
/// The first solution opens this many times the capacity that is needed, so that the clients fit.
pub(crate) const SPARE: f64 = 1.1;
/// The passes of location-allocation from sites that are only spread evenly.
pub(crate) const FIRST_PASSES: usize = 12;
/// The passes from the relaxation's sites, which are nearly in place.
pub(crate) const LATER_PASSES: usize = 4;
/// A pass that gains less than this share is the last, since other methods then gain more.
pub(crate) const SLOW_PASS: f64 = 2e-3;

// Swaps in covering

/// The first search ends after this many steps without gain. Later ones get ever more.
pub(crate) const PATIENCE: usize = 16;
/// It gets at most this share of the time, so that a bound follows.
pub(crate) const SWAP_TIME: f64 = 0.6;
/// A step that gains less than this share counts as one without gain.
pub(crate) const SLOW_SWAPS: f64 = 1e-3;
/// A client at the radius costs this share of its worth: little enough that long chains of
/// transfers still pay.
pub(crate) const PULL: f64 = 0.03;
/// Leaving a client to another site costs this share of what losing it would cost more.
pub(crate) const INERTIA: f64 = 0.1;
/// Two swaps are independent enough if they share at most this part of their clients.
pub(crate) const OVERLAP: f64 = 0.3;
/// The candidates that are drawn for each open site in a step. They then cost as much as its flows.
pub(crate) const SWAP_CANDIDATES: usize = 8;
/// They come from all of a central client's list, or its nearer half, and so on, this many times.
pub(crate) const SWAP_SCALES: usize = 4;
/// The ceiling of an unserved client grows by this factor in a step, so that within a few steps it
/// outweighs the hundreds that a site would leave to its neighbours by moving.
pub(crate) const WEIGHT_GROWTH: f64 = 1.7;
/// It grows to at most this many times its worth, which keeps the flows accurate.
pub(crate) const HEAVIEST: f64 = 1e5;
/// In maximal covering it gains this share of its worth, which only draws full sites towards it.
pub(crate) const MILD_GROWTH: f64 = 0.1;
/// Each step keeps this share of the growth so far, so that old trouble is forgotten.
pub(crate) const WEIGHT_DECAY: f64 = 0.97;
/// A client that did not fit as a whole grows by this share in the proxy.
pub(crate) const TIGHTENING: f64 = 0.5;
/// A drop that is made up for in this many steps was too small.
pub(crate) const EASY_STEPS: usize = 4;
/// At most one site in this many is dropped at once, so that the gaps lie apart.
pub(crate) const DROP_DIVISOR: usize = 12;

// The relaxation without capacities

/// It gets at most this share of the time, which leaves most to the problem itself.
pub(crate) const UNCAPACITATED_TIME: f64 = 0.25;
/// It stops at this gap, which its solvers reach soon even on dense covers. Nothing else ends it in
/// a run without a time limit.
pub(crate) const UNCAPACITATED_GAP: f64 = 0.2;

// Aggregation

/// The groups of clients for each open site. With fewer, the best sites of the groups are poor.
pub(crate) const GROUPS_PER_SITE: usize = 40;
/// Fewer groups than this save no time worth having.
pub(crate) const LEAST_GROUPS: usize = 1500;
/// The candidates for each open site. Location-allocation makes up for those that are left out.
pub(crate) const CANDIDATES_PER_SITE: usize = 12;
/// Fewer candidates than this save no time worth having.
pub(crate) const LEAST_CANDIDATES: usize = 600;
/// With fewer pairs in the relaxation a step takes a millisecond or two, and sifting would not pay.
pub(crate) const SIFTING_PAIRS: usize = 600_000;
/// A pair costs this many times more in covering, where all pairs gain and most sites tie.
pub(crate) const COVERING_EFFORT: usize = 6;
/// The clients and sites whose pairs tell how many are in reach.
pub(crate) const PROBES: usize = 64;
/// Sites are sampled only if that leaves fewer than one in this many, which pays for the pricing.
pub(crate) const THINNING: usize = 3;
/// The sample has a site within this share of the reach of every client that can have one, so each
/// client keeps some ten to twenty in reach.
pub(crate) const NET_SPACING: f64 = 0.4;
/// The aggregation is solved to this gap, which is below the error of aggregating.
pub(crate) const COARSE_GAP: f64 = 3e-3;
/// Its sites are tried on the true clients after this many rounds, which have placed most of them.
pub(crate) const EARLY_ROUNDS: usize = 2;
/// It then gets this many more. Later ones would only refine a bound that is not needed.
pub(crate) const COARSE_ROUNDS: usize = 5;
/// Its regions give way to those of the true clients after this many turns without a better plan.
pub(crate) const IDLE_COARSE_TURNS: usize = 6;
/// The rounds on the working set between two pricings, which take about as long as one.
pub(crate) const SIFTING_ROUNDS: usize = 2;

/// Sifting has converged once a pricing closes less than this share of the gap.
pub(crate) const SIFTING_PROGRESS: f64 = 0.03;
/// The same with spacing, whose cliques then have more to give.
pub(crate) const SPACED_PROGRESS: f64 = 0.5;
/// After pricing, the multipliers are shrunk in steps of one over this, each a pass over the clients.
pub(crate) const SHRINKINGS: usize = 25;
/// Cells of sites are priced this many at a time on a thread, which reuses its memory.
pub(crate) const CELL_BATCH: usize = 8;
/// The bits of a squared chord that decide whether a client is in range: the exponent and 1 in 500.
pub(crate) const LIMIT_BITS: usize = 20;
/// The aggregation gets at most this share of the time, since it gives no bound.
pub(crate) const COARSE_TIME: f64 = 0.4;

// The tree

/// A node ascends again, at most this often, while one multiplier in `HELD_BACK` is at its level.
pub(crate) const NODE_ASCENTS: usize = 3;
pub(crate) const HELD_BACK: usize = 20;

// Regions

/// The open sites in the first regions: a site and the ring around it.
pub(crate) const FIRST_REGION: usize = 6;
/// Regions grow by their size divided by this. The work to solve one grows much faster.
pub(crate) const REGION_GROWTH: usize = 3;
/// They grow after a sweep that closes less than this share of the gap.
pub(crate) const SLOW_SWEEP: f64 = 0.05;
/// The candidates for each open site of a region.
pub(crate) const REGION_CANDIDATES: usize = 8;
/// The rounds at a region's root, which starts from the multipliers of the whole.
pub(crate) const REGION_ROUNDS: usize = 1;
/// The work of a region's tree for each pair of an open site and a client: some dozens of nodes.
pub(crate) const REGION_WORK: usize = 10_000;
/// A region is solved to this gap. Proving the rest would take most of its time.
pub(crate) const REGION_GAP: f64 = 1e-4;
/// The share of regions that have two centres.
pub(crate) const TWO_CENTRES: f64 = 0.15;
/// This many random clients for each open site leave hardly a site out of a sweep.
pub(crate) const SEEDS_PER_SITE: usize = 3;
/// A batch has up to this many regions for each thread, which evens out their times.
pub(crate) const REGIONS_PER_THREAD: usize = 8;
/// It covers at most one open site in this many, so that regions which are apart are easy to find.
pub(crate) const SPARSE_BATCH: usize = 4;
/// A batch is complete once this many seeds have run into its regions.
pub(crate) const MISSES: usize = 8;
/// An unserved client costs this many times the dearest site and pair, so that serving it pays.
pub(crate) const PENALTY: f64 = 4.0;

// Turns

/// The rounds at the root in a turn. After these, the multipliers are good enough for the regions.
/// Covering takes one, since its rounds are slow and its regions gain most at first.
pub(crate) const TURN_ROUNDS: usize = 3;

/// The least work of a turn of the regions, and the most, after which the tree should have its own.
pub(crate) const FIRST_TURN: usize = 2_000_000;
pub(crate) const LONGEST_TURN: usize = 1_000_000_000;
/// The tree gets this many times the regions' work, times the square of their share of the sites.
pub(crate) const TREE_TURN: f64 = 8.0;
/// With more pairs a node takes a second, so the tree waits until the regions can grow no more.
pub(crate) const CORE_PAIRS: usize = 2_000_000;
/// While regions hold less than this share of the sites, a tree of the whole would not move its bound.
pub(crate) const LEAST_TREE_SHARE: f64 = 0.1;
