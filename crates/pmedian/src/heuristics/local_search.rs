//! Swap descent (Teitz and Bart 1968), and iterated local search that restarts it from random swaps.

use crate::tuning;
use discrete::{Costs, Incumbent, Swap, TruncatedCosts};
use location_control::Budget;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub(crate) fn solve(costs: &Costs, budget: &Budget) -> Incumbent {
    let mut truncated = TruncatedCosts::new(costs, budget);
    let mut best = Incumbent::new(costs);
    let start = truncated.complete(Vec::new(), budget);
    descend_and_offer(&mut truncated, start, &mut best, budget);
    let (mut round, mut failures) = (0, 0);
    while failures < tuning::FAILED_ROUNDS && best.cost() > 0.0 && !budget.is_spent() {
        budget.report("local search", &costs.goal(), best.feasible_cost(), f64::NEG_INFINITY);
        failures = if restart(&mut truncated, &mut best, round, budget) { 0 } else { failures + 1 };
        round += 1;
    }
    best
}

/// Restarts from the incumbent for as long as that closes a good part of the gap.
pub(crate) fn restart_until_stalled(
    truncated: &mut TruncatedCosts,
    best: &mut Incumbent,
    budget: &Budget,
) {
    let mut gap = f64::INFINITY;
    for round in 0_usize.. {
        if round.is_multiple_of(tuning::ROUNDS_PER_CHECK)
            && best.cost() - best.bound()
                > tuning::STALLED_GAP_SHARE
                    * std::mem::replace(&mut gap, best.cost() - best.bound())
        {
            break;
        }
        if best.is_proven() || budget.is_spent() {
            break;
        }
        restart(truncated, best, round, budget);
        best.report("local search", budget);
    }
}

/// One round of perturbed restarts on each thread. Says whether the incumbent improved.
pub(crate) fn restart(
    truncated: &mut TruncatedCosts,
    best: &mut Incumbent,
    round: usize,
    budget: &Budget,
) -> bool {
    let before = best.cost();
    let found = budget.map(0..budget.threads(), |thread| {
        let mut rng = ChaCha8Rng::seed_from_u64(budget.seed());
        rng.set_stream((round * budget.threads() + thread) as u64);
        let mut swap = Swap::new(truncated.lists(), best.sites());
        perturb_and_descend(
            &mut swap,
            tuning::restarts_per_round(best.sites().len()),
            &mut rng,
            budget,
        );
        swap.open_sites().to_vec()
    });
    for (thread, sites) in found.into_iter().enumerate() {
        if thread == 0 || !budget.is_spent() {
            descend_and_offer(truncated, sites, best, budget);
        }
    }
    best.cost() < before * (1.0 - 1e-9)
}

/// Descends from `sites` to a local optimum of the true costs, offers it to `best`, and returns it.
pub(crate) fn descend_and_offer(
    truncated: &mut TruncatedCosts,
    mut sites: Vec<usize>,
    best: &mut Incumbent,
    budget: &Budget,
) -> Vec<usize> {
    loop {
        if !budget.is_spent() {
            let mut swap = Swap::new(truncated.lists(), &sites);
            descend(&mut swap, budget);
            sites = swap.open_sites().to_vec();
        }
        let paid = truncated.payments(&sites);
        best.offer(&sites, paid.iter().sum());
        if budget.is_spent() || !truncated.grow(&paid, budget) {
            return sites;
        }
    }
}

/// Swaps until no swap lowers the cost.
pub(crate) fn descend(swap: &mut Swap, budget: &Budget) {
    let mut swaps = Vec::new();
    while !budget.is_spent() {
        swap.open_sites().to_vec().into_iter().for_each(|site| swap.mark_stale(site));
        swaps.clear();
        swap_stale_sites(swap, Some(best_closed_sites(swap)), &mut swaps, budget);
        if swaps.is_empty() {
            break;
        }
    }
}

/// The closed sites of greatest gain, the best last. They can replace a site anywhere.
pub(crate) fn best_closed_sites(swap: &Swap) -> Vec<usize> {
    let mut closed: Vec<_> = (0..swap.lists.sites()).filter(|&site| !swap.is_open(site)).collect();
    let by_gain = |a: &usize, b: &usize| swap.gain(*a).total_cmp(&swap.gain(*b));
    let surplus = closed.len().saturating_sub(swap.open_sites().len());
    if surplus > 0 && surplus < closed.len() {
        closed.select_nth_unstable_by(surplus, by_gain);
    }
    let mut best = closed.split_off(surplus);
    best.sort_unstable_by(by_gain);
    best
}

/// Makes improving swaps of sites whose clients have changed, until there is none. `by_gain` lists
/// distant candidates. Logs each swap as `(left, entered)`, and
/// returns the change in cost.
fn swap_stale_sites(
    swap: &mut Swap,
    by_gain: Option<Vec<usize>>,
    log: &mut Vec<(usize, usize)>,
    budget: &Budget,
) -> f64 {
    let mut by_gain = by_gain.unwrap_or_default();
    let (mut change, mut checked) = (0.0, swap.work);
    while let Some(leaving) = swap.next_stale() {
        if swap.work > checked + 100_000 {
            checked = swap.work;
            if budget.is_spent() {
                break;
            }
        }
        // A site whose gain has fallen since it was ranked gives way to the next.
        while let [.., next, top] = by_gain[..]
            && (swap.is_open(top) || swap.gain(top) < swap.gain(next))
        {
            by_gain.pop();
        }
        if let Some(entering) = swap.best_replacement(leaving, by_gain.last().copied(), true) {
            change += swap.exchange(leaving, entering);
            log.push((leaving, entering));
        }
    }
    change
}

/// Perturbs the solution and descends, `restarts` times, undoing each restart that ends worse.
fn perturb_and_descend(swap: &mut Swap, restarts: usize, rng: &mut ChaCha8Rng, budget: &Budget) {
    let mut log = Vec::new();
    for _ in 0..restarts {
        if swap.work > tuning::ROUND_WORK || budget.is_spent() {
            break;
        }
        let change = perturb(swap, rng, &mut log) + swap_stale_sites(swap, None, &mut log, budget);
        if change > 0.0 {
            for &(left, entered) in log.iter().rev() {
                swap.exchange(entered, left);
            }
            while swap.next_stale().is_some() {}
        }
        log.clear();
    }
}

/// Makes a few random swaps along a walk through neighbouring sites, which at times jumps.
fn perturb(swap: &mut Swap, rng: &mut ChaCha8Rng, log: &mut Vec<(usize, usize)>) -> f64 {
    let lists = swap.lists;
    let mut leaving = swap.open_sites()[rng.random_range(0..swap.open_sites().len())];
    let mut change = 0.0;
    for _ in 0..rng.random_range(1..=tuning::MOST_RANDOM_SWAPS) {
        let listed = lists.column(leaving).size_hint().0;
        let near = lists.column(leaving).nth(rng.random_range(0..listed.max(1)));
        let client = near
            .filter(|_| rng.random_bool(tuning::NEARBY_SWAP_CHANCE))
            .map_or_else(|| rng.random_range(0..lists.clients()), |entry| entry.0);
        let sites = lists.row(client).0;
        let Some(&entering) = sites.get(rng.random_range(0..sites.len().div_ceil(2).max(1))) else {
            continue;
        };
        if swap.is_open(entering as usize) {
            continue;
        }
        change += swap.exchange(leaving, entering as usize);
        log.push((leaving, entering as usize));
        let neighbour = sites.iter().find(|&&site| site != entering && swap.is_open(site as usize));
        leaving = *neighbour.unwrap_or(&entering) as usize;
    }
    change
}
