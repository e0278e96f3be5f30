//! Bounds from the total capacity alone, as if one site held all of it. They need no ascent.

use super::Restriction;
use super::choice::Choice;
use crate::model::Model;
use allocation::binary::Knapsack;

/// The greatest capacity that the count and any one budget allow to be open.
pub(crate) fn most_capacity(model: &Model) -> f64 {
    let all: f64 = model.sites.iter().map(|site| site.capacity).sum();
    let limits = model.rows.iter().filter(|row| row.terms.iter().all(|term| term.1 > 0.0));
    limits.filter(|row| (0.0..f64::INFINITY).contains(&row.most)).fold(all, |most, row| {
        let (mut knapsack, mut outside) = (Knapsack::default(), vec![true; model.sites.len()]);
        for &(site, value) in &row.terms {
            knapsack.push(site, model.sites[site].capacity, value);
            outside[site] = false;
        }
        let others = model.sites.iter().zip(outside).filter(|pair| pair.1);
        most.min(others.map(|pair| pair.0.capacity).sum::<f64>() + knapsack.relax(row.most).bound)
    })
}

/// The cheapest sites that hold the demand, and each client at its cheapest site as far as the
/// capacity goes. It is infinite if no sites can hold the demand.
pub(crate) fn bound(model: &Model) -> f64 {
    let (mut choice, mut all) = (Choice::new(model), Restriction::none(model));
    if !(all.propagate(model) && choice.restrict(model, &all)) {
        return f64::INFINITY;
    }
    let costs: Vec<_> = model.sites.iter().map(|site| site.cost).collect();
    let open = all.sites(location_core::unstable::State::Open);
    let mut total = choice.solve(&costs) + open.map(|site| costs[site]).sum::<f64>();
    let mut savings = Knapsack::default();
    for (at, (client, list)) in model.clients.iter().zip(&model.lists).enumerate() {
        let cheapest = list.pairs.first().map_or(list.cap, |pair| pair.1);
        if client.ceiling.is_infinite() {
            total += cheapest;
        } else if model.allowance.is_none() {
            total += client.ceiling;
            savings.push(at, client.ceiling - cheapest, client.demand);
        }
    }
    let error = 2.0 * (model.clients.len() + costs.len()) as f64 * f64::EPSILON;
    total * (1.0 - error) - savings.relax(most_capacity(model) * (1.0 + error)).bound
}
