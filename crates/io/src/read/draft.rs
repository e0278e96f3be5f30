//! What a format's reader hands on, before further files and settings apply.

use super::format::Format;
use super::site_facts::SiteFacts;
use crate::geo::Crs;
use crate::unit::Unit;
use location_core::{InstanceBuilder, Rounding};

/// The rings of the polygons that a place stands for, in the coordinates of its point.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub(crate) place: usize,
    pub(crate) rings: Vec<Vec<[f64; 2]>>,
}

/// Clients or sites, with as much as the file says of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    pub(crate) count: usize,
    /// `[x, y]`, or `[latitude, longitude]` if `geographic`.
    pub(crate) points: Option<Vec<[f64; 2]>>,
    pub(crate) geographic: bool,
    /// The system that the points are in now, if it is known.
    pub(crate) crs: Option<Crs>,
    /// The projection that the file had them in.
    pub(crate) projection: Option<Crs>,
    /// The unit of planar points.
    pub(crate) unit: Option<Unit>,
    pub(crate) outlines: Vec<Outline>,
    pub(crate) weights: Option<Vec<f64>>,
    /// What clients take of a capacity, if that is not their weight.
    pub(crate) demands: Option<Vec<f64>>,
    pub(crate) ids: Option<Vec<String>>,
    /// Each place's node, beside a table of links.
    pub(crate) nodes: Vec<usize>,
    /// What counts if these places become the sites.
    pub(crate) facts: SiteFacts,
}

impl Places {
    pub(crate) fn at(points: Vec<[f64; 2]>) -> Self {
        Self { count: points.len(), points: Some(points), ..Self::default() }
    }

    pub(crate) fn named(ids: Vec<String>) -> Self {
        Self { count: ids.len(), ids: Some(ids), ..Self::default() }
    }

    pub(crate) fn numbered(count: usize) -> Self {
        Self { count, ..Self::default() }
    }

    /// The ids, which are the 1-based positions if the file gave none.
    pub(crate) fn ids(&mut self) -> &mut Vec<String> {
        self.ids.get_or_insert_with(|| (1..=self.count).map(|id| id.to_string()).collect())
    }

    /// One place's id.
    pub(crate) fn id(&self, place: usize) -> String {
        let given = self.ids.as_ref().and_then(|ids| ids.get(place)).cloned();
        given.unwrap_or_else(|| (place + 1).to_string())
    }

    /// The same places as sites, which need neither weights nor outlines of their own.
    pub(crate) fn as_sites(&self) -> Self {
        Self {
            points: self.points.clone(),
            crs: self.crs.clone(),
            projection: self.projection.clone(),
            outlines: Vec::new(),
            weights: None,
            ids: self.ids.clone(),
            nodes: self.nodes.clone(),
            demands: None,
            facts: self.facts.clone(),
            ..*self
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Distances {
    /// Straight lines or great circles between the points.
    Points,
    /// One row a client.
    Dense(Vec<f64>),
    /// A client, a site and their distance.
    Sparse(Vec<(usize, usize, f64)>),
    Graph(Vec<(usize, usize, f64)>),
    /// Roads, with the clients and sites on them.
    Network(Box<InstanceBuilder>),
}

/// A table of links.
#[derive(Clone, Debug)]
pub(crate) struct Links {
    /// The ids of the nodes.
    pub(crate) nodes: Vec<String>,
    /// A two-way link is two of these.
    pub(crate) arcs: Vec<(usize, usize, f64)>,
    pub(crate) unit: Option<Unit>,
}

/// The table with `width` columns, turned so that its columns are the rows.
pub(crate) fn transposed(table: &[f64], width: usize) -> Vec<f64> {
    (0..width).flat_map(|column| table.iter().skip(column).step_by(width).copied()).collect()
}

#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) format: Format,
    pub(crate) clients: Places,
    /// `None` when the clients are the sites.
    pub(crate) sites: Option<Places>,
    pub(crate) distances: Distances,
    /// The distances in words, where their kind does not say it all.
    pub(crate) rule: Option<String>,
    /// The unit of a table's distances.
    pub(crate) unit: Option<Unit>,
    pub(crate) rounding: Rounding,
    pub(crate) p: Option<usize>,
    pub(crate) capacities: Option<Vec<f64>>,
    pub(crate) unit_costs: Option<Vec<Vec<f64>>>,
}

impl Draft {
    pub(crate) fn new(format: Format, clients: Places, distances: Distances) -> Self {
        let (sites, rule, unit, p, capacities, unit_costs) = Default::default();
        let rounding = Rounding::None;
        Self { format, clients, sites, distances, rule, unit, rounding, p, capacities, unit_costs }
    }

    pub(crate) fn site_count(&self) -> usize {
        self.sites.as_ref().unwrap_or(&self.clients).count
    }
}
