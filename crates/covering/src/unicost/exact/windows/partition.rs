//! Splitting the clients into compact windows by greedy growth, which needs no coordinates.
//!
//! A client's *attachment* to a window is the share of the duals around it that lie in the window.
//! Those are the duals that its sites cover, weighted by the sites' values in the LP.

use crate::unicost::relation::Relation;
use crate::unicost::tuning::{CORNER_PULL, HALO};

pub(super) struct Window {
    /// The clients whose duals count here, and in no other window.
    pub(super) own: Vec<u32>,
    /// Other clients, which a cover must cover too.
    pub(super) halo: Vec<u32>,
}

/// The clients of positive dual that are in no window yet.
pub(super) struct Partition {
    /// The sum of the duals at which a window is full.
    size: f64,
    values: Vec<f64>,
    /// The sum of the values of each client's sites.
    supplies: Vec<f64>,
    is_taken: Vec<bool>,
    /// No client before this one is left.
    first: usize,
    /// Each client's attachment to the earlier windows, and to the one that grows.
    earlier: Vec<f64>,
    present: Vec<f64>,
}

impl Partition {
    pub(super) fn new(relation: &Relation, values: &[f64], size: f64) -> Self {
        let supply = |client| relation.rows.members(client).map(|site| values[site]).sum();
        let clients = relation.clients();
        Self {
            size,
            values: values.to_vec(),
            supplies: (0..clients).map(supply).collect(),
            is_taken: vec![false; clients],
            first: 0,
            earlier: vec![0.0; clients],
            present: vec![0.0; clients],
        }
    }

    /// Grows a window from the first client that is left, by adding the most attached one.
    pub(super) fn next(
        &mut self,
        relation: &Relation,
        duals: &[u32],
        work: &mut usize,
    ) -> Option<Window> {
        let is_left = |taken: &[bool], client: usize| duals[client] > 0 && !taken[client];
        self.first = (self.first..duals.len()).find(|&client| is_left(&self.is_taken, client))?;
        let (mut own, mut touched, mut sum) = (Vec::new(), Vec::new(), 0.0);
        let mut next = Some(self.first);
        while let Some(client) = next.filter(|_| sum < self.size) {
            self.is_taken[client] = true;
            own.push(client as u32);
            sum += f64::from(duals[client]);
            for site in relation.rows.members(client) {
                let share = self.values[site] * f64::from(duals[client]) / super::UNIT;
                if share > 0.0 {
                    for other in relation.columns.members(site) {
                        touched.extend((self.present[other] == 0.0).then_some(other));
                        self.present[other] += share / self.supplies[other];
                    }
                    *work += 3 * relation.columns.get(site).len();
                }
            }
            let pull = |client: usize| self.present[client] + CORNER_PULL * self.earlier[client];
            let left = touched.iter().copied().filter(|&other| is_left(&self.is_taken, other));
            next = left.max_by(|&a, &b| pull(a).total_cmp(&pull(b)));
            *work += 4 * touched.len();
        }
        own.sort_unstable();
        let mut halo = Vec::new();
        for client in touched {
            let attachment = std::mem::take(&mut self.present[client]);
            self.earlier[client] += attachment;
            if attachment >= HALO && own.binary_search(&(client as u32)).is_err() {
                halo.push(client as u32);
            }
        }
        Some(Window { own, halo })
    }
}
