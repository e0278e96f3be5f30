//! The cuts without the heuristics and the tree, which would hide a bound that is too high.

use super::residual::Cut;
use super::{Cutting, tightened};
use crate::bounds::{Lagrangean, Multipliers, Restriction, Root};
use crate::model::{Incumbent, Model};
use crate::testing::{oracle, random};
use crate::tuning;
use location_control::Budget;
use location_core::unstable::{Aim, Statement};
use location_core::{Instance, Rules};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn no_choice_of_cuts_lifts_the_bound_above_the_optimum() {
    let (mut priced, budget) = (0, Budget::unlimited());
    for seed in random::seeds(1500) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (clients, sites) = (rng.random_range(3..=11), rng.random_range(2..=8));
        let (instance, aim, p, rules) = random::problem(&mut rng, clients, sites);
        let Ok(statement) = Statement::new(&instance, aim, p, &rules) else { continue };
        let (optimum, mut model) = (oracle::optimum(&statement), Model::new(&statement, &budget));
        model.grow(sites, |_| f64::INFINITY, &budget);
        let mut all = Restriction::none(&model);
        if optimum.is_infinite() || model.sites.is_empty() || !all.propagate(&model) {
            continue;
        }
        let cut = |_| {
            let mut subset =
                |count| (0..count).filter(|_| rng.random_bool(0.75)).collect::<Vec<_>>();
            let clients = subset(model.clients.len()).into_iter().map(|client| client as u32);
            let sites = subset(model.sites.len());
            let unit = model.sites[rng.random_range(0..model.sites.len())].capacity;
            Cut::new(&model, clients.collect(), &sites, unit * [1.0, 0.5][rng.random_range(0..2)])
        };
        let mut cuts: Vec<_> = (0..30).filter_map(cut).collect();
        let (mut multipliers, aim) =
            (Multipliers::guess(&model, None), Incumbent::below(&model, 1.1 * optimum + 1.0));
        for _ in 0..3 {
            let mut relaxation = Lagrangean::new(&model, &multipliers, 2, &budget);
            let effort = tuning::CUT_ROUND;
            let (bound, _) =
                tightened::ascend(&mut relaxation, &all, &mut multipliers, &mut cuts, effort, &aim)
                    .unwrap();
            assert!(bound <= optimum + 1e-8 * (1.0 + optimum), "seed {seed}: {bound} > {optimum}");
        }
        priced += usize::from(cuts.iter().any(|cut| cut.price > 0.0));
    }
    assert!(priced > 0);
}

#[test]
fn cuts_give_each_town_a_whole_number_of_sites() {
    // Each town's demand fills 1.5 sites, so the plain relaxation saves a quarter of the opening costs.
    let place = |at: u32| [f64::from(at / 6) * 1e4 + f64::from(at % 6), 0.0];
    let builder = Instance::planar((0..60).map(place)).capacities([4.0; 60]).costs([100.0; 60]);
    let (instance, budget) = (builder.build().unwrap(), Budget::unlimited());
    let statement =
        Statement::new(&instance, Aim::FixedCharge { rate: 1.0 }, None, &Rules::new()).unwrap();
    let mut model = Model::new(&statement, &budget);
    model.begin_lists(&budget);
    // Two sites in each town serve three clients each, two of them from next door.
    let optimum = 10.0 * (2.0 * 100.0 + 4.0);
    let mut best = Incumbent::below(&model, optimum);
    let mut root = Root::new(&model, Multipliers::guess(&model, None), true);
    root.ascend(&mut model, 20, &mut best, &budget).unwrap();
    assert!(best.bound() < 0.8 * optimum);
    Cutting::new(&model, &root).ascend(&mut model, 20, &mut best, &budget).unwrap();
    assert!((0.97 * optimum..=optimum).contains(&best.bound()), "{}", best.bound());
}
