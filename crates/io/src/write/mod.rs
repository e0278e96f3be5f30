//! Results out: the summary, JSON, CSV and GeoJSON, and saved results read back.

mod distances;
mod export;
mod json;
pub(crate) mod numbers;
mod output;
mod problem;
pub(crate) mod record;
mod recording;
mod report;
mod saved;
pub(crate) mod scene;
mod summary;
pub(crate) mod trace;

pub use output::Output;
pub use problem::Problem;
pub use report::Report;
pub use saved::{Saved, VerifyError};
pub use trace::Trace;
