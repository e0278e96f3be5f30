//! Finding covers of all the clients, and choosing what to aim at.

mod cover_search;
pub(crate) mod lattice;
mod stride;

pub(crate) use cover_search::{Candidate, CoverSearch};
pub(crate) use stride::Stride;
