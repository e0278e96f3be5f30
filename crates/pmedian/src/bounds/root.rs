//! The bound of the full problem, by volume ascent (Barahona and Anbil 2000) on the assignment rows,
//! with cost lists that grow as the multipliers do.

use crate::heuristics::local_search::descend_and_offer;
use crate::heuristics::recombination::SiteFrequencies;
use crate::tuning;
use discrete::{CostLists, Incumbent, Root, Swap, TruncatedCosts, round_relaxation};
use location_control::Budget;
use location_core::SolveError;
use relax::selection::{ChoiceRule, Pick, Selection};

/// Multipliers a little above what each client pays in the incumbent, where optimal ones tend to lie.
pub(crate) fn first_multipliers(truncated: &TruncatedCosts, best: &Incumbent) -> Vec<f64> {
    let lists = truncated.lists();
    let swap = Swap::new(lists, best.sites());

    let price = tuning::MARGINAL_SITE_SHARE * best.cost() / best.sites().len() as f64;
    let services = swap.services().iter().zip(&lists.scales);
    services
        .map(|(service, scale)| {
            service.paid
                + (tuning::FIRST_MULTIPLIER_SHARE * (service.fallback - service.paid).min(*scale))
                    .min(price)
        })
        .collect()
}

/// Raises the bound, from `start` if there is one, and improves the incumbent. Returns the best
/// multipliers and their relaxed solution, which must be solved again before fixing, since the
/// lists may have grown.
pub(crate) fn ascend(
    truncated: &mut TruncatedCosts,
    start: Option<Vec<f64>>,
    frequencies: &mut SiteFrequencies,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(Vec<f64>, Pick), SolveError> {
    let is_warm = start.is_some();
    let start = start
        .inspect(|start| _ = truncated.grow(start, budget))
        .unwrap_or_else(|| first_multipliers(truncated, best));
    let mut root = TruncatedRoot { truncated, frequencies, is_warm };
    let (multipliers, pick) =
        discrete::ascend(&mut root, tuning::root_ascent(is_warm), start, best, budget)?;
    if !best.is_proven() && !budget.is_spent() {
        let sites =
            round_relaxation(root.problem(), &root.rule(), &multipliers, pick.average(), budget);
        root.submit(sites, best, budget);
    }
    Ok((multipliers, pick))
}

struct TruncatedRoot<'r, 'a> {
    truncated: &'r mut TruncatedCosts<'a>,
    frequencies: &'r mut SiteFrequencies,
    /// Whether the matrix-free stage has run, which has rounded these multipliers already.
    is_warm: bool,
}

impl Root for TruncatedRoot<'_, '_> {
    type Problem = CostLists;

    fn problem(&self) -> &CostLists {
        self.truncated.lists()
    }

    fn rule(&self) -> ChoiceRule {
        self.truncated.costs.rule()
    }

    fn submit(&mut self, sites: Vec<usize>, best: &mut Incumbent, budget: &Budget) {
        self.frequencies.admit(&descend_and_offer(self.truncated, sites, best, budget));
    }

    /// A multiplier may pass its list's cap, since the list then grows.
    fn range(&self, client: usize) -> (f64, f64) {
        (self.truncated.lists().range(client).0, self.truncated.costs.ceiling(client))
    }

    fn refine(&mut self, multipliers: &[f64], budget: &Budget) {
        self.truncated.grow(multipliers, budget);
    }

    fn rounds(&self) -> bool {
        !self.is_warm
    }
}
