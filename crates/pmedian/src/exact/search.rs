//! The exact search of a core problem. If few sites are to be chosen it is Lagrangean
//! branch-and-bound, which branch-and-cut joins unless it finishes soon. If many, it is
//! branch-and-cut beside annealing.

use super::core_problem::TrueCosts;
use crate::heuristics::annealing::Annealing;
use crate::tuning;
use discrete::{CoreCuts, CoreProblem, CoreTree, CostLists, DenseCosts, Incumbent, program};
use location_control::Budget;
use location_core::SolveError;
use relax::selection::Selection;
use std::sync::atomic::{AtomicBool, Ordering};

type Core = CoreProblem<CostLists>;

pub(crate) fn search(
    core: &Core,
    evaluator: &TrueCosts,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    if core.rule().count() > tuning::TREE_MOST_SITES {
        return cut_and_anneal(core, evaluator, best, budget);
    }
    match DenseCosts::if_faster(&core.problem, &core.multipliers, tuning::DENSE_PAIRS) {
        Some(dense) => branch_then_cut(core, &dense, evaluator, best, budget),
        None => branch_then_cut(core, &core.problem, evaluator, best, budget),
    }
}

fn cut_and_anneal(
    core: &Core,
    evaluator: &TrueCosts,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    let fits = core.problem.entries() <= tuning::MAX_CUT_ENTRIES;
    let program = fits.then(|| program(&core.problem, core.rule(), &core.multipliers, budget));
    let Some(program) = program.flatten() else { return Ok(()) };
    let (mut cuts, mut annealing) = (CoreCuts::new(core, &program, budget), Annealing::default());
    while !best.is_proven() && !budget.is_spent() {
        let Some(search) = cuts else {
            // The tree needs no LP solver, and takes over if that is missing or breaks down.
            let mut tree = CoreTree::new(core, tuning::NODE_ITERATIONS, best)?;
            return run_tree(&mut tree, evaluator, usize::MAX, best, budget);
        };
        // A proof calls annealing off. What that has found is then dropped, so timing has no effect.
        let (mut annealed, is_proven) = (best.clone(), AtomicBool::new(false));
        let is_over = || is_proven.load(Ordering::Relaxed) || budget.is_spent();
        (cuts, ()) = budget.join(
            || {
                let search = search.run(evaluator, tuning::CUT_WORK_PER_TURN, best, budget);
                is_proven.store(best.is_proven(), Ordering::Relaxed);
                search
            },
            || annealing.turn(core, evaluator, &mut annealed, &is_over, budget),
        );
        if !best.is_proven() {
            best.merge(&annealed);
            best.report("branch-and-cut", budget);
        }
    }
    Ok(())
}

/// `root` is the core problem in the form that the tree searches.
fn branch_then_cut(
    core: &Core,
    root: &impl Selection,
    evaluator: &TrueCosts,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    let mut tree = CoreTree::on(core, root, tuning::NODE_ITERATIONS, best)?;
    let mut branch = |slices, best: &mut Incumbent, budget: &Budget| {
        run_tree(&mut tree, evaluator, slices, best, budget)
    };
    let entries = core.problem.entries();
    if entries > tuning::MAX_CUT_ENTRIES {
        let fits = entries * budget.threads() <= tuning::MAX_TREE_ENTRIES;
        return branch(if fits { usize::MAX } else { 0 }, best, budget);
    }
    branch(tuning::tree_slices_alone(core.rule().count()), best, budget)?;
    if best.is_proven() || budget.is_spent() {
        return Ok(());
    }
    let Some(program) = program(&core.problem, core.rule(), &core.multipliers, budget) else {
        return Ok(());
    };
    let mut cuts = CoreCuts::new(core, &program, budget);
    while !best.is_proven() && !budget.is_spent() {
        // The tree needs no LP solver, and takes over if that is missing or breaks down.
        let Some(search) = cuts else { return branch(usize::MAX, best, budget) };
        let mut tree_best = best.clone();
        let branched;
        (cuts, branched) = budget.join(
            || search.run(evaluator, tuning::CUT_WORK_PER_TURN, best, budget),
            || branch(tuning::TREE_SLICES_PER_TURN, &mut tree_best, &budget.nested()),
        );
        branched?;
        best.merge(&tree_best);
    }
    Ok(())
}

/// Runs the tree for this many slices of work, with a report after each.
fn run_tree(
    tree: &mut CoreTree<CostLists, impl Selection>,
    evaluator: &TrueCosts,
    slices: usize,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    for _ in 0..slices {
        tree.run(evaluator, tuning::TREE_SLICE_WORK, best, &budget.nested())?;
        best.report_tree("branch-and-bound", tree.open_nodes(), budget);
        if tree.open_nodes() == 0 || budget.is_spent() {
            break;
        }
    }
    Ok(())
}
