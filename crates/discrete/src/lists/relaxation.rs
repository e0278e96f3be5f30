//! The Lagrangean relaxation of the assignment rows (Cornuéjols, Fisher and Nemhauser 1977).
//!
//! With a multiplier λ for each client, a site gains `Σ max(0, λ − cost)` over clients. The cap acts
//! as a site that is always open, so the base is `Σ min(λ, cap)`. For any open sites, a client's
//! payment is at least `min(λ, cap)` less its share of their gains, which makes the bound valid.

use super::cost_lists::CostLists;
use crate::Formulation;
use crate::tuning;
use location_control::Budget;
use relax::selection::Selection;
use setcover::Program;
use std::ops::Range;

impl CostLists {
    fn add_gains(&self, clients: Range<usize>, multipliers: &[f64], gains: &mut [f64]) -> f64 {
        let mut base = 0.0;
        for client in clients {
            let level = multipliers[client].min(self.caps[client]);
            base += level;
            for (site, cost) in self.below(client, level) {
                gains[site] += level - cost;
            }
        }
        base
    }
}

impl Selection for CostLists {
    fn items(&self) -> usize {
        self.sites()
    }

    fn rows(&self) -> usize {
        self.clients()
    }

    /// Some optimal multiplier lies between the client's least cost and its cap.
    fn range(&self, client: usize) -> (f64, f64) {
        let cap = self.caps[client];
        (self.row(client).1.first().copied().unwrap_or(cap), cap)
    }

    fn scale(&self, client: usize) -> f64 {
        self.scales[client]
    }

    fn gains(&self, multipliers: &[f64], gains: &mut [f64]) -> f64 {
        gains.fill(0.0);
        self.constant + self.add_gains(0..self.clients(), multipliers, gains)
    }

    fn subgradient(&self, multipliers: &[f64], chosen: &[usize], subgradient: &mut [f64]) {
        for ((slope, level), cap) in subgradient.iter_mut().zip(multipliers).zip(&self.caps) {
            *slope = f64::from(level <= cap);
        }
        for &site in chosen {
            for (client, cost) in self.column(site) {
                subgradient[client] -= f64::from(cost < multipliers[client]);
            }
        }
    }

    fn shared_gains(&self, multipliers: &[f64], site: usize, shared: &mut [f64]) {
        for (client, cost) in self.column(site).filter(|&(client, cost)| cost < multipliers[client])
        {
            let level = multipliers[client];
            self.below(client, level)
                .for_each(|(other, price)| shared[other] += level - price.max(cost));
        }
    }

    fn restrict(&self, taken: &[usize], free: &[usize]) -> (Self, Vec<usize>) {
        self.restricted(taken, free)
    }

    fn work(&self, _multipliers: &[f64]) -> usize {
        self.entries() / 3 + 15 * self.clients() + 10 * self.sites()
    }
}

impl Formulation for CostLists {
    fn ceilings(&self) -> &[f64] {
        &self.caps
    }

    fn constant(&self) -> f64 {
        self.constant
    }

    fn cost(&self, open: &[usize]) -> f64 {
        self.constant + self.payments(open).iter().sum::<f64>()
    }

    #[inline]
    fn saving(&self, payments: &[f64], site: usize) -> f64 {
        self.column(site).map(|(client, cost)| (payments[client] - cost).max(0.0)).sum()
    }

    #[inline]
    fn open(&self, payments: &mut [f64], site: usize) {
        self.column(site).for_each(|(client, cost)| payments[client] = payments[client].min(cost));
    }

    /// This is the radius formulation (Elloumi 2010): a client pays each difference between one site's
    /// cost and the next's unless a cheaper site is open.
    fn add_client_to(&self, program: &mut Program, client: usize, multiplier: f64) {
        let (sites, costs) = self.row(client);
        program.add_client(sites, costs, self.caps[client], multiplier);
    }

    fn parallel_gains(&self, multipliers: &[f64], gains: &mut [f64], budget: &Budget) -> f64 {
        let parts = budget.threads().min(1 + self.entries() / tuning::PARALLEL_GAINS_FROM);
        if parts == 1 {
            return self.gains(multipliers, gains);
        }
        let edge = |part: usize| part * self.clients() / parts;
        let shares = budget.map(0..parts, |part| {
            let mut gains = vec![0.0; self.sites()];
            (self.add_gains(edge(part)..edge(part + 1), multipliers, &mut gains), gains)
        });
        gains.fill(0.0);
        for (_, share) in &shares {
            gains.iter_mut().zip(share).for_each(|(gain, share)| *gain += share);
        }
        self.constant + shares.iter().map(|share| share.0).sum::<f64>()
    }
}
