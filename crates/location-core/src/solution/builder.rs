//! Assembling and validating a solution.

use super::check::{CheckError, open_sites};
use super::{Flow, Solution};
use crate::distance::Distances;
use crate::instance::{Instance, SiteRole};
use crate::spatial::nearby::nearest_sites;
use location_control::{Budget, Outcome};

/// Parts that do not make a solution of the instance. Positions are 0-based.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolutionError {
    /// The sites are not distinct candidates that include the required ones.
    #[error(transparent)]
    Sites(#[from] CheckError),
    /// The builder was not told how clients are served.
    #[error("the solution serves no client: call `assign_nearest`, `assignments` or `flows`")]
    NoService,
    /// The radius is negative or not a number.
    #[error("the radius is {0}, but must be at least 0")]
    Radius(f64),
    /// There is not one assignment a client.
    #[error("expected {expected} assignments, one a client, but found {found}")]
    #[non_exhaustive]
    AssignmentCount {
        /// The number of clients.
        expected: usize,
        /// The number of assignments.
        found: usize,
    },
    /// An assignment or a flow is not possible.
    #[error("site {site} cannot serve client {client}: {reason}")]
    #[non_exhaustive]
    Service {
        /// The client.
        client: usize,
        /// The site.
        site: usize,
        /// Why not, such as "the site is not open".
        reason: &'static str,
    },
}

#[derive(Clone, Debug)]
enum Service {
    Assignments(Vec<Option<usize>>),
    Flows(Vec<Flow>),
}

/// The parts of a [`Solution`]; [`build`](Self::build) checks them against the instance.
///
/// Say how clients are served with [`assign_nearest`](Self::assign_nearest),
/// [`assignments`](Self::assignments) or [`flows`](Self::flows); the last call counts.
#[derive(Clone, Debug)]
#[must_use]
pub struct SolutionBuilder<'a> {
    instance: &'a Instance,
    sites: Vec<usize>,
    service: Result<Service, SolutionError>,
}

impl Solution {
    /// Starts the solution that opens these `sites`, in any order. Required sites must be among
    /// them, and existing ones must not.
    ///
    /// ```
    /// use location_control::{Budget, Goal};
    /// use location_core::{Instance, Solution, check};
    ///
    /// let instance = Instance::planar([[0.0, 0.0], [1.0, 0.0], [9.0, 0.0]]).build()?;
    /// let (budget, sites) = (Budget::unlimited(), [2, 0]);
    /// let cost = check::total_distance(&instance, &sites)?;
    /// let solution = Solution::builder(&instance, sites)
    ///     .assign_nearest(f64::INFINITY, &budget)
    ///     .build(Goal::minimize().outcome(cost, None, &budget))?;
    /// assert_eq!(solution.assignments(), [Some(0), Some(0), Some(2)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn builder(
        instance: &Instance,
        sites: impl IntoIterator<Item = usize>,
    ) -> SolutionBuilder<'_> {
        let mut sites: Vec<_> = sites.into_iter().collect();
        sites.sort_unstable();
        SolutionBuilder { instance, sites, service: Err(SolutionError::NoService) }
    }
}

impl SolutionBuilder<'_> {
    /// Assigns each client to its nearest open site, unless that is unreachable or beyond `radius`,
    /// which may be infinite. The work is done now, on the budget's threads, even if it is spent.
    pub fn assign_nearest(mut self, radius: f64, budget: &Budget) -> Self {
        self.service = self.nearest(radius, budget).map(Service::Assignments);
        self
    }

    /// Each client's open site, which need not be the nearest, or `None` if it is not served.
    pub fn assignments(mut self, assignments: impl IntoIterator<Item = Option<usize>>) -> Self {
        self.service = Ok(Service::Assignments(assignments.into_iter().collect()));
        self
    }

    /// What each open site sends to each client, in any order. A client's assignment becomes the
    /// site that sends it most, the first of equals. Flows of zero are dropped.
    pub fn flows(mut self, flows: impl IntoIterator<Item = Flow>) -> Self {
        self.service =
            Ok(Service::Flows(flows.into_iter().filter(|flow| flow.amount() != 0.0).collect()));
        self
    }

    /// Checks the parts and adds the `outcome`, which comes from a
    /// [`Goal`](location_control::Goal). The objective and the model's own constraints are for the
    /// model's checker to verify.
    ///
    /// # Errors
    /// When the sites are not distinct candidates that include the required ones, the assignments
    /// are missing or not one a client, a client is served by a site that is closed or out of
    /// reach, or a flow is repeated, negative or not finite.
    pub fn build(self, outcome: Outcome) -> Result<Solution, SolutionError> {
        let Self { instance, sites, service } = self;
        let open = open_sites(instance, &sites)?;
        let (assignments, flows) = match service? {
            Service::Assignments(assignments) => {
                check_assignments(instance, &open, &assignments)?;
                (assignments, Vec::new())
            }
            Service::Flows(mut flows) => {
                flows.sort_unstable_by_key(|flow| (flow.client(), flow.site()));
                check_flows(instance, &open, &flows)?;
                (largest_suppliers(instance, &flows), flows)
            }
        };
        Ok(Solution { outcome, sites, assignments, flows, closed: Vec::new(), backup: None })
    }

    fn nearest(&self, radius: f64, budget: &Budget) -> Result<Vec<Option<usize>>, SolutionError> {
        open_sites(self.instance, &self.sites)?;
        if radius.is_nan() || radius < 0.0 {
            return Err(SolutionError::Radius(radius));
        }
        let open = self.instance.sites_with(SiteRole::Existing).chain(self.sites.iter().copied());
        let nearest = nearest_sites(self.instance, open.collect(), budget);
        Ok(nearest
            .map(|(site, distance)| (distance <= radius.min(f64::MAX)).then_some(site))
            .collect())
    }
}

fn check_pair(
    instance: &Instance,
    open: &[bool],
    client: usize,
    site: usize,
) -> Result<(), SolutionError> {
    let reason = if client >= instance.client_count() {
        "there is no such client"
    } else if open.get(site) != Some(&true) {
        "the site is not open"
    } else if is_unreachable(instance, client, site) {
        "the pair is unreachable"
    } else {
        return Ok(());
    };
    Err(SolutionError::Service { client, site, reason })
}

fn is_unreachable(instance: &Instance, client: usize, site: usize) -> bool {
    match &instance.distances {
        Distances::Plane(_) | Distances::Sphere(_) => false,
        Distances::Network(network) if network.reaches_all(client) => false,
        _ => instance.distance(client, site).is_infinite(),
    }
}

fn check_assignments(
    instance: &Instance,
    open: &[bool],
    assignments: &[Option<usize>],
) -> Result<(), SolutionError> {
    let (expected, found) = (instance.client_count(), assignments.len());
    if expected != found {
        return Err(SolutionError::AssignmentCount { expected, found });
    }
    assignments.iter().enumerate().try_for_each(|(client, site)| {
        site.map_or(Ok(()), |site| check_pair(instance, open, client, site))
    })
}

/// The `flows` are sorted by client and site.
fn check_flows(instance: &Instance, open: &[bool], flows: &[Flow]) -> Result<(), SolutionError> {
    let mut previous = None;
    for flow in flows {
        let (client, site) = (flow.client(), flow.site());
        check_pair(instance, open, client, site)?;
        let refuse = |reason| Err(SolutionError::Service { client, site, reason });
        if !(flow.amount() > 0.0 && flow.amount().is_finite()) {
            return refuse("the amount must be finite and at least 0");
        } else if previous.replace((client, site)) == Some((client, site)) {
            return refuse("the pair has two flows; give their sum");
        }
    }
    Ok(())
}

/// The site that sends each client most. The `flows` are sorted by client and site.
pub(crate) fn largest_suppliers(instance: &Instance, flows: &[Flow]) -> Vec<Option<usize>> {
    let mut assignments = vec![None; instance.client_count()];
    for own in flows.chunk_by(|a, b| a.client() == b.client()) {
        let largest = own.iter().min_by(|a, b| b.amount().total_cmp(&a.amount()));
        assignments[own[0].client()] = largest.map(Flow::site);
    }
    assignments
}
