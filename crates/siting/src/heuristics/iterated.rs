//! Iterated local search: force a site in or out, repair, descend, and accept the result as simulated
//! annealing would (Martin, Otto and Felten 1991). Each trial takes time only near the change.

use super::plan::Plan;
use crate::model::listed::{Candidate, Listed};
use crate::tuning;
use discrete::{Incumbent, Swap};
use location_control::Budget;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Searches from the best sites on every thread, each for about this much `work`. The `promising`
/// sites, best first, are those that are forced in. Each `run` makes other random choices.
pub(crate) fn search(
    listed: &mut Listed,
    promising: &[usize],
    work: usize,
    run: usize,
    budget: &Budget,
) {
    let swap = Swap::new(listed.lists(), &listed.best.open);
    let levels: Vec<_> = swap.services().iter().map(|service| service.fallback).collect();
    listed.truncated.grow(&levels, budget);
    let found = budget.map(0..budget.threads(), |thread| {
        let mut rng = ChaCha8Rng::seed_from_u64(budget.seed());
        rng.set_stream((run * budget.threads() + thread) as u64);
        anneal(listed, promising, work / tuning::WORK_PER_ENTRY, &mut rng, budget)
    });
    for candidate in found.into_iter().flatten() {
        super::improve(listed, &candidate.open, None, budget);
    }
}

/// Repeats the [`search`] until a few in a row close little of the gap of `best`.
pub(crate) fn search_until_stalled(
    listed: &mut Listed,
    promising: &[usize],
    work: usize,
    best: &mut Incumbent,
    budget: &Budget,
) {
    let (mut run, mut stalls) = (0, 0);
    while stalls < tuning::SIFTING_STALLS && !best.is_proven() && !budget.is_spent() {
        let gap = best.cost() - best.bound();
        run += 1;
        search(listed, promising, work, run, budget);
        listed.exchange(best);
        best.report("local search", budget);
        stalls =
            if best.cost() - best.bound() > tuning::STALLED_GAP * gap { stalls + 1 } else { 0 };
    }
}

/// The best sites of one run, if they are better on the lists than those it starts from.
fn anneal(
    listed: &Listed,
    promising: &[usize],
    work: usize,
    rng: &mut ChaCha8Rng,
    budget: &Budget,
) -> Option<Candidate> {
    if budget.is_spent() {
        return None;
    }
    let mut plan = Plan::new(listed, &listed.best.open, budget);
    plan.settle(None);
    let (mut best, mut found) = ((listed.best.violation, listed.best.cost), None);
    let is_long = work > tuning::ANNEAL_FROM_PASSES * listed.lists().entries();
    let heat = if is_long { rng.random_range(tuning::HEAT).powi(2) } else { 0.0 };
    let (first, mut usual_loss) = (plan.swap.work, 0.0);
    while plan.swap.work - first < work && !plan.is_late() {
        let before = (plan.violation(), plan.cost);
        if before < (best.0, best.1 - 1e-10 * best.1) {
            best = before;
            let open = plan.open_sites().to_vec();
            found = Some(Candidate { open, violation: before.0, cost: before.1 });
        }
        plan.journal.clear();
        plan.perturb(promising, rng);
        let (violation, loss) = (plan.violation(), plan.cost - before.1);
        if loss > 0.0 && loss < 0.1 * listed.problem.feasible_below {
            usual_loss += tuning::LOSS_MEMORY * (loss - usual_loss);
        }
        let left = 1.0 - ((plan.swap.work - first) as f64 / work as f64).min(1.0);
        let allowed = -heat * left * usual_loss * (1.0 - rng.random::<f64>()).ln();
        // While the rules are broken, only their violation counts.
        let is_worse =
            if before.0 > 0.0 { violation > before.0 } else { violation > 0.0 || loss > allowed };
        if is_worse {
            plan.undo();
            plan.cost = before.1;
        }
    }
    let last = Candidate {
        open: plan.open_sites().to_vec(),
        violation: plan.violation(),
        cost: plan.cost,
    };
    if (last.violation, last.cost) < (best.0, best.1 - 1e-10 * best.1) { Some(last) } else { found }
}

impl Plan<'_> {
    /// Forces a few random changes, and descends first with them and then freely.
    fn perturb(&mut self, promising: &[usize], rng: &mut ChaCha8Rng) {
        let is_small = self.open_sites().len() <= tuning::DOUBLE_KICKS_UP_TO;
        for _ in 0..if is_small { rng.random_range(1..=2) } else { 1 } {
            self.kick(promising, rng);
        }
        self.repair();
        self.descend();
        while let Some(site) = self.standing.locked.pop() {
            self.swap.mark_stale(site);
        }
        self.repair();
        self.descend();
        self.swap.work += tuning::TRIAL_WORK;
    }

    /// Closes a site; or opens one, and closes those in conflict and perhaps one that it competes with.
    fn kick(&mut self, promising: &[usize], rng: &mut ChaCha8Rng) {
        let rank = (rng.random::<f64>().powi(2) * promising.len() as f64) as usize;
        let kind = rng.random_range(0..4);
        let site = if kind == 0 { self.open_sites().choose(rng) } else { promising.get(rank) };
        let Some(&site) = site else { return };
        if !self.swap.is_open(site) {
            let clients = self.swap.lists.column(site).size_hint().0;
            let drawn = (0..tuning::RIVAL_DRAWS.min(clients)).filter_map(|_| {
                let (client, cost) =
                    self.swap.lists.column_entry(site, rng.random_range(0..clients));
                let service = self.swap.services()[client];
                service.sites()[0].filter(|_| cost < service.paid)
            });
            let rival = drawn.take(usize::from(kind == 1)).next();
            for other in self.standing.listed.problem.neighbours(site).chain(rival) {
                if self.swap.is_open(other) {
                    self.toggle(other);
                }
            }
        }
        self.toggle(site);
        self.standing.locked.push(site);
    }

    /// Takes back the moves in the journal.
    fn undo(&mut self) {
        let mut changed = std::mem::take(&mut self.journal);
        changed.sort_unstable();
        let changed = changed.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1);
        let (close, open): (Vec<_>, Vec<_>) =
            changed.map(|same| same[0]).partition(|&site| self.swap.is_open(site));
        open.into_iter().chain(close).for_each(|site| self.toggle(site));
        // These sites were at a local optimum, but a repair needs to know what closing them costs.
        let is_ruled = !self.standing.listed.row_weights.is_empty() || self.standing.is_full();
        while let Some(site) = self.swap.next_stale() {
            if is_ruled {
                self.losses[site] = self.swap.with_losses(site, |_, loss, _| loss);
            }
        }
    }
}
