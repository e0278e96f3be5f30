//! Files that speak of the places of another file: by id, or in the same order.

use super::{Header, Role, points};
use crate::document::Document;
use crate::draft::{Context, Places};
use crate::error::{ErrorKind, Result, quoted};
use crate::text::{Grid, Origin, Quantity, Row, is_number};
use std::collections::HashMap;
use std::path::Path;

/// Finds places by id.
pub(crate) struct Index<'a>(HashMap<&'a str, Option<usize>>);

impl<'a> Index<'a> {
    pub(crate) fn new(ids: &'a [String]) -> Self {
        let mut places = HashMap::new();
        for (place, id) in ids.iter().enumerate() {
            places.entry(id.as_str()).and_modify(|only| *only = None).or_insert(Some(place));
        }
        Self(places)
    }

    pub(crate) fn contains(&self, id: &str) -> bool {
        self.0.contains_key(id)
    }

    /// The one place with this id, or why there is none.
    pub(crate) fn find(&self, id: &str, what: &str) -> Result<usize, String> {
        match self.0.get(id) {
            Some(&Some(place)) => Ok(place),
            Some(None) => Err(format!(
                "several {what}s have the id {}; choose a column of unique ids with --columns \
                 id=NAME",
                quoted(id)
            )),
            None => Err(format!("no {what} has the id {}", quoted(id))),
        }
    }
}

/// The rows of a file, and the line of each.
pub(crate) struct Listing {
    pub(crate) places: Places,
    pub(crate) lines: Vec<usize>,
}

/// One cell a line, if no line looks like several.
fn lines(path: &Path, document: &Document, whole: impl Fn(&str) -> bool) -> Option<Grid> {
    let mut grid = Grid::new(path, Origin::Spaced);
    for (index, line) in document.text()?.lines().enumerate() {
        let cell = line.trim().trim_end_matches([',', ';']).trim_matches('"');
        if whole(cell) || !cell.starts_with('#') {
            grid.push(index + 1, [cell]);
        }
    }
    let single = |cell: &str| whole(cell) || !cell.contains([',', ';', '\t', '|', '{']);
    let plain = grid.rows_from(0).all(|row| single(row.cell(0)));
    plain.then_some(grid)
}

/// Reads a list of ids, or a table with a column of ids. Of several such columns, the one that
/// holds the most `known` ids counts.
pub(crate) fn by_id(
    path: &Path,
    document: &Document,
    known: &Index,
    context: &mut Context,
) -> Result<Listing> {
    let table = document.grid(context)?;
    let headed = Header::is_in(&table, context.settings);
    let list = lines(path, document, |cell| known.contains(cell)).filter(|_| !headed);
    let grid = list.as_ref().unwrap_or(&table);
    let is_header = |header: &Header| {
        let roles = header.has(Role::Id) || header.has(Role::Weight) || header.has_points();
        roles
            && (header.row.width() > 1
                || header.row.index == 0 && !known.contains(header.row.cell(0)))
    };
    let Some(mut header) = Header::find(grid, context.settings, is_header) else {
        let column = grid.row(0).and_then(|row| row.cells().position(|c| !c.is_empty()));
        let ids = grid.rows_from(0).map(|row| row.cell(column.unwrap_or(0)).to_owned());
        let lines = grid.rows_from(0).map(Row::line).collect();
        return Ok(Listing { places: Places::named(ids.collect()), lines });
    };
    let mut places = points::numbers(&mut header, context)?;
    let rows = header.body()?;
    let mut column = header.take(Role::Id)?;
    if !header.is_named(Role::Id) && column.is_some() {
        let hits = |at| rows.clone().filter(|row| known.contains(row.cell(at))).count();
        column = header.id_columns().into_iter().rev().max_by_key(|&at| hits(at));
    }
    if let Some(column) = column {
        header.assign(Role::Id, column);
        places.ids = Some(rows.clone().map(|row| row.cell(column).to_owned()).collect());
    }
    header.finish(context);
    Ok(Listing { places, lines: rows.map(Row::line).collect() })
}

/// The weights of a file with one a line, under a title or not. `None` if it is a table.
pub(crate) fn amounts(
    path: &Path,
    document: &Document,
    context: &Context,
) -> Result<Option<Vec<f64>>> {
    let (list, table) = (lines(path, document, is_number), document.grid(context)?);
    let grid = list.as_ref().unwrap_or(&table);
    let is_title =
        |row: &Row| !row.cell(0).starts_with(|c: char| c.is_numeric() || "+-.".contains(c));
    let title = grid.rows_from(0).take_while(is_title).count();
    let rows = grid.rows_from(title);
    if rows.clone().any(|row| row.width() > 1) || list.is_none() && rows.len() == 0 {
        return Ok(None);
    }
    if rows.len() == 0 {
        return Err(grid.error(ErrorKind::Syntax, "the file holds no weights"));
    }
    let decimal = context.settings.decimal.settle(rows.clone().map(|row| (row, 0)))?;
    rows.map(|row| decimal.read(row, 0, Quantity::Weight)).collect::<Result<_>>().map(Some)
}
