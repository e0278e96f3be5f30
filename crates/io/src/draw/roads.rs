//! The roads of a map, in the colour of their nearest open site.

use super::frame::Frame;
use super::svg::{HEADING, MARGIN, Svg, WIDTH};
use crate::write::Report;
use crate::write::scene::Source;
use location_core::model::{Measure, Value};
use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;

const OUT_OF_REACH: &str = "#b4bac2";
/// A bend within this many pixels of the last one is left out.
const LEAST_STEP: f64 = 1.0;
/// Above this many lines, thinner ones keep a town's streets apart.
const MOST_THICK: usize = 20_000;

/// What was drawn.
pub(super) struct Drawn {
    has_unreached: bool,
}

impl Drawn {
    /// The label and the colour of each kind of line.
    pub(super) fn legend(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let unreached = self.has_unreached.then_some(("out of reach", OUT_OF_REACH));
        [("road, by nearest site", "#2b6cb0")].into_iter().chain(unreached)
    }
}

/// The distance beyond which no site serves.
fn reach(report: &Report) -> f64 {
    let (record, objective) = (&report.record, report.objective);
    let given = |name: &str| match *record.parameters.get(name)? {
        Value::Count(count) => Some(count as f64),
        Value::Number(number) => Some(number),
        _ => None,
    };
    let is_radius = objective.measure() == Measure::Distance && !objective.is_maximized();
    let radius = record.radius.or(is_radius.then_some(record.run.objective));
    let radius = given("fade").or(radius.map(|radius| radius.0));
    radius.into_iter().chain(given("max-distance")).fold(f64::INFINITY, f64::min)
}

/// Draws the roads of an extract, if the input has one.
pub(super) fn draw(
    svg: &mut Svg,
    report: &Report,
    frame: &Frame,
    colours: &[&'static str],
) -> Option<Drawn> {
    let scene = &report.scene;
    let Source::Discrete(dataset) = scene.source else { return None };
    let roads = dataset.roads.as_ref()?;
    let open: Vec<_> = scene.hubs.iter().map(|hub| hub.index).collect();
    let (mut paths, mut drawn) = (BTreeMap::<_, String>::new(), HashSet::new());
    let (low, high) = ([MARGIN, HEADING], [WIDTH - MARGIN, HEADING + frame.height]);
    roads.lines(&open, reach(report), |(line, hub)| {
        let pixels: Vec<_> = line.into_iter().map(|point| frame.pixel(point)).collect();
        let is_beside = |axis: usize| {
            pixels.iter().all(|at| at[axis] < low[axis])
                || pixels.iter().all(|at| at[axis] > high[axis])
        };
        if is_beside(0) || is_beside(1) {
            return;
        }
        // Of the many roads of a country that share their pixels, one is enough.
        let marks = [0, pixels.len() / 2, pixels.len() - 1];
        if drawn.insert(marks.map(|at| pixels[at].map(|value| value as i32))) {
            steps(paths.entry(hub.map(|hub| colours[hub])).or_default(), &pixels);
        }
    });
    let width = if drawn.len() > MOST_THICK { 0.6 } else { 1.3 };
    svg.add(format!(
        r#"<g fill="none" stroke-width="{width}" stroke-linecap="round" stroke-linejoin="round">"#
    ));
    for (colour, steps) in &paths {
        let stroke = colour.unwrap_or(OUT_OF_REACH);
        svg.path(steps, &format!(r#"stroke="{stroke}" opacity="0.75""#));
    }
    svg.add("</g>");
    Some(Drawn { has_unreached: paths.contains_key(&None) })
}

/// Adds a line in relative steps of tenths of a pixel, which take half the space of absolute ones.
fn steps(path: &mut String, pixels: &[[f64; 2]]) {
    let tenths = |point: [f64; 2]| point.map(|value| (10.0 * value).round());
    let mut last = tenths(pixels[0]);
    _ = write!(path, "M{} {}l", last[0] / 10.0, last[1] / 10.0);
    for (at, &pixel) in pixels.iter().enumerate().skip(1) {
        let next = tenths(pixel);
        let [across, down] = [0, 1].map(|axis| (next[axis] - last[axis]) / 10.0);
        if at + 1 == pixels.len() || across.hypot(down) >= LEAST_STEP {
            _ = write!(path, "{across} {down} ");
            last = next;
        }
    }
}

/// The credit that OpenStreetMap's licence asks for, in the map's lower right corner.
pub(super) fn credit(svg: &mut Svg, bottom: f64) {
    let halo = r##"stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke""##;
    svg.text(
        [WIDTH - MARGIN - 6.0, bottom - 7.0],
        &format!(r#"text-anchor="end" font-size="11" {halo}"#),
        "Roads © OpenStreetMap contributors, openstreetmap.org/copyright",
    );
}
