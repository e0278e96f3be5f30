//! How far beyond the incumbent a local search aims.

use super::cover_search::CoverSearch;
use crate::unicost::tuning::{
    FIRST_STRIDE, HASTE, LATTICE_STRIDE, LONGEST_STRIDE, PATIENCE_PER_SITE, PATIENCE_SHARE,
    far_from_cover,
};

/// The share by which the next target lies below the incumbent. It doubles when a target is met
/// quickly and halves when one is not met in time, until the search aims at any improvement.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stride {
    share: f64,
    /// The step at which the current target was set.
    since: usize,
    /// Whether the last target was given up. The next is then easy, and says nothing of the stride.
    has_failed: bool,
}

impl Stride {
    pub(crate) fn new() -> Self {
        Self { share: FIRST_STRIDE, since: 0, has_failed: false }
    }

    /// The stride of a `search` that has just mended a lattice.
    pub(crate) fn from_lattice(search: &CoverSearch) -> Self {
        Self { share: LATTICE_STRIDE, since: search.steps(), has_failed: false }
    }

    /// The value to aim at.
    pub(crate) fn below(&self, incumbent: f64) -> f64 {
        incumbent * (1.0 - self.share)
    }

    /// Hears whether the `search` has met the target with this many `sites`, and says whether it is
    /// time for a new one.
    pub(crate) fn update(&mut self, is_met: bool, search: &CoverSearch, sites: usize) -> bool {
        let steps = search.steps();
        let mut patience =
            (PATIENCE_PER_SITE * sites).max((PATIENCE_SHARE * steps as f64) as usize);
        if !is_met && search.uncovered() > far_from_cover(sites) {
            patience /= HASTE;
        }
        let taken = steps - self.since;
        if is_met && !self.has_failed && taken < patience / 4 {
            // The floor lets a stride that has all but vanished recover in a few doublings.
            self.share = (2.0 * self.share).max(1e-5);
        } else if !is_met && taken > patience {
            self.share *= 0.5;
        } else if !is_met {
            return false;
        }
        self.share = self.share.min(if steps > 0 { LONGEST_STRIDE } else { FIRST_STRIDE });
        self.has_failed = !is_met;
        self.since = steps;
        true
    }
}
