//! The stages of `auto` on one model: annealing for a plan, volume ascent on the Lagrangean relaxation of
//! the demand rows for a bound, and then branch-and-price on the same relaxation.

use crate::heuristics::rejection::generator;
use crate::model::error::SolveError;
use crate::model::incumbent::Incumbent;
use crate::model::reduced::Model;
use crate::tuning::auto as tuning;

use crate::bounds::fractional::Placement;
use crate::bounds::root::RootAscent;
use crate::exact::branch_and_price;
use crate::heuristics::annealing::Annealing;
use crate::heuristics::moves::Guide;
use location_control::Budget;

/// How far the stages go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Depth {
    /// To a proof, or for a model too large for the tree, to a stall.
    Full,
    /// One stage of this effort, for an aggregated model, whose proof would be of no use.
    Stage(usize),
}

/// The best prices of a run.
#[derive(Clone, Debug)]
pub(super) struct Priced {
    pub(super) prices: Vec<f64>,
    /// With unit costs, where the relaxation has the facilities at those prices.
    pub(super) placement: Option<Placement>,
}

/// Improves `best` and its bound, from `prices` if there are good ones, and shows it to `publish`
/// on the way. Returns the best prices.
pub(super) fn run(
    model: &Model,
    best: &mut Incumbent,
    mut prices: Option<Vec<f64>>,
    depth: Depth,
    publish: &mut dyn FnMut(&Incumbent),
    budget: &Budget,
) -> Result<Option<Priced>, SolveError> {
    let count = model.facilities.len();
    let mut effort = if let Depth::Stage(effort) = depth { effort } else { 1 };
    let mut annealing =
        Annealing::new(model, generator(budget, u64::MAX - (effort as u64 - 1)), budget);
    publish(best);
    // With capacities, the first moves gain much, and the first round of the ascent takes long.
    let mut is_gaining = prices.is_none() || model.capacitated;
    while is_gaining {
        let cost = best.cost();
        annealing.improve(best, tuning::MOVES.0 * count);
        publish(best);
        is_gaining = annealing.decomposes() && best.cost() < cost * (1.0 - tuning::FIRST_GAIN);
    }
    if best.is_done(budget) {
        return Ok(prices.map(|prices| Priced { prices, placement: None }));
    }
    let mut root = RootAscent::new(model, best, prices.take(), budget);
    let fits =
        model.customers() <= tuning::TREE_SIZE.0 && model.classes.len() <= tuning::TREE_SIZE.1;
    let small = fits && model.customers() <= tuning::SMALL_CUSTOMERS;
    let least_smoothing =
        if small || depth != Depth::Full { tuning::SMALL_SMOOTHING / effort as f64 } else { 0.0 };
    let mut ascending = true;
    // Each stage has more effort than the last. It includes the ascent while that raises the bound.
    loop {
        let (cost, bound) = (best.cost(), best.bound);
        while ascending && !best.is_done(budget) && root.round(best, least_smoothing)? {
            if annealing.decomposes() {
                annealing.improve(best, tuning::MOVES.1 * count);
            }
            publish(best);
        }
        annealing.follow(
            Guide::new(model, &root.site_values(), best.cost()),
            1.0 - best.bound / best.cost(),
        );
        annealing.improve(best, effort.saturating_mul(tuning::MOVES.2 * count));
        ascending = best.bound - bound > tuning::ASCENT_GAIN * (best.cost() - best.bound);
        let stalled = effort >= tuning::STALL_EFFORT
            && !ascending
            && best.cost() > cost * (1.0 - tuning::STALL_GAIN);
        if depth != Depth::Full
            || best.is_done(budget)
            || (stalled && !fits && budget.remaining().is_none())
        {
            break;
        } else if small || (stalled && fits) {
            branch_and_price::search(model, best, &root.best.0, annealing, budget)?;
            break;
        }
        effort = effort.saturating_mul(tuning::EFFORT_GROWTH);
        root.restart(effort);
    }
    Ok(Some(Priced { prices: root.best.0, placement: root.placement }))
}
