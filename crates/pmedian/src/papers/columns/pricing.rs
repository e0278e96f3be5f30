//! The best cluster of each site.

use super::Settings;
use crate::heuristics::local_search::descend_and_offer;
use bnp::Pairs;
use colgen::{Column, Iteration, Master, Pricing, Request};
use discrete::{Incumbent, TruncatedCosts};
use location_control::Budget;
use std::ops::ControlFlow;

/// A column, which carries its site.
pub(super) type Cluster = Column<usize>;

/// What a node of the tree has decided about a site.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum State {
    Free,
    Closed,
    /// Held open by this row of the master.
    Open(usize),
}

pub(super) struct ClusterPricer<'a> {
    pub(super) truncated: TruncatedCosts<'a>,
    pub(super) best: Incumbent,
    pub(super) settings: &'a Settings,
    pub(super) budget: &'a Budget,
    /// The present node of the tree.
    pub(super) depth: usize,
    pub(super) pairs: Pairs,
    pub(super) states: Vec<State>,
    /// The most that a site can gain from clients whose lists are too short to show it.
    unseen: f64,
}

impl<'a> ClusterPricer<'a> {
    pub(super) fn new(
        truncated: TruncatedCosts<'a>,
        best: Incumbent,
        settings: &'a Settings,
        budget: &'a Budget,
    ) -> Self {
        let states = vec![State::Free; truncated.lists().sites()];
        Self {
            truncated,
            best,
            settings,
            budget,
            depth: 0,
            pairs: Pairs::default(),
            states,
            unseen: 0.0,
        }
    }

    /// How far each site is open in a solution of the master.
    pub(super) fn openness(&self, support: &[(&Cluster, f64)]) -> Vec<f64> {
        let mut openness = vec![0.0; self.states.len()];
        support.iter().for_each(|(cluster, value)| openness[*cluster.data()] += value);
        openness
    }

    /// Opens the sites that are most open in a solution of the master, and descends from there.
    pub(super) fn round_support(&mut self, support: &[(&Cluster, f64)]) {
        let openness = self.openness(support);
        let mut sites: Vec<_> = (0..openness.len()).collect();
        sites.sort_by(|&a, &b| openness[b].total_cmp(&openness[a]));
        sites.truncate(self.truncated.costs.choose());
        self.best.offer(&sites, self.truncated.cost(&sites));
        if !self.budget.is_spent() {
            descend_and_offer(&mut self.truncated, sites, &mut self.best, self.budget);
        }
    }
}

impl Pricing for ClusterPricer<'_> {
    type Data = usize;

    fn prepare(&mut self, duals: &[f64], budget: &Budget) {
        self.truncated.grow(duals, budget);
        let caps = &self.truncated.lists().caps;
        let cut = (0..caps.len()).filter(|&client| self.truncated.is_truncated(client));
        self.unseen = cut.map(|client| (duals[client] - caps[client]).max(0.0)).sum();
    }

    fn price(&self, request: &Request<'_>, found: &mut Vec<Cluster>) -> f64 {
        let (site, duals, costs) = (request.part(), request.duals(), self.truncated.costs);
        let mut value = match self.states[site] {
            State::Closed => return f64::INFINITY,
            State::Open(row) => -duals[row],
            State::Free => 0.0,
        };
        let price = |client: usize| {
            let cost = costs.cost(client, site);
            if cost < costs.penalty() { cost } else { f64::INFINITY }
        };
        let mut members = Vec::new();
        value += self.pairs.minimize_paired(|client| price(client) - duals[client], &mut members);
        let mut total: f64 = members.iter().map(|&client| price(client)).sum();
        for (client, cost) in self.truncated.lists().column(site) {
            if cost <= duals[client] && self.pairs.is_free(client) {
                members.push(client);
                total += cost;
                value += cost - duals[client];
            }
        }
        found.push(Cluster::set(total, members, site));
        value - self.unseen
    }

    fn incumbent(&self) -> f64 {
        self.best.feasible_cost()
    }

    fn inspect(&mut self, iteration: &Iteration, _: &Master<usize>) -> ControlFlow<()> {
        if let Some(trace) = &self.settings.trace {
            trace(iteration);
        }
        ControlFlow::Continue(())
    }
}
