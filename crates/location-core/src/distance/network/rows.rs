//! Each origin's nearest sites, as far as searches have found them.

use super::Network;
use super::graph::{ByNode, Leg};
use super::search::start;
use super::ticks::UNREACHED;
use super::tuning::MOST_ROW_ENTRIES;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock, RwLockReadGuard};

/// A query: the nearest `count` of some sites, as far as they are `below` a distance.
#[derive(Debug)]
pub(super) struct Want<'a, F> {
    pub(super) count: usize,
    pub(super) below: u64,
    pub(super) is_wanted: &'a F,
}

impl<F> Copy for Want<'_, F> {}

impl<F> Clone for Want<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

/// Every site nearer than `limit` and no other, by distance and then by number.
#[derive(Debug, Default)]
pub(super) struct Row {
    pub(super) legs: Box<[Leg]>,
    pub(super) limit: u64,
}

impl Row {
    /// The shortest start of the row that holds the answer, if it does.
    fn answer(&self, want: Want<impl Fn(u32) -> bool>) -> Option<&[Leg]> {
        let mut missing = want.count;
        for (at, leg) in self.legs.iter().enumerate() {
            if missing == 0 || leg.ticks >= want.below {
                return Some(&self.legs[..at]);
            }
            missing -= usize::from((want.is_wanted)(leg.to));
        }
        (missing == 0 || self.limit >= want.below).then_some(&self.legs)
    }
}

/// A row for each origin, over one set of sites. Rows only grow.
#[derive(Debug)]
pub(super) struct Rows {
    /// The node and the number of each site, in the nodes' order.
    pub(super) sites: Vec<(u32, u32)>,
    sites_at: ByNode<u32>,
    rows: Vec<RwLock<Row>>,
    entries: AtomicUsize,
}

impl Rows {
    pub(super) fn new(nodes: usize, origins: usize, mut sites: Vec<(u32, u32)>) -> Self {
        sites.sort_unstable();
        Self {
            sites_at: ByNode::new(nodes, sites.iter().copied()),
            sites,
            rows: (0..origins).map(|_| RwLock::default()).collect(),
            entries: AtomicUsize::new(0),
        }
    }

    pub(super) fn get(&self, origin: u32) -> RwLockReadGuard<'_, Row> {
        self.rows[origin as usize].read().unwrap_or_else(PoisonError::into_inner)
    }

    /// Says whether the row holds the answer, and if so hands `read` the start that holds it.
    pub(super) fn read(
        &self,
        origin: u32,
        want: Want<impl Fn(u32) -> bool>,
        read: impl FnOnce(&[Leg]),
    ) -> bool {
        self.get(origin).answer(want).map(read).is_some()
    }

    /// How many more entries may be kept.
    pub(super) fn room(&self) -> usize {
        MOST_ROW_ENTRIES.saturating_sub(self.entries.load(Relaxed))
    }

    /// Keeps the `row` if it reaches further than the present one, and there is room.
    pub(super) fn keep(&self, origin: u32, mut row: Row) {
        if row.legs.len() == self.sites.len() {
            row.limit = UNREACHED;
        }
        let mut kept = self.rows[origin as usize].write().unwrap_or_else(PoisonError::into_inner);
        if row.limit > kept.limit && self.room() > 0 {
            self.entries.fetch_add(row.legs.len() - kept.legs.len(), Relaxed);
            *kept = row;
        }
    }
}

impl Network {
    /// Answers a query by a search from the origin, and returns the number of nodes visited. The row
    /// grows by half at least, so that a series of ever wider queries takes few searches.
    pub(super) fn lengthen(
        &self,
        rows: &Rows,
        origin: u32,
        want: Want<impl Fn(u32) -> bool>,
        read: impl FnOnce(&[Leg]),
    ) -> usize {
        let least = (rows.get(origin).legs.len() * 3 / 2).min(rows.sites.len());
        let (mut legs, mut wanted, mut visited) = (Vec::new(), 0, 0);
        let visit = |leg: Leg| {
            visited += 1;
            for &site in rows.sites_at.at(leg.to) {
                legs.push(Leg { to: site, ..leg });
                wanted += usize::from((want.is_wanted)(site));
            }
            legs.len() < least || (wanted < want.count && leg.ticks < want.below)
        };
        let source = start(self.origins[origin as usize]);
        let limit = self.router.search(&self.router.graph.forward, [source], |_| true, visit);
        legs.sort_unstable();
        let row = Row { legs: legs.into(), limit };
        read(row.answer(want).expect("the search ends only when it has the answer"));
        rows.keep(origin, row);
        visited
    }
}
