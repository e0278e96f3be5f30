//! The nearest point of a road, from an R*-tree over short runs of segments.

use crate::roads::Roads;
use crate::sphere::{self, Position, squared_chord};
use crate::tuning::{AT_THE_JUNCTION, ON_THE_ROAD, SEGMENTS_PER_LEAF};
use rayon::prelude::*;
use rstar::{AABB, PointDistance, RTree, RTreeObject};

/// Where a point meets the roads.
#[derive(Clone, Copy, Debug)]
pub struct Snap {
    /// The metres from the point to the road.
    pub metres: f64,
    /// Whether the point lies outside the box that the file states, or else that around its roads.
    pub is_outside: bool,
    /// Points with the same number can reach each other, and others cannot.
    pub component: u32,
    pub(crate) road: usize,
    /// The metres from the road's start.
    pub(crate) along: f64,
}

/// Consecutive segments of one road.
struct Leaf<'a> {
    line: &'a [Position],
    envelope: AABB<[f64; 3]>,
    road: usize,
    /// The segments of the road before these.
    skipped: usize,
}

impl Leaf<'_> {
    /// The nearest point of the chords, its segment, and how far along that it lies.
    fn nearest(&self, point: [f64; 3]) -> ([f64; 3], usize, f64) {
        let foot = |(segment, [a, b]): (usize, [[f64; 3]; 2])| {
            let dot: f64 = (0..3).map(|axis| (point[axis] - a[axis]) * (b[axis] - a[axis])).sum();
            let share = if a == b { 0.0 } else { (dot / squared_chord(a, b)).clamp(0.0, 1.0) };
            let foot = std::array::from_fn(|axis| a[axis] + share * (b[axis] - a[axis]));
            (foot, segment, share)
        };
        let feet = sphere::segments(self.line).enumerate().map(foot);
        feet.min_by_key(|foot| squared_chord(point, foot.0).to_bits()).unwrap_or_default()
    }
}

impl RTreeObject for Leaf<'_> {
    type Envelope = AABB<[f64; 3]>;

    fn envelope(&self) -> Self::Envelope {
        self.envelope
    }
}

impl PointDistance for Leaf<'_> {
    fn distance_2(&self, point: &[f64; 3]) -> f64 {
        squared_chord(*point, self.nearest(*point).0)
    }
}

impl Roads {
    /// Snaps each `[latitude, longitude]`. There must be a road.
    pub(crate) fn snap(&self, points: &[[f64; 2]]) -> Vec<Snap> {
        let (open, enclosed) = rayon::join(|| self.tree(true), || self.tree(false));
        let [[south, west], [north, east]] = self.bounds.unwrap_or_else(|| self.extent());
        let snap = |&[latitude, longitude]: &[f64; 2]| {
            let point = sphere::in_space([latitude, longitude]);
            let nearest = [&open, &enclosed].map(|tree| {
                let leaf = tree.nearest_neighbor_iter(point).next()?;
                let (foot, segment, share) = leaf.nearest(point);
                // The middle of a long chord lies metres below the road.
                Some((
                    sphere::arc(squared_chord(point, sphere::lifted(foot))),
                    leaf,
                    segment,
                    share,
                ))
            });
            let (metres, leaf, segment, share) = match nearest {
                [Some(open), Some(on)] if on.0 < open.0.min(ON_THE_ROAD) => on,
                [open, enclosed] => {
                    open.or(enclosed).expect("reading refuses a file without roads")
                }
            };
            let road = &self.roads[leaf.road];
            let mut lengths = sphere::lengths(self.line(road));
            let before: f64 = lengths.by_ref().take(leaf.skipped + segment).sum();
            let along = match before + share * lengths.next().unwrap_or(0.0) {
                along if along <= AT_THE_JUNCTION.min(0.5 * road.metres) => 0.0,
                along if along >= road.metres - AT_THE_JUNCTION => road.metres,
                along => along,
            };
            // A box may span the antimeridian.
            let width = if east < west { east - west + 360.0 } else { east - west };
            let is_inside = (south..=north).contains(&latitude)
                && (longitude - west).rem_euclid(360.0) <= width;
            let component = road.component;
            Snap { metres, is_outside: !is_inside, component, road: leaf.road, along }
        };
        points.par_iter().map(snap).collect()
    }

    fn tree(&self, has_frontage: bool) -> RTree<Leaf<'_>> {
        let roads =
            self.roads.par_iter().enumerate().filter(|at| at.1.has_frontage == has_frontage);
        let leaves = roads.flat_map_iter(|(road, own)| {
            let line = self.line(own);
            (0..line.len() - 1).step_by(SEGMENTS_PER_LEAF).map(move |skipped| {
                let line = &line[skipped..line.len().min(skipped + SEGMENTS_PER_LEAF + 1)];
                let corners: Vec<_> = sphere::segments(line).flatten().collect();
                Leaf { line, envelope: AABB::from_points(&corners), road, skipped }
            })
        });
        RTree::bulk_load(leaves.collect())
    }

    /// The box around the roads, widened by what lies beside the outermost.
    fn extent(&self) -> [[f64; 2]; 2] {
        /// In degrees: about 100 m.
        const MARGIN: f64 = 0.001;
        let points =
            self.roads.iter().flat_map(|road| self.line(road)).map(|&at| sphere::degrees(at));
        points.fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], point| {
            let low = [0, 1].map(|axis| low[axis].min(point[axis] - MARGIN));
            [low, [0, 1].map(|axis| high[axis].max(point[axis] + MARGIN))]
        })
    }
}
