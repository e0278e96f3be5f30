//! The best plan and the best bound of a run.

use super::{Model, Plan};
use location_control::{Budget, Goal};

/// The best plan so far, which need not be feasible, and the best lower bound.
#[derive(Clone, Debug)]
pub(crate) struct Incumbent {
    plan: Option<Plan>,
    /// The least cost of a feasible solution. It may be that of a solution outside this model.
    cost: f64,
    bound: f64,
    /// No feasible solution costs this much.
    worst: f64,
    goal: Goal,
    /// The bound to report, if this model lacks sites and so has none for the whole problem.
    shown: Option<f64>,
}

impl Incumbent {
    pub(crate) fn new(model: &Model) -> Self {
        Self::below(model, f64::INFINITY)
    }

    /// An incumbent that wants only plans below this cost.
    pub(crate) fn below(model: &Model, cost: f64) -> Self {
        Self { plan: None, cost, bound: 0.0, worst: model.worst(), goal: model.goal, shown: None }
    }

    /// An incumbent for a model with only some of the sites, whose reports carry the `outer` bound.
    pub(crate) fn within(model: &Model, outer: &Self) -> Self {
        Self { bound: outer.bound, shown: Some(outer.bound), ..Self::new(model) }
    }

    /// Keeps a plan if it is the best yet, and says so.
    pub(crate) fn offer(&mut self, plan: Plan) -> bool {
        let is_better = plan.cost() < self.cost
            || (self.cost.is_infinite()
                && plan.missing.is_finite()
                && self.plan.as_ref().is_none_or(|best| plan.beats(best)));
        if is_better {
            (self.cost, self.plan) = (plan.cost(), Some(plan));
        }
        is_better
    }

    /// Wants only plans below this cost from now on, which a solution outside this model has.
    pub(crate) fn lower_to(&mut self, cost: f64) {
        if cost < self.cost {
            (self.cost, self.plan) = (cost, None);
        }
    }

    /// The best plan, which is feasible if the [cost](Self::cost) is finite.
    pub(crate) fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    pub(crate) fn into_plan(self) -> Option<Plan> {
        self.plan
    }

    /// The cost to beat, which is infinite while no feasible solution is known.
    pub(crate) fn cost(&self) -> f64 {
        self.cost
    }

    /// The bound from which nothing is worth finding. It is finite, and never rises.
    pub(crate) fn cutoff(&self) -> f64 {
        self.goal.cutoff(self.cost).min(self.worst)
    }

    /// Records a lower bound on every solution.
    pub(crate) fn raise(&mut self, bound: f64) {
        self.bound = self.bound.max(bound);
    }

    /// Records a lower bound from a search that discards what reaches the cutoff.
    pub(crate) fn raise_to_cutoff(&mut self, bound: f64) {
        self.raise(bound.min(self.cutoff()));
    }

    pub(crate) fn bound(&self) -> f64 {
        self.bound
    }

    /// Whether nothing is left to find. With no feasible plan, that proves that there is none.
    pub(crate) fn is_proven(&self) -> bool {
        self.bound >= self.cutoff()
    }

    /// Whether the search is over, by proof or by its limits.
    pub(crate) fn is_done(&self, budget: &Budget) -> bool {
        self.is_proven() || budget.is_spent()
    }

    /// Tells the budget's observer the cost and the bound.
    pub(crate) fn report(&self, phase: &'static str, budget: &Budget) {
        budget.report(phase, &self.goal, self.cost, self.shown.unwrap_or(self.bound));
    }

    /// Like [`report`](Self::report), for a tree search that has this many `open` nodes.
    pub(crate) fn report_tree(&self, phase: &'static str, open: usize, budget: &Budget) {
        budget.report_tree(phase, &self.goal, self.cost, self.bound, open);
    }
}
