//! The choice of solver.

use crate::Error;
use crate::lp::LpEngine;
use crate::mip::MipEngine;
use std::fmt;

/// A solver. Each is compiled in by the crate feature of the same name.
///
/// The default is CBC, unless HiGHS is the only one compiled in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// COIN-OR CBC for a [`Mip`](crate::Mip), and its simplex code Clp for an [`Lp`](crate::Lp).
    Cbc,
    /// HiGHS for both.
    Highs,
}

impl Backend {
    /// The back ends of this build, the default first.
    pub fn available() -> &'static [Self] {
        &[
            #[cfg(feature = "cbc")]
            Self::Cbc,
            #[cfg(feature = "highs")]
            Self::Highs,
        ]
    }

    /// The name of the back end and of its feature: `cbc` or `highs`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cbc => "cbc",
            Self::Highs => "highs",
        }
    }

    pub(crate) fn lp_engine(self) -> Result<Box<dyn LpEngine>, Error> {
        match self {
            #[cfg(feature = "cbc")]
            Self::Cbc => Ok(Box::new(crate::coin::Clp::new()?)),
            #[cfg(feature = "highs")]
            Self::Highs => Ok(Box::new(crate::highs::HighsLp::new()?)),
            #[allow(unreachable_patterns)]
            _ => Err(Error::Unavailable(self)),
        }
    }

    pub(crate) fn mip_engine(self) -> Result<MipEngine, Error> {
        match self {
            #[cfg(feature = "cbc")]
            Self::Cbc => Ok(crate::coin::branch_and_cut),
            #[cfg(feature = "highs")]
            Self::Highs => Ok(crate::highs::branch_and_cut),
            #[allow(unreachable_patterns)]
            _ => Err(Error::Unavailable(self)),
        }
    }
}

impl Default for Backend {
    fn default() -> Self {
        Self::available().first().copied().unwrap_or(Self::Cbc)
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
