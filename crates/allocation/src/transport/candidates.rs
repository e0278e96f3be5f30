//! A few candidate facilities for each customer, so that with many facilities most sweeps of the
//! network simplex need not read all arcs.
//!
//! The facilities are dealt into groups, and a customer's candidates are the cheapest of each group at
//! the present potentials. If no arc to a fresh candidate gains, then none does.

use super::{BLOCK, Transport};
use crate::continuous::{Lanes, lanes};
use crate::tuning::CANDIDATES;
use multiversion::multiversion;

/// Facilities with their unit costs.
pub(super) type Candidates = [(usize, f64); CANDIDATES];

impl Transport {
    /// Chooses each customer's candidates afresh.
    pub(super) fn renew_candidates(&mut self) {
        let rows = self.costs.as_chunks::<BLOCK>().0.chunks(self.facilities);
        self.candidates.clear();
        for block in rows {
            let best = cheapest_of_groups(block, &self.potentials);
            self.candidates.extend((0..BLOCK).map(|k| {
                best.map(|facilities| (facilities[k] as usize, block[facilities[k] as usize][k]))
            }));
        }
        self.candidates.truncate(self.parent.len() - self.facilities);
    }

    /// Reads the candidates' costs again, after some have changed.
    pub(super) fn update_candidates(&mut self) {
        let mut candidates = std::mem::take(&mut self.candidates);
        for (node, own) in (self.facilities..).zip(&mut candidates) {
            own.iter_mut().for_each(|(facility, cost)| *cost = self.cost(*facility, node));
        }
        self.candidates = candidates;
    }

    /// The arc to each customer's cheapest candidate other than its owner.
    pub(super) fn candidate_arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        (self.facilities..).zip(&self.candidates).map(|(node, own)| {
            let mut best = (f64::INFINITY, self.parent[node]);
            for &(facility, cost) in own {
                let delivered = cost - self.potentials[facility];
                if delivered < best.0 && facility != self.parent[node] {
                    best = (delivered, facility);
                }
            }
            (best.1, node)
        })
    }
}

/// For each group and each customer of a block, the facility with the least cost plus charge.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn cheapest_of_groups(block: &[Lanes], potentials: &[f64]) -> [Lanes; CANDIDATES] {
    let mut found = [[0.0; BLOCK]; CANDIDATES];
    for (group, found) in found.iter_mut().enumerate() {
        let (mut least, mut best) = ([f64::INFINITY; BLOCK], [0.0; BLOCK]);
        let (mut at, mut facility) = (group, group as f64);
        while at < block.len() {
            let delivered = lanes(|k| block[at][k] - potentials[at]);
            best = lanes(|k| if delivered[k] < least[k] { facility } else { best[k] });
            least = lanes(|k| if delivered[k] < least[k] { delivered[k] } else { least[k] });
            (at, facility) = (at + CANDIDATES, facility + CANDIDATES as f64);
        }
        *found = best;
    }
    found
}
