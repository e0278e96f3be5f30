//! The formats with a fixed layout, whose roles need no finding.

pub(crate) mod costed;
pub(crate) mod counted;
pub(crate) mod osrm;
pub(crate) mod tsplib;
mod tsplib_weights;
pub(crate) mod weber;
