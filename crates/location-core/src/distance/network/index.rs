//! Queries for the nearest of some of a network's sites.

use super::Network;
use super::graph::{Leg, NONE};
use super::rows::{Rows, Want};
use super::ticks::UNREACHED;
use location_control::Budget;
use std::sync::OnceLock;

/// An index over some sites. Of sites at one distance, that with the lowest number comes first.
#[derive(Debug)]
pub(crate) struct NetworkIndex<'a> {
    network: &'a Network,
    /// The position of each of the network's sites, or `NONE`.
    positions: Vec<u32>,
    count: usize,
    /// Rows of these sites alone, if they are too few for the network's rows to be worth growing.
    own_rows: OnceLock<Rows>,
    /// Each origin's nearest site: a graph Voronoi diagram.
    nearest: OnceLock<Vec<Leg>>,
}

impl<'a> NetworkIndex<'a> {
    pub(crate) fn new(network: &'a Network, sites: &[usize]) -> Self {
        let mut positions = vec![NONE; network.site_nodes.len()];
        (0..).zip(sites).for_each(|(position, &site)| positions[site] = position);
        let (own_rows, nearest) = (OnceLock::new(), OnceLock::new());
        Self { network, positions, count: sites.len(), own_rows, nearest }
    }

    /// Adds to `found` the `count` nearest sites within `radius`, nearest first.
    pub(crate) fn find(
        &self,
        client: usize,
        count: usize,
        radius: f64,
        found: &mut Vec<(u32, f64)>,
    ) {
        let (network, is_wanted) = (self.network, self.members());
        let (origin, want) = (network.origin_of[client], self.want(count, radius, &is_wanted));
        let mut read = |legs: &[Leg]| {
            let legs = legs.iter().filter(|leg| is_wanted(leg.to));
            let pairs = legs
                .map(|leg| (self.positions[leg.to as usize], network.ticks.distance(leg.ticks)));
            found.extend(pairs.filter(|pair| pair.1 <= radius));
        };
        let rows = self.own_rows.get().unwrap_or(&network.rows);
        if (want.count == 1 && self.nearest.get().is_some())
            || !(rows.read(origin, want, &mut read)
                || self.own_rows.get().is_some() && network.rows.read(origin, want, &mut read))
        {
            if want.count == 1 {
                let leg = self.nearest.get_or_init(|| self.voronoi())[origin as usize];
                read(if leg.to == NONE { &[] } else { std::slice::from_ref(&leg) });
            } else {
                network.lengthen(rows, origin, want, read);
            }
        }
    }

    /// Searches ahead for what [`find`](Self::find) will be asked about these `clients`.
    pub(crate) fn prepare(
        &self,
        clients: impl Iterator<Item = usize>,
        count: usize,
        radius: f64,
        budget: &Budget,
    ) {
        let (network, is_wanted) = (self.network, self.members());
        let want = self.want(count, radius, &is_wanted);
        if want.count <= 1 || budget.is_spent() {
            return;
        }
        let mut origins: Vec<_> = clients.map(|client| network.origin_of[client]).collect();
        origins.sort_unstable();
        origins.dedup();
        for rows in self.own_rows.get().into_iter().chain([&network.rows]) {
            origins.retain(|&origin| !rows.read(origin, want, |_| ()));
        }
        if origins.is_empty() {
            return;
        }
        let own = || {
            let sites = self.sites().map(|site| (network.site_nodes[site as usize], site));
            Rows::new(network.router.graph.nodes(), network.origins.len(), sites.collect())
        };
        let are_few = 2 * self.count < self.positions.len();
        let rows = if are_few { self.own_rows.get_or_init(own) } else { &network.rows };
        network.grow(rows, origins, want, budget);
    }

    /// Each client's distance to its nearest site, and that site's number, from a fresh search.
    pub(crate) fn nearest_of_all(&self) -> Vec<Option<(f64, usize)>> {
        let (network, nearest) = (self.network, self.voronoi());
        let legs = network.origin_of.iter().map(|&origin| nearest[origin as usize]);
        let pair = |leg: Leg| (network.ticks.distance(leg.ticks), leg.to as usize);
        legs.map(|leg| (leg.to != NONE).then(|| pair(leg))).collect()
    }

    fn members(&self) -> impl Fn(u32) -> bool + Sync {
        |site| self.positions[site as usize] != NONE
    }

    fn sites(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.positions.len() as u32).filter(|&site| self.positions[site as usize] != NONE)
    }

    fn want<'w, F>(&self, count: usize, radius: f64, is_wanted: &'w F) -> Want<'w, F> {
        let below = self.network.ticks.above(radius);
        let below = if below > self.network.hub.diameter { UNREACHED } else { below };
        Want { count: count.min(self.count), below, is_wanted }
    }

    /// One search from all sites gives the distances. Each site in turn then takes the nodes that are
    /// still free along shortest paths.
    fn voronoi(&self) -> Vec<Leg> {
        let network = self.network;
        let (arcs, node_of) = (&network.router.graph.backward, &network.site_nodes);
        let ticks = network.router.distances(arcs, self.sites().map(|site| node_of[site as usize]));
        let (mut owners, mut stack) = (vec![NONE; ticks.len()], Vec::new());
        for site in self.sites() {
            stack.push(node_of[site as usize]);
            while let Some(node) = stack.pop() {
                if owners[node as usize] == NONE {
                    owners[node as usize] = site;
                    let is_tight =
                        |arc: &&Leg| ticks[node as usize] + arc.ticks == ticks[arc.to as usize];
                    stack.extend(arcs.at(node).iter().filter(is_tight).map(|arc| arc.to));
                }
            }
        }
        let leg = |&node: &u32| Leg { ticks: ticks[node as usize], to: owners[node as usize] };
        network.origins.iter().map(leg).collect()
    }
}
