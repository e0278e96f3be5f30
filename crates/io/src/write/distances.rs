//! An instance's distances as a long table.

use super::export::inert;
use crate::Dataset;
use location_control::Budget;
use location_core::{Nearby, SiteRole};
use std::fmt::Write as _;
use std::io::{self, Write};

/// About the pairs that a thread formats at a time: a few megabytes of text.
const PAIRS_PER_BATCH: usize = 200_000;

/// An id as a field of CSV.
fn field(id: &str) -> String {
    match inert(id) {
        id if id.contains([',', '"', '\n', '\r']) => format!("\"{}\"", id.replace('"', "\"\"")),
        id => id,
    }
}

impl Dataset {
    /// Writes the CSV table `client,site,distance` of the pairs within `max_distance`, which may be
    /// infinite, and returns their number. Forbidden sites and unreachable pairs are left out.
    ///
    /// # Errors
    /// When writing fails, or the `budget` runs out before the table is complete.
    pub fn write_distances(
        &self,
        mut out: impl Write,
        max_distance: f64,
        budget: &Budget,
    ) -> io::Result<usize> {
        let (instance, mut pairs) = (self.instance(), 0);
        let is_usable = |&site: &usize| instance.site_roles()[site] != SiteRole::Forbidden;
        let nearby = Nearby::new(instance, (0..instance.site_count()).filter(is_usable).collect());
        let ids: Vec<_> =
            nearby.sites().iter().map(|&site| field(&instance.site_id(site))).collect();
        let clients: Vec<_> = (0..instance.client_count()).collect();
        nearby.prepare_within(clients.iter().copied(), max_distance, budget);
        let rows = |clients: &[usize]| {
            let (mut text, mut found, mut count) = (String::new(), Vec::new(), 0);
            for &client in clients.iter().take_while(|_| !budget.is_spent()) {
                nearby.within(client, max_distance, &mut found);
                found.sort_unstable_by_key(|entry| entry.0);
                let id = field(&instance.client_id(client));
                for &(site, distance) in &found {
                    _ = writeln!(text, "{id},{},{distance}", ids[site as usize]);
                }
                count += found.len();
            }
            (text, count)
        };
        writeln!(out, "client,site,distance")?;
        let batch = PAIRS_PER_BATCH.div_ceil(ids.len().max(1));
        for clients in clients.chunks(batch * budget.threads()) {
            let parts = budget.map(clients.chunks(batch), rows);
            if let Some(reason) = budget.stop_reason() {
                return Err(io::Error::other(format!("the table is incomplete ({reason})")));
            }
            for (text, count) in parts {
                out.write_all(text.as_bytes())?;
                pairs += count;
            }
        }
        Ok(pairs)
    }
}
