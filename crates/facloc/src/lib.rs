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
//!
//! | problem | question |
//! |---|---|
//! | [`PMedian`] | Which `p` sites give the least total weighted distance? |
//! | [`FixedCharge`] | Which sites give the least cost of opening plus transport? |
//! | [`Mclp`] | Which `p` sites cover the most weight? |
//! | [`Lscp`] | Which fewest or cheapest sites cover everyone? |
//! | [`PCenter`] | Which `p` sites give the least largest distance? |
//! | [`Dispersion`] | Which `p` sites lie farthest apart? |
//! | [`Weber`] | Where in the plane should facilities stand, and what should each ship? |
//!
//! An [`InstanceBuilder`] takes the sites' costs, capacities and groups, and [`Rules`] a budget, limits,
//! spacing and rows of your own. [`Options`] holds the limits of a solve, [`check`] recomputes a solution, and [`io`] reads
//! files and writes reports and maps. A [`Request`] names any discrete model at run time, and
//! [`model::Model`] is what one of your own must say.
//!
//! # Features
//!
//! | feature | default | what it adds |
//! |---|---|---|
//! | `pmedian`, `covering`, `weber` | yes | A family of problems. |
//! | `io` | yes | The [`io`] module. |
//! | `certify` | yes | The [`certify`] module, which writes and checks proofs of bounds. |
//! | `xlsx`, `shapefile`, `geopackage` | yes | Those formats in it. `geopackage` compiles SQLite, which needs a C compiler. |
//! | `osm` | yes | Distances along the roads of OpenStreetMap extracts, in it too. |
//! | `cbc` | yes | CBC and Clp as the LP back end, which needs a C++ compiler. |
//! | `highs` | no | HiGHS as the back end, which needs cmake and libclang. Choose it with [`Solvers::backend`], or turn `cbc` off. |
//! | `good_lp` | no | [`Solvers`] takes any solver that your own `good_lp` dependency enables. |
//! | `microlp`, `clarabel` | no | The same, with a pure-Rust solver for MIPs or for LPs. |
//! | `serde` | no | `Serialize` and `Deserialize` for solutions. |
//!
//! With no back end and no [`Solvers`], the methods built on an LP or a MIP return an error. `auto` for p-median and
//! maximal covering still works, but proves large instances far more slowly.
//!
//! # Licences
//!
//! facloc is under MIT or Apache-2.0. It links CBC and Clp (EPL-2.0)
//! statically, and HiGHS (MIT) if asked.

mod request;

pub use location_control::{
    Budget, CancelToken, Goal, Observer, Options, OptionsError, Outcome, Progress, Status,
    UnknownName, Warning,
};
pub use location_core::{
    Flow, Geometry, Instance, InstanceBuilder, InstanceError, MEAN_EARTH_RADIUS, Rounding, Rules,
    SiteRole, Solution, SolutionBuilder, SolutionError, SolveError, check, model,
};
#[cfg(feature = "good_lp")]
pub use location_lp::good_lp;
pub use location_lp::{Backend, Solvers};
pub use request::{Request, models};

#[cfg(feature = "covering")]
#[doc(inline)]
pub use covering::{self, Dispersion, Lscp, Mclp, PCenter};
#[cfg(feature = "io")]
#[doc(inline)]
pub use location_io as io;
#[cfg(feature = "pmedian")]
#[doc(inline)]
pub use pmedian::{self, FixedCharge, PMedian};
#[cfg(feature = "certify")]
#[doc(inline)]
pub use prover as certify;
#[cfg(feature = "weber")]
#[doc(inline)]
pub use weber::{self, Weber};
