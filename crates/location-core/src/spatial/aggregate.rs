//! Demand point aggregation by divisive clustering: a smaller instance in which each cluster of
//! clients is one, at its centre of gravity.

use super::chords::in_space;
use super::point_tree::Point;
use crate::distance::{Distances, Embedding, Rounding, squared_chord};
use crate::instance::{Instance, SiteRole};
use location_control::{Budget, Frontier};
use std::array::from_fn;
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
struct Member {
    at: Point,
    weight: f64,
    position: usize,
}

#[derive(Clone, Debug)]
struct Cluster {
    members: Range<usize>,
    weight: f64,
    centre: Point,
    /// The axis of the greatest variance.
    axis: usize,
}

/// A partition of some clients, which can be refined.
///
/// The cluster with the greatest weight times radius is split first. Clusters are then as dense as
/// the medians of a good solution, and a very heavy client soon stands alone.
#[derive(Debug)]
pub struct Aggregation<'a> {
    fine: &'a Instance,
    /// The clients, cluster by cluster.
    members: Vec<Member>,
    clusters: Vec<Cluster>,
    divisible: Frontier<usize>,
}

impl<'a> Aggregation<'a> {
    /// One cluster of these `clients`, which have these positive `weights`. There is none for a table,
    /// or without clients.
    pub fn new(fine: &'a Instance, clients: &[usize], weights: &[f64]) -> Option<Self> {
        let points = match &fine.distances {
            Distances::Plane(points) => in_space(&points.clients, clients),
            Distances::Sphere(points) => in_space(&points.clients, clients),
            Distances::Dense(_) | Distances::Sparse(_) | Distances::Network(_) => return None,
        };
        let member = |(position, (at, &weight))| Member { at, weight, position };
        let members = points.into_iter().zip(weights).enumerate().map(member).collect();
        let mut whole = Self { fine, members, clusters: Vec::new(), divisible: Frontier::new() };
        let cluster = (!clients.is_empty()).then(|| whole.measure(0, 0..clients.len()))?;
        whole.clusters.push(cluster);
        Some(whole)
    }

    /// The cluster of these `members`. It is queued under this `index` unless they coincide.
    fn measure(&mut self, index: usize, members: Range<usize>) -> Cluster {
        let origin = self.members[members.start].at;
        let (mut weight, mut sums, mut squares) = (0.0, [0.0; 3], [0.0; 3]);
        for member in &self.members[members.clone()] {
            weight += member.weight;
            for axis in 0..3 {
                let offset = member.at[axis] - origin[axis];
                sums[axis] += member.weight * offset;
                squares[axis] += member.weight * offset * offset;
            }
        }
        let variances: Point =
            from_fn(|axis| squares[axis] / weight - (sums[axis] / weight).powi(2));
        let variance: f64 = variances.iter().sum();
        if variance > 0.0 {
            self.divisible.push(-weight * variance.sqrt(), index);
        }
        let axis = (0..3).max_by(|&a, &b| variances[a].total_cmp(&variances[b])).unwrap_or(0);
        Cluster {
            members,
            weight,
            centre: from_fn(|axis| origin[axis] + sums[axis] / weight),
            axis,
        }
    }

    /// Cuts clusters in two through their centres, until there are `count`, none can be cut, or the
    /// budget is spent.
    pub fn refine(&mut self, count: usize, budget: &Budget) {
        while self.clusters.len() < count
            && !budget.is_spent()
            && let Some((_, index)) = self.divisible.pop_best()
        {
            let Cluster { members: Range { start, end }, centre, axis, .. } = self.clusters[index];
            let (members, mut below) = (&mut self.members[start..end], 0);
            for next in 0..members.len() {
                members.swap(below, next);
                below += usize::from(members[below].at[axis] < centre[axis]);
            }
            if (1..members.len()).contains(&below) {
                self.clusters[index] = self.measure(index, start..start + below);
                let above = self.measure(self.clusters.len(), start + below..end);
                self.clusters.push(above);
            }
        }
    }

    /// Takes the client of greatest `urgency` out of each cluster, if that is positive, and makes it a
    /// cluster of its own. Clients are named by their positions. Says whether any was taken.
    pub fn isolate(&mut self, urgency: impl Fn(usize) -> f64) -> bool {
        let count = self.clusters.len();
        for index in 0..count {
            let Range { start, end } = self.clusters[index].members;
            let urgencies = (start..end).map(|at| (at, urgency(self.members[at].position)));
            let most = urgencies.filter(|pair| pair.1 > 0.0).max_by(|a, b| a.1.total_cmp(&b.1));
            if let Some((at, _)) = most.filter(|_| end - start > 1) {
                self.members.swap(at, end - 1);
                self.clusters[index] = self.measure(index, start..end - 1);
                let alone = self.measure(self.clusters.len(), end - 1..end);
                self.clusters.push(alone);
            }
        }
        self.clusters.len() > count
    }

    /// Each cluster's centre, which on the sphere is raised to the surface.
    pub fn centres(&self) -> impl Iterator<Item = Point> {
        self.clusters.iter().map(|cluster| match self.fine.distances {
            Distances::Sphere(_) => match squared_chord(&cluster.centre, &[0.0; 3]).sqrt() {
                0.0 => self.members[cluster.members.start].at,
                length => cluster.centre.map(|coordinate| coordinate / length),
            },
            _ => cluster.centre,
        })
    }

    /// The cluster of each client, in the order in which they were given.
    pub fn groups(&self) -> Vec<usize> {
        let mut groups = vec![0; self.members.len()];
        for (index, cluster) in self.clusters.iter().enumerate() {
            let members = &self.members[cluster.members.clone()];
            members.iter().for_each(|member| groups[member.position] = index);
        }
        groups
    }

    /// The instance with a client for each cluster, and unrounded distances. Its sites are these
    /// `candidates`, and then the existing and the required sites, all as existing ones. It has no
    /// costs or capacities, and its bounds do not hold for the original.
    pub fn instance(&self, candidates: &[usize]) -> Instance {
        let fine = self.fine;
        let open = fine.sites_with(SiteRole::Existing).chain(fine.sites_with(SiteRole::Required));
        let sites: Vec<_> = candidates.iter().copied().chain(open).collect();
        let mut roles = vec![SiteRole::Candidate; candidates.len()];
        roles.resize(sites.len(), SiteRole::Existing);
        Instance {
            data: Default::default(),
            weights: self.clusters.iter().map(|cluster| cluster.weight).collect(),
            roles,
            distances: match &fine.distances {
                Distances::Plane(points) => Distances::Plane(self.embed(points, &sites)),
                Distances::Sphere(points) => Distances::Sphere(self.embed(points, &sites)),
                Distances::Dense(_) | Distances::Sparse(_) | Distances::Network(_) => {
                    unreachable!("`new` takes only points")
                }
            },
            rounding: Rounding::None,
            degrees: fine.degrees.as_ref().map(|[_, own]| {
                let angles =
                    |[x, y, z]: Point| [z.atan2(x.hypot(y)), y.atan2(x)].map(f64::to_degrees);
                [
                    self.centres().map(angles).collect(),
                    sites.iter().map(|&site| own[site]).collect(),
                ]
            }),
            client_ids: None,
            site_ids: None,
            diameter: 2.0 * fine.diameter + 1.0,
            step: None,
        }
    }

    fn embed<const N: usize>(&self, fine: &Embedding<N>, sites: &[usize]) -> Embedding<N> {
        Embedding {
            clients: self.centres().map(|centre| from_fn(|axis| centre[axis])).collect(),
            sites: sites.iter().map(|&site| fine.sites[site]).collect(),
            sphere: fine.sphere,
            rounding: Rounding::None,
        }
    }
}
