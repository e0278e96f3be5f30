//! What can be wrong with an instance or a request.

use location_control::{OptionsError, Status};

/// Data that does not describe an instance. Positions are 0-based.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// There is no client or no site.
    #[error("the instance has no {0}")]
    Empty(&'static str),
    /// A list has the wrong length.
    #[error("expected {expected} {what}, but found {found}")]
    #[non_exhaustive]
    Length {
        /// What was counted.
        what: &'static str,
        /// The length that the rest of the instance calls for.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A number is out of range or not a number.
    #[error("{place} is {value}, but must be {expected}")]
    #[non_exhaustive]
    Value {
        /// Which number, such as "the weight of client 3".
        place: String,
        /// The number given.
        value: f64,
        /// The range allowed.
        expected: &'static str,
    },
    /// An index names no client, site or node.
    #[error("{what} {index} does not exist: there are {count}, numbered from 0")]
    #[non_exhaustive]
    Index {
        /// What the index should name.
        what: &'static str,
        /// The index given.
        index: usize,
        /// How many there are.
        count: usize,
    },
    /// A sparse table gives one pair two different distances.
    #[error("client {client} and site {site} are given two different distances")]
    #[non_exhaustive]
    RepeatedPair {
        /// The client.
        client: usize,
        /// The site.
        site: usize,
    },
    /// A site is given two roles, such as required and forbidden.
    #[error("site {0} is more than one of existing, required and forbidden")]
    RoleConflict(usize),
    /// A setting does not apply to this kind of distance.
    #[error("{0}")]
    Unsupported(&'static str),
    /// The instance is above a size limit.
    #[error("{found} {what} are more than the limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// The count.
        found: usize,
        /// The most that is accepted.
        limit: usize,
    },
}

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
    #[error("the run ended ({0}) before it found sites that reach every client")]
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
    /// An engine or the LP solver failed.
    #[error("the solver failed: {0}")]
    Solver(Box<dyn std::error::Error + Send + Sync>),
}

impl SolveError {
    /// A [`SolveError::TooLarge`] when `needed` is above `limit`.
    ///
    /// # Errors
    /// As above.
    #[doc(hidden)]
    pub fn check_size(what: &'static str, needed: usize, limit: usize) -> Result<(), Self> {
        if needed > limit { Err(Self::TooLarge { what, needed, limit }) } else { Ok(()) }
    }

    pub(crate) fn check_count(
        p: usize,
        range: &std::ops::RangeInclusive<usize>,
    ) -> Result<(), Self> {
        let (least, most) = (*range.start(), *range.end());
        if range.contains(&p) { Ok(()) } else { Err(Self::SiteCount { p, least, most }) }
    }

    /// A [`SolveError::Infeasible`] whose message is `cause` and the ids of the first `clients`.
    #[doc(hidden)]
    pub fn infeasible(instance: &crate::Instance, cause: &str, mut clients: Vec<usize>) -> Self {
        clients.sort_unstable();
        const SHOWN: usize = 10;
        let ids: Vec<_> = clients.iter().take(SHOWN).map(|&c| instance.client_id(c)).collect();
        let mut reason = format!("{cause}: {}", ids.join(", "));
        if clients.len() > SHOWN {
            reason += &format!(" and {} more", clients.len() - SHOWN);
        }
        Self::Infeasible { reason, clients }
    }

    /// A [`SolveError::Solver`] caused by `error`.
    #[doc(hidden)]
    pub fn solver(error: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::Solver(Box::new(error))
    }
}
