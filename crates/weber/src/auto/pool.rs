//! The root's prices and bound, without an LP.
//!
//! The ascent runs on the [`Soft`] relaxation, which hardens as the prices settle. Between runs the
//! box search prices the whole plane: that alone gives the bound, and it refills the pool.

use super::boxes::{self, Accuracy};
use super::site::{Offer, Quote};
use super::soft::{Choice, Soft};
use super::spot::Spot;
use crate::SolveError;
use crate::alternate::Layout;
use crate::best::Best;
use crate::geometry::{Point, Rect};
use crate::metric::Metric;
use crate::model::Model;
use location_control::Budget;

/// The softness of the first round, and of the first round of each later stage.
const FIRST_SOFTNESS: f64 = 0.1;
const REHEATED: f64 = 0.01;
/// What is left of the softness once a round gains little, or after this many rounds.
const HARDENING: f64 = 0.7;
const ROUNDS: usize = 8;
/// The most steps of ascent in a round.
const STEPS: usize = 200;
/// The most spots that a class gains in a round, and that it keeps. Each of its facilities adds a
/// quarter to both.
const NEW_SPOTS: usize = 20;
const SPOTS: usize = 80;

#[derive(Debug)]
pub(super) struct Pool<'a> {
    pub(super) soft: Soft<'a>,
    /// The temperature of the soft minimum, as a share of the mean cost of a facility.
    softness: f64,
    /// The number of rounds at this softness.
    rounds: usize,
    effort: f64,
    /// The prices of the best bound, and that bound.
    pub(super) best: (Vec<f64>, f64),
    budget: &'a Budget,
}

impl<'a> Pool<'a> {
    pub(super) fn new(model: &'a Model, best: &Best, budget: &'a Budget) -> Self {
        let prices = Layout::new(model, best.plan.sites.clone(), budget).prices();
        let soft = Soft::new(model, &best.plan, prices.clone(), budget);
        Self {
            soft,
            softness: FIRST_SOFTNESS,
            rounds: 0,
            effort: 1.0,
            best: (prices, f64::NEG_INFINITY),
            budget,
        }
    }

    /// Prices the plane, refills the pool and ascends. Says whether to go on: the softness is
    /// above `least`, and still accounts for some of the gap.
    pub(super) fn round(&mut self, best: &mut Best, least: f64) -> Result<bool, SolveError> {
        let model = self.soft.model;
        self.soft.soften(self.softness, best.cost());
        let refilled = self.budget.map(&self.soft.choices, |choice| self.refill(choice, best));
        let mut terms = Vec::new();
        for (choice, (bound, spots)) in self.soft.choices.iter_mut().zip(refilled) {
            terms.push(choice.copies as f64 * bound);
            choice.spots = spots;
        }
        let bound = model.dual_bound(&self.soft.prices, terms.into_iter());
        if bound > self.best.1 {
            self.best = (self.soft.prices.clone(), bound);
        }
        best.raise(bound);
        best.report("ascent", self.budget);
        let gap = 1.0 - best.bound / best.cost();
        if best.is_done(self.budget) || self.softness < least.max(gap / 50.0) {
            return Ok(false);
        }
        let (first, last) = self.soft.ascend(STEPS.min(20 + 2 * model.customers()))?;
        self.rounds += 1;
        if last - first < 0.3 / self.effort * self.softness * best.cost() || self.rounds >= ROUNDS {
            (self.softness, self.rounds) = (HARDENING * self.softness, 0);
        }
        Ok(true)
    }

    /// Softens the minimum again, to harden it more slowly.
    pub(super) fn reheat(&mut self, effort: usize) {
        (self.softness, self.rounds, self.effort) = (REHEATED, 0, effort as f64);
    }

    /// A class's bound at the present prices, and its new spots.
    fn refill(&self, choice: &Choice, best: &Best) -> (f64, Vec<Spot>) {
        let Soft { model, prices, reach, temperature, .. } = &self.soft;
        let (facility, members) = (model.leader(choice.class), &model.classes[choice.class]);
        if self.budget.is_spent() {
            return (f64::NEG_INFINITY, Vec::new());
        }
        let mut spots = choice.spots.clone();
        for spot in &mut spots {
            spot.update(prices, facility.load, model.capacitated);
            spot.merit = spot.weight.max(0.2 * spot.merit);
        }
        let start = spots.iter().min_by(|a, b| a.value.total_cmp(&b.value));
        let quote = Quote { model, facility, prices, tolls: Vec::new() };
        let known = quote.polish(start.map_or(best.plan.sites[members[0]], |start| start.site));
        let accuracy = Accuracy { tolerance: 0.3 * temperature, threshold: f64::INFINITY };
        let found = boxes::search(&quote, Some(known), accuracy, self.budget);
        let mut sites = found.seen;
        sites.extend(found.best.map(|offer| (offer.value, offer.site)));
        sites.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut taken: Vec<Rect> = Vec::new();
        for (_, seen) in sites {
            if taken.iter().any(|room| room.clamp(seen) == seen) {
                continue;
            } else if taken.len() >= NEW_SPOTS + NEW_SPOTS / 4 * members.len()
                || self.budget.is_spent()
            {
                break;
            }
            // Sites are kept apart by a share of the mean distance over which they ship.
            let Offer { site, shipments, value } = quote.polish(seen);
            let away =
                |&(to, amount): &(usize, f64)| amount * Metric::L2.distance(site, model.point(to));
            let load: f64 = shipments.iter().map(|shipment| shipment.1).sum();
            let mean = shipments.iter().map(away).sum::<f64>() / load.max(f64::MIN_POSITIVE);
            let around = |site: Point, share: f64| Rect {
                low: site.map(|x| x - share * mean),
                high: site.map(|x| x + share * mean),
            };
            taken.push(around(seen, 0.7));
            let room = around(site, self.softness.sqrt());
            match spots.iter_mut().find(|spot| room.clamp(spot.site) == spot.site) {
                Some(near) if value < near.value => (near.site, near.value) = (site, value),
                Some(_) => {}
                None => {
                    let mut spot = Spot::new(site);
                    spot.value = value;
                    spots.push(spot);
                }
            }
        }
        spots.sort_by(|a, b| b.merit.total_cmp(&a.merit));
        spots.truncate(SPOTS + SPOTS / 4 * members.len());
        // The best plan's sites keep the soft value below its cost.
        for site in members.iter().map(|&member| best.plan.sites[member]) {
            spots.extend(spots.iter().all(|spot| spot.site != site).then(|| Spot::new(site)));
        }
        let unspent = spots.iter_mut().take_while(|_| !self.budget.is_spent());
        unspent.for_each(|spot| spot.list(model, facility, prices, reach));
        (found.bound - quote.rounding(), spots)
    }
}
