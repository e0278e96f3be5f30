//! Signs that a table of distances is incomplete, or writes "no route" as a number.

use super::completion::{entries, has_zero_half, twins};
use crate::error::listed;
use crate::read::context::Context;
use crate::read::draft::{Distances, Draft};
use crate::read::format::Format;
use std::collections::HashSet;

/// A junction of roads has about three, and a planar graph under six, neighbours.
const ROADS_A_NODE: usize = 6;

pub(super) fn check(draft: &Draft, context: &mut Context) {
    // The benchmark formats are complete by their definition.
    if !matches!(draft.format, Format::Long | Format::Matrix | Format::Osrm) {
        return;
    }
    let (settings, twins) = (context.settings, twins(draft));
    let completed = settings.symmetric && settings.self_distance.is_some();
    let gaps = if completed { None } else { gaps(draft, &twins, settings.self_distance.is_some()) };
    let unreached = gaps.is_none().then(|| unreached(draft)).flatten();
    let marked = settings.unreachable.is_empty().then(|| sentinel(draft)).flatten();
    for doubt in [gaps, unreached, marked, zeros(draft, &twins)].into_iter().flatten() {
        context.warn(&settings.path, doubt);
    }
}

/// Finds half tables, lists of road links and missing diagonals, among places on both sides.
fn gaps(draft: &Draft, twins: &[Option<usize>], diagonal_added: bool) -> Option<String> {
    let (clients, sites, shared) =
        (draft.clients.count, twins.len(), twins.iter().flatten().count());
    let (places, pairs) = (clients + sites - shared, entries(draft).count());
    let own = entries(draft).filter(|&(client, site, _)| twins[site] == Some(client)).count();
    if shared == 0
        || pairs == clients * sites && own == shared && clients == sites && shared == sites
    {
        return None;
    }
    let trips = entries(draft).filter(|&(client, site, _)| twins[site] != Some(client));
    let sample = trips.clone().filter_map(|(client, site, _)| Some((twins[site]?, client)));
    let backs: HashSet<_> = sample.take(1000).collect();
    let two_way = trips
        .clone()
        .any(|(client, site, _)| twins[site].is_some_and(|twin| backs.contains(&(client, twin))));
    let (trips, half) = (pairs - own, places * (places - 1) / 2);
    let same_places = 2 * shared >= places || trips == half;
    let diagonal = if own == 0 { " --self-distance 0" } else { "" };
    let sparse = trips < if two_way { 2 * half } else { half } && trips <= ROADS_A_NODE * places;
    Some(
        if matches!(draft.distances, Distances::Sparse(_))
            && (own == 0 || diagonal_added)
            && sparse
            && pairs < clients * sites
        {
            format!(
                "this looks like a list of road links, with {trips} pairs among {places} places. It is \
             read as a table of all distances: no path of several links is followed, and no place \
             reaches itself; pass it with --roads, beside a file of the clients' nodes, or, if these \
             pairs are all that count, pass --symmetric --self-distance 0"
            )
        } else if !two_way && trips > 2 && same_places {
            format!(
                "this is half of a table: no pair has a way back, and the other half is read as \
             unreachable; if distances are the same both ways, pass --symmetric{diagonal}"
            )
        } else if own == 0 && (same_places || shared == clients.min(sites)) {
            "no distance leads from a place to itself, so a site does not serve its own place; pass \
         --self-distance 0 to let it"
            .to_owned()
        } else {
            return None;
        },
    )
}

fn unreached(draft: &Draft) -> Option<String> {
    let Distances::Dense(table) = &draft.distances else { return None };
    let rows = table.chunks(draft.site_count().max(1)).enumerate();
    let empty = rows.filter(|(_, row)| row.iter().all(|distance| distance.is_infinite()));
    let ids: Vec<_> = empty.map(|(client, _)| draft.clients.id(client)).collect();
    let ids = Some(listed(ids.iter().map(String::as_str))).filter(|ids| !ids.is_empty())?;
    Some(format!("no site reaches {ids}; if that is a remark and not a client, remove it"))
}

/// Finds a largest distance that is far above the next, or is the limit of some number type.
fn sentinel(draft: &Draft) -> Option<String> {
    let distances = entries(draft).map(|entry| entry.2);
    let largest = distances.clone().fold(0.0, f64::max);
    let next = distances.clone().filter(|&distance| distance < largest).fold(0.0, f64::max);
    let digits = largest.to_string().replace('.', "");
    let digits = digits.trim_end_matches('0');
    let limit = ["429496729", "214748364", "922337203", "184467440"]
        .iter()
        .any(|limit| digits.starts_with(limit));
    let nines = digits.len() > 2 && digits.bytes().all(|digit| digit == b'9');
    let round =
        largest >= 999.0 && (nines || digits == "1") || ["65535", "32767"].contains(&digits);
    let repeated = distances.filter(|&distance| distance == largest).count() > 1;
    let factor = if nines {
        2.0
    } else if round {
        10.0
    } else if repeated {
        100.0
    } else {
        1000.0
    };
    (limit || next > 0.0 && largest >= factor * next).then(|| {
        format!(
            "{largest} is read as a distance, though the next largest is {next}; if it means that \
             there is no route, pass --unreachable {largest}"
        )
    })
}

/// Finds zeros between different places, as an adjacency matrix has them.
fn zeros(draft: &Draft, twins: &[Option<usize>]) -> Option<String> {
    if has_zero_half(draft) {
        let doubt = "all distances on one side of the diagonal are 0; if this is half of a table, pass --symmetric";
        return Some(doubt.into());
    }
    let trips = entries(draft).filter(|&(client, site, _)| twins[site] != Some(client));
    let (all, zeros) =
        trips.fold((0, 0), |(all, zeros), entry| (all + 1, zeros + usize::from(entry.2 == 0.0)));
    // Each client may stand at one site, or at two that share a point.
    let allowed = if twins.iter().all(Option::is_some) { 2 } else { draft.clients.count };
    (zeros > allowed && 5 * zeros > all).then(|| {
        format!("{zeros} pairs of different places are at the distance 0; if that means no route, pass --unreachable 0")
    })
}
