//! Local search for covering, by swaps of sites that the transportation problem's duals guide.
//!
//! It works on a proxy with split demand, in which any client may go unserved and nearer sites are a
//! little cheaper, so that each site keeps a compact set of clients. For set covering, sites are
//! dropped whenever all is served, and unserved clients then weigh ever more, as in the weighting
//! search of Gao, Yao, Weise and Li (2015).

use super::allocate;
use super::transport::Shipment;
use crate::model::{Incumbent, Model, Opening};
use crate::tuning;
use allocation::binary::Knapsack;
use location_control::Budget;
use location_core::unstable::Aim;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Searches from the incumbent of a covering model, until `patience` steps in a row gain nothing.
pub(crate) fn search(model: &mut Model, best: &mut Incumbent, patience: usize, budget: &Budget) {
    model.grow(tuning::FIRST_LIST, |_| f64::INFINITY, budget);
    let Some(plan) = best.plan().filter(|_| !best.is_done(budget)) else { return };
    let mut search = Swaps::new(model, &plan.open, budget.seed() ^ patience as u64);
    let must_cover = matches!(model.statement.aim(), Aim::Cheapest { .. });
    let (mut least, mut kept, mut idle, mut batch) = (f64::INFINITY, None, 0, 0_usize);
    while idle <= patience && !best.is_done(budget) {
        let open = search.opening.sites().to_vec();
        let lost = search.ship(&open, budget);
        idle += 1;
        if !must_cover && lost < least * (1.0 - tuning::SLOW_SWAPS) {
            idle = 0;
        }
        if !must_cover && lost < least {
            (least, kept) = (lost, Some(open));
        } else if must_cover && lost <= model.allowance.unwrap_or(0.0) {
            let plan = allocate(model, &open, 1, budget);
            if plan.missing == 0.0 {
                // Drop more sites at once while that is easily made up for.
                batch = if idle <= tuning::EASY_STEPS { batch + batch / 2 + 1 } else { batch / 2 };
                batch = batch.min(open.len() / tuning::DROP_DIVISOR).max(1);
                idle = if best.offer(plan) { 0 } else { idle };
                best.report("heuristic", budget);
                if search.drop(batch) {
                    continue;
                }
                break;
            }
            search.tighten(&plan.unserved(model));
        } else if let Some(plan) = best.plan().filter(|_| batch > 1 && 2 * idle > patience) {
            (search.opening, batch, idle) = (Opening::new(model, &plan.open), 0, patience / 4);
            continue;
        }
        search.swap(if must_cover { best.cutoff() } else { f64::INFINITY });
        search.reweigh(must_cover);
    }
    if let Some(open) = kept {
        best.offer(allocate(model, &open, tuning::ROUNDS, budget));
        best.report("heuristic", budget);
    }
}

#[derive(Debug)]
struct Swaps<'a> {
    model: &'a Model<'a>,
    proxy: Model<'a>,
    /// Each client's first ceiling in the proxy.
    worths: Vec<f64>,
    /// The clients of each site and their costs in the proxy, once it has been a candidate.
    columns: Vec<Vec<(u32, f32)>>,
    is_costed: Vec<bool>,
    opening: Opening<'a>,
    /// The part of each client that is unserved, and the site that serves most of it.
    left: Vec<f64>,
    owners: Vec<Option<usize>>,
    /// What each client pays with the charge for capacity, and what it would pay without its owner.
    prices: Vec<[f64; 2]>,
    knapsack: Knapsack,
    rng: ChaCha8Rng,
}

impl<'a> Swaps<'a> {
    fn new(model: &'a Model, open: &[usize], seed: u64) -> Self {
        let mut proxy = Model {
            clients: model.clients.clone(),
            sites: model.sites.clone(),
            rows: Vec::new(),
            lists: Vec::new(),
            is_split: true,
            allowance: None,
            ..*model
        };
        let count = model.clients.len();
        let demand: f64 = model.clients.iter().map(|client| client.demand).sum();
        let mean = if demand > 0.0 { demand / count as f64 } else { 1.0 };
        for client in &mut proxy.clients {
            client.ceiling = if client.ceiling.is_finite() {
                client.ceiling
            } else {
                client.demand.max(0.1 * mean)
            };
            let reach = model.statement.reach();
            client.pull =
                tuning::PULL * client.ceiling / (reach * reach).max(f64::MIN_POSITIVE.sqrt());
        }
        let mut columns = vec![Vec::new(); model.sites.len()];
        for (client, list) in model.lists.iter().enumerate() {
            for pair in
                list.pairs.iter().filter(|p| model.fits(client, model.sites[p.0 as usize].capacity))
            {
                columns[pair.0 as usize].push((client as u32, 0.0));
            }
        }
        Self {
            model,
            worths: proxy.clients.iter().map(|client| client.ceiling).collect(),
            proxy,
            is_costed: vec![false; columns.len()],
            columns,
            opening: Opening::new(model, open),
            left: vec![0.0; count],
            owners: vec![None; count],
            prices: vec![[0.0; 2]; count],
            knapsack: Knapsack::default(),
            rng: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    /// Solves the proxy's transportation problem, and returns the true cost or weight that it loses.
    fn ship(&mut self, open: &[usize], budget: &Budget) -> f64 {
        let Shipment { pairs, shares, charges, .. } = Shipment::near(&self.proxy, open, budget);
        let (mut lost, mut largest) = (0.0, vec![0.0; self.left.len()]);
        self.left.fill(1.0);
        self.owners.fill(None);
        for share in shares {
            self.left[share.client] -= share.part;
            lost += share.part * self.model.cost(share.client, share.site);
            if share.part > largest[share.client] {
                (self.owners[share.client], largest[share.client]) = (Some(share.site), share.part);
            }
        }
        for (at, client) in self.proxy.clients.iter().enumerate() {
            let (mut paid, mut other) = (client.ceiling, client.ceiling);
            for (slot, cost) in pairs.of(at) {
                let delivered = cost + charges[slot] * client.demand;
                paid = paid.min(delivered);
                other =
                    if self.owners[at] == Some(open[slot]) { other } else { other.min(delivered) };
            }
            // Another site's room is limited, so leaving a client to it is not quite as cheap.
            self.prices[at] = [paid, other + tuning::INERTIA * (client.ceiling - other)];
            self.left[at] = if self.left[at] > tuning::SHORTFALL { self.left[at] } else { 0.0 };
            lost += self.left[at] * self.model.clients[at].ceiling.min(f64::MAX);
        }
        lost
    }

    /// What a site gains at the clients' prices, once the open site `out` has closed.
    fn gain(&mut self, site: usize, out: Option<usize>) -> f64 {
        if !std::mem::replace(&mut self.is_costed[site], true) {
            for (client, cost) in &mut self.columns[site] {
                *cost = self.proxy.cost(*client as usize, site) as f32;
            }
        }
        self.knapsack.clear();
        for &(client, cost) in &self.columns[site] {
            let client = client as usize;
            let price = self.prices[client][usize::from(self.owners[client] == out)];
            self.knapsack.push(client, price - f64::from(cost), self.proxy.clients[client].demand);
        }
        self.knapsack.relax(self.proxy.sites[site].capacity).value
    }

    /// Whether few of a site's clients are marked, and if so marks them all.
    fn claim(&self, sites: &[usize], is_marked: &mut [bool]) -> bool {
        let clients = |site: usize| self.columns[site].iter().map(|entry| entry.0 as usize);
        let is_clear = |&site: &usize| {
            let marked = clients(site).filter(|&client| is_marked[client]).count();
            marked as f64 <= tuning::OVERLAP * self.columns[site].len() as f64
        };
        let are_clear = sites.iter().all(is_clear);
        sites
            .iter()
            .filter(|_| are_clear)
            .flat_map(|&site| clients(site))
            .for_each(|c| is_marked[c] = true);
        are_clear
    }

    /// Closes up to `count` sites that gain least for their cost, and says whether it closed any.
    fn drop(&mut self, count: usize) -> bool {
        let (model, mut open) = (self.model, self.opening.sites().to_vec());
        open.retain(|&site| model.sites[site].cost > 0.0);
        // A client with nowhere else to go outweighs any number that only cost more elsewhere.
        let mut stranded = vec![0.0; model.sites.len()];
        for (at, owner) in self.owners.iter().enumerate() {
            let is_stranded = self.prices[at][1] >= self.proxy.clients[at].ceiling;
            owner.iter().for_each(|&site| stranded[site] += f64::from(is_stranded));
        }
        let gains: Vec<_> = open.iter().map(|&site| self.gain(site, Some(site))).collect();
        let most = gains.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let loss = |(site, gain): (usize, f64)| {
            ((stranded[site] + gain / most) / model.sites[site].cost, site)
        };
        let mut ranked: Vec<_> = open.into_iter().zip(gains).map(loss).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut is_marked, mut dropped) = (vec![false; self.left.len()], 0);
        for (_, site) in ranked {
            if dropped < count && self.opening.can_flip(site) && self.claim(&[site], &mut is_marked)
            {
                self.opening.flip(site);
                dropped += 1;
            }
        }
        dropped > 0
    }

    /// Makes the best swaps that do not get in each other's way, and keep the cost below `cutoff`.
    fn swap(&mut self, cutoff: f64) {
        let (model, mut open) = (self.model, self.opening.sites().to_vec());
        let mut members = vec![Vec::new(); model.sites.len()];
        self.owners
            .iter()
            .enumerate()
            .for_each(|(client, owner)| owner.iter().for_each(|&s| members[s].push(client)));
        let unserved: Vec<_> =
            (0..self.left.len()).filter(|&client| self.left[client] > 0.0).collect();
        let pick = |client: usize, share: usize, rng: &mut ChaCha8Rng| {
            let pairs = &model.lists[client].pairs;
            pairs[..pairs.len().div_ceil(share)].choose(rng).map(|pair| pair.0 as usize)
        };
        // Sites near unserved clients are candidates for any open site, the best first.
        let mut remote = Vec::new();
        for _ in 0..open.len() + tuning::SWAP_CANDIDATES {
            let site =
                unserved.choose(&mut self.rng).and_then(|&client| pick(client, 1, &mut self.rng));
            remote.extend(site.map(|site| (self.gain(site, None), site)));
        }
        remote.sort_by(|a, b| b.0.total_cmp(&a.0));
        open.retain(|&site| !model.sites[site].is_fixed);
        open.shuffle(&mut self.rng);
        let mut own: Vec<_> =
            open.iter().map(|&site| (self.gain(site, Some(site)), site)).collect();
        own.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut swaps = Vec::new();
        for (rank, &(gain, out)) in own.iter().enumerate() {
            let distance = |&client: &usize| model.distance(client, out).to_bits();
            let central = members[out].iter().copied().min_by_key(distance);
            let mut candidates: Vec<_> =
                remote.get(rank).map(|entry| entry.1).into_iter().collect();
            for _ in 0..tuning::SWAP_CANDIDATES {
                let share = 1 << self.rng.random_range(0..tuning::SWAP_SCALES);
                candidates.extend(central.and_then(|client| pick(client, share, &mut self.rng)));
            }
            candidates.retain(|&site| !self.opening.is_open(site));
            candidates.sort_unstable();
            candidates.dedup();
            swaps.extend(
                candidates
                    .into_iter()
                    .map(|by| (self.gain(by, Some(out)) - gain, out, by))
                    .filter(|swap| swap.0 > 0.0),
            );
        }
        swaps.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut is_marked = vec![false; self.left.len()];
        let mut cost: f64 = self.opening.sites().iter().map(|&site| model.sites[site].cost).sum();
        for (_, out, by) in swaps {
            let change = model.sites[by].cost - model.sites[out].cost;
            if self.opening.is_open(out)
                && !self.opening.is_open(by)
                && (change <= 0.0 || cost + change < cutoff)
                && self.opening.try_swap(out, by)
            {
                if self.claim(&[out, by], &mut is_marked) {
                    cost += change;
                } else {
                    self.opening.flip(by);
                    self.opening.flip(out);
                }
            }
        }
    }

    /// Raises the ceilings of the unserved clients, in proportion if they `must` be served.
    fn reweigh(&mut self, must: bool) {
        for ((client, &left), worth) in
            self.proxy.clients.iter_mut().zip(&self.left).zip(&self.worths)
        {
            let kept = worth + (client.ceiling - worth) * tuning::WEIGHT_DECAY;
            client.ceiling = match must && left > 0.0 {
                true => (tuning::WEIGHT_GROWTH * kept).min(tuning::HEAVIEST * worth),
                false => kept + tuning::MILD_GROWTH * left * worth,
            };
        }
    }

    /// Makes clients that did not fit as wholes look larger, so that their sites get room for them.
    fn tighten(&mut self, unserved: &[f64]) {
        for (client, part) in self.proxy.clients.iter_mut().zip(unserved) {
            client.demand *= 1.0 + tuning::TIGHTENING * part;
        }
    }
}
