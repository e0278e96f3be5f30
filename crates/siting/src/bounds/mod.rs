//! Lower bounds from the Lagrangean relaxation of the assignment rows and the rules.

pub(crate) mod cliques;
pub(crate) mod multipliers;
pub(crate) mod primal_dual;
pub(crate) mod root;
