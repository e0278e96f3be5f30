//! Methods that find good plans, and prove nothing.

pub(crate) mod alternation;
pub(crate) mod annealing;
pub(crate) mod continuum;
pub(crate) mod divisive;
pub(crate) mod moves;
pub(crate) mod regret;
pub(crate) mod rejection;
