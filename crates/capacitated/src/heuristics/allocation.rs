//! The service of given sites: the transportation problem, and for single sourcing its rounding.

use super::assignment::Assignment;
use super::remainder;
use super::transport::Shipment;
use crate::model::{Client, Model, Plan, Share};
use crate::tuning;
use location_control::Budget;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// The best plan that this many `rounds` of search find for the `open` sites.
pub(crate) fn allocate(model: &Model, open: &[usize], rounds: usize, budget: &Budget) -> Plan {
    Allocator::new(model, open, budget).plan(None, rounds)
}

/// The transportation problem of some open sites, solved, from which plans are made.
#[derive(Debug)]
pub(crate) struct Allocator<'a> {
    model: &'a Model<'a>,
    open: &'a [usize],
    budget: &'a Budget,
    shipment: Shipment,
    /// The work so far, in about nanoseconds.
    pub(crate) work: usize,
}

impl<'a> Allocator<'a> {
    /// Solves the problem on all pairs if they are few, and else on the nearest.
    pub(crate) fn new(model: &'a Model, open: &'a [usize], budget: &'a Budget) -> Self {
        let pairs = model.clients.len() * open.len();
        let is_narrow =
            open.len() <= tuning::NARROW * tuning::NEAR_SITES && pairs <= tuning::MAX_TRANSPORT;
        if is_narrow || pairs <= tuning::SMALL_TRANSPORT || open.is_empty() {
            return Self::exact(model, open, budget);
        }
        let work = model.clients.len() * 150 * tuning::NEAR_SITES;
        Self { model, open, budget, shipment: Shipment::near(model, open, budget), work }
    }

    /// Solves the problem on all pairs.
    pub(crate) fn exact(model: &'a Model, open: &'a [usize], budget: &'a Budget) -> Self {
        let work = model.clients.len() * (12 * open.len() + 200);
        Self { model, open, budget, shipment: Shipment::exact(model, open, budget), work }
    }

    /// A lower bound on the solutions with these sites, which is infinite if there are none.
    pub(crate) fn bound(&self) -> f64 {
        self.shipment.bound
    }

    /// A plan. For single sourcing, `rounds` of local search start from the `hint`, or without one
    /// from each client's largest flow.
    pub(crate) fn plan(&mut self, hint: Option<&[Option<usize>]>, rounds: usize) -> Plan {
        let (model, mut shares) = (self.model, self.shipment.shares.clone());
        if model.is_split {
            if self.shipment.pairs.width < self.open.len() {
                remainder::fill(model, self.open, &self.shipment.pairs, &mut shares, self.budget);
            }
            return Plan::new(model, self.open.to_vec(), shares);
        }
        let (mut start, mut served) =
            (vec![None; model.clients.len()], vec![(0.0, 0.0); model.clients.len()]);
        for share in &shares {
            let (largest, all) = &mut served[share.client];
            if share.part > *largest {
                (start[share.client], *largest) = (Some(share.site), share.part);
            }
            *all += share.part;
        }
        let is_served = |(client, served): (&Client, &(f64, f64))| {
            client.ceiling.is_finite() || served.1 > 1.0 - tuning::SHORTFALL
        };
        let may_fit = model.clients.iter().zip(&served).all(is_served);
        if shares.iter().all(|share| share.part == 1.0)
            || (self.budget.is_spent() && self.is_large())
        {
            return self.fit(&start);
        }
        for (own, hinted) in start.iter_mut().zip(hint.unwrap_or_default()) {
            *own = hinted.or(*own);
        }
        if !may_fit {
            // What the transportation problem leaves out would keep the search from ever fitting.
            let plan = self.fit(&start);
            let start = plan.assignment(model);
            let searched = self.search(&start, rounds, 1);
            return if searched.beats(&plan) { searched } else { plan };
        }
        let plan = self.search(&start, rounds, 1);
        if plan.missing > 0.0 && model.allowance.is_none() {
            let wider = self.search(&start, rounds.max(tuning::PACKING_ROUNDS), tuning::WIDER);
            return if wider.beats(&plan) { wider } else { plan };
        }
        plan
    }

    /// Whether a search would take a time that a limit notices.
    fn is_large(&self) -> bool {
        self.shipment.pairs.entries.len() > tuning::SMALL_TRANSPORT
    }

    /// Searches on the pairs of least reduced cost, `width` times as many as usual.
    fn search(&mut self, start: &[Option<usize>], rounds: usize, width: usize) -> Plan {
        let (model, open) = (self.model, self.open);
        let options = self.options(start, width);
        let (mut spread, mut demand) = (0.0, 0.0);
        for (options, client) in options.iter().zip(&model.clients).filter(|pair| pair.0.len() > 1)
        {
            let costs = options.iter().map(|option| option.1);
            spread += costs.clone().fold(0.0, f64::max) - costs.fold(f64::MAX, f64::min);
            demand += client.demand;
        }
        let rate = if (spread / demand).is_normal() { spread / demand } else { 1.0 };
        let mut room: Vec<_> = open.iter().map(|&site| model.sites[site].capacity).collect();
        room.push(f64::MAX);
        let first =
            |charge: &f64| charge.min(tuning::DEAREST_PRICE * rate) + tuning::FIRST_PRICE * rate;
        let mut search =
            Assignment::new(&room, self.shipment.charges.iter().chain([&0.0]).map(first).collect());
        for (client, options) in model.clients.iter().zip(options) {
            search.push(client.demand, options);
        }
        let seed =
            open.iter().fold(self.budget.seed(), |seed, &site| seed.rotate_left(9) ^ site as u64);
        let mut rng = ChaCha8Rng::seed_from_u64(seed ^ self.work as u64);
        let slots = search.search(rounds.max(1), &mut rng, self.budget);
        self.work += search.work + model.clients.len() * (4 * self.shipment.pairs.width + 300);
        self.fit(&slots.iter().map(|slot| open.get(slot.0).copied()).collect::<Vec<_>>())
    }

    /// Each client's slots and costs, with its `start` first. The slot after the last site stands for
    /// no service.
    fn options(&self, start: &[Option<usize>], width: usize) -> Vec<Vec<(usize, f64)>> {
        let (model, count, charges) = (self.model, self.open.len(), &self.shipment.charges);
        let mut slots = vec![count; model.sites.len()];
        self.open.iter().enumerate().for_each(|(slot, &site)| slots[site] = slot);
        let (mut options, mut ranked) = (Vec::new(), Vec::new());
        // The ways out of each site, and the ways into it for clients that are not served.
        let mut ways = vec![Vec::new(); 2 * count];
        for (at, client) in model.clients.iter().enumerate() {
            let Some(own) = start[at]
                .map(|site| (slots[site], model.cost(at, site)))
                .or(client.ceiling.is_finite().then_some((count, client.ceiling)))
            else {
                options.push(vec![(count, 0.0)]);
                continue;
            };
            options.push(vec![own]);
            let delivered = |slot: usize, cost: f64| {
                cost + charges.get(slot).map_or(0.0, |c| c * client.demand)
            };
            // Ties are broken at random, or all clients would try the same sites.
            let key = |(slot, cost): (usize, f64)| {
                let reduced = (delivered(slot, cost) - delivered(own.0, own.1)).max(0.0) as f32;
                let noise = ((at * count + slot) as u32).wrapping_mul(0x9e37_79b9);
                (u64::from(reduced.to_bits()) << 32 | u64::from(noise), at, slot, cost)
            };
            let fits = |slot: usize| {
                slot != own.0 && model.fits(at, model.sites[self.open[slot]].capacity)
            };
            ranked.clear();
            ranked.extend(self.shipment.pairs.of(at).filter(|pair| fits(pair.0)).map(key));
            keep_least(&mut ranked, width * tuning::OPTIONS);
            if client.ceiling.is_finite() && own.0 < count {
                ranked.push(key((count, client.ceiling)));
            }
            for &way in &ranked {
                let list = &mut ways[if own.0 == count { count + way.2 } else { own.0 }];
                list.push(way);
                if list.len() >= 4 * width * tuning::EXITS {
                    keep_least(list, width * tuning::EXITS);
                }
            }
        }
        for mut list in ways {
            keep_least(&mut list, width * tuning::EXITS);
            list.into_iter().for_each(|(_, client, slot, cost)| options[client].push((slot, cost)));
        }
        options
    }

    /// The plan of these sites. The smallest clients of an overloaded site go where there is room.
    fn fit(&self, sites: &[Option<usize>]) -> Plan {
        let model = self.model;
        let share = |(client, site): (usize, &Option<usize>)| {
            site.map(|site| Share { client, site, part: 1.0, cost: model.cost(client, site) })
        };
        let demand = |share: &Share| model.clients[share.client].demand;
        let mut room: Vec<_> = model.sites.iter().map(|site| site.capacity).collect();
        let all: Vec<_> = sites.iter().enumerate().filter_map(share).collect();
        all.iter().for_each(|share| room[share.site] -= demand(share));
        let (mut shares, mut crowded): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|s| room[s.site] >= 0.0);
        crowded.iter().for_each(|share| room[share.site] = model.sites[share.site].capacity);
        crowded.sort_unstable_by_key(|share| std::cmp::Reverse(demand(share).to_bits()));
        for share in crowded {
            if demand(&share) <= room[share.site] {
                room[share.site] -= demand(&share);
                shares.push(share);
            }
        }
        remainder::fill(model, self.open, &self.shipment.pairs, &mut shares, self.budget);
        Plan::new(model, self.open.to_vec(), shares)
    }
}

/// Keeps the `count` ways of least key.
fn keep_least(ways: &mut Vec<(u64, usize, usize, f64)>, count: usize) {
    if ways.len() > count {
        ways.select_nth_unstable_by_key(count, |way| way.0);
        ways.truncate(count);
    }
}
