//! The first solution, and the aggregation on which large problems are solved first.

use super::{allocate, greedy, improve, repair};
use crate::model::{Incumbent, Model, Opening, Part};
use crate::tuning;
use location_control::Budget;
use location_core::unstable::Aim;

/// Offers a first plan, if it finds sites that keep the rules.
pub(crate) fn start(model: &Model, best: &mut Incumbent, budget: &Budget) {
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
    if let Aim::Cover { .. } | Aim::Cheapest { .. } = model.statement.aim() {
        let mut opening = Opening::new(model, &[]);
        let plan = allocate(model, opening.sites(), 1, budget);
        greedy::extend(model, &mut opening, plan.unserved(model), plan.missing);
        return attempt(opening, best);
    }
    let (mut count, is_settled) = likely_count(model);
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

/// About how many free sites a solution opens, and whether the rules settle that.
fn likely_count(model: &Model) -> (usize, bool) {
    let free = model.free_sites().count();
    let mean = |sum: f64| sum / free.max(1) as f64;
    let (fixed, others): (Vec<_>, Vec<_>) = model.sites.iter().partition(|site| site.is_fixed);
    let capacity =
        |sites: Vec<&crate::model::Site>| sites.iter().map(|site| site.capacity).sum::<f64>();
    let fewest = (model.needed() - capacity(fixed)) / mean(capacity(others));
    let allowed = model.rows.iter().filter(|row| 2 * row.terms.len() > free).map(|row| {
        let sum: f64 = row.terms.iter().map(|term| term.1).sum();
        if sum > 0.0 { row.most / mean(sum) } else { f64::INFINITY }
    });
    let most = allowed.fold(free as f64, f64::min).round();
    let is_priced = model.free_sites().any(|site| model.sites[site].cost > 0.0);
    if model.count_row().is_some_and(|row| model.rows[row].least == most) || !is_priced {
        return (most as usize, true);
    }
    ((tuning::SPARE * fewest).ceil().min(most).max(1.0) as usize, false)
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

/// The problem with split demand on these `sites`, and on about `count` runs of clients. One member
/// of a run stands for all of it. The lists are empty.
fn groups<'a>(model: &Model<'a>, count: usize, sites: Vec<usize>) -> Part<'a> {
    let weights = model.statement.instance().weights();
    let weight = |client: usize| weights[model.clients[client].origin];
    let (clients, size) = (model.clients.len(), model.clients.len().div_ceil(count.max(1)).max(1));
    let runs = || (0..clients).step_by(size).map(|first| first..clients.min(first + size));
    let members = runs().map(|run| {
        let total: f64 = run.clone().map(weight).sum();
        let mut left = 0.5 * total;
        let median = run.clone().find(|&client| {
            left -= weight(client);
            left < 0.0
        });
        median.map_or((run.start, 1.0), |client| (client, total / weight(client)))
    });
    let mut part = Part::new(model, members.collect(), sites, &vec![false; model.sites.len()]);
    for (group, run) in part.model.clients.iter_mut().zip(runs()) {
        group.demand = model.clients[run.clone()].iter().map(|client| client.demand).sum();
        group.ceiling = model.clients[run].iter().map(|client| client.ceiling).sum();
    }
    part.model.is_split = true;
    part
}

/// A smaller problem whose best sites are good for a model with about `open` sites, if the model is
/// large enough to need one. It has fewer clients, and those sites that are nearest to a sample.
pub(crate) fn aggregate<'a>(model: &Model<'a>, open: &[usize]) -> Option<Part<'a>> {
    let count = (tuning::GROUPS_PER_SITE * open.len()).max(tuning::LEAST_GROUPS);
    let most_sites = (tuning::CANDIDATES_PER_SITE * open.len()).max(tuning::LEAST_CANDIDATES);
    if model.clients.len() < 2 * count && model.sites.len() < 2 * most_sites {
        return None;
    }
    let mut is_kept = model.marks(open);
    if model.sites.len() < 2 * most_sites {
        is_kept.fill(true);
    }
    let each = most_sites.div_ceil(model.clients.len().max(1));
    for list in model.lists.iter().step_by(model.clients.len().div_ceil(most_sites).max(1)) {
        list.pairs.iter().take(each).for_each(|pair| is_kept[pair.0 as usize] = true);
    }
    let is_kept = |&site: &usize| is_kept[site] || model.sites[site].is_fixed;
    Some(groups(model, count, (0..model.sites.len()).filter(is_kept).collect()))
}
