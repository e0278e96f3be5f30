//! The benchmark formats of opening costs, capacities and set covering: streams of numbers, in which
//! line breaks mean nothing.

use crate::error::{ErrorKind, ReadError, Result, quoted};
use crate::read::cells::{Decimal, Grid, Quantity, Row, count};
use crate::read::draft::{Distances, Draft, Places, transposed};
use crate::read::format::Format;
use crate::read::settings::Settings;
use crate::read::site_facts::{Amount, Values};
use location_core::Instance;

/// The first word of a file in UflLib's simple format.
const UFLLIB: &str = "FILE:";
const WHOLE_DEMAND: &str = "the cost of serving a client's whole demand";

/// The formats that a text fits. Three of them hold equally many numbers, so each part of a format
/// must also end with a line.
pub(crate) fn fitting(text: &str) -> Vec<Format> {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let first: Vec<_> = lines.clone().take(1).flat_map(str::split_whitespace).collect();
    let integer = |word: &str| word.parse::<u32>().ok().map(|count| count as usize);
    let (a, b) = match first[..] {
        [UFLLIB, ..] => return vec![Format::UflLib],
        [a, b] if let Some(counts) = integer(a).zip(integer(b)) => counts,
        _ => return Vec::new(),
    };
    let widths: Vec<_> =
        lines.clone().skip(1).map(|line| line.split_whitespace().count()).collect();
    // Lines of two numbers are points.
    if widths.iter().all(|&width| width == 2) || a == 0 || b == 0 {
        return Vec::new();
    }
    let has_parts = |parts: &[(usize, usize)]| {
        let mut widths = widths.iter();
        let mut ends_line = |size: usize| {
            let mut sums =
                widths.by_ref().scan(0, |sum, width| Some(*sum + width).inspect(|new| *sum = *new));
            sums.find(|&sum| sum >= size) == Some(size)
        };
        parts.iter().all(|&(times, size)| (0..times).all(|_| ends_line(size))) && widths.len() == 0
    };
    let is_cover = || {
        let mut words = lines.clone().flat_map(str::split_whitespace).skip(2 + b).map(integer);
        let mut is_row = |_| {
            let Some(Some(length)) = words.next() else { return false };
            (0..length).all(|_| words.next().flatten().is_some_and(|at| (1..=b).contains(&at)))
        };
        (0..a).all(&mut is_row) && words.next().is_none()
    };
    let is_demand_alone = widths.get(a) == Some(&1);
    let fits = [
        (Format::Warehouse, has_parts(&[(a, 2), (b, 1 + a)]) && is_demand_alone),
        (Format::Holmberg, has_parts(&[(a, 2), (1, b), (a, b)]) && !is_demand_alone),
        (Format::Avella, has_parts(&[(1, b), (2, a), (1, a.saturating_mul(b))]) && widths[0] != 2),
        (Format::Scp, is_cover()),
    ];
    fits.into_iter().filter_map(|(format, fits)| fits.then_some(format)).collect()
}

pub(crate) fn read(grid: &Grid, format: Format, settings: &Settings) -> Result<Draft> {
    let titled = grid.row(0).is_some_and(|row| row.cell(0) == UFLLIB);
    let mut file = Stream { grid, format, row: usize::from(titled), column: 0 };
    let (first, second) = (file.count("sites")?, file.count("clients")?);
    if format != Format::Scp && first.saturating_mul(second) > Instance::MAX_CELLS {
        let message = format!("has more than the limit of {} costs", Instance::MAX_CELLS);
        return Err(grid.error(ErrorKind::TooLarge, message));
    }
    let (mut draft, amounts) = match format {
        Format::Scp => file.cover(first, second)?,
        Format::UflLib => file.ufllib(first, second)?,
        Format::Avella => file.avella(first, second)?,
        _ => file.warehouse_or_holmberg(first, second)?,
    };
    if let Ok((row, column)) = file.next("") {
        let message = format!("the {format} format ends before this number; is it another format?");
        return Err(row.error(column, ErrorKind::Syntax, message));
    }
    let facts = &mut draft.sites.get_or_insert_default().facts;
    Amount::BOTH.into_iter().zip(amounts).for_each(|(amount, values)| {
        values.into_iter().for_each(|values| facts.offer(amount, values, settings));
    });
    Ok(draft)
}

/// A draft, and its sites' costs and capacities.
type Content = (Draft, [Option<Values>; 2]);

struct Stream<'a> {
    grid: &'a Grid,
    format: Format,
    row: usize,
    column: usize,
}

impl<'a> Stream<'a> {
    fn next(&mut self, what: &str) -> Result<(Row<'a>, usize)> {
        let Some(row) = self.grid.row(self.row) else { return Err(self.cut_short(what)) };
        let column = self.column;
        (self.row, self.column) =
            if column + 1 < row.len() { (self.row, column + 1) } else { (self.row + 1, 0) };
        Ok((row, column))
    }

    fn cut_short(&self, what: &str) -> ReadError {
        let format = self.format;
        let message =
            format!("the file ends where the {format} format has {what}; is it cut short?");
        match self.grid.rows_from(0).last() {
            Some(row) => row.error(None, ErrorKind::Syntax, message),
            None => self.grid.error(ErrorKind::Syntax, message),
        }
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        let (row, column) = self.next("a count")?;
        count(row, column, what, Instance::MAX_POINTS)
    }

    fn numbers(&mut self, count: usize, quantity: Quantity, into: &mut Vec<f64>) -> Result<()> {
        let what = format!("a {}", quantity.name());
        for _ in 0..count {
            let (row, column) = self.next(&what)?;
            into.push(Decimal::Point.read(row, column, quantity)?);
        }
        Ok(())
    }

    /// Amounts whose faults count only if they are used.
    fn amounts(&mut self, count: usize, amount: Amount, into: &mut Values) -> Result<()> {
        for _ in 0..count {
            let (row, column) = self.next(&format!("a {}", amount.name()))?;
            // OR-Library's largest files have the word `capacity` in place of each.
            let value = Decimal::Point.read(row, column, amount.quantity()).map_err(|error| {
                let is_left_open = row.cell(column) == amount.name();
                let remedy = format!("give one number for all sites with --{}", amount.name());
                Box::new(if is_left_open { error.adding(&remedy) } else { error })
            });
            into.push(value);
        }
        Ok(())
    }

    fn draft(&self, clients: Places, sites: usize, distances: Distances, rule: &str) -> Draft {
        let (sites, rule) = (Some(Places::numbered(sites)), Some(rule.to_owned()));
        Draft { sites, rule, ..Draft::new(self.format, clients, distances) }
    }

    /// Costs for a client's whole demand are distances for a weight of 1.
    fn unweighted(demands: Option<Vec<f64>>, clients: usize) -> Places {
        Places { weights: Some(vec![1.0; clients]), demands, ..Places::numbered(clients) }
    }

    fn warehouse_or_holmberg(&mut self, sites: usize, clients: usize) -> Result<Content> {
        let (mut costs, mut capacities, mut demands, mut table) = Default::default();
        for _ in 0..sites {
            self.amounts(1, Amount::Capacity, &mut capacities)?;
            self.amounts(1, Amount::Cost, &mut costs)?;
        }
        if self.format == Format::Holmberg {
            self.numbers(clients, Quantity::Demand, &mut demands)?;
            self.numbers(sites * clients, Quantity::Cost, &mut table)?;
            table = transposed(&table, clients);
        } else {
            for _ in 0..clients {
                self.numbers(1, Quantity::Demand, &mut demands)?;
                self.numbers(sites, Quantity::Cost, &mut table)?;
            }
        }
        let clients = Self::unweighted(Some(demands), clients);
        let draft = self.draft(clients, sites, Distances::Dense(table), WHOLE_DEMAND);
        Ok((draft, [Some(costs), Some(capacities)]))
    }

    fn ufllib(&mut self, sites: usize, clients: usize) -> Result<Content> {
        self.next("a 0")?;
        let (mut costs, mut table) = Default::default();
        for site in 1..=sites {
            let (row, column) = self.next("a site's number")?;
            if row.cell(column).parse() != Ok(site) {
                let message =
                    format!("expected site {site}, but found {}", quoted(row.cell(column)));
                return Err(row.error(column, ErrorKind::Syntax, message));
            }
            self.amounts(1, Amount::Cost, &mut costs)?;
            self.numbers(clients, Quantity::Cost, &mut table)?;
        }
        let table = Distances::Dense(transposed(&table, clients));
        let draft = self.draft(Self::unweighted(None, clients), sites, table, WHOLE_DEMAND);
        Ok((draft, [Some(costs), None]))
    }

    fn avella(&mut self, sites: usize, clients: usize) -> Result<Content> {
        let (mut costs, mut capacities, mut demands, mut table) = Default::default();
        self.numbers(clients, Quantity::Demand, &mut demands)?;
        self.amounts(sites, Amount::Capacity, &mut capacities)?;
        self.amounts(sites, Amount::Cost, &mut costs)?;
        self.numbers(sites * clients, Quantity::Cost, &mut table)?;
        let table = Distances::Dense(transposed(&table, clients));
        let clients = Places { weights: Some(demands), ..Places::numbered(clients) };
        let draft = self.draft(clients, sites, table, "the cost of a unit of demand");
        Ok((draft, [Some(costs), Some(capacities)]))
    }

    /// Rows are clients and columns are sites.
    fn cover(&mut self, clients: usize, sites: usize) -> Result<Content> {
        let (mut costs, mut pairs) = (Values::new(), Vec::new());
        self.amounts(sites, Amount::Cost, &mut costs)?;
        for client in 0..clients {
            for _ in 0..self.count("columns")? {
                let (row, column) = self.next("a column's number")?;
                let site = row.cell(column).parse().ok().filter(|at| (1..=sites).contains(at));
                let wrong = || {
                    let found = quoted(row.cell(column));
                    let message = format!("{found} is not a column from 1 to {sites}");
                    row.error(column, ErrorKind::Value, message)
                };
                pairs.push((client, site.ok_or_else(wrong)? - 1, 0.0));
            }
        }
        let (clients, rule) = (Self::unweighted(None, clients), "0 where a column covers a row");
        Ok((self.draft(clients, sites, Distances::Sparse(pairs), rule), [Some(costs), None]))
    }
}
