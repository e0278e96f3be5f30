//! Candidate, existing, required and forbidden sites.

use super::index::{Index, wrong_side};
use super::listing::{self, Listing};
use super::roads::nodes;
use super::site_amounts::{self, Description, SiteData};
use super::{main_file, outliers, systems};
use crate::error::{ErrorKind, Result, mismatch, quoted};
use crate::read::cells::{Origin, Row};
use crate::read::context::Context;
use crate::read::decode::normalized;
use crate::read::document::Document;
use crate::read::draft::{Distances, Draft, Outline, Places};
use crate::read::format::Format;
use location_core::SiteRole;
use std::collections::{BTreeMap, HashSet};
use std::path::Path;

/// The sites that are not plain candidates.
type Roles = BTreeMap<usize, SiteRole>;

/// What a file of sites holds.
enum Given {
    Points(Places),
    /// Sites that are known already, and what the file says of them.
    Known(Vec<usize>, Places),
}

/// Puts the sites in the draft, and returns their roles and amounts.
pub(super) fn apply(draft: &mut Draft, context: &mut Context) -> Result<(Roles, SiteData)> {
    let settings = context.settings;
    let mut sites = draft.sites.take().unwrap_or_else(|| draft.clients.as_sites());
    let whole = |path, places: &mut Places| Description {
        path,
        facts: std::mem::take(&mut places.facts),
        sites: (0..places.count).collect(),
    };
    let (mut files, mut allowed) = (vec![whole(&settings.path, &mut sites)], None);
    if let Some(path) = &settings.sites {
        match given(path, draft, &mut sites, context)? {
            Given::Points(places) => {
                sites = places;
                files = vec![whole(path, &mut sites)];
            }
            Given::Known(listed, places) => {
                allowed = Some(listed.iter().copied().collect::<HashSet<_>>());
                files.push(Description { path, facts: places.facts, sites: listed });
            }
        }
    }
    let mut roles = statuses(&files, context)?;
    let is_left_out =
        |site: &usize| allowed.as_ref().is_some_and(|allowed| !allowed.contains(site));
    for site in (0..sites.count).filter(is_left_out) {
        roles.entry(site).or_insert(SiteRole::Forbidden);
    }
    let candidates = sites.count;
    if let Some(path) = &settings.existing {
        let existing = add_existing(path, draft, &mut sites, context)?;
        roles.extend(existing.sites.iter().map(|&site| (site, SiteRole::Existing)));
        files.push(existing);
    }
    if !(settings.require.is_empty() && settings.forbid.is_empty()) {
        mark_by_id(&sites.ids()[..candidates], draft, &mut roles, context)?;
    }
    let mut all = vec![SiteRole::Candidate; sites.count];
    roles.iter().for_each(|(&site, &role)| all[site] = role);
    let data = site_amounts::join(&files, &all, context)?;
    draft.sites = Some(sites);
    Ok((roles, data))
}

/// The roles from the last of the `files` that has the column of `--status`.
fn statuses(files: &[Description], context: &mut Context) -> Result<Roles> {
    let settings = context.settings;
    let Some(name) = &settings.status else {
        for file in files {
            file.facts.status_warnings().for_each(|doubt| context.warn(file.path, doubt));
        }
        return Ok(Roles::new());
    };
    let found = files.iter().rev().find_map(|file| Some((&file.sites, file.facts.roles.clone()?)));
    let Some((sites, roles)) = found else {
        let (name, columns) = (quoted(name), context.columns());
        let message = format!("the sites have no column {name} for --status; {columns}");
        return Err(mismatch(settings.sites.as_ref().unwrap_or(&settings.path), message));
    };
    Ok(sites.iter().copied().zip(roles?).filter(|own| own.1 != SiteRole::Candidate).collect())
}

/// What a file says of the existing sites. Those given as points are added to the `sites`.
fn add_existing<'a>(
    path: &'a Path,
    draft: &mut Draft,
    sites: &mut Places,
    context: &mut Context,
) -> Result<Description<'a>> {
    let (existing, places) = match given(path, draft, sites, context)? {
        Given::Known(listed, places) => (listed, places),
        Given::Points(mut places) => {
            let (first, count) = (sites.count, places.count);
            let numbered = || (1..=count).map(|n| format!("existing-{n}")).collect();
            sites.ids().extend(places.ids.take().unwrap_or_else(numbered));
            // On a table of links, only some files may say where their places are.
            let points = places.points.take().unwrap_or_else(|| vec![[f64::NAN; 2]; count]);
            sites.points.iter_mut().for_each(|all| all.extend(&points));
            sites.nodes.append(&mut places.nodes);
            let outline = |own: Outline| Outline { place: first + own.place, ..own };
            sites.outlines.extend(places.outlines.drain(..).map(outline));
            sites.count += count;
            ((first..sites.count).collect(), places)
        }
    };
    Ok(Description { path, facts: places.facts, sites: existing })
}

/// Applies `--require` and `--forbid`.
fn mark_by_id(ids: &[String], draft: &Draft, roles: &mut Roles, context: &Context) -> Result<()> {
    let (settings, index) = (context.settings, Index::new(ids));
    let path = settings.sites.as_ref().unwrap_or(&settings.path);
    let counts = ids.iter().zip(1..).all(|(id, number)| id.parse::<usize>() == Ok(number));
    let numbered = counts.then(|| {
        "the sites are numbered from 1, unless --columns id=NAME names their ids".to_owned()
    });
    for (role, texts) in
        [(SiteRole::Required, &settings.require), (SiteRole::Forbidden, &settings.forbid)]
    {
        let texts: Vec<_> = texts.iter().map(|text| normalized(text)).collect();
        for id in texts.iter().flat_map(|text| split(text, &index)) {
            let hint = || {
                hint_of_clients(&[id.to_owned()], &index, draft)
                    .or(numbered.clone())
                    .map(|hint| format!("; {hint}"))
            };
            let site = index
                .find(id, "candidate site")
                .map_err(|why| mismatch(path, why + &hint().unwrap_or_default()))?;
            if let Some(other) = roles.insert(site, role).filter(|&other| other != role) {
                let both = format!("{other:?} and {role:?}").to_lowercase();
                return Err(mismatch(path, format!("the site {} is both {both}", quoted(id))));
            }
        }
    }
    Ok(())
}

fn hint_of_clients(ids: &[String], sites: &Index, draft: &Draft) -> Option<String> {
    let clients =
        draft.clients.ids.as_deref().filter(|_| !matches!(draft.distances, Distances::Points))?;
    wrong_side(ids, sites, clients, "clients")
}

/// The text as one id if it is one, else as a list with commas.
fn split<'a>(text: &'a str, index: &Index) -> Vec<&'a str> {
    if index.contains(text) { vec![text] } else { text.split(',').map(str::trim).collect() }
}

fn given(
    path: &Path,
    draft: &mut Draft,
    sites: &mut Places,
    context: &mut Context,
) -> Result<Given> {
    let document = Document::open(path, context)?;
    let mut unrecognised = None;
    if let Some(links) = context.links.clone() {
        let is_existing = context.settings.existing.as_deref() == Some(path);
        let known = is_existing.then(|| &sites.ids()[..]);
        if let Some(mut places) = nodes::sites(&document, &links, known, context)? {
            if places.points.is_some() && draft.clients.points.is_some() {
                systems::unite(path, &mut places, [&mut draft.clients, sites], context)?;
            }
            return Ok(Given::Points(places));
        }
    } else if matches!(draft.distances, Distances::Points) {
        // A lone number is an id here, not the count of an empty file.
        let lone = document.text().is_some_and(|text| text.trim().parse::<u64>().is_ok());
        match document.draft(if lone { Format::Csv } else { Format::Auto }, context) {
            Ok(mut own) => {
                main_file::declare_system(&mut own, path, context)?;
                let mut places = own.sites.unwrap_or(own.clients);
                systems::unite(path, &mut places, [&mut draft.clients, sites], context)?;
                outliers::check_sites(path, &places, &draft.clients, context);
                return Ok(Given::Points(places));
            }
            Err(error) if error.kind() == ErrorKind::Unrecognized => unrecognised = Some(error),
            Err(error) => return Err(error),
        }
    }
    let index = Index::new(sites.ids());
    let Listing { mut places, lines } = listing::by_id(&document, &index, &[], context)?;
    let ids = places.ids.as_deref().unwrap_or_default();
    if let Some(error) = unrecognised {
        let grid = document.grid(context)?;
        // Beside the row numbers of a data frame, one column is still a list.
        let indexed =
            grid.row(0).is_some_and(|header| header.width() == 2 && header.cell(0).is_empty());
        let is_table =
            grid.origin != Origin::Spaced && grid.rows_from(0).all(|row| row.width() > 1);
        // Beside the ids and what they cost or hold, one more column cannot be a point.
        let (width, known) = (grid.row(0).map_or(0, Row::width), places.facts.column_count());
        let is_explained = known > 0 && width <= known + 2;
        if ids.is_empty() || is_table && !indexed && !is_explained {
            return Err(error);
        }
    }
    if let Some(hint) = hint_of_clients(ids, &index, draft) {
        return Err(mismatch(path, hint));
    }
    let find = |(id, &line): (&String, &usize)| {
        index.find(id, "site").map_err(|why| mismatch(path, why).at("line", line, None))
    };
    let listed: Vec<_> = ids.iter().zip(&lines).map(find).collect::<Result<_>>()?;
    if listed.is_empty() {
        let message = format!(
            "beside a table of distances, sites need ids; name them with --columns id=NAME; {}",
            context.columns()
        );
        return Err(mismatch(path, message));
    }
    if places.points.is_some() && draft.clients.points.is_some() {
        systems::unite(path, &mut places, [&mut draft.clients, sites], context)?;
        let all = sites.points.get_or_insert_with(|| vec![[f64::NAN; 2]; sites.count]);
        listed
            .iter()
            .zip(places.points.iter().flatten())
            .for_each(|(&site, &point)| all[site] = point);
        let outline = |own: Outline| Outline { place: listed[own.place], ..own };
        sites.outlines.extend(places.outlines.drain(..).map(outline));
    }
    Ok(Given::Known(listed, places))
}
