//! A first solution for a large table, from a systematic sample of its rows in proportion to weight.

use crate::heuristics::local_search::descend_and_offer;
use crate::tuning;
use discrete::{Costs, Incumbent, TruncatedCosts};
use location_control::Budget;
use location_core::unstable::dense_row;
use location_core::{Geometry, Instance};

/// A local optimum for a sample of this many `clients`, or without that number, the cheapest sites
/// of as many clients as there are sites to choose. There is none for a table that is not full.
/// A network always gets the latter, since a sample's table would take as long as all its lists.
pub(crate) fn solution(
    costs: &Costs,
    clients: Option<usize>,
    budget: &Budget,
) -> Option<Vec<usize>> {
    let is_full = dense_row(costs.instance(), costs.clients()[0]).is_some();
    if budget.is_spent() || !is_full && costs.instance().geometry() != Geometry::Network {
        return None;
    }
    let clients = clients.filter(|_| is_full);
    let choose = costs.choose();
    let count = if clients.is_some() { tuning::sampled_sites(choose) } else { choose };
    let cheapest = budget.map(sample(costs, count), |(client, _)| {
        let mut found = Vec::new();
        costs.cheapest(client, 1, &mut found);
        found.first().map(|entry| entry.0 as usize)
    });
    let mut sites: Vec<_> = cheapest.into_iter().flatten().collect();
    sites.sort_unstable();
    sites.dedup();
    let Some(clients) = clients.filter(|_| sites.len() > choose) else {
        sites.truncate(choose);
        let spare: Vec<_> = (0..choose).filter(|site| sites.binary_search(site).is_err()).collect();
        return Some(sites.into_iter().chain(spare).take(choose).collect());
    };

    // The entries are costs, so that they keep each client's ceiling.
    let clients = sample(costs, clients);
    let row = |&(client, _): &(usize, f64)| sites.iter().map(move |&site| costs.cost(client, site));
    let table = Instance::dense(clients.len(), sites.len(), clients.iter().flat_map(row).collect());
    let weights = clients.iter().map(|&(client, weight)| weight / costs.weights()[client]);
    // Extreme costs may not make an instance. The later stages need no sample.
    let instance = table.weights(weights).build().ok()?;
    let view = Costs::weighted(&instance, choose, budget).ok().filter(|view| !view.is_trivial())?;
    let (mut truncated, mut best) = (TruncatedCosts::new(&view, budget), Incumbent::new(&view));
    let start = truncated.complete(Vec::new(), budget);
    descend_and_offer(&mut truncated, start, &mut best, budget);
    Some(best.sites().iter().map(|&at| sites[at]).collect())
}

/// Distinct clients from about `draws` evenly spaced draws, each with the weight that it stands for.
fn sample(costs: &Costs, draws: usize) -> Vec<(usize, f64)> {
    let stride = costs.weights().iter().sum::<f64>() / draws as f64;
    let mut accumulated = 0.5 * stride;
    let draw = |(client, &weight): (usize, &f64)| {
        accumulated += weight;
        let drawn = (accumulated / stride).floor() * stride;
        accumulated -= drawn;
        (drawn > 0.0).then_some((client, drawn))
    };
    costs.weights().iter().enumerate().filter_map(draw).collect()
}
