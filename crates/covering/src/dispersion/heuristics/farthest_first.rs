//! The farthest-first traversal (Gonzalez 1985): a solution within half of the optimum where
//! distances are a metric (Ravi, Rosenkrantz and Tayi 1994), and a first bound.

use crate::dispersion::model::{Geometry, Space};
use crate::dispersion::tuning::BLOCK;
use location_control::Budget;
use std::collections::BinaryHeap;

/// Free sites, each as far as can be from the fixed ones and those before it.
pub(crate) struct Traversal<'a> {
    space: &'a Space<'a>,
    pub(crate) order: Vec<u32>,
    /// Each site's separation from those taken and the fixed ones; minus infinity if it is one.
    gaps: Vec<f64>,
    /// Each site's nearest in the order, unless a fixed one is as near.
    owners: Vec<Option<u32>>,
    /// For each block of sites, a gap that none of them exceeds, as ordered bits.
    blocks: BinaryHeap<(u64, usize)>,
}

impl<'a> Traversal<'a> {
    pub(crate) fn new(space: &'a Space<'a>) -> Self {
        let count = space.sites.len();
        let blocks =
            (0..count).step_by(BLOCK).map(|first| (f64::INFINITY.to_bits(), first)).collect();
        Self {
            space,
            order: Vec::new(),
            gaps: space.clearances.clone(),
            owners: vec![None; count],
            blocks,
        }
    }

    /// The next site and its gap, unless none is left.
    fn farthest(&mut self) -> Option<(usize, f64)> {
        loop {
            let (known, first) = self.blocks.pop()?;
            let block = first..self.gaps.len().min(first + BLOCK);
            let site = block.max_by(|&a, &b| self.gaps[a].total_cmp(&self.gaps[b]))?;
            let gap = self.gaps[site];
            if gap >= 0.0 {
                self.blocks.push((gap.abs().to_bits(), first));
                if gap.abs().to_bits() == known {
                    return Some((site, gap));
                }
            }
        }
    }

    /// Goes on until the order has this `length`. Once the budget is spent, it takes sites without
    /// measuring from them.
    pub(crate) fn extend(&mut self, length: usize, budget: &Budget) {
        while self.order.len() < length
            && let Some((site, gap)) = self.farthest()
        {
            let Self { space, order, gaps, owners, .. } = self;
            if order.len() < BLOCK || !budget.is_spent() {
                // Duplicates of a site at a gap of zero have that gap already.
                space.within(site, if gap > 0.0 { gap } else { -1.0 }, |at, apart| {
                    if apart < gaps[at] {
                        (gaps[at], owners[at]) = (apart, Some(order.len() as u32));
                    }
                });
            }
            (gaps[site], owners[site]) = (f64::NEG_INFINITY, Some(order.len() as u32));
            order.push(site as u32);
        }
    }

    /// A separation that no solution exceeds, if the order has fewer sites than a solution. Then one
    /// of a solution's sites has no owner, and is near to a fixed one, or two have the same.
    pub(crate) fn bound(&mut self, budget: &Budget) -> f64 {
        let gap = self.farthest().map_or(0.0, |farthest| farthest.1);
        if let Geometry::Points(..) = self.space.geometry {
            // Chords keep the triangle inequality. The margins exceed rounding and underflow.
            return if gap > 0.0 { 4.0 * gap * (1.0 + 1e-12) + f64::MIN_POSITIVE } else { 0.0 };
        }
        let mut sites: Vec<_> =
            (0..self.owners.len()).filter(|&at| self.owners[at].is_some()).collect();
        sites.sort_by_key(|&site| self.owners[site]);
        let mut bound = gap;
        for cell in sites.chunk_by(|&a, &b| self.owners[a] == self.owners[b]) {
            for (at, &site) in cell.iter().enumerate() {
                if at % BLOCK == BLOCK - 1 && budget.is_spent() {
                    return f64::INFINITY;
                }
                bound = cell[..at]
                    .iter()
                    .map(|&other| self.space.separation(site, other))
                    .fold(bound, f64::max);
            }
        }
        bound
    }
}
