//! The transportation problem on each client's nearest sites, by successive shortest paths between
//! the sites (Tokuyama and Nakano 1995).
//!
//! Every client starts at its nearest site. An overload then moves along the cheapest chain of
//! transfers to a site with room. Unlike the network simplex, this takes no time for sites that are
//! far apart, or that have room.

use super::pairs::Pairs;
use crate::model::{Model, Share};
use crate::tuning;
use location_control::Budget;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The cost of moving a unit of a client, as an ordered integer, and the entries of the pairs that it
/// leaves and joins.
type Transfer = Reverse<(i64, u32, u32)>;

/// The entry that stands for no service.
const UNSERVED: u32 = u32::MAX;

/// A site, or the slot after the last for no service.
#[derive(Clone, Debug, Default)]
struct Slot {
    excess: f64,
    charge: f64,
    /// Entries with flow whose transfers have not been listed yet.
    arrivals: Vec<u32>,
    /// The transfers to each neighbouring slot. Those whose flow has gone are dropped when met.
    exits: Vec<(usize, BinaryHeap<Transfer>)>,
    /// The search that reached it last, its distance, and the slot and entries that led to it.
    search: usize,
    distance: f64,
    via: (usize, u32, u32),
}

#[derive(Debug)]
pub(super) struct Transfers<'a> {
    model: &'a Model<'a>,
    open: &'a [usize],
    pairs: &'a Pairs,
    /// The amount on each entry of the pairs.
    flows: Vec<f64>,
    slots: Vec<Slot>,
    penalty: f64,
}

/// Maps the order of numbers to that of integers, and back.
fn ordered(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

impl<'a> Transfers<'a> {
    pub(super) fn new(model: &'a Model, open: &'a [usize], pairs: &'a Pairs) -> Self {
        let room = open.iter().map(|&site| model.sites[site].capacity).chain([f64::INFINITY]);
        let mut slots: Vec<_> =
            room.map(|room| Slot { excess: -room, ..Slot::default() }).collect();
        let mut flows = vec![0.0; pairs.entries.len()];
        for (client, entry) in model.clients.iter().zip((0..).step_by(pairs.width)) {
            let (slot, cost) = pairs.entries[entry];
            if client.demand > 0.0 && cost.is_finite() {
                flows[entry] = client.demand;
                slots[slot as usize].excess += client.demand;
                slots[slot as usize].arrivals.push(entry as u32);
            }
        }
        Self { model, open, pairs, flows, slots, penalty: pairs.penalty(model, open.len()) }
    }

    /// The shares and each site's charge. If the budget is spent first, what is left of an overload
    /// goes unserved.
    pub(super) fn solve(mut self, budget: &Budget) -> (Vec<Share>, Vec<f64>) {
        let (mut search, mut is_spent) = (0_usize, budget.is_spent());
        // Rounding could leave a trace of flow that goes round for ever.
        let most = tuning::MOVES_PER_CLIENT * (self.model.clients.len() + self.open.len());
        for source in 0..self.open.len() {
            while self.slots[source].excess > 0.0 && !is_spent {
                search += 1;
                let Some(end) = self.shortest_path(source, search) else { break };
                self.transfer(source, end);
                is_spent = search > most || (search.is_multiple_of(256) && budget.is_spent());
            }
        }
        let mut shares = Vec::with_capacity(self.model.clients.len());
        for (entry, &flow) in self.flows.iter().enumerate().filter(|entry| *entry.1 > 0.0) {
            let (client, (slot, cost)) = (entry / self.pairs.width, self.pairs.entries[entry]);
            let excess = &mut self.slots[slot as usize].excess;
            let cut = excess.clamp(0.0, flow);
            *excess -= cut;
            let part = (flow - cut) / self.model.clients[client].demand;
            if part > tuning::RESIDUE {
                shares.push(Share { client, site: self.open[slot as usize], part, cost });
            }
        }
        (shares, self.slots[..self.open.len()].iter().map(|slot| slot.charge).collect())
    }

    /// Lists the transfers of the clients that have come to a slot.
    fn list_exits(&mut self, slot: usize) {
        let Slot { arrivals, exits, .. } = &mut self.slots[slot];
        for from in arrivals.drain(..) {
            let (width, own) = (self.pairs.width as u32, self.pairs.entries[from as usize].1);
            let (client, first) =
                (self.model.clients[(from / width) as usize], from - from % width);
            let others = (first..first + width).filter(|&to| to != from).map(|to| {
                let (other, cost) = self.pairs.entries[to as usize];
                (other as usize, cost, to)
            });
            let lost = client.ceiling.min(self.penalty * client.demand);
            for (other, cost, to) in
                others.filter(|exit| exit.1.is_finite()).chain([(self.open.len(), lost, UNSERVED)])
            {
                let at = exits.iter().position(|exit| exit.0 == other).unwrap_or(exits.len());
                if at == exits.len() {
                    exits.push((other, BinaryHeap::new()));
                }
                exits[at].1.push(Reverse((
                    ordered(((cost - own) / client.demand).to_bits() as i64),
                    from,
                    to,
                )));
            }
        }
    }

    /// Finds the nearest slot with room by Dijkstra's method, and raises the charges on the way so
    /// that no transfer has a negative reduced cost.
    fn shortest_path(&mut self, source: usize, search: usize) -> Option<usize> {
        // Of equally near slots, one with room comes first, and then the one that was reached first.
        let mut queue = BinaryHeap::from([Reverse((0, 1, source))]);
        let (mut settled, mut reached) = (Vec::new(), 1_usize);
        (self.slots[source].search, self.slots[source].distance) = (search, 0.0);
        while let Some(Reverse((bits, _, slot))) = queue.pop() {
            let Slot { distance, charge, excess, .. } = self.slots[slot];
            if bits > distance.to_bits() {
                continue;
            } else if excess < 0.0 {
                for slot in settled {
                    let slot: &mut Slot = &mut self.slots[slot];
                    slot.charge += distance - slot.distance;
                }
                return Some(slot);
            }
            settled.push(slot);
            self.list_exits(slot);
            let mut exits = std::mem::take(&mut self.slots[slot].exits);
            for (other, transfers) in &mut exits {
                while transfers.peek().is_some_and(|first| self.flows[first.0.1 as usize] <= 0.0) {
                    transfers.pop();
                }
                let Some(&Reverse((cost, from, to))) = transfers.peek() else { continue };
                let next = &mut self.slots[*other];
                let reduced = f64::from_bits(ordered(cost) as u64) + next.charge - charge;
                let length = if reduced > tuning::RESIDUE * (next.charge + charge) {
                    distance + reduced
                } else {
                    distance
                };
                if next.search != search || length < next.distance {
                    (next.search, next.distance, next.via) = (search, length, (slot, from, to));
                    reached += 1;
                    queue.push(Reverse((
                        length.to_bits(),
                        if next.excess < 0.0 { 0 } else { reached },
                        *other,
                    )));
                }
            }
            self.slots[slot].exits = exits;
        }
        None
    }

    /// The slot before this one on the path, and the entries between them. A client that only passes
    /// through a slot skips it, or its flow there would limit every transfer along this path.
    fn step_to(&self, source: usize, slot: usize) -> (usize, u32, u32) {
        let (mut before, mut from, to) = self.slots[slot].via;
        while before != source && self.slots[before].via.2 == from {
            (before, from, _) = self.slots[before].via;
        }
        (before, from, to)
    }

    /// Moves as much as can go along the path from `source` to `end`.
    fn transfer(&mut self, source: usize, end: usize) {
        let (mut amount, mut at) = (self.slots[source].excess.min(-self.slots[end].excess), end);
        while at != source {
            let (before, from, _) = self.step_to(source, at);
            (amount, at) = (amount.min(self.flows[from as usize]), before);
        }
        self.slots[source].excess -= amount;
        self.slots[end].excess += amount;
        at = end;
        while at != source {
            let (before, from, to) = self.step_to(source, at);
            let flow = &mut self.flows[from as usize];
            *flow = if *flow - amount > tuning::RESIDUE * amount { *flow - amount } else { 0.0 };
            if to != UNSERVED {
                if self.flows[to as usize] <= 0.0 {
                    self.slots[at].arrivals.push(to);
                }
                self.flows[to as usize] += amount;
            }
            at = before;
        }
    }
}
