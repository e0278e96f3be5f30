//! Where distances come from: points in the plane or on a sphere, tables, and networks.

mod all_pairs;
mod between_sites;
mod bounding_box;
mod network;
mod points;
mod table;

pub(crate) use all_pairs::shortest_paths;
pub use between_sites::SiteDistances;
pub use bounding_box::BoundingBox;
pub(crate) use network::{Network, NetworkIndex};
pub(crate) use points::{Embedding, squared_chord, unit_vector};
pub use points::{MEAN_EARTH_RADIUS, Rounding};
pub(crate) use table::{DenseTable, SparseTable, common_step};

/// The distances of an instance. An undirected graph is stored as the table of its shortest paths.
#[derive(Clone, Debug)]
pub(crate) enum Distances {
    Plane(Embedding<2>),
    Sphere(Embedding<3>),
    Dense(DenseTable),
    Sparse(SparseTable),
    /// Clones share what searches have found.
    Network(std::sync::Arc<Network>),
}
