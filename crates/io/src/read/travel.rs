//! What the user said about travel along roads.

use std::path::PathBuf;

location_control::methods! {
    /// A way of travelling along the roads of an OpenStreetMap extract.
    pub enum Travel {
        /// By private car.
        #[default]
        Drive = "drive",
        /// On foot.
        Walk = "walk",
        /// By bicycle.
        Bike = "bike",
    }
}

location_control::methods! {
    /// What the distances along the roads of an OpenStreetMap extract are.
    pub enum RoadMeasure {
        /// The minutes of the quickest route.
        #[default]
        Time = "time",
        /// The metres of the shortest route.
        Length = "length",
    }
}

/// One field for each method of [`Reader`](crate::Reader) that is about roads.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RoadSettings {
    pub(crate) path: Option<PathBuf>,
    pub(crate) travel: Option<Travel>,
    pub(crate) measure: Option<RoadMeasure>,
    pub(crate) speeds: Vec<(String, f64)>,
    pub(crate) from_sites: bool,
}
