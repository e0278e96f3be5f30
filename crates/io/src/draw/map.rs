//! A map of a solution.

use super::dots::{self, Dots, UNSERVED};
use super::frame::Frame;
use super::svg::{HEADING, INK, MARGIN, Svg, WIDTH, text_width};
use super::{areas, roads, site_marks};
use crate::write::Report;
use crate::write::numbers::{clipped, grouped, round_down};
use crate::write::scene::{Hub, Source};
use location_core::Geometry;
use location_core::model::{Measure, Value};
use std::collections::HashSet;

const MOST_LABELS: usize = 40;
const MOST_DISCS: usize = 3000;
const DISC: &str = r##"fill="#2b6cb0" fill-opacity="0.07" stroke="#7b93ad" stroke-width="0.7""##;
const GREY: &str = r##"fill="#7b8794""##;

pub(super) fn map(report: &Report, clients: &[[f64; 2]]) -> String {
    let scene = &report.scene;
    let reach = reach(report);
    let fade = match report.record.parameters.get("fade") {
        Some(&Value::Number(end)) => reach.and(Some(end)),
        _ => None,
    };
    let all = clients.iter().copied().chain(scene.hubs.iter().filter_map(|hub| hub.point));
    let all = all.chain(scene.closed.iter().filter_map(|hub| hub.point));
    let rings = scene.outlines().into_iter().flatten().flat_map(|outline| &outline.rings);
    let all = all.chain(rings.flatten().copied());
    let frame = Frame::new(all, scene.sphere(), 2.0 * fade.or(reach).unwrap_or(0.0));
    let hubs: Vec<_> = scene.hubs.iter().map(|hub| hub.point.map(|p| frame.pixel(p))).collect();
    let pixels: Vec<_> = clients.iter().map(|&point| frame.pixel(point)).collect();
    let (dots, colours) = (Dots::new(scene, &pixels), dots::colours(&hubs));

    let mut svg = Svg::new(HEADING + frame.height + 72.0, &report.question(), &report.verdict());
    svg.clip([MARGIN, HEADING], [WIDTH - 2.0 * MARGIN, frame.height]);
    svg.add(r##"<rect width="100%" height="100%" fill="#f7f8fa"/>"##);
    areas::draw(&mut svg, scene, &frame, &colours);
    if let Some(radius) = reach {
        let centres = scene.hubs.iter().filter_map(|hub| hub.point);
        for radius in fade.into_iter().chain([radius]) {
            svg.path(
                &centres.clone().map(|centre| frame.disc(centre, radius)).collect::<String>(),
                DISC,
            );
        }
    }
    let roads = roads::draw(&mut svg, report, &frame, &colours);
    // Roads show the way to a site better than straight lines do, but not amounts.
    let has_lines = !dots.merged && (roads.is_none() || scene.has_flows);
    if has_lines {
        dots.lines(&mut svg, &hubs, &colours, scene.has_flows);
    }
    dots.draw(&mut svg, scene, &colours);
    let placed: Vec<_> =
        scene.hubs.iter().zip(hubs).filter_map(|(hub, at)| Some((hub, at?))).collect();
    let size = (60.0 / (placed.len() as f64).sqrt()).clamp(2.5, 7.0).round();
    let mut drawn = HashSet::new();
    for existing in [true, false] {
        let own = placed.iter().filter(|(hub, _)| hub.existing == existing).map(|&(_, at)| at);
        let apart = own.filter(|at| drawn.insert((existing, at.map(|v| (v / size) as i32))));
        markers(&mut svg, apart, size, existing);
    }
    site_marks::gauges(&mut svg, &placed, size);
    let closed = scene.closed.iter().filter_map(|hub| Some((hub, frame.pixel(hub.point?))));
    site_marks::crosses(&mut svg, closed.clone().map(|(_, at)| at), size);
    let is_named = |(hub, _): &(&Hub, _)| !hub.existing || hub.capacity.is_some();
    let mut named: Vec<_> = placed.iter().copied().filter(is_named).chain(closed).collect();
    if named.len() > MOST_LABELS {
        named.retain(|(hub, _)| !hub.existing);
    }
    labels(&mut svg, &named, HEADING + frame.height);
    svg.add("</g>");
    if roads.is_some() {
        roads::credit(&mut svg, HEADING + frame.height);
    }
    let shown = Shown { discs: reach.is_some(), lines: has_lines, roads };
    legend(&mut svg, report, &dots, shown, HEADING + frame.height + 26.0);
    frame.scale_bar(&mut svg, scene.plane_unit(), HEADING + frame.height + 54.0);
    svg.finish()
}

/// The radius of the circles, if distances are the straight lines that circles stand for.
fn reach(report: &Report) -> Option<f64> {
    let Source::Discrete(dataset) = report.scene.source else { return None };
    let record = &report.record;
    let is_radius =
        report.objective.measure() == Measure::Distance && !report.objective.is_maximized();
    let radius = record.radius.or(is_radius.then_some(record.run.objective));
    let round = matches!(dataset.instance().geometry(), Geometry::Planar | Geometry::Geographic);
    radius.map(|radius| radius.0).filter(|_| round && report.scene.hubs.len() <= MOST_DISCS)
}

/// Dark diamonds for new sites, and white squares for existing ones.
fn markers(svg: &mut Svg, points: impl Iterator<Item = [f64; 2]>, size: f64, existing: bool) {
    let side = (1.2 * size).round();
    let marker = |[x, y]: [f64; 2]| match existing {
        true => format!("M{:.1} {:.1}h{side}v{side}h-{side}z", x - side / 2.0, y - side / 2.0),
        false => format!("M{x:.1} {:.1}l{size} {size}-{size} {size}-{size}-{size}z", y - size),
    };
    let (fill, stroke) = if existing { ("#fff", INK) } else { (INK, "#fff") };
    let style = format!(r#"fill="{fill}" stroke="{stroke}" stroke-width="{:.1}""#, size / 5.0);
    svg.path(&points.map(marker).collect::<String>(), &style);
}

/// Names these sites, the busiest first, wherever there is room beside them.
fn labels(svg: &mut Svg, placed: &[(&Hub, [f64; 2])], bottom: f64) {
    let mut named: Vec<_> = placed.iter().collect();
    if named.len() > MOST_LABELS {
        return;
    }
    named.sort_by(|a, b| b.0.load.total_cmp(&a.0.load));
    let mut taken: Vec<_> =
        named.iter().map(|(_, [x, y])| [x - 6.0, y - 6.0, x + 6.0, y + 6.0]).collect();
    for (hub, [x, y]) in named {
        let mut name = clipped(&hub.id, 24);
        name.extend(hub.fullness().map(|full| format!(" ({:.0}%)", 100.0 * full)));
        let gap = if hub.capacity.is_some() { 15.0 } else { 9.0 };
        let width = text_width(&name);
        let centred = x - width / 2.0;
        let corners = [
            [x + gap, y - 7.0],
            [x - gap - width, y - 7.0],
            [centred, y - gap - 14.0],
            [centred, y + gap],
        ];
        let free = |a: &[f64; 4]| {
            let inside = a[0] > MARGIN && a[2] < WIDTH - MARGIN && a[1] > HEADING && a[3] < bottom;
            inside && taken.iter().all(|b| a[2] < b[0] || b[2] < a[0] || a[3] < b[1] || b[3] < a[1])
        };
        let mut boxes = corners.into_iter().map(|[x, y]| [x, y, x + width, y + 14.0]);
        let Some(found) = boxes.find(free) else { continue };
        taken.push(found);
        // The width is a guess, so the end next to the marker is the one to fix.
        let (anchor, along) = match found[0] {
            left if left > *x => ("start", left),
            _ if found[2] < *x => ("end", found[2]),
            _ => ("middle", *x),
        };
        let at = [along, found[1] + 11.5];
        let halo =
            r##"stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke""##;
        svg.text(
            at,
            &format!(r#"text-anchor="{anchor}" font-size="12" font-weight="bold" {halo}"#),
            &name,
        );
    }
}

/// Entries from left to right on one baseline.
struct Entries<'a> {
    svg: &'a mut Svg,
    at: [f64; 2],
}

impl Entries<'_> {
    fn add(&mut self, half: f64, label: &str, symbol: impl FnOnce(&mut Svg, [f64; 2])) {
        let [x, y] = self.at;
        symbol(self.svg, [x + half, y - 4.5]);
        self.svg.text([x + 2.0 * half + 5.0, y], "", label);
        self.at[0] += 2.0 * half + text_width(label) + 18.0;
    }
}

/// What the map has that the legend must explain.
struct Shown {
    discs: bool,
    lines: bool,
    roads: Option<roads::Drawn>,
}

fn legend(svg: &mut Svg, report: &Report, dots: &Dots, shown: Shown, y: f64) {
    let (scene, [client, weight, site]) = (&report.scene, report.scene.words());
    let mut row = Entries { svg, at: [MARGIN, y - 4.0] };
    for (existing, label) in [(false, site), (true, "existing site")] {
        if scene.hubs.iter().any(|hub| hub.existing == existing) {
            row.add(7.0, label, |svg, at| markers(svg, [at].into_iter(), 7.0, existing));
        }
    }
    let served = format!("{client}, coloured by {site}");
    row.add(4.0, &served, |svg, at| svg.circle(at, 4.0, r##"fill="#2b6cb0""##));
    if scene.links.iter().any(|link| link.service.is_none()) {
        let label = if report.record.radius.is_some() { "not covered" } else { "not served" };
        row.add(4.0, label, |svg, at| svg.circle(at, 4.0, &format!(r#"fill="{UNSERVED}""#)));
    }
    if shown.lines {
        row.add(9.0, if scene.has_flows { "flow" } else { "assignment" }, |svg, [x, y]| {
            svg.path(&format!("M{:.1} {y}h18", x - 9.0), r##"stroke="#2b6cb0" opacity="0.6""##);
        });
    }
    for (label, colour) in shown.roads.iter().flat_map(roads::Drawn::legend) {
        let style = format!(r#"stroke="{colour}" stroke-width="1.5""#);
        row.add(7.0, label, |svg, [x, y]| svg.path(&format!("M{:.1} {y}h14", x - 7.0), &style));
    }
    if shown.discs {
        row.add(8.0, "coverage", |svg, at| svg.circle(at, 8.0, DISC));
    }
    row.at = [MARGIN, y + 28.0];
    if scene.hubs.iter().any(|hub| hub.capacity.is_some()) {
        row.add(9.0, "how full", |svg, at| site_marks::rings(svg, [(at, 0.75)].into_iter(), 8.0));
    }
    if !scene.closed.is_empty() {
        row.add(5.0, "closes", |svg, at| site_marks::crosses(svg, [at].into_iter(), 7.0));
    }
    let top = round_down(dots.heaviest.max(1e-300));
    let label = if dots.merged {
        format!("{weight} of nearby {client}s, merged:")
    } else {
        format!("{weight}:")
    };
    row.add(-2.5, &label, |_, _| {});
    for amount in [top / 10.0, top].into_iter().filter(|&a| a == top || dots.radius(a) > 1.5) {
        let radius = dots.radius(amount);
        row.add(radius, &grouped(amount, 3), |svg, at| svg.circle(at, radius, GREY));
    }
}
