//! One row a client, a site and their distance.

use super::column::is_missing;
use super::distances::DistanceCells;
use super::header::Header;
use super::heading::Heading;
use super::{site_columns, totals, weights};
use crate::error::{ErrorKind, Result, listed, quoted};
use crate::read::cells::{Decimal, Quantity, Row, rough_number};
use crate::read::context::Context;
use crate::read::draft::{Distances, Draft, Places};
use crate::read::format::Format;
use crate::read::role::Role;
use crate::read::settings::Settings;
use crate::read::site_facts::Amount;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// The ids of one column, numbered in order of appearance.
struct Side {
    column: usize,
    ids: Vec<String>,
    /// Each row's id, as its number.
    of_row: Vec<usize>,
}

impl Side {
    fn new<'a>(rows: impl Iterator<Item = Row<'a>>, column: usize) -> Result<Self> {
        let (mut numbers, mut ids, mut of_row) = (HashMap::new(), Vec::new(), Vec::new());
        for row in rows {
            let id = row.value(column)?;
            if id.is_empty() && row.cells().any(|cell| Heading::new(cell).is_total()) {
                return Err(totals::refusal(row, None));
            } else if id.is_empty() {
                return Err(row.error(column, ErrorKind::Value, "the id is missing"));
            }
            of_row.push(*numbers.entry(id).or_insert_with(|| {
                ids.push(id.to_owned());
                ids.len() - 1
            }));
        }
        Ok(Self { column, ids, of_row })
    }

    /// Two ids that differ only in case, spacing, width or a final stop.
    fn lookalikes(&self) -> Option<[&str; 2]> {
        let mut seen = HashMap::new();
        self.ids.iter().find_map(|id| {
            let letters = id.trim_end_matches('.').nfkc().filter(|c| !c.is_whitespace());
            let plain: String = letters.flat_map(char::to_lowercase).collect();
            seen.insert(plain, id.as_str()).map(|earlier| [earlier, id.as_str()])
        })
    }

    /// Whether a column has one value for each id, and so may be a property of this side.
    fn owns(&self, rows: &[Row], column: usize) -> bool {
        let mut values = vec![None; self.ids.len()];
        let filled = rows.iter().zip(&self.of_row).filter(|(row, _)| !row.cell(column).is_empty());
        filled.into_iter().all(|(row, &id)| {
            let (earlier, cell) = (*values[id].get_or_insert(row.cell(column)), row.cell(column));
            earlier == cell
                || rough_number(earlier).is_some_and(|value| Some(value) == rough_number(cell))
        })
    }

    /// Each id's one weight, which some of its rows may leave empty.
    fn weights(&self, rows: &[Row], column: usize, decimal: Decimal) -> Result<Vec<f64>> {
        let mut weights = vec![None; self.ids.len()];
        for (&row, &id) in rows.iter().zip(&self.of_row) {
            if row.cell(column).is_empty() && weights[id].is_some() {
                continue;
            }
            let weight = decimal.read(row, column, Quantity::Weight)?;
            if let Some(earlier) = weights[id].replace(weight).filter(|&w| w != weight) {
                let message = format!(
                    "the client {} weighs {weight} here and {earlier} above; if the columns are \
                     mixed up, name them with --columns client=NAME,site=NAME,weight=NAME",
                    quoted(&self.ids[id])
                );
                return Err(row.error(column, ErrorKind::Value, message));
            }
        }
        Ok(weights.into_iter().flatten().collect())
    }
}

pub(super) fn read(mut header: Header, context: &mut Context) -> Result<Draft> {
    let rows: Vec<_> = header.body()?.collect();
    let mut side = |role| Side::new(rows.iter().copied(), id_column(&mut header, role)?);
    let mut sides = [side(Role::Client)?, side(Role::Site)?];
    let distance = distance_column(&mut header, &sides, &rows, context.settings)?;
    let weight = weights::take(&mut header, context)?;
    let demand = weights::take_demand(&mut header, context)?;
    if runs_from_sites(&header, &sides, &rows, context) {
        sides.reverse();
    }
    let [clients, sites] = &sides;
    header.assign(Role::Client, clients.column);
    header.assign(Role::Site, sites.column);
    let decimal = header.decimal(context.settings.decimal)?;
    let weights = weight.map(|column| clients.weights(&rows, column, decimal)).transpose()?;
    let demands = demand.map(|column| clients.weights(&rows, column, decimal)).transpose()?;
    let mut cells = DistanceCells::new(decimal, header.heading(distance), context.settings);
    let mut entries = Vec::with_capacity(rows.len());
    for (index, &row) in rows.iter().enumerate() {
        let replaced =
            cells.replaces_diagonal && row.cell(clients.column) == row.cell(sites.column);
        let value = if replaced { 0.0 } else { cells.read(row, distance)? };
        entries.push((clients.of_row[index], sites.of_row[index], value));
    }
    check_repeats(&rows, &entries, distance)?;
    warn_of_ids(&header, &sides, context);
    let mut site_places = Places::named(sites.ids.clone());
    let of_sites = |column| sites.owns(&rows, column);
    site_places.facts = site_columns::describe(
        &mut header,
        sites.ids.len(),
        |row| sites.of_row[row],
        of_sites,
        context,
    );
    warn_of_other_distances(&header, &sides, &rows, distance, context);
    weights::record_spare(&header, |at| sides.iter().any(|side| side.owns(&rows, at)), context);
    header.finish(context);
    let [clients, _] = sides;
    let clients = Places { weights, demands, ..Places::named(clients.ids) };
    let draft = Draft::new(Format::Long, clients, Distances::Sparse(entries));
    let (rule, unit) = (Some("from the table".into()), cells.unit());
    Ok(Draft { sites: Some(site_places), rule, unit, ..draft })
}

/// The column of one side's ids. Of an id and a name that agree throughout, the first serves.
fn id_column(header: &mut Header, role: Role) -> Result<usize> {
    let columns: Vec<_> = header.candidates(role).iter().map(|&at| header.column(at)).collect();
    let agree = columns.windows(2).all(|w| w[0].determines(&w[1]) && w[1].determines(&w[0]));
    match header.candidates(role).first() {
        Some(&first) if agree => Ok(header.assign(role, first)),
        _ => Ok(header.take(role)?.unwrap_or(0)),
    }
}

/// The one column that could be the distance. A cost that is the same in all of a site's rows is
/// the site's own, if another column varies.
fn distance_column(
    header: &mut Header,
    [clients, sites]: &[Side; 2],
    rows: &[Row],
    settings: &Settings,
) -> Result<usize> {
    let amounts = Amount::BOTH.map(|amount| site_columns::named(header, amount, settings)).concat();
    let all = header.candidates(Role::Distance);
    let repeats = sites.ids.len() < rows.len() && clients.ids.len() > 1;
    let is_opening_cost = |at: usize| {
        amounts.contains(&at) || repeats && header.heading(at).is_cost() && sites.owns(rows, at)
    };
    let varying: Vec<_> = all.iter().copied().filter(|&at| !is_opening_cost(at)).collect();
    match varying[..] {
        [only] => Ok(header.assign(Role::Distance, only)),
        [] => Ok(header.take(Role::Distance)?.unwrap_or(0)),
        _ => Err(header.ambiguous(Role::Distance, &varying)),
    }
}

/// Whether the side that the headers suggest for the clients is the sites. Under `origin` and
/// `destination`, the clients are the side that the weights belong to, whether or not they are used.
fn runs_from_sites(
    header: &Header,
    sides: &[Side; 2],
    rows: &[Row],
    context: &mut Context,
) -> bool {
    let settings = context.settings;
    let stated = [Role::Client, Role::Site]
        .into_iter()
        .zip(sides)
        .any(|(role, side)| header.is_named(role) || header.heading(side.column).names_side(role));
    if settings.transpose || stated {
        return settings.transpose;
    }
    let usual = Header::of(header.row, &Settings::default());
    let mut weights = header.candidates(Role::Weight).iter().chain(usual.candidates(Role::Weight));
    let belongs = |&column: &usize| match sides.each_ref().map(|side| side.owns(rows, column)) {
        [first, second] if first != second => Some(second),
        _ => None,
    };
    if let Some(turned) = weights.find_map(belongs) {
        return turned;
    }
    // Clients outnumber sites in nearly every real problem.
    let [origins, destinations] = sides.each_ref().map(|side| side.ids.len());
    let listed =
        [&settings.clients, &settings.weights, &settings.sites].iter().any(|file| file.is_some());
    if origins > 1 && destinations >= 4 * origins && !listed && !settings.symmetric {
        let [from, to] = sides.each_ref().map(|side| quoted(&header.name(side.column)));
        let doubt = format!(
            "the {origins} places in {from} are taken for the clients and the {destinations} in \
             {to} for the sites; --transpose swaps them, and --columns {} confirms it",
            header.flag(Role::Client, sides[0].column)
        );
        context.warn(&header.row.grid.path, doubt);
    }
    false
}

fn warn_of_ids(header: &Header, sides: &[Side; 2], context: &mut Context) {
    let path = &header.row.grid.path;
    for [one, other] in sides.iter().filter_map(Side::lookalikes) {
        let (one, other) = (quoted(one), quoted(other));
        context.warn(
            path,
            format!("{one} and {other} count as two places; if they are one, spell them alike"),
        );
    }
    // Shorter marks, such as `x`, are ordinary ids.
    let doubtful = |id: &&String| id.len() > 1 && is_missing(id) || Heading::new(id).is_total();
    if let Some(id) = sides.iter().flat_map(|side| &side.ids).find(doubtful) {
        let doubt = "counts as a place; if it is a total or a missing id, remove its rows";
        context.warn(path, format!("{} {doubt}", quoted(id)));
    }
}

/// Warns of columns under unknown headers that, like the distance, have a number for each pair.
fn warn_of_other_distances(
    header: &Header,
    sides: &[Side; 2],
    rows: &[Row],
    distance: usize,
    context: &mut Context,
) {
    let rival = |&at: &usize| {
        let (heading, values) = (header.heading(at), header.column(at));
        let known = heading.is_label()
            || heading.is_property()
            || heading.is_count()
            || header.row.cell(at).is_empty();
        !known
            && values.holds_distances()
            && !values.is_counter()
            && !sides.iter().any(|side| side.owns(rows, at))
    };
    let rivals = header.free_columns().into_iter().filter(rival).map(|at| header.row.cell(at));
    let rivals = if header.is_named(Role::Distance) { String::new() } else { listed(rivals) };
    if !rivals.is_empty() {
        let taken = quoted(&header.name(distance));
        let doubt = format!(
            "{taken} is taken for the distance, but {rivals} could be one too; --columns \
             distance=NAME settles it"
        );
        context.warn(&header.row.grid.path, doubt);
    }
}

fn check_repeats(rows: &[Row], entries: &[(usize, usize, f64)], column: usize) -> Result<()> {
    let pair = |index: usize| (entries[index].0, entries[index].1);
    let mut order: Vec<_> = (0..entries.len()).collect();
    order.sort_by_key(|&index| pair(index));
    let differ = |w: &&[usize]| pair(w[0]) == pair(w[1]) && entries[w[0]].2 != entries[w[1]].2;
    order.windows(2).find(differ).map_or(Ok(()), |twice| {
        let message = format!(
            "this pair has another distance on line {}; keep one row a pair",
            rows[twice[0]].line()
        );
        Err(rows[twice[1]].error(column, ErrorKind::Value, message))
    })
}
