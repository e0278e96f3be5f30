//! Which column is the clients' weight, and which others might have been meant.

use super::header::Header;
use super::site_columns;
use crate::error::{ErrorKind, Result, quoted};
use crate::read::cells::{Decimal, Kind, Quantity, Row};
use crate::read::context::{Context, Purpose, Spare};
use crate::read::role::Role;
use crate::read::site_facts::Amount;

/// The column of the weights. A density or a share is never taken unasked.
pub(super) fn take(header: &mut Header, context: &mut Context) -> Result<Option<usize>> {
    let settings = context.settings;
    if context.purpose == Purpose::Sites {
        return Ok(None);
    }
    // A file of weights replaces the column, so that no doubt about the column matters.
    let replaced =
        settings.weights.as_ref().is_some_and(|file| !file.starts_with(&header.row.grid.path));
    if replaced && header.candidates(Role::Weight).len() != 1 {
        return Ok(None);
    }
    let Some(column) = header.take(Role::Weight)? else {
        let rates = header.free_columns().into_iter().filter(|&at| header.heading(at).is_rate());
        let mut rates =
            rates.filter(|&at| header.column(at).is_numeric() && !header.heading(at).is_label());
        let Some(rate) = rates.next().filter(|_| settings.column(Role::Weight).is_none()) else {
            return Ok(None);
        };
        let message = format!(
            "{} looks like a density, a share or a label, and not a weight; pass --columns {} to \
             weigh by it, weight=NAME for another column, or weight=none",
            quoted(&header.name(rate)),
            header.flag(Role::Weight, rate)
        );
        return Err(header.row.error(rate, ErrorKind::Ambiguous, message));
    };
    let heading = header.heading(column);
    let (values, rank) = (header.column(column), heading.rank(Role::Weight));
    let is_named = header.is_named(Role::Weight);
    if let Some(twin) = truncated_twin(header, column).filter(|_| !is_named && !replaced) {
        return Err(header.ambiguous(Role::Weight, &[column, twin]));
    }
    // `pop_65plus` beside `TOTAL` may be a part of it.
    let is_total = |at| header.heading(at).is_total() && header.column(at).is_numeric();
    let doubtful = values.has_fractions() || header.free_columns().into_iter().any(is_total);
    let unsure = rank == Some(2) && !heading.is_plain_weight() && doubtful || rank > Some(2);
    // The first column is where a table has its ids, whatever their header.
    let numbered = column == 0 && values.len() > 4 && values.is_counter();
    if (unsure || numbered) && !replaced && !is_named {
        let doubt = format!(
            "{} is taken for the weight, but may be a density, a share, a part or an id; --columns {} confirms \
             it, and weight=NAME takes another",
            quoted(&header.name(column)),
            header.flag(Role::Weight, column)
        );
        context.warn(&header.row.grid.path, doubt);
    }
    Ok(Some(column))
}

/// The column of the demands, if the user names one.
pub(super) fn take_demand(header: &mut Header, context: &Context) -> Result<Option<usize>> {
    if context.purpose == Purpose::Instance { header.take(Role::Demand) } else { Ok(None) }
}

/// A shapefile cuts `Population density` and `Population` to `Population` and `Populati_1`, in the
/// order of the columns.
fn truncated_twin(header: &Header, column: usize) -> Option<usize> {
    let stem = header.row.cell(column).get(..8).filter(|_| header.row.cell(column).len() == 10)?;
    (0..header.row.len()).find(|&at| at != column && header.row.cell(at) == format!("{stem}_1"))
}

/// One place's weight. A cell that is merged with the next place's may hold each one's or their sum.
pub(super) fn read(
    row: Row,
    column: usize,
    next: Option<(Row, usize)>,
    decimal: Decimal,
) -> Result<f64> {
    let is_merged = |(row, column): (Row, usize)| row.kind(column) == Kind::Merged;
    if is_merged((row, column)) && next.is_some_and(is_merged) {
        let message = "the weight is in a cell merged over several places, and may be each one's \
                       or their total; unmerge it and give each its own";
        return Err(row.error(column, ErrorKind::Ambiguous, message));
    }
    decimal.read(row, column, Quantity::Weight)
}

/// Records the columns of numbers that are left over. Those that `could` belong to the clients and
/// are not known to be something else are plausible weights.
pub(super) fn record_spare(header: &Header, could: impl Fn(usize) -> bool, context: &mut Context) {
    if context.purpose == Purpose::Sites {
        return;
    }
    let amounts = Amount::BOTH.map(|amount| site_columns::named(header, amount, context.settings));
    for at in header.free_columns().into_iter().filter(|at| !amounts.concat().contains(at)) {
        let (heading, values) = (header.heading(at), header.column(at));
        // A column of formulas without values has no numbers, and may still be the weight.
        let uncalculated = header.rows().take(1).any(|row| row.kind(at) == Kind::Formula);
        let index = values.is_counter() && (values.len() > 3 || header.row.cell(at).is_empty());
        if !(values.is_numeric() || uncalculated) || index && header.row.cell(at).is_empty() {
            continue;
        }
        let known = heading.is_label()
            || heading.is_property()
            || heading.suggests_coordinate()
            || heading.is_status()
            || heading.mentions_capacity_or_cost()
            || heading.rank(Role::Distance).is_some();
        let negative = values.numbers().any(|value| value < 0.0);
        let plausible = could(at) && (heading.is_count() || !(known || index || negative));
        context.spare.push(Spare { name: header.name(at), plausible });
    }
}
