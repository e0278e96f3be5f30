//! The thresholds of dispersion, each with its reason.
//!
//! No bound depends on one for its validity. Where a reason gives a direction and not a formula,
//! the value is empirical. A unit of work takes about a nanosecond.

/// The thresholds that tests change, so that small instances take every path.
#[derive(Clone, Debug)]
pub(super) struct Tuning {
    /// The work of the first round for each site to open: some dozens of sweeps.
    pub(super) first_work: usize,
    /// From this many sites, fractional covers come first. With fewer, the tree is quicker.
    pub(super) fractional_from: usize,
    /// Up to this many sites, the tree on clusters beats branch-and-cut. Its colouring bound is about
    /// half as large again as the truth, so its size grows exponentially with their number.
    pub(super) tree_up_to: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { first_work: 100_000, fractional_from: 17, tree_up_to: 25 }
    }
}

/// The most sites of a table or a network. The distances between them all would take 3.2 GB.
pub(super) const MOST_TABLE_SITES: usize = 20_000;
/// The sites that are handled together, such as between two looks at the clock.
pub(super) const BLOCK: usize = 64;
/// The most work of a round, so that the two sides exchange results every few seconds.
pub(super) const MOST_WORK: usize = 2_000_000_000;
/// With no way left to lower the bound, a run ends once it has gone without a better solution for
/// as long as it took to find the last, plus this much work.
pub(super) const PATIENCE: usize = 20_000_000_000;

// Local search

/// The probes for each open site. With four, one lies in every gap that has room for a site.
pub(super) const PROBES_PER_SITE: usize = 4;
/// Up to this many open sites, a scan of them all is quicker than the tree.
pub(super) const FEW_OPEN: usize = 32;
/// How far a point moves from where it is or from a probe, as a share of the distance aimed at.
pub(super) const REACH: f64 = 0.5;
/// The depth of the slightest conflict. Above zero, it makes a site prefer no conflict to a slight one.
pub(super) const LEAST_OVERLAP: f64 = 0.01;
/// The first aim lies this share above the farthest-first solution, which is often that far off.
pub(super) const FIRST_STRIDE: f64 = 0.16;
/// The same after a later start. A deep overlap lets sites push each other into a good layout.
pub(super) const LATER_STRIDE: f64 = 0.04;
/// Below this stride, the aim is any gain at all.
pub(super) const LEAST_STRIDE: f64 = 0.002;
/// The sweeps after which the first start gives an aim up. Later starts get more.
pub(super) const PATIENT_SWEEPS: usize = 20;
/// The most sites that a later start moves at random.
pub(super) const MOST_KICKS: usize = 5;

// The fractional cover

/// The sites of the first net in a ball. Later passes add those that matter.
pub(super) const NET_DENSITY: f64 = 25.0;
/// The most sites of a net, at which a pass takes some seconds.
pub(super) const MOST_NET_SITES: usize = 500_000;
/// About this many balls lie between the sites around any one, and never fewer than one for each.
pub(super) const PARTNERS: usize = 100;
/// The iterations of a pass: enough for its duals to show which balls are missing.
pub(super) const COVER_ITERATIONS: usize = 150;
/// The shifted balls that are tried beside each one in use.
pub(super) const SHIFTS: usize = 3;
/// A ball that is not in use is dropped if the duals of its sites sum to less than this.
pub(super) const IDLE_LOAD: f64 = 0.9;
/// The first pass is at no more than this factor times the incumbent: about the least that it proves.
pub(super) const FIRST_GUESS: f64 = 1.25;
/// The next pass is at this factor times the distance that the last one would just have proven.
pub(super) const GUESS_MARGIN: f64 = 1.002;
/// The covers end after this many passes in a row that lower the bound by less than this share.
pub(super) const STALLED_PASSES: (usize, f64) = (8, 0.002);

// The exact searches

/// Within this gap, the next search is at the incumbent's distance: one halfway would take as long.
pub(super) const NEAR_GAP: f64 = 0.04;
/// The separation within a first cluster, as a share of the limit. Splitting on demand does the rest.
pub(super) const FIRST_WIDTH: f64 = 0.2;
/// The most clusters. Their pairs take 32 MB, and a node some milliseconds.
pub(super) const MOST_CLUSTERS: usize = 16_000;
/// A domain whose separation is this share of the limit is halved before another is opened. A wide
/// one rules out too little around it.
pub(super) const WIDE_DOMAIN: f64 = 0.7;
/// The most sites of branch-and-cut, whose conflicts take 50 MB.
pub(super) const MOST_PACKED_SITES: usize = 20_000;
/// The work of a unit of branch-and-cut's own.
pub(super) const PACKING_WORK: usize = 40;
