//! Ways cut into roads from junction to junction, less the fragments that are cut off.

use crate::error::Error;
use crate::extract::Extract;
use crate::profile::Profile;
use crate::sphere::{self, Position};
use crate::tuning::LEAST_COMPONENT;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use std::io::{Read, Seek};
use std::ops::Range;

/// The minutes that a metre takes at 1 km/h.
pub(crate) const MINUTES_PER_METRE: f64 = 0.06;

/// A line between two junctions.
#[derive(Clone, Debug)]
pub(crate) struct Road {
    pub(crate) ends: [u32; 2],
    /// Its part of [`Roads::positions`].
    line: Range<usize>,
    pub(crate) metres: f64,
    /// The minutes that a metre takes along the line and against it, where that is allowed.
    pub(crate) paces: [Option<f64>; 2],
    pub(crate) has_frontage: bool,
    /// Its strongly connected component.
    pub(crate) component: u32,
}

/// The roads of an extract that one profile may use. Each can be reached and left again.
#[derive(Debug)]
pub struct Roads {
    pub(crate) roads: Vec<Road>,
    positions: Vec<Position>,
    pub(crate) junctions: usize,
    pub(crate) off_road_speed: f64,
    /// The south-western and the north-eastern corner, if the file states them.
    pub(crate) bounds: Option<[[f64; 2]; 2]>,
}

impl Roads {
    /// Reads a PBF file, and tells `progress` which fraction of it is done.
    ///
    /// # Errors
    /// When the file is truncated, damaged or unreadable, or has no road for the profile.
    pub fn read(
        source: impl Read + Seek,
        profile: &Profile,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, Error> {
        let extract = Extract::read(source, profile, progress)?;
        let mut roads = Self::cut(&extract, profile.off_road_speed());
        let ways = extract.all_ways;
        drop(extract);
        roads.drop_fragments();
        if roads.roads.is_empty() {
            return Err(Error::NoRoads { mode: profile.mode.in_words(), ways });
        }
        Ok(roads)
    }

    /// The length of all roads in metres.
    pub fn metres(&self) -> f64 {
        self.roads.iter().map(|road| road.metres).sum()
    }

    pub(crate) fn line(&self, road: &Road) -> &[Position] {
        &self.positions[road.line.clone()]
    }

    /// Cuts ways at the nodes that are used twice, and where they leave the extract.
    fn cut(extract: &Extract, off_road_speed: f64) -> Self {
        let mut uses = vec![0_u8; extract.positions.len()];
        extract
            .nodes
            .iter()
            .for_each(|&at| uses[at as usize] = uses[at as usize].saturating_add(1));
        let (mut names, mut junctions) = (vec![None; uses.len()], 0);
        let mut junction = |node: u32| {
            *names[node as usize].get_or_insert_with(|| {
                junctions += 1;
                junctions - 1
            })
        };
        let position = |node: &u32| extract.positions[*node as usize];
        let (mut roads, mut positions, mut rest) = (Vec::new(), Vec::new(), &extract.nodes[..]);
        for &(passage, count) in &extract.ways {
            let (way, first) = (rest.split_off(..count).unwrap_or_default(), roads.len());
            for run in way.split(|node| position(node).is_none()) {
                let mut start = 0;
                for end in
                    (1..run.len()).filter(|&at| at + 1 == run.len() || uses[run[at] as usize] > 1)
                {
                    let from = positions.len();
                    positions.extend(run[start..=end].iter().filter_map(position));
                    roads.push(Road {
                        ends: [junction(run[start]), junction(run[end])],
                        line: from..positions.len(),
                        metres: sphere::lengths(&positions[from..]).sum(),
                        paces: passage.speeds.map(|speed| Some(MINUTES_PER_METRE / speed?)),
                        has_frontage: passage.has_frontage,
                        component: 0,
                    });
                    start = end;
                }
            }
            // The duration of a crossing says nothing about the part of it that is in the extract.
            let metres: f64 = roads[first..].iter().map(|road| road.metres).sum();
            let is_whole = || metres > 0.0 && way.iter().all(|node| position(node).is_some());
            if let Some(minutes) = passage.minutes.filter(|_| is_whole()) {
                let paces = roads[first..].iter_mut().flat_map(|road| &mut road.paces);
                paces.flatten().for_each(|pace| *pace = minutes / metres);
            }
        }
        let (junctions, bounds) = (junctions as usize, extract.bounds);
        Self { roads, positions, junctions, off_road_speed, bounds }
    }

    /// Keeps the longest strongly connected component, and any other that is long. Ferries, tunnels
    /// and motorways do not count towards that length, unless there is nothing else.
    fn drop_fragments(&mut self) {
        let arcs = self.roads.iter().flat_map(|road| {
            let [a, b] = road.ends;
            [(a, b), (b, a)].into_iter().zip(road.paces).filter_map(|(arc, pace)| pace.map(|_| arc))
        });
        let components = kosaraju_scc(&DiGraph::<(), (), u32>::from_edges(arcs));
        let mut component_of = vec![0; self.junctions];
        for (component, nodes) in (0..).zip(&components) {
            nodes.iter().for_each(|node| component_of[node.index()] = component);
        }
        let mut lengths = vec![[0.0; 2]; components.len()];
        self.roads.retain_mut(|road| {
            let [from, to] = road.ends.map(|end| component_of[end as usize]);
            road.component = from;
            if from == to {
                lengths[from as usize][usize::from(!road.has_frontage)] += road.metres;
            }
            from == to
        });
        let longest = lengths.iter().copied().fold([0.0; 2], |a, b| if b > a { b } else { a });
        self.roads.retain(|road| {
            let length = lengths[road.component as usize];
            length == longest || length[0] >= LEAST_COMPONENT
        });
    }
}
