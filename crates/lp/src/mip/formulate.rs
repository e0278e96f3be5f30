//! States a model through `good_lp`, which translates it for each back end.

use super::Search;
use good_lp::{Expression, ProblemVariables, Solver, SolverModel, Variable, variable};

/// The scaled model in the solver's own form, or `None` if the search must stop first.
pub(crate) fn formulate<S: Solver>(search: &Search, solver: S) -> Option<S::Model> {
    let mip = &search.mip;
    let mut problem = ProblemVariables::new();
    let mut objective = Expression::with_capacity(mip.costs.len());
    let mut variables: Vec<Variable> = Vec::with_capacity(mip.costs.len());
    for ((cost, &(lower, upper)), &integer) in mip.costs.iter().zip(&mip.bounds).zip(&mip.integer) {
        let definition = variable().min(lower).max(upper);
        let added = problem.add(if integer { definition.integer() } else { definition });
        objective.add_mul(cost * search.scale, added);
        variables.push(added);
    }
    let mut model = problem.minimise(objective).using(solver);
    for (row, (&lower, &upper)) in mip.rows.lower.iter().zip(&mip.rows.upper).enumerate() {
        if search.must_stop() {
            return None;
        }
        let length = mip.rows.entries(row).size_hint().0;
        let sum = || {
            let mut sum = Expression::with_capacity(length);
            mip.rows.entries(row).for_each(|(at, weight)| sum.add_mul(weight, variables[at]));
            sum
        };
        if length == 0 {
            continue;
        }
        if lower == upper {
            model.add_constraint(sum().eq(lower));
            continue;
        }
        if lower.is_finite() {
            model.add_constraint(sum().geq(lower));
        }
        if upper.is_finite() {
            model.add_constraint(sum().leq(upper));
        }
    }
    Some(model)
}
