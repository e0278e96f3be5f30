//! From the main file's draft, the further files and the settings to an instance.

mod clients;
mod sites;

use crate::document::Document;
use crate::draft::{Context, Distances, Draft, Places, Purpose};
use crate::error::{ErrorKind, ReadError, Result, listed, quoted};
use crate::projection::Projection;
use crate::reader::Settings;
use crate::{Customers, Dataset, Format, Role};
use location_core::{Instance, MEAN_EARTH_RADIUS, Rounding};
use std::path::Path;

fn mismatch(path: &Path, message: impl Into<String>) -> ReadError {
    ReadError::new(ErrorKind::Mismatch, path, message)
}

/// The main file, with the files about its clients.
fn draft(context: &mut Context) -> Result<Draft> {
    let settings = context.settings;
    let mut draft = Document::open(&settings.path, context)?.draft(settings.format, context)?;
    if draft.clients.count == 0 {
        return Err(ReadError::new(ErrorKind::Syntax, &settings.path, "the file holds no clients"));
    }
    if let Some(path) = &settings.clients {
        clients::describe(path, &mut draft, context)?;
    }
    if let Some(path) = &settings.weights {
        clients::weigh(path, &mut draft, context)?;
    }
    if draft.clients.weights.is_none() {
        let advice = match (draft.format, listed(context.spare.iter().map(String::as_str))) {
            (Format::Sjc, _) => "; --weights names the file of demands".to_owned(),
            (_, spare) if spare.is_empty() => spare,
            (_, spare) => format!("; --columns weight=NAME takes them from one of {spare}"),
        };
        context.note("weights", format!("none given, so every client weighs 1{advice}"));
    }
    Ok(draft)
}

/// A column that was named must have been used, or a slip would pass unseen.
fn check_columns(context: &Context) -> Result<()> {
    let unused = |named: &&(Role, String)| named.1 != "none" && !context.found.contains(&named.0);
    context.settings.columns.iter().find(unused).map_or(Ok(()), |(role, name)| {
        let columns = match listed(context.headers.iter().map(String::as_str)) {
            none if none.is_empty() => "the input has no named columns".to_owned(),
            headers => format!("the columns are {headers}"),
        };
        let message = format!("no column {} can be the {role}; {columns}", quoted(name));
        Err(mismatch(&context.settings.path, message))
    })
}

pub(crate) fn customers(settings: &Settings) -> Result<Customers> {
    let mut context = Context::new(settings, Purpose::Customers);
    let Draft { clients: mut places, format, capacities, unit_costs, .. } = draft(&mut context)?;
    check_columns(&context)?;
    if places.points.is_none() {
        return Err(mismatch(&settings.path, "has distances, but the problem needs coordinates"));
    }
    places.weights.get_or_insert_with(|| vec![1.0; places.count]);
    let projected = places.geographic.then(|| project(&places, &mut context)).transpose()?;
    Ok(Customers {
        settings: settings.clone(),
        projected,
        places,
        format,
        capacities,
        unit_costs,
        notes: context.notes,
    })
}

/// Puts degrees on a plane, unless that would stretch some distance by more than a twentieth.
fn project(places: &Places, context: &mut Context) -> Result<(Projection, Vec<[f64; 2]>)> {
    let (settings, degrees) = (context.settings, places.points.as_deref().unwrap_or_default());
    let radius = settings.earth_radius.unwrap_or(MEAN_EARTH_RADIUS);
    if !(1e-30..=1e30).contains(&radius) {
        let message = format!("the earth radius is {radius}, but must be above 0 and at most 1e30");
        return Err(ReadError::new(ErrorKind::Value, &settings.path, message));
    }
    let projection = Projection::around(degrees.iter().copied(), radius);
    let points: Vec<_> = degrees.iter().map(|&point| projection.to_plane(point)).collect();
    let angle = points.iter().map(|[x, y]| x.hypot(*y) / radius).fold(1e-9, f64::max);
    let stretch = 100.0 * (angle / angle.sin() - 1.0).abs();
    if stretch > 5.0 {
        let message = format!(
            "the points lie up to {:.0} km from their centre, too far for the plane that the Weber \
             problem needs; split the region, give projected x and y, or use pmedian",
            angle * MEAN_EARTH_RADIUS / 1000.0
        );
        return Err(mismatch(&settings.path, message));
    }
    let [lat, lon] = projection.centre();
    let text = format!(
        "projected to metres (earth radius {radius}), azimuthal equidistant about {lat:.4}, \
         {lon:.4}; lengths stretch by at most {:.2}%",
        (stretch * 100.0).ceil() / 100.0
    );
    context.note("distance", text);
    Ok((projection, points))
}

pub(crate) fn dataset(settings: &Settings) -> Result<Dataset> {
    let mut context = Context::new(settings, Purpose::Instance);
    let mut draft = draft(&mut context)?;
    context.purpose = Purpose::Sites;
    let roles = sites::apply(&mut draft, &mut context)?;
    check_columns(&context)?;
    let rounding = settings.round.unwrap_or(draft.rounding);
    let radius = settings.earth_radius.unwrap_or(MEAN_EARTH_RADIUS);
    context.note("distance", distance_in_words(&draft, rounding, radius));

    let Draft { format, p, distances, clients, sites, .. } = draft;
    let Places { count, points, geographic, weights, ids } = clients;
    let (site_count, site_points, site_ids) = match sites {
        Some(sites) => (sites.count, sites.points, sites.ids),
        None => (count, points.clone(), ids.clone()),
    };
    let mut drawn = points.zip(site_points).map(|(clients, sites)| [clients, sites]);
    let mut builder = match distances {
        Distances::Points => {
            let [clients, sites] = drawn.take().unwrap_or_default();
            if geographic { Instance::geographic(clients) } else { Instance::planar(clients) }
                .sites(sites)
        }
        Distances::Dense(table) => Instance::dense(count, site_count, table),
        Distances::Sparse(entries) => Instance::sparse(count, site_count, entries),
        Distances::Graph(edges) => Instance::graph(count, edges),
    };
    builder = builder.round(rounding).earth_radius(radius);
    if let Some(weights) = weights {
        builder = builder.weights(weights);
    }
    if let Some(ids) = ids {
        builder = builder.client_ids(ids);
    }
    if let Some(ids) = site_ids {
        builder = builder.site_ids(ids);
    }
    for (site, role) in roles {
        builder = builder.site_role(role, [site]);
    }
    let invalid = |error| ReadError::new(ErrorKind::Value, &settings.path, format!("{error}"));
    let instance = builder.build().map_err(invalid)?;
    Ok(Dataset {
        settings: settings.clone(),
        instance,
        format,
        p,
        notes: context.notes,
        drawn,
        geographic,
    })
}

fn distance_in_words(draft: &Draft, rounding: Rounding, radius: f64) -> String {
    let rule = draft.rule.clone().unwrap_or_else(|| match draft.distances {
        Distances::Points if !draft.clients.geographic => "Euclidean".into(),
        Distances::Points if (6.3e6..6.4e6).contains(&radius) => {
            format!("great-circle metres (earth radius {radius})")
        }
        Distances::Points => format!("great circle on a sphere of radius {radius}"),
        Distances::Graph(_) => "shortest paths".into(),
        Distances::Dense(_) | Distances::Sparse(_) => "from the matrix".into(),
    });
    match rounding {
        Rounding::Floor => rule + ", rounded down",
        Rounding::Nearest => rule + ", rounded to the nearest",
        Rounding::Ceil => rule + ", rounded up",
        _ => rule,
    }
}
