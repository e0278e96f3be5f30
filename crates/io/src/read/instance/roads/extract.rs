//! Points on the roads of an OpenStreetMap extract.

use super::{direction, network};
use crate::error::{ErrorKind, ReadError, Result, listed, mismatch, quoted};
use crate::geo::Crs;
use crate::read::context::Context;
use crate::read::decode::{self, Signature};
use crate::read::draft::{Distances, Draft, Places};
use crate::read::road_map::RoadMap;
use crate::read::travel::{RoadMeasure, RoadSettings, Travel};
use crate::unit::Unit;
use roads::{Error, Measure, Mode, Profile, Roads, Snap};
use std::io::{Cursor, Read};
use std::path::Path;

/// A point this many metres from a road draws a warning. The centre of a village or of a census
/// block is seldom further, and the walk already takes six minutes.
const FAR: f64 = 500.0;
/// A point outside the extract is refused from this many metres, an hour's walk. No road in the file
/// is then likely to be its own.
const TOO_FAR: f64 = 5000.0;

pub(super) fn along_extract(
    path: &Path,
    draft: &mut Draft,
    context: &mut Context,
    progress: &mut dyn FnMut(f64),
) -> Result<RoadMap> {
    let settings = &context.settings.roads;
    let (mode, profile) = profile(path, settings)?;
    to_degrees(draft, context)?;
    let roads = read(path, &profile, progress)?;
    let (kilometres, mode) = (roads.metres() / 1000.0, mode.in_words());
    let credit = "© OpenStreetMap contributors";
    context.note("roads", format!("{}: {kilometres:.0} km for {mode}, {credit}", path.display()));

    let (clients, sites) = (&draft.clients, draft.sites.as_ref().unwrap_or(&draft.clients));
    let points = [clients, sites].map(|places| places.points.as_deref().unwrap_or_default());
    let (measure, unit, best, charge) = match settings.measure.unwrap_or_default() {
        RoadMeasure::Time => {
            let charge =
                format!("travelled in a straight line at {} km/h", profile.off_road_speed());
            (Measure::Time, Unit::MINUTE, "quickest", charge)
        }
        RoadMeasure::Length => {
            (Measure::Length, Unit::METRE, "shortest", "added as a straight line".to_owned())
        }
    };
    let attached = roads.attach(&points.concat(), measure);
    let snapped = Snapped::new(clients, sites, attached.snaps());
    snapped.check(path, context)?;
    context.note("snapping", format!("{}; each is {charge}", snapped.summary()));

    let (client_nodes, site_nodes) = attached.point_nodes().split_at(clients.count);
    let (ends, from_sites) = ([client_nodes.to_vec(), site_nodes.to_vec()], settings.from_sites);
    let builder = network(attached.nodes(), attached.links(), ends, from_sites);
    let map = RoadMap::new(attached, clients.count, from_sites);
    draft.distances = Distances::Network(Box::new(builder));
    draft.rule = Some(format!("the {best} {mode} route {}", direction(from_sites)));
    draft.unit = Some(unit);
    Ok(map)
}

fn profile(path: &Path, settings: &RoadSettings) -> Result<(Mode, Profile)> {
    if settings.measure == Some(RoadMeasure::Length) && !settings.speeds.is_empty() {
        return Err(mismatch(path, "--speed has no effect with --measure length; leave one out"));
    }
    let mode = match settings.travel.unwrap_or_default() {
        Travel::Drive => Mode::Drive,
        Travel::Walk => Mode::Walk,
        Travel::Bike => Mode::Bike,
    };
    let mut speeds = settings.speeds.iter();
    let profile =
        speeds.try_fold(Profile::new(mode), |own, (class, speed)| own.speed(class, *speed));
    Ok((mode, profile.map_err(|why| mismatch(path, format!("--speed: {why}")))?))
}

/// Converts the clients, and the sites, which are in the same system, to that of OpenStreetMap.
fn to_degrees(draft: &mut Draft, context: &mut Context) -> Result<()> {
    let (path, degrees) = (&context.settings.path, Crs::wgs84());
    if !matches!(draft.distances, Distances::Points) {
        let message = "holds distances, but with --roads the main file lists the clients as points";
        return Err(mismatch(path, message));
    }
    let Some(system) = draft.clients.system().filter(Crs::is_on_earth) else {
        let message = "has planar x and y, but OpenStreetMap's roads need places on the earth; name \
                       their system with --crs, such as --crs EPSG:4326 for degrees";
        return Err(mismatch(path, message));
    };
    if system != degrees {
        for places in [Some(&mut draft.clients), draft.sites.as_mut()].into_iter().flatten() {
            places.crs = Some(system.clone());
            places.convert(&degrees, path)?;
        }
        let converted = format!("was converted from {} to the degrees of the roads", system.label);
        if system.has_datum() {
            context.note("note", format!("{} {converted}", path.display()));
        } else {
            let doubt = "without a known shift between their datums, so it may be some hundred \
                         metres off; save it in EPSG:4326";
            context.warn(path, format!("{converted} {doubt}"));
        }
    }
    Ok(())
}

/// A plain file is streamed. A pipe or a gzipped file cannot be read twice, and is held in memory.
fn read(path: &Path, profile: &Profile, progress: &mut dyn FnMut(f64)) -> Result<Roads> {
    let fault = |error: Error| {
        let kind = match error {
            Error::Io(_) => ErrorKind::Io,
            Error::Truncated(_) | Error::Damaged(..) => ErrorKind::Syntax,
            Error::Unsupported(_) => ErrorKind::Unrecognized,
            Error::NoRoads { .. } | Error::Speed(_) => ErrorKind::Mismatch,
        };
        ReadError::new(kind, path, error.to_string())
    };
    if path.is_file() {
        let (mut file, mut head) =
            (std::fs::File::open(path).map_err(|why| fault(why.into()))?, Vec::new());
        file.by_ref().take(64).read_to_end(&mut head).map_err(|why| fault(why.into()))?;
        if decode::is_pbf(&head) {
            return Roads::read(file, profile, progress).map_err(fault);
        }
    }
    let bytes = decode::read_bytes(path)?;
    // Every PBF file starts with two zeros, so a very short one with them is cut off.
    if bytes.iter().take(2).all(|&byte| byte == 0) {
        return Roads::read(Cursor::new(bytes), profile, progress).map_err(fault);
    }
    let message = match decode::signature(&bytes) {
        Signature::Foreign(name, remedy) => format!("is {name}, not a PBF extract; {remedy}"),
        _ => "is not an OpenStreetMap PBF extract, despite its name; download it again".to_owned(),
    };
    Err(ReadError::new(ErrorKind::Unrecognized, path, message))
}

/// The kind, the id and the snap of each place. A site that is also a client is listed once.
struct Snapped(Vec<(&'static str, String, Snap)>);

impl Snapped {
    fn new(clients: &Places, sites: &Places, snaps: &[Snap]) -> Self {
        let point = |places: &Places, at: usize| places.points.as_ref()?.get(at).copied();
        let is_own = |&site: &usize| point(sites, site) != point(clients, site);
        let of_clients = (0..clients.count).map(|at| ("client", clients.id(at), snaps[at]));
        let of_sites = (0..sites.count).filter(is_own);
        let of_sites = of_sites.map(|at| ("site", sites.id(at), snaps[clients.count + at]));
        let mut all: Vec<_> = of_clients.chain(of_sites).collect();
        all.sort_by(|a, b| b.2.metres.total_cmp(&a.2.metres));
        Self(all)
    }

    fn summary(&self) -> String {
        let ((kind, id, largest), median) = (&self.0[0], self.0[self.0.len() / 2].2.metres);
        let (id, largest) = (quoted(id), largest.metres);
        format!("largest distance to a road {largest:.0} m ({kind} {id}), median {median:.0} m")
    }

    /// The places that pass the `test`, the furthest first, and the metres of that one.
    fn such(&self, test: impl Fn(&Snap) -> bool) -> Option<(String, f64)> {
        let found = self.0.iter().filter(|place| test(&place.2));
        let named = ["client", "site"].into_iter().filter_map(|kind| {
            let ids: Vec<_> =
                found.clone().filter(|own| own.0 == kind).map(|own| &*own.1).collect();
            let plural = if ids.len() > 1 { "s" } else { "" };
            (!ids.is_empty()).then(|| format!("the {kind}{plural} {}", listed(ids)))
        });
        Some((named.collect::<Vec<_>>().join(" and "), found.clone().next()?.2.metres))
    }

    fn check(&self, path: &Path, context: &mut Context) -> Result<()> {
        if let Some((places, metres)) = self.such(|snap| snap.is_outside && snap.metres > TOO_FAR) {
            let message = format!(
                "outside this extract, up to {:.0} km from its roads: {places}; use an extract that \
                 holds every place, and check the order of latitude and longitude",
                metres / 1000.0
            );
            return Err(mismatch(path, message));
        }
        if let Some((places, metres)) = self.such(|snap| snap.is_outside) {
            let doubt = format!(
                "outside this extract, and joined to its roads from up to {metres:.0} m away: \
                 {places}; use a larger extract, since the true routes may be missing"
            );
            context.warn(path, doubt);
        }
        if let Some((places, metres)) = self.such(|snap| !snap.is_outside && snap.metres > FAR) {
            let doubt = format!(
                "far from any usable road, by up to {metres:.0} m: {places}; check the coordinates, \
                 and that the extract holds their roads"
            );
            context.warn(path, doubt);
        }
        let mut components: Vec<_> = self.0.iter().map(|place| place.2.component).collect();
        components.sort_unstable();
        let main = components.chunk_by(u32::eq).max_by_key(|run| run.len()).map(|run| run[0]);
        if let Some((places, _)) = self.such(|snap| Some(snap.component) != main) {
            let doubt = format!(
                "on roads that are not joined to those of the other places: {places}; if a road or \
                 a ferry does join them, use a larger extract"
            );
            context.warn(path, doubt);
        }
        Ok(())
    }
}
