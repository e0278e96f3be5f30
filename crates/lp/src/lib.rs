//! Linear and mixed-integer programs on embedded solvers, behind one safe interface.
//!
//! A [`Mip`] is stated once and solved by branch-and-cut. An [`Lp`] is edited and solved again from
//! its last basis, and gives duals, as a column generation master or a cutting-plane loop needs.
//! Both minimise, and both honour the time limit and cancellation of a
//! [`Budget`].
//!
//! ```
//! use location_control::Budget;
//! use location_lp::{Mip, MipOptions, MipStatus};
//!
//! // A knapsack of capacity 10: the values are negated, since the solver minimises.
//! let mut mip = Mip::new();
//! let items = [(8.0, 5.0), (7.0, 4.0), (12.0, 7.0)];
//! let weights = items.map(|(value, weight)| (mip.add_binary(-value), weight));
//! mip.add_row(..=10.0, weights);
//!
//! let solution = mip.solve(&MipOptions::new(), &Budget::unlimited())?;
//! assert_eq!(solution.status(), MipStatus::Optimal);
//! assert_eq!((solution.values(), solution.bound()), (Some(&[1.0, 1.0, 0.0][..]), -15.0));
//! # Ok::<(), location_lp::Error>(())
//! ```
//!
//! # Back ends and their licences
//!
//! Each [`Backend`] is a crate feature. It is compiled from source and linked statically, so a
//! program that you distribute contains it and must meet its licence.
//!
//! | feature | solvers | the build needs | licence |
//! |---|---|---|---|
//! | `cbc` (default) | COIN-OR CBC 2.10 and Clp 1.17, with Cgl, Osi and CoinUtils | a C++ compiler | EPL-2.0 |
//! | `highs` | HiGHS 1.16 | a C++ compiler, cmake and libclang | MIT, with one file under Zlib |
//!
//! With neither, the crate needs no C++ compiler and every solve returns [`Error::Unavailable`].
//!
//! # What every back end guarantees
//!
//! One conformance suite checks these on each back end.
//!
//! | subject | behaviour | what that takes with CBC |
//! |---|---|---|
//! | time limit | Wall time, by the budget's clock. | CBC's own limit counts the processor time of the whole process by default, so it is not used. The budget is asked at every simplex iteration. |
//! | output | Nothing is printed. | Log level zero lets some messages through, so a handler drops them all. |
//! | signals | No handler is installed, even for a moment. | CBC's driver and Clp's `initialSolve` take over SIGINT. The first is bypassed and the second told not to. |
//! | bound when stopped | Valid wherever the search stops. | Once stopped, CBC takes unfinished LPs for infeasible ones. The bound is the last one read before that, at a moment when every open node was in the tree. |
//! | threads | Separate models solve in parallel, with the answers of one thread. | `coin_cbc` solves under a global lock, since the driver has global state. The search is run without either. |
//! | duals | One convention for every row sense: see [`LpSolution`]. | |

// Some of what is prepared for a back end is read only by CBC.
#![cfg_attr(not(feature = "cbc"), allow(dead_code))]

mod backend;
mod batch;
#[cfg(feature = "cbc")]
mod coin;
mod error;
#[cfg(feature = "highs")]
mod highs;
mod lp;
mod mip;
mod scale;

pub use backend::Backend;
pub use batch::{Columns, Rows};
pub use error::{Error, Place};
pub use location_control::Budget;
pub use lp::{Algorithm, Basis, Lp, LpSolution, LpStatus};
pub use mip::{Effort, Mip, MipOptions, MipSolution, MipStatus};
