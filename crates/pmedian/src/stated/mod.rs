//! Problems with costs, capacities or rules, and the solver that each goes to.

mod compact;

use capacitated::Uncapacitated;
use location_control::{Budget, Options};
use location_core::check::CheckError;
use location_core::model::{Parameter, Plan, Settings};
use location_core::unstable::{Aim, Statement, read_rules, sweep, sweep_over};
use location_core::{Instance, Rules, Solution, SolveError};

/// The parts of a [`Statement`], which a problem's builder collects before they are checked.
#[derive(Clone, Debug)]
pub struct Stated<'a> {
    /// The instance.
    pub instance: &'a Instance,
    /// What is optimised.
    pub aim: Aim,
    /// The number of new sites, unless it is free.
    pub p: Option<usize>,
    /// The rules.
    pub rules: Rules,
}

impl<'a> Stated<'a> {
    /// A problem with no rules.
    pub fn new(instance: &'a Instance, aim: Aim, p: Option<usize>) -> Self {
        Self { instance, aim, p, rules: Rules::new() }
    }

    /// The problem that a model's `settings` ask for.
    ///
    /// # Errors
    /// When a rule is malformed.
    pub fn read(instance: &'a Instance, aim: Aim, settings: &Settings) -> Result<Self, SolveError> {
        Ok(Self {
            instance,
            aim,
            p: settings.count(Parameter::P).ok(),
            rules: read_rules(settings)?,
        })
    }

    /// Whether it is p-median, maximal covering or set covering as the papers state them.
    pub fn is_classical(&self) -> bool {
        let is_classical = match self.aim {
            Aim::Distance | Aim::Cover { fade: None, .. } => true,
            Aim::Cheapest { share: None, backup: false, .. } => self.instance.costs().is_none(),
            Aim::FixedCharge { .. } | Aim::Cover { .. } | Aim::Cheapest { .. } => false,
        };
        is_classical && self.instance.capacities().is_none() && self.rules == Rules::new()
    }

    /// The checked problem.
    ///
    /// # Errors
    /// As [`Statement::new`].
    pub fn statement(&self) -> Result<Statement<'a>, SolveError> {
        Statement::new(self.instance, self.aim, self.p, &self.rules)
    }

    /// The objective of a plan, from the problem's definition.
    ///
    /// # Errors
    /// When the problem is not valid, or the plan is not feasible.
    pub fn check(&self, plan: &Plan) -> Result<f64, CheckError> {
        self.statement()?.check(plan)
    }

    /// Solves it by the `method` of this name, from a `previous` solution if that helps. `auto`
    /// takes neither a share nor backup.
    ///
    /// # Errors
    /// When the problem is not valid or has no solution, or the method is one of the papers'.
    pub fn solve(
        &self,
        method: &str,
        options: &Options,
        previous: Option<&Solution>,
    ) -> Result<Solution, SolveError> {
        let siting = |statement: &Statement, budget: &Budget| {
            siting::solve_from(statement, previous, budget)
        };
        self.solve_with(method, options, &siting)
    }

    /// Like [`solve`](Self::solve), with the solver that `auto` uses without capacities.
    ///
    /// # Errors
    /// As [`solve`](Self::solve).
    pub fn solve_with(
        &self,
        method: &str,
        options: &Options,
        uncapacitated: Uncapacitated,
    ) -> Result<Solution, SolveError> {
        let budget = options.start()?;
        let statement = self.statement()?;
        match method {
            "auto" if statement.is_capacitated() => {
                capacitated::solve(&statement, Some(uncapacitated), &budget)
            }
            "auto" => uncapacitated(&statement, &budget),
            "mip" => compact::solve(&statement, &budget),
            _ => Err(SolveError::Parameter(format!(
                "the method {method} does not take {}; use auto or mip",
                self.extras(&statement)
            ))),
        }
    }

    /// What the problem has beyond the classical ones, in words.
    fn extras(&self, statement: &Statement) -> String {
        let is_count = |name: &String| self.p.is_some_and(|p| *name == format!("p = {p}"));
        let mut names: Vec<_> =
            statement.rule_names().into_iter().filter(|n| !is_count(n)).collect();
        names.extend(statement.is_capacitated().then(|| "capacities".to_owned()));
        names.extend(match self.aim {
            Aim::Cover { fade: Some(_), .. } => Some("fade".to_owned()),
            Aim::FixedCharge { .. } => Some("opening costs".to_owned()),
            Aim::Cheapest { .. } => Some("set covering".to_owned()),
            Aim::Distance | Aim::Cover { .. } => None,
        });
        if names.is_empty() { "rules such as relocate".to_owned() } else { names.join(", ") }
    }

    /// Solves it for each of the `counts` as `p`, within one time limit.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), when a count is out of range or none has a solution.
    pub fn sweep(
        &self,
        method: &str,
        counts: impl IntoIterator<Item = usize>,
        options: &Options,
    ) -> Result<Vec<Solution>, SolveError> {
        sweep(self.instance, counts, options, |p, options, previous| {
            Self { p: Some(p), ..self.clone() }.solve(method, options, previous)
        })
    }

    /// Solves it for each of the `budgets`, within one time limit.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), when a budget is out of range or none has a solution.
    pub fn sweep_budgets(
        &self,
        method: &str,
        budgets: impl IntoIterator<Item = f64>,
        options: &Options,
    ) -> Result<Vec<(f64, Solution)>, SolveError> {
        let budgets: Vec<_> = budgets.into_iter().collect();
        let within = |budget| Self { rules: self.rules.clone().budget(budget), ..self.clone() };
        budgets.iter().try_for_each(|&budget| within(budget).statement().map(drop))?;
        sweep_over(&budgets, options, |budget, options, previous| {
            within(budget).solve(method, options, previous)
        })
    }
}
