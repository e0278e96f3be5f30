//! Allocating demand to capacity: knapsack problems and the transportation problem.
//!
//! **This crate is empty without the `unstable` feature, and any release may change it.**
#![cfg(feature = "unstable")]
//!
//! | problem | item |
//! |---|---|
//! | One facility takes whole items. | [`binary::Knapsack`] |
//! | One facility takes any part of each customer's demand. | [`continuous`] |
//! | Several facilities share all demand. | [`Transport`] |

pub mod binary;
pub mod continuous;
mod transport;
mod tuning;

pub use transport::Transport;
