//! Neighbour lists: each client's cheapest sites, sorted and grown on demand.

use crate::costs::Costs;
use crate::tuning;
use location_control::Budget;

/// The cheapest sites of one client, cheapest first, all below the client's ceiling.
#[derive(Clone, Debug, Default)]
pub struct NeighbourList {
    sites: Box<[u32]>,
    costs: Box<[f64]>,
    cap: f64,
}

impl NeighbourList {
    /// The sites.
    #[inline]
    pub fn sites(&self) -> &[u32] {
        &self.sites
    }

    /// Their costs, in ascending order.
    #[inline]
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// No site outside the list costs less than this, and none inside costs more. It is the
    /// client's ceiling once the list is complete. Capping costs at the cap is therefore a
    /// relaxation that needs the list alone.
    #[inline]
    pub fn cap(&self) -> f64 {
        self.cap
    }

    /// The sites that cost less than `level`, with their costs.
    #[inline]
    pub fn below(&self, level: f64) -> impl Iterator<Item = (usize, f64)> + '_ {
        let entries =
            self.sites.iter().zip(&self.costs).map(|(&site, &cost)| (site as usize, cost));
        entries.take_while(move |entry| entry.1 < level)
    }
}

/// A [`NeighbourList`] for every client of a [`Costs`] view.
///
/// Lists stop growing at a length that keeps them under 1 GB in all, so callers must respect
/// the [cap](NeighbourList::cap).
///
/// ```
/// use location_control::Budget;
/// use discrete::{Costs, NeighbourLists};
/// use location_core::Instance;
///
/// let instance = Instance::planar((0..100).map(|x| [f64::from(x), 0.0])).build()?;
/// let budget = Budget::unlimited();
/// let costs = Costs::weighted(&instance, 10, &budget)?;
/// let mut lists = NeighbourLists::new(&costs, 4, &budget);
/// assert_eq!(lists.get(0).sites(), [0, 1, 2, 3]);
/// lists.grow(|_| 20.0, &budget);
/// assert_eq!(lists.get(0).below(20.0).count(), 20);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct NeighbourLists<'a> {
    costs: &'a Costs<'a>,
    lists: Vec<NeighbourList>,
    longest: usize,
}

impl<'a> NeighbourLists<'a> {
    /// Lists of `length` sites. Those that the budget leaves no time for stay empty.
    pub fn new(costs: &'a Costs<'a>, length: usize, budget: &Budget) -> Self {
        let clients = costs.clients().len();
        let longest = (tuning::MAX_LIST_ENTRIES / clients.max(1)).max(2);
        let mut lists = vec![NeighbourList::default(); clients];
        let length = length.clamp(1, longest);
        costs.prepare(0..clients, length + 1, budget);
        budget.map(lists.chunks_mut(tuning::LIST_BATCH).enumerate(), |(batch, lists)| {
            if !budget.is_spent() {
                let first = batch * tuning::LIST_BATCH;
                costs.cheapest_each(first..first + lists.len(), length + 1, |client, found| {
                    lists[client - first] = truncate(costs, client, length, longest, found);
                });
            }
        });
        Self { costs, lists, longest }
    }

    /// The costs that the lists come from.
    pub fn costs(&self) -> &'a Costs<'a> {
        self.costs
    }

    /// A client's list.
    #[inline]
    pub fn get(&self, client: usize) -> &NeighbourList {
        &self.lists[client]
    }

    /// Grows each client's list until it holds every site cheaper than `level(client)`, as far
    /// as memory and the budget allow.
    pub fn grow(&mut self, level: impl Fn(usize) -> f64 + Sync, budget: &Budget) {
        let (costs, longest) = (self.costs, self.longest);
        let short = |client: usize, list: &NeighbourList| {
            list.cap < level(client).min(costs.ceiling(client)) && list.sites.len() < longest
        };
        let lists = self.lists.iter_mut().enumerate();
        let mut pending: Vec<_> = lists.filter(|(client, list)| short(*client, list)).collect();
        // Lists of one length grow together, the shortest first.
        while let Some(least) = pending.iter().map(|entry| entry.1.sites.len()).min()
            && !budget.is_spent()
        {
            let length = (2 * least + 4).min(longest);
            let mut due: Vec<_> =
                pending.iter_mut().filter(|entry| entry.1.sites.len() == least).collect();
            costs.prepare(due.iter().map(|entry| entry.0), length + 1, budget);
            budget.map(due.chunks_mut(tuning::LIST_BATCH), |batch| {
                let mut found = Vec::new();
                for (client, list) in batch.iter_mut().take_while(|_| !budget.is_spent()) {
                    costs.cheapest(*client, length + 1, &mut found);
                    **list = truncate(costs, *client, length, longest, &mut found);
                }
            });
            pending.retain(|(client, list)| short(*client, list));
        }
    }
}

/// The list of `length` sites, from a list with one more.
fn truncate(
    costs: &Costs,
    client: usize,
    length: usize,
    longest: usize,
    found: &mut Vec<(u32, f64)>,
) -> NeighbourList {
    // Hillsman's edit hands over all of its ties at once; keep them unless memory forbids it.
    let kept = if costs.radius().is_some() { longest } else { length };
    let cap = found.get(kept).map_or(costs.ceiling(client), |entry| entry.1);
    found.truncate(kept);
    NeighbourList {
        sites: found.iter().map(|entry| entry.0).collect(),
        costs: found.iter().map(|entry| entry.1).collect(),
        cap,
    }
}
