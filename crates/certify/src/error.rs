//! Why a certificate cannot be written, read or accepted.

use location_control::{OptionsError, Status};
use location_core::SolveError;
use location_core::model::SettingError;

/// Why a certificate cannot be written, read or accepted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// The model, or one of its settings, has no certificate.
    #[error("{0}")]
    Unsupported(String),
    /// The problem itself is not valid.
    #[error(transparent)]
    Problem(#[from] SolveError),
    /// The certificate or the solution belongs to another problem.
    #[error("{0}")]
    Mismatch(String),
    /// A line breaks the format, or is no valid step of a proof.
    #[error("line {line}: {reason}")]
    #[non_exhaustive]
    Invalid {
        /// The line, from 1.
        line: usize,
        /// What is wrong with it.
        reason: String,
    },
    /// Checking would take too much time or memory. No certificate that facloc writes does.
    #[error("it has more than {limit} {what}, which is too many to check")]
    #[non_exhaustive]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// The most that is accepted.
        limit: usize,
    },
    /// The time ran out, or the check was cancelled.
    #[error("the check ended early ({0})")]
    Stopped(Status),
    /// Reading failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl CertificateError {
    /// A faulty step, whose line is filled in by [`at`](Self::at).
    pub(crate) fn invalid(reason: impl ToString) -> Self {
        Self::Invalid { line: 0, reason: reason.to_string() }
    }

    pub(crate) fn at(self, line: usize) -> Self {
        match self {
            Self::Invalid { reason, .. } => Self::Invalid { line, reason },
            other => other,
        }
    }
}

impl From<SettingError> for CertificateError {
    fn from(error: SettingError) -> Self {
        Self::Problem(error.into())
    }
}

impl From<OptionsError> for CertificateError {
    fn from(error: OptionsError) -> Self {
        Self::Problem(error.into())
    }
}

pub(crate) type Result<T = ()> = std::result::Result<T, CertificateError>;

/// Refuses a step for this `reason`, unless it `holds`.
pub(crate) fn require(holds: bool, reason: impl ToString) -> Result {
    if holds { Ok(()) } else { Err(CertificateError::invalid(reason)) }
}
