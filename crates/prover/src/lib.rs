//! Certificates: files that prove a bound, which anyone can check without a solver.
//!
//! [`prove`] searches for a proof afresh from a solution, so solving costs nothing more without it.
//! [`Certificate::check`] only adds up, and comes from a crate that depends on no solver.
//!
//! ```
//! use location_core::model::Settings;
//! use location_core::{Instance, Solution};
//! use prover::{Certificate, Problem, prove};
//! # use location_core::unstable::{Aim, Service, Statement};
//! # use location_control::{Budget, Options};
//!
//! let line = Instance::planar([[0.0, 0.0], [4.0, 0.0], [9.0, 0.0]]).build()?;
//! # let statement = Statement::new(&line, Aim::Distance, Some(2), &Default::default())?;
//! # let solution: Solution = statement.solution(&[0, 2], Service::Nearest, None, &Budget::unlimited())?;
//! let problem = Problem::new("pmedian", &line, &Settings::new().with("p", 2))?;
//! let proof = prove(&problem, &solution, &Options::new())?;
//! assert!(proof.bound() > 0.999_999 * solution.objective());
//!
//! let mut file = Vec::new();
//! proof.certificate().write(&mut file)?;
//! assert_eq!(Certificate::read(&file[..])?.check(&problem)?, proof.bound());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The manual's page on certificates gives the format and its mathematics.

mod center;
mod discrete;
mod proof;
mod text;
mod tuning;
#[cfg(feature = "weber")]
mod weber;

#[cfg(feature = "weber")]
pub use self::weber::{prove_weber, weber_problem};
#[doc(inline)]
pub use certify::{Certificate, CertificateError, Problem};
pub use proof::{Proof, prove};

type Result<T = (), E = CertificateError> = std::result::Result<T, E>;
