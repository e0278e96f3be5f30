//! The exact search of a core problem, by Lagrangean branch-and-bound or by branch-and-cut.
//!
//! The Lagrangean tree's nodes are cheap and their bounds weak, which suits few sites to choose.
//! With many, the gap is spread over independent regions. A tree then multiplies their cases, while
//! cuts only add them. Both searches run for a given amount of work and can be resumed, so that a
//! solver can alternate them with each other and with its heuristics.

use crate::core_problem::CoreProblem;
use crate::formulation::Formulation;
use crate::incumbent::Incumbent;
use crate::rounding::round_lp;
use location_control::Budget;
use location_core::SolveError;
use relax::Ascent;
use relax::selection::{ChoiceRule, Evaluator, Selection, Tree};
use setcover::{BranchAndCut, Callbacks, Program};

const BRANCH_AND_CUT: &str = "branch-and-cut";

/// A problem as a program for branch-and-cut, or `None` if the budget runs out first.
pub fn program(
    problem: &impl Formulation,
    rule: &ChoiceRule,
    multipliers: &[f64],
    budget: &Budget,
) -> Option<Program> {
    let mut program = Program::counted(problem.items(), rule.count());
    program.add_set(&[], problem.constant(), 0.0);
    for (client, &multiplier) in multipliers.iter().enumerate() {
        if budget.is_spent() {
            return None;
        }
        problem.add_client_to(&mut program, client, multiplier);
    }
    Some(program)
}

/// Lagrangean branch-and-bound on a core problem. It needs no LP solver.
#[derive(Debug)]
pub struct CoreTree<'a, P, S = P> {
    core: &'a CoreProblem<P>,
    tree: Tree<'a, S>,
}

impl<'a, P: Formulation> CoreTree<'a, P> {
    /// Prepares a search that takes at most this many volume `steps` at each node.
    ///
    /// # Errors
    /// When the core problem has not one multiplier a client.
    pub fn new(
        core: &'a CoreProblem<P>,
        steps: usize,
        best: &Incumbent,
    ) -> Result<Self, SolveError> {
        Self::on(core, &core.problem, steps, best)
    }
}

impl<'a, P: Formulation, S: Selection> CoreTree<'a, P, S> {
    /// Like [`new`](CoreTree::new), on a `root` that is the core problem in any form, with the same
    /// clients and sites.
    ///
    /// # Errors
    /// When the core problem has not one multiplier a client.
    pub fn on(
        core: &'a CoreProblem<P>,
        root: &'a S,
        steps: usize,
        best: &Incumbent,
    ) -> Result<Self, SolveError> {
        let multipliers = core.multipliers.clone();
        let mut tree = Tree::new(root, core.rule(), multipliers, best.bound(), best.goal())
            .map_err(SolveError::solver)?;
        tree.set_ascent(Ascent::volume().max_iterations(steps));
        Ok(Self { core, tree })
    }

    /// Searches for about this much [work](Selection::work), and gives `best`
    /// what it finds and proves. The `evaluator` values sites of the core problem.
    ///
    /// # Errors
    /// As [`Tree::search`].
    pub fn run(
        &mut self,
        evaluator: &impl Evaluator,
        work: usize,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        self.tree.set_incumbent(best.cost());
        self.tree.search(evaluator, work, budget).map_err(SolveError::solver)?;
        if let Some((chosen, cost)) = self.tree.best() {
            best.offer(&self.core.lift(chosen), cost);
        }
        best.raise(self.tree.bound());
        Ok(())
    }

    /// The number of nodes that wait to be explored. With none, the search is over.
    pub fn open_nodes(&self) -> usize {
        self.tree.open_nodes()
    }
}

/// Branch-and-cut on a core problem.
///
/// Solvers survive the failure of its LP solver, so that is a [warning](Budget::warn) and no error.
#[derive(Debug)]
pub struct CoreCuts<'a, P> {
    core: &'a CoreProblem<P>,
    search: BranchAndCut<'a>,
}

impl<'a, P: Formulation> CoreCuts<'a, P> {
    /// Prepares a search of the core problem's [`program`], unless the LP solver fails.
    pub fn new(core: &'a CoreProblem<P>, program: &'a Program, budget: &Budget) -> Option<Self> {
        let search =
            BranchAndCut::new(program).inspect_err(|error| budget.warn(BRANCH_AND_CUT, error));
        Some(Self { core, search: search.ok()? })
    }

    /// Searches for about this much [work](BranchAndCut::run), and gives `best` what it finds and
    /// proves. Returns the search, to be resumed, unless the LP solver has failed.
    pub fn run(
        mut self,
        evaluator: &impl Evaluator,
        work: usize,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Option<Self> {
        let result = self.search.run(
            &mut Rounder { core: self.core, evaluator, best, budget },
            work,
            budget,
        );
        best.raise(self.search.bound());
        result.inspect_err(|error| budget.warn(BRANCH_AND_CUT, error)).ok().map(|()| self)
    }
}

/// Turns a core problem's LP solutions into solutions of the full problem.
struct Rounder<'a, P, E> {
    core: &'a CoreProblem<P>,
    evaluator: &'a E,
    best: &'a mut Incumbent,
    budget: &'a Budget,
}

impl<P: Formulation, E: Evaluator> Callbacks for Rounder<'_, P, E> {
    fn round(&mut self, values: &[f64]) {
        let core = self.core;
        let mut sites =
            round_lp(&core.problem, core.rule(), &core.multipliers, values, self.budget);
        // Local search on relaxed costs can end at a solution that is truly worse, so offer both.
        self.best.offer(&core.lift(&sites), self.evaluator.cost(&sites));
        let cost = self.evaluator.improve(&mut sites);
        self.best.offer(&core.lift(&sites), cost);
    }

    fn cutoff(&self) -> f64 {
        self.best.cutoff()
    }

    fn progress(&mut self, bound: f64) {
        self.best.raise(bound);
        self.best.report(BRANCH_AND_CUT, self.budget);
    }
}
