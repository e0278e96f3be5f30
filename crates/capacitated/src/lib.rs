//! Discrete facility location with capacities: p-median, fixed-charge, maximal covering and set
//! covering, with one site a client or with split demand.
//!
//! **This crate is empty without the `unstable` feature, and any release may change it.**
#![cfg(feature = "unstable")]
//!
//! ```
//! use location_control::Budget;
//! use location_core::unstable::{Aim, Statement};
//! use location_core::{Instance, Rules};
//!
//! // Three clients lie together, but a site holds only two.
//! let points = [0.0, 1.0, 2.0, 10.0].map(|x| [x, 0.0]);
//! let instance = Instance::planar(points).capacities([2.0; 4]).build()?;
//! let statement = Statement::new(&instance, Aim::Distance, Some(2), &Rules::new())?;
//! assert_eq!(capacitated::solve(&statement, None, &Budget::unlimited())?.objective(), 9.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod bounding;
mod bounds;
mod coarse;
mod exact;
mod first_stage;
mod heuristics;
mod model;
mod sifting;
#[cfg(test)]
mod testing;
mod tuning;
mod uncapacitated;

pub use auto::solve;
pub use uncapacitated::Uncapacitated;
