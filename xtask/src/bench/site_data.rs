//! Seeded opening costs, capacities and groups for instances that have none.

use super::data::SIDE;
use crate::shell::root;
use anyhow::{Context, Result};
use facloc::{Instance, InstanceBuilder};
use location_io::Generator;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The share of the open sites' capacity that the demand takes.
const FULLNESS: f64 = 0.9;
/// The towns of the generated instances.
const CLUSTERS: usize = 50;

/// Integer costs from half to one and a half times the `mean`.
pub(super) fn costs(sites: usize, mean: f64, seed: u64) -> Vec<f64> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    (0..sites).map(|_| (mean * random.random_range(0.5..1.5)).ceil()).collect()
}

/// The cost at which about `open` sites pay, if this `weight` is spread evenly over the square.
///
/// With hexagonal cells transport costs 0.377 × weight × side / √open, and this is its slope.
pub(super) fn break_even(weight: f64, open: usize) -> f64 {
    0.5 * 0.377 * weight * SIDE / (open as f64).powf(1.5)
}

/// The capacity at which `open` sites are [`FULLNESS`] full, and the heaviest client fits.
pub(super) fn capacity(weights: &[f64], open: usize) -> f64 {
    let even = weights.iter().sum::<f64>() / (FULLNESS * open as f64);
    weights.iter().copied().fold(even, f64::max).ceil()
}

/// Clustered clients and sites, and the clients' weights.
fn generated(clients: usize, sites: usize) -> Result<(InstanceBuilder, Vec<f64>)> {
    let plain = Generator::new(clients).sites(sites).clusters(CLUSTERS).instance()?;
    let points = plain.client_points().zip(plain.site_points()).context("no points")?;
    let builder = Instance::planar(points.0.to_vec()).sites(points.1.to_vec());
    Ok((builder.weights(plain.weights().to_vec()), plain.weights().to_vec()))
}

pub(super) fn priced(clients: usize, sites: usize, open: usize) -> Result<Instance> {
    let (builder, weights) = generated(clients, sites)?;
    Ok(builder.costs(costs(sites, break_even(weights.iter().sum(), open), 0)).build()?)
}

pub(super) fn filled(clients: usize, sites: usize, open: usize) -> Result<Instance> {
    let (builder, weights) = generated(clients, sites)?;
    Ok(builder.capacities(vec![capacity(&weights, open); sites]).build()?)
}

/// The sample of Italian towns, with costs around 100 and three groups by latitude.
pub(super) fn italy() -> Result<Instance> {
    let plain = location_io::read(root().join("samples/italy.csv"))?.into_instance();
    let points = plain.client_points().context("no points")?;
    let group = |&[latitude, _]: &[f64; 2]| match latitude {
        44.0.. => "north",
        41.5.. => "centre",
        _ => "south",
    };
    let builder = Instance::geographic(points.to_vec()).weights(plain.weights().to_vec());
    Ok(builder.costs(costs(points.len(), 100.0, 0)).groups(points.iter().map(group)).build()?)
}
