//! What a table says of its sites: their status, costs, capacities and groups.

use super::header::Header;
use super::heading::{self, Heading};
use crate::error::{ErrorKind, Result, argument, listed, quoted};
use crate::read::cells::{Decimal, Row};
use crate::read::context::Context;
use crate::read::role::Role;
use crate::read::settings::Settings;
use crate::read::site_facts::{Amount, Amounts, SiteFacts, Source, Values};
use location_core::SiteRole;

const ROLES: [(&str, SiteRole); 4] = [
    ("candidate", SiteRole::Candidate),
    ("existing", SiteRole::Existing),
    ("required", SiteRole::Required),
    ("forbidden", SiteRole::Forbidden),
];

/// A rank after all those that a header can have.
const LAST_RESORT: usize = usize::MAX;

/// A site, and the row and column of a cell that speaks of it. A long table has several for each.
pub(super) type Cell<'a> = (usize, Row<'a>, usize);

fn role(cell: &str) -> Option<SiteRole> {
    ROLES.iter().find(|(name, _)| name.eq_ignore_ascii_case(cell)).map(|&(_, role)| role)
}

/// Each site's role, from the cells that give one. A site without any is a candidate. Under the
/// `name` of a role, the cells may say yes or no.
pub(super) fn roles<'a>(
    cells: impl Iterator<Item = Cell<'a>>,
    sites: usize,
    name: &str,
) -> Result<Vec<SiteRole>> {
    let ticked = |cell: &str| match &*cell.to_lowercase() {
        "1" | "true" | "yes" | "y" | "x" => role(name),
        "0" | "false" | "no" | "n" => role(name).map(|_| SiteRole::Candidate),
        _ => None,
    };
    let mut roles = vec![None; sites];
    for (site, row, column) in cells.filter(|&(_, row, column)| !row.cell(column).is_empty()) {
        let text = quoted(row.cell(column));
        let fault = |message| Err(row.error(column, ErrorKind::Value, message));
        let Some(role) = role(row.cell(column)).or_else(|| ticked(row.cell(column))) else {
            let names = listed(ROLES.map(|role| role.0));
            return fault(format!("the status {text} must be empty or one of {names}"));
        };
        if roles[site].replace(role).is_some_and(|earlier| earlier != role) {
            return fault(format!("the site is {text} here, but has another status above"));
        }
    }
    Ok(roles.into_iter().map(Option::unwrap_or_default).collect())
}

/// Each site's group, which is empty if no cell gives one.
pub(super) fn groups<'a>(
    cells: impl Iterator<Item = Cell<'a>>,
    sites: usize,
) -> Result<Vec<String>> {
    let mut groups = vec![String::new(); sites];
    for (site, row, column) in cells {
        let (name, earlier) = (row.value(column)?, &mut groups[site]);
        if earlier.is_empty() {
            name.clone_into(earlier);
        } else if !name.is_empty() && name != earlier {
            let (name, earlier) = (quoted(name), quoted(earlier));
            let message = format!("the site is in the group {name} here, but in {earlier} above");
            return Err(row.error(column, ErrorKind::Value, message));
        }
    }
    Ok(groups)
}

/// Each site's amount. Every site has a cell, and some of its cells may be empty.
pub(super) fn values<'a>(
    amount: Amount,
    cells: impl Iterator<Item = Cell<'a>> + Clone,
    sites: usize,
    decimal: Decimal,
) -> Result<Values> {
    let decimal = decimal.settle(cells.clone().map(|(_, row, column)| (row, column)))?;
    let mut values = vec![None; sites];
    let is_empty = |&(_, row, column): &Cell| row.cell(column).is_empty();
    for (site, row, column) in cells.clone().filter(|cell| !is_empty(cell)) {
        let value = decimal.read(row, column, amount.quantity()).map_err(Box::new);
        match (&values[site], &value) {
            (None, _) | (Some(Ok(_)), Err(_)) => values[site] = Some(value),
            (Some(Ok(earlier)), Ok(value)) if earlier != value => {
                let name = amount.name();
                let message = format!("the site's {name} is {value} here, but {earlier} above");
                return Err(row.error(column, ErrorKind::Value, message));
            }
            (Some(_), _) => {}
        }
    }
    for (site, row, column) in cells.filter(is_empty) {
        let missing = || decimal.read(row, column, amount.quantity()).map_err(Box::new);
        values[site].get_or_insert_with(missing);
    }
    Ok(values.into_iter().flatten().collect())
}

/// How well a header suits an amount, 0 being best.
pub(super) fn rank(heading: &Heading, amount: Amount) -> Option<usize> {
    let tests = match amount {
        Amount::Cost => [heading.is_cost(), heading.mentions_cost()],
        Amount::Capacity => [heading.is_capacity(), heading.mentions_capacity()],
    };
    tests.iter().position(|&passed| passed)
}

/// The refusal of `auto` where several `names` could be the amount.
pub(super) fn ambiguity<'a>(
    amount: Amount,
    names: impl Iterator<Item = &'a str> + Clone,
) -> String {
    let flag = amount.name();
    let flags: Vec<_> = names.clone().map(|name| format!("--{flag} {}", argument(name))).collect();
    format!("{} could each be the {flag}; choose with {}", listed(names), flags.join(" or "))
}

/// The columns that the user names for an amount.
pub(super) fn named(header: &Header, amount: Amount, settings: &Settings) -> Vec<usize> {
    match amount.source(settings) {
        Source::Column(name) if header.titled => heading::positions(header.row, name),
        _ => Vec::new(),
    }
}

/// What a table of points or a long table says of its `sites`. Only columns that `could` belong to
/// the sites are taken unasked, and `site_of` gives the site of a row of data.
pub(super) fn describe(
    header: &mut Header,
    sites: usize,
    site_of: impl Fn(usize) -> usize + Copy,
    could: impl Fn(usize) -> bool,
    context: &Context,
) -> SiteFacts {
    let (settings, rows) = (context.settings, header.rows());
    let cells = |column| rows.clone().enumerate().map(move |(at, row)| (site_of(at), row, column));
    let status = settings.status.as_ref().and_then(|name| heading::position(header.row, name));
    let mut facts = SiteFacts {
        roles: status.map(|column| roles(cells(column), sites, header.row.cell(column))),
        ..SiteFacts::default()
    };
    let is_group = |&at: &usize| header.is_named(Role::Group) || could(at);
    if let Some(column) = header.candidates(Role::Group).iter().copied().find(is_group) {
        facts.groups = Some(groups(cells(header.assign(Role::Group, column)), sites));
    }
    let asked = Amount::BOTH.map(|amount| named(header, amount, settings));
    let is_free = |&at: &usize| Some(at) != status && !asked.iter().flatten().any(|&c| c == at);
    let free: Vec<_> = header.free_columns().into_iter().filter(is_free).collect();
    for amount in Amount::BOTH {
        let suits = |&at: &usize| {
            let rank = rank(header.heading(at), amount)?;
            if header.column(at).is_numeric() && could(at) {
                return Some((rank, at));
            }
            // As a last resort a plain header holds against its values, which are then told as bad.
            (rank == 0 && amount.source(settings) == Source::Auto).then_some((LAST_RESORT, at))
        };
        let likely: Vec<_> = free.iter().filter_map(suits).collect();
        let best = likely.iter().map(|found| found.0).min();
        let columns = match amount.source(settings) {
            Source::Auto => likely.iter().filter(|c| Some(c.0) == best).map(|c| c.1).collect(),
            Source::Column(_) => asked[amount as usize].clone(),
            Source::Unsaid => {
                let names = likely.iter().map(|found| header.name(found.1));
                facts.unused_amounts[amount as usize].extend(names);
                continue;
            }
            Source::Waived | Source::Same(_) => continue,
        };
        facts.amounts[amount as usize] = match columns[..] {
            [] => None,
            [column] => Some(header.decimal_with(column, settings.decimal).and_then(|decimal| {
                let path = header.row.grid.path.display();
                let origin = format!("{} in {path}", quoted(&header.name(column)));
                let is_guess = amount.source(settings) == Source::Auto && best == Some(1);
                Ok(Amounts {
                    origin,
                    is_guess,
                    values: values(amount, cells(column), sites, decimal)?,
                })
            })),
            [_, second, ..] => {
                let message = ambiguity(amount, columns.iter().map(|&at| header.row.cell(at)));
                Some(Err(header.row.error(second, ErrorKind::Ambiguous, message)))
            }
        };
    }
    let looks_like_status = |&at: &usize| {
        let values = header.column(at);
        let mut filled = values.cells().filter(|cell| !cell.is_empty());
        // A router marks each answer as `OK`.
        let all_candidates =
            filled.clone().all(|cell| role(cell) == Some(SiteRole::Candidate) || cell == "OK");
        let heading = header.heading(at);
        let is_amount = heading.mentions_capacity_or_cost() && values.is_numeric();
        let holds_roles = filled.any(|cell| role(cell).is_some());
        !is_amount && !all_candidates && (heading.is_status() || holds_roles) && could(at)
    };
    let unused = free.into_iter().filter(|_| status.is_none()).filter(looks_like_status);
    facts.unused_statuses.extend(unused.map(|at| header.name(at)));
    facts
}
