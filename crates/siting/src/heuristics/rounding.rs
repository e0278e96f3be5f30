//! Rounding a fractional solution with its multipliers, after Jain and Vazirani (2001): sites open in
//! order of their values, unless those before them have claimed most of their gain.

use crate::model::listed::Listed;
use crate::tuning;
use discrete::Formulation;

/// Sites to start a descent from. They may break any rule but the greatest count.
pub(crate) fn round(listed: &Listed, values: &[f64], multipliers: &[f64]) -> Vec<usize> {
    let mut order: Vec<_> =
        (0..values.len()).filter(|&site| values[site] > tuning::LEAST_VALUE).collect();
    order.sort_unstable_by(|&a, &b| values[b].total_cmp(&values[a]));
    let (lists, mut payments) = (listed.lists(), multipliers.to_vec());
    let opens = |&site: &usize| {
        let is_new =
            lists.saving(&payments, site) > tuning::UNCLAIMED * lists.saving(multipliers, site);
        let opens = values[site] > tuning::SURE_VALUE || is_new;
        if opens {
            lists.open(&mut payments, site);
        }
        opens
    };
    order.into_iter().filter(opens).take(*listed.problem.rule.counts().end()).collect()
}
