//! Methods that prove a maximal covering solution optimal.

pub(crate) mod compact;
pub(crate) mod tree;
