//! The problem as it is stored.

mod quotas;
mod space;

pub(super) use quotas::{Quotas, Usage};
pub(super) use space::{Geometry, Space};
