//! The instance of a cell.

use super::cell::{Cell, Demand, Sites, Space};
use crate::bench::data::SIDE;
use anyhow::{Context, Result};
use facloc::{Instance, InstanceBuilder, weber};
use location_io::Generator;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::HashMap;

type Point = [f64; 2];

const CLUSTERS: usize = 50;
/// The index of the Pareto weights. It is near that of the sizes of towns, and the variance is
/// infinite.
const PARETO_INDEX: f64 = 1.1;
/// The square spans this many degrees of the sphere, enough for curvature to matter.
const DEGREES: f64 = 60.0;
/// The share of the demand that capacities have to spare.
const SPARE: f64 = 0.1;

/// Points of the square. On the sphere and in a table, no distance is longer than in the square.
struct Points {
    clients: Vec<Point>,
    weights: Vec<f64>,
    sites: Vec<Point>,
    random: ChaCha8Rng,
}

fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

impl Points {
    fn new(cell: &Cell, seed: u64) -> Result<Self> {
        let clusters = if cell.demand == Demand::Uniform { 0 } else { CLUSTERS };
        let mut generator = Generator::new(cell.clients).clusters(clusters).seed(seed);
        if matches!(cell.sites, Some(Sites::Few | Sites::Many)) {
            generator = generator.sites(cell.site_count());
        }
        let (plain, mut random) = (generator.instance()?, ChaCha8Rng::seed_from_u64(!seed));
        let mut weights = plain.weights().to_vec();
        if cell.demand == Demand::HeavyTailed {
            weights.fill_with(|| (1.0 - random.random::<f64>()).powf(-1.0 / PARETO_INDEX).floor());
        }
        let clients = plain.client_points().context("the generator gave no points")?.to_vec();
        let sites = plain.site_points().unwrap_or(&clients).to_vec();
        Ok(Self { clients, weights, sites, random })
    }

    /// Gives a weight of zero to the clients with no site in range, so that a full cover exists.
    fn drop_unreachable(&mut self, radius: f64) {
        let square = |point: &Point| point.map(|x| (x / radius) as i32);
        let mut squares: HashMap<[i32; 2], Vec<Point>> = HashMap::new();
        self.sites.iter().for_each(|site| squares.entry(square(site)).or_default().push(*site));
        for (client, weight) in self.clients.iter().zip(&mut self.weights) {
            let [x, y] = square(client);
            let around = [0, -1, 1].into_iter().flat_map(|i| [0, -1, 1].map(|j| [x + i, y + j]));
            let mut near = around.filter_map(|square| squares.get(&square)).flatten();
            // The margin covers the rounding of distances on the sphere.
            if !near.any(|site| distance(*client, *site) <= 0.999 * radius) {
                *weight = 0.0;
            }
        }
    }
}

/// The instance of a model with candidate sites.
pub(super) fn discrete(cell: &Cell, seed: u64) -> Result<Instance> {
    Ok(parts(cell, seed)?.0.build()?)
}

/// The same before it is built, and its weights.
pub(super) fn parts(cell: &Cell, seed: u64) -> Result<(InstanceBuilder, Vec<f64>)> {
    let mut points = Points::new(cell, seed)?;
    let own = cell.sites == Some(Sites::Own);
    if let Some(radius) = cell.radius.filter(|_| !own) {
        points.drop_unreachable(radius.into());
    }
    let Points { clients, weights, sites, mut random } = points;
    // From the equator northwards, and across the antimeridian.
    let degrees = |[x, y]: Point| {
        [y / SIDE * DEGREES, (x / SIDE * DEGREES - DEGREES / 2.0).rem_euclid(360.0) - 180.0]
    };
    let builder = match cell.space {
        Space::Plane if own => Instance::planar(clients),
        Space::Plane => Instance::planar(clients).sites(sites),
        Space::Sphere => {
            let builder = Instance::geographic(clients.into_iter().map(degrees));
            let builder = builder.earth_radius(SIDE / DEGREES.to_radians());
            if own { builder } else { builder.sites(sites.into_iter().map(degrees)) }
        }
        Space::Table => {
            // Like travel times, these are not symmetric and break the triangle inequality.
            let mut values = Vec::with_capacity(cell.table_size());
            for &client in &clients {
                let row = sites.iter().map(|&site| distance(client, site));
                values.extend(row.map(|length| length * random.random_range(0.75..1.0)));
            }
            Instance::dense(clients.len(), sites.len(), values)
        }
    };
    Ok((builder.weights(weights.clone()), weights))
}

/// The instance of the Weber problem with `p` facilities. Capacities come in three sizes.
pub(super) fn continuous(cell: &Cell, p: usize, seed: u64) -> Result<weber::Instance> {
    let Points { clients, weights, .. } = Points::new(cell, seed)?;
    let sizes = (0..p).map(|facility| (2 + facility % 3) as f64);
    let unit = (1.0 + SPARE) * weights.iter().sum::<f64>() / sizes.clone().sum::<f64>();
    let builder = weber::Instance::planar(clients).demands(weights).facilities(p);
    Ok(match cell.capacitated {
        Some(true) => builder.capacities(sizes.map(|size| (size * unit).ceil())).build()?,
        _ => builder.build()?,
    })
}
