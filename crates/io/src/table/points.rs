//! One row a point.

use super::{Header, Role};
use crate::Format;
use crate::draft::{Context, Distances, Draft, Places, Purpose};
use crate::error::Result;
use crate::text::{Quantity, Row};

pub(super) fn read(mut header: Header, context: &mut Context) -> Result<Draft> {
    let mut places = numbers(&mut header, context)?;
    if let Some(column) = header.take(Role::Id)? {
        let id = |(index, row): (usize, Row)| match row.cell(column) {
            "" => (index + 1).to_string(),
            id => id.to_owned(),
        };
        places.ids = Some(header.body()?.enumerate().map(id).collect());
    }
    header.finish(context);
    Ok(Draft::new(Format::Points, places, Distances::Points))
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
    Ok(Places { count: rows.len(), points, geographic, weights, ids: None })
}
