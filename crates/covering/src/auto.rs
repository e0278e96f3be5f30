//! The tuned path: presolve, ascent, annealing, fixing, and exact search on what is left.

use crate::anneal::Annealer;

use crate::kernel::Kernel;
use crate::{cutting, root};
use location_control::Budget;
use location_core::SolveError;
use location_core::view::Incumbent;
use relax::selection::Tree;

/// Searches a presolved kernel, and leaves in it the multipliers of the first ascent.
pub(crate) fn solve(
    whole: &mut Kernel,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    best.raise(whole.cover.constant);
    let mut reduced = None;
    for round in 0.. {
        let kernel = reduced.as_mut().unwrap_or(&mut *whole);
        if kernel.settle(best) || best.is_proven() || budget.is_spent() {
            return Ok(());
        }
        let pick = root::ascend(kernel, best, budget)?;
        if best.is_proven() || budget.is_spent() {
            return Ok(());
        }
        let annealer = Annealer::new(&kernel.cover, budget);
        let start = root::round(kernel, &kernel.multipliers, &pick, budget);
        let moves = 100 * kernel.cover.sites();
        let stream = |thread| (round * budget.threads() + thread) as u64;
        let found = budget.map(0..budget.threads(), |thread| {
            annealer.run(&start, 0.03, moves, stream(thread), budget)
        });
        found.iter().for_each(|sites| _ = kernel.offer(sites, best));
        if best.is_proven() {
            return Ok(());
        }
        let fixing = pick.fix(best.rule_out());
        let next = kernel.restricted(&fixing.taken, &fixing.free).presolved(budget);
        if next.cover.sites() as f64 > 0.8 * kernel.cover.sites() as f64 {
            return finish(&next, best, budget);
        }
        reduced = Some(next);
    }
    Ok(())
}

fn finish(kernel: &Kernel, best: &mut Incumbent, budget: &Budget) -> Result<(), SolveError> {
    if kernel.choose <= 8 {
        let multipliers = kernel.multipliers.clone();
        let mut tree =
            Tree::new(&kernel.cover, kernel.choose, multipliers, best.bound(), best.goal())
                .map_err(SolveError::solver)?;
        tree.beat(best.cost());
        tree.search(kernel, usize::MAX, budget).map_err(SolveError::solver)?;
        if let Some((chosen, _)) = tree.best() {
            kernel.offer(chosen, best);
        }
        best.raise(tree.bound());
        return Ok(());
    }
    cutting::search(kernel, best, usize::MAX, budget)
}
