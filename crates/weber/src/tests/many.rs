//! The shortcuts for many facilities, against the computations that they spare.

use crate::bounds::blocks::Blocks;
use crate::bounds::pricing::PricingProblem;
use crate::model::instance::Instance;
use crate::model::reduced::Model;
use crate::tests::oracle::{NORMS, generator, points, seeds};
use allocation::Transport;
use location_control::Budget;
use rand::RngExt;

/// 1,000 customers and 130 facilities, with tight, loose or no capacities.
fn model(seed: u64) -> Model {
    let (norm, random) = (NORMS[seed as usize % NORMS.len()], &mut generator(seed));
    let builder = Instance::planar(points(random, 1000)).facilities(130).norm(norm);
    let demands: Vec<f64> = (0..1000).map(|_| 1.0 / random.random_range(0.002..1.0)).collect();
    let mean = demands.iter().sum::<f64>() / 130.0;
    let capacities = |spare: f64| (0..130).map(move |at| spare * mean * [0.5, 1.5][at % 2]);
    let builder = match seed % 3 {
        0 => builder.capacities(capacities(1.0)),
        1 => builder.capacities(capacities(1.3)),
        _ => builder,
    };
    Model::new(&builder.demands(demands).build().unwrap(), norm)
}

#[test]
fn blocks_leave_out_no_customer_that_is_served() {
    for seed in seeds(15) {
        let (model, random) = (&model(seed), &mut generator(!seed));
        let usual = model.metric.length(0.2 * model.bounding_box.size());
        let prices: Vec<f64> =
            model.points().map(|_| usual * random.random_range(-0.2..1.0)).collect();
        let mut blocks = Blocks::new(model, &Budget::unlimited()).unwrap();
        blocks.set_prices(&prices, &[0.0; 1000]);
        for (facility, site) in model.facilities.iter().zip(model.points()) {
            let [some, all] = [Some(&blocks), None].map(|blocks| {
                let pricing =
                    PricingProblem { blocks, ..PricingProblem::new(model, facility, &prices) };
                pricing.evaluate(site).value
            });
            assert!(
                (some - all).abs() <= 1e-9 * usual * model.total,
                "seed {seed}: {some} for {all}"
            );
        }
    }
}

#[test]
fn flows_from_candidate_arcs_cost_what_their_duals_prove() {
    for seed in seeds(15).filter(|seed| seed % 3 < 2) {
        let (model, budget) = (&model(seed), &Budget::unlimited());
        let mut sites = model.points().skip(500).take(130).collect::<Vec<_>>();
        let capacities: Vec<f64> = model.facilities.iter().map(|each| each.load.most).collect();
        let mut transport = Transport::new(&capacities, &model.demands, |at, row| {
            model.unit_costs(&model.facilities[at], sites[at], row);
        });
        for moved in [0, 7, 64, 129] {
            transport.solve(budget);
            let (cost, charges) = (transport.flows(|_| 0.0, |_, _, _| ()), transport.charges());
            let refunds = charges.iter().zip(&capacities).map(|(charge, most)| -charge * most);
            let bound = model.dual_bound(&transport.delivered_prices(&charges), refunds);
            assert!(
                (cost - bound).abs() <= 1e-6 * (cost + 1.0),
                "seed {seed}: {cost} against {bound}"
            );
            sites[moved] = model.point(moved);
            transport.set_costs(moved, |row| {
                model.unit_costs(&model.facilities[moved], sites[moved], row)
            });
        }
    }
}
