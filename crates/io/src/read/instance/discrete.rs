//! The instance of a discrete problem.

use super::{completion, main_file, outliers, roads, sites, table_doubts};
use crate::error::{ErrorKind, ReadError, Result};
use crate::read::context::{Context, Purpose};
use crate::read::dataset::Dataset;
use crate::read::draft::{Distances, Draft, Places};
use crate::read::role::Role;
use crate::read::settings::Settings;
use crate::unit::Unit;
use location_core::{Instance, InstanceBuilder, MEAN_EARTH_RADIUS, Rounding};

pub(crate) fn dataset(settings: &Settings, progress: &mut dyn FnMut(f64)) -> Result<Dataset> {
    let mut context = Context::new(settings, Purpose::Instance);
    roads::open(&mut context)?;
    let mut draft = main_file::draft(&mut context)?;
    context.purpose = Purpose::Sites;
    completion::finish(&mut draft, &context)?;
    table_doubts::check(&draft, &mut context);
    outliers::check_clients(&draft.clients, &mut context);
    let (roles, data) = sites::apply(&mut draft, &mut context)?;
    if settings.column(Role::Demand).is_some() && data.capacities.is_none() {
        context.warn(&settings.path, "the demands are not used, since no --capacity is given");
    }
    if draft.capacities.is_some() || draft.unit_costs.is_some() {
        let unused = "the file's capacities and unit costs are used by `weber` alone";
        context.warn(&settings.path, unused);
    }
    let road_map = roads::apply(&mut draft, &mut context, progress)?;
    main_file::check_settings(&context)?;
    let rounding = settings.round.unwrap_or(draft.rounding);
    let radius = settings.earth_radius.unwrap_or(MEAN_EARTH_RADIUS);
    let unit = match draft.distances {
        Distances::Points if draft.clients.geographic => Unit::of_earth(radius),
        Distances::Points => draft.clients.unit,
        _ => draft.unit,
    };
    context.note("distance", distance_in_words(&draft, rounding, radius, unit));

    let Draft { format, p, distances, clients, sites, .. } = draft;
    let Places { count, points, geographic, crs, outlines, weights, demands, ids, .. } = clients;
    let (site_count, site_points, site_ids, site_outlines) = match sites {
        Some(sites) => (sites.count, sites.points, sites.ids, sites.outlines),
        None => (count, points.clone(), ids.clone(), Vec::new()),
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
        Distances::Network(network) => *network,
    };
    builder = builder.round(rounding).earth_radius(radius);
    if let Some(weights) = weights {
        builder = builder.weights(weights);
    }
    builder = demands.into_iter().fold(builder, InstanceBuilder::demands);
    builder = data.costs.into_iter().fold(builder, InstanceBuilder::costs);
    builder = data.capacities.into_iter().fold(builder, InstanceBuilder::capacities);
    builder = data.groups.into_iter().fold(builder, InstanceBuilder::groups);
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
    roads::check_reach(&instance, &mut context)?;
    Ok(Dataset {
        settings: settings.clone(),
        instance,
        format,
        p,
        notes: context.notes,
        drawn,
        geographic,
        crs,
        unit,
        outlines: [outlines, site_outlines],
        roads: road_map.map(Into::into),
    })
}

fn distance_in_words(draft: &Draft, rounding: Rounding, radius: f64, unit: Option<Unit>) -> String {
    let mut rule = draft.rule.clone().unwrap_or_else(|| match draft.distances {
        Distances::Points if !draft.clients.geographic => "Euclidean".into(),
        Distances::Points if (6.3e6..6.4e6).contains(&radius) => {
            format!("great-circle metres (earth radius {radius})")
        }
        Distances::Points => format!("great circle on a sphere of radius {radius}"),
        Distances::Graph(_) | Distances::Network(_) => "shortest paths".into(),
        Distances::Dense(_) | Distances::Sparse(_) => "from the matrix".into(),
    });
    let planar = matches!(draft.distances, Distances::Points) && !draft.clients.geographic;
    if let Some(crs) = draft.clients.crs.as_ref().filter(|_| planar) {
        rule += &format!(" in {}", crs.label);
    }
    if let Some(unit) = unit.filter(|_| planar || draft.unit.is_some()) {
        rule += &format!(", in {}", unit.symbol);
    }
    let reached = completion::entries(draft).count();
    if let (Distances::Dense(_) | Distances::Sparse(_), absent @ 1..) =
        (&draft.distances, (draft.clients.count * draft.site_count()).saturating_sub(reached))
    {
        rule += &format!("; unreachable pairs: {absent}");
    }
    match rounding {
        Rounding::Floor => rule + ", rounded down",
        Rounding::Nearest => rule + ", rounded to the nearest",
        Rounding::Ceil => rule + ", rounded up",
        _ => rule,
    }
}
