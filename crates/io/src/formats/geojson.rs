//! GeoJSON points as a table: the coordinates, then one column a property.

use crate::error::{ErrorKind, ReadError, Result, quoted};
use crate::text::{Grid, Origin};
use serde::Deserialize;
use serde_json::{Map, Value};
use std::collections::BTreeSet;
use std::path::Path;

const MAX_PROPERTIES: usize = 2_000;

/// A collection, a feature or a geometry.
#[derive(Deserialize)]
struct Object {
    #[serde(rename = "type")]
    kind: String,
    features: Option<Vec<Object>>,
    geometry: Option<Box<Object>>,
    coordinates: Option<Value>,
    properties: Option<Map<String, Value>>,
    id: Option<Value>,
    crs: Option<Box<Value>>,
}

impl Object {
    fn position(&self) -> Result<[&Value; 2], String> {
        let geometry = self.geometry.as_deref().unwrap_or(self);
        let coordinates = geometry.coordinates.as_ref().and_then(Value::as_array);
        let position = match (geometry.kind.as_str(), coordinates.map(Vec::as_slice)) {
            ("Point", position) => position,
            ("MultiPoint", Some([only])) => only.as_array().map(Vec::as_slice),
            ("Feature", _) => return Err("it has no geometry".into()),
            (other, _) => return Err(format!("it is a {}, not a single point", quoted(other))),
        };
        match position {
            Some([east, north, ..]) if !(east.is_null() || north.is_null()) => Ok([east, north]),
            _ => Err("its point has no two coordinates".into()),
        }
    }
}

pub(super) fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

pub(crate) fn grid(path: &Path, text: &str) -> Result<Grid> {
    let root: Object = serde_json::from_str(text).map_err(|error| ReadError::json(path, &error))?;
    let features = root.features.as_deref().unwrap_or(std::slice::from_ref(&root));
    // Files from before RFC 7946 may name a projected system.
    let system = root.crs.as_ref().map(|crs| crs.to_string());
    let degrees = ["CRS84", "CRS83", "4326", "4269", "4258", "4283", "4674", "7844", "4617"];
    let planar = system.is_some_and(|name| !degrees.iter().any(|code| name.contains(code)));
    let properties = features.iter().flat_map(|feature| feature.properties.iter().flatten());
    let keys: BTreeSet<_> = properties.map(|(key, _)| key.as_str()).collect();
    if keys.len() > MAX_PROPERTIES {
        let message = format!("has more than the limit of {MAX_PROPERTIES} property names");
        return Err(ReadError::new(ErrorKind::TooLarge, path, message));
    }
    let own_ids = features.iter().any(|feature| feature.id.is_some())
        && !keys.iter().any(|key| key.eq_ignore_ascii_case("id"));
    let mut grid = Grid::new(path, Origin::Features);
    let axes = if planar { ["x", "y"] } else { ["lon", "lat"] };
    grid.push(0, axes.into_iter().chain(own_ids.then_some("id")).chain(keys.iter().copied()));
    for (index, feature) in features.iter().enumerate() {
        let fault =
            |why| ReadError::new(ErrorKind::Value, path, why).at("feature", index + 1, None);
        let position = feature.position().map_err(fault)?;

        let values = keys.iter().map(|&key| feature.properties.as_ref()?.get(key));
        let values = own_ids.then_some(feature.id.as_ref()).into_iter().chain(values);
        let values = position.into_iter().chain(values.map(|value| value.unwrap_or(&Value::Null)));
        let cells: Vec<_> = values.map(|value| (cell(value), value.is_number())).collect();
        if cells[0].0.trim().is_empty() {
            return Err(fault("a coordinate is missing".into()));
        }
        grid.push_typed(index + 1, &cells);
    }
    Ok(grid)
}
