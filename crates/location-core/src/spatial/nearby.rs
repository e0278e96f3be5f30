//! Finding a client's near sites: in an R*-tree for points, by a scan for tables, and by truncated
//! searches on a network.

use super::order::{TILE, sort_clients};
use crate::distance::{BoundingBox, Distances, Embedding, NetworkIndex, squared_chord};
use crate::instance::Instance;
use location_control::Budget;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use std::sync::OnceLock;

/// A scan beats the tree when the sites are this few, or this few times the number wanted.
const SCAN_BELOW: usize = 24;
const ABSENT: u32 = u32::MAX;

/// An index over some of an instance's sites. Results name a site by its position in that list.
///
/// The searches may panic when a client is out of range.
///
/// ```
/// use location_core::{Instance, Nearby};
///
/// let instance = Instance::planar([[0.0, 0.0], [5.0, 0.0], [2.0, 0.0]]).build()?;
/// let mut found = Vec::new();
/// Nearby::new(&instance, vec![1, 2]).nearest(0, 1, &mut found);
/// assert_eq!(found, [(1, 2.0)]);
/// # Ok::<(), location_core::InstanceError>(())
/// ```
#[derive(Debug)]
pub struct Nearby<'a> {
    instance: &'a Instance,
    sites: Vec<usize>,
    index: Index<'a>,
}

#[derive(Debug)]
enum Index<'a> {
    Plane(Points<'a, 2>),
    Sphere(Points<'a, 3>),
    /// The position of each of the instance's sites, or `ABSENT`.
    Table(Vec<u32>),
    Network(NetworkIndex<'a>),
}

impl<'a> Nearby<'a> {
    /// Indexes these distinct `sites`.
    ///
    /// # Panics
    /// When a site is out of range.
    pub fn new(instance: &'a Instance, sites: Vec<usize>) -> Self {
        let index = match &instance.distances {
            Distances::Plane(points) => Index::Plane(Points::new(points, &sites)),
            Distances::Sphere(points) => Index::Sphere(Points::new(points, &sites)),
            Distances::Network(network) => Index::Network(NetworkIndex::new(network, &sites)),
            Distances::Dense(_) | Distances::Sparse(_) => {
                let mut positions = vec![ABSENT; instance.site_count()];
                for (position, &site) in sites.iter().enumerate() {
                    positions[site] = position as u32;
                }
                Index::Table(positions)
            }
        };
        Self { instance, sites, index }
    }

    /// The sites indexed.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// Says that the `count` [`nearest`](Self::nearest) sites of these `clients` will be asked for.
    ///
    /// On a network it searches for them all at once, on the budget's threads and until it is spent,
    /// which can be a hundred times faster than a search for each. No answer changes.
    pub fn prepare_nearest(
        &self,
        clients: impl IntoIterator<Item = usize>,
        count: usize,
        budget: &Budget,
    ) {
        if let Index::Network(index) = &self.index {
            index.prepare(clients.into_iter(), count, f64::INFINITY, budget);
        }
    }

    /// Like [`prepare_nearest`](Self::prepare_nearest), for the sites [`within`](Self::within) a radius.
    pub fn prepare_within(
        &self,
        clients: impl IntoIterator<Item = usize>,
        radius: f64,
        budget: &Budget,
    ) {
        if let Index::Network(index) = &self.index {
            index.prepare(clients.into_iter(), usize::MAX, radius, budget);
        }
    }

    /// Sets `found` to the positions and distances of the `count` nearest reachable sites, nearest
    /// first; fewer if fewer are reachable.
    pub fn nearest(&self, client: usize, count: usize, found: &mut Vec<(u32, f64)>) {
        found.clear();
        match &self.index {
            Index::Plane(points) => points.nearest(client, count, found),
            Index::Sphere(points) => points.nearest(client, count, found),
            Index::Network(index) => index.find(client, count, f64::INFINITY, found),
            Index::Table(positions) => {
                self.scan_table(positions, client, f64::MAX, found);
                keep_smallest(found, count);
            }
        }
    }

    /// Calls `take` with each client's position in `clients` and its [`nearest`](Self::nearest)
    /// sites. This is several times faster for clients that lie close together.
    pub fn nearest_each(
        &self,
        clients: &[usize],
        count: usize,
        mut take: impl FnMut(usize, &mut Vec<(u32, f64)>),
    ) {
        let (mut pool, mut found) = (Vec::new(), Vec::new());
        for (tile, clients) in clients.chunks(TILE).enumerate() {
            let pooled = match &self.index {
                Index::Plane(points) => points.pool(clients, count, &mut pool),
                Index::Sphere(points) => points.pool(clients, count, &mut pool),
                Index::Table(_) | Index::Network(_) => false,
            };
            for (at, &client) in clients.iter().enumerate() {
                match &self.index {
                    Index::Plane(points) if pooled => points.rank(client, count, &pool, &mut found),
                    Index::Sphere(points) if pooled => {
                        points.rank(client, count, &pool, &mut found)
                    }
                    _ => self.nearest(client, count, &mut found),
                }
                take(tile * TILE + at, &mut found);
            }
        }
    }

    /// Sets `found` to the positions and distances of the sites at most `radius` away, unsorted.
    pub fn within(&self, client: usize, radius: f64, found: &mut Vec<(u32, f64)>) {
        found.clear();
        match &self.index {
            Index::Plane(points) => points.within(client, radius, found),
            Index::Sphere(points) => points.within(client, radius, found),
            Index::Network(index) => index.find(client, usize::MAX, radius, found),
            Index::Table(positions) => {
                self.scan_table(positions, client, radius.min(f64::MAX), found)
            }
        }
    }

    fn scan_table(
        &self,
        positions: &[u32],
        client: usize,
        radius: f64,
        found: &mut Vec<(u32, f64)>,
    ) {
        if let Distances::Sparse(table) = &self.instance.distances {
            let pairs = table.row(client).iter().map(|&(site, d)| (positions[site as usize], d));
            found.extend(pairs.filter(|&(position, d)| position != ABSENT && d <= radius));
        } else if let Distances::Dense(table) = &self.instance.distances {
            let row = table.row(client);
            // A mask for each stretch of the row spares a branch that could not be predicted.
            for (first, sites) in (0..).step_by(64).zip(self.sites.chunks(64)) {
                let is_near = |&site: &usize| u64::from(row[site] <= radius);
                let mut mask = sites.iter().rev().fold(0, |mask, site| 2 * mask + is_near(site));
                while mask != 0 {
                    let at = mask.trailing_zeros();
                    found.push((first + at, row[sites[at as usize]]));
                    mask &= mask - 1;
                }
            }
        }
    }
}

/// Each client's nearest site among `sites` and its distance, which is infinite if there is none.
pub fn nearest_sites(
    instance: &Instance,
    sites: Vec<usize>,
    budget: &Budget,
) -> impl Iterator<Item = (usize, f64)> + use<> {
    let (nearby, clients) = (Nearby::new(instance, sites), instance.client_count());
    let batch = clients.div_ceil(budget.threads()).max(4096);
    let batches = budget.map((0..clients).step_by(batch), |first| {
        let mut order: Vec<_> = (first..clients.min(first + batch)).collect();
        // Neighbours share one search, which keeps short the time spent after a limit.
        if nearby.sites().len() > SCAN_BELOW {
            sort_clients(instance, &mut order, budget);
        }
        let mut nearest = vec![(0, f64::INFINITY); order.len()];
        nearby.nearest_each(&order, 1, |at, found| {
            if let Some(&(position, distance)) = found.first() {
                nearest[order[at] - first] = (nearby.sites()[position as usize], distance);
            }
        });
        nearest
    });
    batches.into_iter().flatten()
}

/// Like [`nearest_sites`], given distinct clients in an `order` in which neighbours lie together. If
/// that holds every client, it spares sorting them after a time limit.
#[cfg(feature = "unstable")]
pub fn nearest_sites_along(
    instance: &Instance,
    sites: Vec<usize>,
    order: &[usize],
    budget: &Budget,
) -> Vec<(usize, f64)> {
    /// The clients that a thread assigns at a time: about a millisecond of work.
    const BATCH: usize = 4096;
    if order.len() < instance.client_count() {
        return nearest_sites(instance, sites, budget).collect();
    }
    let nearby = Nearby::new(instance, sites);
    let batches = budget.map(order.chunks(BATCH), |clients| {
        let mut batch = vec![(0, f64::INFINITY); clients.len()];
        nearby.nearest_each(clients, 1, |at, found| {
            if let Some(&(position, distance)) = found.first() {
                batch[at] = (nearby.sites()[position as usize], distance);
            }
        });
        batch
    });
    let mut nearest = vec![(0, 0.0); order.len()];
    for (clients, batch) in order.chunks(BATCH).zip(batches) {
        clients.iter().zip(batch).for_each(|(&client, found)| nearest[client] = found);
    }
    nearest
}

#[derive(Debug)]
struct Points<'a, const N: usize> {
    embedding: &'a Embedding<N>,
    points: Vec<[f64; N]>,
    /// Built by the first search that needs it, since that takes long for very many sites.
    tree: OnceLock<RTree<GeomWithData<[f64; N], u32>>>,
}

impl<'a, const N: usize> Points<'a, N> {
    fn new(embedding: &'a Embedding<N>, sites: &[usize]) -> Self {
        let points: Vec<_> = sites.iter().map(|&site| embedding.sites[site]).collect();
        Self { embedding, points, tree: OnceLock::new() }
    }

    fn tree(&self) -> &RTree<GeomWithData<[f64; N], u32>> {
        let leaves = (0..).zip(&self.points).map(|(at, &point)| GeomWithData::new(point, at));
        self.tree.get_or_init(|| RTree::bulk_load(leaves.collect()))
    }

    fn nearest(&self, client: usize, count: usize, found: &mut Vec<(u32, f64)>) {
        let from = self.embedding.clients[client];
        if count == 1 && self.points.len() > SCAN_BELOW {
            found.extend(
                self.tree()
                    .nearest_neighbor(from)
                    .map(|leaf| (leaf.data, squared_chord(&from, leaf.geom()))),
            );
        } else if self.points.len() / SCAN_BELOW <= count {
            found.extend((0..).zip(self.points.iter().map(|to| squared_chord(&from, to))));
            keep_smallest(found, count);
        } else {
            let ranked = self.tree().nearest_neighbor_iter_with_distance_2(from);
            found.extend(ranked.take(count).map(|(leaf, squared)| (leaf.data, squared)));
        }
        found.iter_mut().for_each(|entry| entry.1 = self.embedding.along(entry.1));
    }

    /// Sets `pool` to sites that include the `count` nearest of all these clients, and says whether
    /// they are few enough to be of use.
    fn pool(&self, clients: &[usize], count: usize, pool: &mut Vec<u32>) -> bool {
        if count == 0 || self.points.len() / 4 <= count {
            return false;
        }
        let BoundingBox { low, high } =
            BoundingBox::around(clients.iter().map(|&client| self.embedding.clients[client]));
        let centre = std::array::from_fn(|axis| 0.5 * (low[axis] + high[axis]));
        let corner = std::array::from_fn(|axis| {
            if high[axis] - centre[axis] > centre[axis] - low[axis] {
                high[axis]
            } else {
                low[axis]
            }
        });
        let Some((_, squared)) =
            self.tree().nearest_neighbor_iter_with_distance_2(centre).nth(count - 1)
        else {
            return false;
        };
        // From a client, `count` sites lie within their distance from the centre plus its own.
        let reach = (squared.sqrt() + 2.0 * squared_chord(&centre, &corner).sqrt()) * (1.0 + 1e-9);
        let most = 8 * count + 64;
        pool.clear();
        pool.extend(
            self.tree()
                .locate_within_distance(centre, reach * reach)
                .take(most)
                .map(|leaf| leaf.data),
        );
        (count..most).contains(&pool.len())
    }

    fn rank(&self, client: usize, count: usize, pool: &[u32], found: &mut Vec<(u32, f64)>) {
        let from = self.embedding.clients[client];
        found.clear();
        found.extend(pool.iter().map(|&at| (at, squared_chord(&from, &self.points[at as usize]))));
        keep_smallest(found, count);
        found.iter_mut().for_each(|entry| entry.1 = self.embedding.along(entry.1));
    }

    fn within(&self, client: usize, radius: f64, found: &mut Vec<(u32, f64)>) {
        let from = self.embedding.clients[client];
        let near = self.tree().locate_within_distance(from, self.embedding.reach(radius));
        let pairs =
            near.map(|leaf| (leaf.data, self.embedding.along(squared_chord(&from, leaf.geom()))));
        found.extend(pairs.filter(|&(_, distance)| distance <= radius));
    }
}

/// Keeps the `count` entries of least value, sorted. The values must not be negative.
fn keep_smallest(entries: &mut Vec<(u32, f64)>, count: usize) {
    let key = |entry: &(u32, f64)| entry.1.to_bits();
    if count == 1 {
        let least = entries.iter().copied().min_by_key(key);
        entries.clear();
        entries.extend(least);
    } else if count < entries.len() {
        entries.select_nth_unstable_by_key(count, key);
        entries.truncate(count);
    }
    entries.sort_unstable_by_key(key);
}
