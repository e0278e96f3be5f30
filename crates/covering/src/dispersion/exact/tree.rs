//! A depth-first search for clusters that are all apart, which splits clusters as it goes.
//!
//! A node has *domains*, sets of clusters that each hold one site of the solution, and a *pool* for
//! the other sites. It branches on whether a set of conflicting clusters becomes a domain, or on the
//! halves of a domain: a single cluster has too many near copies for its removal to matter. Arc
//! consistency (Mackworth 1977) shrinks the sets, and a greedy colouring bounds the pool.
//!
//! When the domains are single clusters whose sites conflict, those clusters are split in every
//! waiting node. What has been refuted stays refuted, so the search never starts again.

use super::Verdict;
use super::clustering::{Clustering, poles};
use crate::dispersion::model::Space;
use crate::dispersion::tuning::{MOST_CLUSTERS, WIDE_DOMAIN};
use fixedbitset::FixedBitSet;
use location_control::Budget;

#[derive(Clone, Debug)]
struct Node {
    domains: Vec<FixedBitSet>,
    pool: FixedBitSet,
    /// The domains that have shrunk since the other sets were checked against them.
    changed: Vec<usize>,
}

/// A search that can be resumed.
#[derive(Debug)]
pub(crate) struct Tree<'a> {
    clustering: Clustering<'a>,
    waiting: Vec<Node>,
}

impl<'a> Tree<'a> {
    /// The search at this `limit`, unless it needs too many clusters or the budget runs out.
    pub(crate) fn new(space: &'a Space<'a>, limit: f64, budget: &Budget) -> Option<Self> {
        let clustering = Clustering::new(space, limit, budget)?;
        let mut pool = FixedBitSet::with_capacity(clustering.capacity());
        pool.insert_range(..clustering.clusters.len());
        Some(Self {
            clustering,
            waiting: vec![Node { domains: Vec::new(), pool, changed: Vec::new() }],
        })
    }

    /// The work so far, with that of the first clusters.
    pub(crate) fn work(&self) -> usize {
        self.clustering.work
    }

    /// Searches until the work reaches `end`.
    pub(crate) fn run(&mut self, end: usize, budget: &Budget) -> Verdict {
        while let Some(node) = self.waiting.pop() {
            budget.count_nodes(1);
            if let Some(sites) = self.explore(node) {
                return Verdict::Found(sites);
            } else if self.clustering.clusters.len() > MOST_CLUSTERS {
                return Verdict::Exhausted;
            } else if self.work() >= end || budget.is_spent() {
                return Verdict::Undecided;
            }
        }
        Verdict::Refuted
    }

    /// Replaces a node by what is left of it, or returns its solution.
    fn explore(&mut self, mut node: Node) -> Option<Vec<u32>> {
        let needed = self.clustering.space.count - node.domains.len();
        if !self.propagate(&mut node) {
            return None;
        }
        let most = if self.clustering.space.quotas.exist() { usize::MAX } else { needed };
        let mut classes = self.colour(&node.pool, most);
        if classes.len() < needed || !self.may_keep_quotas(&node.domains, &classes, needed) {
            return None;
        }
        let Clustering { space, clusters, limit, work, .. } = &mut self.clustering;
        let separation =
            |a: usize, b: usize| space.separation(clusters[a].leader, clusters[b].leader);
        let mut members = Vec::new();
        let widths = node.domains.iter().enumerate().map(|(at, domain)| {
            members.clear();
            members.extend(domain.ones());
            *work += 50 + 8 * members.len();
            (at, poles(members.iter().copied(), separation))
        });
        let widest = widths.max_by(|a, b| a.1.1.total_cmp(&b.1.1));
        let least_width = if needed == 0 { 0.0 } else { WIDE_DOMAIN * *limit };
        let mut other = node.clone();
        if let Some((at, ([a, b], _))) = widest.filter(|widest| widest.1.1 >= least_width) {
            for cluster in other.domains[at].ones() {
                let is_first = cluster == a
                    || (cluster != b && separation(a, cluster) <= separation(b, cluster));
                node.domains[at].set(cluster, is_first);
            }
            other.domains[at].difference_with(&node.domains[at]);
            (node.changed, other.changed) = (vec![at], vec![at]);
        } else if needed > 0 {
            let class = classes.swap_remove(0);
            other.pool.difference_with(&class);
            node.pool.difference_with(&class);
            if needed == 1 {
                node.pool.clear();
            }
            node.changed = vec![node.domains.len()];
            node.domains.push(class);
        } else {
            return self.refine(node);
        }
        self.waiting.extend([other, node]);
        None
    }

    /// Removes each cluster that is apart from no cluster of some other domain, and says whether every
    /// domain still has one.
    fn propagate(&mut self, node: &mut Node) -> bool {
        let Clustering { apart, work, .. } = &mut self.clustering;
        let mut support = FixedBitSet::with_capacity(node.pool.len());
        let set_work = 5 + support.len() / 128;
        *work += 300 + 5 * set_work * node.domains.len();
        while let Some(changed) = node.changed.pop() {
            support.clear();
            for cluster in node.domains[changed].ones() {
                support.union_with(&apart[cluster]);
                *work += set_work;
            }
            node.pool.intersect_with(&support);
            *work += set_work * node.domains.len();
            for (at, domain) in node.domains.iter_mut().enumerate() {
                if at != changed && !domain.is_subset(&support) {
                    domain.intersect_with(&support);
                    if domain.is_clear() {
                        return false;
                    } else if !node.changed.contains(&at) {
                        node.changed.insert(0, at);
                    }
                }
            }
        }
        true
    }

    /// Splits the `pool` into classes of clusters of which no two are apart. It stops at `most` classes.
    fn colour(&mut self, pool: &FixedBitSet, most: usize) -> Vec<FixedBitSet> {
        let Clustering { apart, order, work, .. } = &mut self.clustering;
        let (mut left, mut classes) = (pool.clone(), Vec::new());
        let set_work = 5 + pool.len() / 128;
        for (at, &seed) in order.iter().enumerate() {
            if classes.len() == most {
                break;
            } else if left.contains(seed) {
                // A member is not apart from itself, so it stays while those apart from it go.
                let mut class = left.clone();
                for &cluster in &order[at..] {
                    if class.contains(cluster) {
                        class.difference_with(&apart[cluster]);
                        *work += set_work;
                    }
                }
                *work += order.len() - at + 50;
                left.difference_with(&class);
                classes.push(class);
            }
        }
        classes
    }

    /// Whether the quotas could hold with a site from each of the `domains` and from `needed` of the
    /// `classes`, judged one quota at a time.
    fn may_keep_quotas(
        &mut self,
        domains: &[FixedBitSet],
        classes: &[FixedBitSet],
        needed: usize,
    ) -> bool {
        let Clustering { space, clusters, work, .. } = &mut self.clustering;
        let quotas = &space.quotas;
        if !quotas.exist() {
            return true;
        }
        // The least sum of a value of the sites.
        let mut least = |value: &dyn Fn(usize) -> f64| {
            *work += 3 * clusters.len();
            let least = |set: &FixedBitSet| {
                set.ones().map(|at| value(clusters[at].leader)).fold(f64::INFINITY, f64::min)
            };
            let mut optional: Vec<_> = classes.iter().map(least).collect();
            optional.sort_by(f64::total_cmp);
            domains.iter().map(least).chain(optional.into_iter().take(needed)).sum::<f64>()
        };
        let is_affordable = least(&|site| quotas.costs[site]) <= quotas.budget;
        is_affordable
            && (0..).zip(&quotas.limits).skip(1).all(|(group, &[fewest, most])| {
                let is_member = |site: usize| f64::from(quotas.groups[site] == group);
                least(&is_member) <= most && -least(&|site| -is_member(site)) >= fewest
            })
    }

    /// For a node whose domains are single clusters: returns their leaders if those have no conflict,
    /// and otherwise splits the wider cluster of each conflict and lets the node wait again.
    fn refine(&mut self, mut node: Node) -> Option<Vec<u32>> {
        let Clustering { space, clusters, limit, .. } = &self.clustering;
        let chosen: Vec<_> = node.domains.iter().filter_map(FixedBitSet::minimum).collect();
        let mut wide = Vec::new();
        for (at, &a) in chosen.iter().enumerate() {
            for &b in &chosen[..at] {
                if space.separation(clusters[a].leader, clusters[b].leader) <= *limit {
                    wide.push(if clusters[a].width() > clusters[b].width() { a } else { b });
                }
            }
        }
        if wide.is_empty() {
            return Some(chosen.iter().map(|&cluster| clusters[cluster].leader as u32).collect());
        }
        wide.sort_unstable();
        wide.dedup();
        node.changed = (0..chosen.len()).collect();
        self.waiting.push(node);
        for old in wide {
            let (new, capacity) = (self.clustering.split(old), self.clustering.capacity());
            for node in &mut self.waiting {
                for set in node.domains.iter_mut().chain([&mut node.pool]) {
                    set.grow(capacity);
                    set.set(new, set.contains(old));
                }
            }
        }
        None
    }
}
