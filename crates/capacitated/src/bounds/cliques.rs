//! Clique rows for the spacing: of sites that all conflict, at most one is open.

use crate::model::{Model, Row};
use crate::tuning;
use location_control::Budget;

/// Rows that these `averages` of the sites violate, each grown greedily from one site.
pub(super) fn violated(model: &Model, averages: &[f64], budget: &Budget) -> Vec<Row> {
    if !model.has_conflicts() {
        return Vec::new();
    }
    let mut order: Vec<_> = model.free_sites().collect();
    order.sort_by(|&a, &b| averages[b].total_cmp(&averages[a]));
    let used = order.partition_point(|&site| averages[site] > tuning::LEAST_AVERAGE);
    let (mut rows, mut is_in_row) = (Vec::new(), vec![false; model.sites.len()]);
    for &seed in order[..used].iter().take_while(|_| !budget.is_spent()) {
        let mut clique = vec![seed];
        let extend = |clique: &mut Vec<usize>, sites: &[usize]| {
            for &site in sites {
                if clique.iter().all(|&member| model.conflicts(member, site)) {
                    clique.push(site);
                }
            }
            clique.iter().map(|&site| averages[site]).sum::<f64>()
        };
        if !is_in_row[seed] && extend(&mut clique, &order[..used]) > tuning::VIOLATED_CLIQUE {
            extend(&mut clique, &order[used..]);
            clique.iter().for_each(|&site| is_in_row[site] = true);
            clique.sort_unstable();
            let terms: Vec<_> = clique.into_iter().map(|site| (site, 1.0)).collect();
            if model.rows.iter().all(|row| row.terms != terms || row.most > 1.0) {
                rows.push(Row { terms, least: f64::NEG_INFINITY, most: 1.0 });
            }
        }
    }
    rows
}
