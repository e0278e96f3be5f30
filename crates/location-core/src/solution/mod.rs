//! Open sites, who they serve, and how good that is.

mod builder;
pub mod check;
mod flow;

pub(crate) use builder::largest_suppliers;
pub use builder::{SolutionBuilder, SolutionError};
pub use flow::Flow;

use location_control::{Outcome, Status};
use std::fmt;
use std::time::Duration;

/// The answer to a discrete location problem: the sites to open, each client's site, a valid
/// bound, and the reason that the run ended. A model of your own makes one with [`Solution::builder`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Solution {
    pub(crate) outcome: Outcome,
    pub(crate) sites: Vec<usize>,
    pub(crate) assignments: Vec<Option<usize>>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub(crate) flows: Vec<Flow>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub(crate) closed: Vec<usize>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub(crate) backup: Option<Outcome>,
}

impl Solution {
    /// The sites to open, in ascending order. Required sites are among them; existing ones are not.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// The existing sites that close to [relocate](crate::Rules::relocate), in ascending order.
    pub fn closed(&self) -> &[usize] {
        &self.closed
    }

    /// The weight that is covered twice and its bound, if set covering was asked for backup. The
    /// solution is `optimal` only if this is too.
    pub fn backup(&self) -> Option<&Outcome> {
        self.backup.as_ref()
    }

    /// Each client's open site, new or existing: the nearest, unless sites have capacities. It is
    /// `None` for a client that is not covered, or that weighs nothing and reaches no open site.
    pub fn assignments(&self) -> &[Option<usize>] {
        &self.assignments
    }

    /// What each site sends to each client, by client and then by site, if the model may split a
    /// client between sites. Otherwise there are none, and the [assignments](Self::assignments) say all.
    pub fn flows(&self) -> &[Flow] {
        &self.flows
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
