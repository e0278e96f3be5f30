//! Greedy completion (after Chvátal 1979, but among a few sites at a time) and greedy removal.

use crate::cheapest::model::Cover;
use crate::cheapest::tuning::SHORTLIST;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Opens sites until enough is covered. For each uncovered client in turn, it takes the most gain
/// for its cost among those of the client's sites that have the least `prices`. It keeps the
/// spacing, and the rules where it can. It takes about linear time.
pub(crate) fn complete(cover: &mut Cover, prices: &[f64]) {
    let (problem, mut row) = (cover.problem, Vec::new());
    for client in 0..problem.clients.len() {
        if cover.is_covered(client) {
            continue;
        }
        // Equal prices are told apart in a scattered order, so that the shortlist is not one spot.
        let scatter = |site: usize| (site as u32).wrapping_mul(0x9e37_79b9);
        row.clear();
        problem.pairs.sites_of(client, |site| row.push((cover.strain(site) > 0.0, site)));
        cover.steps += 4 * row.len();
        let order = |a: &(bool, usize), b: &(bool, usize)| {
            let by_price = prices[a.1].total_cmp(&prices[b.1]);
            a.0.cmp(&b.0).then(by_price).then(scatter(a.1).cmp(&scatter(b.1)))
        };
        if row.len() > SHORTLIST && !problem.has_spacing() {
            row.select_nth_unstable_by(SHORTLIST, order);
            row.truncate(SHORTLIST);
        }
        row.sort_unstable_by(order);
        let (mut best, mut tried) = (None::<(bool, f64, usize)>, 0);
        for &(strains, site) in &row {
            if tried == SHORTLIST || best.is_some_and(|best| strains && !best.0) {
                break;
            } else if cover.conflict(site).is_none() {
                let ratio = problem.costs[site] / cover.gain(site, |_, _, _| {})[0];
                best = best.filter(|best| best.1 <= ratio).or(Some((strains, ratio, site)));
                tried += 1;
            }
        }
        best.into_iter().for_each(|(_, _, site)| cover.flip(site));
    }
    cover.steps += problem.clients.len() / 4;
    meet_lower_limits(cover, prices);
}

/// Opens the sites of least price that bring the rules nearer to holding.
fn meet_lower_limits(cover: &mut Cover, prices: &[f64]) {
    let helps = |cover: &Cover, site: usize| !cover.is_open(site) && cover.strain(site) < 0.0;
    let rules = cover.problem.rules.iter().zip(&cover.activities);
    if rules.into_iter().any(|(rule, &activity)| activity < rule.lower) {
        let mut sites: Vec<_> = (0..prices.len()).filter(|&site| helps(cover, site)).collect();
        sites.sort_by(|&a, &b| prices[a].total_cmp(&prices[b]));
        cover.steps += 10 * prices.len();
        for site in sites {
            if helps(cover, site) && cover.conflict(site).is_none() {
                cover.flip(site);
            }
        }
    }
}

/// Closes sites while enough stays covered and no rule suffers: the least loss for its cost first,
/// and of those that lose nothing the dearest.
pub(crate) fn trim(cover: &mut Cover) {
    // Numbers that are not negative have the order of their bits.
    let key = |cover: &Cover, site: u32| {
        let (loss, cost) = (cover.worth(site as usize)[0], cover.problem.costs[site as usize]);
        let ratio = if loss > 0.0 { loss / cost.abs() } else { 0.0 };
        (Reverse(ratio.to_bits()), cost.abs().to_bits(), site)
    };
    let mut queue: BinaryHeap<_> = cover.open().iter().map(|&site| key(cover, site)).collect();
    while let Some(entry) = queue.pop() {
        // Losses only rise, so an entry that is up to date is the best.
        let (site, fresh) = (entry.2 as usize, key(cover, entry.2));
        if cover.worth(site)[0] > (-cover.excess()).max(0.0) || cover.strain(site) > 0.0 {
            continue;
        } else if fresh == entry {
            cover.flip(site);
        } else {
            queue.push(fresh);
        }
    }
}
