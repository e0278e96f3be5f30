//! A plan for very many customers from given sites and approximate duals of the capacities.
//!
//! A customer's regret is how much more its second-cheapest facility costs than its cheapest, as in
//! Vogel's approximation, with each facility's dual added as a charge. Each facility keeps its
//! customers of greatest regret. Only the rest enter a transportation problem.

use crate::geometry::Point;
use crate::model::reduced::{Model, Plan};
use crate::model::solution::Flow;
use crate::subproblems::single;
use crate::tuning::alternation::LOCATION_GAP;
use allocation::Transport;
use location_control::Budget;

/// Feasible flows from the `sites`, after which each facility moves to its best point. With
/// capacities, a facility leaves at least the `open` share of its load, which must be positive, to the
/// transportation problem.
pub(crate) fn plan(
    model: &Model,
    sites: &[Point],
    charges: &[f64],
    open: f64,
    budget: &Budget,
) -> Plan {
    let mut shipments = vec![Vec::new(); sites.len()];
    let (owners, regrets) = preferences(model, sites, charges);
    for (customer, (&owner, &demand)) in owners.iter().zip(&model.demands).enumerate() {
        shipments[owner].push((customer, demand));
    }
    if model.capacitated {
        let (mut rooms, mut rest) = (Vec::new(), Vec::new());
        for (facility, own) in model.facilities.iter().zip(&mut shipments) {
            own.sort_unstable_by(|a, b| regrets[b.0].total_cmp(&regrets[a.0]));
            let load: f64 = own.iter().map(|shipment| shipment.1).sum();
            let (most, mut kept) = ((1.0 - open) * load.min(facility.load.most), 0.0);
            own.retain(|&(customer, demand)| {
                let fits = kept + demand <= most;
                if fits {
                    kept += demand
                } else {
                    rest.push(customer)
                }
                fits
            });
            rooms.push(facility.load.most - kept);
        }
        // Customers that come sorted by facility would give the simplex a poor first basis.
        rest.sort_unstable();
        let demands: Vec<f64> = rest.iter().map(|&customer| model.demands[customer]).collect();
        let mut transport = Transport::new(&rooms, &demands, |at, row| {
            let cost =
                |&customer: &usize| model.unit_cost(&model.facilities[at], sites[at], customer);
            row.iter_mut().zip(&rest).for_each(|(entry, customer)| *entry = cost(customer));
        });
        transport.solve(budget);
        let residue = |to: usize| (1e-14 * model.total).min(1e-10 * demands[to]);
        transport.flows(residue, |at, to, amount| shipments[at].push((rest[to], amount)));
    }
    relocate(model, sites, &shipments, budget)
}

/// Each customer's cheapest facility, and its regret.
fn preferences(model: &Model, sites: &[Point], charges: &[f64]) -> (Vec<usize>, Vec<f64>) {
    let count = model.customers();
    let (mut owners, mut row) = (vec![0; count], vec![0.0; count]);
    let (mut firsts, mut seconds) = (vec![f64::INFINITY; count], vec![f64::INFINITY; count]);
    for (at, (facility, &charge)) in model.facilities.iter().zip(charges).enumerate() {
        model.unit_costs(facility, sites[at], &mut row);
        let best = owners.iter_mut().zip(firsts.iter_mut().zip(&mut seconds));
        for ((owner, (first, second)), cost) in best.zip(&row) {
            let cost = cost + charge;
            *owner = if cost < *first { at } else { *owner };
            (*first, *second) = (first.min(cost), second.min(first.max(cost)));
        }
    }
    (owners, seconds.into_iter().zip(firsts).map(|(second, first)| second - first).collect())
}

/// The plan of each facility's `shipments`, from its best point if there is time to find that.
fn relocate(
    model: &Model,
    sites: &[Point],
    shipments: &[Vec<(usize, f64)>],
    budget: &Budget,
) -> Plan {
    let placed = budget.map(0..sites.len(), |at| {
        let (mut targets, mut site) = (Vec::new(), sites[at]);
        let own = shipments[at].iter().copied();
        single::gather(model, &model.facilities[at].rates, own, &mut targets);
        if !targets.is_empty() && !budget.is_spent() {
            site = single::solve(model.metric, &mut targets, site, LOCATION_GAP).point;
        }
        (site, single::cost(model.metric, &targets, site))
    });
    let flows = shipments.iter().enumerate().flat_map(|(facility, own)| {
        own.iter().map(move |&(customer, amount)| Flow::new(facility, customer, amount))
    });
    Plan {
        sites: placed.iter().map(|entry| entry.0).collect(),
        flows: flows.collect(),
        cost: placed.iter().map(|entry| entry.1).sum(),
    }
}
