//! Greedy separation of clique inequalities (Padberg 1973): of sites that are all too near to each
//! other, at most one opens.

use crate::model::spacing::Spacing;
use crate::tuning;
use location_control::Budget;

/// Maximal cliques whose `values` sum to more than 1 and the `margin`.
pub(crate) fn separate(
    spacing: &Spacing,
    values: &[f64],
    margin: f64,
    budget: &Budget,
) -> Vec<Vec<usize>> {
    let descending = |a: &usize, b: &usize| values[*b].total_cmp(&values[*a]);
    let mut seeds: Vec<_> =
        (0..values.len()).filter(|&site| values[site] > tuning::LEAST_VALUE).collect();
    seeds.sort_by(descending);
    let (mut cliques, mut is_used) = (Vec::new(), vec![false; values.len()]);
    for seed in seeds {
        if is_used[seed] || budget.is_spent() {
            continue;
        }
        let mut rest: Vec<_> = spacing.neighbours(seed).iter().map(|&site| site as usize).collect();
        let (mut clique, mut sum) = (vec![seed], values[seed]);
        let can_reach = |sum: f64, rest: &[usize]| {
            sum + rest.iter().map(|&site| values[site]).sum::<f64>() > 1.0 + margin
        };
        while can_reach(sum, &rest)
            && let Some(next) = rest.iter().copied().min_by(descending)
        {
            clique.push(next);
            sum += values[next];
            // Both lists ascend, so one pass intersects them.
            let mut others = spacing.neighbours(next).iter().peekable();
            rest.retain(|&site| {
                while others.next_if(|&&other| (other as usize) < site).is_some() {}
                others.peek() == Some(&&(site as u32))
            });
        }
        if sum > 1.0 + margin {
            clique.iter().for_each(|&site| is_used[site] = true);
            clique.sort_unstable();
            cliques.push(clique);
        }
    }
    cliques
}
