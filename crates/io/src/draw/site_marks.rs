//! Marks on a map for how full a site is, and for sites that close.

use super::svg::{INK, Svg};
use crate::write::scene::Hub;
use std::f64::consts::TAU;

/// More rings than this would hide the clients.
const MOST_GAUGES: usize = 1000;
/// A whole turn would end where it starts, and SVG then draws nothing.
const LONGEST_ARC: f64 = 0.999;

/// A ring around each marker of this `size` whose site has a capacity.
pub(super) fn gauges(svg: &mut Svg, placed: &[(&Hub, [f64; 2])], size: f64) {
    let filled = placed.iter().filter_map(|(hub, at)| Some((*at, hub.fullness()?)));
    if placed.len() <= MOST_GAUGES {
        rings(svg, filled, 1.6 * size);
    }
}

/// Rings that are dark, clockwise from the top, for a share of their length.
pub(super) fn rings(
    svg: &mut Svg,
    all: impl Iterator<Item = ([f64; 2], f64)> + Clone,
    radius: f64,
) {
    let arc = |[x, y]: [f64; 2], share: f64| {
        let (sin, cos) = (TAU * share.min(LONGEST_ARC)).sin_cos();
        let (end_x, end_y, is_long) = (x + radius * sin, y - radius * cos, u8::from(share > 0.5));
        format!("M{x:.2} {:.2}A{radius} {radius} 0 {is_long} 1 {end_x:.2} {end_y:.2}", y - radius)
    };
    let style =
        |colour| format!(r#"fill="none" stroke="{colour}" stroke-width="{:.1}""#, radius / 4.0);
    svg.path(&all.clone().map(|(at, _)| arc(at, 1.0)).collect::<String>(), &style("#c5ccd3"));
    svg.path(&all.map(|(at, share)| arc(at, share)).collect::<String>(), &style(INK));
}

pub(super) fn crosses(svg: &mut Svg, points: impl Iterator<Item = [f64; 2]>, size: f64) {
    let side = (1.4 * size).round();
    let cross = |[x, y]: [f64; 2]| {
        format!(
            "M{:.1} {:.1}l{side} {side}m0-{side}l-{side} {side}",
            x - side / 2.0,
            y - side / 2.0
        )
    };
    let style = format!(r#"stroke="{INK}" stroke-width="{:.1}""#, size / 3.0);
    svg.path(&points.map(cross).collect::<String>(), &style);
}
