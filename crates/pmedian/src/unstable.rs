//! The inner loops on their own, for benchmarks, and what the covering problems share with p-median.
//!
//! **This module needs the `unstable` feature, and any release may change it.**

pub use crate::papers::settings::{PaperSettings, choice};
pub use crate::stated::Stated;

use discrete::{Costs, Swap, TruncatedCosts};
use location_control::Budget;
use relax::selection::Selection;

/// The first lists of a problem.
#[derive(Debug)]
pub struct Probe<'a>(TruncatedCosts<'a>);

impl<'a> Probe<'a> {
    /// Builds the lists.
    pub fn new(costs: &'a Costs<'a>, budget: &Budget) -> Self {
        Self(TruncatedCosts::new(costs, budget))
    }

    /// The entries in all lists.
    pub fn entries(&self) -> usize {
        self.0.lists().entries()
    }

    /// Every site's gain at multipliers that reach every entry.
    pub fn gains(&self, gains: &mut [f64]) -> f64 {
        self.0.lists().gains(&self.0.lists().caps, gains)
    }

    /// Descends by swaps from these sites, and returns the entries visited.
    pub fn descend(&self, sites: &[usize], budget: &Budget) -> usize {
        let mut swap = Swap::new(self.0.lists(), sites);
        crate::heuristics::local_search::descend(&mut swap, budget);
        swap.work
    }
}
