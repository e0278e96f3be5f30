//! Each client's cheapest sites, sorted and grown on demand.

use crate::view::Costs;
use location_control::Budget;

/// The entries of all prefixes together stay below this, at 12 bytes each.
const MAX_ENTRIES: usize = 64_000_000;
/// Clients handled between two looks at the clock.
const BATCH: usize = 128;

/// The cheapest sites of one client, cheapest first, all below the client's ceiling.
#[derive(Clone, Debug, Default)]
pub struct Prefix {
    sites: Box<[u32]>,
    costs: Box<[f64]>,
    horizon: f64,
}

impl Prefix {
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

    /// No site outside the prefix costs less than this, and none inside costs more. It is the
    /// client's ceiling once the prefix is complete. Capping costs at the horizon is therefore a
    /// relaxation that needs the prefix alone.
    #[inline]
    pub fn horizon(&self) -> f64 {
        self.horizon
    }

    /// The sites that cost less than `level`, with their costs.
    #[inline]
    pub fn below(&self, level: f64) -> impl Iterator<Item = (usize, f64)> + '_ {
        let entries =
            self.sites.iter().zip(&self.costs).map(|(&site, &cost)| (site as usize, cost));
        entries.take_while(move |entry| entry.1 < level)
    }
}

/// A [`Prefix`] for every client of a [`Costs`] view.
///
/// Prefixes stop growing at a length that keeps them under 1 GB in all, so callers must respect
/// the [horizon](Prefix::horizon).
///
/// ```
/// use location_control::Budget;
/// use location_core::{Instance, view::{Costs, Prefixes}};
///
/// let instance = Instance::planar((0..100).map(|x| [f64::from(x), 0.0])).build()?;
/// let budget = Budget::unlimited();
/// let costs = Costs::weighted(&instance, 10, &budget)?;
/// let mut prefixes = Prefixes::new(&costs, 4, &budget);
/// assert_eq!(prefixes.get(0).sites(), [0, 1, 2, 3]);
/// prefixes.reach(|_| 20.0, &budget);
/// assert_eq!(prefixes.get(0).below(20.0).count(), 20);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Prefixes<'a> {
    costs: &'a Costs<'a>,
    prefixes: Vec<Prefix>,
    longest: usize,
}

impl<'a> Prefixes<'a> {
    /// Prefixes of `length` sites. Those that the budget leaves no time for stay empty.
    pub fn new(costs: &'a Costs<'a>, length: usize, budget: &Budget) -> Self {
        let clients = costs.clients().len();
        let longest = (MAX_ENTRIES / clients.max(1)).max(2);
        let mut prefixes = vec![Prefix::default(); clients];
        budget.map(prefixes.chunks_mut(BATCH).enumerate(), |(batch, prefixes)| {
            if !budget.is_spent() {
                let (first, length) = (batch * BATCH, length.clamp(1, longest));
                costs.cheapest_each(first..first + prefixes.len(), length + 1, |client, found| {
                    prefixes[client - first] = cut(costs, client, length, longest, found);
                });
            }
        });
        Self { costs, prefixes, longest }
    }

    /// The costs that the prefixes come from.
    pub fn costs(&self) -> &'a Costs<'a> {
        self.costs
    }

    /// A client's prefix.
    #[inline]
    pub fn get(&self, client: usize) -> &Prefix {
        &self.prefixes[client]
    }

    /// Grows each client's prefix until it holds every site cheaper than `level(client)`, as far
    /// as memory and the budget allow.
    pub fn reach(&mut self, level: impl Fn(usize) -> f64 + Sync, budget: &Budget) {
        let (costs, longest) = (self.costs, self.longest);
        let short = |client: usize, prefix: &Prefix| {
            prefix.horizon < level(client).min(costs.ceiling(client))
                && prefix.sites.len() < longest
        };
        let prefixes = self.prefixes.iter_mut().enumerate();
        let mut pending: Vec<_> =
            prefixes.filter(|(client, prefix)| short(*client, prefix)).collect();
        budget.map(pending.chunks_mut(BATCH), |batch| {
            let mut found = Vec::new();
            for (client, prefix) in batch {
                while short(*client, prefix) && !budget.is_spent() {
                    let length = (2 * prefix.sites.len() + 4).min(longest);
                    costs.cheapest(*client, length + 1, &mut found);
                    **prefix = cut(costs, *client, length, longest, &mut found);
                }
            }
        });
    }
}

/// The prefix of `length` sites, from a list with one more.
fn cut(
    costs: &Costs,
    client: usize,
    length: usize,
    longest: usize,
    found: &mut Vec<(u32, f64)>,
) -> Prefix {
    // Hillsman's edit hands over all of its ties at once; keep them unless memory forbids it.
    let kept = if costs.radius().is_some() { longest } else { length };
    let horizon = found.get(kept).map_or(costs.ceiling(client), |entry| entry.1);
    found.truncate(kept);
    Prefix {
        sites: found.iter().map(|entry| entry.0).collect(),
        costs: found.iter().map(|entry| entry.1).collect(),
        horizon,
    }
}
