//! Facility location with proven bounds.
//!
//! Every solve returns a feasible solution, a valid bound, and the reason that the run ended.
//!
//! ```
//! use facloc::{Instance, Mclp, PMedian, Status};
//!
//! let towns = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [20.0, 0.0], [20.0, 3.0]];
//! let instance = Instance::planar(towns).weights([1.0, 1.0, 1.0, 1.0, 5.0]).build()?;
//!
//! let nearest = PMedian::new(&instance, 2).solve()?;
//! assert_eq!((nearest.sites(), nearest.status()), (&[1, 4][..], Status::Optimal));
//!
//! let most = Mclp::new(&instance, 2, 1.0).solve()?;
//! assert_eq!(most.objective(), 8.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use location_control::{
    CancelToken, Observer, Options, OptionsError, Outcome, Progress, Status, UnknownName,
};
pub use location_core::{
    Geometry, Instance, InstanceBuilder, InstanceError, MEAN_EARTH_RADIUS, Rounding, SiteRole,
    Solution, SolveError, check,
};

#[cfg(feature = "covering")]
pub use covering::{self, Lscp, Mclp, PCenter};
#[cfg(feature = "pmedian")]
pub use pmedian::{self, PMedian};
#[cfg(feature = "weber")]
pub use weber::{self, Weber};
