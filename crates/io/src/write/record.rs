//! Schema 1 of a result. Fields may be added, and every added field must have a default.

use crate::read::decode::split_part;
use crate::read::settings::Settings;
use crate::read::travel::RoadSettings;
use crate::{Decimal, Format, Note};
use location_control::Outcome;
use location_core::Rounding;
use location_core::model::Value;
use serde::{Deserialize, Serialize, Serializer};
use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};

pub(super) const SCHEMA: u32 = 1;

/// A number that is written without a fraction if it is an integer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(transparent)]
pub(crate) struct Number(pub(crate) f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 && self.0.abs() < 9e15 {
            serializer.serialize_i64(self.0 as i64)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

/// Writes a choice by its name.
mod by_name {
    use serde::{Deserialize, Deserializer, Serializer, de::Error};
    use std::{fmt::Display, str::FromStr};

    pub(super) fn serialize<S: Serializer>(
        choice: &impl Display,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        to.collect_str(choice)
    }

    pub(super) fn deserialize<'de, T: FromStr<Err: Display>, D: Deserializer<'de>>(
        from: D,
    ) -> Result<T, D::Error> {
        String::deserialize(from)?.parse().map_err(D::Error::custom)
    }
}

/// Declares a struct whose `optional` fields are left out when they are empty.
macro_rules! record {
    ($(#[$meta:meta])* $name:ident { $($(#[$attribute:meta])* $field:ident: $kind:ty,)* }
     optional { $($extra:ident: $extra_kind:ty,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        pub(crate) struct $name {
            $($(#[$attribute])* pub(crate) $field: $kind,)*
            $(#[serde(default, skip_serializing_if = "is_empty")] pub(crate) $extra: $extra_kind,)*
        }
    };
}

fn is_empty<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

record! {
    Record {
        schema: u32,
        problem: String,
        #[serde(default)]
        method: String,
        #[serde(flatten)]
        run: Run,
        #[serde(default)]
        warnings: Vec<String>,
    } optional {
        unit: Option<String>,
        existing: Vec<Site>,
        facilities: Option<Vec<Place>>,
        radius: Option<Number>,
        parameters: BTreeMap<String, Value>,
        norm: Option<String>,
        capacities: Option<Vec<Number>>,
        statistics: Statistics,
        input: Option<Input>,
        sweep: Vec<Step>,
        assignments: Option<Vec<Option<usize>>>,
        flows: Option<Vec<Flow>>,
    }
}

record! {
    /// One solve.
    Run {
        status: String,
        objective: Number,
        bound: Option<Number>,
        gap: Option<Number>,
        #[serde(default)]
        seconds: f64,
    } optional {
        certified_bound: Option<Number>,
        p: Option<usize>,
        opening_cost: Option<Number>,
        transport_cost: Option<Number>,
        backup: Option<Backup>,
        sites: Option<Vec<Site>>,
        closed: Vec<Site>,
    }
}

record! {
    /// One solve of a sweep. Its service is kept only if capacities make that more than the nearest.
    Step {
        #[serde(flatten)]
        run: Run,
    } optional {
        budget: Option<Number>,
        assignments: Option<Vec<Option<usize>>>,
        flows: Option<Vec<Flow>>,
    }
}

record! {
    /// The weight that is covered twice.
    Backup {
        weight: Number,
        bound: Option<Number>,
    } optional {}
}

record! {
    Site {
        index: usize,
        id: Option<String>,
        #[serde(flatten)]
        place: Place,
    } optional {}
}

record! {
    Place {} optional {
        x: Option<Number>,
        y: Option<Number>,
        lat: Option<Number>,
        lon: Option<Number>,
        load: Option<Number>,
        clients: Option<usize>,
        capacity: Option<Number>,
        cost: Option<Number>,
        group: Option<String>,
    }
}

record! {
    /// Weber's flows have a facility and a customer, and others a site and a client.
    Flow {} optional {
        facility: Option<usize>,
        customer: Option<usize>,
        site: Option<usize>,
        client: Option<usize>,
        amount: Option<Number>,
    }
}

record! {
    Statistics {
        clients: usize,
        weight: Number,
        served_clients: usize,
        served_weight: Number,
        mean_distance: Option<Number>,
        largest_distance: Option<Number>,
    } optional {}
}

record! {
    /// How to read the input again.
    Input {
        path: String,
        #[serde(default, with = "by_name")]
        format: Format,
    } optional {
        weights: Option<String>,
        clients: Option<String>,
        sites: Option<String>,
        existing: Option<String>,
        require: Vec<String>,
        forbid: Vec<String>,
        columns: BTreeMap<String, String>,
        round: Option<Rounding>,
        earth_radius: Option<Number>,
        encoding: Option<String>,
        decimal: Option<String>,
        sheet: Option<String>,
        status: Option<String>,
        cost: Option<String>,
        capacity: Option<String>,
        unweighted: bool,
        crs: Option<String>,
        symmetric: bool,
        self_distance: Option<String>,
        transpose: bool,
        unreachable: Vec<String>,
        roads: Option<String>,
        travel: Option<String>,
        measure: Option<String>,
        speeds: Vec<(String, f64)>,
        from_sites: bool,
        notes: Vec<(String, String)>,
    }
}

impl Run {
    pub(super) fn new(outcome: &Outcome) -> Self {
        Self {
            status: outcome.status().name().to_owned(),
            objective: Number(outcome.objective()),
            bound: outcome.bound().map(Number),
            gap: outcome.gap().filter(|gap| gap.is_finite()).map(Number),
            seconds: outcome.elapsed().as_secs_f64(),
            ..Self::default()
        }
    }
}

impl Step {
    /// What the sweep varies, by its name, and its value here.
    pub(crate) fn varied(&self) -> (&'static str, f64) {
        match self.budget {
            Some(budget) => ("budget", budget.0),
            None => ("p", self.run.p.unwrap_or(0) as f64),
        }
    }
}

impl Input {
    pub(super) fn new(settings: &Settings, format: Format, notes: &[Note]) -> Self {
        let text = |path: &Option<PathBuf>| path.as_ref().map(|path| path.display().to_string());
        let notes = notes.iter().filter(|note| !note.is_warning());
        let columns = settings.columns.iter().map(|(role, name)| (role.to_string(), name.clone()));
        let [cost, capacity] = settings.amounts.clone();
        Self {
            path: settings.path.display().to_string(),
            format,
            weights: text(&settings.weights),
            clients: text(&settings.clients),
            sites: text(&settings.sites),
            existing: text(&settings.existing),
            require: settings.require.clone(),
            forbid: settings.forbid.clone(),
            columns: columns.collect(),
            round: settings.round,
            earth_radius: settings.earth_radius.map(Number),
            encoding: settings.encoding.clone(),
            decimal: (settings.decimal != Decimal::Auto).then(|| settings.decimal.to_string()),
            sheet: settings.sheet.clone(),
            status: settings.status.clone(),
            cost,
            capacity,
            unweighted: settings.unweighted,
            crs: settings.crs.clone(),
            symmetric: settings.symmetric,
            self_distance: settings.self_distance.map(|distance| distance.to_string()),
            transpose: settings.transpose,
            unreachable: settings.unreachable.clone(),
            roads: text(&settings.roads.path),
            travel: settings.roads.travel.map(|travel| travel.to_string()),
            measure: settings.roads.measure.map(|measure| measure.to_string()),
            speeds: settings.roads.speeds.clone(),
            from_sites: settings.roads.from_sites,
            notes: notes.map(|note| (note.topic().into(), note.text().into())).collect(),
        }
    }

    /// The settings again. A path that leads nowhere is looked for in the `result`'s folder.
    pub(super) fn settings(&self, result: &Path) -> Result<Settings, Box<dyn Error>> {
        let is_file = |path: &Path| split_part(path).0.is_file();
        let find = |path: &String| {
            let (given, folder) = (Path::new(path), result.parent().unwrap_or(result));
            let beside = [folder.join(given), folder.join(given.file_name().unwrap_or_default())];
            let moved =
                beside.into_iter().find(|path| !is_file(given) && !given.exists() && is_file(path));
            moved.unwrap_or_else(|| given.to_owned())
        };
        let columns =
            self.columns.iter().map(|(role, name)| role.parse().map(|r| (r, name.clone())));
        Ok(Settings {
            path: find(&self.path),
            format: self.format,
            weights: self.weights.as_ref().map(find),
            clients: self.clients.as_ref().map(find),
            sites: self.sites.as_ref().map(find),
            existing: self.existing.as_ref().map(find),
            require: self.require.clone(),
            forbid: self.forbid.clone(),
            columns: columns.collect::<Result<_, _>>()?,
            round: self.round,
            earth_radius: self.earth_radius.map(|radius| radius.0),
            encoding: self.encoding.clone(),
            decimal: self.decimal.as_deref().map_or(Ok(Decimal::Auto), str::parse)?,
            sheet: self.sheet.clone(),
            status: self.status.clone(),
            amounts: [self.cost.clone(), self.capacity.clone()],
            unweighted: self.unweighted,
            crs: self.crs.clone(),
            symmetric: self.symmetric,
            self_distance: self.self_distance.as_deref().map(str::parse).transpose()?,
            transpose: self.transpose,
            unreachable: self.unreachable.clone(),
            roads: RoadSettings {
                path: self.roads.as_ref().map(find),
                travel: self.travel.as_deref().map(str::parse).transpose()?,
                measure: self.measure.as_deref().map(str::parse).transpose()?,
                speeds: self.speeds.clone(),
                from_sites: self.from_sites,
            },
            strict: false,
        })
    }
}
