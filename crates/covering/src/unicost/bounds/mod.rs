//! The fractional cover bound: the LP relaxation, by generation of both clients and sites.
//!
//! The LP is solved on a core of clients and sites, which starts as two even nets. Leaving clients
//! out is a relaxation. Leaving sites out is not, so the duals are scaled until they are feasible
//! for every site, by sums that need no list of the pairs.

mod primal_dual;
mod scaling;

pub(crate) use primal_dual::{Iterate, PrimalDual};
pub(super) use scaling::certify;
use scaling::scaled_bound;

use super::coverage::Coverage;
use super::tuning::{CORE_FRACTION, CRITICAL_PER_SITE, FIRST_PASS, LONGEST_PASS, SLACK, VIOLATION};
use location_control::Budget;

/// The LP relaxation, solved in passes. The radius may change between them.
pub(crate) struct FractionalBound<'a> {
    coverage: &'a Coverage<'a>,
    clients: Vec<u32>,
    sites: Vec<u32>,
    /// Where the next pass starts.
    start: Iterate,
    /// The pass in progress, and its radius.
    pass: Option<(PrimalDual, f64)>,
    /// The iterations of the next pass.
    length: usize,
    pub(crate) work: usize,
}

/// What a pass has found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pass {
    pub(crate) radius: f64,
    /// No fewer sites cover every client at that radius.
    pub(crate) bound: f64,
    /// A guess at the value of the LP, which further passes would approach.
    pub(crate) estimate: f64,
}

impl<'a> FractionalBound<'a> {
    pub(crate) fn new(coverage: &'a Coverage<'a>) -> Self {
        let (clients, sites, start) = Default::default();
        Self { coverage, clients, sites, start, pass: None, length: FIRST_PASS, work: 0 }
    }

    /// Clients for the exact search to start with: a systematic sample in proportion to their duals,
    /// which takes every client whose dual is high.
    pub(crate) fn critical_clients(&self) -> Vec<u32> {
        let mut total = 0.0;
        let is_drawn = |&(_, dual): &(&u32, &f64)| {
            let before = f64::floor(total);
            total += CRITICAL_PER_SITE * dual;
            total.floor() > before
        };
        self.clients.iter().zip(&self.start.duals).filter(is_drawn).map(|entry| *entry.0).collect()
    }

    /// Goes on with the pass in progress, or starts one at this `radius`. Returns `None` if the work
    /// reaches `end` before the pass does.
    pub(crate) fn advance(&mut self, radius: f64, end: usize, budget: &Budget) -> Option<Pass> {
        if self.pass.is_none() {
            self.pass = Some((self.prepare(radius, budget)?, radius));
        }
        let (solver, _) = self.pass.as_mut()?;
        if !solver.run(self.length, &mut self.work, end, budget) {
            return None;
        }
        let (solver, radius) = self.pass.take()?;
        self.start = solver.latest;
        self.length = (self.length + self.length / 2).min(LONGEST_PASS);
        self.conclude(radius, budget)
    }

    fn prepare(&mut self, radius: f64, budget: &Budget) -> Option<PrimalDual> {
        let Coverage { pairs, tuning, .. } = self.coverage;
        if self.clients.is_empty() {
            let coverage = self.coverage;
            let refine = |net: &[u32], all: usize| {
                tuning.bound_net * (all as f64 / (CORE_FRACTION * net.len().max(1)) as f64).max(1.0)
            };
            let coarse = coverage.client_net(radius, tuning.bound_net);
            self.clients = coverage.client_net(radius, refine(&coarse, coverage.client_count()));
            let coarse = coverage.site_net(&self.clients, radius, tuning.bound_net);
            let share = refine(&coarse, coverage.site_count());
            self.sites = coverage.site_net(&self.clients, radius, share);
            let (values, duals) = (vec![0.0; self.sites.len()], vec![0.0; self.clients.len()]);
            self.start = Iterate { values, duals };
        }
        let entries = self.clients.iter().zip(&self.start.duals);
        (self.clients, self.start.duals) =
            entries.filter(|entry| self.coverage.is_unserved(*entry.0, radius)).unzip();
        let matrix = pairs.runs(&self.clients, &self.sites, radius, budget)?;
        self.work += 40 * matrix.count() + pairs.neighbourhood_work(self.clients.len());
        Some(PrimalDual::new(matrix, self.start.clone()))
    }

    /// Turns the duals into a bound, and renews the core.
    fn conclude(&mut self, radius: f64, budget: &Budget) -> Option<Pass> {
        let (coverage, pairs) = (self.coverage, &self.coverage.pairs);
        let entries = self.clients.iter().zip(&self.start.duals);
        let (support, mut duals): (Vec<u32>, Vec<f64>) =
            entries.filter(|entry| *entry.1 > 0.0).unzip();
        let loads = pairs.loads((&support, &duals), radius, budget)?;
        let bound = scaled_bound(&mut duals, &pairs.peaks(&support, &loads, radius, budget)?);
        let supplies = pairs.supplies((&self.sites, &self.start.values), radius, budget)?;
        self.work += 2 * pairs.scan_work(support.len());
        self.work += pairs.scan_work(coverage.client_count()) / 2;

        let estimate = self.start.estimate();
        let shortfall = |client: u32| match coverage.is_unserved(client, radius) {
            true => 1.0 - supplies[client as usize],
            false => f64::NEG_INFINITY,
        };
        renew(&mut self.clients, &mut self.start.duals, supplies.len(), shortfall);
        let excess = |site: u32| loads[site as usize] - 1.0;
        renew(&mut self.sites, &mut self.start.values, loads.len(), excess);
        Some(Pass { radius, bound, estimate })
    }
}

/// Renews a core of `members` out of `count` clients or sites, with their `values`. It drops idle
/// members that are far from being violated, and takes the most violated from between each two
/// members: its neighbours on the curve are violated for the same reason.
fn renew(
    members: &mut Vec<u32>,
    values: &mut Vec<f64>,
    count: usize,
    violation: impl Fn(u32) -> f64,
) {
    let old: Vec<_> = members.drain(..).zip(values.drain(..)).map(Some).chain([None]).collect();
    // Dropping members unsettles the LP, and saves little if the core is tiny.
    let (mut next, keeps_all) = (0, old.len() < count / CORE_FRACTION);
    for entry in old {
        let end = entry.map_or(count as u32, |entry| entry.0);
        let worst = (next..end).map(|at| (violation(at), at)).max_by(|a, b| a.0.total_cmp(&b.0));
        let added = worst.filter(|worst| worst.0 > VIOLATION).map(|worst| (worst.1, 0.0));
        let kept =
            entry.filter(|&(member, value)| keeps_all || value > 0.0 || violation(member) > -SLACK);
        for (member, value) in added.into_iter().chain(kept) {
            members.push(member);
            values.push(value);
        }
        next = end + 1;
    }
}
