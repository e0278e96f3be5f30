//! Bounds, fixing and exact search for problems that choose some of their items.
//!
//! **This module needs the `unstable` feature, and any release may change it.**
//!
//! When relaxing a problem's rows leaves each item with a *gain* of its own, the relaxed problem is
//! to take the items of greatest gain that a [`ChoiceRule`] allows.
//! Implement [`Selection`] for such a problem. [`Pick`] then
//! solves the relaxation and fixes items by reduced cost, and [`Tree`] is a parallel,
//! deterministic branch-and-bound on it.

mod branching;
mod greedy;
mod node;
mod node_relaxation;
mod pick;
mod problem;
mod rule;
mod side_row;
mod tree;
mod tuning;

pub use greedy::greedy;
pub use pick::{Fixing, Pick};
pub use problem::{Evaluator, Selection};
pub use rule::ChoiceRule;
pub use side_row::SideRow;
pub use tree::Tree;
