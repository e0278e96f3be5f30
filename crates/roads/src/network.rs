//! Roads with points joined to them, as nodes and directed links.
//!
//! A road is split where a point meets it. A point off the road gets a node of its own, and a
//! straight link each way.

use crate::roads::{MINUTES_PER_METRE, Road, Roads};
use crate::snap::Snap;
use crate::sphere;
use std::collections::HashMap;

/// What the links' lengths are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// Minutes, to six decimals.
    Time,
    /// Metres, to three decimals.
    Length,
}

impl Measure {
    /// The length of the link between two places on a road, given in metres from its start. The
    /// places are rounded and not the length, so that the parts of a road add up to the whole.
    fn between(self, metres: [f64; 2], pace: f64) -> f64 {
        let (per_metre, steps) = if self == Self::Time { (pace, 1e6) } else { (1.0, 1e3) };
        let [from, to] = metres.map(|metres| (metres * per_metre * steps).round());
        (to - from) / steps
    }
}

/// A directed network in which each of some points has a node.
#[derive(Debug)]
pub struct Network {
    roads: Roads,
    measure: Measure,
    nodes: usize,
    point_nodes: Vec<usize>,
    snaps: Vec<Snap>,
    /// The road, the metres along it and the node of each split, in that order.
    splits: Vec<(usize, f64, usize)>,
    /// The node of a point off the road, the node that it is joined to, and the link's length.
    spurs: Vec<(usize, usize, f64)>,
}

/// A part of a road between two nodes.
#[derive(Clone, Copy, Debug)]
pub struct Stretch<'a> {
    /// The nodes at its start and its end.
    pub ends: [usize; 2],
    /// The length from start to end and from end to start, where that is allowed.
    pub lengths: [Option<f64>; 2],
    roads: &'a Roads,
    road: &'a Road,
    /// The metres of its ends along the road.
    span: [f64; 2],
}

impl Roads {
    /// Joins each `[latitude, longitude]` to the nearest point of a road. Equal points share a node.
    pub fn attach(self, points: &[[f64; 2]], measure: Measure) -> Network {
        let snaps = self.snap(points);
        let mut order: Vec<_> = (0..points.len()).collect();
        order.sort_by_key(|&at| (snaps[at].road, snaps[at].along.to_bits()));
        let (mut nodes, mut point_nodes) = (self.junctions, vec![0; points.len()]);
        let mut new_node = || {
            nodes += 1;
            nodes - 1
        };
        let (mut splits, mut spurs, mut own_nodes) = (Vec::new(), Vec::new(), HashMap::new());
        for at in order {
            let Snap { road, along, metres, .. } = snaps[at];
            let on_road = match splits.last() {
                _ if along == 0.0 => self.roads[road].ends[0] as usize,
                _ if along == self.roads[road].metres => self.roads[road].ends[1] as usize,
                Some(&(own, place, node)) if (own, place) == (road, along) => node,
                _ => splits.push_mut((road, along, new_node())).2,
            };
            let spur = measure.between([0.0, metres], MINUTES_PER_METRE / self.off_road_speed);
            point_nodes[at] = if spur == 0.0 {
                on_road
            } else {
                let own = own_nodes.entry(points[at].map(f64::to_bits));
                *own.or_insert_with(|| spurs.push_mut((new_node(), on_road, spur)).0)
            };
        }
        Network { roads: self, measure, nodes, point_nodes, snaps, splits, spurs }
    }
}

impl Network {
    /// The number of nodes. Some may have no link.
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// Each point's node.
    pub fn point_nodes(&self) -> &[usize] {
        &self.point_nodes
    }

    /// Where each point meets the roads.
    pub fn snaps(&self) -> &[Snap] {
        &self.snaps
    }

    /// The `(from, to, length)` of every link.
    pub fn links(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let stretches = self.stretches().map(|stretch| (stretch.ends, stretch.lengths));
        let spurs = self.spurs.iter().map(|&(own, node, length)| ([own, node], [Some(length); 2]));
        stretches.chain(spurs).flat_map(|([a, b], [there, back])| {
            there.map(|length| (a, b, length)).into_iter().chain(back.map(|length| (b, a, length)))
        })
    }

    /// Every road, in the parts between its nodes.
    pub fn stretches(&self) -> impl Iterator<Item = Stretch<'_>> {
        let mut rest = &self.splits[..];
        self.roads.roads.iter().enumerate().flat_map(move |(index, road)| {
            let count = rest.iter().take_while(|split| split.0 == index).count();
            let own = rest.split_off(..count).unwrap_or_default().iter();
            let stops = own.map(|split| (split.1, split.2));
            let stops = stops.chain([(road.metres, road.ends[1] as usize)]);
            stops.scan((0.0, road.ends[0] as usize), move |previous, stop| {
                let start = std::mem::replace(previous, stop);
                let (span, ends) = ([start.0, stop.0], [start.1, stop.1]);
                let lengths = road.paces.map(|pace| Some(self.measure.between(span, pace?)));
                Some(Stretch { ends, lengths, roads: &self.roads, road, span })
            })
        })
    }
}

impl Stretch<'_> {
    /// The `[latitude, longitude]` of the line between two fractions of the way from start to end.
    pub fn line(&self, fractions: [f64; 2]) -> Vec<[f64; 2]> {
        let [from, to] = fractions.map(|part| self.span[0] + part * (self.span[1] - self.span[0]));
        let (whole, mut line, mut passed) = (self.roads.line(self.road), Vec::new(), 0.0);
        for (ends, length) in whole.windows(2).zip(sphere::lengths(whole)) {
            let [a, b] = [ends[0], ends[1]].map(sphere::degrees);
            let step = [b[0] - a[0], (b[1] - a[1] + 180.0).rem_euclid(360.0) - 180.0];
            let at = |metres: f64| {
                let share = ((metres - passed) / length).clamp(0.0, 1.0);
                [0, 1].map(|axis| a[axis] + share * step[axis])
            };
            if length > 0.0 && passed + length > from && passed < to {
                if line.is_empty() {
                    line.push(at(from));
                }
                line.push(at(to));
            }
            passed += length;
        }
        line
    }
}
