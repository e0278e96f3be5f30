//! What a discrete model must say for reports, `verify`, maps and the command to serve it.

mod objective;
mod parameter;
mod plan;
mod settings;
pub(crate) mod sweep;

pub use objective::{Measure, Objective};
pub use parameter::{Kind, Parameter};
pub use plan::Plan;
pub use settings::{SettingError, Settings, Value};

use crate::error::SolveError;
use crate::instance::Instance;
use crate::solution::Solution;
use crate::solution::check::CheckError;
use location_control::Options;
use std::fmt::Debug;

/// A discrete location model: its name, objective, parameters, checker and solver.
///
/// A model has no state. What is asked of it comes as [`Settings`], which have been
/// [checked](Settings::check) against its parameters.
///
/// ```
/// use location_control::{Goal, Options};
/// use location_core::check::{self, CheckError};
/// use location_core::model::{Measure, Model, Objective, Plan, Settings};
/// use location_core::{Instance, Solution, SolveError};
///
/// /// The one site with the least total weighted distance, by enumeration.
/// #[derive(Debug)]
/// struct OneMedian;
///
/// impl Model for OneMedian {
///     fn name(&self) -> &'static str {
///         "one-median"
///     }
///
///     fn objective(&self) -> Objective {
///         Objective::minimize("total weighted distance", Measure::WeightedDistance)
///     }
///
///     fn check(&self, instance: &Instance, _: &Settings, plan: &Plan) -> Result<f64, CheckError> {
///         if plan.sites().len() != 1 {
///             return Err(CheckError::Violated("exactly one site must open".into()));
///         }
///         plan.check_nearest(instance, f64::INFINITY)?;
///         check::total_distance(instance, plan.sites())
///     }
///
///     fn solve(
///         &self,
///         instance: &Instance,
///         _: &Settings,
///         options: &Options,
///     ) -> Result<Solution, SolveError> {
///         let budget = options.start()?;
///         let cost = |site| Some((check::total_distance(instance, &[site]).ok()?, site));
///         let best = (0..instance.site_count()).filter_map(cost).min_by(|a, b| a.0.total_cmp(&b.0));
///         let none = || SolveError::infeasible(instance, "no one site reaches all", Vec::new());
///         let (cost, site) = best.ok_or_else(none)?;
///         let outcome = Goal::minimize().conclude(cost, Some(cost), &budget)?;
///         let builder = Solution::builder(instance, [site]).assign_nearest(f64::INFINITY, &budget);
///         Ok(builder.build(outcome)?)
///     }
/// }
///
/// let line = Instance::planar([[0.0, 0.0], [1.0, 0.0], [5.0, 0.0]]).build()?;
/// let solution = OneMedian.solve(&line, &Settings::new(), &Options::new())?;
/// assert_eq!(OneMedian.check(&line, &Settings::new(), &Plan::from(&solution))?, 5.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Model: Debug + Send + Sync {
    /// Its command, and its `problem` in a saved result, such as `mclp`.
    fn name(&self) -> &'static str;

    /// Its name in the literature, such as "maximal covering".
    fn title(&self) -> &'static str {
        self.name()
    }

    /// What it does in one line, for the command's help.
    fn summary(&self) -> &'static str {
        self.title()
    }

    /// What it minimises or maximises.
    fn objective(&self) -> Objective;

    /// What may or must be said to ask for it. Each parameter is a flag of its command.
    fn parameters(&self) -> Vec<Parameter> {
        Vec::new()
    }

    /// The names of its methods, the default first.
    fn methods(&self) -> Vec<&'static str> {
        vec!["auto"]
    }

    /// Whether it cannot do without the sites' opening costs. The command then reads them unasked.
    fn needs_costs(&self) -> bool {
        false
    }

    /// Whether opening costs change its answer. The command warns of costs that do not.
    fn counts_costs(&self, settings: &Settings) -> bool {
        self.needs_costs() || settings.number(Parameter::BUDGET).is_ok()
    }

    /// Whether it keeps to the sites' capacities. If not, a request refuses an instance that has them.
    fn keeps_capacities(&self) -> bool {
        false
    }

    /// A number that divides the objective of every solution, if one is known. A result is then
    /// `optimal` only if its bound is less than this step away.
    fn step(&self, _instance: &Instance, _settings: &Settings) -> Option<f64> {
        None
    }

    /// Recomputes a plan's objective from the definition of the model, with no solver code. That
    /// `p` sites are opened, and one more for each that closes, is checked for it.
    ///
    /// # Errors
    /// When the plan is not feasible.
    fn check(
        &self,
        instance: &Instance,
        settings: &Settings,
        plan: &Plan,
    ) -> Result<f64, CheckError>;

    /// Solves the model within the limits of the `options`.
    ///
    /// # Errors
    /// When a setting does not suit the instance, or no solution is found.
    fn solve(
        &self,
        instance: &Instance,
        settings: &Settings,
        options: &Options,
    ) -> Result<Solution, SolveError>;

    /// Solves it for each of the `counts` as `p`, within one time limit. A count for which no sites
    /// reach every client is left out. Override this to start each solve from the one before.
    ///
    /// # Errors
    /// Before any solve when a count is out of range, and then as [`solve`](Self::solve).
    fn sweep(
        &self,
        instance: &Instance,
        settings: &Settings,
        counts: &mut dyn Iterator<Item = usize>,
        options: &Options,
    ) -> Result<Vec<Solution>, SolveError> {
        sweep::sweep(instance, counts, options, |p, options, _| {
            self.solve(instance, &settings.clone().with(Parameter::P, p), options)
        })
    }

    /// Solves it for each of the `budgets`, within one time limit, and gives each solution with its
    /// budget. One that allows no solution is left out.
    ///
    /// # Errors
    /// As [`solve`](Self::solve).
    fn sweep_budgets(
        &self,
        instance: &Instance,
        settings: &Settings,
        budgets: &[f64],
        options: &Options,
    ) -> Result<Vec<(f64, Solution)>, SolveError> {
        sweep::sweep_over(budgets, options, |budget, options, _| {
            self.solve(instance, &settings.clone().with(Parameter::BUDGET, budget), options)
        })
    }
}

impl Settings {
    /// Checks that the `model` knows each setting and the method, that each is of its parameter's
    /// kind, and that none that it requires is missing.
    ///
    /// # Errors
    /// At the first that does not hold.
    pub fn check(&self, model: &dyn Model) -> Result<(), SettingError> {
        self.check_against(model.name(), &model.parameters(), &model.methods())
    }
}
