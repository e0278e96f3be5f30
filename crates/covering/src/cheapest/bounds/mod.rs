//! The Lagrangean bound, on a core problem that pricing renews.

mod pricing;
mod relaxation;

pub(super) use pricing::Pricing;
