//! The p-dispersion problem.

mod bracket;
mod exact;
mod fractional;
mod heuristics;
mod model;
mod problem;
mod registration;
mod search;
#[cfg(test)]
mod tests;
mod tuning;

pub use problem::Dispersion;
pub use registration::DispersionModel;
