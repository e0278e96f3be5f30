//! A solution with its input, in every form that people read.

use super::problem::{Problem, weber_objective};
use super::record::{Input, Number, Record, Run, Step};
use super::scene::{Scene, Source};
use super::trace::Trace;
use super::{export, json};
use crate::read::{Customers, Dataset};
use location_core::Solution;
use location_core::model::{Kind, Measure, Model, Objective, Parameter, Settings};
use std::io::{self, Write};

/// A solution with its input. It displays as a summary, and writes JSON, CSV, GeoJSON and SVG.
///
/// Making one may panic when the solution is not one of that input.
///
/// ```
/// use location_io::{Dataset, Report};
///
/// fn publish(towns: &Dataset, solution: &location_core::Solution) -> std::io::Result<()> {
///     let report = Report::mclp(towns, solution, 500.0);
///     println!("{report}");
///     report.write_map(std::fs::File::create("map.svg")?)
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Report<'a> {
    pub(crate) title: &'static str,
    pub(crate) objective: Objective,
    /// The parameters that are distances, and so have the input's unit.
    pub(crate) distances: Vec<&'static str>,
    pub(crate) record: Record,
    pub(crate) scene: Scene<'a>,
    pub(crate) trace: Option<Trace>,
}

impl<'a> Report<'a> {
    /// The report of any discrete model, which was solved with these `settings`.
    pub fn new(
        dataset: &'a Dataset,
        model: &dyn Model,
        settings: &Settings,
        solution: &Solution,
    ) -> Self {
        let scene = Scene::discrete(dataset, solution);
        let input = Input::new(&dataset.settings, dataset.format, &dataset.notes);
        let is_p = |own: &Parameter| own.name() == Parameter::P && own.is_required_with(settings);
        let counted = settings.count(Parameter::P).is_ok() || model.parameters().iter().any(is_p);
        let (instance, mut objective) = (dataset.instance(), model.objective());
        if objective.measure() == Measure::Sites && instance.costs().is_some() {
            objective = Objective::minimize("opening cost", Measure::Sites);
        }
        let run = Run::discrete(solution, instance, objective.measure(), counted, &scene);
        let mut record = Record::new(model.name(), run, &scene, input);
        record.ask(model, settings);
        record.serve(solution, &scene);
        record.warnings = dataset.warnings_for(model, settings);
        let parameters = model.parameters().into_iter();
        let distances =
            parameters.filter(|own| *own.kind() == Kind::Distance).map(|own| own.name()).collect();
        Self { title: model.title(), objective, distances, record, scene, trace: None }
    }

    /// The report of a p-median problem.
    pub fn pmedian(dataset: &'a Dataset, solution: &Solution) -> Self {
        Self::new(dataset, &pmedian::PMedianModel, &Settings::new(), solution)
    }

    /// The report of a maximal covering problem.
    pub fn mclp(dataset: &'a Dataset, solution: &Solution, radius: f64) -> Self {
        Self::new(
            dataset,
            &covering::MclpModel,
            &Settings::new().with(Parameter::RADIUS, radius),
            solution,
        )
    }

    /// The report of a set covering problem.
    pub fn lscp(dataset: &'a Dataset, solution: &Solution, radius: f64) -> Self {
        Self::new(
            dataset,
            &covering::LscpModel,
            &Settings::new().with(Parameter::RADIUS, radius),
            solution,
        )
    }

    /// The report of a p-center problem.
    pub fn pcenter(dataset: &'a Dataset, solution: &Solution) -> Self {
        Self::new(dataset, &covering::PCenterModel, &Settings::new(), solution)
    }

    /// The report of a Weber problem, whose `instance` was [built](Customers::builder) from these
    /// customers.
    pub fn weber(
        customers: &'a Customers,
        instance: &weber::Instance,
        solution: &weber::Solution,
    ) -> Self {
        let scene = Scene::weber(customers, solution, instance.norm());
        let input = Input::new(&customers.settings, customers.format, &customers.notes);
        let mut record =
            Record::new(Problem::Weber.name(), Run::new(solution.outcome()), &scene, input);
        record.place(instance, solution, &scene);
        record.warnings.extend(customers.warnings().map(str::to_owned));
        Self {
            title: "Weber",
            objective: weber_objective(),
            distances: Vec::new(),
            record,
            scene,
            trace: None,
        }
    }

    /// The method's name; the default is `auto`.
    pub fn method(mut self, name: impl Into<String>) -> Self {
        self.record.method = name.into();
        self
    }

    /// The bound that a certificate proves. It also takes the place of a weaker bound of the solver's.
    pub fn certified_bound(mut self, bound: f64) -> Self {
        let run = &mut self.record.run;
        let (sign, objective) =
            (if self.objective.is_maximized() { -1.0 } else { 1.0 }, run.objective.0);
        run.certified_bound = Some(Number(bound));
        if run.bound.is_some_and(|own| sign * own.0 < sign * bound)
            && sign * bound <= sign * objective
        {
            run.bound = Some(Number(bound));
            run.gap = run.gap_to(bound).map(Number);
        }
        self
    }

    /// Adds a warning to those that the input drew, such as one from the solver.
    pub fn warning(mut self, text: impl Into<String>) -> Self {
        self.record.warnings.push(text.into());
        self
    }

    /// The solutions for several values of `p`, of which the report's own is usually the last.
    pub fn sweep(mut self, solutions: &[Solution]) -> Self {
        self.record.sweep = solutions.iter().filter_map(|own| self.step(own, true)).collect();
        self
    }

    /// The solutions for several budgets, each with its budget.
    pub fn sweep_budgets(mut self, solutions: &[(f64, Solution)]) -> Self {
        let step = |(budget, solution): &(f64, Solution)| {
            let step = self.step(solution, self.record.run.p.is_some())?;
            Some(Step { budget: Some(Number(*budget)), ..step })
        };
        self.record.sweep = solutions.iter().filter_map(step).collect();
        self
    }

    fn step(&self, solution: &Solution, counted: bool) -> Option<Step> {
        let Source::Discrete(dataset) = self.scene.source else { return None };
        let (instance, measure) = (dataset.instance(), self.objective.measure());
        let run = Run::discrete(solution, instance, measure, counted, &self.scene);
        Some(Step::new(run, solution, instance))
    }

    /// The run's progress, for [`write_plot`](Self::write_plot).
    pub fn trace(mut self, trace: &Trace) -> Self {
        self.trace = Some(trace.clone());
        self
    }

    /// Writes the result in schema 1, which [`Saved`](crate::Saved) reads.
    ///
    /// # Errors
    /// When writing fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        json::write(out, &self.record)
    }

    /// Writes one row a client with its site and distance, or one row a flow.
    ///
    /// # Errors
    /// When writing fails.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        export::csv(&self.scene, out)
    }

    /// Writes the open sites and the clients as points, and flows as lines.
    ///
    /// # Errors
    /// When the input has no coordinates, or writing fails.
    pub fn write_geojson(&self, out: impl Write) -> io::Result<()> {
        export::geojson(&self.scene, out)
    }
}
