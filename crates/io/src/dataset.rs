//! What reading gives.

use crate::Format;
use crate::draft::Places;
use crate::projection::Projection;
use crate::reader::Settings;
use location_core::{Geometry, Instance};
use std::borrow::Cow;

/// A choice that reading made, such as the columns or the distance, for showing to the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    topic: String,
    text: String,
}

impl Note {
    pub(crate) fn new(topic: &str, text: String) -> Self {
        Self { topic: topic.to_owned(), text }
    }

    /// One word: `columns`, `weights`, `distance` or `note`. Later releases may add others.
    pub fn topic(&self) -> &str {
        &self.topic
    }

    /// The choice in words, which may change between releases.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// An instance, with what else its files said.
#[derive(Clone, Debug)]
pub struct Dataset {
    pub(crate) settings: Settings,
    pub(crate) instance: Instance,
    pub(crate) format: Format,
    pub(crate) p: Option<usize>,
    pub(crate) notes: Vec<Note>,
    /// Where to draw clients and sites whose distances come from a table.
    pub(crate) drawn: Option<[Vec<[f64; 2]>; 2]>,
    pub(crate) geographic: bool,
}

impl Dataset {
    /// The clients, sites and distances. Existing sites from a file of points come last.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The instance alone.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// The number of sites to open, if the file gives one.
    pub fn p(&self) -> Option<usize> {
        self.p
    }

    /// The format of the main file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Which columns, weights and distance were used.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Where the clients are. Unlike the instance, a dataset may know that beside a table.
    pub fn client_points(&self) -> Option<&[[f64; 2]]> {
        self.instance.client_points().or(self.drawn.as_ref().map(|[clients, _]| &clients[..]))
    }

    /// Where the sites are. A site that a file of sites leaves out is at NaN.
    pub fn site_points(&self) -> Option<&[[f64; 2]]> {
        self.instance.site_points().or(self.drawn.as_ref().map(|[_, sites]| &sites[..]))
    }

    /// Whether points are `[latitude, longitude]` rather than `[x, y]`.
    pub fn is_geographic(&self) -> bool {
        self.geographic
    }
}

/// An instance that came from no file, so that it can have a [`Report`](crate::Report).
impl From<Instance> for Dataset {
    fn from(instance: Instance) -> Self {
        Self {
            settings: Settings::default(),
            geographic: instance.geometry() == Geometry::Geographic,
            instance,
            format: Format::Auto,
            p: None,
            notes: Vec::new(),
            drawn: None,
        }
    }
}

/// Points with demands: the input of a Weber problem.
#[derive(Clone, Debug)]
pub struct Customers {
    pub(crate) settings: Settings,
    /// The customers as the file has them.
    pub(crate) places: Places,
    /// The plane that degrees were projected on, and the customers in it.
    pub(crate) projected: Option<(Projection, Vec<[f64; 2]>)>,
    pub(crate) format: Format,
    pub(crate) capacities: Option<Vec<f64>>,
    pub(crate) unit_costs: Option<Vec<Vec<f64>>>,
    pub(crate) notes: Vec<Note>,
}

impl Customers {
    /// A Weber instance with these customers, and the file's capacities and unit costs if it has them.
    pub fn builder(&self) -> weber::InstanceBuilder {
        let mut builder = weber::Instance::planar(self.points().iter().copied());
        if let Some(capacities) = self.capacities.clone() {
            builder = builder.capacities(capacities);
        }
        if let Some(unit_costs) = self.unit_costs.clone() {
            builder = builder.unit_costs(unit_costs);
        }
        builder.demands(self.demands().iter().copied())
    }

    /// Each customer's `[x, y]`. Latitudes and longitudes become metres east and north of their
    /// centre, in the azimuthal equidistant projection.
    pub fn points(&self) -> &[[f64; 2]] {
        let projected = self.projected.as_ref().map(|(_, points)| points);
        projected.or(self.places.points.as_ref()).map_or(&[], Vec::as_slice)
    }

    /// The `[latitude, longitude]` of a point in the customers' plane, if the file had degrees.
    pub fn to_degrees(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        self.projected.as_ref().map(|(projection, _)| projection.to_degrees(point))
    }

    /// Each customer's demand, which is 1 if the files give none.
    pub fn demands(&self) -> &[f64] {
        self.places.weights.as_deref().unwrap_or_default()
    }

    /// A customer's id. Without given ids it is the 1-based position.
    pub fn id(&self, customer: usize) -> Cow<'_, str> {
        let given = self.places.ids.as_ref().and_then(|ids| ids.get(customer));
        given.map_or_else(|| customer.saturating_add(1).to_string().into(), Cow::from)
    }

    /// Each facility's capacity, if the file gives them.
    pub fn capacities(&self) -> Option<&[f64]> {
        self.capacities.as_deref()
    }

    /// The cost of a unit of flow over a unit of distance, one row a facility, if the file has it.
    pub fn unit_costs(&self) -> Option<&[Vec<f64>]> {
        self.unit_costs.as_deref()
    }

    /// The format of the file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Which columns and weights were used.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}
