//! Greedy repair: the move that costs least for the violation that it removes, until the rules hold.

use super::plan::{Move, Plan, Standing};
use crate::tuning;

/// A move must remove this much violation, which is more than rounding, so that a repair ends.
const LEAST_RELIEF: f64 = 1e-13;

/// The best move so far, and its cost for each unit of violation that it removes.
struct Cheapest(Option<Move>, f64);

impl Cheapest {
    #[inline]
    fn offer(&mut self, standing: &Standing, candidate: Move, cost: f64) {
        let relief = -standing.change(candidate);
        if relief > LEAST_RELIEF && (cost / relief < self.1 || self.0.is_none()) {
            *self = Self(Some(candidate), cost / relief);
        }
    }
}

impl Plan<'_> {
    /// Removes as much of the violation as single moves can. The sites that it looks at stay stale.
    pub(super) fn repair(&mut self) {
        let mut seen = Vec::new();
        while self.violation() > 0.0 {
            let mut best = Cheapest(None, f64::INFINITY);
            while let Some(site) = self.swap.next_stale() {
                seen.push(site);
                self.offer_swaps(site, false, &mut best);
            }
            self.offer_single_moves(&mut best);
            if best.0.is_none() {
                let mut open = self.open_sites().to_vec();
                let worth = |&site: &usize| self.losses[site] - self.standing.price(site);
                open.sort_unstable_by(|a, b| worth(a).total_cmp(&worth(b)));
                for (tried, site) in open.into_iter().enumerate() {
                    if (best.0.is_some() && tried >= tuning::REPAIR_SITES) || self.is_late() {
                        break;
                    }
                    self.offer_swaps(site, true, &mut best);
                }
            }
            let Some(cheapest) = best.0 else { break };
            self.apply(cheapest);
            if self.is_late() {
                break;
            }
        }
        seen.into_iter().for_each(|site| self.swap.mark_stale(site));
    }

    /// Offers each drop, and each addition if no drop helps.
    fn offer_single_moves(&mut self, best: &mut Cheapest) {
        let Self { swap, standing, losses, .. } = self;
        let mut drop = Cheapest(None, f64::INFINITY);
        for &site in swap.open_sites() {
            drop.offer(standing, Move::drop(site), losses[site] - standing.price(site));
        }
        swap.work += 2 * swap.open_sites().len();
        if drop.0.is_none() && !standing.is_full() {
            swap.work += 2 * losses.len();
            for site in (0..losses.len()).filter(|&site| !swap.is_open(site)) {
                best.offer(standing, Move::add(site), standing.price(site) - swap.gain(site));
            }
        } else if drop.1 < best.1 {
            *best = drop;
        }
    }

    /// Offers the swaps of an open site for the sites near it, or for all sites.
    fn offer_swaps(&mut self, leaving: usize, anywhere: bool, best: &mut Cheapest) {
        let Self { swap, standing, losses, .. } = self;
        let has_rows = !standing.listed.row_weights.is_empty();
        swap.work += swap.with_losses(leaving, |swap, loss, near| {
            losses[leaving] = loss;
            let near = if has_rows && !anywhere { near } else { &[] };
            let all = 0..if has_rows && anywhere { losses.len() } else { 0 };
            let work = 3 * (near.len() + all.len());
            for site in near.iter().copied().chain(all).filter(|&site| !swap.is_open(site)) {
                let prices = standing.price(site) - standing.price(leaving);
                let cost = prices + loss - swap.gain(site) - swap.extra(site);
                best.offer(standing, Move::swap(leaving, site), cost);
            }
            work
        });
    }
}
