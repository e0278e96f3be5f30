//! The kernels, on one thread and through the public API.

mod engines;
mod model;
mod scale;
mod solvers;

use criterion::Criterion;
use facloc::{Instance, Options};
use location_control::Budget;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

fn main() {
    let brief = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500));
    let mut criterion = brief.measurement_time(Duration::from_secs(2)).configure_from_args();
    model::bench(&mut criterion);
    engines::bench(&mut criterion);
    solvers::bench(&mut criterion);
    scale::bench(&mut criterion);
    criterion.final_summary();
}

fn seeded() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(0)
}

/// Points that are uniform in a square, one to a unit of area, with weights from 1 to 100.
fn towns(count: usize) -> Instance {
    let (mut rng, side) = (seeded(), (count as f64).sqrt());
    let builder =
        Instance::planar((0..count).map(|_| [(); 2].map(|()| rng.random_range(0.0..side))));
    builder.weights((0..count).map(|_| f64::from(rng.random_range(1..=100)))).build().unwrap()
}

fn one_thread() -> Budget {
    Options::new().threads(1).start().unwrap()
}
