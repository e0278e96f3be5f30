//! Row weighting local search for set covering with costs, after Gao, Yao, Weise and Li (2015).
//!
//! The open sites always cost less than the incumbent. Each step mends one uncovered client or
//! broken rule, and all that stay unmet gain weight. The search works on some of the sites, and on
//! some of the clients plus those that its covers have missed.

use super::{complete, trim};
use crate::cheapest::model::{Cover, Problem, Record, RowFinder};
use crate::cheapest::tuning::{
    CLOCK_WORK, LEAST_COST, MOST_TENURE, PAIR_WORK, REPAIR_SHARE, SAMPLED_SITES,
};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[derive(Clone, Debug, Default)]
struct Site {
    /// The problem's index.
    index: usize,
    clients: Vec<u32>,
    /// The step of its last flip.
    flipped_at: u64,
    /// The step from which it may flip again.
    free_at: u64,
    /// Its position among the open sites.
    place: Option<u32>,
}

#[derive(Clone, Debug)]
struct Client {
    /// The problem's index.
    index: u32,
    sites: Box<[u32]>,
    weight: i64,
    count: u32,
    /// The exclusive or of its open sites.
    owner: u32,
    /// Its position among the uncovered clients, if it is one.
    place: u32,
}

/// A search that can be resumed.
pub(crate) struct Weighting<'a> {
    problem: &'a Problem<'a>,
    rows: RowFinder<'a>,
    sites: Vec<Site>,
    /// The weight that flipping each site would cover, or with a minus sign uncover.
    scores: Vec<i64>,
    /// One over each site's cost.
    thrifts: Vec<f64>,
    clients: Vec<Client>,
    open: Vec<u32>,
    uncovered: Vec<u32>,
    cost: f64,
    activities: Vec<f64>,
    rule_weights: Vec<f64>,
    /// The last cover that was checked against all the clients.
    checked: Cover<'a>,
    step: u64,
    work: usize,
    /// The part of the work that has gone into repairs.
    repair_work: usize,
    rng: ChaCha8Rng,
}

impl<'a> Weighting<'a> {
    /// A search on these ascending `sites`, which starts with these `clients` and weights, and from the `start`.
    pub(crate) fn new(start: Cover<'a>, sites: &[u32], clients: &[(u32, i64)], seed: u64) -> Self {
        let problem = start.problem;
        let costs = sites.iter().map(|&site| problem.costs[site as usize]);
        let floor = (LEAST_COST * costs.clone().sum::<f64>() / sites.len() as f64).max(1e-100);
        let site = |&index: &u32| Site { index: index as usize, ..Site::default() };
        let mut search = Self {
            problem,
            rows: problem.pairs.rows_among(sites),
            sites: sites.iter().map(site).collect(),
            scores: vec![0; sites.len()],
            thrifts: costs.map(|cost| cost.max(floor).recip()).collect(),
            clients: Vec::new(),
            open: Vec::new(),
            uncovered: Vec::new(),
            cost: 0.0,
            activities: vec![0.0; problem.rules.len()],
            rule_weights: vec![1.0; problem.rules.len()],
            checked: start,
            step: 0,
            work: 0,
            repair_work: 0,
            rng: ChaCha8Rng::seed_from_u64(seed),
        };
        for (at, &site) in sites.iter().enumerate() {
            if search.checked.is_open(site as usize) {
                search.flip(at);
            }
        }
        clients.iter().for_each(|&(client, weight)| search.add_client(client as usize, weight));
        search
    }

    /// The open sites, by the problem's indices.
    pub(crate) fn open(&self) -> Vec<u32> {
        self.open.iter().map(|&at| self.sites[at as usize].index as u32).collect()
    }

    /// The clients of the search and their weights, halved so that a new search can outgrow them.
    pub(crate) fn clients(&self) -> Vec<(u32, i64)> {
        self.clients.iter().map(|client| (client.index, 1 + client.weight / 2)).collect()
    }

    /// Searches for about this much `work`, or until it `stops` or the record is closed. The
    /// `prices` guide the repair of covers that miss clients.
    pub(crate) fn run(
        &mut self,
        record: &mut Record,
        prices: &[f64],
        work: usize,
        stops: impl Fn() -> bool,
    ) {
        let (end, mut next_look) = (self.work + work, self.work);
        let mut cap = record.cutoff() - self.problem.constant;
        while self.work < end && !self.sites.is_empty() {
            if self.work >= next_look {
                if record.is_closed() || stops() {
                    return;
                }
                next_look = self.work + CLOCK_WORK;
            }
            self.step += 1;
            self.work += 100;
            while self.cost >= cap
                && let Some(site) = self.cheapest_to_close()
            {
                self.flip(site);
            }
            let broken = self.raise_weights();
            let unmet = self.uncovered.len() + broken.len();
            if unmet == 0 {
                self.check(record, prices);
                (cap, next_look) = (record.cutoff() - self.problem.constant, self.work);
                continue;
            }
            let drawn = self.rng.random_range(0..unmet);
            let site = match self.uncovered.get(drawn) {
                Some(&client) => self.best_to_open(client as usize),
                None => self.best_to_mend(broken[drawn - self.uncovered.len()]),
            };
            if let Some(site) = site {
                self.conflicts(site).into_iter().for_each(|other| self.flip(other));
                self.flip(site);
            }
        }
    }

    /// Adds to the weight of each uncovered client and each broken rule, and returns those rules.
    fn raise_weights(&mut self) -> Vec<usize> {
        for &client in &self.uncovered {
            let client = &mut self.clients[client as usize];
            client.weight += 1;
            client.sites.iter().for_each(|&site| self.scores[site as usize] += 1);
            self.work += client.sites.len() + 5;
        }
        let rules = &self.problem.rules;
        let is_broken = |&at: &usize| rules[at].violation(self.activities[at]) > 0.0;
        let broken: Vec<_> = (0..rules.len()).filter(is_broken).collect();
        broken.iter().for_each(|&rule| self.rule_weights[rule] += 1.0);
        broken
    }

    /// Offers the open sites, repaired if they miss clients. Some of those then join the search.
    fn check(&mut self, record: &mut Record, prices: &[f64]) {
        let open = self.open();
        let steps = self.checked.steps;
        self.checked.move_to(&open);
        if self.checked.excess() > 0.0 {
            let all = 0..self.problem.clients.len();
            let missed: Vec<_> = all.filter(|&client| !self.checked.is_covered(client)).collect();
            let total: i64 = self.clients.iter().map(|client| client.weight).sum();
            let weight = 1 + total / (self.clients.len() as i64 + 1);
            // Neighbours are missed for the same reason, so a sample will do.
            let drawn = missed.sample(
                &mut self.rng,
                (2 * missed.len().isqrt()).max(open.len()).min(missed.len().div_ceil(2)),
            );
            drawn.for_each(|&client| self.add_client(client, weight));
            self.work += self.problem.clients.len() + self.clients.len();
            if self.repair_work * REPAIR_SHARE <= self.work {
                let steps = self.checked.steps;
                complete(&mut self.checked, prices);
                // Undoing the repair takes as long again.
                self.repair_work += 2 * PAIR_WORK * (self.checked.steps - steps);
            }
        }
        if self.checked.excess() <= 0.0 {
            trim(&mut self.checked);
        }
        if !self.problem.rules.is_empty() && self.checked.excess() <= 0.0 {
            self.checked.refresh();
        }
        let has_improved = record.offer(&self.checked);
        self.work += PAIR_WORK * (self.checked.steps - steps) + 100 * open.len();
        // Rounding, or a client that none of these sites covers, would otherwise keep it here.
        if !has_improved
            && self.uncovered.is_empty()
            && let Some(&site) = self.open.choose(&mut self.rng)
        {
            self.flip(site as usize);
        }
    }

    fn add_client(&mut self, index: usize, weight: i64) {
        let (at, mut sites) = (self.clients.len() as u32, Vec::new());
        (self.rows)(index, &mut sites);
        if sites.is_empty() {
            return;
        }
        sites.iter().for_each(|&site| self.sites[site as usize].clients.push(at));
        let open = sites.iter().filter(|&&site| self.sites[site as usize].place.is_some());
        let (count, owner) = open.fold((0, 0), |(count, owner), site| (count + 1, owner ^ site));
        let place = self.uncovered.len() as u32;
        if count == 0 {
            self.uncovered.push(at);
            sites.iter().for_each(|&site| self.scores[site as usize] += weight);
        } else if count == 1 {
            self.scores[owner as usize] -= weight;
        }
        self.work += 20 * sites.len();
        self.clients.push(Client {
            index: index as u32,
            sites: sites.into(),
            weight,
            count,
            owner,
            place,
        });
    }

    fn flip(&mut self, site: usize) {
        let Self { sites, scores, clients, open, uncovered, .. } = self;
        let opens = sites[site].place.is_none();
        if let Some(place) = sites[site].place.take() {
            open.swap_remove(place as usize);
            open.get(place as usize)
                .into_iter()
                .for_each(|&last| sites[last as usize].place = Some(place));
        } else {
            sites[site].place = Some(open.len() as u32);
            open.push(site as u32);
        }
        // What it gains by opening, it would lose by closing.
        let (own, sign) = (scores[site], if opens { 1 } else { -1 });
        for &at in &sites[site].clients {
            let client = &mut clients[at as usize];
            let owners = [client.owner, client.owner ^ site as u32];
            let (others, other) = (client.count - u32::from(!opens), owners[usize::from(!opens)]);
            (client.count, client.owner) = (others + u32::from(opens), owners[1]);
            let change = sign * client.weight;
            if others == 1 {
                scores[other as usize] += change;
            } else if others == 0 {
                client.sites.iter().for_each(|&near| scores[near as usize] -= change);
                self.work += client.sites.len() + 10;
                if opens {
                    let place = client.place;
                    uncovered.swap_remove(place as usize);
                    uncovered
                        .get(place as usize)
                        .into_iter()
                        .for_each(|&last| clients[last as usize].place = place);
                } else {
                    client.place = uncovered.len() as u32;
                    uncovered.push(at);
                }
            }
        }
        scores[site] = -own;
        let entry = &mut sites[site];
        self.work += 4 * entry.clients.len();
        entry.flipped_at = self.step;
        entry.free_at = self.step + 1 + self.rng.random_range(1..=MOST_TENURE);
        self.cost += sign as f64 * self.problem.costs[entry.index];
        for (rule, value) in self.problem.terms.pairs(entry.index) {
            self.activities[rule] += sign as f64 * value;
        }
    }

    /// The weighted violation of rules that flipping a site would mend, which may be negative.
    fn rule_gain(&self, site: usize) -> f64 {
        let sign = if self.sites[site].place.is_some() { -1.0 } else { 1.0 };
        let gain = |(at, value): (usize, f64)| {
            let (rule, sum) = (&self.problem.rules[at], self.activities[at]);
            self.rule_weights[at] * (rule.violation(sum) - rule.violation(sum + sign * value))
        };
        self.problem.terms.pairs(self.sites[site].index).map(gain).sum()
    }

    /// The open sites that must close if this one is flipped.
    fn conflicts(&self, site: usize) -> Vec<usize> {
        if !self.problem.has_spacing() || self.sites[site].place.is_some() {
            return Vec::new();
        }
        let is_near = |&other: &usize| {
            self.problem.conflicts(self.sites[site].index, self.sites[other].index)
        };
        self.open.iter().map(|&other| other as usize).filter(is_near).collect()
    }

    /// Of the `candidates`, the one whose flip gains most for its cost, and of equals the one that
    /// has waited longest. One that is tabu is taken only if all are. Also returns the work.
    fn best(&self, candidates: impl Iterator<Item = u32>) -> (Option<usize>, usize) {
        let (mut best, mut record, mut work) = (None, (false, f64::NEG_INFINITY, 0), 0);
        let has_rules = !self.activities.is_empty();
        for site in candidates.map(|site| site as usize) {
            let gain =
                self.scores[site] as f64 + if has_rules { self.rule_gain(site) } else { 0.0 };
            work += if has_rules { 15 } else { 2 };
            if record.0 && gain * self.thrifts[site] < record.1 {
                continue;
            }
            let Site { free_at, flipped_at, place, .. } = self.sites[site];
            let lost: i64 = self.conflicts(site).iter().map(|&other| self.scores[other]).sum();
            work +=
                if self.problem.has_spacing() && place.is_none() { 5 * self.open.len() } else { 0 };
            let merit = (gain + lost as f64) * self.thrifts[site];
            let rank = (free_at <= self.step, merit, self.step - flipped_at);
            if rank > record {
                (best, record) = (Some(site), rank);
            }
        }
        (best, work)
    }

    fn best_to_open(&mut self, client: usize) -> Option<usize> {
        let (site, work) = self.best(self.clients[client].sites.iter().copied());
        self.work += work;
        site
    }

    /// A random stretch of the open sites: all of them if they are few.
    fn some_open(&mut self) -> std::ops::Range<usize> {
        let (count, length) = (self.open.len(), self.open.len().min(SAMPLED_SITES));
        // Starts beyond either end are moved to it, so that the ends are drawn often enough.
        let first =
            self.rng.random_range(0..=count + length).saturating_sub(length).min(count - length);
        first..first + length
    }

    fn cheapest_to_close(&mut self) -> Option<usize> {
        let places = self.some_open();
        let (site, work) = self.best(self.open[places].iter().copied());
        self.work += work;
        site
    }

    /// The best of a sample of the flips that move a broken rule's activity towards its range.
    fn best_to_mend(&mut self, rule: usize) -> Option<usize> {
        let places = self.some_open();
        let mut sample = self.open[places].to_vec();
        sample
            .extend((0..SAMPLED_SITES).map(|_| self.rng.random_range(0..self.sites.len() as u32)));
        let is_low = self.activities[rule] < self.problem.rules[rule].lower;
        let helps = |&site: &u32| {
            let Site { index, place, .. } = self.sites[site as usize];
            let mut terms = self.problem.terms.pairs(index);
            terms.any(|(at, value)| at == rule && ((value > 0.0) == place.is_none()) == is_low)
        };
        let (site, work) = self.best(sample.iter().copied().filter(helps));
        self.work += work + 10 * sample.len();
        site
    }
}
