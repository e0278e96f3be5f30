//! Matrix-free Lagrangean gains: what a site saves its clients, summed over coordinates with no
//! stored cost. Three levels of bounding boxes skip the clients that are too far away.

mod group;

pub use group::GroupGain;

use super::order::TILE;
use crate::distance::{BoundingBox, Distances, Embedding, Rounding, squared_chord};
use crate::instance::Instance;
use multiversion::multiversion;

/// The boxes that share one outer box.
const GROUP: usize = 32;

/// The arcsine's series in odd powers. Every term is positive, so a part of it is a lower bound.
const ARCSINE: [f64; 8] = [
    1.0,
    1.0 / 6.0,
    3.0 / 40.0,
    5.0 / 112.0,
    35.0 / 1152.0,
    63.0 / 2816.0,
    231.0 / 13312.0,
    143.0 / 10240.0,
];

/// Weighted clients in tiles, for sums over neighbour lists that are too long to store.
///
/// Give each client a *level*; its cost at a site is weight times distance.
/// A site's *gain* is the sum over clients of the
/// amount by which its cost falls short of the level. It takes time in proportion to the clients
/// concerned, in vector instructions, and memory in proportion to all clients.
///
/// On the sphere, distances come from a series that errs low, so that gains err high: by 1e-7 of a
/// distance of 6,000 km on Earth, and by less below that.
///
/// ```
/// use location_core::{Instance, unstable::GainOracle};
///
/// let instance = Instance::planar([[0.0, 0.0], [3.0, 4.0], [30.0, 0.0]]).build()?;
/// let mut oracle = GainOracle::new(&instance, &[0, 1, 2], &[1.0; 3], &[0]).expect("points");
/// oracle.set_levels(&[6.0; 3]);
/// assert_eq!(oracle.gain(0), 6.0 + 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct GainOracle<'a> {
    sites: &'a [usize],
    space: Space<'a>,
}

#[derive(Debug)]
enum Space<'a> {
    Plane(Tiles<'a, 2>),
    Sphere(Tiles<'a, 3>),
}

/// Runs the same code on the tiles of either space.
macro_rules! with_tiles {
    ($space:expr, $tiles:ident => $body:expr) => {
        match $space {
            Space::Plane($tiles) => $body,
            Space::Sphere($tiles) => $body,
        }
    };
}

impl<'a> GainOracle<'a> {
    /// The oracle for these `clients`, their positive `weights` and these `sites`, with all levels at
    /// zero. Clients and sites are then named by their positions in these lists. It is fastest if the
    /// clients are in [spatial order](super::order::sort_clients). There is none for a table.
    pub fn new(
        instance: &'a Instance,
        clients: &[usize],
        weights: &[f64],
        sites: &'a [usize],
    ) -> Option<Self> {
        let space = match &instance.distances {
            Distances::Plane(points) => Space::Plane(Tiles::new(points, clients, weights)),
            Distances::Sphere(points) => Space::Sphere(Tiles::new(points, clients, weights)),
            Distances::Dense(_) | Distances::Sparse(_) | Distances::Network(_) => return None,
        };
        Some(Self { sites, space })
    }

    /// Sets the level of each client.
    pub fn set_levels(&mut self, levels: &[f64]) {
        with_tiles!(&mut self.space, tiles => tiles.set_levels(levels));
    }

    /// The gain of a site.
    pub fn gain(&self, site: usize) -> f64 {
        with_tiles!(&self.space, tiles => gain(tiles, self.sites[site]))
    }

    /// Takes `amount` from the entry of each client whose level the site's cost falls short of, and
    /// returns the site's gain.
    pub fn serve(&self, site: usize, amount: f64, counts: &mut [f64]) -> f64 {
        with_tiles!(&self.space, tiles => serve(tiles, self.sites[site], amount, counts))
    }

    /// A bound on the gains of a `group` of sites, in about twice the time of one gain. It is close if
    /// the group is small beside the distances at which its clients gain.
    ///
    /// # Panics
    /// When the group is empty.
    pub fn group_gain(&self, group: &[usize]) -> GroupGain {
        with_tiles!(&self.space, tiles => tiles.group_gain(group, self.sites))
    }

    /// Cuts a `group` of sites in half across its longest side.
    ///
    /// # Panics
    /// When the group is empty.
    pub fn bisect<'g>(&self, group: &'g mut [usize]) -> [&'g mut [usize]; 2] {
        with_tiles!(&self.space, tiles => tiles.bisect(group, self.sites));
        group.split_at_mut(group.len() / 2).into()
    }

    /// For each client, a length in proportion to its distance from its neighbours.
    pub fn spacings(&self) -> Vec<f64> {
        let diagonals: Vec<_> = with_tiles!(&self.space, tiles => {
            tiles.boxes.iter().map(|(cell, _)| squared_chord(&cell.low, &cell.high).sqrt()).collect()
        });
        let clients = with_tiles!(&self.space, tiles => tiles.clients);
        (0..clients).map(|client| diagonals[client / TILE]).collect()
    }
}

/// Spare places in the last tile have a weight of 1 and a level of 0, and so gain nothing.
#[derive(Clone, Debug)]
#[repr(align(64))]
struct Tile<const N: usize> {
    coordinates: [[f64; TILE]; N],
    weights: [f64; TILE],
    levels: [f64; TILE],
}

#[derive(Debug)]
struct Tiles<'a, const N: usize> {
    embedding: &'a Embedding<N>,
    clients: usize,
    tiles: Vec<Tile<N>>,
    /// Each tile's box, and the squared chord from it beyond which a site gains nothing there.
    boxes: Vec<(BoundingBox<N>, f64)>,
    /// The same for each group of tiles.
    groups: Vec<(BoundingBox<N>, f64)>,
    /// The same for each group of groups.
    regions: Vec<(BoundingBox<N>, f64)>,
}

impl<'a, const N: usize> Tiles<'a, N> {
    fn new(embedding: &'a Embedding<N>, clients: &[usize], weights: &[f64]) -> Self {
        let point = |&client: &usize| embedding.clients[client];
        let boxes = |size| {
            clients
                .chunks(size)
                .map(|run| (BoundingBox::around(run.iter().map(point)), 0.0))
                .collect()
        };
        let tile = |(clients, weights): (&[usize], &[f64])| Tile {
            coordinates: std::array::from_fn(|axis| {
                std::array::from_fn(|at| clients.get(at).map_or(0.0, |client| point(client)[axis]))
            }),
            weights: std::array::from_fn(|at| weights.get(at).copied().unwrap_or(1.0)),
            levels: [0.0; TILE],
        };
        let tiles = clients.chunks(TILE).zip(weights.chunks(TILE)).map(tile).collect();
        Self {
            embedding,
            clients: clients.len(),
            tiles,
            boxes: boxes(TILE),
            groups: boxes(TILE * GROUP),
            regions: boxes(TILE * GROUP * GROUP),
        }
    }

    fn set_levels(&mut self, levels: &[f64]) {
        for ((tile, entry), levels) in
            self.tiles.iter_mut().zip(&mut self.boxes).zip(levels.chunks(TILE))
        {
            tile.levels[..levels.len()].copy_from_slice(levels);
            entry.1 = self.embedding.reach(farthest(&tile.levels, &tile.weights));
        }
        let widen = |outer: &mut [(_, f64)], inner: &[(_, f64)]| {
            for (entry, inner) in outer.iter_mut().zip(inner.chunks(GROUP)) {
                entry.1 = inner.iter().map(|entry| entry.1).fold(0.0, f64::max);
            }
        };
        widen(&mut self.groups, &self.boxes);
        widen(&mut self.regions, &self.groups);
    }

    /// Visits each tile in which a site in the box may gain.
    #[inline(always)]
    fn near(&self, from: &BoundingBox<N>, mut visit: impl FnMut(usize, &Tile<N>)) {
        let is_near =
            |(cell, reach): &(BoundingBox<N>, f64)| cell.least_squared_chord(from) <= *reach;
        let inside = |outer: usize, all: usize| outer * GROUP..all.min((outer + 1) * GROUP);
        for region in (0..self.regions.len()).filter(|&region| is_near(&self.regions[region])) {
            for group in inside(region, self.groups.len()).filter(|&at| is_near(&self.groups[at])) {
                for index in inside(group, self.tiles.len()) {
                    if is_near(&self.boxes[index]) {
                        visit(index, &self.tiles[index]);
                    }
                }
            }
        }
    }

    /// Visits each tile in which the site may gain, with each level less the site's cost.
    #[inline(always)]
    fn visit(&self, site: usize, mut visit: impl FnMut(usize, &[f64; TILE])) {
        let from = self.embedding.sites[site];
        self.near(
            &BoundingBox::at(from),
            #[inline(always)]
            |index, tile| visit(index, &self.savings(tile, &from)),
        );
    }

    /// In the plane this repeats the instance's own arithmetic, to the last bit.
    #[inline(always)]
    fn savings(&self, tile: &Tile<N>, from: &[f64; N]) -> [f64; TILE] {
        let mut values = [0.0; TILE];
        for (coordinates, from) in tile.coordinates.iter().zip(from) {
            (0..TILE)
                .for_each(|at| values[at] += (coordinates[at] - from) * (coordinates[at] - from));
        }
        match self.embedding.sphere.filter(|_| N == 3) {
            None => values.iter_mut().for_each(|value| *value = value.sqrt()),
            Some(radius) => values.iter_mut().for_each(|value| {
                let series =
                    ARCSINE.iter().rev().fold(0.0, |sum, term| sum * (0.25 * *value) + term);
                *value = (1.0 - 1e-14) * radius * value.sqrt() * series;
            }),
        }
        match self.embedding.rounding {
            Rounding::None => {}
            Rounding::Floor => values.iter_mut().for_each(|value| *value = value.floor()),
            Rounding::Nearest => values.iter_mut().for_each(|value| *value = value.round()),
            Rounding::Ceil => values.iter_mut().for_each(|value| *value = value.ceil()),
        }
        (0..TILE).for_each(|at| values[at] = tile.levels[at] - tile.weights[at] * values[at]);
        values
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn farthest(levels: &[f64; TILE], weights: &[f64; TILE]) -> f64 {
    // Numbers that are not negative have the order of their bits, and those vectorise.
    let bits = levels.iter().zip(weights).map(|(level, weight)| (level / weight).abs().to_bits());
    f64::from_bits(bits.fold(0, u64::max))
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn gain<const N: usize>(tiles: &Tiles<N>, site: usize) -> f64 {
    let mut sums = [0.0; TILE];
    tiles.visit(
        site,
        #[inline(always)]
        |_, savings| add_positive(&mut sums, savings),
    );
    sums.iter().sum()
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn serve<const N: usize>(tiles: &Tiles<N>, site: usize, amount: f64, counts: &mut [f64]) -> f64 {
    let mut sums = [0.0; TILE];
    tiles.visit(
        site,
        #[inline(always)]
        |index, savings| {
            add_positive(&mut sums, savings);
            let taken = savings.map(|saving| if saving > 0.0 { amount } else { 0.0 });
            match counts[index * TILE..].first_chunk_mut::<TILE>() {
                Some(counts) => (0..TILE).for_each(|at| counts[at] -= taken[at]),
                None => counts[index * TILE..]
                    .iter_mut()
                    .zip(taken)
                    .for_each(|(count, taken)| *count -= taken),
            }
        },
    );
    sums.iter().sum()
}

#[inline(always)]
fn add_positive(sums: &mut [f64; TILE], savings: &[f64; TILE]) {
    for at in 0..TILE {
        sums[at] += if savings[at] > 0.0 { savings[at] } else { 0.0 };
    }
}
