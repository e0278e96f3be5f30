//! The covering matrix: which sites cover which clients, stored by client and by site.

use discrete::Sets;
use discrete::{Costs, add_down};
use location_control::Budget;
use location_core::SolveError;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The most pairs of a client and a site that covers it, which take 20 bytes each during presolve.
pub(crate) const MAX_PAIRS: usize = 400_000_000;
const BATCH: usize = 256;
/// The pairs listed between two looks at the clock and the total.
const STRETCH: usize = 100_000;

/// A maximal covering problem as a relation. A solution's cost is the weight that it leaves
/// uncovered, and the constant.
#[derive(Clone, Debug)]
pub(crate) struct Cover {
    /// The sites that cover each client; never none.
    pub(crate) rows: Sets,
    /// The clients that each site covers, in ascending order.
    pub(crate) columns: Sets,
    pub(crate) weights: Vec<f64>,
    /// The weight that no site covers.
    pub(crate) constant: f64,
}

impl Cover {
    /// The relation of a view under Hillsman's edit, or `None` if the budget runs out first.
    pub(crate) fn new(
        costs: &Costs,
        most_pairs: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, SolveError> {
        let (clients, pairs) = (costs.clients().len(), AtomicUsize::new(0));
        costs.prepare(0..clients, usize::MAX, budget);
        let batches = budget.map((0..clients).step_by(BATCH), |first| {
            let (mut rows, mut found) = (Sets::new(), Vec::new());
            let mut counted = 0;
            for client in first..clients.min(first + BATCH) {
                if client == first || rows.entries() > counted + STRETCH {
                    let fresh = rows.entries() - std::mem::replace(&mut counted, rows.entries());
                    if pairs.fetch_add(fresh, Ordering::Relaxed) > most_pairs || budget.is_spent() {
                        return None;
                    }
                }
                costs.cheapest(client, usize::MAX, &mut found);
                rows.push(found.iter().map(|entry| entry.0));
            }
            pairs.fetch_add(rows.entries() - counted, Ordering::Relaxed);
            Some(rows)
        });
        Self::check_size(pairs.into_inner(), most_pairs)?;
        let (mut builder, mut weights) = (CoverBuilder::new(0.0), costs.weights().iter());
        for batch in batches {
            let Some(rows) = batch.filter(|_| !budget.is_spent()) else { return Ok(None) };
            for (row, &weight) in (0..rows.len()).zip(&mut weights) {
                builder.push(rows.get(row), weight);
            }
        }
        Ok(Some(builder.finish(costs.sites().len())))
    }

    /// The relation in which each site covers one of these `columns` of clients. Clients that are in
    /// none go into the constant, and the others keep their order.
    pub(crate) fn from_columns(columns: &Sets, weights: &[f64]) -> Self {
        let (rows, mut builder) = (columns.transpose(weights.len()), CoverBuilder::new(0.0));
        weights
            .iter()
            .enumerate()
            .for_each(|(client, &weight)| builder.push(rows.get(client), weight));
        drop(rows);
        builder.finish(columns.len())
    }

    pub(crate) fn check_size(pairs: usize, most: usize) -> Result<(), SolveError> {
        SolveError::check_size("pairs of a client and a site in range", pairs, most)
    }

    pub(crate) fn clients(&self) -> usize {
        self.weights.len()
    }

    pub(crate) fn sites(&self) -> usize {
        self.columns.len()
    }

    /// Whether each client is covered by these sites.
    pub(crate) fn covered(&self, open: &[usize]) -> Vec<bool> {
        let mut covered = vec![false; self.clients()];
        open.iter()
            .flat_map(|&site| self.columns.members(site))
            .for_each(|client| covered[client] = true);
        covered
    }

    pub(crate) fn cost(&self, open: &[usize]) -> f64 {
        let clients = self.weights.iter().zip(self.covered(open));
        self.constant
            + clients.map(|(weight, covered)| if covered { 0.0 } else { *weight }).sum::<f64>()
    }

    /// The problem left when the sites `taken` are open and only the sites `free` may join them,
    /// with the old index of each client that still has a choice.
    pub(crate) fn restricted(&self, taken: &[usize], free: &[usize]) -> (Self, Vec<usize>) {
        let mut renamed = vec![u32::MAX; self.sites()];
        (0..).zip(free).for_each(|(name, &site)| renamed[site] = name);
        let (mut builder, mut kept) = (CoverBuilder::new(self.constant), Vec::new());
        let (covered, mut row) = (self.covered(taken), vec![0; free.len() + 1]);
        for client in (0..self.clients()).filter(|&client| !covered[client]) {
            let mut length = 0;
            for site in self.rows.members(client) {
                // Written whether it is kept or not, which spares an unpredictable branch.
                row[length] = renamed[site];
                length += usize::from(renamed[site] != u32::MAX);
            }
            builder.push(&row[..length], self.weights[client]);
            kept.extend((length > 0).then_some(client));
        }
        (builder.finish(free.len()), kept)
    }

    /// The same problem with clients that have the same sites made one, and each client's new index.
    pub(crate) fn merged(&self) -> (Self, Vec<usize>) {
        let sorted = self.columns.transpose(self.clients());
        let mut builder = CoverBuilder::new(self.constant);
        let mut names: HashMap<&[u32], usize> = HashMap::with_capacity(self.clients());
        let rename = |client: usize| {
            let fresh = names.len();
            let name = *names.entry(sorted.get(client)).or_insert(fresh);
            if name == fresh {
                builder.push(sorted.get(client), 0.0);
            }
            builder.weights[name] = add_down(builder.weights[name], self.weights[client]);
            name
        };
        let renamed = (0..self.clients()).map(rename).collect();
        (builder.finish(self.sites()), renamed)
    }
}

/// Makes a [`Cover`] one client at a time.
pub(crate) struct CoverBuilder {
    rows: Sets,
    weights: Vec<f64>,
    constant: f64,
}

impl CoverBuilder {
    pub(crate) fn new(constant: f64) -> Self {
        Self { rows: Sets::new(), weights: Vec::new(), constant }
    }

    pub(crate) fn push(&mut self, sites: &[u32], weight: f64) {
        if sites.is_empty() {
            self.constant = add_down(self.constant, weight);
        } else {
            self.rows.push(sites.iter().copied());
            self.weights.push(weight);
        }
    }

    pub(crate) fn finish(self, sites: usize) -> Cover {
        let columns = self.rows.transpose(sites);
        Cover { rows: self.rows, columns, weights: self.weights, constant: self.constant }
    }
}
