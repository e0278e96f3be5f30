//! What the solvers of discrete location problems share.
//!
//! **This crate is empty without the `unstable` feature, and any release may change it.**
#![cfg(feature = "unstable")]
//!
//! | step | item |
//! |---|---|
//! | See an instance as costs to minimise. | [`Costs`], and [`NeighbourLists`] of each client's cheapest sites |
//! | Store the model and relax its clients' rows. | [`Formulation`], which you implement, usually on [`Sets`]; or [`CostLists`], which [`TruncatedCosts`] grows |
//! | Say which sets of sites may open. | [`ChoiceRule`](relax::selection::ChoiceRule) |
//! | Keep the best solution and bound. | [`Incumbent`] |
//! | Find solutions. | [`complete`], [`round_relaxation`], [`round_lp`], [`Swap`] |
//! | Bound. | [`ascend`] |
//! | Fix sites by reduced cost. | [`Pick::fix`](relax::selection::Pick::fix), then [`CoreProblem`] |
//! | Prove. | [`CoreTree`] or [`CoreCuts`] |
//! | Answer. | [`Costs::solution`], and [`sweep`] for several `p` |
//!
//! The crate's `tests/model.rs` builds an exact solver for a new model from these.

mod core_problem;
mod costs;
mod exact;
mod formulation;
mod incumbent;
mod lists;
mod neighbours;
mod root;
mod rounding;
mod sets;
mod tuning;

pub use core_problem::CoreProblem;
pub use costs::{Costs, Curve};
pub use exact::{CoreCuts, CoreTree, program};
pub use formulation::Formulation;
pub use incumbent::{Incumbent, add_down};
pub use lists::{CostLists, CostListsBuilder, DenseCosts, Service, Swap, TruncatedCosts};
pub use location_core::unstable::sweep;
pub use neighbours::{NeighbourList, NeighbourLists};
pub use root::{Root, ascend};
pub use rounding::{complete, complete_biased, round_lp, round_relaxation};
pub use sets::Sets;
pub use tuning::{LIST_HEADROOM, first_list_length};
