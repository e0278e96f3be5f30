//! Making a set of sites keep the rules and hold the demand, by tabu search with weighted rows.

use crate::model::{Model, Opening};
use crate::tuning;
use location_control::Budget;

/// Sites near the `opening` that keep the rules and whose capacity covers the demand, if the search
/// finds any. Among equal steps it opens the site of greatest `merit`, or closes that of least.
pub(crate) fn repair(
    model: &Model,
    mut opening: Opening,
    merit: impl Fn(usize) -> f64,
    budget: &Budget,
) -> Option<Vec<usize>> {
    let (needed, count) = (model.needed(), model.sites.len());
    if opening.capacity() >= needed && model.allows(opening.sites()) {
        return Some(opening.sites().to_vec());
    }
    // Each excess is measured in sites.
    let per_site = |sum: f64, count: usize| if sum > 0.0 { count as f64 / sum } else { 1.0 };
    let units: Vec<_> = (model.rows.iter())
        .map(|row| per_site(row.terms.iter().map(|term| term.1.abs()).sum(), row.terms.len()))
        .chain([per_site(model.sites.iter().map(|site| site.capacity).sum(), count)])
        .collect();
    let (mut weights, mut spacing_weight) = (units.clone(), 1.0);
    let (mut clashes, mut tabu_until) = (vec![0.0; count], vec![0; count]);
    let clash = |clashes: &mut [f64], site: usize, sign: f64| {
        let others = (0..count).take_while(|_| model.has_conflicts());
        others
            .filter(|&other| model.conflicts(site, other))
            .for_each(|other| clashes[other] += sign);
    };
    opening.sites().iter().for_each(|&site| clash(&mut clashes, site, 1.0));
    let (merits, last): (Vec<_>, _) = ((0..count).map(merit).collect(), model.rows.len());
    for step in 1..=tuning::REPAIR_STEPS + count.min(tuning::REPAIR_WORK / count.max(1)) {
        let short = |capacity: f64| (needed - capacity).max(0.0);
        let change = |site: usize| {
            let (sign, capacity) = (opening.sign(site), opening.capacity());
            let rows: f64 = opening.changes(site).map(|(row, change)| weights[row] * change).sum();
            let room = short(capacity + sign * model.sites[site].capacity) - short(capacity);
            let total = rows + weights[last] * room + sign * spacing_weight * clashes[site];
            (total, -sign * merits[site], site)
        };
        let flips = model.free_sites().filter(|&site| tabu_until[site] < step).map(change);
        let best = flips.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let Some((change, _, site)) = best else { continue };
        clash(&mut clashes, site, opening.sign(site));
        opening.flip(site);
        tabu_until[site] = step + 1 + step % 3;
        let is_crowded = opening.sites().iter().any(|&site| clashes[site] > 0.0);
        let is_broken =
            |row| if row < last { opening.excess(row) > 0.0 } else { opening.capacity() < needed };
        if !is_crowded && !(0..=last).any(is_broken) && model.allows(opening.sites()) {
            return Some(opening.sites().to_vec());
        } else if change >= 0.0 {
            (0..=last).filter(|&row| is_broken(row)).for_each(|row| weights[row] += units[row]);
            spacing_weight += f64::from(is_crowded);
        }
        if step > tuning::REPAIR_STEPS && budget.is_spent() {
            break;
        }
    }
    None
}
