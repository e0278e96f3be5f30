//! Saying which files to read, and how.

use super::settings::Settings;
use super::site_facts::Amount;
use super::{Customers, Dataset, Decimal, Format, RoadMeasure, Role, Travel, decode, instance};
use crate::error::{ReadError, Result};
use crate::unit::Distance;
use location_core::Rounding;
use std::path::{Path, PathBuf};

/// Reads one file with every default; short for `Reader::new(path).read()`.
///
/// # Errors
/// As [`Reader::read`].
pub fn read(path: impl Into<PathBuf>) -> Result<Dataset, ReadError> {
    Reader::new(path).read()
}

/// The files of an instance, and how to read them.
///
/// ```
/// use location_core::Rounding;
/// use location_io::{Reader, Role};
///
/// # let folder = tempfile::tempdir()?;
/// # let [homes, plots] = ["homes.csv", "plots.csv"].map(|name| folder.path().join(name));
/// std::fs::write(&homes, "x,y,children\n0,0,2\n5,5,3\n")?;
/// std::fs::write(&plots, "id,x,y\n007,1,1\n")?;
/// let reader = Reader::new(&homes).sites(&plots).column(Role::Weight, "children");
/// let instance = reader.round(Rounding::Floor).read()?.into_instance();
/// assert_eq!((instance.weights(), instance.distance(1, 0)), (&[2.0, 3.0][..], 5.0));
/// assert_eq!(instance.site_id(0), "007");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Reader(pub(crate) Settings);

impl Reader {
    /// A reader of the main file: the clients, or a table of distances.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(Settings { path: path.into(), ..Settings::default() })
    }

    /// Another main file, whose format is detected anew.
    pub fn path(mut self, path: impl Into<PathBuf>) -> Self {
        (self.0.path, self.0.format) = (path.into(), Format::Auto);
        self
    }

    /// The format of the main file. That of the others is always detected.
    pub fn format(mut self, format: Format) -> Self {
        self.0.format = format;
        self
    }

    /// A file of weights: one a line in the clients' order, or a table of ids and weights.
    pub fn weights(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.weights = Some(path.into());
        self
    }

    /// Beside a table of distances, a file of the clients by id, with their points or weights.
    pub fn clients(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.clients = Some(path.into());
        self
    }

    /// A file of candidate sites: points, or the ids of those sites of the main file that may open.
    pub fn sites(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.sites = Some(path.into());
        self
    }

    /// A file of sites that are open already: points, or ids.
    pub fn existing(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.existing = Some(path.into());
        self
    }

    /// The ids of candidates that must open.
    pub fn require(mut self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.require.extend(ids.into_iter().map(Into::into));
        self
    }

    /// The ids of candidates that must stay closed.
    pub fn forbid(mut self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.forbid.extend(ids.into_iter().map(Into::into));
        self
    }

    /// Names the column of a role, in each file that has it, by header or by 1-based position.
    /// The name `none` leaves the role without a column.
    pub fn column(mut self, role: Role, name: impl Into<String>) -> Self {
        self.0.columns.push((role, name.into()));
        self
    }

    /// Rounds the exact distances. TSPLIB files default to their own rule, others to none.
    pub fn round(mut self, rounding: Rounding) -> Self {
        self.0.round = Some(rounding);
        self
    }

    /// The sphere's radius for latitudes and longitudes; the default is 6,371,008.8 metres.
    pub fn earth_radius(mut self, radius: f64) -> Self {
        self.0.earth_radius = Some(radius);
        self
    }

    /// The encoding of files without a byte-order mark, such as `windows-1250`. By default text
    /// that is neither UTF-8 nor UTF-16 is read in its likeliest code page, with a note.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.0.encoding = Some(label.into());
        self
    }

    /// The decimal mark.
    pub fn decimal(mut self, decimal: Decimal) -> Self {
        self.0.decimal = decimal;
        self
    }

    /// The worksheet of the main file; the default is the first visible one that holds a table.
    pub fn sheet(mut self, name: impl Into<String>) -> Self {
        self.0.sheet = Some(name.into());
        self
    }

    /// The layer of a GeoPackage, or the file in a zip archive, that is the main file. Any file may
    /// also be named as `city.gpkg:schools` or `book.xlsx:Sites`.
    pub fn layer(self, name: impl Into<String>) -> Self {
        self.sheet(name)
    }

    /// The coordinate system of files that declare none, such as `EPSG:25832`. Files in two
    /// different projections are both converted to it.
    pub fn crs(mut self, code: impl Into<String>) -> Self {
        self.0.crs = Some(code.into());
        self
    }

    /// The sites' column that holds `existing`, `required`, `forbidden` or `candidate`.
    pub fn status(mut self, column: impl Into<String>) -> Self {
        self.0.status = Some(column.into());
        self
    }

    /// The sites' opening costs: one number for all, a column's header, or `auto` for the files' own.
    /// Without this, such data is unused and draws a warning, which `none` silences.
    pub fn cost(mut self, source: impl ToString) -> Self {
        self.0.amounts[Amount::Cost as usize] = Some(source.to_string());
        self
    }

    /// The sites' capacities, given as the [costs](Self::cost) are. Existing sites need them too.
    pub fn capacity(mut self, source: impl ToString) -> Self {
        self.0.amounts[Amount::Capacity as usize] = Some(source.to_string());
        self
    }

    /// Makes every client weigh 1 in the objective. Its demand still uses capacity.
    pub fn unweighted(mut self, unweighted: bool) -> Self {
        self.0.unweighted = unweighted;
        self
    }

    /// Gives a pair that a table lacks the distance of the way back. Every place of the table is
    /// then both a client and a site.
    pub fn symmetric(mut self, symmetric: bool) -> Self {
        self.0.symmetric = symmetric;
        self
    }

    /// The distance from a client to the site of the same id, whatever the table says.
    pub fn self_distance(mut self, distance: impl Into<Distance>) -> Self {
        self.0.self_distance = Some(distance.into());
        self
    }

    /// Reads the rows of a matrix, or the origins of a long table, as the sites.
    pub fn transpose(mut self, transpose: bool) -> Self {
        self.0.transpose = transpose;
        self
    }

    /// Adds a text or number, such as `NA` or `-1`, that marks an unreachable pair in a table.
    pub fn unreachable(mut self, value: impl Into<String>) -> Self {
        self.0.unreachable.push(value.into());
        self
    }

    /// Measures distances along roads. With an OpenStreetMap extract (`.osm.pbf`), clients and sites
    /// are points. With a table of links `from,to,distance[,oneway]`, they are the ids of nodes.
    pub fn roads(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.roads.path = Some(path.into());
        self
    }

    /// How an extract's roads are travelled; the default is by car.
    pub fn travel(mut self, travel: Travel) -> Self {
        self.0.roads.travel = Some(travel);
        self
    }

    /// Whether the distances along an extract's roads are minutes, the default, or metres.
    pub fn measure(mut self, measure: RoadMeasure) -> Self {
        self.0.roads.measure = Some(measure);
        self
    }

    /// Sets the km/h on a class of an extract's roads, such as `residential` or `ferry`, whatever
    /// their limits. `all` is every road not named, and `offroad` the way from a point to its road.
    pub fn speed(mut self, class: impl Into<String>, speed: f64) -> Self {
        self.0.roads.speeds.push((class.into(), speed));
        self
    }

    /// Lets trips along roads run from the site to the client, as an ambulance's do.
    pub fn from_sites(mut self, from_sites: bool) -> Self {
        self.0.roads.from_sites = from_sites;
        self
    }

    /// Makes every [warning](Dataset::warnings) an error.
    pub fn strict(mut self, strict: bool) -> Self {
        self.0.strict = strict;
        self
    }

    /// Every file that was named, without any `:layer`. A shapefile has further files beside it.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let Settings { path, weights, clients, sites, existing, roads, .. } = &self.0;
        let others = [weights, clients, sites, existing, &roads.path].into_iter().flatten();
        std::iter::once(path).chain(others).map(|path| decode::split_part(path).0)
    }

    /// Reads the instance of a discrete problem.
    ///
    /// # Errors
    /// When a file is unreadable, malformed, ambiguous or too large, or does not fit the others.
    pub fn read(&self) -> Result<Dataset, ReadError> {
        self.read_with_progress(|_| ())
    }

    /// Like [`read`](Self::read), and tells `progress` which fraction of an OpenStreetMap extract has
    /// been read.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn read_with_progress(&self, mut progress: impl FnMut(f64)) -> Result<Dataset, ReadError> {
        instance::dataset(&self.0, &mut progress)
    }

    /// Reads points and demands for a Weber problem. Settings about sites and distances are unused.
    ///
    /// # Errors
    /// As [`read`](Self::read), when the file has no coordinates, and when latitudes and
    /// longitudes span too much of the globe for one plane.
    pub fn read_customers(&self) -> Result<Customers, ReadError> {
        instance::customers(&self.0)
    }
}
