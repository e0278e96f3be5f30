//! The best split service from given sites: a transportation problem.
//!
//! One more facility stands for no service. It charges a client's ceiling, or a penalty so high that
//! as much is served as can be.

use super::pairs::Pairs;
use super::transfers::Transfers;
use crate::model::{Model, Share};
use crate::tuning;
use allocation::Transport;
use location_control::Budget;

/// The solution of the transportation problem of some open sites.
#[derive(Clone, Debug)]
pub(super) struct Shipment {
    pub(super) pairs: Pairs,
    pub(super) shares: Vec<Share>,
    /// The dual value of a unit of each open site's capacity.
    pub(super) charges: Vec<f64>,
    /// A lower bound on the solutions with these sites, which is infinite if there are none.
    pub(super) bound: f64,
}

impl Shipment {
    /// Solves the problem on each client's nearest sites, which gives no bound.
    pub(super) fn near(model: &Model, open: &[usize], budget: &Budget) -> Self {
        let clients: Vec<_> = (0..model.clients.len()).collect();
        // With no time left, what does not fit the nearest sites is placed greedily anyway.
        let width = if budget.is_spent() { 1 } else { tuning::NEAR_SITES };
        let pairs = Pairs::nearest(model, open, &clients, width, budget);
        let (shares, charges) = Transfers::new(model, open, &pairs).solve(budget);
        let mut shipment = Self { pairs, shares, charges, bound: f64::NEG_INFINITY };
        shipment.complete(model, open);
        shipment
    }

    /// Solves the problem on all pairs, by the network simplex.
    pub(super) fn exact(model: &Model, open: &[usize], budget: &Budget) -> Self {
        let (clients, count, pairs) =
            (&model.clients, model.clients.len(), Pairs::all(model, open));
        let cost = |client: usize, slot: usize| pairs.entries[client * open.len() + slot].1;
        let penalty = pairs.penalty(model, open.len());
        let asking: Vec<_> = (0..count).filter(|&at| clients[at].demand > 0.0).collect();
        let demands: Vec<_> = asking.iter().map(|&at| clients[at].demand).collect();
        let unserved: Vec<_> = asking
            .iter()
            .map(|&at| (clients[at].ceiling / clients[at].demand).min(penalty))
            .collect();
        let total: f64 = demands.iter().sum();
        let useful: Vec<_> =
            (0..open.len()).filter(|&s| model.sites[open[s]].capacity > 0.0).collect();
        let mut capacities: Vec<_> =
            useful.iter().map(|&slot| model.sites[open[slot]].capacity.min(2.0 * total)).collect();
        // With room to spare, no service has no charge.
        capacities.push(2.0 * total);
        let (mut shares, mut charges) = (Vec::new(), vec![0.0; open.len()]);
        let (mut gross, mut refund) = (0.0, 0.0);
        if !asking.is_empty() {
            let mut transport = Transport::new(&capacities, &demands, |facility, row| {
                let Some(&slot) = useful.get(facility) else {
                    return row.copy_from_slice(&unserved);
                };
                for (at, unit) in row.iter_mut().enumerate() {
                    *unit = (cost(asking[at], slot) / demands[at]).min(2.0 * unserved[at]);
                }
            });
            transport.solve(budget);
            let residue = |customer: usize| tuning::RESIDUE * demands[customer];
            transport.flows(residue, |facility, customer, amount| {
                let (client, part) = (asking[customer], amount / demands[customer]);
                let slot = useful.get(facility).filter(|&&slot| cost(client, slot).is_finite());
                shares.extend(slot.map(|&s| Share {
                    client,
                    site: open[s],
                    part,
                    cost: cost(client, s),
                }));
            });
            let duals = transport.charges();
            useful.iter().zip(&duals).for_each(|(&slot, &charge)| charges[slot] = charge);
            let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
            gross = dot(&transport.delivered_prices(&duals), &demands);
            refund = dot(&duals, &capacities);
        }
        for client in (0..count).filter(|&at| clients[at].demand == 0.0) {
            gross +=
                pairs.of(client).fold(clients[client].ceiling, |least, pair| least.min(pair.1));
        }
        let mut shipment = Self { pairs, shares, charges, bound: 0.0 };
        let is_short = !shipment.complete(model, open);
        let error = (count + open.len() + 8) as f64 * f64::EPSILON;
        let service = gross * (1.0 - error) - refund * (1.0 + error);
        let opening = open.iter().map(|&site| model.sites[site].cost).sum::<f64>();
        shipment.bound = match model.allowance {
            Some(allowance) if service > allowance => f64::INFINITY,
            Some(_) => opening,
            None if is_short && !budget.is_spent() => f64::INFINITY,
            None => opening + service,
        };
        shipment
    }

    /// Serves the clients of no demand, and makes up for rounding. Says whether every client that
    /// must be served is.
    fn complete(&mut self, model: &Model, open: &[usize]) -> bool {
        for client in (0..model.clients.len()).filter(|&at| model.clients[at].demand == 0.0) {
            let cheapest = self.pairs.of(client).min_by(|a, b| a.1.total_cmp(&b.1));
            self.shares.extend(cheapest.map(|(s, cost)| Share {
                client,
                site: open[s],
                part: 1.0,
                cost,
            }));
        }
        let mut served = vec![0.0; model.clients.len()];
        self.shares.iter().for_each(|share| served[share.client] += share.part);
        let is_whole = |client: usize| served[client] > 1.0 - tuning::SHORTFALL;
        let whole = self.shares.iter_mut().filter(|share| is_whole(share.client));
        whole.for_each(|share| share.part /= served[share.client]);
        (0..served.len())
            .all(|client| is_whole(client) || model.clients[client].ceiling.is_finite())
    }
}
