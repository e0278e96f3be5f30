//! The near entries of a full table's rows, kept so that a small radius does not scan them again.

use crate::unicost::tuning::{KEPT_REACH, KEPT_SHARE};
use std::sync::OnceLock;

/// Positions of sites, and their distances.
type Entries = Vec<(u32, f64)>;

/// For some clients, all the entries up to some radius. No answer depends on which are kept.
#[derive(Debug)]
pub(super) struct ShortRows {
    rows: Vec<OnceLock<(f64, Entries)>>,
    /// The most entries that a row keeps.
    longest: usize,
}

impl ShortRows {
    /// Room for this many `clients`, whose rows have this `width`.
    pub(super) fn new(clients: usize, width: usize) -> Self {
        Self { rows: vec![OnceLock::new(); clients], longest: width / KEPT_SHARE }
    }

    /// A client's entries within the `radius`, if they are kept.
    pub(super) fn get(
        &self,
        client: usize,
        radius: f64,
    ) -> Option<impl Iterator<Item = (u32, f64)>> {
        let (_, entries) = self.rows.get(client)?.get().filter(|row| radius <= row.0)?;
        Some(entries.iter().copied().filter(move |entry| entry.1 <= radius))
    }

    /// Sets `found` to a client's entries within the `radius`. If they are not kept, they come from
    /// `scan`, which does the same for any radius.
    pub(super) fn within(
        &self,
        client: usize,
        radius: f64,
        found: &mut Entries,
        scan: impl Fn(f64, &mut Entries),
    ) {
        if let Some(entries) = self.get(client, radius) {
            found.clear();
            return found.extend(entries);
        }
        scan(radius, found);
        if let Some(row) = self.rows.get(client).filter(|_| found.len() <= self.longest) {
            row.get_or_init(|| {
                // The row is in the cache now, so this second scan is quick.
                let (reach, mut wider) = ((KEPT_REACH * radius).min(f64::MAX), Vec::new());
                scan(reach, &mut wider);
                if wider.len() <= self.longest {
                    return (reach, wider.as_slice().into());
                }
                let mut distances: Vec<_> = wider.iter().map(|entry| entry.1).collect();
                let cut = *distances.select_nth_unstable_by(self.longest, f64::total_cmp).1;
                (cut.next_down(), wider.iter().copied().filter(|entry| entry.1 < cut).collect())
            });
        }
    }
}

#[test]
fn kept_rows_answer_as_the_scan_does() {
    let row: Entries = (0..160).map(|at| (at, f64::from(at * 37 % 160 / 3))).collect();
    let scan = |radius: f64, found: &mut Entries| {
        *found = row.iter().copied().filter(|entry| entry.1 <= radius).collect();
    };
    for first in [0.0, 1.0, 2.0, 2.5, 40.0] {
        let (rows, mut found, mut expected) =
            (ShortRows::new(1, 10 * KEPT_SHARE), Vec::new(), Vec::new());
        for radius in [first, 0.0, 1.0, 2.0, 2.9, 3.0, 4.0, 60.0] {
            rows.within(0, radius, &mut found, scan);
            scan(radius, &mut expected);
            assert_eq!(found, expected);
        }
        assert!(rows.get(0, 0.0).is_some() && rows.get(0, 60.0).is_none());
    }
}
