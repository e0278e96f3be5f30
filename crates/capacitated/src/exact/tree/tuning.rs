//! The thresholds of the exact search, each with its reason.
//!
//! No bound depends on one for its validity. Where a reason gives a direction and not a formula, the
//! value is empirical.

use crate::bounds::Effort;

// Bounds

/// The ascent at a node. A branching moves the best multipliers far, so the first step is long. Most
/// ascents end for want of progress, well before the limit on steps.
pub(super) const NODE: Effort =
    Effort { steps: 150, factor: 0.3, share: 0.1, patience: 10, progress: 0.07, margin: 0.2 };
/// The ascent in a trial of strong branching. With half the steps most gains are lost in the noise,
/// and with more the trials take longer than the nodes that they save.
pub(super) const TRIAL: Effort = Effort { steps: 20, ..NODE };
/// The work of replaying a path and keeping the tree, for each client and site, in nanoseconds.
pub(super) const VISIT_WORK: usize = 30;
/// The most work of a thread between two looks at the incumbent and the limits: a tenth of a second.
pub(super) const TURN_WORK: usize = 100_000_000;

// Branching

/// The candidates that strong branching tries at a node. From 4 to 8 do equally well.
pub(super) const STRONG_CANDIDATES: usize = 6;
/// The pairs that are offered as candidates. Their pseudocosts seldom become reliable, so they are
/// fewer.
pub(super) const PAIR_CANDIDATES: usize = 4;
/// A cluster's count must be this far from an integer; less may be the noise of a short ascent.
pub(super) const FRACTIONAL_COUNT: f64 = 0.1;
/// The same for a pair, which is branched on only when no count is fractional.
pub(super) const FRACTIONAL_PAIR: f64 = 0.05;
/// A cluster whose parent opens less than this much more gives way to the parent, whose limit also
/// holds for the sites that would take over.
pub(super) const SAME_COUNT: f64 = 0.02;

// Solutions

/// The share of the work that allocating clients may take. Neighbouring nodes round to much the same
/// solution, so more finds little.
pub(super) const HEURISTIC_SHARE: f64 = 0.3;

// Branch-and-price

/// The most clients of a model that branch-and-price takes. Its root then needs about a second.
pub(super) const MOST_MASTER_CLIENTS: usize = 300;
/// The most clients that an average site may hold. Longer columns make the master degenerate and
/// slow, while small clients fill the sites so evenly that the ascent converges.
pub(super) const MOST_COLUMN_CLIENTS: f64 = 8.0;
/// Below this relative gap the ascents are doing well, and branch-and-price does not start.
pub(super) const MASTER_GAP: f64 = 0.01;
/// The work of one solve of the master with its pricing, for each client, in nanoseconds.
pub(super) const SOLVE_WORK: usize = 20_000;
/// Branch-and-price starts once the ascents have done the work of this many solves, which is about
/// what its root takes. So it costs an easy model nothing.
pub(super) const ROOT_SOLVES: usize = 200;
/// The tree with the higher bound gets this many times the work of the other.
pub(super) const LEADER_WORK: usize = 4;
/// The nodes from one dive to the next. A dive costs about as much as ten nodes.
pub(super) const DIVE_INTERVAL: usize = 50;
/// The candidates that strong branching tries. A trial costs nearly as much as a node here.
pub(super) const MASTER_CANDIDATES: usize = 3;
/// The most states of a knapsack in pricing. Column generation ends only if they are solved exactly,
/// which with so few clients in a site takes far fewer.
pub(super) const PRICING_STATES: usize = 100_000;
/// A value this near an integer is not fractional: ten times an LP solver's tolerance.
pub(super) const INTEGRALITY: f64 = 1e-6;
