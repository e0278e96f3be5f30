//! How a run ended.

use std::fmt;
use std::time::Duration;

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Status {
    /// The bound meets the objective: exactly for integer costs, else within the problem's tolerance.
    Optimal,
    /// The gap is within the one that was asked for.
    GapLimit,
    /// The time ran out.
    TimeLimit,
    /// The run was cancelled.
    Interrupted,
    /// The method ran out without a proof.
    Finished,
    /// The search proved that there is no solution. The objective and the bound are infinite.
    Infeasible,
}

impl Status {
    /// The name used in JSON, such as `time_limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::GapLimit => "gap_limit",
            Self::TimeLimit => "time_limit",
            Self::Interrupted => "interrupted",
            Self::Finished => "finished",
            Self::Infeasible => "infeasible",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The objective that a run reached, its bound, and why it ended.
///
/// With the `serde` feature its fields are `status`, `objective`, `bound` and `seconds`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) objective: f64,
    pub(crate) bound: Option<f64>,
    #[cfg_attr(feature = "serde", serde(rename = "seconds", with = "seconds"))]
    pub(crate) elapsed: Duration,
}

impl Outcome {
    /// Why the run ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The objective of the best solution.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// A value that no solution beats, or `None` for a pure heuristic.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// |objective − bound| / |objective|. Infinite if the two differ and the objective is zero or
    /// infinite.
    pub fn gap(&self) -> Option<f64> {
        self.bound.map(|bound| relative_gap(self.objective, bound))
    }

    /// The wall-clock time of the run.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// This outcome once a second objective has been optimised among its ties. The objective and
    /// bound stay, but the run ends when the `second` does, and is no more proven than that is.
    #[must_use]
    pub fn followed_by(self, second: &Self) -> Self {
        let status = match (self.status, second.status) {
            (first, Status::Optimal) => first,
            (Status::Optimal | Status::GapLimit, second) => second,
            (first, _) => first,
        };
        Self { status, elapsed: second.elapsed, ..self }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: objective {}", self.status, self.objective)?;
        if let (Some(bound), Some(gap)) = (self.bound, self.gap()) {
            write!(f, ", bound {bound}, gap {:.4}%", 100.0 * gap)?;
        }
        write!(f, ", {:.3} s", self.elapsed.as_secs_f64())
    }
}

pub(crate) fn relative_gap(objective: f64, bound: f64) -> f64 {
    if objective == bound {
        0.0
    } else if objective.is_infinite() {
        f64::INFINITY
    } else {
        (objective - bound).abs() / objective.abs()
    }
}

#[cfg(feature = "serde")]
mod seconds {
    use serde::{Deserialize, Deserializer, Serializer, de::Error};
    use std::time::Duration;

    pub(super) fn serialize<S: Serializer>(time: &Duration, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_f64(time.as_secs_f64())
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Duration, D::Error> {
        Duration::try_from_secs_f64(f64::deserialize(input)?).map_err(D::Error::custom)
    }
}
