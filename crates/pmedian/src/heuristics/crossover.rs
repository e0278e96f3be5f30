//! Partition crossover (Whitley, Hains and Howe 2009): the best mixture of two solutions.
//!
//! The sites that only one of the two opens fall into parts. Two sites are in one part if some client
//! uses the one in the first solution and the other in the second. Whichever side is taken in each
//! part, every client then keeps one of its two sites, so the parts' savings add up. A dynamic program
//! picks parts that together leave the number of sites as it is.

use crate::tuning::CROSSOVER_IMBALANCE;
use discrete::Swap;
use petgraph::unionfind::UnionFind;

/// What changes when a part takes the second solution's side.
#[derive(Clone, Copy, Debug, Default)]
struct Part {
    cost: f64,
    sites: isize,
}

/// Sites that cost no more than either solution, on the lists that both share. Ties go to the
/// `second`, so that a search drifts among equal solutions.
pub(crate) fn crossover(first: &Swap, second: &Swap) -> Vec<usize> {
    let differs = |&site: &usize| first.is_open(site) != second.is_open(site);
    let clients = || {
        first.services().iter().zip(second.services()).map(|(one, other)| {
            ([one, other].map(|service| service.sites()[0].filter(differs)), other.paid - one.paid)
        })
    };
    let mut leaders = UnionFind::new(first.lists.sites());
    for (sites, _) in clients() {
        if let [Some(one), Some(other)] = sites {
            leaders.union(one, other);
        }
    }
    let mut parts = vec![Part::default(); first.lists.sites()];
    for ([one, other], change) in clients() {
        if let Some(site) = one.or(other) {
            parts[leaders.find(site)].cost += change;
        }
    }
    let open = first.open_sites().iter().chain(second.open_sites());
    let differing: Vec<_> = open.copied().filter(differs).collect();
    for &site in &differing {
        parts[leaders.find(site)].sites += if second.is_open(site) { 1 } else { -1 };
    }

    let is_taken = balanced_choice(&parts);
    let shared = first.open_sites().iter().copied().filter(|site| !differs(site));
    let is_kept = |&site: &usize| is_taken[leaders.find(site)] == second.is_open(site);
    shared.chain(differing.into_iter().filter(is_kept)).collect()
}

/// Whether to take each part, for a low total cost and no change in the number of sites.
fn balanced_choice(parts: &[Part]) -> Vec<bool> {
    const STATES: usize = 2 * CROSSOVER_IMBALANCE + 1;
    let mut is_taken: Vec<_> =
        parts.iter().map(|part| part.sites == 0 && part.cost <= 0.0).collect();
    let uneven: Vec<_> = (0..parts.len()).filter(|&at| parts[at].sites != 0).collect();
    // The least cost for each change in the number of sites, and which steps took their part.
    let (mut least, mut steps) = ([f64::INFINITY; STATES], Vec::new());
    least[CROSSOVER_IMBALANCE] = 0.0;
    for &at in &uneven {
        let (before, mut took) = (least, [false; STATES]);
        for state in 0..STATES {
            let from = state.checked_add_signed(-parts[at].sites).and_then(|from| before.get(from));
            if let Some(cost) = from.map(|cost| cost + parts[at].cost)
                && cost <= least[state]
            {
                (least[state], took[state]) = (cost, true);
            }
        }
        steps.push(took);
    }
    // Taking all parts is balanced too, but may pass beyond the states on the way.
    if uneven.iter().map(|&at| parts[at].cost).sum::<f64>() <= least[CROSSOVER_IMBALANCE] {
        uneven.iter().for_each(|&at| is_taken[at] = true);
        return is_taken;
    }
    let mut state = CROSSOVER_IMBALANCE;
    for (&at, took) in uneven.iter().zip(steps).rev() {
        is_taken[at] = took[state];
        if took[state] {
            state = state.wrapping_add_signed(-parts[at].sites);
        }
    }
    is_taken
}

#[test]
fn a_mixture_keeps_the_count_and_is_often_better_than_both_parents() {
    use rand::{SeedableRng, seq::index::sample};
    // Sites and clients lie on a line, and each client lists the sites within three steps.
    let mut builder = discrete::CostListsBuilder::with_capacity(0);
    for client in 0..80_u32 {
        let mut sites: Vec<_> = (0..80_u32).filter(|site| site.abs_diff(client) <= 3).collect();
        sites.sort_by_key(|site| site.abs_diff(client));
        let costs: Vec<_> = sites.iter().map(|site| f64::from(site.abs_diff(client))).collect();
        builder.push(&sites, &costs, 4.0, 1.0);
    }
    let (lists, mut better) = (builder.finish(80, 0.0), 0);
    let cost = |sites: &[usize]| lists.payments(sites).iter().sum::<f64>();
    for seed in 0..200 {
        let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(seed);
        let [first, second] = [0; 2].map(|_| sample(rng, 80, 16).into_vec());
        let mixed = crossover(&Swap::new(&lists, &first), &Swap::new(&lists, &second));
        let least = cost(&first).min(cost(&second));
        assert!(mixed.len() == 16 && cost(&mixed) <= least, "seed {seed}");
        better += usize::from(cost(&mixed) < least);
    }
    assert!(better > 100, "{better}");
}
