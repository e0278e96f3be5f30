//! What a format's reader hands on, before further files and settings apply.

use crate::dataset::Note;
use crate::reader::Settings;
use crate::{Format, Role};
use location_core::Rounding;

/// Clients or sites, with as much as the file says of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    pub(crate) count: usize,
    /// `[x, y]`, or `[latitude, longitude]` if `geographic`.
    pub(crate) points: Option<Vec<[f64; 2]>>,
    pub(crate) geographic: bool,
    pub(crate) weights: Option<Vec<f64>>,
    pub(crate) ids: Option<Vec<String>>,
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
}

#[derive(Clone, Debug)]
pub(crate) enum Distances {
    /// Straight lines or great circles between the points.
    Points,
    Dense(Vec<f64>),
    Sparse(Vec<(usize, usize, f64)>),
    Graph(Vec<(usize, usize, f64)>),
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
    pub(crate) rounding: Rounding,
    pub(crate) p: Option<usize>,
    pub(crate) capacities: Option<Vec<f64>>,
    pub(crate) unit_costs: Option<Vec<Vec<f64>>>,
}

impl Draft {
    pub(crate) fn new(format: Format, clients: Places, distances: Distances) -> Self {
        let (sites, rule, p, capacities, unit_costs) = (None, None, None, None, None);
        let rounding = Rounding::None;
        Self { format, clients, sites, distances, rule, rounding, p, capacities, unit_costs }
    }
}

/// What a file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The main file of a discrete problem.
    Instance,
    /// Weighted points alone.
    Customers,
    /// Points alone.
    Sites,
}

/// The settings of one reading, and what it has found worth telling.
#[derive(Debug)]
pub(crate) struct Context<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) purpose: Purpose,
    pub(crate) notes: Vec<Note>,
    /// The roles whose named column was found in some file.
    pub(crate) found: Vec<Role>,
    /// The headers seen so far.
    pub(crate) headers: Vec<String>,
    /// Columns of numbers that might have been meant as weights.
    pub(crate) spare: Vec<String>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(settings: &'a Settings, purpose: Purpose) -> Self {
        let (notes, found, headers, spare) = Default::default();
        Self { settings, purpose, notes, found, headers, spare }
    }

    pub(crate) fn note(&mut self, topic: &str, text: impl Into<String>) {
        self.notes.push(Note::new(topic, text.into()));
    }
}
