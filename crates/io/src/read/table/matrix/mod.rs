//! One row a client and one column a site, or the other way round.

mod labels;
mod margins;
mod site_margins;

pub(super) use labels::{header_row, is_hollow};

use super::column::Column;
use super::distances::DistanceCells;
use super::heading::Heading;
use crate::error::{ErrorKind, Result, listed, quoted};
use crate::read::cells::{Decimal, Grid, Origin, Row, is_number};
use crate::read::context::Context;
use crate::read::draft::{Distances, Draft, Places};
use crate::read::format::Format;
use crate::read::role::Role;
use crate::read::settings::Settings;
use labels::Labels;
use location_core::Instance;
use margins::{Line, Margin, Side};
use std::collections::HashSet;

/// What shows a table to be a matrix. Points under unknown headers look like one too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    /// The columns repeat the rows' labels, or the diagonal is zero. No other reading does that.
    Square,
    /// The labels have no header, or one that names the clients.
    Corner,
    /// The labels have a header that names the sites.
    Sites,
}

pub(super) fn sign(grid: &Grid, settings: &Settings) -> Option<Sign> {
    if grid.len() > 3
        && is_hollow(grid, 0, 0)
        && grid.rows_from(0).all(|row| row.cells().all(|c| c.is_empty() || is_number(c)))
    {
        return Some(Sign::Square);
    }
    let header = header_row(grid).filter(|header| header.index + 1 < grid.len())?;
    let left = labels::left_edge(header);
    let Some(column) = labels::evident_column(header, left, settings) else {
        return (grid.len() > 3 && is_hollow(grid, header.index + 1, left)).then_some(Sign::Square);
    };
    let is_place = |&at: &usize| {
        let name = header.cell(at);
        at != column
            && !name.is_empty()
            && margins::classify(name, || Column::below(header, at), true, settings).is_none()
    };
    let names: HashSet<_> =
        (left..header.width()).filter(is_place).map(|at| header.cell(at)).collect();
    let labels: HashSet<_> = grid.rows_from(header.index + 1).map(|row| row.cell(column)).collect();
    let (corner, heading) = (header.cell(column), Heading::new(header.cell(column)));
    // Any data frame numbers both its rows and its columns from 0.
    let numbered = Column::below(header, column).is_counter() && corner.is_empty();
    let mirrored = names.is_subset(&labels) || labels.len() > 1 && labels.is_subset(&names);
    let square = mirrored && (!numbered || names.len() == labels.len());
    let second_level = grid
        .row(header.index + 1)
        .is_some_and(|row| row.width() == 1 && Heading::new(row.cell(0)).is_corner());
    let weighed = grid
        .rows_from(header.index + 1)
        .any(|row| Heading::new(row.cell(column)).is_plain_weight());
    match () {
        () if names.is_empty() => None,
        () if square && !is_number(corner) => Some(Sign::Square),
        () if corner.is_empty() || heading.is_index() || heading.is_corner() || second_level => {
            Some(Sign::Corner)
        }
        () if heading.heads_sites() && (weighed || settings.transpose) => Some(Sign::Corner),
        () => heading.heads_sites().then_some(Sign::Sites),
    }
}

/// Reads a matrix. A user who has `insisted` on the format gets the same instance, with warnings in
/// place of refusals that were doubts.
pub(super) fn read(grid: &Grid, insisted: bool, context: &mut Context) -> Result<Draft> {
    let settings = context.settings;
    let Labels { header, column, left } = Labels::find(grid, context)?;
    let body: Vec<_> = grid.rows_from(header.map_or(0, |header| header.index + 1)).collect();
    let width = header.or(header_row(grid)).map_or(0, Row::width);
    check_widths(&body, header.or(header_row(grid)), settings)?;
    let across = (left..width).filter(|&at| Some(at) != column).map(Line::Column).collect();
    let side = |noun, labels, places| Side { noun, labels, places, margins: Vec::new() };
    let mut rows = side("row", column.map(Line::Column), body.into_iter().map(Line::Row).collect());
    let mut columns = side("column", header.map(Line::Row), across);
    if rows.places.len().saturating_mul(columns.places.len()) > Instance::MAX_CELLS {
        let message = format!("has more than the limit of {} distances", Instance::MAX_CELLS);
        return Err(grid.error(ErrorKind::TooLarge, message));
    }
    columns.sort_out(&rows, settings);
    rows.sort_out(&columns, settings);
    if rows.places.is_empty() || columns.places.is_empty() {
        let message =
            "the matrix has no distances; it needs one row a client and one column a site";
        return Err(grid.error(ErrorKind::Syntax, message));
    }
    rows.check_edges(&columns, insisted, context)?;
    columns.check_edges(&rows, insisted, context)?;
    let corner = header.zip(column).map_or("", |(header, column)| header.cell(column));
    let corner = Heading::new(corner);
    let turned = rows_are_sites(grid, [&rows, &columns], &corner, insisted, context)?;
    let (clients, sites) = if turned { (&columns, &rows) } else { (&rows, &columns) };
    // A margin runs beside the places of one side, and gives a value to each place of the other.
    let weight = weight_line(sites, clients, settings)?;
    let is_both = settings
        .column(Role::Demand)
        .is_some_and(|name| settings.column(Role::Weight) == Some(name));
    let demand =
        sites.margin(|margin| margin == Margin::Demand).next().or(weight.filter(|_| is_both));
    // A demand under the name of a weight is the weight too, if nothing else is.
    let weighs = |&line: &_| {
        Heading::new(sites.label(line)).is_plain_weight() && settings.column(Role::Weight).is_none()
    };
    let weight = weight.or(demand.filter(weighs));
    let numeric = sites.places.iter().chain(&weight).chain(&demand);
    let cells = clients
        .places
        .iter()
        .flat_map(|&client| numeric.clone().map(move |&line| client.meets(line)));
    let decimal = settings.decimal.settle(cells)?;
    let (table, unit) = distances(clients, sites, DistanceCells::new(decimal, &corner, settings))?;
    let (mut client_places, mut site_places) = (places(clients)?, places(sites)?);
    if header.is_some()
        && column.is_none()
        && is_hollow(grid, header.map_or(0, |h| h.index + 1), left)
    {
        client_places.ids = client_places.ids.or(site_places.ids.clone());
        site_places.ids = client_places.ids.clone();
    }
    client_places.weights = weight.map(|line| weights(clients, line, decimal)).transpose()?;
    client_places.demands = demand.map(|line| weights(clients, line, decimal)).transpose()?;
    context.found.extend(demand.map(|_| Role::Demand));
    site_places.facts = site_margins::describe(sites, clients, decimal, context);
    for (side, places) in [(clients, &client_places), (sites, &site_places)] {
        warn_of_repeats(grid, side, places, context);
    }
    let mut text = format!("one {} a client, one {} a site", clients.noun, sites.noun);
    if let Some(line) = weight {
        text += &format!(", weight={}", sites.label(line));
        context.found.extend(sites.margin(|margin| margin == Margin::Named).map(|_| Role::Weight));
    }
    let unused = [&rows, &columns].map(|side| {
        side.margin(|m| m == Margin::Other || m.is_weight()).map(|line| side.label(line))
    });
    let unused = unused
        .into_iter()
        .flatten()
        .filter(|&label| !label.is_empty() && weight.is_none_or(|line| sites.label(line) != label));
    text.extend(
        Some(listed(unused))
            .filter(|names| !names.is_empty())
            .map(|names| format!("; {names} left out")),
    );
    context.note("columns", text);
    context.headers.extend(header.into_iter().flat_map(Row::cells).map(str::to_owned));
    let is_label =
        |name| header.or(grid.row(0)).and_then(|row| super::heading::position(row, name)) == column;
    context.found.extend(
        [Role::Id, Role::Client]
            .into_iter()
            .filter(|&role| column.is_some() && settings.column(role).is_some_and(is_label)),
    );
    let draft = Draft::new(Format::Matrix, client_places, Distances::Dense(table));
    Ok(Draft { sites: Some(site_places), rule: Some("from the matrix".into()), unit, ..draft })
}

/// Every row has the header's width. With `--symmetric`, those of a lower triangle may end early.
fn check_widths(rows: &[Row], header: Option<Row>, settings: &Settings) -> Result<()> {
    let Some(header) = header else { return Ok(()) };
    let width = header.width();
    let triangle = rows.len() > 2 && rows.windows(2).all(|pair| pair[1].len() == pair[0].len() + 1);
    let short = |row: &Row| row.lacks(width - 1) && !(triangle && settings.symmetric);
    let long = |row: &Row| {
        row.width() > width && (row.grid.origin != Origin::Sheet || is_number(row.cell(width)))
    };
    let Some(row) = rows.iter().find(|row| short(row) || long(row)) else { return Ok(()) };
    let remedy = if triangle {
        "for half of a table, pass --symmetric"
    } else {
        "give every row one field a column"
    };
    let (found, line) = (row.len(), header.line());
    let message = format!("the row has {found} fields, but line {line} has {width}; {remedy}");
    Err(row.error(found.min(width), ErrorKind::Syntax, message))
}

/// Whether the rows are the sites. Weights belong to the clients, and capacities to the sites.
fn rows_are_sites(
    grid: &Grid,
    [rows, columns]: [&Side; 2],
    corner: &Heading,
    insisted: bool,
    context: &mut Context,
) -> Result<bool> {
    let weighs =
        |side: &Side| side.margin(|m| m.is_weight() || m == Margin::Demand).next().is_some();
    let (by_row, by_column) = (weighs(columns), weighs(rows));
    let transpose = context.settings.transpose;
    let label = |side: &Side, test: fn(Margin) -> bool| {
        listed(side.margin(test).map(|line| side.label(line)))
    };
    if transpose && by_row && !by_column {
        let weights = label(columns, Margin::is_weight);
        let message = format!(
            "--transpose makes the rows the sites, but {weights} gives them weights, as clients; leave the flag or that column out"
        );
        return Err(grid.error(ErrorKind::Mismatch, message));
    } else if transpose || by_row != by_column {
        return Ok(transpose || by_column);
    }
    let doubt =
        match label(columns, |margin| matches!(margin, Margin::CapacityOrCost | Margin::Status)) {
            _ if by_row => "both the rows and the columns have weights".to_owned(),
            margins if !margins.is_empty() => format!("the rows have {margins}, as sites do"),
            _ if corner.heads_sites() && !corner.is_corner() && rows.margins.is_empty() => {
                "the rows are headed as sites".to_owned()
            }
            _ => return Ok(false),
        };
    if !insisted {
        let message = format!(
            "{doubt}; pass --transpose if the rows are the sites, or --format matrix if they are the clients"
        );
        return Err(grid.error(ErrorKind::Ambiguous, message));
    }
    context.warn(
        &grid.path,
        format!("{doubt}, but the rows are read as the clients; --transpose swaps them"),
    );
    Ok(false)
}

/// The margin among the `sites` that holds the weights of the `clients`.
fn weight_line<'a>(
    sites: &Side<'a>,
    clients: &Side<'a>,
    settings: &Settings,
) -> Result<Option<Line<'a>>> {
    let best = sites.margins.first().map(|margin| margin.0).filter(|margin| margin.is_weight());
    let best =
        best.filter(|&best| best == Margin::Named || settings.column(Role::Weight) != Some("none"));
    let lines: Vec<_> = sites.margin(|margin| Some(margin) == best).collect();
    let [_, second, ..] = lines[..] else { return Ok(lines.first().copied()) };
    let names = listed(lines.iter().map(|&line| sites.label(line)));
    let message = format!("{names} could each be the weight; choose with --columns weight=NAME");
    Err(sites.error(second, clients, ErrorKind::Ambiguous, message))
}

fn distances(
    clients: &Side,
    sites: &Side,
    mut cells: DistanceCells,
) -> Result<(Vec<f64>, Option<crate::unit::Unit>)> {
    let mut table = Vec::with_capacity(clients.places.len() * sites.places.len());
    for &client in &clients.places {
        let own = clients.label(client);
        for &site in &sites.places {
            let (row, column) = client.meets(site);
            let replaced = cells.replaces_diagonal && !own.is_empty() && own == sites.label(site);
            table.push(if replaced {
                0.0
            } else if row.lacks(column) {
                f64::INFINITY
            } else {
                cells.read(row, column)?
            });
        }
    }
    Ok((table, cells.unit()))
}

fn weights<'a>(clients: &Side<'a>, line: Line<'a>, decimal: Decimal) -> Result<Vec<f64>> {
    let cell = |at: usize| clients.places.get(at).map(|client| client.meets(line));
    let cells = clients.places.iter().map(|client| client.meets(line)).enumerate();
    cells
        .map(|(at, (row, column))| super::weights::read(row, column, cell(at + 1), decimal))
        .collect()
}

fn places(side: &Side) -> Result<Places> {
    let Some(labels) = side.labels else { return Ok(Places::numbered(side.places.len())) };
    let label = |(row, column): (Row, usize)| match row.value(column)? {
        "" => Err(row.error(column, ErrorKind::Value, "the label is missing")),
        label => Ok(label.to_owned()),
    };
    side.places
        .iter()
        .map(|line| label(line.meets(labels)))
        .collect::<Result<_>>()
        .map(Places::named)
}

fn warn_of_repeats(grid: &Grid, side: &Side, places: &Places, context: &mut Context) {
    let mut seen = HashSet::new();
    if let Some(label) = places.ids.iter().flatten().find(|&label| !seen.insert(label)) {
        let doubt = format!(
            "two {}s have the label {}, and count as two places; rename one, or for a long table \
             pass --columns client=NAME,site=NAME,distance=NAME",
            side.noun,
            quoted(label)
        );
        context.warn(&grid.path, doubt);
    }
}
