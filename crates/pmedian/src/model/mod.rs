//! What is known of a p-median problem before it is solved.

pub(crate) mod feasibility;
