//! Candidate, existing, required and forbidden sites.

use super::mismatch;
use crate::Format;
use crate::document::Document;
use crate::draft::{Context, Distances, Draft, Places};
use crate::error::{ErrorKind, Result, quoted};
use crate::table::listing::{self, Index, Listing};
use location_core::SiteRole;
use std::collections::BTreeMap;
use std::path::Path;

/// What a file of sites holds.
enum Given {
    Points(Places),
    /// Sites that are known already.
    Known(Vec<usize>),
}

/// Puts the sites in the draft, and returns those that are not plain candidates.
pub(super) fn apply(draft: &mut Draft, context: &mut Context) -> Result<BTreeMap<usize, SiteRole>> {
    let (settings, mut roles) = (context.settings, BTreeMap::new());
    let by_id = [(SiteRole::Required, &settings.require), (SiteRole::Forbidden, &settings.forbid)];
    if settings.sites.is_none()
        && settings.existing.is_none()
        && by_id.iter().all(|r| r.1.is_empty())
    {
        return Ok(roles);
    }
    let mut sites = draft.sites.take().unwrap_or_else(|| draft.clients.clone());
    if let Some(path) = &settings.sites {
        match given(path, draft, &mut sites, context)? {
            Given::Points(places) => sites = places,
            Given::Known(listed) => {
                roles.extend((0..sites.count).map(|site| (site, SiteRole::Forbidden)));
                listed.iter().for_each(|site| _ = roles.remove(site));
            }
        }
    }
    let candidates = sites.count;
    if let Some(path) = &settings.existing {
        let existing = match given(path, draft, &mut sites, context)? {
            Given::Known(listed) => listed,
            Given::Points(places) => {
                let numbered = || (1..=places.count).map(|n| format!("existing-{n}")).collect();
                sites.ids().extend(places.ids.unwrap_or_else(numbered));
                sites.points.get_or_insert_default().extend(places.points.unwrap_or_default());
                sites.count += places.count;
                (candidates..sites.count).collect()
            }
        };
        roles.extend(existing.into_iter().map(|site| (site, SiteRole::Existing)));
    }
    let index = Index::new(&sites.ids()[..candidates]);
    let path = settings.sites.as_ref().unwrap_or(&settings.path);
    for (role, ids) in by_id {
        for id in ids.iter().flat_map(|text| split(text, &index)) {
            let site = index.find(id, "candidate site").map_err(|why| mismatch(path, why))?;
            if let Some(other) = roles.insert(site, role).filter(|&other| other != role) {
                let both = format!("{other:?} and {role:?}").to_lowercase();
                return Err(mismatch(path, format!("the site {} is both {both}", quoted(id))));
            }
        }
    }
    draft.sites = Some(sites);
    Ok(roles)
}

/// The text as one id if it is one, else as a list with commas.
fn split<'a>(text: &'a str, index: &Index) -> Vec<&'a str> {
    if index.contains(text) { vec![text] } else { text.split(',').map(str::trim).collect() }
}

fn given(path: &Path, draft: &Draft, sites: &mut Places, context: &mut Context) -> Result<Given> {
    let document = Document::open(path, context)?;
    let mut unrecognised = None;
    if matches!(draft.distances, Distances::Points) {
        // A lone number is an id here, not the count of an empty file.
        let lone = document.text().is_some_and(|text| text.trim().parse::<u64>().is_ok());
        match document.draft(if lone { Format::Csv } else { Format::Auto }, context) {
            Ok(Draft { sites: Some(places), .. } | Draft { clients: places, .. }) => {
                check_kind(path, &places, &draft.clients)?;
                return Ok(Given::Points(places));
            }
            Err(error) if error.kind() == ErrorKind::Unrecognized => unrecognised = Some(error),
            Err(error) => return Err(error),
        }
    }
    let index = Index::new(sites.ids());
    let Listing { places, lines } = listing::by_id(path, &document, &index, context)?;
    let ids = places.ids.as_deref().unwrap_or_default();
    let is_table =
        || document.grid(context).is_ok_and(|grid| grid.rows_from(0).all(|r| r.width() > 1));
    if let Some(error) = unrecognised
        && (ids.is_empty() || is_table())
    {
        return Err(error);
    }
    if ids.is_empty() {
        let message =
            "beside a table of distances, sites need ids; name them with --columns id=NAME";
        return Err(mismatch(path, message));
    }
    let find = |(id, &line): (&String, &usize)| {
        index.find(id, "site").map_err(|why| mismatch(path, why).at("line", line, None))
    };
    let listed: Vec<_> = ids.iter().zip(&lines).map(find).collect::<Result<_>>()?;
    if let Some(points) = places.points.as_ref().filter(|_| draft.clients.points.is_some()) {
        check_kind(path, &places, &draft.clients)?;
        let all = sites.points.get_or_insert_with(|| vec![[f64::NAN; 2]; sites.count]);
        listed.iter().zip(points).for_each(|(&site, &point)| all[site] = point);
    }
    Ok(Given::Known(listed))
}

fn check_kind(path: &Path, sites: &Places, clients: &Places) -> Result<()> {
    let kind = |places: &Places| match places.points {
        None => "no coordinates",
        Some(_) if places.geographic => "latitude and longitude",
        Some(_) => "planar x and y",
    };
    let (own, theirs) = (kind(sites), kind(clients));
    if own == theirs {
        return Ok(());
    }
    Err(mismatch(path, format!("has {own}, but the clients have {theirs}; see --columns")))
}
