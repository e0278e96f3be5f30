//! The thresholds of the solvers, each with the reason for its size.
//!
//! They trade speed against quality, and most are empirical. No bound's validity depends on them.
//! Margins for rounding stay beside the sums that they protect.

/// The order of the stages in `auto`.
pub(crate) mod auto {
    /// Up to this many customers the master LP is cheap, so the tree starts as soon as there are
    /// prices and a plan.
    pub(crate) const SMALL_CUSTOMERS: usize = 150;
    /// The smoothing at which such an instance goes to the tree, whose column generation finishes
    /// the prices exactly.
    pub(crate) const SMALL_SMOOTHING: f64 = 0.01;
    /// Beyond this many customers or classes, the master LP and its pricing are too slow for the
    /// tree to raise the bound.
    pub(crate) const TREE_SIZE: (usize, usize) = (1000, 100);
    /// The effort from which a stage that gains nothing counts as a stall. Earlier stages are
    /// short enough to fail by chance.
    pub(crate) const STALL_EFFORT: usize = 64;
    /// A stage that gains less than this share of the cost, a tenth of the optimality tolerance,
    /// has gained nothing.
    pub(crate) const STALL_GAIN: f64 = 1e-5;
    /// Each stage has this many times the effort of the last, so that the earlier ones add only a
    /// third to the time.
    pub(crate) const EFFORT_GROWTH: usize = 4;
    /// Annealing moves for each facility: before the ascent, between its rounds, and for each unit
    /// of effort. The first two are few because moves succeed more often once prices guide them.
    pub(crate) const MOVES: (usize, usize, usize) = (3, 2, 10);
    /// On a large model, the moves before the ascent are repeated while they gain this share of the
    /// cost. They take less time than a round of the ascent.
    pub(crate) const FIRST_GAIN: f64 = 0.003;
    /// The clusters for each facility on which the alternation makes its first, long moves. It is
    /// done only if that divides the customers by as much.
    pub(crate) const SETTLING_CLUSTERS: usize = 4;
    /// The ascent stops once a stage closes less than this share of the gap, which leaves the time
    /// to the annealing.
    pub(crate) const ASCENT_GAIN: f64 = 0.03;
    /// From this many customers, the first sites come from clustering. With fewer, annealing
    /// repairs a random start in a few milliseconds.
    pub(crate) const DIVISIVE_CUSTOMERS: usize = 1000;
}

/// Aggregation of many customers.
pub(crate) mod multilevel {
    /// The clusters for each facility at the first level. The error of aggregation falls in
    /// inverse proportion to this number.
    pub(crate) const CLUSTERS_PER_FACILITY: usize = 16;
    /// The fewest clusters at the first level. Fewer would save no time that matters.
    pub(crate) const LEAST_CLUSTERS: usize = 500;
    /// Each level has this many times the clusters of the last, which halves their radii. An
    /// aggregation must reduce the customers by as much.
    pub(crate) const GROWTH: usize = 4;
    /// The most customers at a level, since the ascent's pool takes several kilobytes for each.
    pub(crate) const MAX_CUSTOMERS: usize = 32_000;
    /// The most pairs of a facility and a customer at a capacitated level after the first: 64 MB
    /// for each copy of the costs.
    pub(crate) const MAX_ARCS: usize = 8_000_000;
    /// A level and the evaluation of its prices may each leave this share of the present gap, and
    /// at most this share of the cost. The error of aggregation would hide more accuracy.
    pub(crate) const ACCURACY: (f64, f64) = (0.1, 0.02);
    /// The prices from a sample are evaluated to this share of the present gap, however wide. Each
    /// facility then has a search of its own, whose time goes with the inverse of the tolerance.
    pub(crate) const SAMPLE_ACCURACY: f64 = 0.12;
    /// Prices are evaluated on the customers once those are at most this many times the clusters,
    /// and at the finest level. Earlier, that would take far longer than the level itself.
    pub(crate) const EVALUATED_RATIO: usize = 64;
    /// The share of the time left that a level may take. The rest is kept for the bound and for
    /// finer levels.
    pub(crate) const LEVEL_TIME: f64 = 0.5;
    /// The alternation on all customers stops when a round gains less than this share of the cost,
    /// or after this share of the time left. The next level gains more for its time.
    pub(crate) const DESCENT: (f64, f64) = (1e-4, 0.1);
    /// With no time limit, the run ends when the finest level closes less than this share of the
    /// gap.
    pub(crate) const LEAST_GAIN: f64 = 0.03;

    /// The share of its load that a facility leaves to a transportation problem, when its charge
    /// comes from a sample of this many `customers` a facility. It is the sampling error of a load.
    pub(crate) fn open_share(customers: usize) -> f64 {
        (customers as f64).sqrt().recip().min(0.25)
    }
}

/// Prices from a fractional placement of the facilities.
pub(crate) mod fractional {
    /// The pieces of a facility. A price's error falls with their root, and the time grows with them.
    pub(crate) const PIECES: usize = 16;
    /// A price is the mean over this many pieces on either side of a full supply. Twice as many are
    /// better from the smallest samples, and half as many from large ones.
    pub(crate) const MARGIN: usize = 4;
    /// The customers that a thread prices between two looks at the clock.
    pub(crate) const BATCH: usize = 256;
}

/// The continuum approximation.
pub(crate) mod continuum {
    /// With capacities, it gives the first sites and prices from this many facilities and customers.
    /// With fewer, it does not hold near most of them, and the annealing and the ascent are quick.
    pub(crate) const LEAST_SIZE: (usize, usize) = (32, 600);
    /// This many customers share one search for near demand. More would have too much of it in range.
    pub(crate) const NEIGHBOURS: usize = 16;
    /// The range of a facility's saving, relative to the cost of the mean load where demand is
    /// sparsest. At its ends, facilities serve single customers or are all full.
    pub(crate) const SAVINGS: (f64, f64) = (1e-9, 1e3);
    /// The bisections of that saving, which leave an error of about 0.1%.
    pub(crate) const BISECTIONS: usize = 15;
    /// Near demand is measured up to this many mean loads. Few facilities can carry more.
    pub(crate) const LARGEST_LOAD: f64 = 3.0;
}

/// Cooper's alternation, and the search for one facility's best point.
pub(crate) mod alternation {
    /// The certified gap of a location step. Its true error is about the square of this, so near
    /// the rounding error.
    pub(crate) const LOCATION_GAP: f64 = 1e-6;
    /// A round that gains less than this share of the cost ends the alternation, since rounding
    /// alone can gain that.
    pub(crate) const LEAST_GAIN: f64 = 1e-10;
    /// On a large model, where each round solves a large transportation problem, the alternation ends
    /// at this gain instead. Moves of the annealing then gain more for their time.
    pub(crate) const ROUGH_GAIN: f64 = 3e-4;
    /// Newton's method needs far fewer steps than this where the cost is smooth, so more would not
    /// help.
    pub(crate) const NEWTON_STEPS: usize = 25;
    /// Each cut through the centre of gravity keeps at most 5/9 of the area, so this many exhaust
    /// double precision.
    pub(crate) const CENTRE_CUTS: usize = 300;
    /// A customer with this share of Weiszfeld's denominator is close enough to slow the
    /// iteration, and is tested for optimality.
    pub(crate) const DOMINANT_SHARE: f64 = 0.4;
}

/// Region rejection. The Greek letters are the thesis's.
pub(crate) mod rejection {
    /// γ: the first radius is this share of the customers' extent, over the number of facilities.
    /// That many discs fit side by side.
    pub(crate) const FIRST_RADIUS: f64 = 0.5;
    /// α: what is left of the radius after a run of rejections. It about halves the rejected area.
    pub(crate) const SHRINK: f64 = 0.7;
    /// θ: a dynamic region holds from this share of its facility's capacity to all of it. The
    /// range is wide because demand is discrete.
    pub(crate) const FILL: f64 = 0.8;
    /// Caps the thesis's run of rejections, which is as long as there are customers, so that a
    /// start stays cheap.
    pub(crate) const MAX_TRIES: usize = 1000;
}

/// Simulated annealing. Temperatures and margins are shares of the mean cost of a facility, which
/// is what one move can change.
pub(crate) mod annealing {
    /// Above this many pairs of a facility and a customer, moves are tried in subproblems, because
    /// a move changes a small region but costs a pass over all customers.
    pub(crate) const DECOMPOSITION_PAIRS: usize = 100_000;
    /// The facilities in a subproblem: about one facility and the ring of its neighbours.
    pub(crate) const PART_FACILITIES: usize = 8;
    /// The moves for each facility in a subproblem. They are few, so that the borders between
    /// subproblems change often.
    pub(crate) const PART_MOVES: usize = 4;
    /// The factor on the temperature in a subproblem, whose short run could not recover from a hot
    /// start.
    pub(crate) const PART_COOLING: f64 = 0.3;
    /// The first temperature with capacities and without. With them a move disturbs more flows, so
    /// local optima differ more.
    pub(crate) const FIRST_TEMPERATURE: (f64, f64) = (0.15, 0.05);
    /// A wide gap suggests that good plans are far apart. Beyond this gap the temperature rises,
    /// to at most double.
    pub(crate) const NARROW_GAP: f64 = 0.05;
    /// With more customers a facility than this, local optima differ less, and the temperature
    /// falls with the square root of their number.
    pub(crate) const SMOOTH_CUSTOMERS: f64 = 10.0;
    /// The share of the moves that pass the quick estimate, without guiding prices and with them.
    /// An estimate costs far less than a descent.
    pub(crate) const PASSING: (f64, f64) = (0.15, 0.03);
    /// The most draws for one move that passes: several times the expected number.
    pub(crate) const MAX_DRAWS: usize = 200;
    /// The alternation seldom gains more than this, so a move that loses more is rejected without
    /// it.
    pub(crate) const RECOVERY: f64 = 0.4;
    /// The gains of successive rounds fall about geometrically. A descent is abandoned if this
    /// many times the last gain would not get it accepted.
    pub(crate) const REMAINING_GAIN: f64 = 4.0;
    /// Below this many pairs, a move takes less time than handing it to a thread.
    pub(crate) const PARALLEL_PAIRS: usize = 2000;
}

/// The moves of the annealing. Most choices are random mixtures, so that no kind of move is ruled
/// out.
pub(crate) mod moves {
    /// A site whose reduced cost exceeds the least by this share of a facility's cost is drawn 1/e
    /// as often. It is about the size of the usual gap.
    pub(crate) const GUIDE_TEMPERATURE: f64 = 0.05;
    /// The share of the moves that use such sites. The rest can reach sites that the relaxation
    /// misses.
    pub(crate) const GUIDED: f64 = 0.8;
    /// A step of an ejection chain is the best of this many drawn sites, which steers it without
    /// making it deterministic.
    pub(crate) const SAMPLES: usize = 12;
    /// The most facilities in a move. Longer moves are seldom accepted.
    pub(crate) const LONGEST: usize = 5;
    /// The share of the unguided moves that exchange sites when facilities differ. The alternation
    /// cannot do that itself.
    pub(crate) const EXCHANGES: f64 = 0.6;
}

/// The ascent at the root. The smoothing is the temperature of the soft minimum, as a share of the
/// mean cost of a facility.
pub(crate) mod ascent {
    /// The first smoothing. It is large because a plan's duals are far from the best prices.
    pub(crate) const FIRST_SMOOTHING: f64 = 0.1;
    /// The first smoothing of each later stage, which starts from good prices.
    pub(crate) const RESTART_SMOOTHING: f64 = 0.01;
    /// The first smoothing from the prices of an aggregation, which are good but constant on each
    /// cluster.
    pub(crate) const WARM_SMOOTHING: f64 = 0.03;
    /// The factor on the smoothing once a round gains little. It is mild, so that the prices stay
    /// near the optimum of the next smoothed problem.
    pub(crate) const SMOOTHING_DECAY: f64 = 0.7;
    /// A round gains little if it gains less than this share of the smoothing, over the effort.
    /// The smoothing then costs more than the ascent gains.
    pub(crate) const SMALL_GAIN: f64 = 0.3;
    /// The most rounds at one smoothing, so that a slow ascent still ends.
    pub(crate) const MAX_ROUNDS: usize = 8;
    /// For many capacitated facilities, rounds do not count while the gap is wider than this. The prices are then far
    /// off, and less smoothing would only slow them.
    pub(crate) const WIDE_GAP: f64 = 0.5;
    /// The ascent ends once the smoothing is this share of the gap, of which it then explains
    /// little.
    pub(crate) const LAST_SMOOTHING: f64 = 0.02;
    /// The most steps in a round. The pool is out of date after that.
    pub(crate) const STEPS: usize = 200;
    /// The most steps for many capacitated facilities, whose pool takes several rounds to fill.
    pub(crate) const STEPS_FOR_MANY: usize = 80;
    /// The tolerance of the box search, as a share of the temperature. The prices are no more
    /// accurate than that.
    pub(crate) const PRICING_TOLERANCE: f64 = 0.3;
    /// The part of its even share of the time left that a class's box search may take. The rest
    /// allows for setting up the later ones.
    pub(crate) const BOX_TIME: f64 = 0.9;
    /// The most sites that a class gains in a round, with a quarter more for each of its
    /// facilities. Each costs a descent.
    pub(crate) const NEW_SITES: usize = 20;
    /// The most sites that a class keeps, likewise: four rounds' worth. A step's time is in
    /// proportion.
    pub(crate) const POOL_SITES: usize = 80;
    /// New sites are this share of their mean shipping distance apart, since closer ones descend
    /// to the same optimum.
    pub(crate) const SITE_SPACING: f64 = 0.7;
    /// The share of a step in a site's mean weight, which thus spans the last third of a round.
    pub(crate) const WEIGHT_SMOOTHING: f64 = 0.03;
    /// The factor on a site's weight in each round that it is unused. The pool drops the least
    /// weights.
    pub(crate) const WEIGHT_DECAY: f64 = 0.2;
    /// From this many facilities and customers, sites find their customers by blocks. With fewer, they
    /// would skip too few to pay for the blocks.
    pub(crate) const BLOCKS_FROM: (usize, usize) = (32, 1000);
    /// The mean size of a block, which balances the time for all blocks and for the near customers.
    pub(crate) const BLOCK_SIZE: usize = 16;
    /// Up to this many listed customers, insertion sort is the quicker, since few are out of order.
    pub(crate) const INSERTION_SORT_ITEMS: usize = 64;
    /// With fewer listed customers than this, a step takes less time than handing it to threads.
    pub(crate) const PARALLEL_CUSTOMERS: usize = 20_000;
    /// A site this many temperatures above the best has a weight of about 1e-7, and is skipped.
    pub(crate) const NEGLIGIBLE_EXCESS: f64 = 16.0;
    /// Step lengths aim this share above the best cost, so that they do not vanish as the gap
    /// closes.
    pub(crate) const TARGET_EXCESS: f64 = 0.01;
    /// With capacities, a pooled site lists its customers for only this share of each price's
    /// range. Two prices must both reach their extremes to reorder customers, which is rare.
    pub(crate) const LISTED_REACH: f64 = 0.5;
}

/// Branch-and-price, and the search of vertices.
pub(crate) mod tree {
    /// A node is split once its bound is this share of the open gap below its master's value,
    /// because column generation converges slowly at the end.
    pub(crate) const EARLY_BRANCHING: f64 = 0.2;
    /// The share of that margin which inexact pricing may use up. The rest is left to the master.
    pub(crate) const PRICING_SHARE: f64 = 0.1;
    /// The accuracy of a node as a share of the optimality tolerance, which it must stay well
    /// inside.
    pub(crate) const MASTER_TOLERANCE: f64 = 0.2;
    /// The pricing heuristic starts from this many recent sites for each facility. Each costs a
    /// knapsack.
    pub(crate) const STARTS: usize = 8;
    /// Those sites are this share of the customers' extent apart, since closer ones descend to the
    /// same optimum.
    pub(crate) const START_SPACING: f64 = 0.02;
    /// Only exact pricing gives a bound, so it runs at least once in this many iterations.
    pub(crate) const EXACT_EVERY: usize = 20;
    /// A column that has been unused this long is removed. It is cheap to find again, and the
    /// master is dense.
    pub(crate) const COLUMN_AGE: usize = 5;
    /// From this many master solves, the annealing and the search of vertices run at each
    /// doubling. Shorter searches end sooner without them.
    pub(crate) const LONG_SEARCH: usize = 256;
    /// A turn gives each thread a node for this many master solves so far, which is a tenth more work,
    /// and at most so many nodes, so that the threads soon learn of each other's plans.
    pub(crate) const SOLVES_PER_TURN_NODE: usize = 500;
    pub(crate) const MOST_TURN_NODES: usize = 64;
    /// Above this many customers the root takes most of the time, so its classes are priced in parallel.
    pub(crate) const PARALLEL_NODES_CUSTOMERS: usize = 60;
    /// A shipment counts this many times its expected gain, which is at least this share of its
    /// saving. Splitting at the mean makes later nodes cheaper, which the first gain does not show.
    pub(crate) const FLOW_PREFERENCE: (f64, f64) = (10.0, 0.2);
    /// A shipment must make this share of its facility's saving, as it does when the facility trades
    /// just two customers against each other. Lower shares stall searches whose gap is wide.
    pub(crate) const LEAST_FLOW_SHARE: f64 = 0.48;
    /// A count this near an integer is not fractional. It is above the LP solver's tolerance.
    pub(crate) const INTEGRALITY: f64 = 1e-5;
    /// A column keeps a flow range to this share of the demand, which is twice the share that it drops as
    /// rounding.
    pub(crate) const FLOW_TOLERANCE: f64 = 2e-9;
    /// No group counts as worse than this share of the best, so that one poor branch does not rule
    /// it out.
    pub(crate) const LEAST_PSEUDOCOST: f64 = 0.01;
    /// The most forests that the search of vertices remembers, which take up to about 100 MB.
    pub(crate) const MAX_FORESTS: usize = 1 << 21;
}

/// The thesis's methods, where it leaves a value open or the code departs from it.
pub(crate) mod papers {
    /// Up to this many customers, the Lagrangean methods start from DAH's plan. Beyond, its MIP is
    /// too slow for a start, and they take RDAH's.
    pub(crate) const DAH_CUSTOMERS: usize = 30;
    /// The most nodes of that MIP, since the plan is wanted and not the proof.
    pub(crate) const DAH_NODES: u64 = 200;
    /// The step factor at which the multipliers have stopped moving.
    pub(crate) const LAST_FACTOR: f64 = 1e-4;
    /// A subproblem is solved to this share of the gap that it leaves, or of the cost if that is
    /// more. More would not show in the gap.
    pub(crate) const ACCURACY: (f64, f64) = (0.005, 2e-5);
    /// The shares of the time left for the first plan and for heuristic steering. Most is kept for
    /// the valid bound.
    pub(crate) const TIME_SHARES: (f64, f64) = (0.25, 0.4);
    /// ξ: a customer is a near tie within this share of the mean cost of a customer. It is
    /// relative, so that units do not matter.
    pub(crate) const NEAR_TIE: f64 = 0.01;
    /// Every way to decide this many of the nearest ties gives a column, so eight at most.
    pub(crate) const TIES: usize = 3;
    /// The starts of the pricing heuristic for one class. Together they cost less than one outer
    /// approximation.
    pub(crate) const STARTS: usize = 24;
    /// The most cuts of one outer approximation, which limits its memory. The bound holds all the
    /// same.
    pub(crate) const MAX_CUTS: usize = 50_000;
}

/// Limits on memory, and on the work between two looks at the clock.
pub(crate) mod limits {
    /// The most entries in the cost matrix of the transportation problem: 400 MB for each copy.
    pub(crate) const MAX_ARCS: usize = 50_000_000;
    /// The box search stops, with a weaker bound, once it takes this many 32-bit words: 80 MB.
    pub(crate) const MAX_BOX_WORDS: usize = 20_000_000;
    /// With many customers it may take this many words for each, since at good prices every
    /// customer is listed in a hundred boxes or more.
    pub(crate) const BOX_WORDS_PER_CUSTOMER: usize = 300;
    /// The clock is read once in this many distances, which take under a millisecond.
    pub(crate) const DISTANCES_PER_CHECK: usize = 1 << 18;
    /// The most grid points for the l1 and l∞ bounds, which is the grid of 2,000 customers.
    pub(crate) const MAX_CROSSINGS: usize = 4_000_000;
    /// The most pairs of a class and a candidate site: 320 MB.
    pub(crate) const MAX_CANDIDATE_PAIRS: usize = 20_000_000;
    /// Distances to candidate sites are kept up to this many, or 128 MB, and else recomputed.
    pub(crate) const MAX_KEPT_DISTANCES: usize = 16_000_000;
    /// Fewer pairs of a site and a customer take less time than handing them to threads.
    pub(crate) const PARALLEL_INSPECTION: usize = 400_000;
    /// A MIP with more flows is not attempted, as even its LP takes too long.
    pub(crate) const MAX_MIP_FLOWS: usize = 500_000;
    /// Up to this many flows, each is linked to its site by a row of its own. That tightens the
    /// LP, but slows it.
    pub(crate) const MAX_LINKED_FLOWS: usize = 50_000;
}
