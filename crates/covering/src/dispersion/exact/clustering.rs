//! The clusters of decremental clustering (Contardo 2020).
//!
//! Any two sites of a cluster conflict, so a solution has at most one. Two clusters are *apart* if
//! some site of one is clear of some site of the other. Choosing clusters that are all apart is then a
//! relaxation, which becomes exact as clusters are split.

use crate::dispersion::model::{Geometry, Space};
use crate::dispersion::tuning::{BLOCK, FIRST_WIDTH, MOST_CLUSTERS};
use fixedbitset::FixedBitSet;
use location_control::Budget;
use location_core::unstable::{Node, PointTree, squared_chord};

/// Sites of one group.
#[derive(Debug)]
pub(super) struct Cluster {
    /// In ascending order.
    members: Vec<u32>,
    /// Over the members, if they are points.
    tree: Option<PointTree>,
    /// The cheapest member, and of those the one nearest to the middle.
    pub(super) leader: usize,
    /// Two members that are far apart, and their separation.
    poles: [usize; 2],
    width: f64,
}

/// Two of the `items` that are about the farthest apart, and their separation.
pub(super) fn poles(
    items: impl Iterator<Item = usize> + Clone,
    separation: impl Fn(usize, usize) -> f64,
) -> ([usize; 2], f64) {
    let farthest = |from: usize| {
        let others = items.clone().filter(|&item| item != from);
        let farther = |best: (usize, f64), item| {
            Some((item, separation(from, item))).filter(|new| new.1 > best.1).unwrap_or(best)
        };
        others.fold((from, -1.0), farther)
    };
    let first = farthest(items.clone().next().unwrap_or(0)).0;
    let (second, width) = farthest(first);
    ([first, second], width)
}

impl Cluster {
    fn new(space: &Space, members: Vec<u32>) -> Self {
        let sites = members.iter().map(|&site| site as usize);
        let (poles, width) = poles(sites.clone(), |a, b| space.separation(a, b));
        let rank = |&site: &usize| {
            let [a, b] = poles.map(|pole| space.separation(pole, site));
            (space.quotas.costs[site].abs().to_bits(), a.max(b).abs().to_bits())
        };
        Self { leader: sites.min_by_key(rank).unwrap_or(0), members, tree: None, poles, width }
    }

    fn indexed(mut self, space: &Space) -> Self {
        if let Geometry::Points(_, tree) = &space.geometry {
            self.tree = Some(tree.subset(&self.members));
        }
        self
    }

    /// The members that are nearer to each pole. There must be two members or more.
    fn halves(&self, space: &Space) -> [Self; 2] {
        let [a, b] = self.poles;
        let is_first = |&site: &u32| {
            let site = site as usize;
            site == a
                || (site != b
                    && (space.separation(a, site), site % 2) <= (space.separation(b, site), 0))
        };
        let (first, second) = self.members.iter().copied().partition(is_first);
        [Self::new(space, first), Self::new(space, second)]
    }

    /// Ranks clusters for splitting. One of a single site ranks below all others.
    pub(super) fn width(&self) -> f64 {
        self.width
    }

    fn is_apart(&self, other: &Self, space: &Space, limit: f64, work: &mut usize) -> bool {
        if let (Some(own), Some(others)) = (&self.tree, &other.tree) {
            return has_far_pair([own, others], [PointTree::ROOT; 2], limit, work);
        }
        self.members.iter().any(|&a| {
            *work += 3 * other.members.len();
            other
                .members
                .iter()
                .any(|&b| a != b && space.separation(a as usize, b as usize) > limit)
        })
    }
}

/// Whether a point of one node and a point of the other have a squared chord above the `limit`.
fn has_far_pair(trees: [&PointTree; 2], nodes: [Node; 2], limit: f64, work: &mut usize) -> bool {
    let ranges = [0, 1].map(|side| trees[side].range(nodes[side]));
    let [own, other] = [0, 1].map(|side| trees[side].bounds(nodes[side]));
    *work += 20;
    if ranges.iter().any(|range| range.is_empty()) || own.greatest_squared_chord(other) <= limit {
        return false;
    } else if own.least_squared_chord(other) > limit {
        return true;
    }
    let larger = usize::from(ranges[1].len() > ranges[0].len());
    let Some(children) = trees[larger].children(nodes[larger]) else {
        let [own, others] = [0, 1].map(|side| &trees[side].points()[ranges[side].clone()]);
        *work += own.len() * others.len();
        return own.iter().any(|a| others.iter().any(|b| squared_chord(a, b) > limit));
    };
    children.into_iter().any(|child| {
        let mut nodes = nodes;
        nodes[larger] = child;
        has_far_pair(trees, nodes, limit, work)
    })
}

/// A partition of the sites that are clear of the fixed ones.
#[derive(Debug)]
pub(super) struct Clustering<'a> {
    pub(super) space: &'a Space<'a>,
    pub(super) limit: f64,
    pub(super) clusters: Vec<Cluster>,
    /// For each cluster, those that are apart from it. The sets have room for more clusters.
    pub(super) apart: Vec<FixedBitSet>,
    /// The clusters, from one end of the region to the other.
    pub(super) order: Vec<usize>,
    pub(super) work: usize,
}

impl<'a> Clustering<'a> {
    /// The first clusters, unless they are too many or the budget runs out.
    pub(super) fn new(space: &'a Space<'a>, limit: f64, budget: &Budget) -> Option<Self> {
        let mut sites = space.clear_sites(limit);
        let group = |&site: &u32| space.quotas.groups[site as usize];
        sites.sort_by_key(group);
        let groups = sites.chunk_by(|a, b| group(a) == group(b));
        let mut wide: Vec<_> =
            groups.map(|members| Cluster::new(space, members.to_vec())).collect();
        let (mut clusters, mut work) = (Vec::new(), 0);
        while let Some(mut cluster) = wide.pop() {
            if clusters.len() + wide.len() > MOST_CLUSTERS / 2 || budget.is_spent() {
                return None;
            }
            work += 30 * cluster.members.len();
            if cluster.width <= FIRST_WIDTH * limit {
                cluster = cluster.indexed(space);
                if !cluster.is_apart(&cluster, space, limit, &mut work) {
                    clusters.push(cluster);
                    continue;
                }
            }
            wide.extend(cluster.halves(space));
        }
        let leaders = clusters.iter().map(|cluster| cluster.leader);
        let ([end, _], _) =
            poles(leaders.chain(clusters.is_empty().then_some(0)), |a, b| space.separation(a, b));
        clusters.sort_by(|a, b| {
            space.separation(end, a.leader).total_cmp(&space.separation(end, b.leader))
        });
        let count = clusters.len();
        let mut apart = vec![FixedBitSet::with_capacity(count + BLOCK); count];
        for a in 0..count {
            if budget.is_spent() {
                return None;
            }
            for b in (0..a).filter(|&b| clusters[a].is_apart(&clusters[b], space, limit, &mut work))
            {
                apart[a].insert(b);
                apart[b].insert(a);
            }
        }
        Some(Self { space, limit, clusters, apart, order: (0..count).collect(), work })
    }

    /// The room in every set of clusters.
    pub(super) fn capacity(&self) -> usize {
        self.apart.first().map_or(0, FixedBitSet::len)
    }

    /// Splits a cluster of two sites or more. One half keeps its index, and the other's is returned.
    pub(super) fn split(&mut self, old: usize) -> usize {
        let (new, Self { space, limit, clusters, apart, work, .. }) =
            (self.order.len(), &mut *self);
        if new == apart[old].len() {
            apart.iter_mut().for_each(|set| set.grow(new + 4 * BLOCK));
        }
        *work += 50 * clusters[old].members.len();
        let [first, second] = clusters[old].halves(space).map(|half| half.indexed(space));
        clusters[old] = first;
        clusters.push(second);
        apart.push(apart[old].clone());
        for other in apart[old].clone().ones() {
            for half in [old, new] {
                let is_apart = clusters[half].is_apart(&clusters[other], space, *limit, work);
                apart[half].set(other, is_apart);
                apart[other].set(half, is_apart);
            }
        }
        let place = self.order.iter().position(|&cluster| cluster == old).unwrap_or(0);
        self.order.insert(place, new);
        new
    }
}
