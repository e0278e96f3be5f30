//! Clients, candidate sites, distances and solutions for discrete facility location.
//!
//! An [`Instance`] holds weighted clients, sites, and the distances between them. Solvers return a
//! [`Solution`], which [`check`] recomputes with no solver code.
//!
//! ```
//! use location_core::{Instance, check};
//!
//! let instance = Instance::planar([[0.0, 0.0], [3.0, 4.0], [9.0, 0.0]])
//!     .weights([1.0, 2.0, 1.0])
//!     .build()?;
//! assert_eq!(instance.distance(0, 1), 5.0);
//! assert_eq!(check::total_distance(&instance, &[0, 2])?, 10.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To write a solver of your own, search with [`Nearby`] and answer with [`Solution::builder`]. The
//! `unstable` feature adds a module of that name, with the rest of what facloc's solvers use.

// Some items serve only the `unstable` module.
#![cfg_attr(not(feature = "unstable"), allow(dead_code, unreachable_pub, unused_imports))]

mod distance;
mod error;
mod instance;
pub mod model;
mod rules;
mod solution;
mod spatial;
mod statement;
#[cfg(feature = "unstable")]
pub mod unstable;

pub use distance::{MEAN_EARTH_RADIUS, Rounding};
pub use error::SolveError;
pub use instance::{Geometry, Instance, InstanceBuilder, InstanceError, SiteRole};
pub use rules::Rules;
pub use solution::{Flow, Solution, SolutionBuilder, SolutionError, check};
pub use spatial::nearby::Nearby;
