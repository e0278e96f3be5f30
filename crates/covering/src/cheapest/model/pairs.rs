//! Which sites cover which clients: a list of the pairs, or two spatial trees.

use crate::cheapest::tuning::{BATCH, SAMPLE};
use discrete::Sets;
use location_control::Budget;
use location_core::unstable::{Chords, PointTree, squared_chord};
use location_core::{Instance, Nearby};
use std::ops::Range;

/// The pairs in range. Clients and sites are named by their positions; points lie in the order of a
/// Hilbert curve, even if they are listed. A method that takes a budget returns `None` when that
/// runs out.
#[derive(Debug)]
pub(crate) enum Pairs {
    Listed {
        /// The sites that cover each client.
        rows: Sets,
        /// The clients that each site covers.
        columns: Sets,
    },
    Points {
        clients: PointTree,
        sites: PointTree,
        /// The radius as a squared chord.
        limit: f64,
    },
}

/// Appends a client's sites, as positions in some list of sites.
pub(crate) type RowFinder<'a> = Box<dyn Fn(usize, &mut Vec<u32>) + Send + Sync + 'a>;

impl Pairs {
    /// The pairs among these `clients` and `sites` of an instance, which it may reorder. Those of
    /// points are listed if there are at most about `few`.
    pub(crate) fn new(
        instance: &Instance,
        radius: f64,
        (clients, sites): (&mut [usize], &mut [usize]),
        few: usize,
        budget: &Budget,
    ) -> Option<Self> {
        let Some(chords) = Chords::new(instance) else {
            let nearby = Nearby::new(instance, sites.to_vec());
            nearby.prepare_within(clients.iter().copied(), radius, budget);
            let find = |client: usize, row: &mut Vec<u32>| {
                let mut found = Vec::new();
                nearby.within(clients[client], radius, &mut found);
                row.extend(found.iter().map(|pair| pair.0));
            };
            return Self::list(clients.len(), sites.len(), find, usize::MAX, budget);
        };
        let counts = (clients.len(), sites.len());
        let (clients, sites) =
            budget.join(|| chords.client_tree(clients), || chords.site_tree(sites));
        let points = Self::Points { clients, sites, limit: chords.limit(radius) };
        let find = |client, row: &mut Vec<u32>| points.sites_of(client, |at| row.push(at as u32));
        let is_few = points.count() <= few;
        let listed = is_few.then(|| Self::list(counts.0, counts.1, find, usize::MAX, budget));
        Some(listed.flatten().unwrap_or(points))
    }

    /// Lists the row that `find` gives for each client, unless there are more than `most` pairs.
    pub(crate) fn list(
        clients: usize,
        sites: usize,
        find: impl Fn(usize, &mut Vec<u32>),
        most: usize,
        budget: &Budget,
    ) -> Option<Self> {
        // The first batch is always done, so that a small problem has an answer however short the limit.
        let stops = |client: usize| client % BATCH == BATCH - 1 && budget.is_spent();
        let (mut rows, mut row) = (Sets::new(), Vec::new());
        for client in 0..clients {
            if rows.entries() > most || stops(client) {
                return None;
            }
            find(client, &mut row);
            rows.push(row.drain(..));
        }
        Some(Self::Listed { columns: rows.transpose_unless(sites, stops)?, rows })
    }

    pub(crate) fn is_listed(&self) -> bool {
        matches!(self, Self::Listed { .. })
    }

    /// The number of pairs, which for points is estimated from a sample.
    pub(crate) fn count(&self) -> usize {
        match self {
            Self::Listed { rows, .. } => rows.entries(),
            Self::Points { clients, sites, limit } => {
                let (step, mut count) = (clients.points().len() / SAMPLE + 1, 0);
                for &client in clients.points().iter().step_by(step) {
                    sites.runs_within(client, *limit, |run| count += run.len());
                }
                count * step
            }
        }
    }

    /// Hands `take` the clients of a site, in runs.
    #[inline]
    pub(crate) fn runs_of(&self, site: usize, mut take: impl FnMut(Range<usize>)) {
        match self {
            Self::Listed { columns, .. } => columns.members(site).for_each(|at| take(at..at + 1)),
            Self::Points { clients, sites, limit } => {
                clients.runs_within(sites.points()[site], *limit, take)
            }
        }
    }

    #[inline]
    pub(crate) fn clients_of(&self, site: usize, mut take: impl FnMut(usize)) {
        // Plain loops, since `take` is otherwise not inlined.
        match self {
            Self::Listed { columns, .. } => {
                for &client in columns.get(site) {
                    take(client as usize);
                }
            }
            Self::Points { .. } => self.runs_of(site, |run| {
                for client in run {
                    take(client);
                }
            }),
        }
    }

    #[inline]
    pub(crate) fn sites_of(&self, client: usize, take: impl FnMut(usize)) {
        match self {
            Self::Listed { rows, .. } => rows.members(client).for_each(take),
            Self::Points { clients, sites, limit } => {
                sites.within(clients.points()[client], *limit, take)
            }
        }
    }

    /// Finds rows among the ascending sites that are `kept`.
    pub(crate) fn rows_among(&self, kept: &[u32]) -> RowFinder<'_> {
        match self {
            Self::Listed { rows, columns } => {
                let mut positions = vec![None; columns.len()];
                (0..).zip(kept).for_each(|(at, &site)| positions[site as usize] = Some(at));
                Box::new(move |client, row| {
                    row.extend(rows.members(client).filter_map(|site| positions[site]))
                })
            }
            Self::Points { clients, sites, limit } => {
                let sites = sites.subset(kept);
                Box::new(move |client, row| {
                    sites.within(clients.points()[client], *limit, |at| row.push(at as u32))
                })
            }
        }
    }

    /// For each site, the sum of its clients' `values`, which are at least zero.
    pub(crate) fn loads(&self, values: &[f64], budget: &Budget) -> Option<Vec<f64>> {
        match self {
            Self::Listed { columns, .. } => Some(sums(columns, values)),
            Self::Points { clients, sites, limit } => {
                let (tree, values) = support(clients, values);
                tree.sums(&values, sites, *limit, budget)
            }
        }
    }

    /// For each client, the sum of its sites' `values`, which are at least zero.
    pub(crate) fn supplies(&self, values: &[f64], budget: &Budget) -> Option<Vec<f64>> {
        match self {
            Self::Listed { rows, .. } => Some(sums(rows, values)),
            Self::Points { clients, sites, limit } => {
                let (tree, values) = support(sites, values);
                tree.sums(&values, clients, *limit, budget)
            }
        }
    }

    /// For each of the `wanted` clients, the greatest of zero and its sites' `values`.
    pub(crate) fn peaks(
        &self,
        wanted: &[u32],
        values: &[f64],
        budget: &Budget,
    ) -> Option<Vec<f64>> {
        match self {
            Self::Listed { rows, .. } => {
                let higher =
                    |peak, site: usize| if values[site] > peak { values[site] } else { peak };
                Some(wanted.iter().map(|&at| rows.members(at as usize).fold(0.0, higher)).collect())
            }
            Self::Points { clients, sites, limit } => {
                sites.maxima(values, &clients.subset(wanted), *limit, budget)
            }
        }
    }

    /// Splits the clients and the sites into runs of neighbours, of which a ball of the radius meets
    /// about `density` where the points are dense. Listed pairs have no cells.
    pub(crate) fn cells(&self, density: f64) -> Option<[Vec<Range<usize>>; 2]> {
        let Self::Points { clients, sites, limit } = self else { return None };
        let squared_size = 4.0 * limit / density;
        Some([clients.points(), sites.points()].map(|points| {
            let mut cells: Vec<Range<usize>> = Vec::new();
            for (at, point) in points.iter().enumerate() {
                match cells.last_mut() {
                    Some(cell) if squared_chord(&points[cell.start], point) <= squared_size => {
                        cell.end += 1
                    }
                    _ => cells.push(at..at + 1),
                }
            }
            cells
        }))
    }
}

/// Each set's sum of its members' `values`.
fn sums(sets: &Sets, values: &[f64]) -> Vec<f64> {
    (0..sets.len()).map(|set| sum_at(sets.get(set), values)).collect()
}

/// The sum of the `values` at these positions. Four sums side by side hide an addition's latency.
#[inline]
pub(crate) fn sum_at(positions: &[u32], values: &[f64]) -> f64 {
    let ((quads, rest), mut sums) = (positions.as_chunks::<4>(), [0.0; 4]);
    for quad in quads {
        for (sum, &at) in sums.iter_mut().zip(quad) {
            *sum += values[at as usize];
        }
    }
    for &at in rest {
        sums[0] += values[at as usize];
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

/// The tree and the values of those points whose value is positive.
fn support(tree: &PointTree, values: &[f64]) -> (PointTree, Vec<f64>) {
    let (positions, values): (Vec<u32>, Vec<f64>) =
        (0..).zip(values).filter(|entry| *entry.1 > 0.0).unzip();
    (tree.subset(&positions), values)
}
