//! Checks a certificate: a file that proves a bound for a facility location problem.
//!
//! A certificate is a tree of branching decisions with Lagrangean multipliers. Any multipliers give a
//! valid bound, so the checker only adds up, and rounds every operation towards the weaker bound. It
//! takes the problem from its caller, never from the file, and depends on no solver.
//!
//! ```
//! use certify::{Certificate, Problem};
//! use location_core::{Instance, model::Settings};
//!
//! let line = Instance::planar([[0.0, 0.0], [4.0, 0.0], [9.0, 0.0]]).build()?;
//! let problem = Problem::new("pmedian", &line, &Settings::new().with("p", 2))?;
//! let text = "facloc-certificate 1\n\
//!             problem pmedian clients=3 sites=3 p=2\n\
//!             set clients 4 4 4\n\
//!             set rules -4\n\
//!             bound\n\
//!             leaf\n\
//!             end\n";
//! let bound = Certificate::read(text.as_bytes())?.check(&problem)?;
//! assert!(3.999_999 < bound && bound <= 4.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The manual's page on certificates gives the format and its mathematics. `facloc::certify` writes them.

// Some items serve only the `unstable` module.
#![cfg_attr(not(feature = "unstable"), allow(dead_code, unreachable_pub, unused_imports))]

mod certificate;
mod discrete;
mod error;
mod format;
mod limits;
mod outward;
mod problem;
mod weber;

pub use certificate::Certificate;
pub use error::CertificateError;
pub use problem::Problem;

/// The checker's own sums, for a writer of certificates.
///
/// **This module needs the `unstable` feature, and any release may change it.**
#[cfg(feature = "unstable")]
pub mod unstable {
    pub use crate::discrete::{Cut, Discrete, Evaluation, Evaluator, Member, Multipliers};
    pub use crate::format::{FIRST_LINE, Family};
    pub use crate::limits::{MOST_CLIQUE_SITES, MOST_SUMMANDS, MOST_VISITS};
    pub use crate::problem::{Kind, kind};
    pub use crate::weber::{Facility, Metric, Rectangle, Weber};
}
