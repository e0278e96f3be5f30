//! Reduced-cost fixing of sites, and for single sourcing of pairs, from a solved relaxation.
//!
//! A pair's penalty comes from the dual of its site's knapsack, as in Dembo and Hammer (1980).

use super::column::Column;
use super::{Decision, Lagrangean, Restriction};
use crate::tuning;
use location_core::unstable::State;

/// What holds for every solution of a restriction that costs less than a cutoff.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fixings {
    /// Sites, and whether each opens.
    pub(crate) sites: Vec<(usize, bool)>,
    pub(crate) pairs: Vec<Decision>,
}

/// By how much a knapsack's continuous relaxation exceeds its gain, with an allowance for rounding.
fn integrality_gap(column: &Column, multipliers: &[f64]) -> f64 {
    let entries = column.entries.iter();
    let surplus =
        entries.map(|e| multipliers[e.client as usize] - e.cost - column.price * e.demand);
    let relaxed = column.price * column.room + surplus.map(|gain| gain.max(0.0)).sum::<f64>();
    relaxed * (1.0 + tuning::RESIDUE) - column.gain
}

impl Lagrangean<'_> {
    /// Solves the relaxation at these `multipliers`, and returns what that fixes beyond the
    /// restriction of the latest ascent. There is nothing if no solution costs less than `cutoff`.
    pub(crate) fn fix(
        &mut self,
        restriction: &Restriction,
        multipliers: &[f64],
        cutoff: f64,
    ) -> Option<Fixings> {
        let slack = cutoff - self.solve(multipliers, true);
        let mut fixings = Fixings::default();
        // How much more the bound may rise once each site is open.
        let mut slacks = vec![0.0; self.columns.len()];
        self.open.iter().for_each(|&site| slacks[site] = slack);
        for (site, is_chosen, reversed) in self.reversals(cutoff) {
            slacks[site] = if is_chosen { slack } else { cutoff - reversed };
            fixings.sites.extend((reversed >= cutoff).then_some((site, is_chosen)));
        }
        if !self.model.is_split {
            fixings.pairs = self.fix_pairs(restriction, multipliers, slack, &slacks)?;
        }
        Some(fixings)
    }

    fn fix_pairs(
        &mut self,
        restriction: &Restriction,
        multipliers: &[f64],
        slack: f64,
        slacks: &[f64],
    ) -> Option<Vec<Decision>> {
        let model = self.model;
        let gaps: Vec<_> =
            self.columns.iter().map(|column| integrality_gap(column, multipliers)).collect();
        let barred = restriction.pairs.iter().filter(|pair| !pair.serves);
        let mut barred: Vec<_> = barred.map(|pair| (pair.client, pair.site)).collect();
        barred.sort_unstable();
        let mut fixed = Vec::new();
        for client in (0..model.clients.len()).filter(|&client| self.assigned[client].is_none()) {
            let (list, multiplier) = (&model.lists[client], multipliers[client]);
            let (first, mut ways, mut only) = (fixed.len(), 0, None);
            for &(site, cost) in list.pairs.iter().take_while(|pair| pair.1 - multiplier < slack) {
                let (site, column) = (site as usize, &self.columns[site as usize]);
                self.work += 4;
                if ways > 1 && cost > multiplier {
                    break;
                } else if slacks[site] <= 0.0
                    || !model.fits(client, column.room)
                    || barred.binary_search(&(client, site)).is_ok()
                {
                    continue;
                }
                let surplus = multiplier - cost - column.price * model.clients[client].demand;
                if restriction.states[site] == State::Open && surplus - gaps[site] >= slack {
                    (ways, only) = (0, Some(site));
                    break;
                } else if (cost - multiplier).max(-surplus - gaps[site]) < slacks[site] {
                    ways += 1;
                    only = Some(site);
                } else if cost < multiplier {
                    // A dearer pair is in no knapsack's solution, so barring it would change nothing.
                    fixed.push(Decision { client, site, serves: false });
                }
            }
            // The cap stands for the sites beyond the list, and for no service.
            let has_other_way = model.allowance.is_some() || list.cap - multiplier < slack;
            match only {
                Some(site) if ways == 0 || (ways == 1 && !has_other_way) => {
                    fixed.truncate(first);
                    fixed.push(Decision { client, site, serves: true });
                }
                None if !has_other_way => return None,
                _ => {}
            }
        }
        Some(fixed)
    }

    /// Each client's site in the latest relaxed solution, if that serves all who must be served.
    pub(crate) fn relaxed_assignment(&self) -> Option<Vec<Option<usize>>> {
        let mut sites = self.assigned.clone();
        for site in self.relaxed() {
            let column = &self.columns[site];
            for &(at, _) in column.taken.iter().filter(|taken| taken.1 == 1.0) {
                sites[column.entries[at].client as usize] = Some(site);
            }
        }
        let mut clients = self.model.clients.iter().zip(&sites);
        clients.all(|(client, site)| site.is_some() || client.ceiling.is_finite()).then_some(sites)
    }

    /// Whether the restriction of the latest ascent left no site free.
    pub(crate) fn is_sited(&self) -> bool {
        self.choice.free.is_empty()
    }

    /// Relaxes a budget so as to keep limits. They gain a tree far more than the budget's knapsack.
    pub(crate) fn prefer_limits(mut self) -> Self {
        self.choice.relax_budget();
        self
    }

    /// Whether the relaxation keeps a restriction's [limits](super::Limit).
    pub(crate) fn keeps_limits(&self) -> bool {
        self.choice.counts()
    }
}
