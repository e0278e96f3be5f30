//! The core problem, and the true costs of its solutions.

use crate::bounds::root::Multipliers;
use crate::heuristics::plan::Plan;
use crate::model::listed::Listed;
use crate::tuning::{self, Limits};
use discrete::{CoreProblem, CostLists, Formulation, Incumbent, TruncatedCosts};
use location_control::Budget;
use relax::selection::{Evaluator, Fixing};

pub(crate) type Core = CoreProblem<CostLists>;

/// The problem on the free sites of a `fixing`, unless the budget runs out.
///
/// A client that pays more than its multiplier plus the `gap` lifts the bound to the cutoff, so its
/// list can end there. If that takes too much memory it ends sooner, which is a relaxation.
pub(crate) fn build(
    listed: &Listed,
    fixing: Fixing,
    multipliers: &Multipliers,
    scales: Vec<f64>,
    gap: f64,
    limits: &Limits,
    budget: &Budget,
) -> Option<Core> {
    let mut sites = [&fixing.taken[..], &fixing.free].concat();
    sites.sort_unstable();
    let narrowed = listed.problem.narrowed(&sites);
    let is_small = narrowed.clients().saturating_mul(sites.len()) <= limits.full_core_pairs;
    let length = if is_small { sites.len() } else { narrowed.list_length(listed.best.open.len()) };
    let mut truncated = TruncatedCosts::with_length(&narrowed.costs, length, budget);
    truncated.set_scales(scales);
    if !is_small {
        let level = |(level, cap): (&f64, &f64)| (level + gap).min(tuning::GROWTH * cap);
        let levels: Vec<_> =
            multipliers.levels.iter().zip(&listed.lists().caps).map(level).collect();
        truncated.grow(&levels, budget);
    }
    if budget.is_spent() {
        return None;
    }
    let positions = |own: &[usize]| narrowed.positions(&listed.problem.names(own));
    let (lists, clients) =
        truncated.lists().restricted(&positions(&fixing.taken), &positions(&fixing.free));
    let levels = clients.into_iter().map(|client| multipliers.levels[client]).collect();
    Some(CoreProblem::from_fixing(lists, &multipliers.rule, levels, fixing))
}

/// Values a core problem's solutions in the full problem, with all its rules.
#[derive(Clone, Copy)]
pub(crate) struct TrueCosts<'r> {
    pub(crate) listed: &'r Listed<'r>,
    pub(crate) core: &'r Core,
    /// A solution whose cost on the lists reaches this is no improvement, and is not valued.
    pub(crate) incumbent: f64,
    pub(crate) budget: &'r Budget,
}

impl TrueCosts<'_> {
    /// The cost of the full problem's `open` sites; infinite if they are of no use.
    fn value(&self, open: &[usize]) -> f64 {
        let (listed, price) = (self.listed, self.listed.problem.rule.total_price(open));
        if price + listed.lists().cost(open) < self.incumbent && listed.problem.allows(open) {
            Some(price + listed.truncated.cost(open))
                .filter(|&cost| cost < self.incumbent)
                .unwrap_or(f64::INFINITY)
        } else {
            f64::INFINITY
        }
    }

    /// Offers the full problem's `open` sites to `best`.
    pub(crate) fn offer(&self, open: &[usize], best: &mut Incumbent) {
        best.offer(&self.listed.problem.names(open), self.value(open));
    }

    /// The local optimum that the full problem's `open` sites lead to.
    pub(crate) fn descend(&self, open: &[usize]) -> Vec<usize> {
        let mut plan = Plan::new(self.listed, open, self.budget);
        plan.settle(None);
        plan.open_sites().to_vec()
    }
}

impl Evaluator for TrueCosts<'_> {
    fn cost(&self, chosen: &[usize]) -> f64 {
        self.value(&self.core.lift(chosen))
    }

    fn improve(&self, chosen: &mut Vec<usize>) -> f64 {
        let cost = self.cost(chosen);
        // The sum of the sites stands in for a random number, and does not depend on the thread.
        if cost.is_infinite()
            && !chosen.iter().sum::<usize>().is_multiple_of(tuning::ROUNDINGS_PER_DESCENT)
        {
            return cost;
        }
        let improved = self.core.undecided(&self.descend(&self.core.lift(chosen)));
        let improved_cost = self.cost(&improved);
        if improved_cost < cost {
            *chosen = improved;
        }
        cost.min(improved_cost)
    }

    fn conflict(&self, taken: usize, other: usize) -> bool {
        self.listed.problem.conflict(self.core.sites()[taken], self.core.sites()[other])
    }
}
