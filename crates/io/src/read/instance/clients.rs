//! Files of weights, and of the clients of a table.

use super::index::{Index, wrong_side};
use super::listing::{self, Listing};
use crate::error::{Result, listed, mismatch, quoted};
use crate::read::context::Context;
use crate::read::document::Document;
use crate::read::draft::{Distances, Draft, Outline};
use std::path::Path;

pub(super) fn weigh(path: &Path, draft: &mut Draft, context: &mut Context) -> Result<()> {
    let document = Document::open(path, context)?;
    let known = draft.clients.ids().clone();
    let pairs = listing::pairs(&document, &Index::new(&known), context)?;
    let plain = if pairs.is_none() { listing::amounts(&document, context)? } else { None };
    let weights = match plain {
        Some(weights) => weights,
        None => {
            let seen = context.headers.len();
            let (Listing { places, .. }, order) = rows(path, &document, pairs, draft, context)?;
            let message = format!(
                "has no weights: give one a line, or name their column with --columns weight=NAME; its columns are {}",
                listed(context.headers[seen..].iter().map(String::as_str))
            );
            let weights = places.weights.ok_or_else(|| mismatch(path, message))?;
            take_demands(places.demands, &order, draft);
            order.into_iter().map(|row| weights[row]).collect()
        }
    };
    check_count(path, weights.len(), draft)?;
    context.note("weights", format!("from {}", path.display()));
    draft.clients.weights = Some(weights);
    Ok(())
}

pub(super) fn describe(path: &Path, draft: &mut Draft, context: &mut Context) -> Result<()> {
    if matches!(draft.distances, Distances::Points) {
        let message = "--clients goes with a table of distances, but the main file holds points";
        return Err(mismatch(path, message));
    }
    let document = Document::open(path, context)?;
    let (Listing { places, .. }, order) = rows(path, &document, None, draft, context)?;
    take_demands(places.demands, &order, draft);
    let clients = &mut draft.clients;
    if let Some(points) = places.points {
        clients.points = Some(order.iter().map(|&row| points[row]).collect());
        let mut client_of = vec![0; order.len()];
        order.iter().enumerate().for_each(|(client, &row)| client_of[row] = client);
        let outline = |own: Outline| Outline { place: client_of[own.place], ..own };
        clients.outlines = places.outlines.into_iter().map(outline).collect();
        (clients.geographic, clients.crs) = (places.geographic, places.crs);
        clients.projection = places.projection;
        // Points that the table gave its sites may be in another system.
        draft
            .sites
            .iter_mut()
            .filter(|sites| sites.geographic != places.geographic)
            .for_each(|sites| sites.points = None);
    }
    if let Some(weights) = places.weights {
        clients.weights = Some(order.iter().map(|&row| weights[row]).collect());
        context.note("weights", format!("from {}", path.display()));
    }
    Ok(())
}

fn take_demands(demands: Option<Vec<f64>>, order: &[usize], draft: &mut Draft) {
    if let Some(demands) = demands {
        draft.clients.demands = Some(order.iter().map(|&row| demands[row]).collect());
    }
}

fn check_count(path: &Path, found: usize, draft: &Draft) -> Result<()> {
    let clients = draft.clients.count;
    if found == clients {
        return Ok(());
    }
    Err(mismatch(path, format!("has {found} rows of data, but there are {clients} clients")))
}

/// The file's rows, unless they are `read` already, and the row of each client. A client that a long table leaves out is added, as
/// one that reaches no site.
fn rows(
    path: &Path,
    document: &Document,
    read: Option<Listing>,
    draft: &mut Draft,
    context: &mut Context,
) -> Result<(Listing, Vec<usize>)> {
    let known = draft.clients.ids().clone();
    let index = Index::new(&known);
    let site_ids = draft.sites.as_ref().and_then(|sites| sites.ids.as_deref()).unwrap_or_default();
    let listing = read.map_or_else(|| listing::by_id(document, &index, site_ids, context), Ok)?;
    let Some(ids) = listing.places.ids.as_ref().filter(|&ids| *ids != known) else {
        check_count(path, listing.places.count, draft)?;
        return Ok((listing, (0..known.len()).collect()));
    };
    if let Some(hint) = wrong_side(ids, &index, site_ids, "sites") {
        return Err(mismatch(path, hint));
    }
    let (own, mut order) = (Index::new(ids), vec![None; known.len()]);
    let grows = matches!(draft.distances, Distances::Sparse(_)) && draft.clients.points.is_none();
    for (row, id) in ids.iter().enumerate() {
        let fault = |message| mismatch(path, message).at("line", listing.lines[row], None);
        own.find(id, "row").map_err(fault)?;
        if grows && !index.contains(id) {
            draft.clients.ids().push(id.clone());
            draft.clients.count += 1;
            order.push(Some(row));
        } else {
            order[index.find(id, "client").map_err(fault)?] = Some(row);
        }
    }
    if let Some(client) = order.iter().position(Option::is_none) {
        return Err(mismatch(
            path,
            format!("has no row for the client {}", quoted(&known[client])),
        ));
    }
    if order.len() > known.len() {
        let absent = listed(draft.clients.ids()[known.len()..].iter().map(String::as_str));
        context.warn(
            path,
            format!("the table leaves out {absent}, which no site reaches; check their ids"),
        );
    }
    Ok((listing, order.into_iter().flatten().collect()))
}
