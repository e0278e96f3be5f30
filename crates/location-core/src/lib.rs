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

mod builder;
pub mod check;
mod coarse;
mod costs;
mod error;
mod field;
mod graph;
mod incumbent;
mod instance;
mod metric;
mod nearby;
mod order;
mod prefix;
mod solution;
mod sweep;
mod table;

pub use builder::InstanceBuilder;
pub use error::{InstanceError, SolveError};
pub use instance::{Geometry, Instance, SiteRole};
pub use metric::{MEAN_EARTH_RADIUS, Rounding};
pub use solution::Solution;

/// An instance as solvers see it: costs and sorted prefixes of near sites, never a copied matrix.
///
/// It is for facloc's own solvers: any release may change it.
#[doc(hidden)]
pub mod view {
    pub use crate::costs::Costs;
    pub use crate::field::Field;
    pub use crate::incumbent::{Incumbent, add_down};
    pub use crate::nearby::Nearby;
    pub use crate::prefix::{Prefix, Prefixes};
    pub use crate::solution::assemble;
    pub use crate::sweep::sweep;
}
