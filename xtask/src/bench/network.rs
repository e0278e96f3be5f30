//! A generated network that is like a region's roads.

use anyhow::Result;
use location_core::Instance;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The metres between neighbouring junctions.
const BLOCK: f64 = 200.0;

/// Junctions on a jittered square grid with `side` on a side, and travel times in minutes.
///
/// Every tenth line is a main road and every hundredth a motorway. The streets between are a random
/// spanning tree with some more links, a quarter of them one-way. Half of the clients and sites lie
/// in towns. The nodes are numbered at random, as those of a file may be.
pub(super) fn generate(side: usize, clients: usize, sites: usize, seed: u64) -> Result<Instance> {
    let (mut rng, nodes) = (ChaCha8Rng::seed_from_u64(seed), side * side);
    let mut names: Vec<_> = (0..nodes).collect();
    names.shuffle(&mut rng);
    let mut jitter = |line: usize| (line as f64 + rng.random_range(-0.4..0.4)) * BLOCK;
    let points: Vec<_> =
        (0..nodes).map(|node| [node % side, node / side].map(&mut jitter)).collect();
    let mut links = Vec::new();
    for node in 1..nodes {
        let (column, row) = (node % side, node / side);
        let joins_west = row == 0 || column > 0 && rng.random();
        let west = (column > 0).then(|| (node - 1, row, joins_west));
        let north = (row > 0).then(|| (node - side, column, !joins_west));
        for (other, line, is_in_tree) in west.into_iter().chain(north) {
            let (speed, is_main) = match line % 100 {
                50 => (100.0, true),
                line if line % 10 == 0 => (60.0, true),
                _ => (30.0, false),
            };
            let ([x, y], [u, v]) = (points[node], points[other]);
            let minutes = (x - u).hypot(y - v) * rng.random_range(1.0..1.3) * 0.06 / speed;
            let mut ways =
                [(names[node], names[other], minutes), (names[other], names[node], minutes)];
            ways.shuffle(&mut rng);
            let kept = match rng.random_range(0..10) {
                _ if is_main || is_in_tree => 2,
                0..3 => 2,
                3 => 1,
                _ => 0,
            };
            links.extend(&ways[..kept]);
        }
    }
    let width = side as f64;
    let mut town =
        || ([(); 2].map(|()| rng.random_range(0.1..0.9) * width), rng.random_range(0.01..0.05));
    let towns: Vec<_> = (0..40).map(|_| town()).collect();
    let mut place = |index: usize| {
        let (centre, spread) = towns[rng.random_range(0..towns.len())];
        let [column, row] = centre.map(|centre| match index % 2 {
            0 => rng.random_range(0..side),
            _ => (centre + (rng.random::<f64>() - rng.random::<f64>()) * spread * width) as usize,
        });
        names[row * side + column]
    };
    let [clients, sites] =
        [clients, sites].map(|count| (0..count).map(&mut place).collect::<Vec<_>>());
    let weights: Vec<_> = clients.iter().map(|_| f64::from(rng.random_range(1..=100))).collect();
    Ok(Instance::network(nodes, links, clients, sites).weights(weights).build()?)
}
