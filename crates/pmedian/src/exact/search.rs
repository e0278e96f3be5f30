//! The exact search of a core problem: Lagrangean branch-and-bound if few sites are to be chosen,
//! branch-and-cut if many, and both side by side if the tree does not finish soon.

use super::core_problem::TrueCosts;
use crate::tuning;
use discrete::{CoreCuts, CoreProblem, CoreTree, CostLists, Incumbent, program};
use location_control::Budget;
use location_core::SolveError;

pub(crate) fn search(
    core: &CoreProblem<CostLists>,
    evaluator: &TrueCosts,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    let mut tree = CoreTree::new(core, tuning::NODE_ITERATIONS, best)?;
    let mut branch = |slices, best: &mut Incumbent, budget: &Budget| {
        run_tree(&mut tree, evaluator, slices, best, budget)
    };
    let (choose, entries) = (core.rule().count(), core.problem.entries());
    let uses_tree = choose <= tuning::TREE_MOST_SITES;
    if entries > tuning::MAX_CUT_ENTRIES {
        let fits = uses_tree && entries * budget.threads() <= tuning::MAX_TREE_ENTRIES;
        return branch(if fits { usize::MAX } else { 0 }, best, budget);
    } else if uses_tree {
        branch(tuning::tree_slices_alone(choose), best, budget)?;
    }
    if best.is_proven() || budget.is_spent() {
        return Ok(());
    }
    let Some(program) = program(&core.problem, core.rule(), &core.multipliers, budget) else {
        return Ok(());
    };
    let (cut_work, slices) = if uses_tree {
        (tuning::CUT_WORK_PER_TURN, tuning::TREE_SLICES_PER_TURN)
    } else {
        (usize::MAX, 0)
    };
    let mut cuts = CoreCuts::new(core, &program, budget);
    while !best.is_proven() && !budget.is_spent() {
        // The tree needs no LP solver, and takes over if that is missing or breaks down.
        let Some(search) = cuts else { return branch(usize::MAX, best, budget) };
        let mut tree_best = best.clone();
        let branched;
        (cuts, branched) = budget.join(
            || search.run(evaluator, cut_work, best, budget),
            || branch(slices, &mut tree_best, &budget.nested()),
        );
        branched?;
        best.merge(&tree_best);
    }
    Ok(())
}

/// Runs the tree for this many slices of work, with a report after each.
fn run_tree(
    tree: &mut CoreTree<CostLists>,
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
