//! The part of the cost table that a search has needed so far. Capping the rest gives a relaxation,
//! as in the row generation of García, Labbé and Marín (2011).

use super::cost_lists::{CostLists, CostListsBuilder};
use crate::tuning;
use crate::{Costs, Incumbent, NeighbourLists};
use location_control::Budget;

/// The clients' neighbour lists as [`CostLists`], with each cost capped at that of the first site left
/// out. This is a relaxation, and it grows wherever a solution or a multiplier reaches a cap.
#[derive(Debug)]
pub struct TruncatedCosts<'a> {
    /// The costs that are listed.
    pub costs: &'a Costs<'a>,
    neighbours: NeighbourLists<'a>,
    scales: Vec<f64>,
    lists: CostLists,
    /// Used only for its threads.
    budget: Budget,
}

impl<'a> TruncatedCosts<'a> {
    /// Lists that hold two or three open sites of a typical solution.
    pub fn new(costs: &'a Costs<'a>, budget: &Budget) -> Self {
        let length = tuning::first_list_length(costs.sites().len(), costs.choose());
        Self::with_length(costs, length, budget)
    }

    /// Lists that start at this `length`.
    pub fn with_length(costs: &'a Costs<'a>, length: usize, budget: &Budget) -> Self {
        let neighbours = NeighbourLists::new(costs, length, budget);
        let scales = scales(&neighbours);
        let lists = flatten(&neighbours, &scales, budget);
        Self { costs, neighbours, scales, lists, budget: budget.clone() }
    }

    /// The lists as they stand.
    pub fn lists(&self) -> &CostLists {
        &self.lists
    }

    /// Replaces the [scales](CostLists::scales) of the clients' multipliers.
    pub fn set_scales(&mut self, scales: Vec<f64>) {
        self.lists.scales.clone_from(&scales);
        self.scales = scales;
    }

    /// Adds to the `open` sites greedily, on the lists' costs, until there are enough.
    pub fn complete(&self, open: Vec<usize>, budget: &Budget) -> Vec<usize> {
        crate::complete(&self.lists, &self.costs.rule(), open, budget)
    }

    /// Whether a client's list misses sites that cost less than its ceiling.
    pub fn is_truncated(&self, client: usize) -> bool {
        self.lists.caps[client] < self.costs.ceiling(client)
    }

    /// Proves the incumbent if no site saves any client anything, which no bound with an allowance
    /// for rounding could.
    pub fn close_if_constant(&self, best: &mut Incumbent) {
        if self.lists.entries() == 0
            && !(0..self.lists.clients()).any(|client| self.is_truncated(client))
        {
            best.raise(best.cost());
        }
    }

    /// Lengthens the lists whose cap is at or below the client's level. Says whether any grew.
    pub fn grow(&mut self, levels: &[f64], budget: &Budget) -> bool {
        let caps = &self.lists.caps;
        if !(0..caps.len())
            .any(|client| levels[client] >= caps[client] && self.is_truncated(client))
        {
            return false;
        }
        // Lists that are nearly too short grow as well, which makes rebuilding rare.
        self.neighbours.grow(|client| (tuning::LIST_HEADROOM * levels[client]).next_up(), budget);
        let grown = !budget.is_spent()
            && (0..caps.len()).any(|client| self.neighbours.get(client).cap() > caps[client]);
        if grown {
            // The old lists go first, so that the two never take memory together.
            self.lists = CostListsBuilder::with_capacity(0).finish(0, 0.0);
            self.lists = flatten(&self.neighbours, &self.scales, budget);
        }
        grown
    }

    /// What each client truly pays when these sites are open.
    pub fn payments(&self, open: &[usize]) -> Vec<f64> {
        let mut paid = self.lists.payments(open);
        let is_capped = |&client: &usize| paid[client] >= self.lists.caps[client];
        let unsure: Vec<_> =
            (0..paid.len()).filter(is_capped).filter(|&client| self.is_truncated(client)).collect();
        if unsure.len() > paid.len() / 8 {
            return self.costs.payments(open, &self.budget);
        }
        let (mut nearby, mut found) = (None, Vec::new());
        for client in unsure {
            let nearby = nearby.get_or_insert_with(|| self.costs.nearby(open));
            nearby.nearest(self.costs.clients()[client], 1, &mut found);
            paid[client] =
                self.costs.cost_at(client, found.first().map_or(f64::INFINITY, |entry| entry.1));
        }
        paid
    }

    /// The true cost of opening these sites.
    pub fn cost(&self, open: &[usize]) -> f64 {
        self.payments(open).iter().sum()
    }
}

/// If the budget runs out on the way, all lists are empty and capped at zero.
fn flatten(neighbours: &NeighbourLists, scales: &[f64], budget: &Budget) -> CostLists {
    let sites = neighbours.costs().sites().len();
    let stops = |client: usize| client % 4096 == 4095 && budget.is_spent();
    let in_time = || {
        let all = (0..scales.len()).map(|client| neighbours.get(client));
        let mut builder =
            CostListsBuilder::with_capacity(all.clone().map(|list| list.sites().len()).sum());
        for (client, (list, &scale)) in all.zip(scales).enumerate() {
            if stops(client) {
                return None;
            }
            builder.push(list.sites(), list.costs(), list.cap(), scale);
        }
        builder.finish_unless(sites, 0.0, stops)
    };
    in_time().unwrap_or_else(|| {
        let mut builder = CostListsBuilder::with_capacity(0);
        scales.iter().for_each(|&scale| builder.push(&[], &[], 0.0, scale));
        builder.finish(sites, 0.0)
    })
}

/// The size that each client's multiplier can be expected to have: what it pays a few open sites
/// away. Clients for whom that is nothing get the average for their weight.
fn scales(neighbours: &NeighbourLists) -> Vec<f64> {
    let costs = neighbours.costs();
    let typical = |client: usize| {
        let list = neighbours.get(client);
        if list.cap() < costs.penalty() {
            list.cap()
        } else {
            list.costs().last().copied().unwrap_or(0.0)
        }
    };
    let weights = costs.weights();
    let mean = (0..weights.len()).map(typical).sum::<f64>() / weights.iter().sum::<f64>();
    let mean = if mean > 0.0 { mean } else { 1.0 };
    (0..weights.len())
        .map(|client| {
            typical(client)
                .max(tuning::LEAST_SCALE_SHARE * mean * weights[client])
                .max(f64::MIN_POSITIVE)
        })
        .collect()
}
