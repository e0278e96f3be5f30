//! The first solutions and multipliers of a model, which come from an aggregation if it is large.

use crate::bounds::{Multipliers, Root};
use crate::exact::Regions;
use crate::heuristics;
use crate::model::{Incumbent, Model};
use crate::tuning;
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::Aim;

/// Offers the first solutions, and returns a root that is ready to ascend.
pub(crate) fn run(
    model: &mut Model,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<Root, SolveError> {
    // Sites that just reach one member of each run would miss many other clients.
    let must_reach = matches!(model.statement.aim(), Aim::Cheapest { .. });
    let Some((mut coarse, size)) = model.aggregate(model.likely_count().0).filter(|_| !must_reach)
    else {
        heuristics::start(model, best, budget);
        return Ok(Root::new(model, Multipliers::guess(model, best.plan()), true));
    };
    let lift = |found: &Incumbent, passes: usize, best: &mut Incumbent| {
        if let Some(plan) = found.plan().filter(|_| best.cost().is_infinite() || !budget.is_spent())
        {
            let plan = heuristics::allocate(model, &plan.open, 1, budget);
            heuristics::improve(model, plan, passes, best, budget);
        }
    };
    coarse.model.begin_lists(budget);
    let (mut found, nested) =
        (Incumbent::new(&coarse.model), budget.share(tuning::COARSE_TIME).nested());
    heuristics::start(&mut coarse.model, &mut found, &nested);
    lift(&found, 0, best);
    let mut root = Root::new(&coarse.model, Multipliers::guess(&coarse.model, found.plan()), true);
    for rounds in [tuning::EARLY_ROUNDS, tuning::COARSE_ROUNDS] {
        let before = found.plan().map(|plan| plan.open.clone());
        ascend(&mut coarse.model, &mut root, rounds, &mut found, &nested)?;
        if rounds == tuning::COARSE_ROUNDS {
            Regions::new(&coarse.model, budget).run(
                &coarse.model,
                &root,
                &mut found,
                root.work,
                &nested,
            )?;
        }
        if found.plan().map(|plan| &plan.open) != before.as_ref() {
            lift(&found, usize::from(rounds == tuning::COARSE_ROUNDS) * tuning::LATER_PASSES, best);
        }
    }
    Ok(match found.plan().filter(|_| root.bound.is_finite()) {
        Some(plan) => {
            let multipliers = root.multipliers.of_members(model, &coarse, size, plan, &root.prices);
            let mut lifted = Root::new(model, multipliers, false);
            lifted.marginal = root.marginal;
            lifted
        }
        None => Root::new(model, Multipliers::guess(model, best.plan()), true),
    })
}

/// Ascends at the root for at most this many `rounds`, until that gains little, rounding as it goes.
/// Says whether it has converged.
pub(crate) fn ascend(
    model: &mut Model,
    root: &mut Root,
    rounds: usize,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<bool, SolveError> {
    for _ in 0..rounds {
        if !(root.has_converged || best.is_done(budget)) {
            root.advance(model, best, budget, heuristics::round(budget))?;
        }
    }
    Ok(root.has_converged)
}
