//! The sites near each client, by the instance's own search. A tree asks for them again at each node.

use location_control::Budget;
use location_core::Nearby;
use location_core::unstable::{Aim, State, Statement};

/// The most pairs that are kept between bounds: about 300 MB.
const MOST_KEPT: usize = 20_000_000;
/// A kept search goes this much further than asked, since the next node's multipliers are similar.
const HEADROOM: f64 = 1.25;

/// Sites with their distances.
type Sites = Box<[(u32, f64)]>;

#[derive(Debug)]
pub(super) struct Near<'a> {
    nearby: Nearby<'a>,
    /// For each client a radius, and all sites within it, nearest first. It is empty until [`Near::keep`].
    kept: Vec<(f64, Sites)>,
    entries: usize,
    reach: f64,
    found: Vec<(u32, f64)>,
}

impl<'a> Near<'a> {
    pub(super) fn new(statement: &Statement<'a>) -> Self {
        let instance = statement.instance();
        let usable = |site: &usize| statement.state(*site) != State::Closed;
        let nearby = Nearby::new(instance, (0..instance.site_count()).filter(usable).collect());
        Self { nearby, kept: Vec::new(), entries: 0, reach: statement.reach(), found: Vec::new() }
    }

    /// On a network, searches for all clients at once where they share a radius.
    pub(super) fn prepare(&self, statement: &Statement, clients: &[f64], budget: &Budget) {
        if let Aim::Cover { .. } | Aim::Cheapest { .. } = statement.aim() {
            let priced = (0..clients.len()).filter(|&client| clients[client] > 0.0);
            self.nearby.prepare_within(priced, self.reach, budget);
        }
    }

    /// From now on, keeps what it finds for this many clients.
    pub(super) fn keep(&mut self, clients: usize) {
        self.kept.resize(clients, (f64::NEG_INFINITY, Box::default()));
    }

    /// Every site that is not forbidden and is at most `radius` from the client, with its distance.
    pub(super) fn within(&mut self, client: usize, radius: f64) -> &[(u32, f64)] {
        let covers = |kept: &(f64, _)| kept.0 >= radius;
        if radius < 0.0 {
            return &[];
        } else if !self.kept.get(client).is_some_and(covers) {
            if self.kept.is_empty() || self.entries >= MOST_KEPT {
                self.search(client, radius);
                return &self.found;
            }
            let wider = (HEADROOM * radius).min(self.reach).max(radius);
            self.search(client, wider);
            self.found.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
            self.entries = self.entries + self.found.len() - self.kept[client].1.len();
            self.kept[client] = (wider, self.found.as_slice().into());
        }
        let row = &self.kept[client].1;
        &row[..row.partition_point(|pair| pair.1 <= radius)]
    }

    fn search(&mut self, client: usize, radius: f64) {
        self.nearby.within(client, radius.min(f64::MAX), &mut self.found);
        let sites = self.nearby.sites();
        self.found.iter_mut().for_each(|pair| pair.0 = sites[pair.0 as usize] as u32);
    }
}
