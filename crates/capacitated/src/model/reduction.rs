//! Smaller models whose solutions are good for a large one: with fewer sites, or fewer clients.

use super::{Model, Part};
use crate::tuning;
use location_control::Budget;
use location_core::Nearby;

impl<'a> Model<'a> {
    /// About how many free sites a solution opens, and whether the rules settle that.
    pub(crate) fn likely_count(&self) -> (usize, bool) {
        let free = self.free_sites().count();
        let mean = |sum: f64| sum / free.max(1) as f64;
        let capacity = |is_fixed: bool| {
            self.sites
                .iter()
                .filter(|site| site.is_fixed == is_fixed)
                .map(|site| site.capacity)
                .sum::<f64>()
        };
        let fewest = (self.needed() - capacity(true)) / mean(capacity(false));
        let allowed = self.rows.iter().filter(|row| 2 * row.terms.len() > free).map(|row| {
            let sum: f64 = row.terms.iter().map(|term| term.1).sum();
            if sum > 0.0 { row.most / mean(sum) } else { f64::INFINITY }
        });
        let most = allowed.fold(free as f64, f64::min).round();
        let is_priced = self.free_sites().any(|site| self.sites[site].cost > 0.0);
        if self.count_row().is_some_and(|row| self.rows[row].least == most) || !is_priced {
            return (most as usize, true);
        }
        ((tuning::SPARE * fewest).ceil().min(most).max(1.0) as usize, false)
    }

    /// About how many pairs the relaxation needs if `open` sites are chosen among these many `sites`.
    pub(crate) fn likely_pairs(&self, sites: usize, open: usize) -> usize {
        let probes = |count: usize| (0..count).step_by(count.div_ceil(tuning::PROBES).max(1));
        let pairs = || {
            probes(self.clients.len())
                .flat_map(|client| probes(self.sites.len()).map(move |site| (client, site)))
        };
        let mut share = 1.0;
        if self.statement.reach().is_finite() {
            share = pairs().filter(|pair| self.cost(pair.0, pair.1).is_finite()).count() as f64
                / pairs().count() as f64;
        }
        if !self.is_covering() {
            // A multiplier reaches about as far as the second nearest open site.
            share = share.min(2.0 / open as f64);
        }
        (self.clients.len() as f64 * sites as f64 * share) as usize
    }

    /// The problem on all clients and some sites. Its lists are empty.
    pub(crate) fn on_sites(&self, is_kept: &[bool]) -> Part<'a> {
        let sites = (0..self.sites.len()).filter(|&s| is_kept[s] || self.sites[s].is_fixed);
        let clients = (0..self.clients.len()).map(|client| (client, 1.0));
        Part::new(self, clients.collect(), sites.collect(), &vec![false; self.sites.len()])
    }

    /// Marks a sample of the sites that follows the demand and leaves no client out of reach, if
    /// that is far fewer than all. The lists have been begun.
    pub(crate) fn sample_sites(&self, budget: &Budget) -> Option<Vec<bool>> {
        let open = self.likely_count().0;
        let mut wanted = (tuning::CANDIDATES_PER_SITE * open).max(tuning::LEAST_CANDIDATES);
        let most = self.sites.len() / tuning::THINNING;
        let least =
            tuning::SIFTING_PAIRS / if self.is_covering() { tuning::COVERING_EFFORT } else { 1 };
        if wanted > most || self.likely_pairs(self.sites.len(), open) < least {
            return None;
        }
        let mut is_kept = vec![false; self.sites.len()];
        let nearest = |client: usize| self.lists[client].pairs.first().map(|pair| pair.0 as usize);
        let mut waiting: Vec<_> = (0..self.clients.len()).collect();
        let near = tuning::NET_SPACING * self.statement.reach();
        while !waiting.is_empty() {
            for &client in waiting.iter().step_by(waiting.len().div_ceil(wanted)) {
                let own = self.lists[client].pairs.iter().take(wanted.div_ceil(self.clients.len()));
                own.for_each(|pair| is_kept[pair.0 as usize] = true);
            }
            let kept = self.sites.iter().zip(&is_kept).filter(|pair| *pair.1);
            let nearby =
                Nearby::new(self.statement.instance(), kept.map(|pair| pair.0.origin).collect());
            if nearby.sites().len() > most {
                return None;
            }
            let far = budget.map(waiting.chunks(tuning::LIST_BATCH), |batch| {
                let origins: Vec<_> = batch.iter().map(|&c| self.clients[c].origin).collect();
                let mut far = Vec::new();
                nearby.nearest_each(&origins, 1, |at, found| {
                    let is_far = found.first().is_none_or(|pair| pair.1 > near);
                    far.extend(
                        (is_far && nearest(batch[at]).is_some_and(|site| !is_kept[site]))
                            .then_some(batch[at]),
                    );
                });
                far
            });
            (waiting, wanted) = (far.concat(), nearby.sites().len().div_ceil(2).max(1));
        }
        Some(is_kept)
    }

    /// The problem with split demand on runs of clients, and the length of a run, if the clients are
    /// many for about `open` sites. One member of a run stands for all of it.
    pub(crate) fn aggregate(&self, open: usize) -> Option<(Part<'a>, usize)> {
        let count = (tuning::GROUPS_PER_SITE * open).max(tuning::LEAST_GROUPS);
        // Points are in an order in which runs of a power of two are compact.
        let size = 1 << (self.clients.len() / count).checked_ilog2().filter(|&power| power > 0)?;
        let (clients, weights) = (self.clients.len(), self.statement.instance().weights());
        let weight = |client: usize| weights[self.clients[client].origin];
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
        let none = vec![false; self.sites.len()];
        let mut part = Part::new(self, members.collect(), (0..none.len()).collect(), &none);
        for (group, run) in part.model.clients.iter_mut().zip(runs()) {
            group.demand = self.clients[run.clone()].iter().map(|client| client.demand).sum();
            group.ceiling = self.clients[run].iter().map(|client| client.ceiling).sum();
        }
        part.model.is_split = true;
        part.model.goal = part.model.goal.step(0.0).gap(tuning::COARSE_GAP);
        Some((part, size))
    }
}
