//! Recomputes a solution from the definition of its problem.
//!
//! Nothing here is shared with the solvers but [`Instance::distance`]: there is no index, no cost
//! view and no incremental update, only a loop over clients and open sites. On a network, one
//! fresh search from all open sites takes the place of that loop.
//!
//! ```
//! use location_core::{Instance, check};
//!
//! let instance = Instance::matrix([[0.0, 4.0], [7.0, 1.0]]).weights([2.0, 5.0]).build()?;
//! assert_eq!(check::total_distance(&instance, &[1])?, 13.0);
//! assert_eq!(check::covered_weight(&instance, &[1], 3.0)?, 5.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use crate::distance::{Distances, NetworkIndex};
use crate::instance::{Instance, SiteRole};

/// Why a list of sites or assignments is not a solution. Positions are 0-based.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// A site is out of range, forbidden, or exists already.
    #[error("site {0} is not a candidate")]
    NotCandidate(usize),
    /// A site is listed twice.
    #[error("site {0} is opened twice")]
    Repeated(usize),
    /// A required site is not listed.
    #[error("site {0} is required but not opened")]
    Missing(usize),
    /// A client of positive weight reaches no open site.
    #[error("client {0} reaches no open site")]
    Unserved(usize),
    /// A client's assignment is missing, surplus, or not to a nearest open site in reach.
    #[error("client {0} is not assigned to its nearest open site in reach")]
    Assignment(usize),
    /// A constraint of the model's own does not hold, or a setting that it needs is missing.
    #[error("{0}")]
    Violated(String),
}

/// Each client's distance to the nearest of `sites` and the existing sites.
///
/// # Errors
/// When `sites` are not distinct candidates that include the required ones.
pub fn nearest_distances(instance: &Instance, sites: &[usize]) -> Result<Vec<f64>, CheckError> {
    open_sites(instance, sites)?;
    let open: Vec<_> =
        instance.sites_with(SiteRole::Existing).chain(sites.iter().copied()).collect();
    let nearest = nearest_open(instance, &open).into_iter();
    Ok(nearest.map(|pair| pair.map_or(f64::INFINITY, |pair| pair.0)).collect())
}

/// Each client's distance to the nearest of the `open` sites, and that site, if it reaches any.
pub(crate) fn nearest_open(instance: &Instance, open: &[usize]) -> Vec<Option<(f64, usize)>> {
    if let Distances::Network(network) = &instance.distances {
        return NetworkIndex::new(network, open).nearest_of_all();
    }
    let nearest = |client| {
        let pairs = open.iter().map(|&site| (instance.distance(client, site), site));
        pairs.filter(|pair| pair.0.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0))
    };
    (0..instance.client_count()).map(nearest).collect()
}

/// Whether each site is open, if `sites` are distinct candidates that include the required ones.
pub(crate) fn open_sites(instance: &Instance, sites: &[usize]) -> Result<Vec<bool>, CheckError> {
    let roles = instance.site_roles();
    let mut listed = vec![false; roles.len()];
    for &site in sites {
        if !matches!(roles.get(site), Some(SiteRole::Candidate | SiteRole::Required)) {
            return Err(CheckError::NotCandidate(site));
        }
        if std::mem::replace(&mut listed[site], true) {
            return Err(CheckError::Repeated(site));
        }
    }
    if let Some(site) = instance.sites_with(SiteRole::Required).find(|&site| !listed[site]) {
        return Err(CheckError::Missing(site));
    }
    instance.sites_with(SiteRole::Existing).for_each(|site| listed[site] = true);
    Ok(listed)
}

/// The p-median objective: the sum of each client's weight times its nearest distance.
///
/// # Errors
/// As [`nearest_distances`], and when a client of positive weight reaches no open site.
pub fn total_distance(instance: &Instance, sites: &[usize]) -> Result<f64, CheckError> {
    let mut total = 0.0;
    for (client, distance) in nearest_distances(instance, sites)?.into_iter().enumerate() {
        let weight = instance.weights()[client];
        if weight > 0.0 {
            if distance.is_infinite() {
                return Err(CheckError::Unserved(client));
            }
            total += weight * distance;
        }
    }
    Ok(total)
}

/// The p-center objective: the largest nearest distance of a client of positive weight.
///
/// # Errors
/// As [`total_distance`].
pub fn largest_distance(instance: &Instance, sites: &[usize]) -> Result<f64, CheckError> {
    let mut largest = 0.0_f64;
    for (client, distance) in nearest_distances(instance, sites)?.into_iter().enumerate() {
        if instance.weights()[client] > 0.0 {
            if distance.is_infinite() {
                return Err(CheckError::Unserved(client));
            }
            largest = largest.max(distance);
        }
    }
    Ok(largest)
}

/// The maximal covering objective: the weight of the clients at most `radius` from an open site.
///
/// # Errors
/// As [`nearest_distances`].
pub fn covered_weight(
    instance: &Instance,
    sites: &[usize],
    radius: f64,
) -> Result<f64, CheckError> {
    let clients = nearest_distances(instance, sites)?.into_iter().zip(instance.weights());
    let covered = clients.filter(|&(distance, _)| distance.is_finite() && distance <= radius);
    Ok(covered.fold(0.0, |total, (_, weight)| total + weight))
}

/// Checks that every client within `radius` of an open site is assigned to a nearest one, and that
/// no other client is assigned. For p-median the radius is infinite.
///
/// # Errors
/// As [`nearest_distances`], and at the first client whose assignment is wrong.
pub fn assignments(
    instance: &Instance,
    sites: &[usize],
    assignments: &[Option<usize>],
    radius: f64,
) -> Result<(), CheckError> {
    let nearest = nearest_distances(instance, sites)?;
    if assignments.len() != nearest.len() {
        return Err(CheckError::Assignment(assignments.len().min(nearest.len())));
    }
    let open = open_sites(instance, sites)?;
    for (client, (&assigned, distance)) in assignments.iter().zip(nearest).enumerate() {
        let in_reach = distance.is_finite() && distance <= radius;
        let right = assigned.map_or(!in_reach, |site| {
            in_reach && open.get(site) == Some(&true) && instance.distance(client, site) == distance
        });
        if !right {
            return Err(CheckError::Assignment(client));
        }
    }
    Ok(())
}
