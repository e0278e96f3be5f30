//! The tuned path: local search, ascent, fixing, and exact search on what is left.

use crate::kernel::Kernel;
use crate::local_search::greedy;
use crate::root::{self, knob};
use crate::window::Window;
use location_control::Budget;
use location_core::SolveError;
use location_core::view::{Costs, Incumbent};
use relax::selection::Tree;

/// The tree's work between two reports.
const STRETCH: usize = 50_000_000;

pub(crate) fn solve(costs: &Costs, budget: &Budget) -> Result<Incumbent, SolveError> {
    let mut window = Window::new(costs, budget);
    let mut best = Incumbent::new(costs);
    let t0 = budget.elapsed();
    window.polish(greedy(window.lists(), costs.choose(), budget), &mut best, budget);
    if knob("V", 0.0) > 0.0 {
        eprintln!("window {t0:?} ls {} {:?}", best.cost(), budget.elapsed());
    }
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
    let mut tree =
        Tree::new(&kernel.lists, kernel.choose(), multipliers, best.bound(), best.goal())
            .map_err(SolveError::solver)?;
    tree.set_ascent(
        (match knob("TR", 0.0) as usize {
            0 => relax::Ascent::volume(),
            1 => relax::Ascent::deflected(),
            _ => relax::Ascent::subgradient(),
        })
        .max_iterations(knob("TI", 50.0) as usize)
        .first_factor(knob("TF", 0.1))
        .largest_share(knob("TS", 0.1))
        .patience(knob("TP", 20.0) as usize),
    );
    tree.beat(best.cost());
    while !tree.is_closed() && !budget.is_spent() {
        tree.search(&kernel, STRETCH, &budget.nested()).map_err(SolveError::solver)?;
        if let Some((chosen, cost)) = tree.best() {
            best.offer(&kernel.lift(chosen), cost);
        }
        best.raise(tree.bound());
        best.report("branch-and-bound", budget);
    }
    if knob("V", 0.0) > 0.0 {
        eprintln!(
            "kernel {} choose {} entries {} nodes {} {:?}",
            kernel.lists.sites(),
            kernel.choose(),
            kernel.lists.entries(),
            tree.nodes(),
            budget.elapsed()
        );
    }
    Ok(best)
}
