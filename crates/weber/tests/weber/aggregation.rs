//! Many customers, which `auto` aggregates.

use crate::oracle::{NORMS, generator, instance, optimum, seeds, single, verify};
use location_control::{CancelToken, Options, Progress, Status};
use rand::RngExt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use weber::{Instance, Norm, Weber};

/// A tiny instance whose customers are each split into 520 rows, scattered by up to `scatter` on
/// each axis, and a cost that its optimum does not exceed.
fn scattered(seed: u64, norm: Norm, scatter: f64) -> Option<(Instance, f64)> {
    const ROWS: usize = 520;
    let (tiny, random) = (instance(seed, norm, 3, 4), &mut generator(!seed));
    if tiny.demands().contains(&0.0) {
        return None;
    }
    let rows = tiny.customers().iter().flat_map(|&point| [point; ROWS]);
    let rows = rows.map(|point| point.map(|x| x + scatter * random.random_range(-1.0..1.0)));
    let demands = tiny.demands().iter().flat_map(|demand| [demand / ROWS as f64; ROWS]);
    let mut builder = Instance::planar(rows).demands(demands).facilities(3).norm(norm);
    if let Some(capacities) = tiny.capacities() {
        builder = builder.capacities(capacities.iter().copied());
    }
    let mut dearest = 1.0_f64;
    if let Some(rates) = tiny.unit_costs() {
        builder = builder.unit_costs(rates.iter().map(|row| row.iter().flat_map(|&c| [c; ROWS])));
        dearest = rates.iter().flatten().copied().fold(0.0, f64::max);
    }
    // No row is more than twice the scatter from its customer, so the triangle inequality applies.
    let (least, total) = (optimum(&tiny), dearest * tiny.demands().iter().sum::<f64>());
    let most = match norm {
        Norm::SquaredEuclidean => (least.sqrt() + 2.0 * scatter * total.sqrt()).powi(2),
        _ => least + 2.0 * scatter * total,
    };
    Some((builder.build().unwrap(), most))
}

#[test]
fn plans_and_bounds_from_aggregations_agree_with_enumeration() {
    let mut bounded = 0;
    for seed in seeds(48) {
        let (norm, scatter) = (NORMS[seed as usize % 5], [0.0, 1e-3, 0.03][seed as usize % 3]);
        let Some((instance, most)) = scattered(seed, norm, scatter) else { continue };
        // Some runs stop within the first level, and some after it. A sample reports less often.
        let last =
            if instance.unit_costs().is_some() { [1, 3] } else { [4, 20] }[seed as usize % 2];
        let (token, seen) = (CancelToken::new(), AtomicUsize::new(0));
        let options = Options::new().threads(1).gap(0.02).cancel_token(token.clone());
        let options = options.observer(move |_: &Progress| {
            if seen.fetch_add(1, Ordering::Relaxed) == last {
                token.cancel();
            }
        });
        let solution = Weber::new(&instance).options(options).solve().unwrap();
        verify(
            &instance,
            &solution,
            most,
            &format!("seed {seed}: {} against {most}", solution.outcome()),
        );
        bounded += usize::from(solution.bound() > Some(0.5 * most));

        let options = Options::new().time_limit(Duration::ZERO);
        let solution = Weber::new(&instance).options(options).solve().unwrap();
        verify(&instance, &solution, most, &format!("seed {seed} with no time"));
    }
    assert!(bounded >= 5, "only {bounded} bounds were near enough to test anything");
}

#[test]
fn a_large_instance_reaches_a_small_gap_and_repeats_its_answer() {
    let random = &mut generator(0);
    let points: Vec<[f64; 2]> = (0..5000).map(|_| random.random()).collect();
    let builder = Instance::planar(points).facilities(6);
    for builder in [builder.clone(), builder.capacities([900.0; 6])] {
        let instance = builder.build().unwrap();
        let solve = || Weber::new(&instance).options(Options::new().threads(2).gap(0.1)).solve();
        let (first, second) = (solve().unwrap(), solve().unwrap());
        assert!(first.gap().unwrap() <= 0.1);
        assert_eq!((first.flows(), first.bound()), (second.flows(), second.bound()));
    }
}

/// Each customer has unit costs of its own, some of them zero, so the clusters are only a sample.
#[test]
fn a_sample_of_the_unit_costs_gives_feasible_flows_and_an_early_bound() {
    const CUSTOMERS: usize = 5000;
    for seed in seeds(3) {
        let random = &mut generator(seed);
        let points: Vec<[f64; 2]> = (0..CUSTOMERS).map(|_| random.random()).collect();
        let mut rate = |_| f64::from(random.random_range(0..100_u8).div_ceil(25));
        let rates: Vec<Vec<_>> = (0..3).map(|_| (0..CUSTOMERS).map(&mut rate).collect()).collect();
        let builder = Instance::planar(points).unit_costs(rates).norm(NORMS[seed as usize % 5]);
        let instance = match seed % 3 {
            0 => builder,
            1 => builder.capacities([500.0, 1500.0, 3000.0]),
            _ => builder.capacities([0.5, 3000.0, 3000.0]),
        };
        let instance = instance.build().unwrap();
        let solve = |options| Weber::new(&instance).options(options).solve().unwrap();
        let (rough, finer) = (solve(Options::new().gap(0.5)), solve(Options::new().gap(0.25)));
        assert!(rough.gap().unwrap() <= 0.5 && finer.gap().unwrap() <= 0.25, "seed {seed}");
        for solution in [&rough, &finer, &solve(Options::new().time_limit(Duration::ZERO))] {
            verify(&instance, solution, finer.objective(), &format!("seed {seed}"));
        }
    }
}

/// Far-apart towns and a facility that fits each, so one facility in each town is a good plan.
#[test]
fn many_capacitated_facilities_get_close_to_a_known_plan_with_valid_bounds() {
    const TOWNS: usize = 32;
    for seed in seeds(6) {
        let (norm, random) = (NORMS[seed as usize % 5], &mut generator(seed));
        // The larger size is aggregated.
        let size = [20, 70][seed as usize % 2];
        let (mut customers, mut known) = (Vec::new(), 0.0);
        for town in 0..TOWNS {
            let corner = [town / 6, town % 6].map(|at| 4.0 * at as f64);
            let own: Vec<_> =
                (0..size).map(|_| corner.map(|x| x + random.random::<f64>())).collect();
            known += single(norm, &own, &vec![0.5; size]);
            customers.extend(own);
        }
        let builder = Instance::planar(customers).demands(vec![0.5; TOWNS * size]).norm(norm);
        let capacity = 0.5 * size as f64 * [1.0, 1.0, 1.2][seed as usize % 3];
        let instance = builder.capacities([capacity; TOWNS]).build().unwrap();
        for options in [Options::new().gap(0.1), Options::new().time_limit(Duration::ZERO)] {
            let solution = Weber::new(&instance).options(options).solve().unwrap();
            let case = format!("seed {seed}: {} against {known}", solution.outcome());
            verify(&instance, &solution, known, &case);
            assert!(
                solution.status() == Status::TimeLimit || solution.gap().unwrap() <= 0.1,
                "{case}"
            );
        }
    }
}
