//! The maximal covering location problem (MCLP), solved fast and with a proven bound.
//!
//! Open `p` sites so that the weight of the clients at most a radius from an open site is greatest.
//! [`Mclp`] states the problem, and [`Method`] lists the ways to solve it.
//!
//! ```
//! use covering::Mclp;
//! use location_control::Status;
//! use location_core::Instance;
//!
//! let towns = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [20.0, 0.0], [40.0, 0.0]];
//! let instance = Instance::planar(towns).weights([1.0, 1.0, 1.0, 2.0, 5.0]).build()?;
//! let solution = Mclp::new(&instance, 2, 1.0).solve()?;
//! assert_eq!(solution.sites(), [1, 4]);
//! assert_eq!((solution.objective(), solution.status()), (8.0, Status::Optimal));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anneal;
mod auto;
mod cover;
mod dominance;
mod greedy;
mod kernel;
mod method;
mod problem;
mod relaxation;
mod root;
mod sets;

pub use method::Method;
pub use pmedian::Interchange;
pub use problem::Mclp;
