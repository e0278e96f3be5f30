//! The benchmark formats whose first line counts the lines that follow.

use crate::error::{ErrorKind, Result, quoted};
use crate::read::cells::{Decimal, Grid, Quantity, Row, count, is_number};
use crate::read::context::{Context, Purpose};
use crate::read::draft::{Distances, Draft, Places};
use crate::read::format::Format;
use crate::read::settings::Settings;
use crate::read::site_facts::Amount;
use location_core::Instance;
use std::collections::BTreeMap;

fn integer(cell: &str) -> Option<u64> {
    cell.parse().ok()
}

/// The first row of numbers alone; a title may come before it.
fn first_row(grid: &Grid) -> Option<Row<'_>> {
    grid.rows_from(0).find(|row| row.cells().all(is_number))
}

/// Whether the file starts with several numbers and no header.
pub(crate) fn is_bare(grid: &Grid) -> bool {
    first_row(grid).is_some_and(|row| row.index == 0 && row.len() > 1)
}

/// Tells the formats apart by the widths of the first two rows of the `sample`.
pub(crate) fn detect(sample: &Grid, all: impl Fn() -> Grid, purpose: Purpose) -> Option<Format> {
    let first = first_row(sample)?;
    let counts: Vec<_> = first.cells().map(integer).collect::<Option<_>>()?;
    let second = sample.row(first.index + 1);
    match (&counts[..], second.map(Row::len)) {
        ([_], Some(2)) => Some(Format::Sjc),
        ([_], None) if first.index == 0 => Some(Format::Sjc),
        ([_, _], Some(4)) => Some(Format::Lorena),
        ([_, _], Some(5)) => Some(Format::Cordeau),
        (&[nodes, edges, _], _) if purpose == Purpose::Instance => {
            // `x y demand` has the same shape. A graph has the right count or is cut short.
            let grid = all();
            let mut rows = grid.rows_from(first.index + 1);
            let is_node = |cell| integer(cell).is_some_and(|node| (1..=nodes).contains(&node));
            let graph = rows.len() as u64 == edges || rows.all(|r| r.cells().take(2).all(is_node));
            graph.then_some(Format::OrLibrary)
        }
        _ => None,
    }
}

pub(crate) fn read(grid: &Grid, format: Format, context: &mut Context) -> Result<Draft> {
    let missing = || grid.error(ErrorKind::Syntax, "the line of counts is missing");
    let first = first_row(grid).ok_or_else(missing)?;
    let cells = grid.rows_from(first.index + 1).flat_map(Row::positions);
    let file = Counted { first, decimal: context.settings.decimal.settle(cells)? };
    match format {
        Format::OrLibrary => file.graph(),
        Format::Lorena => file.lorena(context.settings),
        Format::Cordeau => file.cordeau(context.settings),
        _ => file.sjc(),
    }
}

struct Counted<'a> {
    first: Row<'a>,
    decimal: Decimal,
}

impl<'a> Counted<'a> {
    fn count(&self, column: usize, what: &str) -> Result<usize> {
        count(self.first, column, what, Instance::MAX_POINTS)
    }

    /// The rows after the first, of which there must be as many as it says.
    fn body(&self, expected: usize, what: &str) -> Result<impl Iterator<Item = Row<'a>> + use<'a>> {
        let grid = self.first.grid;
        let rows = grid.rows_from(self.first.index + 1);
        let ended = grid.row(grid.len() - 1).is_some_and(|row| row.cells().eq(["EOF"]));
        let found = rows.len() - usize::from(ended);
        if found == expected {
            return Ok(rows.take(found));
        }
        let mut message = format!("this line announces {expected} {what}, but {found} follow");
        if found < expected {
            message += "; is the file cut short?";
        }
        if what == "edges" {
            message += " (if the lines are `x y demand`, pass --format points)";
        }
        Err(self.first.error(None, ErrorKind::Syntax, message))
    }

    fn point(&self, row: Row, x: usize) -> Result<[f64; 2]> {
        let coordinate = |column| self.decimal.read(row, column, Quantity::Coordinate);
        Ok([coordinate(x)?, coordinate(x + 1)?])
    }

    fn graph(&self) -> Result<Draft> {
        self.first.expect("nodes edges p")?;
        let nodes = count(self.first, 0, "nodes", Instance::MAX_CELLS.isqrt())?;
        let mut edges = BTreeMap::new();
        for row in self.body(self.count(1, "edges")?, "edges")? {
            row.expect("i j length")?;
            let node = |column| match row.cell(column).parse::<usize>() {
                Ok(node) if (1..=nodes).contains(&node) => Ok(node - 1),
                _ => {
                    let message = format!(
                        "{} is not a node from 1 to {nodes} (if the lines are `x y demand`, pass \
                         --format points)",
                        quoted(row.cell(column))
                    );
                    Err(row.error(column, ErrorKind::Value, message))
                }
            };
            let (a, b) = (node(0)?, node(1)?);
            edges.insert((a.min(b), a.max(b)), self.decimal.read(row, 2, Quantity::Length)?);
        }
        let edges = edges.into_iter().map(|((a, b), length)| (a, b, length)).collect();
        let draft = Draft::new(Format::OrLibrary, Places::numbered(nodes), Distances::Graph(edges));
        Ok(Draft { p: Some(self.count(2, "sites to open")?), ..draft })
    }

    fn sjc(&self) -> Result<Draft> {
        self.first.expect("n")?;
        let rows = self.body(self.count(0, "points")?, "points")?;
        let points = rows.map(|row| self.point(row.expect("x y")?, 0)).collect::<Result<_>>()?;
        Ok(Draft::new(Format::Sjc, Places::at(points), Distances::Points))
    }

    fn lorena(&self, settings: &Settings) -> Result<Draft> {
        self.first.expect("n p")?;
        let (mut points, mut weights, mut capacities) = (Vec::new(), Vec::new(), Vec::new());
        for row in self.body(self.count(0, "points")?, "points")? {
            points.push(self.point(row.expect("x y capacity demand")?, 0)?);
            capacities.push(self.decimal.read(row, 2, Quantity::Capacity).map_err(Box::new));
            weights.push(self.decimal.read(row, 3, Quantity::Weight)?);
        }
        let mut clients = Places { weights: Some(weights), ..Places::at(points) };
        clients.facts.offer(Amount::Capacity, capacities, settings);
        let draft = Draft::new(Format::Lorena, clients, Distances::Points);
        Ok(Draft { p: Some(self.count(1, "sites to open")?), ..draft })
    }

    fn cordeau(&self, settings: &Settings) -> Result<Draft> {
        self.first.expect("sites clients")?;
        let counts = [self.count(0, "sites")?, self.count(1, "clients")?];
        let (mut points, mut ids, mut weights) = ([vec![], vec![]], [vec![], vec![]], vec![]);
        let mut costs = Vec::new();
        for row in self.body(counts[0] + counts[1], "sites and clients")? {
            let tag = row.expect("F|C id x y amount")?.cell(0);
            let Some(side) = ["F", "C"].iter().position(|t| t.eq_ignore_ascii_case(tag)) else {
                let message = format!("expected `F` or `C`, but found {}", quoted(tag));
                return Err(row.error(0, ErrorKind::Syntax, message));
            };
            points[side].push(self.point(row, 2)?);
            ids[side].push(row.cell(1).to_owned());
            if side == 1 {
                weights.push(self.decimal.read(row, 4, Quantity::Weight)?);
            } else {
                costs.push(self.decimal.read(row, 4, Quantity::Cost).map_err(Box::new));
            }
        }
        let ([sites, clients], [site_ids, client_ids]) = (points, ids);
        if sites.len() != counts[0] {
            let message = format!("{} sites are announced, but {} follow", counts[0], sites.len());
            return Err(self.first.error(0, ErrorKind::Syntax, message));
        }
        let clients =
            Places { ids: Some(client_ids), weights: Some(weights), ..Places::at(clients) };
        let mut sites = Places { ids: Some(site_ids), ..Places::at(sites) };
        sites.facts.offer(Amount::Cost, costs, settings);
        Ok(Draft { sites: Some(sites), ..Draft::new(Format::Cordeau, clients, Distances::Points) })
    }
}
