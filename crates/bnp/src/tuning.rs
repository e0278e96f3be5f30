//! The tree's thresholds. None of them can make a bound invalid.

/// A value this near zero or one is not fractional: ten times an LP solver's tolerance.
pub(crate) const INTEGRALITY: f64 = 1e-6;

/// A rule may make decisions that cut nothing off, for example to enumerate the items. It is taken
/// to be faulty after one such decision in a row for each row of the master, and this many more.
pub(crate) const SPARE_IDLE_DECISIONS: usize = 100;

/// A node's bound must rise by this share to count as progress; less may be the LP solver's noise.
pub(crate) const LEAST_RISE: f64 = 1e-6;

// Cuts

/// The most rounds of cuts at one node. Each round generates columns again, so it costs about as
/// much as a node.
pub(crate) const CUT_ROUNDS: usize = 10;
/// Cutting ends with a round that closes less than this share of the node's gap, since branching
/// then gains more.
pub(crate) const LEAST_CUT_GAIN: f64 = 0.02;
/// A cut is slack if its row also admits this much more and less: a hundred times [`INTEGRALITY`].
pub(crate) const CUT_SLACK: f64 = 1e-4;

// Branching

/// A pseudocost is trusted after this many observations in each direction. Trials are dear in
/// branch-and-price, so it is fewer than MIP solvers ask for.
pub(crate) const RELIABLE: f64 = 2.0;
/// The solves of the master in a trial. After one alone, its value mostly shows which columns
/// happen to be missing.
pub(crate) const TRIAL_SOLVES: usize = 4;
/// A gain counts as at least this share of the other child's, so that the product still ranks
/// candidates of which one child gains nothing.
pub(crate) const LEAST_GAIN_SHARE: f64 = 1e-3;

// Order

/// A plunge goes on while its bound lies within this share of the gap. Beyond it, a better
/// incumbent would probably prune the node.
pub(crate) const PLUNGE_SHARE: f64 = 0.5;
/// Above this many bytes of waiting nodes, plunging goes depth first, which stops their growth.
pub(crate) const MAX_FRONTIER_BYTES: usize = 500_000_000;
/// What a waiting node is taken to hold beside its duals: a path of about a hundred decisions.
pub(crate) const NODE_BYTES: usize = 2000;

// Rounds of a parallel search, in units of work: a visit to a node or a solve of the master.

/// A round is the work so far divided by this, so that a small search shares its findings often.
pub(crate) const ROUND_DIVISOR: usize = 16;
/// The most work of a thread in one round. Threads wait for each other for about a node, which is
/// little beside this.
pub(crate) const MOST_ROUND_WORK: usize = 256;
/// The most nodes that a thread is given in one round, so that all are among the most urgent.
pub(crate) const NODES_PER_THREAD: usize = 32;
