//! The formats that are not plain tables.

pub(crate) mod counted;
pub(crate) mod geojson;
pub(crate) mod tsplib;
mod tsplib_weights;
pub(crate) mod weber;
#[cfg(feature = "xlsx")]
pub(crate) mod xlsx;
