//! Dispersion as a [`Model`], with its checker.

use super::Dispersion;
use location_control::Options;
use location_core::check::CheckError;
use location_core::model::{Measure, Model, Objective, Parameter, Plan, Settings};
use location_core::unstable::{
    Aim, SiteDistances, Statement, distance_step, read_rules, rule_parameters,
};
use location_core::{Instance, SiteRole, Solution, SolveError};

/// [`Dispersion`] by name. Its parameters are `p`, `budget` and `limit`.
#[derive(Clone, Copy, Debug)]
pub struct DispersionModel;

impl Model for DispersionModel {
    fn name(&self) -> &'static str {
        "dispersion"
    }

    fn title(&self) -> &'static str {
        "p-dispersion"
    }

    fn summary(&self) -> &'static str {
        "Open p sites with the greatest least distance between them"
    }

    fn objective(&self) -> Objective {
        Objective::maximize("least distance between sites", Measure::Distance)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let rules = rule_parameters(&["min-spacing", "relocate", "max-distance", "split"]);
        [Parameter::p()].into_iter().chain(rules).collect()
    }

    fn step(&self, instance: &Instance, _: &Settings) -> Option<f64> {
        distance_step(instance)
    }

    fn check(
        &self,
        instance: &Instance,
        settings: &Settings,
        plan: &Plan,
    ) -> Result<f64, CheckError> {
        let violated = |error: SolveError| CheckError::Violated(error.to_string());
        // Covering at any distance has the same rules and assignments, and need serve nobody.
        let (aim, rules) =
            (Aim::Cover { radius: f64::MAX, fade: None }, read_rules(settings).map_err(violated)?);
        Statement::new(instance, aim, Some(plan.sites().len()), &rules)
            .map_err(violated)?
            .check(plan)?;
        let between = SiteDistances::new(instance, self.name()).map_err(violated)?;
        let existing: Vec<_> = instance.sites_with(SiteRole::Existing).collect();
        let mut least = f64::INFINITY;
        for (at, &site) in plan.sites().iter().enumerate() {
            let others = existing.iter().chain(&plan.sites()[..at]);
            least = others.map(|&other| between.distance(site, other)).fold(least, f64::min);
        }
        Ok(least)
    }

    fn solve(
        &self,
        instance: &Instance,
        settings: &Settings,
        options: &Options,
    ) -> Result<Solution, SolveError> {
        let problem = Dispersion::new(instance, settings.count(Parameter::P)?);
        problem.rules(read_rules(settings)?).options(options.clone()).solve()
    }
}
