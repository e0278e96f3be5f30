//! Choosing what to branch on.
//!
//! Where many items are nearly alike, forbidding one only makes room for the next. So the tree
//! branches on a group of alike items: either none is chosen, or at least one is.

use super::{Pick, Selection};

/// The items of greatest average that are tried as a group's centre.
const CENTRES: usize = 48;
/// A group holds the items that share at least one of these parts of its centre's gain.
const LIKENESS: [f64; 6] = [0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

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
    let doubt = |mass: f64| mass.min(1.0 - mass);
    let Some(&single) =
        free.iter().max_by(|&&a, &&b| doubt(average[a]).total_cmp(&doubt(average[b])))
    else {
        return Vec::new();
    };

    let (mut best, mut record) = (vec![single], 0.05 * doubt(average[single]));
    let mut support: Vec<_> = free.iter().copied().filter(|&item| average[item] > 0.003).collect();
    support.sort_by(|&a, &b| average[b].total_cmp(&average[a]));
    let mut shared = vec![0.0; average.len()];
    let mut any_twins = false;
    for (tried, &centre) in support.iter().take(CENTRES).enumerate() {
        shared.fill(0.0);
        problem.shared_gains(multipliers, centre, &mut shared);
        if shared[centre] <= 0.0 {
            continue;
        }
        // Where the likeliest items have no near twins, single items are the better branches.
        any_twins |=
            free.iter().any(|&item| item != centre && shared[item] >= 0.85 * shared[centre]);
        if !any_twins {
            if tried > 0 {
                break;
            }
            continue;
        }
        for likeness in LIKENESS {
            let is_alike = |&item: &usize| shared[item] >= likeness * shared[centre];
            let mass = support.iter().copied().filter(is_alike).map(|item| average[item]).sum();
            let worth = (1.0 - likeness) * doubt(mass);
            // A group that holds a required one would split nothing off.
            let is_met = || {
                required.iter().any(|group| {
                    group.iter().all(|item| is_alike(item) || free.binary_search(item).is_err())
                })
            };
            if worth > record && doubt(mass) > 0.15 && !is_met() {
                (best, record) = (free.iter().copied().filter(is_alike).collect(), worth);
            }
        }
    }
    best
}
