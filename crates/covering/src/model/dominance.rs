//! Presolve by dominance (Toregas and ReVelle 1972): sites and clients that others make unnecessary.

use crate::model::bitsets::Bitsets;
use crate::model::cover::Cover;
use location_control::Budget;
use multiversion::multiversion;

const BATCH: usize = 64;

/// The sites worth keeping, in ascending order. Each other site covers a subset of what one of
/// these covers. Sites that the budget leaves no time for are kept.
pub(crate) fn undominated(cover: &Cover, budget: &Budget) -> Vec<usize> {
    // Columns are compared as bitsets if those fit in memory, and else as lists.
    let bits = Bitsets::new(cover);
    let batches = budget.map((0..cover.sites()).step_by(BATCH), |first| {
        let sites = first..cover.sites().min(first + BATCH);
        sites
            .filter(|&site| budget.is_spent() || !is_dominated(cover, bits.as_ref(), site))
            .collect::<Vec<_>>()
    });
    batches.concat()
}

fn is_dominated(cover: &Cover, bits: Option<&Bitsets>, site: usize) -> bool {
    let column = cover.columns.get(site);
    // A dominating site covers every client, so it is a site of the one with the fewest.
    let Some(rarest) =
        cover.columns.members(site).min_by_key(|&client| cover.rows.get(client).len())
    else {
        return true;
    };
    // Of equal sites the first is kept. The order is strict, so every chain ends at a kept site.
    let outranks = |&rival: &usize| (cover.columns.get(rival).len(), site) > (column.len(), rival);
    let span = column[0] as usize / 64..column[column.len() - 1] as usize / 64 + 1;
    cover.rows.members(rarest).filter(outranks).any(|rival| match bits {
        Some(bits) => is_subset(&bits.get(site)[span.clone()], &bits.get(rival)[span.clone()]),
        None => column.iter().all(|client| cover.columns.get(rival).binary_search(client).is_ok()),
    })
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn is_subset(inner: &[u64], outer: &[u64]) -> bool {
    let outside = |(inner, outer): (&[u64], &[u64])| {
        inner.iter().zip(outer).fold(0, |any, (a, b)| any | (a & !b))
    };
    inner.chunks(16).zip(outer.chunks(16)).all(|pair| outside(pair) == 0)
}
