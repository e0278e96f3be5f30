//! Pricing without stored pairs against the relaxation on complete lists.

use super::{Multipliers, Root};
use crate::model::{Incumbent, Model};
use location_control::Budget;
use location_core::unstable::{Aim, Statement};
use location_core::{Instance, Rounding, Rules};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn pricing_gives_the_bound_of_a_table_of_the_same_distances() {
    for seed in 0..48 {
        let (mut rng, budget) = (ChaCha8Rng::seed_from_u64(seed), Budget::unlimited());
        let points: Vec<_> =
            (0..150).map(|_| [0; 2].map(|_| f64::from(rng.random_range(0..40)))).collect();
        let (builder, unit) = match seed % 3 {
            0 => (Instance::planar(points), 1.0),
            1 => (Instance::planar(points).round(Rounding::Floor), 1.0),
            _ => (Instance::geographic(points), 1e5),
        };
        let mut numbers =
            |most: u32| (0..150).map(|_| f64::from(rng.random_range(0..=most))).collect::<Vec<_>>();
        let data = [numbers(9), numbers(9), numbers(200), numbers(50)];
        let build = |builder: location_core::InstanceBuilder| {
            let [weights, demands, capacities, costs] = data.clone();
            builder
                .weights(weights)
                .demands(demands)
                .capacities(capacities)
                .costs(costs)
                .build()
                .unwrap()
        };
        let on_points = build(builder);
        let rows = (0..150).map(|client| {
            (0..150).map(|site| on_points.distance(client, site)).collect::<Vec<_>>()
        });
        let on_table = build(Instance::matrix(rows));
        let (aim, p, size) = match seed / 3 % 4 {
            0 => (Aim::Distance, Some(8), 40.0 * unit),
            1 => (Aim::FixedCharge { rate: 1.0 / unit }, None, 30.0),
            2 => (Aim::Cover { radius: 5.0 * unit, fade: Some(9.0 * unit) }, Some(8), 9.0),
            _ => (Aim::Cheapest { radius: 10.0 * unit, share: None, backup: false }, None, 1.0),
        };
        let values: Vec<f64> = (0..150).map(|_| size * rng.random::<f64>()).collect();
        let bound = |instance: &Instance, marginal: f64| {
            let statement = Statement::new(instance, aim, p, &Rules::new().split(true)).unwrap();
            let mut model = Model::new(&statement, &budget);
            let mut multipliers = Multipliers::guess(&model, None);
            for (own, client) in multipliers.0.iter_mut().zip(&model.clients) {
                *own = values[client.origin];
            }
            let (mut root, mut best) =
                (Root::new(&model, multipliers.clone(), false), Incumbent::new(&model));
            root.price(&mut model, multipliers, marginal, &mut best, &budget).unwrap();
            root.bound
        };
        let (listed, solved) = (bound(&on_table, 0.0), bound(&on_points, f64::INFINITY));
        let (estimated, noise) = (bound(&on_points, f64::NEG_INFINITY), 1e-9 * listed.abs());
        assert!((listed - solved).abs() <= noise, "seed {seed}: {listed} and {solved}");
        assert!(estimated.is_finite() && estimated <= listed + noise, "seed {seed}");
    }
}
