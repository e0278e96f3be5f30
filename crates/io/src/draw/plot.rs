//! The objective and bound over time, or over the values of `p` or of the budget.

use super::svg::{HEADING, MARGIN, Svg, WIDTH, text_width, through};
use crate::write::Report;
use crate::write::numbers::{grouped, round_down};
use crate::write::record::Run;
use crate::write::trace::{Sample, Trace};

const HEIGHT: f64 = 520.0;

const RIGHT: f64 = WIDTH - MARGIN - 10.0;
const TOP: f64 = HEADING + 14.0;
const BOTTOM: f64 = HEIGHT - 60.0;
/// Each curve's name, colour and dashes.
const CURVES: [[&str; 3]; 2] = [["objective", "#2b6cb0", "none"], ["bound", "#d9821b", "6 4"]];

struct Axis {
    low: f64,
    high: f64,
    pixels: [f64; 2],
}

impl Axis {
    /// Spans the values, and a `padding` share more on both sides.
    fn new(values: impl Iterator<Item = f64> + Clone, padding: f64, pixels: [f64; 2]) -> Self {
        let low = values.clone().fold(f64::INFINITY, f64::min);
        let high = values.fold(f64::NEG_INFINITY, f64::max);
        let flat = high - low <= 1e-9 * high.abs();
        let pad = if flat { (0.01 * high.abs()).max(1.0) } else { padding * (high - low) };
        Self { low: (low - pad).max(low.min(0.0)), high: high + pad, pixels }
    }

    fn pixel(&self, value: f64) -> f64 {
        let share = ((value - self.low) / (self.high - self.low)).clamp(-20.0, 20.0);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// Round values, at least `least` apart.
    fn ticks(&self, least: f64) -> impl Iterator<Item = (f64, String)> {
        let step = round_down((self.high - self.low) / 4.5).max(least);
        let first = (self.low / step).ceil();
        let values = (0..16).map(move |count| (first + f64::from(count)) * step);
        values
            .filter(|&value| value <= self.high)
            .map(|value| (self.pixel(value), grouped(value, 12)))
    }
}

fn values(run: &Run) -> [Option<f64>; 2] {
    [Some(run.objective.0), run.bound.map(|bound| bound.0)]
}

pub(super) fn plot(report: &Report) -> String {
    let record = &report.record;
    let sweeps = !record.sweep.is_empty();
    let by_budget = record.sweep.iter().any(|step| step.budget.is_some());
    let mut samples: Vec<Sample>;
    let (mut title, subtitle);
    if sweeps {
        samples = record.sweep.iter().map(|step| (step.varied().1, values(&step.run))).collect();
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        let proven = record.sweep.iter().filter(|step| step.run.status == "optimal").count();
        title = report.title.to_owned();
        title.extend(
            record.radius.map(|radius| format!(", radius {}", report.distance(radius.0, 12))),
        );
        let (objective, steps) = (report.objective.name(), samples.len());
        let varied = if by_budget { "budget" } else { "number of sites" };
        subtitle = format!("{objective} by {varied}; {proven} of {steps} proven optimal");
    } else {
        samples = report.trace.as_ref().map(Trace::samples).unwrap_or_default();
        let end = samples.last().map_or(0.0, |last| last.0).max(record.run.seconds);
        samples.push((end, values(&record.run)));
        (title, subtitle) = (report.question(), report.verdict());
    }
    let across = samples.iter().map(|sample| sample.0).chain((!sweeps).then_some(0.0));

    // The first moments of a run are far off, and would flatten the rest.
    let (end, last) = samples[samples.len() - 1];
    let last = last[0].unwrap_or(0.0);
    let shown = samples.iter().flat_map(|&(at, values)| {
        let near = move |value: &f64| (value - last).abs() <= 0.1 * last.abs();
        values
            .into_iter()
            .flatten()
            .filter(move |v| sweeps || at == end || near(v) && at >= 0.01 * end)
    });
    let y = Axis::new(shown, 0.08, [BOTTOM, TOP]);
    let left = MARGIN + 8.0 + y.ticks(0.0).map(|tick| text_width(&tick.1)).fold(0.0, f64::max);
    let x = Axis::new(across, if sweeps { 0.02 } else { 0.005 }, [left, RIGHT]);

    let mut svg = Svg::new(HEIGHT, &title, &subtitle);
    for (at, label) in y.ticks(0.0) {
        svg.path(&through([[left, at], [RIGHT, at]]), r##"stroke="#e4e7eb""##);
        svg.text([left - 8.0, at + 4.5], r#"text-anchor="end""#, &label);
    }
    let mut rule = through([[left, BOTTOM], [RIGHT, BOTTOM]]);
    for (at, label) in x.ticks(if sweeps && !by_budget { 1.0 } else { 0.0 }) {
        rule += &through([[at, BOTTOM], [at, BOTTOM + 5.0]]);
        svg.text([at, BOTTOM + 20.0], r#"text-anchor="middle""#, &label);
    }
    svg.path(&rule, r##"stroke="#52606d""##);
    let name = if by_budget {
        "budget"
    } else if sweeps {
        "sites to open (p)"
    } else {
        "seconds"
    };
    svg.text([(left + RIGHT) / 2.0, HEIGHT - 16.0], r#"text-anchor="middle""#, name);
    let curves = [0, 1].map(|curve| {
        let known = samples.iter().filter_map(|(at, values)| Some((*at, values[curve]?)));
        known.map(|(at, value)| [x.pixel(at), y.pixel(value)]).collect::<Vec<_>>()
    });
    let stroke = |[_, colour, dashes]: [&str; 3]| {
        format!(r#"fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#)
    };
    for (index, look) in CURVES.into_iter().enumerate().filter(|c| !curves[c.0].is_empty()) {
        let key = RIGHT - 200.0 + 115.0 * index as f64;
        svg.path(&through([[key, 50.0], [key + 26.0, 50.0]]), &stroke(look));
        svg.text([key + 32.0, 54.0], "", look[0]);
    }
    svg.clip([left - 5.0, TOP], [RIGHT - left + 10.0, BOTTOM - TOP + 5.0]);
    for (points, look) in curves.iter().zip(CURVES).rev() {
        // Over time a value holds until the next.
        let corners = points.windows(2).flat_map(|w| [[w[1][0], w[usize::from(sweeps)][1]], w[1]]);
        svg.path(&through(points.first().copied().into_iter().chain(corners)), &stroke(look));
        let marked = if sweeps && points.len() <= 100 { points.len() } else { 1 };
        for &point in points.iter().rev().take(marked) {
            svg.circle(point, 3.5, &format!(r#"fill="{}""#, look[1]));
        }
    }
    svg.add("</g>");
    svg.finish()
}
