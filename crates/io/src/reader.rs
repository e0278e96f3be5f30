//! Saying which files to read, and how.

use crate::error::Result;
use crate::{Customers, Dataset, Decimal, Format, ReadError, Role, assemble};
use location_core::Rounding;
use std::path::{Path, PathBuf};

/// Reads one file with every default; short for `Reader::new(path).read()`.
///
/// # Errors
/// As [`Reader::read`].
pub fn read(path: impl Into<PathBuf>) -> Result<Dataset, ReadError> {
    Reader::new(path).read()
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Settings {
    pub(crate) path: PathBuf,
    pub(crate) format: Format,
    pub(crate) weights: Option<PathBuf>,
    pub(crate) clients: Option<PathBuf>,
    pub(crate) sites: Option<PathBuf>,
    pub(crate) existing: Option<PathBuf>,
    pub(crate) require: Vec<String>,
    pub(crate) forbid: Vec<String>,
    pub(crate) columns: Vec<(Role, String)>,
    pub(crate) round: Option<Rounding>,
    pub(crate) earth_radius: Option<f64>,
    pub(crate) encoding: Option<String>,
    pub(crate) decimal: Decimal,
    pub(crate) sheet: Option<String>,
}

impl Settings {
    /// The name that the user gave this role's column.
    pub(crate) fn column(&self, role: Role) -> Option<&str> {
        self.columns.iter().rfind(|named| named.0 == role).map(|named| named.1.as_str())
    }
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

    /// Every file that reading will open.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let Settings { path, weights, clients, sites, existing, .. } = &self.0;
        let others = [weights, clients, sites, existing].into_iter().flatten();
        std::iter::once(path).chain(others).map(PathBuf::as_path)
    }

    /// Reads the instance of a discrete problem.
    ///
    /// # Errors
    /// When a file is unreadable, malformed, ambiguous or too large, or does not fit the others.
    pub fn read(&self) -> Result<Dataset, ReadError> {
        assemble::dataset(&self.0)
    }

    /// Reads points and demands for a Weber problem. Settings about sites and distances are unused.
    ///
    /// # Errors
    /// As [`read`](Self::read), when the file has no coordinates, and when latitudes and
    /// longitudes span too much of the globe for one plane.
    pub fn read_customers(&self) -> Result<Customers, ReadError> {
        assemble::customers(&self.0)
    }
}
