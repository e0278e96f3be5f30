//! Choosing what to branch on.
//!
//! Where many items are nearly alike, forbidding one only makes room for the next. So the tree
//! branches on a group of alike items: either none is chosen, or at least one is.

use super::pick::Pick;
use super::problem::Selection;
use super::tuning;

/// Some of the `free` items, whose averages sum to about one half. The wider the group, the more
/// each side is expected to move the bound. An item of each `required` group is chosen already.
pub(super) fn group(
    problem: &impl Selection,
    pick: &Pick,
    multipliers: &[f64],
    free: &[usize],
    required: &[Vec<usize>],
) -> Vec<usize> {
    let average = pick.average();
    let fractionality = |sum: f64| sum.min(1.0 - sum);
    // If no item is fractional, the solution may break a conflict, which taking an item repairs.
    let urgency = |item: usize| {
        let doubt = fractionality(average[item]) + tuning::CHOSEN_BIAS * average[item];
        doubt * problem.branching_weight(item)
    };
    let Some(&single) = free.iter().max_by(|&&a, &&b| urgency(a).total_cmp(&urgency(b))) else {
        return Vec::new();
    };

    let (mut best, mut best_score) =
        (vec![single], tuning::SINGLE_ITEM_SCORE * fractionality(average[single]));
    let mut support: Vec<_> =
        free.iter().copied().filter(|&item| average[item] > tuning::LEAST_AVERAGE).collect();
    support.sort_by(|&a, &b| average[b].total_cmp(&average[a]));
    let mut shared = vec![0.0; average.len()];
    let mut any_duplicates = false;
    for (tried, &centre) in support.iter().take(tuning::GROUP_CENTRES).enumerate() {
        shared.fill(0.0);
        problem.shared_gains(multipliers, centre, &mut shared);
        if shared[centre] <= 0.0 {
            continue;
        }
        // Where the likeliest items have no near duplicates, single items are the better branches.
        any_duplicates |= free
            .iter()
            .any(|&item| item != centre && shared[item] >= tuning::NEAR_DUPLICATE * shared[centre]);
        if !any_duplicates {
            if tried > 0 {
                break;
            }
            continue;
        }
        for similarity in tuning::SIMILARITIES {
            let is_alike = |&item: &usize| shared[item] >= similarity * shared[centre];
            let sum = support.iter().copied().filter(is_alike).map(|item| average[item]).sum();
            let score = (1.0 - similarity) * fractionality(sum);
            // A group that holds a required one would split nothing off.
            let is_met = || {
                required.iter().any(|group| {
                    group.iter().all(|item| is_alike(item) || free.binary_search(item).is_err())
                })
            };
            if score > best_score && fractionality(sum) > tuning::LEAST_FRACTIONALITY && !is_met() {
                (best, best_score) = (free.iter().copied().filter(is_alike).collect(), score);
            }
        }
    }
    best
}
