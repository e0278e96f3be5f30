//! The core problem: what presolve and reduced-cost fixing (Beasley 1993) leave to be decided.

use crate::formulation::Formulation;
use crate::incumbent::Incumbent;
use crate::root::Root;
use crate::rounding::complete;
use location_control::Budget;
use relax::selection::{ChoiceRule, Evaluator, Fixing};

/// A problem on the undecided sites, with its multipliers and the way back to the full problem.
#[derive(Clone, Debug)]
pub struct CoreProblem<P> {
    /// The reduced problem. Its clients may be merged or dropped, but its sites keep their indices.
    pub problem: P,
    /// One for each of the problem's clients.
    pub multipliers: Vec<f64>,
    rule: ChoiceRule,
    /// The full problem's index of each site, in ascending order.
    sites: Vec<usize>,
    /// The full problem's sites that are open in every solution of this one.
    taken: Vec<usize>,
}

impl<P: Formulation> CoreProblem<P> {
    /// The full `problem`, with nothing decided.
    pub fn new(problem: P, rule: &ChoiceRule, multipliers: Vec<f64>) -> Self {
        let (rule, sites) = (rule.limited_to(problem.items()), (0..problem.items()).collect());
        Self { problem, multipliers, rule, sites, taken: Vec::new() }
    }

    /// A `problem` that the caller has built on the free sites of a `fixing`, with the taken ones
    /// open. The `rule` is the full problem's.
    pub fn from_fixing(
        problem: P,
        rule: &ChoiceRule,
        multipliers: Vec<f64>,
        fixing: Fixing,
    ) -> Self {
        let rule = rule.restrict(&fixing.taken, &fixing.free);
        Self { problem, multipliers, rule, sites: fixing.free, taken: fixing.taken }
    }

    /// Opens the sites `taken`, and drops all others but the sites `free`, given in ascending order.
    #[must_use]
    pub fn restricted(&self, taken: &[usize], free: &[usize]) -> Self {
        let (problem, kept) = self.problem.restrict(taken, free);
        Self {
            problem,
            multipliers: kept.into_iter().map(|client| self.multipliers[client]).collect(),
            rule: self.rule.restrict(taken, free),
            sites: free.iter().map(|&site| self.sites[site]).collect(),
            taken: self.lift(taken),
        }
    }

    /// Which sets of the undecided sites may open.
    pub fn rule(&self) -> &ChoiceRule {
        &self.rule
    }

    /// Replaces the rule for the undecided sites, as a sweep does. That is valid only while no site
    /// has been fixed by reduced cost.
    pub fn set_rule(&mut self, rule: &ChoiceRule) {
        self.rule = rule.limited_to(self.problem.items());
    }

    /// The full problem's solution that these sites stand for.
    pub fn lift(&self, chosen: &[usize]) -> Vec<usize> {
        self.taken.iter().copied().chain(chosen.iter().map(|&site| self.sites[site])).collect()
    }

    /// The full problem's index of each undecided site, in ascending order.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// Those of the full problem's `sites` that are undecided here.
    pub fn undecided(&self, sites: &[usize]) -> Vec<usize> {
        sites.iter().filter_map(|site| self.sites.binary_search(site).ok()).collect()
    }

    /// Those of the full problem's `sites` that are undecided here, completed greedily.
    pub fn project(&self, sites: &[usize], budget: &Budget) -> Vec<usize> {
        complete(&self.problem, &self.rule, self.undecided(sites), budget)
    }

    /// Offers the solution that these sites stand for, and says if it was kept. The problem's
    /// [cost](Formulation::cost) must be the true one, and not that of a relaxation.
    pub fn offer(&self, chosen: &[usize], best: &mut Incumbent) -> bool {
        best.offer(&self.lift(chosen), self.problem.cost(chosen))
    }

    /// If there is only one solution, [offers](Self::offer) it and raises the bound to its cost.
    /// Says whether it did.
    pub fn close_if_decided(&self, best: &mut Incumbent) -> bool {
        let Some(only) = self.rule.only_choice(self.problem.items()) else { return false };
        self.offer(&only, best);
        best.raise(self.problem.cost(&only));
        true
    }
}

/// For a problem whose costs are the true ones.
impl<P: Formulation> Evaluator for CoreProblem<P> {
    fn cost(&self, chosen: &[usize]) -> f64 {
        self.problem.cost(chosen)
    }
}

impl<P: Formulation> Root for CoreProblem<P> {
    type Problem = P;

    fn problem(&self) -> &P {
        &self.problem
    }

    fn rule(&self) -> ChoiceRule {
        self.rule.clone()
    }

    fn submit(&mut self, sites: Vec<usize>, best: &mut Incumbent, _: &Budget) {
        self.offer(&sites, best);
    }
}
