//! The cost lists of the core problem: the sites that reduced-cost fixing leaves undecided.

use crate::heuristics::local_search::descend;
use crate::tuning;
use discrete::{CoreProblem, CostLists, CostListsBuilder, Formulation, Swap, TruncatedCosts};
use location_control::Budget;
use relax::selection::{Evaluator, Fixing};

/// The core problem on the free sites, with lists long enough for a search that closes many of them.
///
/// `gap` is the cutoff less the bound at `multipliers`. A client that pays more than its multiplier
/// plus the gap lifts that bound to the cutoff, so its list can end there. There is no core problem
/// if it would be too large, or the budget runs out first.
pub(crate) fn build(
    truncated: &TruncatedCosts,
    fixing: Fixing,
    multipliers: Vec<f64>,
    gap: f64,
    budget: &Budget,
) -> Option<CoreProblem<CostLists>> {
    let costs = truncated.costs;
    let clients = costs.clients().len();
    let usual = tuning::core_list_length(fixing.free.len(), costs.choose() - fixing.taken.len())
        .min((tuning::MAX_CORE_ENTRIES / clients).max(2));
    let ceilings = truncated.payments(&fixing.taken);
    let nearby = costs.nearby(&fixing.free);
    nearby.prepare_nearest(costs.clients().iter().copied(), usual + 1, budget);
    let mut builder = CostListsBuilder::with_capacity(0);
    let (mut found, mut sites, mut prices) = (Vec::new(), Vec::new(), Vec::new());
    let mut entries = 0;
    for (client, ceiling) in ceilings.into_iter().enumerate() {
        if entries > tuning::MAX_CORE_ENTRIES || budget.is_spent() {
            return None;
        }
        let (most, mut length) = (ceiling.min(multipliers[client] + gap), usual);
        // A list that ended below the multiplier would weaken the bound.
        let cap = loop {
            nearby.nearest(costs.clients()[client], length + 1, &mut found);
            let next = found.get(length).map(|entry| costs.cost_at(client, entry.1));
            match next.filter(|&next| next < most) {
                Some(next) if next <= discrete::LIST_HEADROOM * multipliers[client] => length *= 2,
                next => break next.unwrap_or(most),
            }
        };
        let priced = found.iter().map(|&(site, distance)| (site, costs.cost_at(client, distance)));
        sites.clear();
        prices.clear();
        for (site, price) in priced.take_while(|entry| entry.1 < cap) {
            sites.push(site);
            prices.push(price);
        }
        entries += sites.len();
        builder.push(&sites, &prices, cap, truncated.lists().scales[client]);
    }
    let lists = builder.finish(fixing.free.len(), 0.0);
    Some(CoreProblem::from_fixing(lists, &costs.rule(), multipliers, fixing))
}

/// Values a core problem's solutions at their true costs, which its capped lists only bound.
pub(crate) struct TrueCosts<'r, 'a> {
    truncated: &'r TruncatedCosts<'a>,
    core: &'r CoreProblem<CostLists>,
    /// A solution whose capped cost reaches this is no improvement, and is not valued.
    incumbent: f64,
    budget: &'r Budget,
}

impl<'r, 'a> TrueCosts<'r, 'a> {
    pub(crate) fn new(
        truncated: &'r TruncatedCosts<'a>,
        core: &'r CoreProblem<CostLists>,
        incumbent: f64,
        budget: &'r Budget,
    ) -> Self {
        Self { truncated, core, incumbent, budget }
    }
}

impl Evaluator for TrueCosts<'_, '_> {
    fn cost(&self, chosen: &[usize]) -> f64 {
        if self.core.problem.cost(chosen) < self.incumbent {
            self.truncated.cost(&self.core.lift(chosen))
        } else {
            f64::INFINITY
        }
    }

    fn improve(&self, chosen: &mut Vec<usize>) -> f64 {
        let mut swap = Swap::new(&self.core.problem, chosen);
        descend(&mut swap, self.budget);
        chosen.copy_from_slice(swap.open_sites());
        self.cost(chosen)
    }
}
