//! Each client's cheapest sites: all in reach for covering, and otherwise as many as its multiplier needs.

use super::model::{Client, Model, Pair};
use crate::tuning;
use location_control::Budget;
use location_core::Nearby;
use location_core::unstable::{Aim, State};

impl<'a> Model<'a> {
    fn index(&self) -> Nearby<'a> {
        let usable = (0..self.states.len()).filter(|&site| self.states[site] != State::Closed);
        Nearby::new(self.statement().instance(), usable.collect())
    }

    /// The pairs of a client with the sites `found`, as far as they are below its ceiling.
    fn pairs_of(&self, origin: usize, nearby: &Nearby, found: &[(u32, f64)]) -> Vec<Pair> {
        let pair = |&(at, distance): &(u32, f64)| Pair {
            site: nearby.sites()[at as usize] as u32,
            cost: self.statement().service_cost(origin, distance),
        };
        let ceiling = self.ceiling(origin);
        found.iter().map(pair).take_while(|pair| pair.cost < ceiling).collect()
    }

    /// The clients whose pairs fit in memory. Maximal covering keeps those with the fewest sites in
    /// reach, which are the likeliest to go uncovered. Set covering needs some from every place, and keeps
    /// the fewer the more sites there are.
    fn sample(&self, clients: Vec<Client>, nearby: &Nearby, budget: &Budget) -> Vec<Client> {
        let is_set_cover = matches!(self.statement().aim(), Aim::Cheapest { share: None, .. });
        let most =
            if is_set_cover { tuning::set_cover_pairs(self.most_pairs) } else { self.most_pairs };
        if clients.len().saturating_mul(nearby.sites().len()) <= most {
            return clients;
        }
        // Neighbours have about as many pairs, so the first of each run speaks for it.
        let (run, reach) = (clients.len().div_ceil(tuning::PROBES), self.statement().reach());
        let counts = budget.map(clients.chunks(run), |run| {
            let mut found = Vec::new();
            if !budget.is_spent() {
                nearby.within(run[0].origin, reach, &mut found);
            }
            found.len() as f64
        });
        let share = |count: f64, level: f64| match is_set_cover {
            _ if count <= level => 1.0,
            true => level / count,
            false => 0.0,
        };
        let fits = |level: f64| {
            counts.iter().map(|&count| run as f64 * count * share(count, level)).sum::<f64>()
                <= most as f64
        };
        let mut levels = std::iter::successors(Some(nearby.sites().len() as f64), |level| {
            Some(level * tuning::THINNING)
        });
        let (level, mut owed) = (levels.find(|&level| fits(level)).unwrap_or(0.0), 0.0);
        let is_kept = |(at, _): &(usize, Client)| {
            owed = owed % 1.0 + share(counts[at / run], level);
            owed >= 1.0
        };
        clients.into_iter().enumerate().filter(is_kept).map(|entry| entry.1).collect()
    }

    /// Lists all sites in reach. If the pairs are too many, it keeps only a sample of the clients.
    pub(super) fn list_reach(&mut self, budget: &Budget) {
        let (nearby, reach) = (self.index(), self.statement().reach());
        let clients = std::mem::take(&mut self.clients);
        let mut clients = self.sample(clients, &nearby, budget);
        nearby.prepare_within(clients.iter().map(|client| client.origin), reach, budget);
        budget.map(clients.chunks_mut(tuning::LIST_BATCH), |batch| {
            let mut found = Vec::new();
            for client in batch.iter_mut().take_while(|_| !budget.is_spent()) {
                nearby.within(client.origin, reach, &mut found);
                if let Aim::Cover { fade: Some(_), .. } = self.statement().aim() {
                    found.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
                }
                client.pairs = self.pairs_of(client.origin, &nearby, &found);
                client.cap = self.ceiling(client.origin);
            }
        });
        self.clients = clients;
    }

    /// Grows each list until it holds every site below its client's level, as far as memory and the
    /// budget allow. The lengths double from wave to wave.
    pub(super) fn grow(&mut self, levels: &[f64], budget: &Budget) {
        let mut clients = std::mem::take(&mut self.clients);
        let (nearby, mut length) = (self.index(), tuning::FIRST_LIST);
        let is_short =
            |client: &Client, level: f64| client.cap < level.min(self.ceiling(client.origin));
        while !budget.is_spent() {
            let short = || {
                clients
                    .iter()
                    .zip(levels)
                    .filter(|pair| is_short(pair.0, *pair.1))
                    .map(|pair| pair.0)
            };
            let stored: usize = clients.iter().map(|client| client.pairs.len()).sum();
            let (count, own) =
                short().fold((0, 0), |sum, client| (sum.0 + 1, sum.1 + client.pairs.len()));
            let Some(longest) = self.most_pairs.saturating_sub(stored - own).checked_div(count)
            else {
                break;
            };
            let wanted = length.min(longest);
            let is_due = |client: &Client| client.pairs.len() < wanted;
            nearby.prepare_nearest(
                short().filter(|c| is_due(c)).map(|c| c.origin),
                wanted + 1,
                budget,
            );
            let batches =
                clients.chunks_mut(tuning::LIST_BATCH).zip(levels.chunks(tuning::LIST_BATCH));
            budget.map(batches, |(batch, levels)| {
                let due = (0..batch.len())
                    .filter(|&at| is_short(&batch[at], levels[at]) && is_due(&batch[at]));
                let due: Vec<_> = due.filter(|_| !budget.is_spent()).collect();
                let origins: Vec<_> = due.iter().map(|&at| batch[at].origin).collect();
                nearby.nearest_each(&origins, wanted + 1, |at, found| {
                    let (client, mut pairs) =
                        (&mut batch[due[at]], self.pairs_of(origins[at], &nearby, found));
                    // What the next rounds may need is kept, since a search costs more than memory.
                    let kept = pairs
                        .partition_point(|pair| pair.cost < tuning::HEADROOM * levels[due[at]])
                        .min(wanted);
                    client.cap =
                        pairs.get(kept).map_or(self.ceiling(client.origin), |pair| pair.cost);
                    pairs.truncate(kept);
                    pairs.shrink_to_fit();
                    client.pairs = pairs;
                });
            });
            if wanted < length {
                break;
            }
            length *= 2;
        }
        self.clients = clients;
    }
}
