//! Files of clients and sites that are given by the nodes of a table of links.

use crate::error::{ErrorKind, Result, mismatch};
use crate::read::context::Context;
use crate::read::document::Document;
use crate::read::draft::{Distances, Draft, Links, Places};
use crate::read::format::Format;
use crate::read::instance::index::Index;
use crate::read::instance::listing::{self, Listing};
use crate::read::role::Role;
use crate::read::table::{self, Header};

/// The main file, which lists the clients.
pub(in crate::read::instance) fn draft(
    document: &Document,
    links: &Links,
    context: &mut Context,
) -> Result<Draft> {
    if ![Format::Auto, Format::Csv, Format::Points].contains(&context.settings.format) {
        let message = "beside a table of links it lists the clients by node; leave --format out";
        return Err(mismatch(document.path, message));
    }
    Ok(Draft::new(Format::Csv, places(document, links, context)?, Distances::Points))
}

/// Places whose nodes are in a column of their own, or else are their ids.
pub(in crate::read::instance) fn places(
    document: &Document,
    links: &Links,
    context: &mut Context,
) -> Result<Places> {
    let (index, grid) = (Index::new(&links.nodes), document.grid(context)?);
    let (Listing { mut places, lines }, nodes) = match Header::find(
        &grid,
        context.settings,
        |header| header.has(Role::Node),
    ) {
        Some(header) => with_node_column(header, context)?,
        None => {
            let listing = listing::by_id(document, &index, &[], context)?;
            let is_bare = listing.lines.len() == grid.len()
                && grid.rows_from(0).all(|row| row.width() > 1 && index.contains(row.cell(0)));
            let Some(ids) = listing.places.ids.clone().filter(|_| !is_bare) else {
                let message = "beside a table of links, places are given by their nodes; head that \
                                   column `node`, or name it with --columns node=NAME";
                return Err(grid.error(ErrorKind::Unrecognized, message));
            };
            (listing, ids)
        }
    };
    let find = |(id, line): (&String, usize)| {
        let fault = |why| format!("{why}; check the links, or pass --columns node=NAME");
        index
            .find(id, "node")
            .map_err(|why| mismatch(document.path, fault(why)).at("line", line, None))
    };
    places.nodes = nodes.iter().zip(lines).map(find).collect::<Result<_>>()?;
    Ok(places)
}

fn with_node_column(mut header: Header, context: &mut Context) -> Result<(Listing, Vec<String>)> {
    let node = header.take(Role::Node)?.unwrap_or(0);
    let id = header.take(Role::Id)?.unwrap_or(node);
    let (mut places, rows) = (table::places(&mut header, context)?, header.body()?);
    let cells = |column| rows.clone().map(move |row| Ok(row.value(column)?.to_owned()));
    let nodes: Vec<_> = cells(node).collect::<Result<_>>()?;
    let label = |(id, node): (Result<String>, &String)| {
        id.map(|id| if id.is_empty() { node.clone() } else { id })
    };
    places.ids = Some(cells(id).zip(&nodes).map(label).collect::<Result<_>>()?);
    header.finish(context);
    Ok((Listing { places, lines: rows.map(|row| row.line()).collect() }, nodes))
}

/// The places of a file of sites, unless it only says which of the `known` sites exist.
pub(in crate::read::instance) fn sites(
    document: &Document,
    links: &Links,
    known: Option<&[String]>,
    context: &mut Context,
) -> Result<Option<Places>> {
    let own = places(document, links, context);
    let Some(index) = known.map(Index::new) else { return own.map(Some) };
    let listed = listing::by_id(document, &index, &[], context).ok().and_then(|all| all.places.ids);
    let has_own_nodes = own.as_ref().is_ok_and(|places| {
        let ids = places.ids.iter().flatten();
        ids.zip(&places.nodes).any(|(id, &node)| *id != links.nodes[node])
    });
    let are_known = listed.is_some_and(|ids| ids.iter().all(|id| index.find(id, "site").is_ok()));
    if are_known && !has_own_nodes { Ok(None) } else { own.map(Some) }
}
