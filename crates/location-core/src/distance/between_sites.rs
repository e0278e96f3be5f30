//! The distance from one site to another.

use super::{Distances, Network, NetworkIndex, squared_chord};
use crate::error::SolveError;
use crate::instance::Instance;
use location_control::Budget;
use std::collections::HashMap;

/// The distances between an instance's sites, in its unit and with its rounding.
///
/// A table has them only if each site is also a client: by its id, or by its position when the
/// table is square, has no ids, and has zeros on its diagonal.
#[derive(Clone, Debug)]
pub struct SiteDistances<'a> {
    instance: &'a Instance,
    /// In a table, the client that is the same place as each site.
    rows: Vec<usize>,
}

impl<'a> SiteDistances<'a> {
    /// The distances that `purpose`, such as "min-spacing", needs.
    ///
    /// # Errors
    /// When the instance is a table in which some site is not a client.
    pub fn new(instance: &'a Instance, purpose: &str) -> Result<Self, SolveError> {
        let rows = match instance.distances {
            Distances::Dense(_) | Distances::Sparse(_) => own_rows(instance).map_err(|site| {
                SolveError::Parameter(format!(
                    "{purpose} needs the distances between sites, but site {} is not a client of \
                     the table; give points, or add a row of weight 0 for each site",
                    instance.site_id(site)
                ))
            })?,
            Distances::Plane(_) | Distances::Sphere(_) | Distances::Network(_) => Vec::new(),
        };
        Ok(Self { instance, rows })
    }

    /// The distance between two sites, in the shorter direction; infinite if neither reaches the other.
    ///
    /// # Panics
    /// May panic when an index is out of range.
    #[inline]
    pub fn distance(&self, a: usize, b: usize) -> f64 {
        let instance = self.instance;
        match &instance.distances {
            Distances::Plane(at) => at.along(squared_chord(&at.sites[a], &at.sites[b])),
            Distances::Sphere(at) => at.along(squared_chord(&at.sites[a], &at.sites[b])),
            Distances::Dense(_) | Distances::Sparse(_) => {
                instance.distance(self.rows[a], b).min(instance.distance(self.rows[b], a))
            }
            Distances::Network(network) => along(network, a, b, f64::INFINITY),
        }
    }

    /// Whether the [distance](Self::distance) is below `limit`. A network is searched no further.
    ///
    /// # Panics
    /// May panic when an index is out of range.
    #[inline]
    pub fn is_below(&self, a: usize, b: usize, limit: f64) -> bool {
        match &self.instance.distances {
            Distances::Network(network) => along(network, a, b, limit) < limit,
            _ => self.distance(a, b) < limit,
        }
    }

    /// On a network, searches ahead for all pairs within `radius`, which may be infinite, on the
    /// budget's threads and until it is spent. Otherwise there is nothing to do.
    pub fn prepare(&self, radius: f64, budget: &Budget) {
        if let Distances::Network(network) = &self.instance.distances {
            let sites: Vec<_> = (0..self.instance.site_count()).collect();
            let index = NetworkIndex::new(network.between_sites(), &sites);
            index.prepare(sites.iter().copied(), usize::MAX, radius, budget);
        }
    }
}

/// The shorter way between two sites of a network. It may be given as infinite beyond `radius`.
fn along(network: &Network, a: usize, b: usize, radius: f64) -> f64 {
    let sites = network.between_sites();
    let there = sites.distance(a, b, radius);
    there.min(sites.distance(b, a, radius.min(there)))
}

/// Each site's row in a table, or the first site that has none.
fn own_rows(instance: &Instance) -> Result<Vec<usize>, usize> {
    let sites = 0..instance.site_count();
    if let (Some(clients), Some(ids)) = (&instance.client_ids, &instance.site_ids) {
        let rows: HashMap<_, _> = clients.iter().zip(0..).collect();
        // Clients and sites that are both numbered from 1 share their ids, but are not the same places.
        let is_same_place = |site, row: &usize| {
            let distance = instance.distance(*row, site);
            let mut others = (0..instance.client_count()).map(|c| instance.distance(c, site));
            distance == 0.0 || distance.is_infinite() || others.all(|other| other >= distance)
        };
        let row = |site| rows.get(&ids[site]).copied().filter(|row| is_same_place(site, row));
        return sites.map(|site| row(site).ok_or(site)).collect();
    }
    let is_square = instance.client_count() == instance.site_count();
    let is_own_row = |site| is_square && instance.distance(site, site) == 0.0;
    sites.map(|site| if is_own_row(site) { Ok(site) } else { Err(site) }).collect()
}
