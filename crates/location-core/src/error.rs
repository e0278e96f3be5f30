//! Why a solve can fail.

use crate::instance::Instance;
use crate::solution::SolutionError;
use crate::solution::check::CheckError;
use location_control::{BoundError, OptionsError, Status};

/// Why a solve returned no solution.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// `p` is below the required sites, above the available ones, or leaves nothing open.
    #[error("p is {p}, but must be from {least} to {most}, the number of candidate sites")]
    #[non_exhaustive]
    SiteCount {
        /// The number of sites asked for.
        p: usize,
        /// The smallest valid number.
        least: usize,
        /// The largest valid number.
        most: usize,
    },
    /// The radius is negative, infinite or not a number.
    #[error("the radius is {0}, but must be finite and at least 0")]
    Radius(f64),
    /// An option is out of range.
    #[error(transparent)]
    Options(#[from] OptionsError),
    /// A method's parameter is out of range.
    #[error("{0}")]
    Parameter(String),
    /// It is proven that no choice of sites serves every client.
    #[error("infeasible: {reason}")]
    #[non_exhaustive]
    Infeasible {
        /// The cause, naming the first clients at fault by their ids.
        reason: String,
        /// The clients at fault.
        clients: Vec<usize>,
    },
    /// The run ended before it found sites that reach every client, or proved that there are none.
    #[error(
        "the run ended ({0}) before it found sites that reach every client, within any capacities and rules"
    )]
    NoSolution(Status),
    /// The method would need too much memory on this instance.
    #[error("the method needs {needed} {what}, above its limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// The count, or as much of it as was seen.
        needed: usize,
        /// The most that is accepted.
        limit: usize,
    },
    /// The solver is at fault: its bound is beyond a solution that it found.
    #[error(transparent)]
    ImpossibleBound(#[from] BoundError),
    /// An engine or the LP solver failed.
    #[error("the solver failed: {0}")]
    Solver(Box<dyn std::error::Error + Send + Sync>),
}

impl SolveError {
    /// Checks that a method needs at most `limit` of `what`, a plural noun such as "pairs".
    ///
    /// # Errors
    /// [`SolveError::TooLarge`] when `needed` is above `limit`.
    pub fn check_size(what: &'static str, needed: usize, limit: usize) -> Result<(), Self> {
        if needed > limit { Err(Self::TooLarge { what, needed, limit }) } else { Ok(()) }
    }

    /// A [`SolveError::Infeasible`] whose message is `cause` and the ids of the first `clients`.
    pub fn infeasible(instance: &Instance, cause: &str, mut clients: Vec<usize>) -> Self {
        clients.sort_unstable();
        const SHOWN: usize = 10;
        let ids: Vec<_> = clients.iter().take(SHOWN).map(|&c| instance.client_id(c)).collect();
        let mut reason = format!("{cause}: {}", ids.join(", "));
        if clients.len() > SHOWN {
            reason += &format!(" and {} more", clients.len() - SHOWN);
        }
        Self::Infeasible { reason, clients }
    }

    /// Refuses an instance with capacities, for a `model` that does not keep to them.
    ///
    /// # Errors
    /// [`SolveError::Parameter`] when the instance has capacities.
    pub fn check_uncapacitated(instance: &Instance, model: &str) -> Result<(), Self> {
        let refusal = || format!("{model} does not take capacities; leave them out");
        instance.capacities().map_or(Ok(()), |_| Err(Self::Parameter(refusal())))
    }

    /// A [`SolveError::Solver`] caused by `error`.
    pub fn solver(error: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::Solver(Box::new(error))
    }
}

/// No plan holds for a problem that is not valid.
impl From<SolveError> for CheckError {
    fn from(error: SolveError) -> Self {
        Self::Violated(error.to_string())
    }
}

/// A solver that builds an invalid solution has failed.
impl From<SolutionError> for SolveError {
    fn from(error: SolutionError) -> Self {
        Self::solver(error)
    }
}
