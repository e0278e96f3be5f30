//! What fast solvers need to know of an instance beyond its distances.
//!
//! **This module needs the `unstable` feature, and any release may change it.** Pin the exact
//! version if you use it.

pub use crate::distance::{BoundingBox, SiteDistances};
pub use crate::model::sweep::{check_site_count, sweep, sweep_over};
pub use crate::spatial::aggregate::Aggregation;
pub use crate::spatial::chords::Chords;
pub use crate::spatial::matrix_free::{GainOracle, GroupGain};
pub use crate::spatial::nearby::{nearest_sites, nearest_sites_along};
pub use crate::spatial::order::{site_cells, sort_clients};
pub use crate::spatial::point_tree::{Node, Overlap, Point, PointTree, squared_chord};
pub use crate::statement::{
    Aim, Row, RowKind, Service, State, Statement, read_rules, rule_parameters,
};

use crate::distance::{Distances, common_step};
use crate::instance::Instance;

/// A distance that no finite one exceeds.
pub fn diameter(instance: &Instance) -> f64 {
    instance.diameter
}

/// An integer that divides every finite distance, if they are known to be integers.
pub fn distance_step(instance: &Instance) -> Option<f64> {
    instance.step
}

/// An integer that divides every weight, if they are integers.
pub fn weight_step(instance: &Instance) -> Option<f64> {
    common_step(instance.weights.iter().copied())
}

/// A client's distance to every site, if the instance stores a full table.
pub fn dense_row(instance: &Instance, client: usize) -> Option<&[f64]> {
    match &instance.distances {
        Distances::Dense(table) => Some(table.row(client)),
        Distances::Plane(_)
        | Distances::Sphere(_)
        | Distances::Sparse(_)
        | Distances::Network(_) => None,
    }
}

/// Whether the client has a finite distance to every site. In a network whose sites do not all reach
/// each other, the answer may be a cautious no.
pub fn reaches_all(instance: &Instance, client: usize) -> bool {
    match &instance.distances {
        Distances::Plane(_) | Distances::Sphere(_) => true,
        Distances::Dense(table) => table.row(client).iter().all(|d| d.is_finite()),
        Distances::Sparse(table) => table.row(client).len() == instance.site_count(),
        Distances::Network(network) => network.reaches_all(client),
    }
}
