//! The p-median problem, solved fast and with a proven bound.
//!
//! Open `p` sites so that the sum over clients of weight times distance to the nearest open site is
//! least. [`PMedian`] states the problem, and [`Method`] lists the ways to solve it.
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
mod balance;
mod columns;
mod compact;
mod cutting;
mod exact;
mod feasibility;

mod interchange;
mod kernel;
mod lagrangean;
mod lists;
mod local_search;
mod method;
mod neighbourhood;
mod pricing;
#[doc(hidden)]
pub mod probe;
mod problem;
mod relaxation;
mod root;
mod shortlist;
mod swap;
mod wide;
mod window;

pub use colgen::Iteration;
pub use columns::Stabilization;
pub use interchange::Interchange;
pub use location_control::{Options, Status};
pub use location_core::{Instance, Solution, SolveError};
pub use method::Method;
pub use problem::PMedian;
