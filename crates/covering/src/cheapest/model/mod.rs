//! The problem of one stage as it is stored, and a choice of sites in it.

mod core_problem;
mod cover;
mod pairs;
mod problem;
mod record;

pub(super) use core_problem::Groups;
pub(super) use cover::{Cover, Worth};
pub(super) use pairs::{Pairs, RowFinder, sum_at};
pub(super) use problem::{Problem, Stage, times_covered};
pub(super) use record::Record;
