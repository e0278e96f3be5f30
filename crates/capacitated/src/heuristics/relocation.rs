//! Location-allocation (Maranzana 1964; Mulvey and Beck 1984): each open site is swapped for the
//! best one for its own clients, and the clients are allocated again.

use super::{allocate, greedy};
use crate::model::{Incumbent, Model, Opening, Plan, Share};
use crate::tuning;
use location_control::Budget;

/// Alternates from a plan for at most this many `passes`, and offers what it finds.
pub(crate) fn improve(
    model: &Model,
    mut plan: Plan,
    passes: usize,
    best: &mut Incumbent,
    budget: &Budget,
) {
    for _ in 0..passes {
        best.offer(plan.clone());
        best.report("heuristic", budget);
        if plan.missing.is_infinite()
            || best.is_proven()
            || (budget.is_spent() && best.cost().is_finite())
        {
            return;
        }
        let mut opening = Opening::new(model, &plan.open);
        if plan.missing > 0.0 {
            greedy::extend(model, &mut opening, plan.unserved(model), plan.missing);
        }
        let mut shares = Vec::with_capacity(plan.shares.len());
        for (&site, mut cluster) in plan.open.iter().zip(plan.clusters(model)) {
            if !budget.is_spent() {
                relocate(model, &mut opening, site, &mut cluster);
            }
            shares.append(&mut cluster);
        }
        let moved = Plan::new(model, opening.sites().to_vec(), shares);
        if moved.open == plan.open {
            return;
        }
        let allocated = allocate(model, &moved.open, 1, budget);
        let next = if allocated.beats(&moved) { allocated } else { moved };
        let is_slow =
            next.missing >= plan.missing && next.spent > (1.0 - tuning::SLOW_PASS) * plan.spent;
        plan = next;
        if is_slow || budget.is_spent() {
            break;
        }
    }
    best.offer(plan);
    best.report("heuristic", budget);
}

/// Closes a site that serves no one, or moves it step by step to cheaper sites nearby.
fn relocate(model: &Model, opening: &mut Opening, mut site: usize, cluster: &mut [Share]) {
    if model.sites[site].is_fixed {
        return;
    } else if cluster.is_empty() {
        if model.sites[site].cost > 0.0 && opening.can_flip(site) {
            opening.flip(site);
        }
        return;
    }
    let load: f64 = cluster.iter().map(|s| s.part * model.clients[s.client].demand).sum();
    let total = |site: usize, cluster: &[Share]| {
        let service = cluster.iter().map(|share| share.part * model.cost(share.client, site));
        model.sites[site].cost + service.sum::<f64>()
    };
    let (mut least, mut tried) = (total(site, cluster), vec![site]);
    loop {
        let distances =
            cluster.iter().map(|share| (model.distance(share.client, site), share.client));
        let central = distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |pair| pair.1);
        let near = model.lists[central].pairs.iter().take(tuning::NEAR_SITES);
        let spread = cluster.iter().step_by(cluster.len().div_ceil(tuning::NEAR_SITES));
        let before = site;
        for &(other, _) in near.chain(spread.filter_map(|s| model.lists[s.client].pairs.first())) {
            let other = other as usize;
            if opening.is_open(other)
                || model.sites[other].capacity < load
                || tried.contains(&other)
            {
                continue;
            }
            tried.push(other);
            let cost = total(other, cluster);
            if cost < least && opening.try_swap(site, other) {
                (least, site) = (cost, other);
            }
        }
        if site == before {
            break;
        }
    }
    cluster
        .iter_mut()
        .for_each(|share| (share.site, share.cost) = (site, model.cost(share.client, site)));
}
