//! The average of the relaxed solutions, which approaches a solution of the LP, and its rounding.

use super::Lagrangean;
use crate::model::Opening;
use crate::tuning;
use std::collections::BinaryHeap;

impl Lagrangean<'_> {
    /// Gives the latest solution this share of the average. Later solutions weigh ever more, so that
    /// the earlier ones need not be touched.
    pub(super) fn blend(&mut self, share: f64) {
        if share >= 1.0 || self.total > tuning::LARGEST_TOTAL {
            let factor = if share >= 1.0 { 0.0 } else { 1.0 / self.total };
            self.opened.iter_mut().for_each(|weight| *weight *= factor);
            let entries = self.columns.iter_mut().flat_map(|column| &mut column.entries);
            entries.for_each(|entry| entry.served *= factor as f32);
            self.total = 1.0;
        }
        self.total /= if share >= 1.0 { 1.0 } else { 1.0 - share };
        let weight = share * self.total;
        for &site in self.open.iter().chain(self.choice.chosen()) {
            self.opened[site] += weight;
            let column = &mut self.columns[site];
            for &(at, part) in &column.taken {
                column.entries[at].served += (weight * part) as f32;
            }
        }
    }

    /// How far a site is open in the average, from 0 to 1.
    pub(crate) fn average(&self, site: usize) -> f64 {
        self.opened[site] / self.total
    }

    /// The clients that a site may still get, and how far it serves each in the average.
    pub(crate) fn served(&self, site: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let entries = self.columns[site].entries.iter();
        entries.map(|entry| (entry.client as usize, f64::from(entry.served) / self.total))
    }

    /// The site of each client that the restriction assigns.
    pub(crate) fn assigned(&self) -> &[Option<usize>] {
        &self.assigned
    }

    /// Each client's site among the `open` ones that serves it most in the average.
    pub(crate) fn likely_sites(&self, open: &[usize]) -> Vec<Option<usize>> {
        let (mut sites, mut most) = (self.assigned.clone(), vec![0.0; self.assigned.len()]);
        for &site in open {
            for (client, part) in self.served(site) {
                if part > most[client] {
                    (sites[client], most[client]) = (Some(site), part);
                }
            }
        }
        sites
    }

    /// The restriction's open sites, and then as many free ones as the average opens, the surest
    /// first. A site counts for less when those before it serve its clients, so that of two that
    /// share their place in the LP, one is taken.
    pub(crate) fn round(&self) -> Opening<'_> {
        let mut opening = Opening::new(self.model, &self.open);
        let mut left = vec![1.0_f64; self.assigned.len()];
        let take = |site: usize, left: &mut [f64]| {
            for (client, part) in self.served(site) {
                left[client] = (left[client] - part / self.average(site)).max(0.0);
            }
        };
        self.open.iter().for_each(|&site| take(site, &mut left));
        let free = &self.choice.free;
        let wanted =
            self.open.len() + free.iter().map(|&s| self.average(s)).sum::<f64>().round() as usize;
        let used = free.iter().filter(|&&site| self.average(site) > tuning::LEAST_AVERAGE);
        let mut queue: BinaryHeap<_> = used.map(|&s| (self.average(s).to_bits(), s)).collect();
        let mut stamps = vec![opening.sites().len(); self.columns.len()];
        while let Some((_, site)) = queue.pop().filter(|_| opening.sites().len() < wanted) {
            let stamp = std::mem::replace(&mut stamps[site], opening.sites().len());
            if stamp < opening.sites().len() {
                let (new, all) = (self.served(site)).fold((0.0, 0.0), |sum, (client, part)| {
                    (sum.0 + part * left[client], sum.1 + part)
                });
                let share: f64 = if all > 0.0 { new / all } else { 1.0 };
                queue.push(((self.average(site) * share * share).to_bits(), site));
            } else if opening.can_flip(site) {
                opening.flip(site);
                take(site, &mut left);
            }
        }
        opening
    }
}
