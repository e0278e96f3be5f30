//! The ascent at the root, in rounds between which the lists grow and cliques are added.

use super::lagrangean::{Lagrangean, Priced};
use super::model::{Model, Row};
use super::recorder::Recorder;
use crate::{Result, tuning};
use certify::unstable::{Cut, Family, MOST_CLIQUE_SITES};
use location_control::Budget;
use location_core::Nearby;
use location_core::unstable::Aim;
use relax::Ascent;

/// Ascends until that gains little, from a guess that the `open` sites of a good solution give.
pub(super) fn ascend(
    model: &mut Model,
    open: &[usize],
    recorder: &mut Recorder,
    budget: &Budget,
) -> Result<Priced> {
    let (target, warm) = (model.target, warm_start(model, open, budget));
    if model.is_covering() {
        model.list_reach(budget);
    }
    let (mut point, mut factor) = match warm {
        Some(all) => {
            (model.clients.iter().map(|client| all[client.origin]).collect(), tuning::FACTORS.0)
        }
        None => (guess(model, open, budget), tuning::FACTORS.1),
    };
    let (mut steps, mut share) = (tuning::FIRST_STEPS, tuning::SHARES.0);
    let (mut best, mut slow) = (Priced { multipliers: Default::default(), bound: 0.0 }, 0);
    let mut last = f64::NEG_INFINITY;
    for _ in 0..tuning::ROUNDS {
        if !model.is_covering() {
            let own = &point[..model.clients.len()];
            // A multiplier of zero must be able to rise too.
            let least = tuning::LEAST_SCALE * target.cost / own.len() as f64;
            model.grow(
                &own.iter().map(|value| tuning::HEADROOM * value.max(least)).collect::<Vec<_>>(),
                budget,
            );
        }
        point.resize(model.clients.len() + model.rows.len(), 0.0);
        let mut relaxation = Lagrangean::new(model, &point, open.len(), budget);
        let ascent =
            Ascent::volume().max_iterations(steps).first_factor(factor).largest_share(share);
        let dual = relaxation.ascend(ascent, point)?;
        if dual.bound() > best.bound {
            best = relaxation.price(dual.multipliers());
        }
        budget.report("certificate", &target.goal, target.cost, best.bound);
        let gain = dual.bound() - std::mem::replace(&mut last, dual.bound());
        slow = if gain > tuning::ROOT_PROGRESS * (target.cutoff - last) { 0 } else { slow + 1 };
        if best.bound >= target.stop() || budget.is_spent() {
            break;
        }
        let averages = relaxation.averages;
        if slow > 1 + usize::from(add_cliques(model, averages, recorder)?) {
            break;
        }
        steps = (steps * 3 / 2).min(tuning::MOST_STEPS);
        factor = dual.factor().clamp(tuning::FACTORS.0, tuning::FACTORS.1);
        share = (share * tuning::SHARES.1).max(tuning::SHARES.2);
        point = dual.into_multipliers();
    }
    Ok(best)
}

/// A multiplier for each of the instance's clients by primal-dual steps, which on large problems near
/// the best several times sooner than the volume algorithm.
fn warm_start(model: &Model, open: &[usize], budget: &Budget) -> Option<Vec<f64>> {
    let is_set_cover = matches!(model.statement().aim(), Aim::Cheapest { .. });
    let (share, stop) = (&budget.share(tuning::WARM_TIME), model.target.stop());
    let run = || siting::root_multipliers(model.statement(), open, stop, model.most_pairs, share);
    (model.has_only_count() && !is_set_cover).then(run).flatten()
}

/// A client is worth about the middle of its two cheapest open sites, with its share of their opening.
fn guess(model: &Model, open: &[usize], budget: &Budget) -> Vec<f64> {
    let (statement, instance) = (model.statement(), model.statement().instance());
    let each = model.target.cost / model.clients.len() as f64;
    match statement.aim() {
        Aim::Cover { .. } => return model.clients.iter().map(|client| 0.5 * client.cap).collect(),
        Aim::Cheapest { .. } => return vec![each; model.clients.len()],
        Aim::Distance | Aim::FixedCharge { .. } => {}
    }
    let opening: f64 = open.iter().map(|&site| model.problem.opening_cost(site)).sum();
    let (nearby, total) =
        (Nearby::new(instance, open.to_vec()), instance.total_weight().max(f64::MIN_POSITIVE));
    nearby.prepare_nearest(model.clients.iter().map(|client| client.origin), 2, budget);
    let batches = budget.map(model.clients.chunks(tuning::LIST_BATCH), |batch| {
        let origins: Vec<_> = batch.iter().map(|client| client.origin).collect();
        let mut values = vec![0.0; batch.len()];
        nearby.nearest_each(if budget.is_spent() { &[] } else { &origins }, 2, |at, found| {
            let cost = |rank: usize| {
                found
                    .get(rank)
                    .map_or(f64::INFINITY, |site| statement.service_cost(origins[at], site.1))
            };
            let share = instance.weights()[origins[at]] / total;
            // A second site that is far off says little, as between towns.
            let value = cost(0).midpoint(cost(1)).min(cost(0) + share * model.target.cost)
                + share * opening;
            values[at] = if value.is_finite() { value } else { each };
        });
        values
    });
    batches.concat()
}

/// Adds the cliques of the spacing that these `averages` of the sites violate, and says if there were any.
fn add_cliques(model: &mut Model, mut averages: Vec<f64>, recorder: &mut Recorder) -> Result<bool> {
    let (statement, before) = (model.statement(), model.rows.len());
    if statement.spacing().is_none() {
        return Ok(false);
    }
    averages
        .iter_mut()
        .filter(|value| **value < tuning::LEAST_AVERAGE)
        .for_each(|value| *value = 0.0);
    for clique in setcover::violated_cliques(&averages, |a, b| statement.conflicts(a, b)) {
        let mut sites: Vec<_> = clique.items().take(MOST_CLIQUE_SITES).collect();
        sites.sort_unstable();
        let terms: Vec<_> = sites.iter().map(|&site| (site, 1.0)).collect();
        let is_new = model.rows.iter().all(|row| row.terms != terms || row.upper > 1.0);
        if is_new && let Some(at) = recorder.add_cut(Cut::Clique(sites))? {
            model.rows.push(Row {
                terms,
                lower: f64::NEG_INFINITY,
                upper: 1.0,
                place: (Family::Cuts, at),
            });
        }
    }
    Ok(model.rows.len() > before)
}
