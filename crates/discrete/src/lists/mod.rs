//! Service costs as sorted lists that grow on demand, with their relaxation and their local search.

mod cost_lists;
mod dense;
mod relaxation;
mod swap;
mod truncated;

pub use cost_lists::{CostLists, CostListsBuilder};
pub use dense::DenseCosts;
pub use swap::{Service, Swap};
pub use truncated::TruncatedCosts;
