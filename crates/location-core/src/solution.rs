//! Open sites, who they serve, and how good that is.

use crate::nearby::SCAN_BELOW;
use crate::order::sort_spatially;
use crate::view::Nearby;
use crate::{Instance, SiteRole};
use location_control::{Budget, Outcome, Status};
use std::fmt;
use std::time::Duration;

/// The answer to a discrete location problem: the sites to open, each client's site, a valid
/// bound, and the reason that the run ended.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Solution {
    outcome: Outcome,
    sites: Vec<usize>,
    assignments: Vec<Option<usize>>,
}

impl Solution {
    /// The sites to open, in ascending order. Required sites are among them; existing ones are not.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// Each client's nearest open site, new or existing. It is `None` for a client that is not
    /// covered, or that weighs nothing and reaches no open site.
    pub fn assignments(&self) -> &[Option<usize>] {
        &self.assignments
    }

    /// The objective, bound, status and time together.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The objective in the user's sense: weighted distance for p-median, covered weight for
    /// maximal covering, the number of sites for set covering, and the largest distance for p-center.
    pub fn objective(&self) -> f64 {
        self.outcome.objective()
    }

    /// A value that no solution beats, or `None` from a pure heuristic.
    pub fn bound(&self) -> Option<f64> {
        self.outcome.bound()
    }

    /// |objective − bound| / |objective|, or `None` from a pure heuristic.
    pub fn gap(&self) -> Option<f64> {
        self.outcome.gap()
    }

    /// Why the run ended.
    pub fn status(&self) -> Status {
        self.outcome.status()
    }

    /// The wall-clock time of the solve.
    pub fn elapsed(&self) -> Duration {
        self.outcome.elapsed()
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; sites {:?}", self.outcome, self.sites)
    }
}

/// The solution that opens the `chosen` candidates of the instance beside the required sites. It
/// assigns each client to its nearest open site, unless that lies beyond `radius`, and then asks
/// for the `outcome`.
pub fn assemble(
    instance: &Instance,
    chosen: Vec<usize>,
    radius: Option<f64>,
    outcome: impl FnOnce() -> Outcome,
    budget: &Budget,
) -> Solution {
    Service::new(instance, chosen, radius, budget).finish(outcome())
}

/// A solution that waits for its outcome.
pub(crate) struct Service {
    sites: Vec<usize>,
    assignments: Vec<Option<usize>>,
    /// Each client's distance to the nearest open site, covered or not.
    pub(crate) distances: Vec<f64>,
}

impl Service {
    /// Opens the `chosen` candidates beside the required and existing sites.
    pub(crate) fn new(
        instance: &Instance,
        chosen: Vec<usize>,
        radius: Option<f64>,
        budget: &Budget,
    ) -> Self {
        let mut sites = chosen;
        sites.extend(instance.sites_with(SiteRole::Required));
        sites.sort_unstable();
        let open = instance.sites_with(SiteRole::Existing).chain(sites.iter().copied()).collect();
        let radius = radius.unwrap_or(f64::MAX);
        let (assignments, distances) = nearest_sites(instance, open, budget)
            .map(|(site, distance)| ((distance <= radius).then_some(site), distance))
            .unzip();
        Self { sites, assignments, distances }
    }

    pub(crate) fn finish(self, outcome: Outcome) -> Solution {
        Solution { outcome, sites: self.sites, assignments: self.assignments }
    }
}

/// Each client's nearest site among `sites` and its distance, which is infinite if there is none.
pub(crate) fn nearest_sites(
    instance: &Instance,
    sites: Vec<usize>,
    budget: &Budget,
) -> impl Iterator<Item = (usize, f64)> + use<> {
    let (nearby, clients) = (Nearby::new(instance, sites), instance.client_count());
    let batch = clients.div_ceil(budget.threads()).max(4096);
    let batches = budget.map((0..clients).step_by(batch), |first| {
        let mut order: Vec<_> = (first..clients.min(first + batch)).collect();
        // Neighbours share one search, which keeps short the time spent after a limit.
        if nearby.sites().len() > SCAN_BELOW {
            sort_spatially(instance, &mut order);
        }
        let mut nearest = vec![(0, f64::INFINITY); order.len()];
        nearby.nearest_each(&order, 1, |at, found| {
            if let Some(&(position, distance)) = found.first() {
                nearest[order[at] - first] = (nearby.sites()[position as usize], distance);
            }
        });
        nearest
    });
    batches.into_iter().flatten()
}
