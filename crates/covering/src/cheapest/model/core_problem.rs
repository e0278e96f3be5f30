//! Smaller problems: some of the sites, and one client for each group of clients.

use super::{Pairs, Problem};
use crate::cheapest::tuning::BATCH;
use crate::unicost::gather;
use discrete::Sets;
use location_control::Budget;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::HashMap;
use std::ops::Range;

/// Groups of a problem's clients. A client may be in none.
#[derive(Clone, Debug)]
pub(crate) struct Groups {
    /// The client whose sites stand for those of each group.
    pub(crate) leaders: Vec<u32>,
    group_of: Vec<Option<u32>>,
}

impl Groups {
    /// A group for each of the `chosen` out of `count` clients.
    pub(crate) fn singles(chosen: Vec<u32>, count: usize) -> Self {
        let mut group_of = vec![None; count];
        (0..).zip(&chosen).for_each(|(group, &client)| group_of[client as usize] = Some(group));
        Self { leaders: chosen, group_of }
    }

    /// In each of the `cells`, a group of the clients that are held and one of the others. Each is
    /// led by its weighted median along the curve.
    pub(crate) fn of_cells(problem: &Problem, cells: &[Range<usize>]) -> Self {
        let mut groups = Self::singles(Vec::new(), problem.clients.len());
        for (cell, is_held) in cells.iter().flat_map(|cell| [(cell, false), (cell, true)]) {
            let members = cell.clone().filter(|&client| problem.is_held[client] == is_held);
            let mut left = 0.5 * members.clone().map(|at| problem.weights[at]).sum::<f64>();
            let group = Some(groups.leaders.len() as u32);
            members.clone().for_each(|client| groups.group_of[client] = group);
            let median = members.clone().find(|&client| {
                left -= problem.weights[client];
                left <= 0.0
            });
            groups.leaders.extend(median.map(|client| client as u32));
        }
        groups
    }

    /// The clients that have the same of these `sites` in range, unless the groups would have more
    /// than `most` pairs. They are told apart by sums of random 128-bit keys, with no list of pairs.
    pub(crate) fn of_equals(
        problem: &Problem,
        sites: &[u32],
        most: usize,
        budget: &Budget,
    ) -> Option<Self> {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        // How each client's key and number of sites differ from those of the one before.
        let mut changes = vec![(0_u128, 0_i32); problem.clients.len() + 1];
        for batch in sites.chunks(BATCH) {
            if budget.is_spent() {
                return None;
            }
            for &site in batch {
                let key: u128 = rng.random();
                problem.pairs.runs_of(site as usize, |run| {
                    for (at, step) in [(run.start, 1), (run.end, -1)] {
                        changes[at] = (changes[at].0 ^ key, changes[at].1 + step);
                    }
                });
            }
        }
        let (mut groups, mut known) = (Self::singles(Vec::new(), 0), HashMap::new());
        let (mut key, mut length, mut pairs) = (0, 0, 0);
        for (client, &is_held) in problem.is_held.iter().enumerate() {
            (key, length) = (key ^ changes[client].0, length + changes[client].1);
            let group = *known.entry((key, is_held)).or_insert_with(|| {
                pairs += length as usize;
                groups.leaders.push(client as u32);
                groups.leaders.len() as u32 - 1
            });
            groups.group_of.push(Some(group));
            if pairs > most {
                return None;
            }
        }
        Some(groups)
    }

    /// Each group's sum of its clients' `values`.
    pub(crate) fn totals(&self, values: &[f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.leaders.len()];
        for (group, value) in self.group_of.iter().zip(values) {
            group.iter().for_each(|&group| totals[group as usize] += value);
        }
        totals
    }

    /// Shares each group's total among its clients, in proportion to their `weights`.
    pub(crate) fn spread(&self, totals: &[f64], weights: &[f64]) -> Vec<f64> {
        let sums = self.totals(weights);
        let part = |(group, weight): (&Option<u32>, &f64)| {
            group.map_or(0.0, |group| totals[group as usize] * (weight / sums[group as usize]))
        };
        self.group_of.iter().zip(weights).map(part).collect()
    }
}

impl<'a> Problem<'a> {
    /// The problem on these ascending `sites` with a client for each of the `groups`, listed. It is
    /// `None` if it has more than `most` pairs or the budget runs out.
    pub(crate) fn core(
        &self,
        sites: &[u32],
        groups: &Groups,
        most: usize,
        budget: &Budget,
    ) -> Option<Problem<'a>> {
        let (leaders, rows) = (&groups.leaders, self.pairs.rows_among(sites));
        let find = |group: usize, row: &mut Vec<u32>| rows(leaders[group] as usize, row);
        let pairs = Pairs::list(leaders.len(), sites.len(), find, most, budget)?;
        let mut terms = Sets::with_capacity(0);
        for &site in sites {
            let (rules, values) = self.terms.get_with_values(site as usize);
            terms.push_with_values(rules, values);
        }
        Some(Problem {
            sites: gather(&self.sites, sites),
            costs: gather(&self.costs, sites),
            clients: gather(&self.clients, leaders),
            weights: groups.totals(&self.weights),
            is_held: gather(&self.is_held, leaders),
            pairs,
            rules: self.rules.clone(),
            terms,
            ..*self
        })
    }
}
