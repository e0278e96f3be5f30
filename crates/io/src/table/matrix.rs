//! One row a client and one column a site.

use super::header::TITLE_ROWS;
use super::role::{self, CLIENTS, ORIGINS, Role, is_among};
use crate::Format;
use crate::draft::{Context, Distances, Draft, Places};
use crate::error::{ErrorKind, ReadError, Result};
use crate::text::{Grid, Origin, Quantity, Row, is_number};
use location_core::Instance;
use std::collections::HashSet;

/// The first row as wide as any near it: a header rather than a title.
pub(super) fn widest(grid: &Grid) -> Option<Row<'_>> {
    let rows = grid.rows_from(0).take(TITLE_ROWS);
    let width = rows.clone().map(Row::width).max()?;
    rows.clone().find(|row| row.width() == width)
}

/// The column of the row labels: the first that the table uses.
fn label_column(header: Row) -> usize {
    let rows = header.grid.rows_from(header.index);
    rows.filter_map(|row| row.cells().position(|cell| !cell.is_empty())).min().unwrap_or(0)
}

/// Points under unknown headers look like a matrix too, so this asks for a sign: a corner that is
/// empty or names the clients, or the same labels on both sides.
pub(super) fn is_in(grid: &Grid) -> bool {
    let Some(header) = widest(grid) else { return false };
    let (first, rows) = (label_column(header), grid.rows_from(header.index + 1));
    let corner = role::words(header.cell(first));
    let labels: HashSet<_> = rows.clone().map(|row| row.cell(first)).collect();
    let mut columns = header.cells().skip(first + 1);
    let others = [Role::X, Role::Y, Role::Lat, Role::Lon, Role::Client, Role::Site];
    let has_role = |name: &str| {
        name.eq_ignore_ascii_case("distance") || others.iter().any(|r| r.rank(name) == Some(0))
    };
    let telling = corner.first().is_none_or(|w| is_among(w, CLIENTS) || is_among(w, ORIGINS));
    let square = !is_number(header.cell(first))
        && columns.clone().all(|name| labels.contains(name) || Role::Weight.rank(name).is_some());
    rows.len() > 0 && header.width() > first + 1 && (square || telling && !columns.any(has_role))
}

pub(super) fn read(grid: &Grid, context: &mut Context) -> Result<Draft> {
    let empty = || grid.error(ErrorKind::Syntax, "the file holds no table");
    let start = grid.row(0).ok_or_else(empty)?;
    let distance = |cell: &str| cell.is_empty() || is_number(cell);
    let labelled = !(is_number(start.cell(0)) && start.cells().all(distance));
    let header = widest(grid).ok_or_else(empty)?;
    let first = if labelled { label_column(header) } else { 0 };
    // Under a header that is too short, the widest row is one of data.
    let above = header.index.checked_sub(1).and_then(|index| grid.row(index));
    if let Some(above) = above.filter(|row| labelled && row.width() > 1)
        && !header.cell(first).is_empty()
        && header.cells().skip(first + 1).all(distance)
    {
        return Err(ragged(header, above));
    }
    let rows = grid.rows_from(if labelled { header.index + 1 } else { 0 });
    let mut columns: Vec<_> = (first + usize::from(labelled)..header.width()).collect();
    let named = context.settings.column(Role::Weight);
    let weight = match named {
        _ if !labelled => None,
        Some(name) => role::position(header, name),
        None => columns.iter().copied().find(|&c| Role::Weight.rank(header.cell(c)) == Some(0)),
    };
    columns.retain(|&column| Some(column) != weight);
    if rows.len().saturating_mul(columns.len()) > Instance::MAX_CELLS {
        let message = format!("has more than the limit of {} distances", Instance::MAX_CELLS);
        return Err(grid.error(ErrorKind::TooLarge, message));
    }
    let numeric = columns.iter().chain(&weight);
    let cells = rows.clone().flat_map(|row| numeric.clone().map(move |&column| (row, column)));
    let decimal = context.settings.decimal.settle(cells)?;
    let (mut table, mut weights) = (Vec::new(), Vec::new());
    for row in rows.clone() {
        if row.width() > header.width()
            || row.len() < header.width() && grid.origin != Origin::Sheet
        {
            return Err(ragged(row, header));
        }
        for &column in &columns {
            table.push(decimal.read(row, column, Quantity::Distance)?);
        }
        weights.extend(weight.map(|at| decimal.read(row, at, Quantity::Weight)).transpose()?);
    }
    let (mut clients, mut sites) = (Places::numbered(rows.len()), Places::numbered(columns.len()));
    if labelled {
        clients.ids = Some(labels(rows.map(|row| (row, first)))?);
        sites.ids = Some(labels(columns.iter().map(|&column| (header, column)))?);
        context.headers.extend(header.cells().map(str::to_owned));
    }
    let mut text = "one row a client, one column a site".to_owned();
    if let Some(column) = weight {
        clients.weights = Some(weights);
        text += &format!(", weight={}", header.cell(column));
        context.found.push(Role::Weight);
    }
    context.note("columns", text);
    let rule = match table.iter().filter(|distance| distance.is_infinite()).count() {
        0 => "from the matrix".to_owned(),
        absent => format!("from the matrix; unreachable pairs: {absent}"),
    };
    let draft = Draft::new(Format::Matrix, clients, Distances::Dense(table));
    Ok(Draft { sites: Some(sites), rule: Some(rule), ..draft })
}

fn ragged(row: Row, header: Row) -> ReadError {
    let (found, line, width) = (row.len(), header.line(), header.width());
    let message = format!("the row has {found} fields, but line {line} has {width}");
    row.error(found.min(width), ErrorKind::Syntax, message)
}

/// Whether a table of numbers alone is square with a zero diagonal.
pub(super) fn is_hollow(grid: &Grid) -> bool {
    grid.rows_from(0).all(|row| row.width() == grid.len() && row.cell(row.index).parse() == Ok(0.0))
}

fn labels<'a>(cells: impl Iterator<Item = (Row<'a>, usize)>) -> Result<Vec<String>> {
    let label = |(row, column): (Row, usize)| match row.cell(column) {
        "" => Err(row.error(column, ErrorKind::Value, "the label is missing")),
        // A spreadsheet's margin would be one more client or site.
        label if role::is_total(label) => {
            Err(row.error(column, ErrorKind::Value, "a total is not a place; remove it"))
        }
        label => Ok(label.to_owned()),
    };
    cells.map(label).collect()
}
