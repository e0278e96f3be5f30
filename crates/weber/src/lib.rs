//! The capacitated multifacility Weber problem, solved fast and with a proven bound.
//!
//! Place facilities anywhere in the plane and ship each customer's demand from them, within their
//! capacities, so that the sum of amount times unit cost times distance is least. An [`Instance`]
//! holds the data, [`Weber`] states the problem, and [`Method`] lists the ways to solve it.
//!
//! ```
//! use weber::{Instance, Weber, check};
//!
//! let customers = [[0.0, 0.0], [3.0, 4.0], [20.0, 0.0]];
//! let instance =
//!     Instance::planar(customers).demands([5.0, 1.0, 4.0]).capacities([6.0, 4.0]).build()?;
//! let solution = Weber::new(&instance).solve()?;
//! assert_eq!(solution.facilities(), [[0.0, 0.0], [20.0, 0.0]]);
//! assert_eq!(check::cost(&instance, solution.facilities(), solution.flows())?, 5.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The methods other than [`Method::Auto`] are those of Boyacı's thesis on the problem (2009). Two
//! of their parts stand on their own: [`single`] places one facility, and [`outer`] minimises a
//! difference of convex functions.
//!
//! The feature `unstable` adds the module `timing` and the function `root_prices`, which may change in any release.

mod auto;
mod bounds;
mod exact;
mod geometry;
mod heuristics;
mod model;
mod papers;
mod problem;

mod subproblems;
#[cfg(test)]
mod tests;
#[cfg(feature = "unstable")]
pub mod timing;
mod tuning;

#[cfg(test)]
extern crate self as weber;

#[cfg(feature = "unstable")]
pub use auto::prices::root_prices;
pub use geometry::norm::{Norm, NormError};
pub use location_control::{BoundError, Budget, Options, Status};
pub use model::check;
pub use model::error::{InstanceError, SolveError};
pub use model::instance::{Instance, InstanceBuilder};
pub use model::method::{Method, Steering, Validation};
pub use model::solution::{Flow, Solution};
pub use papers::outer;
pub use problem::Weber;
pub use subproblems::single::{self, Minimum};
