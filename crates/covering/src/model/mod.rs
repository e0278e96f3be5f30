//! The maximal covering problem as the solvers store it, its presolve and its Lagrangean relaxation.

pub(crate) mod bitsets;
pub(crate) mod chain;
pub(crate) mod core_problem;
pub(crate) mod cover;
pub(crate) mod dominance;
pub(crate) mod relaxation;
