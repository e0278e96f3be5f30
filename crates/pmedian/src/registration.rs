//! The p-median and fixed-charge problems as [`Model`]s, for requests, reports and the command.

use crate::method::Method;
use crate::papers::settings::{PaperSettings, choice};
use crate::problem::PMedian;
use crate::stated::Stated;
use location_control::Options;
use location_core::check::{self, CheckError};
use location_core::model::{Kind, Measure, Model, Objective, Parameter, Plan, Settings};
use location_core::unstable::{Aim, distance_step, rule_parameters, weight_step};
use location_core::{Instance, Solution, SolveError};

/// [`PMedian`] by name. Its parameters are `p`, those of the [`Rules`](crate::Rules),
/// `interchange`, `stabilization` and `random-columns`.
#[derive(Clone, Copy, Debug)]
pub struct PMedianModel;

fn problem<'a>(
    instance: &'a Instance,
    settings: &Settings,
    options: &Options,
) -> Result<PMedian<'a>, SolveError> {
    let papers = PaperSettings::read(settings)?;
    Ok(PMedian::from_parts(Stated::read(instance, Aim::Distance, settings)?)
        .method(choice(settings.method())?.unwrap_or_default())
        .interchange(papers.interchange)
        .stabilization(papers.stabilization)
        .seed_duals(papers.seed_duals)
        .options(options.clone()))
}

impl Model for PMedianModel {
    fn name(&self) -> &'static str {
        "pmedian"
    }

    fn title(&self) -> &'static str {
        "p-median"
    }

    fn summary(&self) -> &'static str {
        "Open p sites with the least total weighted distance"
    }

    fn objective(&self) -> Objective {
        Objective::minimize("total weighted distance", Measure::WeightedDistance)
    }

    fn parameters(&self) -> Vec<Parameter> {
        [Parameter::p()]
            .into_iter()
            .chain(rule_parameters(&[]))
            .chain(PaperSettings::parameters())
            .collect()
    }

    fn methods(&self) -> Vec<&'static str> {
        Method::ALL.iter().map(|method| method.name()).collect()
    }

    fn keeps_capacities(&self) -> bool {
        true
    }

    fn step(&self, instance: &Instance, settings: &Settings) -> Option<f64> {
        Some(weight_step(instance)? * distance_step(instance)?).filter(|_| !settings.is_on("split"))
    }

    fn check(
        &self,
        instance: &Instance,
        settings: &Settings,
        plan: &Plan,
    ) -> Result<f64, CheckError> {
        let stated = Stated::read(instance, Aim::Distance, settings)?;
        if !stated.is_classical() {
            return stated.check(plan);
        }
        let total = check::total_distance(instance, plan.sites())?;
        plan.check_nearest(instance, f64::INFINITY).map(|()| total)
    }

    fn solve(
        &self,
        instance: &Instance,
        settings: &Settings,
        options: &Options,
    ) -> Result<Solution, SolveError> {
        problem(instance, settings, options)?.solve()
    }

    fn sweep(
        &self,
        instance: &Instance,
        settings: &Settings,
        counts: &mut dyn Iterator<Item = usize>,
        options: &Options,
    ) -> Result<Vec<Solution>, SolveError> {
        problem(instance, settings, options)?.sweep(counts)
    }

    fn sweep_budgets(
        &self,
        instance: &Instance,
        settings: &Settings,
        budgets: &[f64],
        options: &Options,
    ) -> Result<Vec<(f64, Solution)>, SolveError> {
        problem(instance, settings, options)?.sweep_budgets(budgets.iter().copied())
    }
}

/// [`FixedCharge`](crate::FixedCharge) by name. Its parameters are `p`, `rate` and those of the
/// [`Rules`](crate::Rules), all optional.
#[derive(Clone, Copy, Debug)]
pub struct FixedChargeModel;

fn fixed_charge<'a>(instance: &'a Instance, settings: &Settings) -> Result<Stated<'a>, SolveError> {
    let rate = settings.number("rate").unwrap_or(1.0);
    Stated::read(instance, Aim::FixedCharge { rate }, settings)
}

fn method(settings: &Settings) -> &str {
    settings.method().unwrap_or(Method::default().name())
}

impl Model for FixedChargeModel {
    fn name(&self) -> &'static str {
        "fixed-charge"
    }

    fn title(&self) -> &'static str {
        "fixed-charge location"
    }

    fn summary(&self) -> &'static str {
        "Open the sites with the least cost of opening plus transport"
    }

    fn objective(&self) -> Objective {
        Objective::minimize("total cost", Measure::Cost)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let rate = "The cost of a unit of weight over a unit of distance [default: 1]";
        let own = [Parameter::p().required(false), Parameter::new("rate", Kind::Number, rate)];
        own.into_iter().chain(rule_parameters(&[])).collect()
    }

    fn methods(&self) -> Vec<&'static str> {
        vec![Method::Auto.name(), Method::Mip.name()]
    }

    fn needs_costs(&self) -> bool {
        true
    }

    fn keeps_capacities(&self) -> bool {
        true
    }

    fn step(&self, instance: &Instance, settings: &Settings) -> Option<f64> {
        fixed_charge(instance, settings).ok()?.statement().ok()?.step()
    }

    fn check(
        &self,
        instance: &Instance,
        settings: &Settings,
        plan: &Plan,
    ) -> Result<f64, CheckError> {
        fixed_charge(instance, settings)?.check(plan)
    }

    fn solve(
        &self,
        instance: &Instance,
        settings: &Settings,
        options: &Options,
    ) -> Result<Solution, SolveError> {
        fixed_charge(instance, settings)?.solve(method(settings), options, None)
    }

    fn sweep(
        &self,
        instance: &Instance,
        settings: &Settings,
        counts: &mut dyn Iterator<Item = usize>,
        options: &Options,
    ) -> Result<Vec<Solution>, SolveError> {
        fixed_charge(instance, settings)?.sweep(method(settings), counts, options)
    }

    fn sweep_budgets(
        &self,
        instance: &Instance,
        settings: &Settings,
        budgets: &[f64],
        options: &Options,
    ) -> Result<Vec<(f64, Solution)>, SolveError> {
        fixed_charge(instance, settings)?.sweep_budgets(
            method(settings),
            budgets.iter().copied(),
            options,
        )
    }
}
