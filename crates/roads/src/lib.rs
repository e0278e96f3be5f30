//! Road networks from OpenStreetMap extracts.
//!
//! **Any release may change this crate.** `location_io::Reader::roads` is the stable way to use it.
//!
//! [`Roads::read`] streams a PBF file and keeps the ways that a [`Profile`] may use, less isolated
//! fragments. [`Roads::attach`] snaps points to them, and gives the links of a directed [`Network`].

mod error;
mod extract;
mod network;
mod pbf;
mod profile;
mod roads;
mod snap;
mod sphere;
mod tags;
#[cfg(test)]
mod tests;
mod tuning;

pub use error::Error;
pub use network::{Measure, Network, Stretch};
pub use profile::{Mode, Profile};
pub use roads::Roads;
pub use snap::Snap;
