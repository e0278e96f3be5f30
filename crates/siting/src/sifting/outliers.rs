//! Reaching the clients that must be served, by generating them and their sites on demand.
//!
//! The working set may have no site in reach of a client, and sites that reach the centre of every
//! cluster may miss clients at its edge.

use super::Sifting;
use crate::heuristics::improve;
use crate::model::listed::Listed;
use crate::model::problem::Problem;
use crate::tuning;
use discrete::Incumbent;
use location_core::unstable::Aggregation;

impl Sifting<'_> {
    /// While the open sites miss clients, lists the nearest sites of some of them, makes the farthest of
    /// each cluster a cluster of its own, and goes on with local search.
    pub(super) fn serve_outliers(
        &mut self,
        mut aggregation: Option<&mut Aggregation>,
        best: &mut Incumbent,
    ) {
        let Self { problem, budget, .. } = *self;
        let (costs, quiet) = (&problem.costs, &budget.nested());
        if (0..problem.clients()).all(|client| costs.ceiling(client) < costs.penalty()) {
            return;
        }
        for round in 1..=tuning::OUTLIER_ROUNDS {
            if self.is_feasible || budget.is_spent() {
                break;
            }
            let distances = self.distances_if_missed();
            let missed: Vec<_> =
                (0..distances.len()).filter(|&client| distances[client] > 0.0).collect();
            if round.is_power_of_two() && !self.open.is_empty() {
                self.offer_patched(&missed, best);
            }
            let (mut sites, mut found) = (self.working.clone(), Vec::new());
            // The first sample of sites is spread over all clients already.
            let stride = (missed.len() / self.capacity()).max(1);
            for &client in missed.iter().step_by(stride).filter(|_| !self.open.is_empty()) {
                costs.nearest(client, &mut found);
                match found.first() {
                    Some(&(site, _)) => sites.push(site as usize),
                    None => return best.raise(f64::INFINITY),
                }
            }
            let before = self.working.len();
            self.set_working(sites);
            let is_split = !self.open.is_empty()
                && aggregation
                    .as_mut()
                    .is_some_and(|clusters| clusters.isolate(|client| distances[client]));
            if !(is_split || self.working.len() > before || self.open.is_empty()) {
                break;
            }
            let narrowed = problem.narrowed(&self.working);
            let coarse = aggregation
                .as_ref()
                .map(|clusters| (clusters.instance(&narrowed.sites), clusters.groups()));
            let view = match &coarse {
                Some((instance, groups)) => {
                    let merged = narrowed.merged(instance, groups, budget);
                    Problem { spacing: narrowed.spacing, ..merged }
                }
                None => narrowed,
            };
            let mut listed = Listed::new(&view, self.listed_count(), quiet);
            improve(&mut listed, &view.positions(&problem.names(&self.open)), None, quiet);
            self.offer(&listed, coarse.is_none(), best);
        }
    }

    /// Offers the open sites with the nearest site of each `missed` client that those added before it
    /// do not reach. Local search may go on opening new gaps, and this solution has none.
    fn offer_patched(&self, missed: &[usize], best: &mut Incumbent) {
        let Self { problem, budget, .. } = *self;
        let (costs, mut added, mut found) = (&problem.costs, Vec::new(), Vec::new());
        let room = problem.rule.counts().end().saturating_sub(self.open.len());
        let most = room.min(tuning::PATCH_PAIRS / missed.len().max(1));
        for &client in missed {
            // Clients come in spatial order, so the latest site is the likeliest.
            if added.iter().rev().all(|&site| costs.cost(client, site) >= costs.penalty()) {
                costs.nearest(client, &mut found);
                match found.first() {
                    Some(&(site, _)) if added.len() < most => added.push(site as usize),
                    _ => return,
                }
            }
        }
        added.extend(&self.open);
        problem.offer(&added, best, budget);
    }

    /// Each client's distance to the open sites if they leave it at the penalty, and otherwise zero.
    fn distances_if_missed(&self) -> Vec<f64> {
        let costs = &self.problem.costs;
        let mut distances = vec![0.0; costs.clients().len()];
        costs.nearby(&self.open).nearest_each(costs.clients(), 1, |client, found| {
            let distance = found.first().map_or(f64::INFINITY, |entry| entry.1);
            if costs.cost_at(client, distance) >= costs.penalty() {
                distances[client] = distance;
            }
        });
        distances
    }
}
