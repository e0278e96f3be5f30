//! The maximal covering location problem (MCLP), solved fast and with a proven bound.
//!
//! Open `p` sites so that the weight of the clients at most a radius from an open site is greatest.
//! [`Mclp`] states the problem, and [`Method`] lists the ways to solve it. Its relatives are
//! [`Lscp`], the fewest sites that cover everyone, and [`PCenter`], the least radius at which `p` do.
//!
//! ```
//! use covering::{Instance, Mclp, Status};
//!
//! let towns = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [20.0, 0.0], [40.0, 0.0]];
//! let instance = Instance::planar(towns).weights([1.0, 1.0, 1.0, 2.0, 5.0]).build()?;
//! let solution = Mclp::new(&instance, 2, 1.0).solve()?;
//! assert_eq!(solution.sites(), [1, 4]);
//! assert_eq!((solution.objective(), solution.status()), (8.0, Status::Optimal));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod bounds;
mod cheapest;
mod dispersion;
mod exact;
mod heuristics;
mod lscp;
mod matrix_free;
mod method;
mod model;
mod papers;
mod pcenter;
mod problem;
mod registration;
mod stored;
#[cfg(test)]
mod testing;
mod tuning;
mod unicost;

pub use dispersion::{Dispersion, DispersionModel};
pub use graphpart::Cut;
pub use location_control::{Options, Status};
pub use location_core::{Instance, Rules, Solution, SolveError};
pub use lscp::Lscp;
pub use method::Method;
pub use pcenter::PCenter;
pub use pmedian::{Interchange, Iteration, Stabilization};
pub use problem::Mclp;
pub use registration::{LscpModel, MclpModel, PCenterModel};
