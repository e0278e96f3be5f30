//! Linear and mixed-integer programs on embedded solvers, behind one safe interface.

// With no back end, nothing reads what is prepared for one.
#![cfg_attr(not(feature = "cbc"), allow(dead_code))]

mod backend;
mod batch;
#[cfg(feature = "cbc")]
mod coin;
mod error;
mod lp;
mod mip;
mod scale;

pub use backend::Backend;
pub use batch::{Columns, Rows};
pub use error::{Error, Place};
pub use lp::{Algorithm, Basis, Lp, LpSolution, LpStatus};
pub use mip::{Effort, Mip, MipOptions, MipSolution, MipStatus};
