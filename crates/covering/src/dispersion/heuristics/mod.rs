//! Methods that find solutions.

mod farthest_first;
mod field;
mod spreading;

pub(super) use farthest_first::Traversal;
pub(super) use spreading::Spreading;
