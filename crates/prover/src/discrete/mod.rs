//! Proofs for a sum of costs: a Lagrangean ascent at the root, and then a tree if the model has no row
//! but the count.

mod lagrangean;
mod lists;
mod model;
mod nodes;
mod program;
mod recorder;
mod root;
mod tree;

use crate::{Result, tuning};
use certify::unstable::Discrete;
use location_control::{Budget, Goal};
use location_core::Solution;
use model::Model;
use recorder::Recorder;

/// What is to be proven.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    goal: Goal,
    /// The cost of a solution, or one that the bound may never reach.
    cost: f64,
    /// A node whose bound reaches this needs no more work.
    cutoff: f64,
}

impl Target {
    /// The bound of a solution, or less if the budget's gap allows.
    pub(crate) fn of(problem: &Discrete, solution: &Solution, budget: &Budget) -> Self {
        let goal = problem.statement().goal(budget).step(problem.step().unwrap_or(0.0));
        // The map from a cost to its objective is its own inverse.
        let cost = goal.objective(solution.objective());
        let bound = solution.bound().map_or(cost, |bound| goal.objective(bound));
        let enough = if problem.step().is_some() { goal.gap(0.0).cutoff(bound) } else { bound };
        Self { goal, cost, cutoff: goal.cutoff(cost).min(enough) }
    }

    /// That more than this many sites are needed.
    pub(crate) fn more_than(count: usize) -> Self {
        let (goal, cost) = (Goal::minimize().step(1.0), count as f64 + 1.0);
        Self { goal, cost, cutoff: goal.cutoff(cost) }
    }

    /// The bound at which a search stops, so that the checker's is still at the cutoff.
    fn stop(&self) -> f64 {
        self.cutoff + tuning::CLEARANCE * self.cost.max(self.goal.objective(self.cost))
    }
}

/// How far a search goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    Root,
    Tree,
}

/// The lines of a proof, after the header.
#[derive(Debug)]
pub(crate) struct Found {
    pub(crate) steps: String,
    /// Whether the checker's sums are known to reach the target.
    pub(crate) is_reached: bool,
}

/// Proves as much of the target as the budget allows. The `open` sites are those of a good solution.
pub(crate) fn prove(
    problem: &Discrete,
    target: Target,
    open: &[usize],
    depth: Depth,
    budget: &Budget,
) -> Result<Found> {
    if target.cutoff <= 0.0 || budget.is_spent() {
        // No cost is negative, which the checker knows.
        return Ok(Found { steps: "leaf\n".to_owned(), is_reached: target.cutoff <= 0.0 });
    }
    let share = &budget.share(tuning::ROOT_TIME);
    let (mut model, mut recorder) =
        (Model::new(problem, target, share), Recorder::new(problem, target));
    let root = root::ascend(&mut model, open, &mut recorder, share)?;
    let may_branch = model.has_only_count() && model.clients.len() <= tuning::MOST_TREE_CLIENTS;
    // If the root has taken all of its time, the rest is needed for the check.
    if depth == Depth::Tree && may_branch && root.bound < target.cutoff && !share.is_spent() {
        return tree::search(model, root, open.len(), recorder, budget);
    }
    recorder.only_root(root)
}
