//! The two ways to solve a transportation problem, against each other.

use super::transport::Shipment;
use crate::model::{Model, Plan};
use crate::tuning::NEAR_SITES;
use location_control::Budget;
use location_core::unstable::{Aim, Statement};
use location_core::{Instance, Rules};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn shortest_paths_match_the_network_simplex_when_all_sites_are_near() {
    for seed in 0..300 {
        let (mut rng, budget) = (ChaCha8Rng::seed_from_u64(seed), Budget::unlimited());
        let mut numbers = |count, most: u32| {
            (0..count).map(|_| 0.7 * f64::from(rng.random_range(0..=most))).collect::<Vec<_>>()
        };
        let builder =
            Instance::dense(40, NEAR_SITES, numbers(40 * NEAR_SITES, 12)).weights(numbers(40, 5));
        let instance =
            builder.demands(numbers(40, 6)).capacities(numbers(NEAR_SITES, 40)).build().unwrap();
        let aim =
            if seed % 2 == 0 { Aim::Distance } else { Aim::Cover { radius: 1.0, fade: Some(4.0) } };
        let statement =
            Statement::new(&instance, aim, Some(NEAR_SITES), &Rules::new().split(true)).unwrap();
        let (model, open) = (Model::new(&statement, &budget), (0..NEAR_SITES).collect::<Vec<_>>());
        let bound = Shipment::exact(&model, &open, &budget).bound;
        let shares = Shipment::near(&model, &open, &budget).shares;
        let cost = Plan::new(&model, open, shares).cost();
        assert!(cost == bound || (cost - bound).abs() < 1e-7, "seed {seed}: {cost} and {bound}");
    }
}
