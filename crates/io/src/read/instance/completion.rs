//! The flags that complete a table: `--symmetric`, `--self-distance`, `--unreachable`, `--transpose`.

use super::index::Index;
use crate::error::{ErrorKind, ReadError, Result, mismatch, quoted};
use crate::read::cells::{Quantity, rough_number};
use crate::read::context::Context;
use crate::read::draft::{Distances, Draft, Places, transposed};
use location_core::Instance;
use std::collections::{HashMap, HashSet};

/// A client, a site and their distance.
pub(super) type Entry = (usize, usize, f64);

/// The reachable pairs of a table.
pub(super) fn entries(draft: &Draft) -> impl Iterator<Item = Entry> + Clone {
    let (dense, sparse): (&[f64], &[Entry]) = match &draft.distances {
        Distances::Dense(table) => (table, &[]),
        Distances::Sparse(entries) => (&[], entries),
        Distances::Points | Distances::Graph(_) | Distances::Network(_) => (&[], &[]),
    };
    let rows = dense.chunks(draft.site_count().max(1)).enumerate();
    let dense = rows
        .flat_map(|(client, row)| row.iter().enumerate().map(move |(site, &d)| (client, site, d)));
    dense.chain(sparse.iter().copied()).filter(|entry| entry.2.is_finite())
}

/// For each site, the client that is the same place. Without ids, only a square table has any.
pub(super) fn twins(draft: &Draft) -> Vec<Option<usize>> {
    let (clients, sites) = (&draft.clients, draft.sites.as_ref().unwrap_or(&draft.clients));
    let Some((client_ids, site_ids)) = clients.ids.as_ref().zip(sites.ids.as_ref()) else {
        return (0..sites.count)
            .map(|site| (clients.count == sites.count).then_some(site))
            .collect();
    };
    let index = Index::new(client_ids);
    site_ids.iter().map(|id| index.find(id, "client").ok()).collect()
}

/// Whether the cells on one side of the diagonal of a square table are all zero, and some of the
/// others are not, as `numpy.tril` leaves them.
pub(super) fn has_zero_half(draft: &Draft) -> bool {
    let size = draft.clients.count;
    let Distances::Dense(_) = draft.distances else { return false };
    let filled =
        |upper: bool| entries(draft).any(|(c, s, d)| c != s && (s > c) == upper && d > 0.0);
    size > 2
        && size == draft.site_count()
        && filled(true) != filled(false)
        && entries(draft).count() == size * size
}

fn change(draft: &mut Draft, new: impl Fn(Entry) -> f64) {
    let width = draft.site_count();
    match &mut draft.distances {
        Distances::Dense(table) => {
            table.iter_mut().enumerate().for_each(|(at, d)| *d = new((at / width, at % width, *d)))
        }
        Distances::Sparse(entries) => entries.iter_mut().for_each(|entry| entry.2 = new(*entry)),
        Distances::Points | Distances::Graph(_) | Distances::Network(_) => {}
    }
}

/// What must be done before other files speak of the table's places.
pub(super) fn mirror(draft: &mut Draft, context: &mut Context) -> Result<()> {
    let settings = context.settings;
    let flags = [
        (settings.symmetric, "--symmetric"),
        (settings.self_distance.is_some(), "--self-distance"),
        (settings.transpose, "--transpose"),
        (!settings.unreachable.is_empty() && context.links.is_none(), "--unreachable"),
    ];
    let Some((_, flag)) = flags.into_iter().find(|flag| flag.0) else { return Ok(()) };
    match &mut draft.distances {
        Distances::Points | Distances::Graph(_) | Distances::Network(_) => {
            let message = format!(
                "{flag} goes with a table of distances, but this file is in the {} format; leave it out",
                draft.format
            );
            return Err(mismatch(&settings.path, message));
        }
        // The readers of tables with two sides have turned them already.
        Distances::Dense(table) if settings.transpose && draft.sites.is_none() => {
            *table = transposed(table, draft.clients.count)
        }
        _ => {}
    }
    let (marks, twins) = (
        Vec::from_iter(settings.unreachable.iter().filter_map(|mark| rough_number(mark.trim()))),
        twins(draft),
    );
    let zero_half = settings.symmetric && has_zero_half(draft);
    change(draft, |(client, site, distance)| {
        let own = distance == 0.0 && twins[site] == Some(client);
        if !own && (marks.contains(&distance) || zero_half && distance == 0.0) {
            f64::INFINITY
        } else {
            distance
        }
    });
    if settings.symmetric { symmetrise(draft, &twins, context) } else { Ok(()) }
}

/// Makes every place both a client and a site, and gives each absent pair the way back.
fn symmetrise(draft: &mut Draft, twins: &[Option<usize>], context: &mut Context) -> Result<()> {
    let (path, known) = (&context.settings.path, draft.clients.count);
    if twins.iter().all(Option::is_none) && known > 1 && twins.len() > 1 {
        let message =
            "--symmetric needs the same places as clients and as sites, but no id is on both sides";
        return Err(mismatch(path, message));
    }
    let (mut size, old_sites) =
        (known, draft.sites.clone().unwrap_or_else(|| draft.clients.as_sites()));
    let place_of: Vec<_> = twins
        .iter()
        .map(|twin| {
            twin.unwrap_or_else(|| {
                size += 1;
                size - 1
            })
        })
        .collect();
    let given =
        || entries(draft).map(|(client, site, distance)| (client, place_of[site], distance));
    let mut differs = None;
    let mut compare = |(from, to, distance): Entry, back: f64| {
        // Routers give the two ways of one road slightly different lengths.
        differs = differs.or(((distance - back).abs() > 0.05 * distance).then_some([from, to]));
    };
    let distances = if let Distances::Dense(_) = draft.distances {
        if size.saturating_mul(size) > Instance::MAX_CELLS {
            let message =
                format!("would have more than the limit of {} distances", Instance::MAX_CELLS);
            return Err(ReadError::new(ErrorKind::TooLarge, path, message));
        }
        let mut table = vec![f64::INFINITY; size * size];
        given().for_each(|(from, to, distance)| table[from * size + to] = distance);
        for entry @ (from, to, distance) in given() {
            let back = &mut table[to * size + from];
            *back = if back.is_finite() { *back } else { distance };
            compare(entry, *back);
        }
        Distances::Dense(table)
    } else {
        let mut all: Vec<_> = given().collect();
        let ways: HashMap<_, _> =
            all.iter().map(|&(from, to, distance)| ((from, to), distance)).collect();
        for entry @ (from, to, distance) in given() {
            match ways.get(&(to, from)) {
                Some(&back) => compare(entry, back),
                None => all.push((to, from, distance)),
            }
        }
        Distances::Sparse(all)
    };
    let clients = &mut draft.clients;
    if size > known || clients.ids.is_none() && old_sites.ids.is_some() {
        let added =
            (0..twins.len()).filter(|&site| twins[site].is_none()).map(|site| old_sites.id(site));
        clients.ids = clients.ids.take().or(old_sites.ids.clone().filter(|_| size == known));
        clients.ids().extend(added);
        (clients.count, clients.points) = (size, clients.points.take().filter(|_| size == known));
    }
    let absent = "--symmetric makes each client a site, but not all have a cost or capacity; list \
                  them all in a file for --sites";
    let facts = old_sites.facts.spread(&place_of, size, &mismatch(path, absent));
    if let Some([from, to]) = differs.map(|pair| pair.map(|place| quoted(&clients.id(place)))) {
        let doubt = format!(
            "the two ways between {from} and {to} differ, and both are kept; --symmetric only fills in what is absent"
        );
        context.warn(path, doubt);
    }
    draft.sites = Some(Places { facts, ..clients.as_sites() });
    draft.distances = distances;
    Ok(())
}

/// Applies `--self-distance`, once all clients are known.
pub(super) fn finish(draft: &mut Draft, context: &Context) -> Result<()> {
    let (settings, Some(asked)) = (context.settings, context.settings.self_distance) else {
        return Ok(());
    };
    let (refuse, twins) = (|why| mismatch(&settings.path, why), twins(draft));
    let own = asked.in_unit(draft.unit).map_err(refuse)?;
    if let Some(why) = Quantity::Length.fault(own) {
        return Err(refuse(format!("in --self-distance, {why}")));
    } else if twins.iter().all(Option::is_none) {
        return Err(refuse("--self-distance needs places that are both a client and a site, but no id is on both sides".into()));
    }
    change(
        draft,
        |(client, site, distance)| if twins[site] == Some(client) { own } else { distance },
    );
    if let Distances::Sparse(entries) = &mut draft.distances {
        let given: HashSet<_> = entries
            .iter()
            .filter(|entry| twins[entry.1] == Some(entry.0))
            .map(|entry| entry.1)
            .collect();
        let absent = twins.iter().enumerate().filter(|(site, _)| !given.contains(site));
        entries.extend(absent.filter_map(|(site, &twin)| Some((twin?, site, own))));
    }
    Ok(())
}
