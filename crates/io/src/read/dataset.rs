//! What reading gives.

use super::context::{Note, warnings};
use super::draft::{Outline, Places};
use super::road_map::RoadMap;
use super::settings::Settings;
use super::{Format, radius};
use crate::error::{ErrorKind, ReadError};
use crate::geo::{Crs, Projection};
use crate::unit::{Distance, Unit};
use location_core::model::{self, Model, Parameter};
use location_core::{Geometry, Instance};
use std::borrow::Cow;
use std::sync::Arc;

/// An instance, with what else its files said.
#[derive(Clone, Debug)]
pub struct Dataset {
    pub(crate) settings: Settings,
    pub(crate) instance: Instance,
    pub(crate) format: Format,
    pub(crate) p: Option<usize>,
    pub(crate) notes: Vec<Note>,
    /// Where to draw clients and sites whose distances come from a table or from roads.
    pub(crate) drawn: Option<[Vec<[f64; 2]>; 2]>,
    pub(crate) geographic: bool,
    pub(crate) crs: Option<Crs>,
    /// The unit of the distances.
    pub(crate) unit: Option<Unit>,
    /// The polygons of the clients, and of sites from a file of their own.
    pub(crate) outlines: [Vec<Outline>; 2],
    /// The roads of an extract, for a map.
    pub(crate) roads: Option<Arc<RoadMap>>,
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

    /// The covering radius, if the file says who covers whom and so needs none.
    pub fn radius(&self) -> Option<f64> {
        (self.format == Format::Scp).then_some(0.0)
    }

    /// The format of the main file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Which columns, weights and distance were used.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What was read in a legitimate way but looks like a slip, each with its remedy. These are
    /// also among the [notes](Self::notes).
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        warnings(&self.notes)
    }

    /// The [warnings](Self::warnings), and those that depend on the question: that its radius looks to
    /// be in another unit, or that the opening costs do not bear on it.
    pub fn warnings_for(&self, model: &dyn Model, settings: &model::Settings) -> Vec<String> {
        let radius = settings.number(Parameter::RADIUS).ok();
        let radius = radius.and_then(|radius| radius::warning(&self.instance, radius, self.unit));
        let is_idle = self.instance.costs().is_some() && !model.counts_costs(settings);
        let costs = is_idle.then(|| {
            format!(
                "the opening costs are reported, but do not change what {} chooses; pass --budget, \
                 or use fixed-charge",
                model.name()
            )
        });
        self.warnings().map(str::to_owned).chain(radius).chain(costs).collect()
    }

    /// The symbol of the distances' unit, such as `m` or `min`, if the input says it.
    pub fn unit(&self) -> Option<&str> {
        self.unit.map(|unit| unit.symbol)
    }

    /// A distance in the unit of the instance.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("trips.csv");
    /// std::fs::write(&path, "client,site,seconds\nAsh,Mill,420\n")?;
    /// assert_eq!(location_io::read(&path)?.convert("10min".parse()?)?, 600.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When the distance has a unit and the input has none, or one is a time and the other a length.
    pub fn convert(&self, distance: Distance) -> Result<f64, ReadError> {
        let fault = |why| ReadError::new(ErrorKind::Mismatch, &self.settings.path, why);
        distance.in_unit(self.unit).map_err(fault)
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
            crs: None,
            unit: None,
            outlines: Default::default(),
            roads: None,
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
    /// The unit of the plane.
    pub(crate) unit: Option<Unit>,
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

    /// What was read in a legitimate way but looks like a slip, each with its remedy.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        warnings(&self.notes)
    }
}
