//! Distances along roads: those of an OpenStreetMap extract, or of a table of links.

#[cfg(feature = "osm")]
mod extract;
pub(super) mod nodes;

use super::main_file;
use crate::error::{ErrorKind, ReadError, Result, listed, mismatch};
use crate::read::context::Context;
use crate::read::decode;
use crate::read::document::Document;
use crate::read::draft::{Distances, Draft};
use crate::read::road_map::RoadMap;
use crate::read::table;
use location_core::{Instance, InstanceBuilder, Nearby, SiteRole};
use std::io::Read;
use std::path::Path;
use std::rc::Rc;

/// Refuses the flags that have no use with these roads, and reads a table of links, whose nodes the
/// other files name. An extract is read last, since that takes longest.
pub(super) fn open(context: &mut Context) -> Result<()> {
    let (settings, roads) = (context.settings, &context.settings.roads);
    let first =
        |flags: &[(bool, &'static str)]| flags.iter().find(|flag| flag.0).map(|flag| flag.1);
    let of_extracts = first(&[
        (roads.travel.is_some(), "--travel"),
        (roads.measure.is_some(), "--measure"),
        (!roads.speeds.is_empty(), "--speed"),
    ]);
    let Some(path) = &roads.path else {
        return match of_extracts.or(roads.from_sites.then_some("--from-sites")) {
            Some(flag) => Err(mismatch(&settings.path, format!("{flag} needs --roads FILE"))),
            None => Ok(()),
        };
    };
    let is_extract = is_extract(path)?;
    let needless = first(&[
        (settings.earth_radius.is_some(), "--earth-radius"),
        (settings.clients.is_some(), "--clients"),
        (settings.symmetric, "--symmetric"),
        (settings.self_distance.is_some(), "--self-distance"),
        (settings.transpose, "--transpose (for trips from the sites, pass --from-sites)"),
        (is_extract && !settings.unreachable.is_empty(), "--unreachable"),
    ]);
    if let Some(flag) = needless {
        return Err(mismatch(path, format!("these roads have no use for {flag}; leave it out")));
    } else if is_extract {
        return Ok(());
    }
    let document = Document::open(path, context)?;
    let links = table::links(&*document.grid(context)?, context)?;
    if let Some(flag) = of_extracts {
        let message = format!(
            "{flag} goes with an OpenStreetMap extract, but this is a table of links; leave it out, \
             and choose their length with --columns distance=NAME"
        );
        return Err(mismatch(path, message));
    }
    context.links = Some(Rc::new(links));
    Ok(())
}

/// Whether the name or the first bytes are those of a PBF file. A pipe can be read only once, so
/// there the name decides.
fn is_extract(path: &Path) -> Result<bool> {
    let name = path.to_string_lossy().to_lowercase();
    let (is_named, mut head) = (name.trim_end_matches(".gz").ends_with(".pbf"), Vec::new());
    if path.is_file() {
        let read = std::fs::File::open(path).and_then(|file| file.take(512).read_to_end(&mut head));
        read.map_err(|why| ReadError::new(ErrorKind::Io, path, format!("cannot be read: {why}")))?;
    }
    Ok(is_named || decode::is_pbf(&head))
}

/// Gives the draft the distances along the roads, if there are any, and returns what a map can draw.
pub(super) fn apply(
    draft: &mut Draft,
    context: &mut Context,
    progress: &mut dyn FnMut(f64),
) -> Result<Option<RoadMap>> {
    let settings = &context.settings.roads;
    let Some(path) = &settings.path else { return Ok(None) };
    let Some(links) = context.links.take().map(Rc::unwrap_or_clone) else {
        return along_extract(path, draft, context, progress).map(Some);
    };
    let [clients, sites] = [Some(&mut draft.clients), draft.sites.as_mut()]
        .map(|places| places.map(|places| std::mem::take(&mut places.nodes)).unwrap_or_default());
    let size = format!("{} nodes, {} directed links", links.nodes.len(), links.arcs.len());
    context.note("roads", format!("{}: {size}", path.display()));
    let network = network(links.nodes.len(), links.arcs, [clients, sites], settings.from_sites);
    draft.distances = Distances::Network(Box::new(network));
    draft.rule = Some(format!("shortest paths {}", direction(settings.from_sites)));
    draft.unit = links.unit;
    Ok(None)
}

#[cfg(feature = "osm")]
use extract::along_extract;

#[cfg(not(feature = "osm"))]
fn along_extract(
    path: &Path,
    _: &mut Draft,
    _: &mut Context,
    _: &mut dyn FnMut(f64),
) -> Result<RoadMap> {
    let message = "is an OpenStreetMap PBF extract; build with the feature `osm`";
    Err(ReadError::new(ErrorKind::Unrecognized, path, message))
}

fn network(
    nodes: usize,
    links: impl IntoIterator<Item = (usize, usize, f64)>,
    [clients, sites]: [Vec<usize>; 2],
    from_sites: bool,
) -> InstanceBuilder {
    let turned =
        |(from, to, length)| if from_sites { (to, from, length) } else { (from, to, length) };
    Instance::network(nodes, links.into_iter().map(turned), clients, sites)
}

fn direction(from_sites: bool) -> &'static str {
    if from_sites { "from site to client" } else { "from client to site" }
}

/// Warns of the clients that no road joins to a site.
pub(super) fn check_reach(instance: &Instance, context: &mut Context) -> Result<()> {
    let Some(path) = &context.settings.roads.path else { return Ok(()) };
    let is_usable = |&site: &usize| instance.site_roles()[site] != SiteRole::Forbidden;
    let nearby = Nearby::new(instance, (0..instance.site_count()).filter(is_usable).collect());
    let mut found = Vec::new();
    let is_cut_off = |&client: &usize| {
        nearby.nearest(client, 1, &mut found);
        found.is_empty()
    };
    let cut_off = (0..instance.client_count()).filter(is_cut_off);
    let ids: Vec<_> = cut_off.map(|client| instance.client_id(client)).collect();
    if !ids.is_empty() {
        let (ids, way) =
            (listed(ids.iter().map(|id| &**id)), direction(context.settings.roads.from_sites));
        context.warn(
            path,
            format!("no route {way} exists for {ids}; check for missing or one-way links"),
        );
    }
    // Under `--strict`, that warning is an error too.
    main_file::check_settings(context)
}
