//! One row a client, a site and their distance.

use super::{Header, Role};
use crate::draft::{Context, Distances, Draft, Places};
use crate::error::{ErrorKind, Result, quoted};
use crate::text::{Quantity, Row};
use crate::{Decimal, Format};
use std::collections::{HashMap, HashSet};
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
            let id = row.cell(column);
            if id.is_empty() {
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
    let mut side = |role| Side::new(rows.iter().copied(), header.take(role)?.unwrap_or(0));
    let (mut clients, mut sites) = (side(Role::Client)?, side(Role::Site)?);
    let distance = header.take(Role::Distance)?.unwrap_or(0);
    let weight = header.take(Role::Weight)?;
    let decimal = header.decimal(context.settings.decimal)?;
    let mut weights = weight.map(|column| clients.weights(&rows, column, decimal));
    // Trips may start at the sites. The clients are then the side that the weights belong to.
    let plain = |role: Role, side: &Side| {
        header.is_named(role) || role.rank(header.row.cell(side.column)) == Some(0)
    };
    if let (Some(column), Some(Err(_))) = (weight, &weights)
        && !(plain(Role::Client, &clients) || plain(Role::Site, &sites))
        && let Ok(turned) = sites.weights(&rows, column, decimal)
    {
        (clients, sites, weights) = (sites, clients, Some(Ok(turned)));
        header.assign(Role::Client, clients.column);
        header.assign(Role::Site, sites.column);
    }
    let weights = weights.transpose()?;
    let mut entries = Vec::with_capacity(rows.len());
    for (index, &row) in rows.iter().enumerate() {
        let value = decimal.read(row, distance, Quantity::Distance)?;
        entries.push((clients.of_row[index], sites.of_row[index], value));
    }
    check_repeats(&rows, &entries, distance)?;
    header.finish(context);
    for [one, other] in [&clients, &sites].into_iter().filter_map(Side::lookalikes) {
        context.note("note", format!("{} and {} count as two places", quoted(one), quoted(other)));
    }
    let own = |&(client, site, _): &(usize, usize, f64)| clients.ids[client] == sites.ids[site];
    let names: HashSet<_> = sites.ids.iter().collect();
    if !entries.iter().any(own) && clients.ids.iter().all(|id| names.contains(id)) {
        let advice = "no row leads from a place to itself, so a site does not serve its own \
                      place; rows of distance 0 would let it";
        context.note("note", advice);
    }
    let (height, width) = (clients.ids.len(), sites.ids.len());
    let clients = Places { weights, ..Places::named(clients.ids) };
    let reached = entries.iter().filter(|entry| entry.2.is_finite()).count();
    let rule = match (height * width).saturating_sub(reached) {
        0 => "from the table".to_owned(),
        absent => format!("from the table; unreachable pairs: {absent}"),
    };
    let draft = Draft::new(Format::Long, clients, Distances::Sparse(entries));
    Ok(Draft { sites: Some(Places::named(sites.ids)), rule: Some(rule), ..draft })
}

fn check_repeats(rows: &[Row], entries: &[(usize, usize, f64)], column: usize) -> Result<()> {
    let pair = |index: usize| (entries[index].0, entries[index].1);
    let mut order: Vec<_> = (0..entries.len()).collect();
    order.sort_by_key(|&index| pair(index));
    let differ = |w: &&[usize]| pair(w[0]) == pair(w[1]) && entries[w[0]].2 != entries[w[1]].2;
    order.windows(2).find(differ).map_or(Ok(()), |twice| {
        let message = format!("this pair has another distance on line {}", rows[twice[0]].line());
        Err(rows[twice[1]].error(column, ErrorKind::Value, message))
    })
}
