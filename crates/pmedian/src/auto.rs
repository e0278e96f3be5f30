//! The tuned path: local search, ascent, fixing, and exact search on what is left.

use crate::kernel::Kernel;
use crate::local_search::extend;
use crate::window::Window;
use crate::{cutting, root};
use location_control::Budget;
use location_core::SolveError;
use location_core::view::{Costs, Incumbent};
use relax::Ascent;
use relax::selection::Tree;

/// The tree's work between two reports.
const STRETCH: usize = 50_000_000;

pub(crate) fn solve(
    costs: &Costs,
    start: Vec<usize>,
    budget: &Budget,
) -> Result<Incumbent, SolveError> {
    let mut window = Window::new(costs, budget);
    let mut best = Incumbent::new(costs);
    window.polish(extend(window.lists(), start, costs.choose(), budget), &mut best, budget);
    best.report("local search", budget);
    if best.is_proven() || budget.is_spent() {
        return Ok(best);
    }
    let (multipliers, mut pick) = root::ascend(&mut window, &mut best, budget)?;
    if best.is_proven() || budget.is_spent() {
        return Ok(best);
    }

    let bound = pick.solve(window.lists(), &multipliers);
    let cutoff = best.rule_out();
    let kernel = Kernel::new(
        &window,
        pick.fix(cutoff),
        &multipliers,
        (cutoff - bound).max(0.0),
        best.cost(),
        budget,
    );
    if kernel.choose() > 20 {
        cutting::search(&kernel, &multipliers, &mut best, usize::MAX, budget)?;
        return Ok(best);
    }
    let mut tree =
        Tree::new(&kernel.lists, kernel.choose(), multipliers, best.bound(), best.goal())
            .map_err(SolveError::solver)?;
    tree.set_ascent(Ascent::volume().max_iterations(30));
    tree.beat(best.cost());
    while !tree.is_closed() && !budget.is_spent() {
        tree.search(&kernel, STRETCH, &budget.nested()).map_err(SolveError::solver)?;
        if let Some((chosen, cost)) = tree.best() {
            best.offer(&kernel.lift(chosen), cost);
        }
        best.raise(tree.bound());
        best.report("branch-and-bound", budget);
    }
    Ok(best)
}
