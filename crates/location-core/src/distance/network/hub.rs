//! What two searches from one node tell of all pairs: which are connected, and how far apart at most.

use super::search::Router;
use super::ticks::UNREACHED;
use super::tuning::{HUB_TRIALS, MOST_TICKS};

#[derive(Debug)]
pub(super) struct Hub {
    /// Whether each origin reaches every site by way of the hub.
    pub(super) reaches_all: Vec<bool>,
    /// No shortest path from an origin to a site is longer.
    pub(super) diameter: u64,
}

impl Hub {
    /// The best of a few sites as the hub.
    pub(super) fn new(router: &Router, origins: &[u32], sites: &[u32]) -> Self {
        let mut best = Self { reaches_all: vec![false; origins.len()], diameter: UNREACHED };
        for &hub in sites.iter().step_by(sites.len().div_ceil(HUB_TRIALS)) {
            let graph = &router.graph;
            let to = router.distances(&graph.backward, [hub]);
            let from = router.distances(&graph.forward, [hub]);
            let farthest = |all: &[u64], nodes: &[u32]| {
                let distances = nodes.iter().map(|&node| all[node as usize]);
                distances.filter(|&ticks| ticks != UNREACHED).max().unwrap_or(0)
            };
            // If a pair has no path through the hub, its path keeps to nodes that are cut off from
            // the hub in one direction, and leaves each at most once.
            let is_cut_off = |&node: &usize| to[node].max(from[node]) == UNREACHED;
            let longest = |node| graph.forward.at(node as u32).iter().map(|arc| arc.ticks).max();
            let arcs = (0..graph.nodes()).filter(is_cut_off).filter_map(longest);
            let apart = arcs.fold(0, u64::saturating_add).min(MOST_TICKS as u64 * 2);
            let through = farthest(&to, origins) + farthest(&from, sites);
            if sites.iter().all(|&site| from[site as usize] != UNREACHED) {
                let reaches_hub = origins.iter().map(|&node| to[node as usize] != UNREACHED);
                best.reaches_all = reaches_hub.collect();
                if !best.reaches_all.contains(&false) {
                    return Self { diameter: through, ..best };
                }
            }
            best.diameter = best.diameter.min(through.max(apart));
        }
        best
    }
}
