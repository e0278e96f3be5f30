//! A bound above the LP's, by Lagrangean decomposition (Guignard and Kim 1987) into windows.
//!
//! The LP covers each client of positive dual exactly once, which whole discs cannot do. To measure
//! that, the clients are split into windows, and each site's cost of 1 is split among the windows in
//! proportion to the duals that it covers in each. Any cover is a cover of every window, and pays at
//! most its size to all of them together. So the costs of the windows' cheapest covers sum to a bound.
//!
//! That holds for any duals and any windows. Costs are integers and are rounded down, so no rounding
//! error can lift the bound.

mod partition;
mod search;
#[cfg(test)]
mod tests;

use crate::unicost::bounds::{Iterate, certify};
use crate::unicost::relation::Relation;
use crate::unicost::tuning::{WINDOW_SIZES, WINDOW_STEP, WINDOW_WORK, WINDOWS_SOLVED};
use location_control::Budget;
use partition::{Partition, Window};
use search::Search;

/// The integer that stands for a dual of 1.
const UNIT: f64 = (1 << 20) as f64;
/// The work of a window's turn, and between two looks at the clock.
const TURN: usize = 1_000_000;

/// Decompositions into ever larger windows.
pub(super) struct Windows {
    duals: Vec<u32>,
    /// The sum of the duals that each site covers.
    loads: Vec<u32>,
    /// The cost of a site, which no load exceeds.
    cost: u32,
    /// The LP's value of each site.
    values: Vec<f64>,
    /// The sizes that are still to come, the next one last.
    sizes: Vec<f64>,
    /// What is left to split into windows of the present size.
    partition: Option<Partition>,
    /// The searches that go on, the one whose turn is next, and the number of windows.
    searches: Vec<Search>,
    turn: usize,
    count: usize,
    /// The sum of the duals, and of what the present windows are proven to cost beyond theirs.
    total: u64,
    best: u64,
}

impl Windows {
    /// Starts from a `root` solution of the LP, with windows whose duals sum to about `size`.
    pub(super) fn new(relation: &Relation, root: &Iterate, size: f64) -> Self {
        let mut scaled = root.duals.clone();
        certify(&relation.rows, &relation.columns, &mut scaled);
        let duals: Vec<_> = scaled.iter().map(|dual| (dual * UNIT) as u32).collect();
        let load = |site| relation.columns.members(site).map(|client| duals[client]).sum();
        let loads: Vec<u32> = (0..relation.sites()).map(load).collect();
        Self {
            cost: loads.iter().copied().fold(UNIT as u32, u32::max),
            duals,
            loads,
            values: root.values.clone(),
            sizes: WINDOW_SIZES.iter().rev().map(|factor| factor * size).collect(),
            partition: None,
            searches: Vec::new(),
            turn: 0,
            count: 0,
            total: 0,
            best: 0,
        }
    }

    /// No cover has fewer sites.
    pub(super) fn bound(&self) -> usize {
        self.best.div_ceil(u64::from(self.cost)) as usize
    }

    /// Whether no more work would raise the bound.
    pub(super) fn is_finished(&self) -> bool {
        self.sizes.is_empty() && self.partition.is_none() && self.searches.is_empty()
    }

    /// Raises the bound until `work` reaches `end`.
    pub(super) fn run(
        &mut self,
        relation: &Relation,
        work: &mut usize,
        end: usize,
        budget: &Budget,
    ) {
        while *work < end && !self.is_finished() && !budget.is_spent() {
            if let Some(partition) = &mut self.partition {
                match partition.next(relation, &self.duals, work) {
                    Some(window) => self.add(relation, &window, work),
                    None => (self.partition, self.count) = (None, self.searches.len()),
                }
            } else if self.searches.len() as f64 <= (1.0 - WINDOWS_SOLVED) * self.count as f64
                && let Some(size) = self.sizes.pop()
            {
                self.partition = Some(Partition::new(relation, &self.values, size * UNIT));
                self.total = self.duals.iter().copied().map(u64::from).sum();
                self.searches.clear();
                *work += 2 * relation.pairs();
            } else {
                self.take_turn(work);
            }
        }
    }

    /// Adds a window's search, in which a site's penalty is its share of the cost less its duals.
    fn add(&mut self, relation: &Relation, window: &Window, work: &mut usize) {
        let clients = window.own.iter().map(|&client| (client, self.duals[client as usize]));
        let clients = clients.chain(window.halo.iter().map(|&client| (client, 0)));
        let rows: Vec<_> =
            clients.map(|(client, dual)| (relation.rows.get(client as usize), dual)).collect();
        let penalty = |site: u32, own: u32| {
            let load = u64::from(self.loads[site as usize].max(1));
            (u64::from(self.cost) * u64::from(own) / load) as u32 - own
        };
        *work += 30 * rows.iter().map(|row| row.0.len()).sum::<usize>();
        self.searches.push(Search::new(&rows, penalty, (WINDOW_STEP * UNIT) as u32));
    }

    fn take_turn(&mut self, work: &mut usize) {
        self.turn %= self.searches.len();
        let search = &mut self.searches[self.turn];
        let before = (search.bound, search.work);
        search.run(before.1 + TURN);
        *work += search.work - before.1;
        self.total += u64::from(search.bound - before.0);
        self.best = self.best.max(self.total);
        if search.is_solved() || search.work >= WINDOW_WORK {
            self.searches.swap_remove(self.turn);
        } else {
            self.turn += 1;
        }
    }
}
