//! One row a point.

use super::{Header, Role, role};
use crate::Format;
use crate::draft::{Context, Distances, Draft, Places, Purpose};
use crate::error::{ErrorKind, Result};
use crate::text::{Quantity, Row};
use std::collections::HashSet;

pub(super) fn read(mut header: Header, context: &mut Context) -> Result<Draft> {
    let mut places = numbers(&mut header, context)?;
    if let Some(column) = id_column(&mut header)? {
        let id = |(index, row): (usize, Row)| match row.cell(column) {
            "" => (index + 1).to_string(),
            id => id.to_owned(),
        };
        places.ids = Some(header.body()?.enumerate().map(id).collect());
    }
    header.finish(context);
    if context.purpose != Purpose::Sites && looks_geographic(&places) {
        let doubt = "x and y are taken as planar; if they are degrees, name their columns with \
                     --columns lon=NAME,lat=NAME";
        context.note("note", doubt);
    }
    Ok(Draft::new(Format::Points, places, Distances::Points))
}

/// The column that is named or called `id`, else the likeliest that tells all rows apart.
fn id_column(header: &mut Header) -> Result<Option<usize>> {
    let Some(usual) = header.take(Role::Id)? else { return Ok(None) };
    let (rows, others) = (header.body()?, header.id_columns());
    if header.is_named(Role::Id)
        || others.len() == 1
        || Role::Id.rank(header.row.cell(usual)) == Some(0)
    {
        return Ok(Some(usual));
    }
    let tells_apart = |&column: &usize| {
        let mut seen = HashSet::from([""]);
        rows.clone().all(|row| seen.insert(row.cell(column)))
    };
    let column = others.into_iter().find(tells_apart).unwrap_or(usual);
    header.assign(Role::Id, column);
    Ok(Some(column))
}

/// The coordinates and the weights, as far as the header has them.
pub(super) fn numbers(header: &mut Header, context: &Context) -> Result<Places> {
    let roles = header.axes();
    let geographic = roles == Some([Role::Lat, Role::Lon]);
    let axes = match roles {
        Some([first, second]) => header.take(first)?.zip(header.take(second)?),
        None => None,
    };
    let weight =
        if context.purpose == Purpose::Sites { None } else { header.take(Role::Weight)? };
    let (decimal, rows) = (header.decimal(context.settings.decimal)?, header.body()?);
    let [a, b] = if geographic {
        [Quantity::Latitude, Quantity::Longitude]
    } else {
        [Quantity::Coordinate; 2]
    };
    let points = axes.map(|(first, second)| {
        let point = |row| Ok([decimal.read(row, first, a)?, decimal.read(row, second, b)?]);
        rows.clone().map(point).collect::<Result<_>>()
    });
    let weights = weight.map(|column| {
        rows.clone().map(|row| decimal.read(row, column, Quantity::Weight)).collect::<Result<_>>()
    });
    let (points, weights) = (points.transpose()?, weights.transpose()?);
    let places = Places { count: rows.len(), points, geographic, weights, ids: None };
    match rows.last().filter(|row| row.cells().any(role::is_total) && ends_in_sum(&places)) {
        Some(row) => Err(row.error(None, ErrorKind::Value, "a total is not a place; remove it")),
        None => Ok(places),
    }
}

fn ends_in_sum(places: &Places) -> bool {
    let is_sum = |values: &[f64]| {
        let Some((last, rest)) = values.split_last() else { return false };
        (rest.iter().sum::<f64>() - last).abs() <= 1e-3 * last.abs()
    };
    let first_axis: Vec<_> = places.points.iter().flatten().map(|point| point[0]).collect();
    is_sum(&first_axis) || places.weights.as_deref().is_some_and(is_sum)
}

/// Whether planar points could all be degrees, and lie close together far from the origin.
fn looks_geographic(places: &Places) -> bool {
    let points = places.points.as_deref().filter(|_| !places.geographic).unwrap_or_default();
    let Some(&[a, b]) = points.first() else { return false };
    let near = |&[x, y]: &[f64; 2]| {
        x.abs().max(y.abs()) <= 180.0 && (x - a).hypot(y - b) < 0.5 * a.hypot(b)
    };
    points.iter().all(near) && points.iter().flatten().any(|value| (value * 4.0).fract() != 0.0)
}
