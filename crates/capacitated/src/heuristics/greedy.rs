//! Greedy addition of the sites that serve most of what is unserved, with gains that are
//! recomputed only when they come to the top (Minoux 1978).

use crate::model::{Model, Opening};
use allocation::binary::Knapsack;
use std::collections::BinaryHeap;

/// Opens sites while the rules allow it and they are of use. `left` is the part of each client that
/// is not served, and `missing` the weight to cover if a share is asked for.
pub(super) fn extend(model: &Model, opening: &mut Opening, mut left: Vec<f64>, mut missing: f64) {
    let demand: f64 = model.clients.iter().map(|client| client.demand).sum();
    let mean = if demand > 0.0 { demand / left.len() as f64 } else { 1.0 };
    let mut columns = vec![Vec::new(); model.sites.len()];
    for (at, client) in model.clients.iter().enumerate().filter(|client| left[client.0] > 0.0) {
        // Clients with few sites in reach come first, while those sites have room.
        let pairs = &model.lists[at].pairs;
        let urgency = (client.demand + mean) * (1.0 + 1.0 / pairs.len() as f64);
        for &(site, cost) in
            pairs.iter().filter(|p| model.fits(at, model.sites[p.0 as usize].capacity))
        {
            let worth = if client.ceiling.is_finite() { client.ceiling - cost } else { urgency };
            columns[site as usize].push((at, worth));
        }
    }
    let mut prices: Vec<_> = model.sites.iter().map(|site| site.cost).collect();
    if prices.iter().all(|&price| price == 0.0) && model.count_row().is_none() {
        let budget = model.rows.iter().max_by_key(|row| row.terms.len());
        budget.iter().flat_map(|row| &row.terms).for_each(|term| prices[term.0] = term.1.max(0.0));
    }
    let mut knapsack = Knapsack::default();
    let gain = |site: usize, left: &[f64], knapsack: &mut Knapsack| {
        knapsack.clear();
        for &(client, worth) in &columns[site] {
            knapsack.push(
                client,
                left[client] * worth,
                left[client] * model.clients[client].demand,
            );
        }
        let value = knapsack.relax(model.sites[site].capacity).value;
        (value, (value / prices[site].max(f64::MIN_POSITIVE.sqrt())).to_bits())
    };
    let mut queue: BinaryHeap<_> = (0..columns.len())
        .filter(|&site| !columns[site].is_empty() && !opening.is_open(site))
        .map(|site| (gain(site, &left, &mut knapsack).1, site))
        .collect();
    while let Some((_, site)) = queue.pop() {
        if model.allowance.is_some() && missing <= 0.0 {
            break;
        } else if !opening.can_flip(site) {
            continue;
        }
        let (value, key) = gain(site, &left, &mut knapsack);
        if queue.peek().is_some_and(|next| next.0 > key) {
            queue.push((key, site));
        } else if value > 0.0 {
            opening.flip(site);
            missing -= value;
            knapsack.chosen().for_each(|client| left[client] = 0.0);
            knapsack.partial().into_iter().for_each(|(client, part)| left[client] *= 1.0 - part);
        }
    }
}
