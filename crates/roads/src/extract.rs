//! The usable ways of a file and the positions of their nodes, in two passes. Memory goes only to
//! those, and not to the buildings and other things that make up most of an extract.

use crate::error::Error;
use crate::pbf::messages::{Block, Bounds, DenseNodes, Node, Way};
use crate::pbf::{File, decode, running_sums};
use crate::profile::{Passage, Profile};
use crate::sphere::Position;
use crate::tags::Tags;
use rayon::prelude::*;
use std::io::{Read, Seek};

/// The share of the reading time that the pass over the ways takes, roughly.
const FIRST_PASS: f64 = 0.6;

#[derive(Debug)]
pub(crate) struct Extract {
    /// Each usable way, and how many of `nodes` are its own.
    pub(crate) ways: Vec<(Passage, usize)>,
    /// The nodes of all these ways in turn, as indices of `positions`.
    pub(crate) nodes: Vec<u32>,
    /// A way that leaves the extract has nodes without a position.
    pub(crate) positions: Vec<Option<Position>>,
    /// The ways of any kind.
    pub(crate) all_ways: usize,
    /// The south-western and the north-eastern corner, if the file states them.
    pub(crate) bounds: Option<[[f64; 2]; 2]>,
}

/// What the first pass finds in some blocks.
#[derive(Default)]
struct Ways {
    usable: Vec<(Passage, usize)>,
    node_ids: Vec<i64>,
    /// The positions that ways carry themselves.
    located: Vec<(i64, Position)>,
    count: usize,
}

impl Extract {
    pub(crate) fn read(
        source: impl Read + Seek,
        profile: &Profile,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, Error> {
        let mut file = File::open(source)?;
        let (blocks, mut node_blocks) = (std::mem::take(&mut file.blocks), Vec::new());
        let (mut all, mut done) = (Ways::default(), 0.0);
        let has_nodes = |block: &Block| {
            block.groups.iter().any(|group| group.nodes.len() + group.dense_nodes.len() > 0)
        };
        let first_pass = |block: &Block| Ok((ways(block, profile)?, has_nodes(block)));
        file.scan(&blocks, first_pass, |span, (ways, has_nodes)| {
            node_blocks.extend(has_nodes.then_some(span));
            all.usable.extend(ways.usable);
            all.node_ids.extend(ways.node_ids);
            all.located.extend(ways.located);
            all.count += ways.count;
            done += FIRST_PASS / blocks.len() as f64;
            progress(done);
        })?;

        if u32::try_from(all.node_ids.len()).is_err() {
            return Err(Error::Unsupported("over four billion nodes of roads".into()));
        }
        let mut ids = all.node_ids.clone();
        ids.par_sort_unstable();
        ids.dedup();
        let index = |id: i64| ids.partition_point(|&other| other < id);
        let mut positions = vec![None; ids.len()];
        all.located.into_iter().for_each(|(id, position)| positions[index(id)] = Some(position));
        let second_pass = |block: &Block| nodes(block, &ids);
        file.scan(&node_blocks, second_pass, |_, found| {
            found.into_iter().for_each(|(at, position)| positions[at] = position);
            done += (1.0 - FIRST_PASS) / node_blocks.len() as f64;
            progress(done.min(1.0));
        })?;
        let nodes = all.node_ids.par_iter().map(|&id| index(id) as u32).collect();
        // Files that were joined end to end have several boxes, and none for the whole.
        let bounds = match &file.headers[..] {
            [only] => only.bounds.as_ref().and_then(corners),
            _ => None,
        };
        Ok(Self { ways: all.usable, nodes, positions, all_ways: all.count, bounds })
    }
}

/// Some programs write a box of zeros when they know none.
fn corners(&Bounds { west, east, north, south }: &Bounds) -> Option<[[f64; 2]; 2]> {
    let degrees = |corner: [i64; 2]| corner.map(|nanodegrees| nanodegrees as f64 / 1e9);
    (south < north).then(|| [[south, west], [north, east]].map(degrees))
}

fn ways(block: &Block, profile: &Profile) -> Result<Ways, String> {
    let encoded = || block.groups.iter().flat_map(|group| &group.ways);
    let mut found = Ways { count: encoded().count(), ..Ways::default() };
    if found.count == 0 {
        return Ok(found);
    }
    let strings = block.strings.iter().flat_map(|strings| &strings.all);
    let strings: Vec<_> = strings.map(|bytes| str::from_utf8(bytes).unwrap_or_default()).collect();
    let string = |at: u32| strings.get(at as usize).copied().ok_or("a tag has no text");
    let mut tags = Vec::new();
    for way in encoded() {
        let way: Way = decode(way)?;
        tags.clear();
        for (&key, &value) in way.keys.iter().zip(&way.values) {
            tags.push((string(key)?, string(value)?));
        }
        if let Some(passage) = profile.passage(Tags(&tags)) {
            found.usable.push((passage, way.nodes.len()));
            found.node_ids.extend(running_sums(&way.nodes));
            let points = running_sums(&way.latitudes).zip(running_sums(&way.longitudes));
            let located = running_sums(&way.nodes).zip(points);
            found
                .located
                .extend(located.filter_map(|(id, at)| Some((id, block.position(at.0, at.1)?))));
        }
    }
    Ok(found)
}

/// The positions of a block's nodes that are among the sorted `ids`, with their indices there.
fn nodes(block: &Block, ids: &[i64]) -> Result<Vec<(usize, Option<Position>)>, String> {
    let (mut found, mut at) = (Vec::new(), 0);
    let mut take = |id: i64, latitude, longitude| {
        // Files are mostly sorted, so the place of the last id, or the next, usually holds.
        at += usize::from(ids.get(at).is_some_and(|&own| own < id));
        if ids.get(at).is_some_and(|&own| own < id) || at > 0 && ids[at - 1] >= id {
            at = ids.partition_point(|&other| other < id);
        }
        if ids.get(at) == Some(&id) {
            found.push((at, block.position(latitude, longitude)));
        }
    };
    for group in &block.groups {
        for node in &group.nodes {
            let Node { id, latitude, longitude } = decode(node)?;
            take(id, latitude, longitude);
        }
        for dense in &group.dense_nodes {
            let DenseNodes { ids, latitudes, longitudes } = decode(dense)?;
            if [latitudes.len(), longitudes.len()] != [ids.len(); 2] {
                return Err("its nodes and their coordinates differ in number".into());
            }
            let points = running_sums(&latitudes).zip(running_sums(&longitudes));
            running_sums(&ids).zip(points).for_each(|(id, point)| take(id, point.0, point.1));
        }
    }
    Ok(found)
}
