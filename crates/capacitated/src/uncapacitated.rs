//! The relaxation that drops the capacities, for which faster solvers exist.
//!
//! Its bound holds with capacities too. It comes early when the candidates are very many, and is the
//! stronger one when a cover needs its sites to reach the clients and not to hold them.

use crate::model::{Incumbent, Model};
use crate::tuning;
use location_control::Budget;
use location_core::unstable::Statement;
use location_core::{Solution, SolveError};

/// A solver for statements without capacities.
pub type Uncapacitated<'s> = &'s dyn Fn(&Statement, &Budget) -> Result<Solution, SolveError>;

/// Raises the bound to that of the relaxation, and returns the free sites of its solution, if any.
pub(crate) fn relax(
    model: &Model,
    solver: Uncapacitated,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<Vec<usize>, SolveError> {
    // With spacing the relaxation may never reach its gap, and would hold up a run without a limit.
    if best.is_done(budget) || model.has_conflicts() {
        return Ok(Vec::new());
    }
    let statement = model.statement.without_capacities();
    let gap = budget.gap().max(tuning::UNCAPACITATED_GAP);
    let solution =
        match solver(&statement, &budget.share(tuning::UNCAPACITATED_TIME).nested_to(gap)) {
            Ok(solution) => solution,
            // The solver with capacities has other limits, and may still find a solution.
            Err(SolveError::TooLarge { .. } | SolveError::NoSolution(_)) => return Ok(Vec::new()),
            Err(error) => return Err(error),
        };
    // The map from a cost to its objective is its own inverse.
    solution.bound().into_iter().for_each(|bound| best.raise(model.goal.objective(bound)));
    best.report("root", budget);
    let chosen = statement.chosen_in(&solution);
    Ok(model
        .free_sites()
        .filter(|&s| chosen.binary_search(&model.sites[s].origin).is_ok())
        .collect())
}
