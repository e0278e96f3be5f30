//! The p-median problem, solved fast and with a proven bound.
//!
//! Open `p` sites so that the sum over clients of weight times distance to the nearest open site is
//! least. [`PMedian`] states the problem, and [`Method`] lists the ways to solve it.
//! [`FixedCharge`] adds opening costs. Both keep to capacities and to a planner's [`Rules`].
//!
//! ```
//! use pmedian::{Instance, PMedian, Status};
//!
//! let towns = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [20.0, 0.0], [20.0, 3.0]];
//! let instance = Instance::planar(towns).weights([1.0, 1.0, 1.0, 1.0, 5.0]).build()?;
//! let solution = PMedian::new(&instance, 2).solve()?;
//! assert_eq!(solution.sites(), [1, 4]);
//! assert_eq!((solution.objective(), solution.status()), (5.0, Status::Optimal));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod bounds;
mod exact;
mod fixed_charge;
mod heuristics;
mod method;
mod model;
mod papers;
mod problem;
mod registration;
#[cfg_attr(not(feature = "unstable"), allow(unreachable_pub))]
mod stated;
#[cfg(test)]
mod tests;
mod tuning;
#[cfg(feature = "unstable")]
pub mod unstable;

pub use colgen::Iteration;
pub use fixed_charge::FixedCharge;
pub use location_control::{Options, Status};
pub use location_core::{Instance, Rules, Solution, SolveError};
pub use method::Method;
pub use papers::columns::Stabilization;
pub use papers::interchange::Interchange;
pub use problem::PMedian;
pub use registration::{FixedChargeModel, PMedianModel};
