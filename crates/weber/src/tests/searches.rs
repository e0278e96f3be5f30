//! The box search, the tree and the vertex search, each without the heuristics that would hide its
//! faults.

use crate::bounds::boxes::{self, Accuracy};
use crate::bounds::flow_ranges::{FlowRange, merge};
use crate::bounds::pricing::{BranchingDual, PricingProblem};
use crate::exact::{branch_and_price, vertices};
use crate::geometry::Vector;
use crate::geometry::rect::Rect;
use crate::heuristics::alternation::Layout;
use crate::heuristics::annealing::Annealing;
use crate::model::incumbent::Incumbent;
use crate::model::reduced::Model;
use crate::tests::LIMIT;
use crate::tests::oracle::{Case, NORMS, generator, instance, seeds};
use location_control::{Budget, Options};
use rand::RngExt;
use rand::seq::IndexedRandom;

#[test]
fn no_site_is_worth_less_than_the_bound_of_the_box_search() {
    for seed in seeds(300) {
        let (norm, random) = (NORMS[seed as usize % NORMS.len()], &mut generator(!seed));
        let model = &Model::new(&instance(seed, norm, 3, random.random_range(4..16)), norm);
        let Rect { low, high } = model.bounding_box;
        if !(low[0] < high[0] && low[1] < high[1]) {
            continue;
        }
        let within = |shares: [f64; 2]| low + (high - low).component_mul(&Vector::from(shares));
        let prices: Vec<f64> = model.points().map(|_| random.random_range(-1.0..8.0)).collect();
        let branching_dual = |_| {
            let corners = [(); 2].map(|()| within([(); 2].map(|()| random.random_range(0.1..0.9))));
            let branching_duals =
                [(-9.0, 0.0), (9.0, 0.0), (f64::INFINITY, 0.0), (0.0, f64::INFINITY)];
            let (inside, outside) = *branching_duals.choose(random).unwrap();
            BranchingDual { zone: Rect::around(corners), inside, outside }
        };
        let branching_duals = (0..seed / 6 % 3).map(branching_dual).collect();
        let root = PricingProblem::new(model, &model.facilities[0], &prices);
        let range = |_| {
            let customer = random.random_range(0..model.customers());
            let (demand, split) = (model.demands[customer], random.random::<f64>());
            let (least, most) =
                *[(0.0, split * demand), (split * demand, demand)].choose(random).unwrap();
            FlowRange { customer, least, most }
        };
        let Some((flow_ranges, load)) = merge(model, root.load, (0..seed / 18 % 4).map(range))
        else {
            continue;
        };
        let pricing = PricingProblem { branching_duals, flow_ranges, load, ..root };
        let shipments = pricing.evaluate(low).shipments;
        for FlowRange { customer, least, most } in &pricing.flow_ranges {
            let amount = shipments.iter().find(|own| own.0 == *customer).map_or(0.0, |own| own.1);
            assert!(*least <= amount && amount <= most * (1.0 + 1e-12), "seed {seed}");
        }
        let grid = (0..31 * 31).map(|at| within([at / 31, at % 31].map(|k| f64::from(k) / 30.0)));
        let values = grid.chain(model.points()).map(|site| pricing.evaluate(site).value);
        let least = values.fold(f64::INFINITY, f64::min);
        for tolerance in [10.0, 1e-3] {
            let accuracy = Accuracy { tolerance, threshold: f64::INFINITY };
            let found = boxes::search(&pricing, None, accuracy, &Budget::unlimited());
            let best = found.best.map_or(f64::INFINITY, |priced| priced.value);
            let case = format!("seed {seed}: {} and {best} against {least}", found.bound);
            assert!(found.bound - pricing.rounding() <= least.min(best), "{case}");
            assert!(found.bound >= best - 1.001 * tolerance, "{case}");
        }
    }
}

#[test]
fn each_exact_search_finds_the_enumerated_optimum_from_a_poor_plan() {
    for Case { seed, instance, optimum } in seeds(120).map(Case::new) {
        let model = &Model::new(&instance, instance.norm());
        if model.facilities.len() < 2 || optimum == 0.0 {
            continue;
        }
        let budget =
            &Options::new().threads(1 + seed as usize % 2).time_limit(LIMIT).start().unwrap();
        let layout =
            Layout::new(model, vec![model.bounding_box.low; model.facilities.len()], budget);
        let mut best = Incumbent::new(layout.plan().clone(), budget);
        let annealing = Annealing::new(model, generator(seed), budget);
        if model.capacitated {
            let (mut best, unlimited) = (best.clone(), Budget::unlimited());
            vertices::search(model, &mut best, usize::MAX, &unlimited);
            assert!(
                best.is_done(&unlimited) && best.bound <= optimum * (1.0 + 1e-9),
                "seed {seed}"
            );
        }
        branch_and_price::search(model, &mut best, &layout.prices(), annealing, budget).unwrap();
        let case = format!("seed {seed}: {} to {} against {optimum}", best.bound, best.cost());
        assert!(best.bound <= optimum * (1.0 + 1e-9), "{case}");
        assert!(best.is_done(budget), "{case}");
    }
}
