//! The covering problems as [`Model`]s, for requests, reports and the command.

use crate::lscp::Lscp;
use crate::method::Method;
use crate::pcenter::PCenter;
use crate::problem::Mclp;
use graphpart::Cut;
use location_control::Options;
use location_core::check::{self, CheckError};
use location_core::model::{Kind, Measure, Model, Objective, Parameter, Plan, Settings};
use location_core::unstable::{Aim, read_rules, rule_parameters, weight_step};
use location_core::{Instance, Solution, SolveError};
use pmedian::unstable::{PaperSettings, Stated, choice};

/// [`Mclp`] by name. Its parameters are `p`, `radius`, `fade`, those of the [`Rules`](crate::Rules)
/// but `max-distance`, `clusters`, `cut`, and those of the methods that it shares with p-median: `interchange`, `stabilization` and `random-columns`.
#[derive(Clone, Copy, Debug)]
pub struct MclpModel;

fn mclp<'a>(
    instance: &'a Instance,
    settings: &Settings,
    options: &Options,
) -> Result<Mclp<'a>, SolveError> {
    let papers = PaperSettings::read(settings)?;
    let problem = Mclp::with_count(
        instance,
        settings.count(Parameter::P).ok(),
        settings.number(Parameter::RADIUS)?,
    )
    .rules(read_rules(settings)?)
    .method(choice(settings.method())?.unwrap_or_default())
    .interchange(papers.interchange)
    .stabilization(papers.stabilization)
    .seed_duals(papers.seed_duals)
    .options(options.clone());
    let problem = choice(settings.text("cut").ok())?.into_iter().fold(problem, Mclp::cut);
    let problem = settings.number("fade").into_iter().fold(problem, Mclp::fade);
    Ok(settings.count("clusters").into_iter().fold(problem, Mclp::clusters))
}

impl Model for MclpModel {
    fn name(&self) -> &'static str {
        "mclp"
    }

    fn title(&self) -> &'static str {
        "maximal covering"
    }

    fn summary(&self) -> &'static str {
        "Open p sites that cover the most weight within a radius"
    }

    fn objective(&self) -> Objective {
        Objective::maximize("covered weight", Measure::Weight)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let clusters = "The number of clusters for lagclus; fewer give a better bound and take \
                        longer [default: 10]";
        let cuts = Kind::Choice(Cut::ALL.iter().map(|cut| cut.name()).collect());
        let fade = "Cover falls linearly from full at the radius to none at this distance";
        let own =
            [Parameter::p(), Parameter::radius(), Parameter::new("fade", Kind::Distance, fade)];
        let lagclus = [
            Parameter::new("clusters", Kind::Count, clusters),
            Parameter::new(
                "cut",
                cuts,
                "What lagclus keeps small between its clusters [default: demand]",
            ),
        ];
        let problem = own.into_iter().chain(rule_parameters(&["max-distance"]));
        problem.chain(lagclus).chain(PaperSettings::parameters()).collect()
    }

    fn methods(&self) -> Vec<&'static str> {
        Method::ALL.iter().map(|method| method.name()).collect()
    }

    fn keeps_capacities(&self) -> bool {
        true
    }

    fn step(&self, instance: &Instance, settings: &Settings) -> Option<f64> {
        weight_step(instance)
            .filter(|_| !settings.is_on("split") && settings.number("fade").is_err())
    }

    fn check(
        &self,
        instance: &Instance,
        settings: &Settings,
        plan: &Plan,
    ) -> Result<f64, CheckError> {
        let radius = settings.number(Parameter::RADIUS)?;
        let aim = Aim::Cover { radius, fade: settings.number("fade").ok() };
        let stated = Stated::read(instance, aim, settings)?;
        if !stated.is_classical() {
            return stated.check(plan);
        }
        let covered = check::covered_weight(instance, plan.sites(), radius)?;
        plan.check_nearest(instance, radius).map(|()| covered)
    }

    fn solve(
        &self,
        instance: &Instance,
        settings: &Settings,
        options: &Options,
    ) -> Result<Solution, SolveError> {
        mclp(instance, settings, options)?.solve()
    }

    fn sweep(
        &self,
        instance: &Instance,
        settings: &Settings,
        counts: &mut dyn Iterator<Item = usize>,
        options: &Options,
    ) -> Result<Vec<Solution>, SolveError> {
        mclp(instance, settings, options)?.sweep(counts)
    }

    fn sweep_budgets(
        &self,
        instance: &Instance,
        settings: &Settings,
        budgets: &[f64],
        options: &Options,
    ) -> Result<Vec<(f64, Solution)>, SolveError> {
        mclp(instance, settings, options)?.sweep_budgets(budgets.iter().copied())
    }
}

/// [`Lscp`] by name. Its parameters are `radius`, `share`, `backup`, and those of the
/// [`Rules`](crate::Rules) but `max-distance` and `relocate`.
#[derive(Clone, Copy, Debug)]
pub struct LscpModel;

fn lscp<'a>(instance: &'a Instance, settings: &Settings) -> Result<Lscp<'a>, SolveError> {
    let problem = Lscp::new(instance, settings.number(Parameter::RADIUS)?)
        .backup(settings.is_on("backup"))
        .rules(read_rules(settings)?)
        .method(choice(settings.method())?.unwrap_or_default());
    Ok(settings.number("share").into_iter().fold(problem, Lscp::share))
}

impl Model for LscpModel {
    fn name(&self) -> &'static str {
        "lscp"
    }

    fn title(&self) -> &'static str {
        "set covering"
    }

    fn summary(&self) -> &'static str {
        "Open the fewest sites that cover everyone, or the cheapest"
    }

    fn objective(&self) -> Objective {
        Objective::minimize("sites to open", Measure::Sites)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let own = [
            Parameter::radius(),
            Parameter::new(
                "share",
                Kind::Number,
                "Cover only this fraction of the weight, such as 0.95",
            ),
            Parameter::new(
                "backup",
                Kind::Switch,
                "Among the best covers, cover the most weight twice",
            ),
        ];
        own.into_iter().chain(rule_parameters(&["max-distance", "relocate"])).collect()
    }

    fn methods(&self) -> Vec<&'static str> {
        vec![Method::Auto.name(), Method::Mip.name()]
    }

    fn counts_costs(&self, _: &Settings) -> bool {
        true
    }

    fn keeps_capacities(&self) -> bool {
        true
    }

    fn step(&self, instance: &Instance, settings: &Settings) -> Option<f64> {
        lscp(instance, settings).ok()?.stated().statement().ok()?.step()
    }

    fn check(
        &self,
        instance: &Instance,
        settings: &Settings,
        plan: &Plan,
    ) -> Result<f64, CheckError> {
        let radius = settings.number(Parameter::RADIUS)?;
        let stated = lscp(instance, settings)?.stated();
        if !stated.is_classical() {
            return stated.check(plan);
        }
        let largest = check::largest_distance(instance, plan.sites())?;
        if largest > radius {
            return Err(CheckError::Violated(format!("a client is {largest} from its site")));
        }
        plan.check_nearest(instance, radius).map(|()| plan.sites().len() as f64)
    }

    fn solve(
        &self,
        instance: &Instance,
        settings: &Settings,
        options: &Options,
    ) -> Result<Solution, SolveError> {
        lscp(instance, settings)?.options(options.clone()).solve()
    }
}

/// [`PCenter`] by name. Its parameter is `p`.
#[derive(Clone, Copy, Debug)]
pub struct PCenterModel;

impl Model for PCenterModel {
    fn name(&self) -> &'static str {
        "pcenter"
    }

    fn title(&self) -> &'static str {
        "p-center"
    }

    fn summary(&self) -> &'static str {
        "Open p sites with the least largest distance"
    }

    fn objective(&self) -> Objective {
        Objective::minimize("largest distance", Measure::Distance)
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::p()]
    }

    fn check(&self, instance: &Instance, _: &Settings, plan: &Plan) -> Result<f64, CheckError> {
        let largest = check::largest_distance(instance, plan.sites())?;
        plan.check_nearest(instance, f64::INFINITY).map(|()| largest)
    }

    fn solve(
        &self,
        instance: &Instance,
        settings: &Settings,
        options: &Options,
    ) -> Result<Solution, SolveError> {
        PCenter::new(instance, settings.count(Parameter::P)?).options(options.clone()).solve()
    }

    fn sweep(
        &self,
        instance: &Instance,
        _: &Settings,
        counts: &mut dyn Iterator<Item = usize>,
        options: &Options,
    ) -> Result<Vec<Solution>, SolveError> {
        PCenter::new(instance, 0).options(options.clone()).sweep(counts)
    }
}
