//! Weighted clients, sites and their distances.

mod builder;
mod error;
mod site_data;

pub use builder::InstanceBuilder;
pub use error::InstanceError;

use crate::distance::{Distances, Rounding};
use site_data::SiteData;
use std::borrow::Cow;

/// Weighted clients, sites, and the distance from each client to each site.
///
/// Start from [`planar`](Self::planar), [`geographic`](Self::geographic),
/// [`matrix`](Self::matrix), [`dense`](Self::dense), [`sparse`](Self::sparse),
/// [`graph`](Self::graph) or [`network`](Self::network). Clients and sites are numbered from 0 in the
/// order given. Points and networks are never expanded into a matrix.
///
/// ```
/// use location_core::Instance;
///
/// let towns = [[48.857, 2.352], [45.764, 4.836]];
/// let instance = Instance::geographic(towns).weights([2.1e6, 0.5e6]).build()?;
/// assert_eq!((instance.distance(0, 1) / 1000.0).round(), 392.0);
/// # Ok::<(), location_core::InstanceError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) weights: Vec<f64>,
    pub(crate) roles: Vec<SiteRole>,
    pub(crate) data: SiteData,
    pub(crate) distances: Distances,
    pub(crate) rounding: Rounding,
    /// The latitudes and longitudes of clients and sites, as given.
    pub(crate) degrees: Option<[Vec<[f64; 2]>; 2]>,
    pub(crate) client_ids: Option<Vec<String>>,
    pub(crate) site_ids: Option<Vec<String>>,
    /// No finite distance exceeds this.
    pub(crate) diameter: f64,
    /// Every finite distance is an integer multiple of this.
    pub(crate) step: Option<f64>,
}

/// Where an instance's distances come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Geometry {
    /// Straight lines between `[x, y]` points.
    Planar,
    /// Great circles between `[latitude, longitude]` points.
    Geographic,
    /// A table, or the shortest paths of a graph.
    Table,
    /// Shortest paths in a directed [network](Instance::network), found as they are needed.
    Network,
}

/// What a solver may do with a site.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SiteRole {
    /// May be opened.
    #[default]
    Candidate,
    /// Is open already, and does not count towards `p`.
    Existing,
    /// Must be opened, and counts towards `p`.
    Required,
    /// Must stay closed.
    Forbidden,
}

impl Instance {
    /// The number of clients.
    pub fn client_count(&self) -> usize {
        self.weights.len()
    }

    /// The number of sites of every role.
    pub fn site_count(&self) -> usize {
        self.roles.len()
    }

    /// Each client's weight in the objective.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The sum of the weights.
    pub fn total_weight(&self) -> f64 {
        self.weights.iter().sum()
    }

    /// What each client takes of a capacity: its weight, unless demands were given.
    pub fn demands(&self) -> &[f64] {
        self.data.demands.as_deref().unwrap_or(&self.weights)
    }

    /// What each site costs to open, if that was given.
    pub fn costs(&self) -> Option<&[f64]> {
        self.data.costs.as_deref()
    }

    /// The demand that each site can serve, if that was given.
    pub fn capacities(&self) -> Option<&[f64]> {
        self.data.capacities.as_deref()
    }

    /// A site's group, if it has one.
    pub fn group(&self, site: usize) -> Option<&str> {
        self.data.groups.as_ref()?.get(site).map(String::as_str).filter(|name| !name.is_empty())
    }

    /// Each site's role.
    pub fn site_roles(&self) -> &[SiteRole] {
        &self.roles
    }

    /// The sites that have this role, in order.
    pub fn sites_with(&self, role: SiteRole) -> impl Iterator<Item = usize> + '_ {
        (0..self.site_count()).filter(move |&site| self.roles[site] == role)
    }

    /// The rounded distance from a client to a site; infinite if the pair is unreachable.
    ///
    /// # Panics
    /// May panic when an index is out of range.
    #[inline]
    pub fn distance(&self, client: usize, site: usize) -> f64 {
        match &self.distances {
            Distances::Plane(points) => points.distance(client, site),
            Distances::Sphere(points) => points.distance(client, site),
            Distances::Dense(table) => table.row(client)[site],
            Distances::Sparse(table) => table.distance(client, site),
            Distances::Network(network) => network.distance(client, site, f64::INFINITY),
        }
    }

    /// Where the distances come from.
    pub fn geometry(&self) -> Geometry {
        match self.distances {
            Distances::Plane(_) => Geometry::Planar,
            Distances::Sphere(_) => Geometry::Geographic,
            Distances::Dense(_) | Distances::Sparse(_) => Geometry::Table,
            Distances::Network(_) => Geometry::Network,
        }
    }

    /// How distances are rounded.
    pub fn rounding(&self) -> Rounding {
        self.rounding
    }

    /// The clients' `[x, y]` or `[latitude, longitude]`, if distances are straight lines.
    pub fn client_points(&self) -> Option<&[[f64; 2]]> {
        match &self.distances {
            Distances::Plane(points) => Some(&points.clients),
            _ => self.degrees.as_ref().map(|[clients, _]| clients.as_slice()),
        }
    }

    /// The sites' `[x, y]` or `[latitude, longitude]`, if distances are straight lines.
    pub fn site_points(&self) -> Option<&[[f64; 2]]> {
        match &self.distances {
            Distances::Plane(points) => Some(&points.sites),
            _ => self.degrees.as_ref().map(|[_, sites]| sites.as_slice()),
        }
    }

    /// A client's id. Without given ids it is the 1-based position.
    pub fn client_id(&self, client: usize) -> Cow<'_, str> {
        id(self.client_ids.as_deref(), client)
    }

    /// A site's id. Without given ids it is the 1-based position.
    pub fn site_id(&self, site: usize) -> Cow<'_, str> {
        id(self.site_ids.as_deref(), site)
    }
}

fn id(ids: Option<&[String]>, index: usize) -> Cow<'_, str> {
    ids.and_then(|ids| ids.get(index))
        .map_or_else(|| index.saturating_add(1).to_string().into(), |id| id.as_str().into())
}
