//! Assembling and validating an instance.

use super::{Instance, InstanceError, SiteData, SiteRole};
use crate::distance::{
    DenseTable, Distances, Embedding, MEAN_EARTH_RADIUS, Network, Rounding, SparseTable,
    common_step, shortest_paths, unit_vector,
};

/// Larger numbers could overflow when multiplied and summed; they are most likely sentinels.
const LARGEST: f64 = 1e30;

type Triples = Vec<(usize, usize, f64)>;

#[derive(Clone, Debug)]
enum Source {
    Planar(Vec<[f64; 2]>),
    Geographic(Vec<[f64; 2]>),
    Dense { clients: usize, sites: usize, values: Vec<f64> },
    Ragged { expected: usize, found: usize },
    Sparse { clients: usize, sites: usize, entries: Triples },
    Graph { nodes: usize, edges: Triples },
    Network { nodes: usize, links: Triples, clients: Vec<usize>, sites: Vec<usize> },
}

/// The parts of an [`Instance`]; [`build`](Self::build) checks them all.
#[derive(Clone, Debug)]
#[must_use]
pub struct InstanceBuilder {
    source: Source,
    site_points: Option<Vec<[f64; 2]>>,
    weights: Option<Vec<f64>>,
    roles: Vec<(usize, SiteRole)>,
    rounding: Rounding,
    earth_radius: f64,
    client_ids: Option<Vec<String>>,
    site_ids: Option<Vec<String>>,
    data: SiteData,
}

impl Instance {
    /// The most clients, and the most sites, that an instance may have.
    pub const MAX_POINTS: usize = 100_000_000;
    /// The most cells in a dense table, such as the shortest paths of 20,000 nodes.
    pub const MAX_CELLS: usize = 400_000_000;

    /// Clients at `[x, y]` points, with Euclidean distances.
    pub fn planar(clients: impl IntoIterator<Item = [f64; 2]>) -> InstanceBuilder {
        InstanceBuilder::new(Source::Planar(clients.into_iter().collect()))
    }

    /// Clients at `[latitude, longitude]` points in degrees, with great-circle metres.
    pub fn geographic(clients: impl IntoIterator<Item = [f64; 2]>) -> InstanceBuilder {
        InstanceBuilder::new(Source::Geographic(clients.into_iter().collect()))
    }

    /// A table with one row a client and one column a site. An infinite cell is unreachable.
    pub fn matrix(rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> InstanceBuilder {
        let (mut clients, mut sites, mut values) = (0, None, Vec::new());
        for row in rows {
            let (row, found) = (row.as_ref(), row.as_ref().len());
            let expected = *sites.get_or_insert(found);
            if found != expected {
                return InstanceBuilder::new(Source::Ragged { expected, found });
            }
            values.extend_from_slice(row);
            clients += 1;
        }
        Self::dense(clients, sites.unwrap_or(0), values)
    }

    /// Like [`matrix`](Self::matrix), from the rows laid end to end and without a copy.
    pub fn dense(clients: usize, sites: usize, values: Vec<f64>) -> InstanceBuilder {
        InstanceBuilder::new(Source::Dense { clients, sites, values })
    }

    /// A table of `(client, site, distance)` entries. An absent pair is unreachable.
    pub fn sparse(
        clients: usize,
        sites: usize,
        entries: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> InstanceBuilder {
        InstanceBuilder::new(Source::Sparse {
            clients,
            sites,
            entries: entries.into_iter().collect(),
        })
    }

    /// An undirected graph of `(node, node, length)` edges. Every node is a client and a site, and
    /// distances are shortest paths. Of parallel edges the shortest counts.
    pub fn graph(
        nodes: usize,
        edges: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> InstanceBuilder {
        InstanceBuilder::new(Source::Graph { nodes, edges: edges.into_iter().collect() })
    }

    /// A directed network of `(from, to, length)` links, with `clients` and `sites` on some of its
    /// nodes. A distance is the shortest path from the client to the site; turn the links round for
    /// the other way. Of parallel links the shortest counts.
    ///
    /// Paths are searched only as far as a solver asks, so the network may have millions of nodes.
    /// Lengths are added exactly, as decimals. They are rounded to the 18th digit of their total.
    ///
    /// ```
    /// use location_core::Instance;
    ///
    /// let ring = [(0, 1, 0.1), (1, 2, 0.2), (2, 0, 5.0)];
    /// let instance = Instance::network(3, ring, [0, 2], [2, 1]).build()?;
    /// assert_eq!([instance.distance(0, 0), instance.distance(1, 1)], [0.3, 5.1]);
    /// # Ok::<(), location_core::InstanceError>(())
    /// ```
    pub fn network(
        nodes: usize,
        links: impl IntoIterator<Item = (usize, usize, f64)>,
        clients: impl IntoIterator<Item = usize>,
        sites: impl IntoIterator<Item = usize>,
    ) -> InstanceBuilder {
        InstanceBuilder::new(Source::Network {
            nodes,
            links: links.into_iter().collect(),
            clients: clients.into_iter().collect(),
            sites: sites.into_iter().collect(),
        })
    }
}

impl InstanceBuilder {
    fn new(source: Source) -> Self {
        Self {
            source,
            site_points: None,
            weights: None,
            roles: Vec::new(),
            rounding: Rounding::None,
            earth_radius: MEAN_EARTH_RADIUS,
            client_ids: None,
            site_ids: None,
            data: SiteData::default(),
        }
    }

    /// One weight a client; the default is 1. A client of weight zero asks for nothing.
    pub fn weights(mut self, weights: impl IntoIterator<Item = f64>) -> Self {
        self.weights = Some(weights.into_iter().collect());
        self
    }

    /// What each client takes of a site's capacity; the default is its weight.
    pub fn demands(mut self, demands: impl IntoIterator<Item = f64>) -> Self {
        self.data.demands = Some(demands.into_iter().collect());
        self
    }

    /// What each site costs to open. Fixed-charge location, set covering and a
    /// [budget](crate::Rules::budget) count these. An existing site's cost is never counted.
    pub fn costs(mut self, costs: impl IntoIterator<Item = f64>) -> Self {
        self.data.costs = Some(costs.into_iter().collect());
        self
    }

    /// The demand that each site can serve, existing ones included; it may be infinite. Every
    /// problem honours capacities, or refuses the instance.
    pub fn capacities(mut self, capacities: impl IntoIterator<Item = f64>) -> Self {
        self.data.capacities = Some(capacities.into_iter().collect());
        self
    }

    /// Each site's group, for [limits](crate::Rules::limit). An empty name is no group.
    pub fn groups(mut self, groups: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.data.groups = Some(groups.into_iter().map(Into::into).collect());
        self
    }

    /// The sites' points, in the clients' coordinates. The default is the clients' own points.
    pub fn sites(mut self, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.site_points = Some(points.into_iter().collect());
        self
    }

    /// Gives these sites a role other than [`SiteRole::Candidate`].
    pub fn site_role(mut self, role: SiteRole, sites: impl IntoIterator<Item = usize>) -> Self {
        self.roles.extend(sites.into_iter().map(|site| (site, role)));
        self
    }

    /// Rounds every distance; the default is not to.
    pub fn round(mut self, rounding: Rounding) -> Self {
        self.rounding = rounding;
        self
    }

    /// The sphere's radius for geographic points, which sets the unit of distance. The default is
    /// [`MEAN_EARTH_RADIUS`].
    pub fn earth_radius(mut self, radius: f64) -> Self {
        self.earth_radius = radius;
        self
    }

    /// One id a client. Sites that are the clients' own points or nodes share these ids.
    pub fn client_ids(mut self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.client_ids = Some(ids.into_iter().map(Into::into).collect());
        self
    }

    /// One id a site.
    pub fn site_ids(mut self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.site_ids = Some(ids.into_iter().map(Into::into).collect());
        self
    }

    /// Checks the data and, for a graph, computes the shortest paths.
    ///
    /// # Errors
    /// When a list is empty, too long or of the wrong length, an index is out of range, or a number
    /// is not a number, negative, or above 1e30.
    pub fn build(mut self) -> Result<Instance, InstanceError> {
        let (clients, sites, shared) = self.shape()?;
        let weights = self.weights.take().unwrap_or_else(|| vec![1.0; clients]);
        check_length("weights", clients, weights.len())?;
        for (client, &weight) in weights.iter().enumerate() {
            check_amount(weight, || format!("the weight of client {client}"))?;
        }
        let data = std::mem::take(&mut self.data);
        data.check(clients, sites)?;
        let client_ids = self.client_ids.take();
        let site_ids = self.site_ids.take().or_else(|| client_ids.clone().filter(|_| shared));
        check_length("client ids", clients, client_ids.as_ref().map_or(clients, Vec::len))?;
        check_length("site ids", sites, site_ids.as_ref().map_or(sites, Vec::len))?;
        let mut roles = vec![SiteRole::Candidate; sites];
        for &(site, role) in &self.roles {
            check_index("site", site, sites)?;
            if ![SiteRole::Candidate, role].contains(&std::mem::replace(&mut roles[site], role)) {
                return Err(InstanceError::RoleConflict(site));
            }
        }
        let rounding = self.rounding;
        let degrees = match &self.source {
            Source::Geographic(points) => {
                Some([points.clone(), self.site_points.as_ref().unwrap_or(points).clone()])
            }
            _ => None,
        };
        let distances = self.distances()?;
        let rounded = (rounding != Rounding::None).then_some(1.0);
        let (diameter, step) = match &distances {
            Distances::Plane(points) => (points.diameter(), rounded),
            Distances::Sphere(points) => (points.diameter(), rounded),
            Distances::Network(network) => (network.diameter(), network.step()),
            Distances::Dense(table) => diameter_and_step(table.values.iter().copied()),
            Distances::Sparse(table) => {
                diameter_and_step(table.entries.iter().map(|entry| entry.1))
            }
        };
        Ok(Instance {
            weights,
            roles,
            data,
            distances,
            rounding,
            degrees,
            client_ids,
            site_ids,
            diameter,
            step,
        })
    }

    /// The numbers of clients and sites, and whether they are the same places.
    fn shape(&self) -> Result<(usize, usize, bool), InstanceError> {
        let (clients, sites, shared) = match (&self.source, &self.site_points) {
            (Source::Planar(points) | Source::Geographic(points), sites) => {
                (points.len(), sites.as_ref().unwrap_or(points).len(), sites.is_none())
            }
            (_, Some(_)) => {
                return Err(InstanceError::Unsupported(
                    "site points need clients that are points, not a table, a graph or a network",
                ));
            }
            (&Source::Ragged { expected, found }, _) => {
                return Err(InstanceError::Length { what: "cells in each row", expected, found });
            }
            (
                &(Source::Dense { clients, sites, .. } | Source::Sparse { clients, sites, .. }),
                _,
            ) => (clients, sites, false),
            (&Source::Graph { nodes, .. }, _) => (nodes, nodes, true),
            (Source::Network { clients, sites, .. }, _) => {
                (clients.len(), sites.len(), clients == sites)
            }
        };
        for (what, count) in [("clients", clients), ("sites", sites)] {
            if count == 0 {
                return Err(InstanceError::Empty(what));
            }
            check_size(what, count, Instance::MAX_POINTS)?;
        }
        if matches!(self.source, Source::Dense { .. } | Source::Graph { .. }) {
            check_size("distances", clients.saturating_mul(sites), Instance::MAX_CELLS)?;
        }
        Ok((clients, sites, shared))
    }

    fn distances(self) -> Result<Distances, InstanceError> {
        let rounding = self.rounding;
        let dense = |mut table: DenseTable| {
            table.values.iter_mut().for_each(|value| *value = rounding.apply(*value) + 0.0);
            Distances::Dense(table)
        };
        Ok(match self.source {
            Source::Planar(clients) => {
                let sites = self.site_points.unwrap_or_else(|| clients.clone());
                let axis = |name| (name, LARGEST, "finite and at most 1e30 in size");
                check_points(&clients, &sites, [axis("x"), axis("y")])?;
                Distances::Plane(Embedding { clients, sites, sphere: None, rounding })
            }
            Source::Geographic(clients) => {
                let sites = self.site_points.as_ref().unwrap_or(&clients);
                let latitude =
                    ("latitude", 90.0, "from -90 to 90 (is it swapped with the longitude?)");
                check_points(
                    &clients,
                    sites,
                    [latitude, ("longitude", 360.0, "from -360 to 360")],
                )?;
                let radius = self.earth_radius;
                if !(radius > 0.0 && radius <= LARGEST) {
                    return Err(invalid(
                        "the earth radius".into(),
                        radius,
                        "above 0 and at most 1e30",
                    ));
                }
                let embed = |points: &[[f64; 2]]| points.iter().copied().map(unit_vector).collect();
                let (clients, sites) = (embed(&clients), embed(sites));
                Distances::Sphere(Embedding { clients, sites, sphere: Some(radius), rounding })
            }
            Source::Dense { clients, sites, values } => {
                check_length("distances", clients * sites, values.len())?;
                for (cell, &value) in values.iter().enumerate() {
                    check_distance(value, || (cell / sites, cell % sites))?;
                }
                dense(DenseTable { sites, values })
            }
            Source::Sparse { clients, sites, mut entries } => {
                for (client, site, value) in &mut entries {
                    check_index("client", *client, clients)?;
                    check_index("site", *site, sites)?;
                    check_distance(*value, || (*client, *site))?;
                    *value = rounding.apply(*value) + 0.0;
                }
                let repeated = |(client, site)| InstanceError::RepeatedPair { client, site };
                Distances::Sparse(SparseTable::new(clients, entries).map_err(repeated)?)
            }
            Source::Graph { nodes, edges } => {
                for (edge, &(a, b, length)) in edges.iter().enumerate() {
                    check_index("node", a.max(b), nodes)?;
                    check_amount(length, || format!("the length of edge {edge}"))?;
                }
                dense(shortest_paths(nodes, &edges))
            }
            Source::Network { nodes, links, clients, sites } => {
                check_size("nodes", nodes, Network::MAX_SIZE)?;
                check_size("links", links.len(), Network::MAX_SIZE)?;
                for (link, &(from, to, length)) in links.iter().enumerate() {
                    check_index("node", from.max(to), nodes)?;
                    check_amount(length, || format!("the length of link {link}"))?;
                }
                clients.iter().chain(&sites).try_for_each(|&at| check_index("node", at, nodes))?;
                let network = Network::new(nodes, links, [&clients, &sites], rounding);
                let fault = InstanceError::Unsupported(
                    "the links' lengths are too large, or differ too much in size, to be added \
                     exactly; leave out closed links in place of giving them a huge length",
                );
                Distances::Network(network.ok_or(fault)?.into())
            }
            Source::Ragged { expected, found } => {
                return Err(InstanceError::Length { what: "cells in each row", expected, found });
            }
        })
    }
}

/// The largest finite value, and the values' common step.
fn diameter_and_step(values: impl Iterator<Item = f64> + Clone) -> (f64, Option<f64>) {
    (values.clone().filter(|value| value.is_finite()).fold(0.0, f64::max), common_step(values))
}

fn invalid(place: String, value: f64, expected: &'static str) -> InstanceError {
    InstanceError::Value { place, value, expected }
}

pub(super) fn check_amount(
    value: f64,
    place: impl FnOnce() -> String,
) -> Result<(), InstanceError> {
    let valid = (0.0..=LARGEST).contains(&value);
    if valid { Ok(()) } else { Err(invalid(place(), value, "from 0 to 1e30")) }
}

fn check_distance(value: f64, pair: impl FnOnce() -> (usize, usize)) -> Result<(), InstanceError> {
    if value == f64::INFINITY {
        return Ok(());
    }
    check_amount(value, || {
        let (client, site) = pair();
        format!("the distance from client {client} to site {site}")
    })
}

/// Each axis comes with its name, its largest size and that range in words.
fn check_points(
    clients: &[[f64; 2]],
    sites: &[[f64; 2]],
    axes: [(&str, f64, &'static str); 2],
) -> Result<(), InstanceError> {
    for (owner, points) in [("client", clients), ("site", sites)] {
        for (index, point) in points.iter().enumerate() {
            for (&value, (axis, largest, expected)) in point.iter().zip(axes) {
                if !(-largest..=largest).contains(&value) {
                    return Err(invalid(format!("the {axis} of {owner} {index}"), value, expected));
                }
            }
        }
    }
    Ok(())
}

pub(super) fn check_length(
    what: &'static str,
    expected: usize,
    found: usize,
) -> Result<(), InstanceError> {
    if expected == found { Ok(()) } else { Err(InstanceError::Length { what, expected, found }) }
}

fn check_index(what: &'static str, index: usize, count: usize) -> Result<(), InstanceError> {
    if index < count { Ok(()) } else { Err(InstanceError::Index { what, index, count }) }
}

fn check_size(what: &'static str, found: usize, limit: usize) -> Result<(), InstanceError> {
    if found <= limit { Ok(()) } else { Err(InstanceError::TooLarge { what, found, limit }) }
}
