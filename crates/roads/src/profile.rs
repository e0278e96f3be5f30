//! Which ways a car, a walker or a cyclist may use, in which direction, and how fast.
//!
//! Who may use a class without further tags follows the worldwide table on the page "OSM tags for
//! routing/Access restrictions" of OpenStreetMap's wiki. The speeds are this project's estimates.

use crate::error::Error;
use crate::tags::{self, DIRECTIONS, Tags, WALKING_SPEED};
use Use::{Never, Open, Tagged};

/// A way of travelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// By private car.
    Drive,
    /// On foot.
    Walk,
    /// By bicycle.
    Bike,
}

impl Mode {
    /// The mode in a sentence, such as `driving`.
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Drive => "driving",
            Self::Walk => "walking",
            Self::Bike => "cycling",
        }
    }

    /// The access keys that name the mode, and those that include it, each from the most specific.
    fn keys(self) -> [&'static [&'static str]; 2] {
        match self {
            Self::Drive => [&["motorcar", "motor_vehicle"], &["vehicle", "access"]],
            Self::Walk => [&["foot"], &["access"]],
            Self::Bike => [&["bicycle"], &["vehicle", "access"]],
        }
    }
}

/// Whether a mode may use a class of way, and its speed there in km/h.
#[derive(Clone, Copy, Debug)]
enum Use {
    /// Unless an access tag forbids it.
    Open(f64),
    /// Only if a tag for that mode allows it.
    Tagged(f64),
    Never,
}

const WALK: Use = Open(WALKING_SPEED);
const RIDE: Use = Open(15.0);
const FERRY: &str = "ferry";
/// The name of the speed between a point and its road.
const OFF_ROAD: &str = "offroad";

/// The values of `highway`, and ferries, for driving, walking and cycling.
const CLASSES: &[(&str, [Use; 3])] = &[
    ("motorway", [Open(100.0), Tagged(WALKING_SPEED), Tagged(15.0)]),
    ("motorway_link", [Open(60.0), Tagged(WALKING_SPEED), Tagged(15.0)]),
    ("trunk", [Open(80.0), WALK, RIDE]),
    ("trunk_link", [Open(50.0), WALK, RIDE]),
    ("primary", [Open(60.0), WALK, RIDE]),
    ("primary_link", [Open(40.0), WALK, RIDE]),
    ("secondary", [Open(50.0), WALK, RIDE]),
    ("secondary_link", [Open(40.0), WALK, RIDE]),
    ("tertiary", [Open(40.0), WALK, RIDE]),
    ("tertiary_link", [Open(30.0), WALK, RIDE]),
    ("unclassified", [Open(30.0), WALK, RIDE]),
    ("road", [Open(30.0), WALK, RIDE]),
    ("residential", [Open(30.0), WALK, RIDE]),
    ("living_street", [Open(10.0), WALK, Open(10.0)]),
    ("service", [Open(15.0), WALK, RIDE]),
    ("track", [Tagged(15.0), WALK, Open(10.0)]),
    ("path", [Never, WALK, Open(10.0)]),
    ("cycleway", [Never, Tagged(WALKING_SPEED), RIDE]),
    ("bridleway", [Never, Tagged(WALKING_SPEED), Tagged(10.0)]),
    // A bicycle can be pushed along a pedestrian street, which is often the only way to its doors.
    ("pedestrian", [Tagged(10.0), WALK, WALK]),
    ("footway", [Never, WALK, Tagged(10.0)]),
    ("platform", [Never, WALK, Never]),
    ("corridor", [Never, WALK, Never]),
    ("steps", [Never, Open(2.5), Tagged(2.5)]),
    (FERRY, [Open(20.0), Open(20.0), Open(20.0)]),
];

/// How one way may be travelled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Passage {
    /// The km/h along the way and against it, where that is allowed.
    pub(crate) speeds: [Option<f64>; 2],
    /// The minutes of a ferry's whole crossing, which take the place of its speed.
    pub(crate) minutes: Option<f64>,
    /// Whether it can be entered from the side, as a tunnel, a motorway or a ferry cannot.
    pub(crate) has_frontage: bool,
}

/// A mode of travel with its speeds.
#[derive(Clone, Debug)]
pub struct Profile {
    pub(crate) mode: Mode,
    overrides: Vec<(String, f64)>,
}

impl Profile {
    /// The mode at its usual speeds.
    pub fn new(mode: Mode) -> Self {
        Self { mode, overrides: Vec::new() }
    }

    /// Sets the km/h on one class of road, whatever its `maxspeed` or `duration`. The class `all`
    /// stands for every road that is not named, and `offroad` for the way to the road.
    ///
    /// # Errors
    /// When the mode has no such class, or the speed is not from 0.1 to 1000.
    pub fn speed(mut self, class: &str, speed: f64) -> Result<Self, Error> {
        let usable = CLASSES.iter().filter(|class| !matches!(class.1[self.mode as usize], Never));
        let names: Vec<_> = usable.map(|class| class.0).chain(["all", OFF_ROAD]).collect();
        if !names.contains(&class) {
            let (mode, names) = (self.mode.in_words(), names.join(", "));
            return Err(Error::Speed(format!("{mode} has no class `{class}`; it has {names}")));
        } else if !(0.1..=1000.0).contains(&speed) {
            let fault = format!("the speed of `{class}` is {speed}, but must be 0.1 to 1000 km/h");
            return Err(Error::Speed(fault));
        }
        self.overrides.push((class.to_owned(), speed));
        Ok(self)
    }

    /// The km/h between a point and its road.
    pub fn off_road_speed(&self) -> f64 {
        self.given(OFF_ROAD).unwrap_or(WALKING_SPEED)
    }

    fn given(&self, class: &str) -> Option<f64> {
        self.overrides.iter().rfind(|given| given.0 == class).map(|given| given.1)
    }

    /// How a way with these tags may be travelled, if at all.
    pub(crate) fn passage(&self, tags: Tags) -> Option<Passage> {
        let is_ferry = tags.get("route") == Some(FERRY);
        let class = if is_ferry { FERRY } else { tags.get("highway")? };
        let (is_open, usual) =
            match CLASSES.iter().find(|own| own.0 == class)?.1[self.mode as usize] {
                Open(speed) => (true, speed),
                Tagged(speed) => (false, speed),
                Never => return None,
            };
        // People can cross a square, which its outline stands for. Cars keep to the mapped lanes.
        let is_open = is_open
            && tags.get(if self.mode == Mode::Drive { "area" } else { "motorroad" }) != Some("yes");
        let given = self.given(class).or(self.given("all").filter(|_| !is_ferry));
        let allowed = self.directions(tags, class);
        let speeds = [0, 1].map(|side| {
            let direction = DIRECTIONS[side];
            let says = |keys: &[&str]| {
                keys.iter().find_map(|key| tags::admits(tags.towards(key, direction)?))
            };
            let [own, wider] = self.mode.keys().map(says);
            let limit = tags.towards("maxspeed", direction).and_then(tags::speed_limit);
            let speed = match self.mode {
                _ if is_ferry => limit.unwrap_or(usual),
                Mode::Drive => limit.unwrap_or(usual),
                Mode::Bike if tags.get("bicycle") == Some("dismount") => usual.min(WALKING_SPEED),
                Mode::Bike | Mode::Walk => limit.map_or(usual, |limit| limit.min(usual)),
            };
            let admitted = own.unwrap_or(is_open && wider != Some(false));
            (admitted && allowed[side]).then(|| given.unwrap_or(speed))
        });
        let minutes = tags.get("duration").filter(|_| is_ferry && given.is_none());
        let is_enclosed =
            is_ferry || class.starts_with("motorway") || tags.get("tunnel") == Some("yes");
        let passage = Passage {
            speeds,
            minutes: minutes.and_then(tags::minutes),
            has_frontage: !is_enclosed,
        };
        (speeds != [None; 2]).then_some(passage)
    }

    /// Whether one-way rules allow travel along the way and against it.
    fn directions(&self, tags: Tags, class: &str) -> [bool; 2] {
        let says = |key| tags.get(key).and_then(tags::directions);
        let is_roundabout = matches!(tags.get("junction"), Some("roundabout" | "circular"));
        let vehicles = says("oneway").unwrap_or([true, !is_roundabout && class != "motorway"]);
        let is_contraflow = |&(key, value): &(&str, &str)| match key.strip_prefix("cycleway") {
            Some("" | ":left" | ":right" | ":both") => value.starts_with("opposite"),
            Some(":left:oneway" | ":right:oneway") => {
                tags::directions(value).is_some_and(|lane| lane != vehicles && lane.contains(&true))
            }
            _ => false,
        };
        match self.mode {
            Mode::Drive => says("oneway:motor_vehicle").unwrap_or(vehicles),
            Mode::Walk => says("oneway:foot").unwrap_or([true; 2]),
            Mode::Bike if tags.0.iter().any(is_contraflow) => {
                says("oneway:bicycle").unwrap_or([true; 2])
            }
            Mode::Bike => says("oneway:bicycle").unwrap_or(vehicles),
        }
    }
}
