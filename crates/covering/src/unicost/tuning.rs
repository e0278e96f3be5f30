//! The thresholds of unicost set covering. They affect its speed, and never whether a bound holds.
//!
//! They were chosen on TSPLIB's points, on OR-Library's graphs, and on uniform and clustered points
//! from a thousand to a million. A unit of work takes about a nanosecond.

/// The thresholds that choose between the paths for small and for large instances. Tests lower
/// them, to send instances that can be enumerated down the second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The clients of local search's net that a site covers. Fewer leave holes that a site can slip
    /// through, and more make each step slower.
    pub(super) search_net: f64,
    /// The clients of the LP's first core that a site covers, and the reverse. The first bound is
    /// then within about a tenth of the LP's.
    pub(super) bound_net: f64,
    /// A step of local search tries every site in range of a point if its search meets at most this
    /// many. That is about what choosing a sample costs.
    pub(super) candidates: usize,
    /// The exact search starts with every client if a site covers at most this many on average.
    /// Presolve then removes the needless ones sooner than generation would find the rest.
    pub(super) few_pairs_per_site: f64,
    /// The most pairs that the exact search lists. Presolve takes about 500 MB and a second for them.
    pub(super) listed_pairs: usize,
    /// The work of local search for each pair of a component before its LP is started. It is about
    /// the cost of that LP, which a cover makes unnecessary.
    pub(super) head_start: usize,
    /// The most work of that head start. Another local search has usually failed there already.
    pub(super) longest_head_start: usize,
    /// The most clients of a component that gets a tree. Beyond, its first LP takes minutes.
    pub(super) tree_clients: usize,
    /// The most pairs of such a component. Each open node keeps a copy of those that it has left.
    pub(super) tree_pairs: usize,
    /// A component is split into windows if its bound is at least this. A tree raises a smaller
    /// bound as quickly.
    pub(super) windows_from: usize,
    /// The duals in one of the first windows sum to about this. Smaller windows gain under 1%.
    pub(super) first_window: f64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            search_net: 32.0,
            bound_net: 64.0,
            candidates: 80,
            few_pairs_per_site: 40.0,
            listed_pairs: 30_000_000,
            head_start: 300,
            longest_head_start: 20_000_000,
            tree_clients: 30_000,
            tree_pairs: 8_000_000,
            windows_from: 50,
            first_window: 5.0,
        }
    }
}

/// The work at which each round ends. Local search and the bounds run side by side, and share what
/// they have found only then, so the result does not depend on timing. A round adds a sixth to the
/// work so far, which limits the waste after a proof; it is long against waking a thread, and short
/// enough to report several times a second.
pub(crate) fn round_ends() -> impl Iterator<Item = usize> {
    const SHORTEST: usize = 300_000;
    const LONGEST: usize = 200_000_000;
    let next = |&end: &usize| Some(end.saturating_add((end / 6).clamp(SHORTEST, LONGEST)));
    std::iter::successors(Some(SHORTEST), next)
}

/// The clients or sites in a sample, and between two looks at the clock. A mean over this many
/// tells sparse pairs from dense ones.
pub(super) const SAMPLE: usize = 64;

/// A table's clients have no places, so its net is a sample, and this many times as large: a random
/// sample leaves much larger holes than an even net.
pub(super) const SAMPLE_EXCESS: f64 = 4.0;

/// A full table of this many sites keeps the near entries of its rows. A narrower row is scanned in
/// about the time that fetching them takes.
pub(super) const KEPT_FROM_WIDTH: usize = 512;
/// A row keeps at most one in this many of its entries, so all take an eighth of the table's memory.
pub(super) const KEPT_SHARE: usize = 16;
/// It keeps them up to this multiple of the radius asked for, since p-center's later radii lie within that.
pub(super) const KEPT_REACH: f64 = 2.0;

// Local search.

/// The open sites that each step compares to find the least needed one. All would take longer than
/// the step.
pub(super) const SLOTS_SCANNED: usize = 64;
/// The listed pairs that a step visits at most. On long rows, many rough steps beat a few exact ones.
pub(super) const PAIRS_PER_STEP: usize = 20_000;
/// The open sites whose shifts towards a point are tried. A hole in the plane lies between three.
pub(super) const SHIFTED: usize = 3;
/// The generated clients for each open site at which the idle ones are dropped. The rim of a site's
/// range needs a few dozen.
pub(super) const GENERATED_PER_SITE: usize = 48;
/// The net is made anew when the radius has shrunk to this share, and a site covers a fifth less.
pub(super) const NET_SHRINKAGE: f64 = 0.9;
/// The late clients, as a share of the rest, at which the working set is indexed anew. Their own
/// index is rebuilt at every addition.
pub(super) const LATE_SHARE: f64 = 0.125;

/// The first target lies this share below the first fit, which is typically 40% off.
pub(super) const FIRST_STRIDE: f64 = 0.25;
/// The longest later stride. A target far out of reach upsets a good arrangement.
pub(super) const LONGEST_STRIDE: f64 = 0.08;
/// The steps for each open site that a target is given at least. Easy targets take up to five.
pub(super) const PATIENCE_PER_SITE: usize = 20;
/// The share of all steps so far that a target is given, so that a longer run tries harder.
pub(super) const PATIENCE_SHARE: f64 = 0.2;
/// A target that is [far from a cover](far_from_cover) is given up this many times sooner.
pub(super) const HASTE: usize = 8;

/// A search with more uncovered clients than this has little hope. A target within reach gets below
/// it in two steps a site, and one beyond stays near one client a site.
pub(super) fn far_from_cover(sites: usize) -> usize {
    sites / 20 + 10
}

/// The rows of a lattice lie this many radii apart. At 1.5 it is regular, and at these ends it takes
/// about 4% more sites.
pub(super) const LATTICE_SHAPES: (f64, f64) = (1.35, 1.65);
/// The most numbers of rows, and of points in a row, that are tried. Each pair takes a pass over the net.
pub(super) const LATTICE_TRIES: usize = 8;

/// A lattice is tried if there are this many clients and sites for each of its points. With fewer,
/// local search does better by fitting its sites to the gaps between the clients.
pub(super) const LATTICE_FROM: usize = 300;
/// It must also have this many points. In a smaller cover, the region's edge decides the pattern.
pub(super) const LATTICE_LEAST_SIZE: usize = 40;
/// The share by which the radius must exceed a lattice's, since no site lies exactly on its points.
/// Local search then mends the holes at once.
pub(super) const LATTICE_SLACK: f64 = 0.008;
/// The radii of the lattices that are compared, relative to the one wanted. Some lattice that fits
/// the region well lies in this range.
pub(super) const LATTICE_RADII: [f64; 2] = [0.94, 1.05];
/// A lattice's radius is about this share of a first fit's with as many sites.
pub(super) const LATTICE_TO_FIT: f64 = 0.7;
/// The stride from a lattice, which is close to the best there is.
pub(super) const LATTICE_STRIDE: f64 = 0.001;

/// The work that mending a lattice of this many `sites` may take: twice what a success takes.
pub(super) fn lattice_work(sites: usize, clients: usize) -> usize {
    600_000 * sites + 200 * clients
}

// The fractional bound.

/// The iterations of the first pass. Each pass is half as long again as the one before, since a
/// rough solution is enough to mend a poor core.
pub(super) const FIRST_PASS: usize = 40;
/// The longest pass on a core. By then, the sites outside cost the bound more than the iteration does.
pub(super) const LONGEST_PASS: usize = 300;
/// The core starts with at least one in this many of the clients and sites, and drops none while it
/// is that small. A pass on a smaller core would be over long before the sums over all of them.
pub(super) const CORE_FRACTION: usize = 200;
/// A client or site joins the core if its constraint is violated by this much. Less is within the
/// error of a pass.
pub(super) const VIOLATION: f64 = 0.003;
/// An idle one leaves if its constraint has this much slack. With less, many would come back.
pub(super) const SLACK: f64 = 0.1;

// The exact search.

/// The clients that it takes from the LP for each site of a cover. The number of undominated sites
/// grows with their square, while more would raise its bound little.
pub(super) const CRITICAL_PER_SITE: f64 = 100.0;
/// Set covering's search also takes the clients of a net that have at most this many sites in range.
/// They add few pairs, and make windows gain half as much again.
pub(super) const SHORT_ROW: usize = 128;
/// Presolve goes round again if it has left less than this share of the pairs. Each round costs as
/// much as the last, and removes less.
pub(super) const PRESOLVE_AGAIN_BELOW: f64 = 0.98;
/// The work of a component's first turn, which solves most small ones.
pub(super) const FIRST_TURN: usize = 100_000;
/// The work of a component's local search for each unit spent on its bound. It is small, since
/// another local search runs beside.
pub(super) const SEARCH_SHARE: f64 = 0.1;
/// All the clients that a cover misses are added if the search has this many times as many, so that
/// the next solve takes about as long. Otherwise only the farthest are.
pub(super) const FEW_MISSED: usize = 10;
/// The work of local search from a cover that misses clients, for each unit that the cover took.
pub(super) const REPAIR_SHARE: f64 = 0.5;
/// A component's LP ends when its bound is within this many sites of its value; a tree goes on.
pub(super) const CLOSE_ENOUGH: f64 = 0.3;
/// It also ends before a pass of more iterations than this, at an error of about a thousandth.
pub(super) const LAST_PASS: usize = 1000;

/// Windows come before the trees if the gap is at least this share of the bound. No tree closes that.
pub(super) const WINDOWS_GAP: f64 = 0.05;
/// They start once the LP's bound is within this share of its value.
pub(super) const ROUGH_ENOUGH: f64 = 0.008;
/// The sizes of successive windows, in units of the first. Each takes some ten times the work of the
/// one before, and adds up to 1% to the bound.
pub(super) const WINDOW_SIZES: [f64; 3] = [1.0, 1.6, 2.2];
/// Larger windows follow once this share is solved. The rest would take long and gain little.
pub(super) const WINDOWS_SOLVED: f64 = 0.85;
/// The work after which a window's search ends.
pub(super) const WINDOW_WORK: usize = 2_000_000_000;
/// Each search of a window tries to raise its bound by this share of a site, which about doubles the
/// work.
pub(super) const WINDOW_STEP: f64 = 0.02;
/// While a window grows, the earlier ones attract clients this much less than it does itself. It
/// then fills the corners that they have left.
pub(super) const CORNER_PULL: f64 = 0.3;
/// A window must also cover the clients outside it that have this share of their supply in it.
pub(super) const HALO: f64 = 0.3;

/// The iterations of each pass at a node, which starts from its parent's solution.
pub(super) const NODE_PASSES: [usize; 5] = [30, 45, 70, 100, 150];
/// A node's LP goes on while its error is this many times what its value lacks to prune the node.
pub(super) const NODE_REACH: f64 = 3.0;
/// A node is solved again, not split, if reduced costs leave less than this share of its sites.
pub(super) const RESOLVE_BELOW: f64 = 0.7;
/// The clients of highest dual that are tried as the first of a pair. More give no smaller trees.
pub(super) const BRANCHING_CLIENTS: usize = 32;

/// The work that branch-and-reduce gets before branch-and-cut starts. Most components need no more.
pub(super) const CUTTING_DELAY: usize = 20_000_000;
/// The work of one of branch-and-cut's own units: a row in a simplex iteration, with its cuts.
pub(super) const TREE_WORK: usize = 100;

/// The work of branch-and-cut for each unit of branch-and-reduce, for a cover of about this many
/// `sites`. The second is ten times quicker at 40 sites, they are level at about 80, and only the
/// first makes headway at 200. Neither is starved, in case an instance is unlike those measured.
pub(super) fn cutting_share(sites: f64) -> f64 {
    (sites / 80.0).powi(3).clamp(0.1, 8.0)
}
