//! One row a point.

use super::column::{Column, SAMPLE};
use super::header::Header;
use super::{site_columns, totals, weights};
use crate::error::{ErrorKind, Result, quoted};
use crate::geo::{Crs, Shape};
use crate::read::cells::{Decimal, Origin, Quantity, Row, locate};
use crate::read::context::Context;
use crate::read::coordinates::{Presumed, look_like_degrees, system};
use crate::read::draft::{Distances, Draft, Places};
use crate::read::format::Format;
use crate::read::role::Role;
use std::collections::HashSet;

pub(super) fn read(mut header: Header, context: &mut Context) -> Result<Draft> {
    let id = id_column(&mut header)?;
    let mut places = places(&mut header, context)?;
    if let Some(column) = id {
        let id = |(index, row): (usize, Row)| match row.value(column)? {
            "" => Ok((index + 1).to_string()),
            id => Ok(id.to_owned()),
        };
        places.ids = Some(header.body()?.enumerate().map(id).collect::<Result<_>>()?);
    }
    let path = &header.row.grid.path;
    if let Some(id) = repeated(&places) {
        let doubt = format!(
            "{} comes more than once at the same point, and each row counts as a place; remove \
             repeats, or for a long table pass --columns client=NAME,site=NAME,distance=NAME",
            quoted(id)
        );
        context.warn(path, doubt);
    }
    let points = places.points.iter().flatten().copied();
    let stated = places.unit.is_some() && places.crs.is_none() || context.settings.crs.is_some();
    if !places.geographic && !stated && look_like_degrees(points) {
        let doubt = "x and y are taken as planar; if they are degrees, pass --crs EPSG:4326 or \
                     --columns lon=NAME,lat=NAME, and if not, --crs local";
        context.warn(path, doubt);
    }
    header.finish(context);
    Ok(Draft::new(Format::Points, places, Distances::Points))
}

/// An id that two of the first rows share, with their point.
fn repeated(places: &Places) -> Option<&str> {
    let mut seen = HashSet::new();
    let rows = places.ids.iter().flatten().zip(places.points.iter().flatten()).take(SAMPLE);
    rows.into_iter()
        .find(|&(id, point)| !seen.insert((id, point.map(f64::to_bits))))
        .map(|row| &**row.0)
}

/// The column that is named or called `id`, else the likeliest that tells all rows apart.
fn id_column(header: &mut Header) -> Result<Option<usize>> {
    let Some(usual) = header.take(Role::Id)? else { return Ok(None) };
    let (rows, others) = (header.body()?, header.id_columns());
    if header.is_named(Role::Id)
        || others.len() == 1
        || header.heading(usual).rank(Role::Id) == Some(0)
    {
        return Ok(Some(usual));
    }
    let tells_apart = |&column: &usize| {
        let mut seen = HashSet::from([""]);
        rows.clone().all(|row| seen.insert(row.cell(column)))
    };
    let column = others.into_iter().find(tells_apart).unwrap_or(usual);
    Ok(Some(header.assign(Role::Id, column)))
}

/// All that the header has of the places but their ids.
pub(crate) fn places(header: &mut Header, context: &mut Context) -> Result<Places> {
    let roles = header.location().unwrap_or_default();
    let columns = roles.iter().map(|&role| Ok(header.take(role)?.unwrap_or(0)));
    let columns: Vec<_> = columns.collect::<Result<_>>()?;
    let weight = weights::take(header, context)?;
    let demand = weights::take_demand(header, context)?;
    drop_column_numbers(header, &columns, context);
    totals::check_points(header, context)?;
    let (decimal, rows) = (header.decimal(context.settings.decimal)?, header.body()?);
    let mut places = match columns[..] {
        [first, second] => {
            coordinates(header, [first, second], roles[0] == Role::Lat, decimal, context)?
        }
        [geometry] => shapes(header, geometry, context)?,
        _ => Places::numbered(rows.len()),
    };
    let weigh = |row: Row, at| {
        weights::read(row, at, row.grid.row(row.index + 1).map(|next| (next, at)), decimal)
    };
    places.weights =
        weight.map(|at| rows.clone().map(|row| weigh(row, at)).collect()).transpose()?;
    let demands = |at| rows.map(|row| decimal.read(row, at, Quantity::Demand)).collect();
    places.demands = demand.map(demands).transpose()?;
    places.facts = site_columns::describe(header, places.count, |row| row, |_| true, context);
    weights::record_spare(header, |_| true, context);
    Ok(places)
}

/// A data frame without names heads its columns `0,1,2`, which would pass for one more point.
fn drop_column_numbers(header: &mut Header, axes: &[usize], context: &mut Context) {
    let row = header.row;
    let first = Column::new(row.cells().skip_while(|cell| cell.is_empty()));
    if header.titled || first.len() < 2 || first.counts_from() != Some(0) {
        return;
    }
    let apart = |&at: &usize| {
        let below = Column::below(row, at);
        below.has_fractions() || below.len() > 2 && below.numbers().all(|value| value.abs() > 2.0)
    };
    let far = |&at: &usize| Column::below(row, at).looks_like_axis();
    if row.cell(0).is_empty() || axes.iter().all(far) {
        header.titled = true;
        context.note("note", format!("{} has numbers for a header", row.grid.path.display()));
    } else if row.grid.origin != Origin::Spaced && axes.iter().all(apart) {
        let doubt = "the first row is read as a point; if it numbers the columns, remove it";
        context.warn(&row.grid.path, doubt);
    }
}

fn coordinates(
    header: &Header,
    [first, second]: [usize; 2],
    degrees: bool,
    decimal: Decimal,
    context: &mut Context,
) -> Result<Places> {
    let grid = header.row.grid;
    let [a, b] =
        if degrees { [Quantity::Latitude, Quantity::Longitude] } else { [Quantity::Coordinate; 2] };
    let point = |row| Ok([decimal.read(row, first, a)?, decimal.read(row, second, b)?]);
    let mut places = Places::at(header.body()?.map(point).collect::<Result<_>>()?);
    places.geographic = degrees;
    // The user may have named other columns of a GIS file, or its own the other way round.
    let own =
        grid.origin == Origin::Features && [first, second] == if degrees { [1, 0] } else { [0, 1] };
    let crs = grid.crs.clone().filter(|crs| own && crs.geographic == degrees);
    if own && (crs.is_some() || !degrees) {
        places.outlines = grid.outlines.clone();
    }
    if degrees {
        let vertices = places.outlines.iter_mut().flat_map(|outline| &mut outline.rings).flatten();
        vertices.for_each(|vertex| vertex.reverse());
        places.crs = crs;
        return Ok(places);
    }
    let units = [first, second].map(|at| header.heading(at).unit());
    if units[0].zip(units[1]).is_some_and(|(one, other)| one != other) {
        let message = "x and y are in different units; convert one of them";
        return Err(header.row.error(second, ErrorKind::Value, message));
    }
    places.unit = units[0].filter(|unit| unit.dimension == crate::unit::Dimension::Length);
    let points = places.points.iter().flatten().copied();
    let crs = if own { crs } else { system(&grid.path, None, Presumed::Plane, points, context)? };
    crs.map_or(Ok(()), |crs| places.declare(crs, &grid.path, context)).map(|()| places)
}

/// The centroids of a column of geometry.
fn shapes(header: &Header, column: usize, context: &mut Context) -> Result<Places> {
    let (path, rows) = (&header.row.grid.path, header.body()?);
    let (mut shapes, mut declared) = (Vec::new(), None);
    for row in rows.clone() {
        let fault = |why| row.error(column, ErrorKind::Value, why);
        let (shape, code) = match row.value(column)? {
            "" => Default::default(),
            cell => Shape::from_text(cell).map_err(fault)?,
        };
        if code.is_some_and(|code| *declared.get_or_insert(code) != code) {
            return Err(fault("its SRID differs from those above; save all rows in one".into()));
        }
        shapes.push(shape);
    }
    let declared = declared.filter(|&code| code != 0).map(|code| format!("EPSG:{code}"));
    let vertices = shapes.iter().flat_map(Shape::vertices);
    let crs: Option<Crs> = system(path, declared.as_deref(), Presumed::Either, vertices, context)?;
    let mut outlines = Vec::new();
    let centroid = |(place, (shape, row)): (usize, (Shape, Row))| {
        locate(shape, crs.as_ref(), place, &mut outlines)
            .map_err(|why| row.error(column, ErrorKind::Value, why))
    };
    let points = shapes.into_iter().zip(rows).enumerate().map(centroid).collect::<Result<_>>()?;
    let mut places = Places { outlines, ..Places::at(points) };
    crs.map_or(Ok(()), |crs| places.declare(crs, path, context)).map(|()| places)
}
