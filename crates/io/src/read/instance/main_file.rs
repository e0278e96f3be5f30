//! The steps that discrete and Weber problems share: the clients first, and the settings last.

use super::roads::nodes;
use super::{clients, completion};
use crate::error::{ErrorKind, ReadError, Result, listed, mismatch, quoted};
use crate::read::context::{Context, warnings};
use crate::read::coordinates;
use crate::read::document::Document;
use crate::read::draft::{Distances, Draft};
use crate::read::format::Format;
use crate::read::role::Role;

/// The main file, with the files about its clients.
pub(super) fn draft(context: &mut Context) -> Result<Draft> {
    let settings = context.settings;
    let document = Document::open_main(context)?;
    let mut draft = match context.links.clone() {
        Some(links) => nodes::draft(&document, &links, context)?,
        None => document.draft(settings.format, context)?,
    };
    drop(document);
    if draft.clients.count == 0 {
        return Err(ReadError::new(ErrorKind::Syntax, &settings.path, "the file holds no clients"));
    }
    declare_system(&mut draft, &settings.path, context)?;
    completion::mirror(&mut draft, context)?;
    if let Some(path) = &settings.clients {
        clients::describe(path, &mut draft, context)?;
    }
    if let Some(path) = &settings.weights {
        clients::weigh(path, &mut draft, context)?;
    }
    match draft.clients.weights.as_ref().map(Vec::len) {
        None if settings.unweighted => {}
        None => tell_of_unit_weights(draft.format, context),
        Some(weighed) if weighed < draft.clients.count => {
            let ids = listed(draft.clients.ids()[weighed..].iter().map(String::as_str));
            let message = format!("no file gives a weight for {ids}; list them all with --weights");
            return Err(mismatch(&settings.path, message));
        }
        Some(_) => {}
    }
    if draft.clients.demands.as_ref().is_some_and(|demands| demands.len() < draft.clients.count) {
        let message = "no file gives a demand for every client; list them all with --clients";
        return Err(mismatch(&settings.path, message));
    }
    if settings.unweighted {
        let weights = draft.clients.weights.take();
        draft.clients.demands = draft.clients.demands.take().or(weights);
        context.note("weights", "every client weighs 1, as --unweighted asks");
    }
    Ok(draft)
}

/// Applies `--crs` to a format with a fixed layout. Tables have had it already.
pub(super) fn declare_system(
    draft: &mut Draft,
    path: &std::path::Path,
    context: &mut Context,
) -> Result<()> {
    let Some(crs) = coordinates::asked(context)? else { return Ok(()) };
    let measured = matches!(draft.distances, Distances::Points);
    for places in [Some(&mut draft.clients), draft.sites.as_mut()].into_iter().flatten() {
        if measured && places.system().is_none() {
            context.crs_used = true;
            places.declare(crs.clone(), path, context)?;
        }
        // It does no harm to name the system that a file is in anyway.
        let same = places
            .projection
            .as_ref()
            .map_or(places.geographic && crs.geographic, |own| *own == crs);
        context.crs_used |= same;
    }
    Ok(())
}

fn tell_of_unit_weights(format: Format, context: &mut Context) {
    let settings = context.settings;
    let spare = |plausible_only: bool| {
        let columns = context.spare.iter().filter(|column| column.plausible || !plausible_only);
        listed(columns.map(|column| column.name.as_str()))
    };
    let (all, plausible) = (spare(false), spare(true));
    let advice = match format {
        Format::Sjc => "; --weights names the file of demands".to_owned(),
        _ if all.is_empty() => all,
        _ => format!("; --columns weight=NAME takes them from one of {all}"),
    };
    context.note("weights", format!("none given, so every client weighs 1{advice}"));
    if !plausible.is_empty() && settings.column(Role::Weight).is_none() {
        let doubt = format!(
            "every client weighs 1, and the numbers in {plausible} are not used; --columns \
             weight=NAME weighs by a column, and weight=none confirms that none should"
        );
        context.warn(&settings.path, doubt);
    }
}

/// A column or a system that was named must have been used, or a slip would pass unseen. Strict
/// reading ends here if it drew a warning.
pub(super) fn check_settings(context: &Context) -> Result<()> {
    let settings = context.settings;
    let unused = |named: &&(Role, String)| named.1 != "none" && !context.found.contains(&named.0);
    if let Some((role, name)) = settings.columns.iter().find(unused) {
        let message =
            format!("no column {} can be the {role}; {}", quoted(name), context.columns());
        return Err(mismatch(&settings.path, message));
    }
    if let Some(name) = settings.crs.as_ref().filter(|_| !context.crs_used) {
        let message = format!(
            "--crs {} applies to nothing: each file has latitudes and longitudes, declares another \
             system, or has no coordinates; leave it out",
            quoted(name)
        );
        return Err(mismatch(&settings.path, message));
    }
    let own = format!("{}: ", settings.path.display());
    let doubts: Vec<_> = warnings(&context.notes).collect();
    match doubts.join("\n") {
        all if settings.strict && !all.is_empty() => {
            let message =
                format!("{} (--strict refuses this)", all.strip_prefix(&own).unwrap_or(&all));
            Err(ReadError::new(ErrorKind::Suspicious, &settings.path, message))
        }
        _ => Ok(()),
    }
}
