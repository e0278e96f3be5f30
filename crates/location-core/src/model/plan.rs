//! A claimed solution, which has not been checked.

use crate::instance::Instance;
use crate::solution::check::{self, CheckError};
use crate::solution::{Flow, Solution};
use location_control::Outcome;

/// The sites that are said to open, and how clients are said to be served.
///
/// It may come from a file, so no index in it can be trusted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Plan<'a> {
    sites: &'a [usize],
    assignments: Option<&'a [Option<usize>]>,
    flows: &'a [Flow],
    closed: &'a [usize],
    backup: Option<f64>,
}

impl<'a> Plan<'a> {
    /// The plan that opens these new sites, and says nothing of the clients.
    pub fn new(sites: &'a [usize]) -> Self {
        Self { sites, assignments: None, flows: &[], closed: &[], backup: None }
    }

    /// Adds each client's site.
    pub fn with_assignments(self, assignments: &'a [Option<usize>]) -> Self {
        Self { assignments: Some(assignments), ..self }
    }

    /// Adds what each site sends to each client.
    pub fn with_flows(self, flows: &'a [Flow]) -> Self {
        Self { flows, ..self }
    }

    /// Adds the existing sites that close.
    pub fn with_closed(self, closed: &'a [usize]) -> Self {
        Self { closed, ..self }
    }

    /// Adds the weight that is said to be covered twice.
    pub fn with_backup(self, weight: Option<f64>) -> Self {
        Self { backup: weight, ..self }
    }

    /// The weight that is said to be covered twice.
    pub fn backup(&self) -> Option<f64> {
        self.backup
    }

    /// The existing sites that close.
    pub fn closed(&self) -> &'a [usize] {
        self.closed
    }

    /// The new sites, required ones included.
    pub fn sites(&self) -> &'a [usize] {
        self.sites
    }

    /// Each client's site. The earlier steps of a saved sweep have none.
    pub fn assignments(&self) -> Option<&'a [Option<usize>]> {
        self.assignments
    }

    /// The flows, if clients are split.
    pub fn flows(&self) -> &'a [Flow] {
        self.flows
    }

    /// Checks that any assignments are to the nearest open site within `radius`, which may be
    /// infinite, that no client is split, and that no site closes.
    ///
    /// # Errors
    /// As [`check::assignments`], and when there are flows or closed sites.
    pub fn check_nearest(&self, instance: &Instance, radius: f64) -> Result<(), CheckError> {
        if !self.flows.is_empty() {
            return Err(CheckError::Violated(
                "there are flows, but the model splits no client".into(),
            ));
        }
        if !self.closed.is_empty() {
            return Err(CheckError::Violated("sites close, but none may relocate".into()));
        }
        self.assignments.map_or(Ok(()), |all| check::assignments(instance, self.sites, all, radius))
    }
}

impl<'a> From<&'a Solution> for Plan<'a> {
    fn from(solution: &'a Solution) -> Self {
        Self::new(solution.sites())
            .with_assignments(solution.assignments())
            .with_flows(solution.flows())
            .with_closed(solution.closed())
            .with_backup(solution.backup().map(Outcome::objective))
    }
}
