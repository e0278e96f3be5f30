//! Problems that are too large to enumerate, on which regions, aggregation and sifting take part.

use location_control::{Options, Status};
use location_core::unstable::{Aim, Statement};
use location_core::{Instance, InstanceBuilder, Rules, Solution};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

/// Weighted clients in a square of side 100, of which `open` sites hold 1.2 times the demand.
fn scattered(clients: usize, sites: usize, open: usize) -> InstanceBuilder {
    let mut rng = ChaCha8Rng::seed_from_u64(clients as u64);
    let weights: Vec<_> = (0..clients).map(|_| f64::from(rng.random_range(1..10))).collect();
    let capacity = (1.2 * weights.iter().sum::<f64>() / open as f64).ceil();
    let mut points = |count| {
        (0..count).map(|_| [0; 2].map(|_| rng.random_range(0.0..100.0))).collect::<Vec<_>>()
    };
    Instance::planar(points(clients))
        .sites(points(sites))
        .weights(weights)
        .capacities(vec![capacity; sites])
}

fn solve(
    instance: &Instance,
    aim: Aim,
    p: Option<usize>,
    rules: &Rules,
    options: Options,
) -> Solution {
    let statement = Statement::new(instance, aim, p, rules).unwrap();
    capacitated::solve(&statement, None, &options.start().unwrap()).unwrap()
}

#[test]
fn islands_cost_as_much_together_as_apart() {
    // Each island is small enough for the tree alone, and together they need the sparse flows.
    let (aim, mut rng) = (Aim::FixedCharge { rate: 1.0 }, ChaCha8Rng::seed_from_u64(1));
    let island: Vec<_> =
        (0..16).map(|_| [0; 2].map(|_| f64::from(rng.random_range(0..20)))).collect();
    let build = |count: u32| {
        let shifted = |at: u32| island.iter().map(move |&[x, y]| [x + 1e3 * f64::from(at), y]);
        let size = island.len() * count as usize;
        let demands = (0..size).map(|client| 1.0 + 0.3 * (client % 8) as f64);
        let builder = Instance::planar((0..count).flat_map(shifted)).demands(demands);
        builder.capacities(vec![9.5; size]).costs(vec![15.0; size]).build().unwrap()
    };
    for rules in [false, true].map(|split| Rules::new().split(split).max_distance(30.0)) {
        let optimum = 45.0 * solve(&build(1), aim, None, &rules, Options::new()).objective();
        let slack = 0.1;
        let all = solve(&build(45), aim, None, &rules, Options::new().gap(slack));
        assert!(
            all.bound().unwrap() <= optimum * (1.0 + 1e-9)
                && all.objective() >= optimum * (1.0 - 1e-6)
        );
        assert!(all.gap().unwrap() <= slack);
    }
}

#[test]
fn sifting_and_aggregation_bound_the_best_single_site() {
    let instance = scattered(3100, 1900, 1).build().unwrap();
    let total =
        |site| (0..3100).map(|c| instance.weights()[c] * instance.distance(c, site)).sum::<f64>();
    let optimum = (0..1900).map(total).fold(f64::INFINITY, f64::min);
    let solution =
        solve(&instance, Aim::Distance, Some(1), &Rules::new(), Options::new().gap(0.15));
    assert!(solution.bound().unwrap() <= optimum && solution.objective() <= 1.001 * optimum);
}

#[test]
fn the_same_seed_and_threads_give_the_same_answer() {
    let instance = scattered(300, 150, 30).build().unwrap();
    let run = || {
        solve(
            &instance,
            Aim::Distance,
            Some(30),
            &Rules::new(),
            Options::new().threads(2).gap(0.005),
        )
    };
    let (first, second) = (run(), run());
    assert_eq!((first.assignments(), first.bound()), (second.assignments(), second.bound()));
}

#[test]
fn a_run_with_no_time_still_answers() {
    let instance = scattered(8000, 2500, 60).build().unwrap();
    let cheapest = Aim::Cheapest { radius: 15.0, share: None, backup: false };
    for (aim, p) in [
        (Aim::Distance, Some(60)),
        (Aim::Cover { radius: 8.0, fade: None }, Some(60)),
        (cheapest, None),
    ] {
        for split in [false, true] {
            let options = Options::new().time_limit(Duration::from_nanos(1));
            let solution = solve(&instance, aim, p, &Rules::new().split(split), options);
            assert_eq!(solution.status(), Status::TimeLimit);
            assert!(solution.objective() > 0.0);
        }
    }
}
