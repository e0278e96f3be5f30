//! What the user said about the files.

use super::cells::Decimal;
use super::format::Format;
use super::role::Role;
use super::travel::RoadSettings;
use crate::unit::Distance;
use location_core::Rounding;
use std::path::PathBuf;

/// One field for each method of [`Reader`](crate::Reader).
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
    pub(crate) status: Option<String>,
    /// What `cost` and `capacity` were given.
    pub(crate) amounts: [Option<String>; 2],
    pub(crate) unweighted: bool,
    pub(crate) round: Option<Rounding>,
    pub(crate) earth_radius: Option<f64>,
    pub(crate) crs: Option<String>,
    pub(crate) encoding: Option<String>,
    pub(crate) decimal: Decimal,
    /// The main file's worksheet, layer, or member of an archive.
    pub(crate) sheet: Option<String>,
    pub(crate) symmetric: bool,
    pub(crate) self_distance: Option<Distance>,
    pub(crate) transpose: bool,
    pub(crate) unreachable: Vec<String>,
    pub(crate) roads: RoadSettings,
    pub(crate) strict: bool,
}

impl Settings {
    /// The name that the user gave this role's column.
    pub(crate) fn column(&self, role: Role) -> Option<&str> {
        self.columns.iter().rfind(|named| named.0 == role).map(|named| named.1.as_str())
    }
}
