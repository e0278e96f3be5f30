//! Messages on standard error, and exit statuses.

use facloc::certify::CertificateError;
use facloc::{SolveError, Status, weber};
use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

pub(crate) type Result<T = (), E = Failure> = std::result::Result<T, E>;

const NO_SOLUTION: u8 = 1;
const BAD_INPUT: u8 = 2;
const INFEASIBLE: u8 = 3;
pub(crate) const INTERRUPTED: u8 = 130;

/// Writes a line to standard error, which may be closed.
pub(crate) fn tell(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

#[derive(Debug)]
pub(crate) struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    fn new(status: u8, cause: impl Display) -> Self {
        Self { status, message: format!("error: {cause}") }
    }

    pub(crate) fn usage(cause: impl Display) -> Self {
        Self::new(BAD_INPUT, cause)
    }

    pub(crate) fn interrupted() -> Self {
        Self { status: INTERRUPTED, message: "Interrupted; this is the best answer so far.".into() }
    }

    pub(crate) fn announce(self) -> ExitCode {
        tell(self.message.replace(|c: char| c.is_control() && c != '\n', " "));
        ExitCode::from(self.status)
    }
}

impl From<location_io::ReadError> for Failure {
    fn from(error: location_io::ReadError) -> Self {
        Self::usage(error)
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        let status = match error {
            SolveError::Infeasible { .. } => INFEASIBLE,
            SolveError::NoSolution(Status::Interrupted) => INTERRUPTED,
            SolveError::NoSolution(_) | SolveError::Solver(_) | SolveError::ImpossibleBound(_) => {
                NO_SOLUTION
            }
            _ => BAD_INPUT,
        };
        Self::new(status, error)
    }
}

impl From<CertificateError> for Failure {
    fn from(error: CertificateError) -> Self {
        match error {
            CertificateError::Problem(error) => error.into(),
            error => Self::usage(error),
        }
    }
}

impl From<weber::InstanceError> for Failure {
    fn from(error: weber::InstanceError) -> Self {
        let infeasible = matches!(error, weber::InstanceError::Infeasible { .. });
        Self::new(if infeasible { INFEASIBLE } else { BAD_INPUT }, error)
    }
}

impl From<weber::SolveError> for Failure {
    fn from(error: weber::SolveError) -> Self {
        let failed = matches!(error, weber::SolveError::Solver(_) | weber::SolveError::Bound(_));
        Self::new(if failed { NO_SOLUTION } else { BAD_INPUT }, error)
    }
}
