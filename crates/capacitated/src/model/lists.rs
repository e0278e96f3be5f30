//! Neighbour lists: each client's cheapest sites, sorted and grown on demand.

use super::Model;
use crate::tuning;
use location_control::Budget;
use location_core::Nearby;

/// The cheapest sites of one client, all below its ceiling.
#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    /// Each site and the cost of the whole client there, nearest first.
    pub(crate) pairs: Vec<(u32, f64)>,
    /// No other site costs less. It is the client's ceiling once the list is complete.
    pub(crate) cap: f64,
}

impl Model<'_> {
    /// Whether a client's list holds every site that is of use to it.
    pub(crate) fn is_complete(&self, client: usize) -> bool {
        self.lists[client].cap >= self.clients[client].ceiling
    }

    /// The greatest length of a list that keeps all within the limit on memory.
    pub(crate) fn longest_list(&self) -> usize {
        (tuning::MAX_PAIRS / self.clients.len().max(1)).max(tuning::FIRST_LIST)
    }

    /// Makes the lists that a first solution needs, however little time there is.
    pub(crate) fn begin_lists(&mut self, budget: &Budget) {
        let length = (tuning::FIRST_PAIRS / self.clients.len().max(1)).clamp(1, tuning::FIRST_LIST);
        self.grow(length, |_| 0.0, budget);
        self.grow(if self.is_covering() { length } else { 1 }, |_| 0.0, &Budget::unlimited());
    }

    /// Grows each client's list to `length` sites, and on until it holds every site cheaper than
    /// `level(client)`, as far as memory and the budget allow.
    pub(crate) fn grow(
        &mut self,
        length: usize,
        level: impl Fn(usize) -> f64 + Sync,
        budget: &Budget,
    ) {
        let mut lists = std::mem::take(&mut self.lists);
        let (model, longest) = (&*self, self.longest_list());
        let length = length.clamp(1, longest);
        let wanted = |client: usize, list: &List| {
            let is_short = list.pairs.len() < length || list.cap < level(client);
            let can_grow = list.cap < model.clients[client].ceiling && list.pairs.len() < longest;
            (is_short && can_grow).then(|| (2 * list.pairs.len()).clamp(length, longest))
        };
        if lists.iter().enumerate().all(|(client, list)| wanted(client, list).is_none()) {
            self.lists = lists;
            return;
        }
        let origins = model.sites.iter().map(|site| site.origin).collect();
        let nearby = Nearby::new(model.statement.instance(), origins);
        let short = lists.iter().enumerate().filter_map(|(c, list)| Some((c, wanted(c, list)?)));
        let (origins, counts): (Vec<_>, Vec<_>) =
            short.map(|(c, count)| (model.clients[c].origin, count)).unzip();
        nearby.prepare_nearest(origins, counts.into_iter().max().unwrap_or(0) + 1, budget);
        budget.map(lists.chunks_mut(tuning::LIST_BATCH).enumerate(), |(batch, lists)| {
            let first = batch * tuning::LIST_BATCH;
            // Neighbours share a search, so those that want the shortest lists grow together.
            while !budget.is_spent() {
                let wishes: Vec<_> = (first..).zip(&*lists).map(|(c, l)| wanted(c, l)).collect();
                let Some(&count) = wishes.iter().flatten().min() else { break };
                let short: Vec<_> =
                    (0..lists.len()).filter(|&c| wishes[c] == Some(count)).collect();
                let origins: Vec<_> =
                    short.iter().map(|c| model.clients[first + c].origin).collect();
                nearby.nearest_each(&origins, count + 1, |at, found| {
                    lists[short[at]] = model.list(first + short[at], found, count);
                });
            }
        });
        self.lists = lists;
    }

    /// A list of at most `length` sites, from the distances of one more.
    fn list(&self, client: usize, found: &[(u32, f64)], length: usize) -> List {
        let ceiling = self.clients[client].ceiling;
        let cost = |pair: &(u32, f64)| self.cost_at(client, pair.1);
        let useful = found.partition_point(|pair| cost(pair) < ceiling);
        List {
            pairs: found[..useful.min(length)].iter().map(|pair| (pair.0, cost(pair))).collect(),
            cap: found[..useful].get(length).map_or(ceiling, cost),
        }
    }
}
