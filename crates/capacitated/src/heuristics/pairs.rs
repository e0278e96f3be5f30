//! The open sites that each client may be sent to: all of them, or the nearest few.

use crate::model::Model;
use crate::tuning;
use location_control::Budget;
use location_core::Nearby;

/// For some clients, the same number of pairs each: a slot among the open sites, and the cost of the
/// whole client there. A pair that is of no use has an infinite cost.
#[derive(Clone, Debug)]
pub(super) struct Pairs {
    pub(super) width: usize,
    pub(super) entries: Vec<(u32, f64)>,
}

impl Pairs {
    /// Every client with every open site, in the order of the slots.
    pub(super) fn all(model: &Model, open: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(model.clients.len() * open.len());
        for client in 0..model.clients.len() {
            let costs =
                open.iter().map(|&site| useful(model, client, model.distance(client, site)));
            entries.extend((0..).zip(costs));
        }
        Self { width: open.len(), entries }
    }

    /// These `clients` with their `width` nearest sites among `open`, nearest first.
    pub(super) fn nearest(
        model: &Model,
        open: &[usize],
        clients: &[usize],
        width: usize,
        budget: &Budget,
    ) -> Self {
        let sites = open.iter().map(|&site| model.sites[site].origin).collect();
        let nearby = Nearby::new(model.statement.instance(), sites);
        let origin = |&client: &usize| model.clients[client].origin;
        nearby.prepare_nearest(clients.iter().map(origin), width, budget);
        let mut entries = vec![(0, f64::INFINITY); clients.len() * width];
        let batches =
            clients.chunks(tuning::LIST_BATCH).zip(entries.chunks_mut(tuning::LIST_BATCH * width));
        budget.map(batches, |(clients, entries)| {
            let origins: Vec<_> = clients.iter().map(origin).collect();
            nearby.nearest_each(&origins, width, |at, found| {
                for (entry, &(slot, distance)) in entries[at * width..].iter_mut().zip(&*found) {
                    *entry = (slot, useful(model, clients[at], distance));
                }
            });
        });
        Self { width, entries }
    }

    /// The slots and costs of use to the client at this position.
    pub(super) fn of(&self, at: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let own = self.entries[at * self.width..][..self.width].iter();
        own.filter(|pair| pair.1 < f64::INFINITY).map(|pair| (pair.0 as usize, pair.1))
    }

    /// A cost for a unit of demand that no chain of transfers through this many sites can exceed.
    pub(super) fn penalty(&self, model: &Model, sites: usize) -> f64 {
        let asking = model.clients.iter().enumerate().filter(|client| client.1.demand > 0.0);
        let dearest = asking.fold(0.0_f64, |dearest, (at, client)| {
            let most = match client.ceiling.is_finite() {
                true => client.ceiling,
                false => {
                    self.of(at).fold(0.0, |most, pair| if pair.1 > most { pair.1 } else { most })
                }
            };
            dearest.max(most / client.demand)
        });
        (sites + 2) as f64 * if dearest > 0.0 { dearest } else { 1.0 }
    }
}

#[inline]
fn useful(model: &Model, client: usize, distance: f64) -> f64 {
    let cost = model.cost_at(client, distance);
    if cost < model.clients[client].ceiling { cost } else { f64::INFINITY }
}
