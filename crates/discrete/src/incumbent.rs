//! The best solution and bound of a run.

use crate::costs::Costs;
use location_control::{Budget, Goal};
use relax::selection::ChoiceRule;

/// The best solution and the best lower bound so far, in a solver's costs and site indices.
///
/// It keeps the bound valid when a method discards solutions by reduced-cost fixing. It never lowers
/// a bound to the cost, so that [`Costs::solution`] can refuse an impossible one.
#[derive(Clone, Debug)]
pub struct Incumbent {
    sites: Vec<usize>,
    /// Whether every solution is made up to the same number of sites.
    is_padded: bool,
    cost: f64,
    bound: f64,
    /// No solution that has been ruled out costs less than this.
    ruled_out: f64,
    /// Midway between the greatest feasible cost, half the penalty, and the least infeasible one.
    feasible_below: f64,
    goal: Goal,
}

impl Incumbent {
    /// Starts with the first sites at an unknown cost. If the view [is trivial](Costs::is_trivial),
    /// they are proven best.
    pub fn new(costs: &Costs<'_>) -> Self {
        Self {
            bound: if costs.is_trivial() { f64::INFINITY } else { 0.0 },
            feasible_below: 0.75 * costs.penalty(),
            ..Self::with_goal(costs.goal(), &costs.rule())
        }
    }

    /// For a model with costs of its own, none of them negative, in which every set of sites that meets
    /// the `rule` is feasible. End its run with [`Goal::conclude`], which checks the bound.
    pub fn with_goal(goal: Goal, rule: &ChoiceRule) -> Self {
        Self {
            sites: (0..rule.count()).collect(),
            is_padded: true,
            cost: f64::INFINITY,
            bound: 0.0,
            ruled_out: f64::INFINITY,
            feasible_below: f64::INFINITY,
            goal,
        }
    }

    /// For a model with opening costs or rules, in which a solution is kept exactly as it is offered.
    /// It is feasible if it costs less than `feasible_below`.
    pub fn unpadded(goal: Goal, feasible_below: f64) -> Self {
        let empty = Self::with_goal(goal, &ChoiceRule::exactly(0));
        Self { is_padded: false, feasible_below, ..empty }
    }

    /// The best sites: as many as are to be chosen, unless the incumbent is [unpadded](Self::unpadded).
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// Keeps these distinct sites if they are the best yet, and says so. Where the count is
    /// fixed, too few are made up with the first others, which cannot raise the cost.
    pub fn offer(&mut self, sites: &[usize], cost: f64) -> bool {
        let better = cost < self.cost;
        if better {
            let mut sorted = sites.to_vec();
            sorted.sort_unstable();
            let spare = (0..).filter(|site| sorted.binary_search(site).is_err());
            let count = if self.is_padded { self.sites.len() } else { sites.len() };
            self.sites = sites.iter().copied().chain(spare).take(count).collect();
            self.cost = cost;
        }
        better
    }

    /// Gives the sites their indices in another view of the same problem.
    pub fn rename(&mut self, name: impl Fn(usize) -> usize) {
        self.sites.iter_mut().for_each(|site| *site = name(*site));
    }

    /// Takes over what a clone has found since it was made.
    pub fn merge(&mut self, clone: &Self) {
        self.offer(&clone.sites, clone.cost);
        self.bound = self.bound.max(clone.bound);
    }

    /// Records a lower bound on the solutions that have not been [ruled out](Self::rule_out).
    pub fn raise(&mut self, bound: f64) {
        // The comparison also keeps out a bound that is not a number.
        if bound > self.bound {
            self.bound = self.bound.max(bound.min(self.ruled_out));
        }
    }

    /// The cost from which a solution is not worth finding.
    pub fn cutoff(&self) -> f64 {
        self.goal().cutoff(self.cost())
    }

    /// The cutoff for a solver with tolerances of its own: what a solution must cost less than.
    pub fn target(&self) -> f64 {
        let goal = self.goal().tolerance(0.0);
        goal.tighten(goal.cutoff(self.cost())).min(self.cost())
    }

    /// Records that solutions at or above the cutoff are being discarded, and returns it.
    pub fn rule_out(&mut self) -> f64 {
        self.ruled_out = self.ruled_out.min(self.cutoff());
        self.ruled_out
    }

    /// Whether the best sites are known to reach every client.
    pub fn is_feasible(&self) -> bool {
        self.cost < self.feasible_below
    }

    /// The cost to beat, which for a [`Costs`] view is finite even before there is a feasible
    /// solution.
    pub fn cost(&self) -> f64 {
        self.cost.min(self.feasible_below)
    }

    /// The best lower bound on every solution.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The goal, which allows no gap until there is a feasible solution to measure it from.
    pub fn goal(&self) -> Goal {
        if self.is_feasible() { self.goal } else { self.goal.gap(0.0) }
    }

    /// Whether the bound leaves nothing worth finding.
    pub fn is_proven(&self) -> bool {
        self.bound >= self.cutoff()
    }

    /// Tells the budget's observer the cost and the bound.
    pub fn report(&self, phase: &'static str, budget: &Budget) {
        budget.report(phase, &self.goal, self.feasible_cost(), self.bound);
    }

    /// Like [`report`](Self::report), for a tree search that has this many `open` nodes.
    pub fn report_tree(&self, phase: &'static str, open: usize, budget: &Budget) {
        budget.report_tree(phase, &self.goal, self.feasible_cost(), self.bound, open);
    }

    /// The cost of the best sites, or infinity unless they are known to be feasible.
    pub fn feasible_cost(&self) -> f64 {
        if self.is_feasible() { self.cost } else { f64::INFINITY }
    }
}

/// The sum of two numbers that are not negative, rounded down so that it cannot lift a bound.
#[inline]
pub fn add_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum - a.max(b) > a.min(b) { sum.next_down() } else { sum }
}
