//! The exact search, on the sites that reduced costs leave and with equal clients merged.
//!
//! Branch-and-cut takes any problem. On plain set covering it competes with the Lagrangean tree,
//! whose nodes are far cheaper. The tree wins where sites overlap at random, and cuts
//! where the gap is spread over independent places. They get equal work.

mod cuts;
#[cfg(test)]
mod tests;
mod tree;

use super::model::{Groups, Problem, Record};
use super::tuning::{MERGING_GAIN, MOST_EXACT_PAIRS, MOST_TREE_SITES};
use cuts::Cuts;
use location_control::Budget;
use tree::LagrangeanTree;

pub(super) const PHASE: &str = "exact search";

/// A search that can be resumed.
pub(super) struct Exact<'a> {
    core: Problem<'a>,
    /// The whole problem's index of each site.
    sites: Vec<u32>,
    /// Each search that has not failed.
    cuts: Option<Cuts>,
    tree: Option<LagrangeanTree>,
}

impl<'a> Exact<'a> {
    /// A search among these ascending `sites`, which must hold every solution worth finding. The
    /// `multipliers` are a guess at the clients' duals. It is `None` if there are too many pairs or
    /// the budget runs out.
    pub(super) fn new(
        problem: &Problem<'a>,
        sites: Vec<u32>,
        multipliers: &[f64],
        budget: &Budget,
    ) -> Option<Self> {
        let pairs =
            problem.pairs.count() as f64 * (sites.len() as f64 / problem.sites.len().max(1) as f64);
        if sites.len() > MOST_TREE_SITES && pairs > MERGING_GAIN * MOST_EXACT_PAIRS as f64 {
            return None;
        }
        let groups = Groups::of_equals(problem, &sites, MOST_EXACT_PAIRS, budget)?;
        let core = problem.core(&sites, &groups, MOST_EXACT_PAIRS, budget)?;
        let prices = groups.totals(multipliers);
        let cuts = survive(Cuts::start(&core, &prices), budget);
        let is_plain = core.is_set_covering() && core.rules.is_empty() && !core.has_spacing();
        let tree = (is_plain && sites.len() <= MOST_TREE_SITES)
            .then(|| LagrangeanTree::start(&core, prices));
        let tree = tree.and_then(|tree| survive(tree, budget));
        Some(Self { core, sites, cuts, tree })
    }

    /// Searches for about this much `work`, and says whether it can go on.
    pub(super) fn run(&mut self, record: &mut Record, work: usize, budget: &Budget) -> bool {
        let core = (&self.core, &self.sites[..]);
        let work = if self.tree.is_some() && self.cuts.is_some() { work / 2 } else { work };
        if let Some(tree) = &mut self.tree {
            match survive(tree.run(core, record, work, budget), budget) {
                Some(bound) => record.raise(bound.min(record.cutoff())),
                None => self.tree = None,
            }
        }
        if let Some(cuts) = self.cuts.as_mut().filter(|_| !record.is_closed()) {
            match survive(cuts.run(core, record, work, budget), budget) {
                Some(bound) => record.raise(bound.min(record.cutoff())),
                None => self.cuts = None,
            }
        }
        self.tree.is_some() || self.cuts.is_some()
    }
}

/// Turns an engine's failure into a warning, since the other searches can go on.
fn survive<T>(result: Result<T, impl std::fmt::Display>, budget: &Budget) -> Option<T> {
    result.inspect_err(|error| budget.warn(PHASE, error)).ok()
}
