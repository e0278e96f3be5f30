//! Assignments and flows for spreadsheets and map software.

use super::record::Number;
use super::scene::Scene;
use crate::geo::Crs;
use serde_json::{Value, json};
use std::io::{self, BufWriter, Write};

/// Text that a spreadsheet would run as a formula gets an apostrophe in front.
pub(super) fn inert(text: &str) -> String {
    let formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let number = text.parse::<f64>().is_ok_and(f64::is_finite);
    if formula && !number { format!("'{text}") } else { text.to_owned() }
}

pub(super) fn csv(scene: &Scene, out: impl Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    let ([client, _, hub], points) = (scene.words(), scene.client_points().ok());
    let amount = if scene.has_flows { "amount" } else { "weight" };
    let mut header = [client, amount, hub, "distance"].map(str::to_owned).to_vec();
    if points.is_some() {
        let axes = if scene.sphere().is_some() { ["lat", "lon"] } else { ["x", "y"] };
        header.extend(axes.map(str::to_owned));
        header.extend(axes.map(|axis| format!("{hub}_{axis}")));
    }
    let mixed = scene.hubs.iter().any(|hub| hub.existing);
    header.extend(mixed.then(|| "site_exists".to_owned()));
    let mut write = |row: &[String]| {
        table.write_record(row).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    };
    write(&header)?;
    let shown = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
    for link in &scene.links {
        let hub = link.service.map(|(hub, _)| &scene.hubs[hub]);
        let mut row = vec![
            inert(&scene.client_id(link.client)),
            if scene.has_flows { link.demand } else { link.amount }.to_string(),
            hub.map(|hub| inert(&hub.id)).unwrap_or_default(),
            shown(link.service.map(|(_, distance)| distance)),
        ];
        if let Some(points) = points {
            for point in [Some(points[link.client]), hub.and_then(|hub| hub.point)] {
                row.extend([0, 1].map(|axis| shown(point.map(|point| point[axis]))));
            }
        }
        row.extend(mixed.then(|| hub.map(|hub| hub.existing.to_string()).unwrap_or_default()));
        write(&row)?;
    }
    table.flush()
}

pub(super) fn geojson(scene: &Scene, out: impl Write) -> io::Result<()> {
    let (points, [client, weight, site]) = (scene.client_points()?, scene.words());
    // GeoJSON has the longitude first, from -180 to 180.
    let position = |[a, b]: [f64; 2]| match scene.sphere() {
        Some(_) if b.abs() > 180.0 => [b - 360.0 * (b / 360.0).round(), a],
        Some(_) => [b, a],
        None => [a, b],
    };
    let dot = |point| json!({"type": "Point", "coordinates": position(point)});
    let mut out = BufWriter::new(out);
    write!(out, "{{\"type\":\"FeatureCollection\",")?;
    // Without this member, map software takes any coordinates for WGS 84 degrees.
    let plane = scene.sphere().is_none().then(|| Crs::local(scene.plane_unit()));
    if let Some(crs) = scene.crs().or(plane.as_ref()).filter(|&crs| *crs != Crs::wgs84()) {
        write!(
            out,
            "\"crs\":{},",
            json!({"type": "name", "properties": {"name": crs.declaration}})
        )?;
    }
    write!(out, "\"features\":[")?;
    let mut comma = "";
    let mut feature = |geometry: Value, properties: Value| {
        let comma = std::mem::replace(&mut comma, ",");
        write!(out, "{comma}\n{{\"type\":\"Feature\",\"geometry\":{geometry},")?;
        write!(out, "\"properties\":{properties}}}")
    };
    for hub in &scene.hubs {
        let kind = if hub.existing { "existing" } else { site };
        let mut about =
            json!({"kind": kind, "id": hub.id, "load": Number(hub.load), "clients": hub.clients});
        for (name, value) in [("capacity", hub.capacity), ("cost", hub.cost)] {
            value.into_iter().for_each(|value| about[name] = json!(Number(value)));
        }
        hub.group.iter().for_each(|group| about["group"] = json!(group));
        feature(hub.point.map_or(Value::Null, dot), about)?;
    }
    for hub in &scene.closed {
        feature(hub.point.map_or(Value::Null, dot), json!({"kind": "closed", "id": hub.id}))?;
    }
    for (index, (&point, &amount)) in points.iter().zip(scene.weights()).enumerate() {
        let mut about =
            json!({"kind": client, "id": scene.client_id(index), weight: Number(amount)});
        if !scene.has_flows {
            let service = scene.links[index].service;
            about[site] = json!(service.map(|(hub, _)| &scene.hubs[hub].id));
            about["distance"] = json!(service.map(|(_, distance)| Number(distance)));
        }
        feature(dot(point), about)?;
    }
    for link in scene.links.iter().filter(|_| scene.has_flows) {
        let Some((hub, distance)) = link.service else { continue };
        let ends = [scene.hubs[hub].point.unwrap_or_default(), points[link.client]].map(position);
        let about = json!({
            "kind": "flow", site: scene.hubs[hub].id, client: scene.client_id(link.client),
            "amount": Number(link.demand), "distance": Number(distance),
        });
        feature(line(ends, scene.sphere().is_some()), about)?;
    }
    writeln!(out, "\n]}}")?;
    out.flush()
}

/// A straight line. In `degrees` it is cut where it crosses the date line, as RFC 7946 asks.
fn line([from, to]: [[f64; 2]; 2], degrees: bool) -> Value {
    if !degrees || (to[0] - from[0]).abs() <= 180.0 {
        return json!({"type": "LineString", "coordinates": [from, to]});
    }
    let edge = 180.0_f64.copysign(from[0]);
    let (before, after) = ((edge - from[0]).abs(), (edge + to[0]).abs());
    let latitude = from[1] + (to[1] - from[1]) * before / (before + after).max(f64::MIN_POSITIVE);
    let parts = [[from, [edge, latitude]], [[-edge, latitude], to]];
    json!({"type": "MultiLineString", "coordinates": parts})
}
