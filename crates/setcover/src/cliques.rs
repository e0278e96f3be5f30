//! Clique inequalities (Padberg 1973) for items that conflict in pairs, separated greedily.

use crate::row::Row;
use crate::tuning::{LEAST_CLIQUE_VIOLATION, TOLERANCE};

/// Rows that these `values` violate, each of which allows one item of a maximal set in which every
/// two conflict. It finds some whenever two items of value one conflict.
///
/// `conflicts` is symmetric, and is asked only about distinct items.
pub fn violated_cliques(values: &[f64], conflicts: impl Fn(usize, usize) -> bool) -> Vec<Row> {
    let (mut support, rest): (Vec<_>, Vec<_>) =
        (0..values.len()).partition(|&item| values[item] > TOLERANCE);
    support.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
    let extend = |clique: &mut Vec<usize>, candidates: &[usize]| {
        for &item in candidates {
            if clique.iter().all(|&member| member != item && conflicts(member, item)) {
                clique.push(item);
            }
        }
    };
    let (mut is_used, mut rows) = (vec![false; values.len()], Vec::new());
    for &seed in &support {
        if is_used[seed] {
            continue;
        }
        let mut clique = vec![seed];
        extend(&mut clique, &support);
        if clique.iter().map(|&item| values[item]).sum::<f64>() > 1.0 + LEAST_CLIQUE_VIOLATION {
            clique.iter().for_each(|&item| is_used[item] = true);
            extend(&mut clique, &rest);
            let terms = clique.into_iter().map(|item| (item as u32, 1.0));
            rows.push(Row::new(terms, f64::NEG_INFINITY..=1.0));
        }
    }
    rows
}
