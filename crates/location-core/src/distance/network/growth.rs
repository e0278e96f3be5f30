//! Lengthening many rows at once, by one truncated search from each site.
//!
//! Each origin asks for a radius. A node's radius is the most that is left of any origin's on the way
//! to it. A shortest path from an origin to a site in its radius then keeps within the radius of
//! every node, so a search from the site ends wherever it exceeds that. Lists of `k` sites thus visit
//! each node about `k` times, however many the clients are.

use super::Network;
use super::graph::{Leg, NONE};
use super::rows::{Row, Rows, Want};
use super::search::start;
use super::ticks::UNREACHED;
use super::tuning::{SEARCHES_PER_BATCH, probe_share};
use location_control::Budget;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

impl Network {
    /// Lengthens the rows of the `origins`, in ascending order, until they answer the query, as far
    /// as memory and the budget allow.
    pub(super) fn grow(
        &self,
        rows: &Rows,
        mut origins: Vec<u32>,
        want: Want<impl Fn(u32) -> bool + Sync>,
        budget: &Budget,
    ) {
        let is_short = |&origin: &u32| !rows.read(origin, want, |_| ());
        // A search from either end takes about as long, so the fewer end is searched from.
        if self.origins.len() > rows.sites.len() {
            let radii = match want.below {
                UNREACHED => self.probe(rows, &origins, want, budget),
                below => origins.iter().map(|&origin| (origin, below)).collect(),
            };
            origins.retain(is_short);
            if budget.is_spent() || origins.is_empty() {
                return;
            }
            let mut radii = self.spread(radii);
            let is_near = |site: &&(u32, u32)| radii[site.0 as usize] > 0;
            let sites: Vec<_> = rows.sites.iter().filter(is_near).copied().collect();
            // Searches from the sites count half, since they lengthen the rows between as well.
            if 2 * origins.len() > sites.len() {
                radii.iter_mut().filter(|radius| **radius > self.hub.diameter).for_each(|radius| {
                    *radius = UNREACHED;
                });
                return self.search_from(rows, &sites, &radii, budget);
            }
        }
        budget.map(origins.chunks(SEARCHES_PER_BATCH), |batch| {
            for &origin in batch.iter().take_while(|_| rows.room() > 0 && !budget.is_spent()) {
                self.lengthen(rows, origin, want, |_| ());
            }
        });
    }

    /// Radii that hold the wanted sites of each of the `origins`. A few origins are searched from,
    /// and those near such a probe take its radius plus their distance to it.
    fn probe(
        &self,
        rows: &Rows,
        origins: &[u32],
        want: Want<impl Fn(u32) -> bool + Sync>,
        budget: &Budget,
    ) -> Vec<(u32, u64)> {
        let radii: Vec<_> = self.origins.iter().map(|_| AtomicU64::new(UNREACHED)).collect();
        let (router, share) = (&*self.router, probe_share(want.count));
        let offer = |node: u32, radius: u64| {
            if let Some(known) = radii.get(self.origin_at[node as usize] as usize) {
                known.fetch_min(radius, Relaxed);
            }
        };
        budget.map(origins.chunks(origins.len().div_ceil(budget.threads()).max(1)), |part| {
            let is_open = |&&origin: &&u32| radii[origin as usize].load(Relaxed) == UNREACHED;
            for &origin in part.iter().filter(is_open).take_while(|_| !budget.is_spent()) {
                let mut radius = None;
                self.lengthen(rows, origin, want, |legs| {
                    let wanted = legs.iter().filter(|leg| (want.is_wanted)(leg.to));
                    radius = wanted.map(|leg| leg.ticks + 1).nth(want.count - 1);
                });
                let source = [start(self.origins[origin as usize])];
                if let Some(radius) = radius {
                    let near = |leg: Leg| leg.ticks as f64 <= share * radius as f64;
                    router.search(&router.graph.backward, source, near, |leg| {
                        offer(leg.to, leg.ticks + radius);
                        true
                    });
                } else {
                    // The probe reaches too few sites, and so does every origin that it reaches.
                    let visit = |leg: Leg| {
                        offer(leg.to, UNREACHED - 1);
                        true
                    };
                    router.search(&router.graph.forward, source, |_| true, visit);
                }
            }
        });
        let radii = (0..).zip(radii.into_iter().map(AtomicU64::into_inner));
        radii.filter(|&(_, radius)| radius != UNREACHED).collect()
    }

    /// Each node's radius, from those of some origins.
    fn spread(&self, mut asked: Vec<(u32, u64)>) -> Vec<u64> {
        asked.iter_mut().for_each(|entry| entry.1 = entry.1.min(self.hub.diameter + 1));
        let top = asked.iter().map(|entry| entry.1).max().unwrap_or(0);
        let source = |&(origin, radius): &(u32, u64)| Leg {
            ticks: top - radius,
            to: self.origins[origin as usize],
        };
        let mut radii = vec![0; self.router.graph.nodes()];
        let note = |leg: Leg| {
            radii[leg.to as usize] = top - leg.ticks;
            true
        };
        let arcs = &self.router.graph.forward;
        self.router.search(arcs, asked.iter().map(source), |leg| leg.ticks < top, note);
        radii
    }

    /// Lengthens every row to the radius of its node. If it is stopped, no row changes.
    fn search_from(&self, rows: &Rows, sites: &[(u32, u32)], radii: &[u64], budget: &Budget) {
        let known: Vec<_> = (0..self.origins.len() as u32).map(|at| rows.get(at).limit).collect();
        let (total, room) = (AtomicUsize::new(0), rows.room());
        let column = |&(node, site): &(u32, u32)| {
            if budget.is_spent() || total.load(Relaxed) > room {
                return None;
            }
            let mut legs = Vec::new();
            let visit = |leg: Leg| {
                let origin = self.origin_at[leg.to as usize];
                if origin != NONE && leg.ticks >= known[origin as usize] {
                    legs.push(Leg { to: origin, ..leg });
                }
                true
            };
            let admits = |leg: Leg| leg.ticks < radii[leg.to as usize];
            self.router.search(&self.router.graph.backward, [start(node)], admits, visit);
            total.fetch_add(legs.len(), Relaxed);
            Some((site, legs.into_boxed_slice()))
        };
        let batches = budget.map(sites.chunks(SEARCHES_PER_BATCH), |batch| {
            batch.iter().map(column).collect::<Option<Vec<_>>>()
        });
        let Some(batches) = batches.into_iter().collect::<Option<Vec<_>>>() else { return };

        let mut counts = vec![0; known.len()];
        for (_, legs) in batches.iter().flatten() {
            legs.iter().for_each(|leg| counts[leg.to as usize] += 1);
        }
        let mut added: Vec<_> = counts.into_iter().map(Vec::with_capacity).collect();
        for (site, legs) in batches.into_iter().flatten() {
            if budget.is_spent() {
                return;
            }
            legs.iter().for_each(|&leg| added[leg.to as usize].push(Leg { to: site, ..leg }));
        }
        let size = added.len().div_ceil(budget.threads());
        budget.map((0_u32..).step_by(size).zip(added.chunks_mut(size)), |(first, part)| {
            for (origin, added) in (first..).zip(part).take_while(|_| !budget.is_spent()) {
                let (mut added, known) = (std::mem::take(added), known[origin as usize]);
                let limit = radii[self.origins[origin as usize] as usize];
                if limit > known {
                    added.sort_unstable();
                    let row = rows.get(origin);
                    let old = &row.legs[..row.legs.partition_point(|leg| leg.ticks < known)];
                    let legs = if old.is_empty() { added } else { [old, &added].concat() };
                    drop(row);
                    rows.keep(origin, Row { legs: legs.into(), limit });
                }
            }
        });
    }
}
