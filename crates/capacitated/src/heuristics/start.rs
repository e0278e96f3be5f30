//! The first solution: sites spread over the demand, or added greedily.

use super::{allocate, greedy, improve, repair, swaps};
use crate::model::{Incumbent, Model, Opening};
use crate::tuning;
use location_control::Budget;

/// Offers a first plan, if it finds sites that keep the rules. A cover also tries the free sites of
/// the `hint`.
pub(crate) fn start(model: &mut Model, hint: &[usize], best: &mut Incumbent, budget: &Budget) {
    if model.is_covering() {
        model.grow(tuning::FIRST_LIST, |_| f64::INFINITY, &budget.share(tuning::COARSE_TIME));
    }
    construct(model, hint, best, budget);
    if model.is_covering() {
        swaps::search(model, best, tuning::PATIENCE, &budget.share(tuning::SWAP_TIME));
    }
}

fn construct(model: &Model, hint: &[usize], best: &mut Incumbent, budget: &Budget) {
    let attempt = |opening: Opening, best: &mut Incumbent| {
        // Where the rules need more sites, those that are some client's nearest come first.
        let mut merits = vec![0.0; model.sites.len()];
        for (list, client) in model.lists.iter().zip(&model.clients) {
            list.pairs
                .first()
                .into_iter()
                .for_each(|pair| merits[pair.0 as usize] += client.demand);
        }
        if let Some(open) = repair(model, opening, |site| merits[site], budget) {
            improve(model, allocate(model, &open, 1, budget), tuning::FIRST_PASSES, best, budget);
        }
    };
    if model.is_covering() {
        let extend = |first: &[usize], best: &mut Incumbent| {
            let mut opening = Opening::new(model, first);
            let plan = allocate(model, opening.sites(), 1, budget);
            greedy::extend(model, &mut opening, plan.unserved(model), plan.missing);
            attempt(opening, best);
        };
        extend(hint, best);
        if !hint.is_empty() && (best.cost().is_infinite() || !best.is_done(budget)) {
            extend(&[], best);
        }
        return;
    }
    let (mut count, is_settled) = model.likely_count();
    loop {
        let before = best.cost();
        attempt(spread(model, count), best);
        let has_gained = best.cost() < before || before.is_infinite();
        if is_settled || !has_gained || count >= model.sites.len() || best.is_done(budget) {
            break;
        }
        count *= 2;
    }
    if best.cost().is_infinite() && model.statement.reach().is_finite() {
        let mut opening = Opening::new(model, &[]);
        greedy::extend(model, &mut opening, vec![1.0; model.clients.len()], 0.0);
        attempt(opening, best);
    }
}

/// About `count` free sites, each near the middle of a run of clients with an equal part of the
/// demand. Clients that are points lie in a spatial order, so a run is compact.
fn spread<'a>(model: &'a Model, count: usize) -> Opening<'a> {
    let mut opening = Opening::new(model, &[]);
    let demand: f64 = model.clients.iter().map(|client| client.demand).sum();
    let size = |client: usize| if demand > 0.0 { model.clients[client].demand } else { 1.0 };
    let step = (0..model.clients.len()).map(size).sum::<f64>() / count as f64;
    let mut owed = 0.5 * step;
    for (client, list) in model.lists.iter().enumerate() {
        owed += size(client);
        for site in list.pairs.iter().map(|pair| pair.0 as usize) {
            let is_useful = model.sites[site].capacity > 0.0 && !opening.is_open(site);
            if owed < step {
                break;
            } else if is_useful && opening.can_flip(site) {
                opening.flip(site);
                owed -= step;
            }
        }
    }
    opening
}
