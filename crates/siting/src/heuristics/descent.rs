//! Descent by adding, dropping and swapping sites (Kuehn and Hamburger 1963; Resende and Werneck
//! 2006), through moves that break no rule further.

use super::plan::{Move, Plan};
use crate::tuning;
use location_control::Frontier;

/// A move must gain this share of its terms, which is more than their rounding, so descents end.
const LEAST_PROFIT: f64 = 1e-11;

impl Plan<'_> {
    /// Descends until a pass over all open sites finds nothing.
    pub(super) fn descend_fully(&mut self) {
        loop {
            self.journal.clear();
            self.add_greedily();
            self.mark_all_stale();
            self.descend();
            if self.journal.is_empty() || self.is_late() {
                break;
            }
        }
    }

    /// Descends around the sites whose clients have changed.
    pub(super) fn descend(&mut self) {
        loop {
            while !self.is_late()
                && let Some(site) = self.swap.next_stale()
            {
                if let Some(best) = self.best_move(site) {
                    self.apply(best);
                }
            }
            // A look at all sites must not take longer than the search between two of them.
            let moves = self.journal.len();
            if self.swap.work >= self.scanned_at + self.losses.len() && !self.is_late() {
                self.add_greedily();
            }
            if self.journal.len() == moves {
                break;
            }
        }
    }

    /// The most profitable move among closing an open site, replacing it, and adding one near it.
    fn best_move(&mut self, leaving: usize) -> Option<Move> {
        let Self { swap, standing, losses, candidates, .. } = self;
        swap.work += swap.lists.column(leaving).size_hint().0 / 4;
        swap.with_losses(leaving, |swap, loss, near| {
            losses[leaving] = loss;
            let freed = standing.price(leaving) - loss;
            let noise = LEAST_PROFIT * (loss + standing.price(leaving).abs());
            // A site that serves nobody closes even if it is free, since it may use up a limit.
            let drops = (freed > noise || (freed == 0.0 && loss == 0.0))
                && standing.has_spare_site()
                && standing.change(Move::drop(leaving)) <= 0.0;
            let (mut best, mut most) =
                if drops { (Some(Move::drop(leaving)), freed) } else { (None, 0.0) };
            let may_add = !standing.is_full();
            for &site in near.iter().chain(&*candidates) {
                let added = swap.gain(site) - standing.price(site);
                let swapped = added + swap.extra(site) + freed;
                if swapped.max(added) <= most || swap.is_open(site) {
                    continue;
                }
                if swapped > most && standing.change(Move::swap(leaving, site)) <= 0.0 {
                    (best, most) = (Some(Move::swap(leaving, site)), swapped);
                }
                if may_add && added > most && standing.change(Move::add(site)) <= 0.0 {
                    (best, most) = (Some(Move::add(site)), added);
                }
            }
            best.filter(|best| {
                best.entering.is_none_or(|site| {
                    let (gain, price) = (swap.exact_gain(site), standing.price(site));
                    let rest = best.leaving.map_or(0.0, |_| swap.extra(site) + freed - noise);
                    gain - price + rest > LEAST_PROFIT * (gain + price.abs())
                })
            })
        })
    }

    /// Adds sites while one pays for itself or the count needs it, the best for its share of the
    /// budgets first. Also renews the candidates.
    pub(super) fn add_greedily(&mut self) {
        self.swap.work += self.losses.len() / 2;
        self.scanned_at = self.swap.work;
        let (mut queue, mut leaders) = (Frontier::new(), Vec::new());
        let (may_add, needs) = (!self.standing.is_full(), self.standing.lacks_sites());
        let mut entry = f64::NEG_INFINITY;
        for site in 0..self.losses.len() {
            let profit = self.profit(site);
            let is_wanted = may_add && (profit > 0.0 || needs);
            if (profit <= entry && !is_wanted)
                || self.swap.is_open(site)
                || self.standing.is_blocked(site)
            {
                continue;
            }
            if is_wanted && self.standing.change(Move::add(site)) <= 0.0 {
                queue.push(-self.merit(site), site);
            } else if profit > entry {
                leaders
                    .insert(leaders.partition_point(|&(other, _)| other >= profit), (profit, site));
                if leaders.len() > tuning::CANDIDATES {
                    entry = leaders.pop().map_or(entry, |last| last.0);
                }
            }
        }
        self.candidates = leaders.into_iter().map(|leader| leader.1).collect();
        while let Some((_, site)) = queue.pop_best() {
            let (needs, is_late) = (self.standing.lacks_sites(), self.is_late());
            if !(needs || self.profit(site) > 0.0) || self.standing.change(Move::add(site)) > 0.0 {
                if self.standing.is_full() {
                    break;
                }
            } else if -self.merit(site) > queue.bound() && !is_late {
                queue.push(-self.merit(site), site);
            } else if needs || self.pays(site) {
                self.toggle(site);
            }
        }
    }

    #[inline]
    fn profit(&self, site: usize) -> f64 {
        self.swap.gain(site) - self.standing.price(site)
    }

    fn pays(&self, site: usize) -> bool {
        let price = self.standing.price(site);
        self.swap.exact_gain(site) - price > LEAST_PROFIT * price.abs()
    }

    /// A site's profit for what it takes of the rows.
    fn merit(&self, site: usize) -> f64 {
        let (listed, profit) = (self.standing.listed, self.profit(site));
        let taken =
            listed.columns.pairs(site).map(|(row, value)| value.max(0.0) * listed.row_weights[row]);
        let is_limited = self.standing.prices.is_none() && profit > 0.0;
        if is_limited { profit / (tuning::LEAST_USE + taken.sum::<f64>()) } else { profit }
    }
}
