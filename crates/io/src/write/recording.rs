//! Filling a record from a solution, and taking a model's settings back out of it.

use super::record::{Backup, Flow, Input, Number, Place, Record, Run, SCHEMA, Step};
use super::scene::Scene;
use location_core::model::{self, Measure, Model, Parameter, Value};
use location_core::{Instance, Solution};

impl Run {
    /// The gap between the objective and a bound, unless only the objective is zero.
    pub(super) fn gap_to(&self, bound: f64) -> Option<f64> {
        let difference = (self.objective.0 - bound).abs();
        Some(if difference == 0.0 { 0.0 } else { difference / self.objective.0.abs() })
            .filter(|gap| gap.is_finite())
    }

    /// A discrete solve, with its sites by name alone. It has a `p` if that was `counted`.
    pub(super) fn discrete(
        solution: &Solution,
        instance: &Instance,
        measure: Measure,
        counted: bool,
        scene: &Scene,
    ) -> Self {
        let (sites, closed) = (solution.sites(), solution.closed());
        let named = |sites: &[usize]| sites.iter().map(|&site| scene.named(site)).collect();
        let opening = opening_cost(instance, sites);
        let transport = opening.filter(|_| measure == Measure::Cost);
        let backup = |second: &location_control::Outcome| Backup {
            weight: Number(second.objective()),
            bound: second.bound().map(Number),
        };
        Self {
            p: counted.then(|| sites.len().saturating_sub(closed.len())),
            opening_cost: opening.map(Number),
            transport_cost: transport.map(|cost| Number((solution.objective() - cost).max(0.0))),
            backup: solution.backup().map(backup),
            sites: Some(named(sites)),
            closed: named(closed),
            ..Self::new(solution.outcome())
        }
    }
}

/// What new sites cost, if the instance says. An index that is out of range costs nothing.
pub(super) fn opening_cost(instance: &Instance, sites: &[usize]) -> Option<f64> {
    let costs = instance.costs()?;
    Some(sites.iter().filter_map(|&site| costs.get(site)).fold(0.0, |sum, cost| sum + cost))
}

impl Step {
    pub(super) fn new(run: Run, solution: &Solution, instance: &Instance) -> Self {
        let is_kept = instance.capacities().is_some();
        let assignments = is_kept.then(|| solution.assignments().to_vec());
        Self { run, budget: None, assignments, flows: flows(solution) }
    }
}

fn flows(solution: &Solution) -> Option<Vec<Flow>> {
    let flow = |flow: &location_core::Flow| Flow {
        site: Some(flow.site()),
        client: Some(flow.client()),
        amount: Some(Number(flow.amount())),
        ..Flow::default()
    };
    (!solution.flows().is_empty()).then(|| solution.flows().iter().map(flow).collect())
}

impl Record {
    pub(super) fn new(problem: &str, run: Run, scene: &Scene, input: Input) -> Self {
        let (method, statistics) = ("auto".to_owned(), scene.statistics());
        Self {
            schema: SCHEMA,
            problem: problem.to_owned(),
            method,
            run,
            statistics,
            unit: scene.unit().map(|unit| unit.symbol.to_owned()),
            input: Some(input).filter(|input| !input.path.is_empty()),
            ..Self::default()
        }
    }

    /// Records what was asked. `p` and `radius` have fields of their own.
    pub(super) fn ask(&mut self, model: &dyn Model, settings: &model::Settings) {
        self.radius = settings.number(Parameter::RADIUS).ok().map(Number);
        let others =
            settings.iter().filter(|(name, _)| ![Parameter::P, Parameter::RADIUS].contains(name));
        self.parameters = others.map(|(name, value)| (name.to_owned(), value.clone())).collect();
        self.method =
            settings.method().or(model.methods().first().copied()).unwrap_or_default().to_owned();
    }

    /// The settings of a run again, with its own `budget` in a sweep, or the name of a required one that is missing. A result that
    /// was written by hand may leave `p` out, or carry a radius that its model has no use for.
    pub(super) fn settings(
        &self,
        model: &dyn Model,
        p: Option<usize>,
        added: usize,
        budget: Option<Number>,
    ) -> Result<model::Settings, &'static str> {
        let add =
            |all: model::Settings, (name, value): (&String, &Value)| all.with(name, value.clone());
        let mut settings = self.parameters.iter().fold(model::Settings::new(), add);
        for parameter in model.parameters() {
            let (name, required) = (parameter.name(), parameter.is_required_with(&settings));
            let value = match name {
                Parameter::P => (required || p.is_some()).then_some(added.into()),
                Parameter::RADIUS => self.radius.map(|radius| radius.0.into()),
                Parameter::BUDGET if budget.is_some() => budget.map(|budget| budget.0.into()),
                _ => self.parameters.get(name).cloned(),
            };
            match value {
                Some(value) => settings = settings.with(name, value),
                None if required => return Err(name),
                None => {}
            }
        }
        Ok(settings)
    }

    /// Records a discrete solution's sites, and how they serve the clients.
    pub(super) fn serve(&mut self, solution: &Solution, scene: &Scene) {
        (self.run.sites, self.existing) = (Some(scene.sites(false)), scene.sites(true));
        self.assignments = Some(solution.assignments().to_vec());
        self.flows = flows(solution);
    }

    pub(super) fn place(
        &mut self,
        instance: &weber::Instance,
        solution: &weber::Solution,
        scene: &Scene,
    ) {
        let facility = |(hub, &[x, y]): (_, &[f64; 2])| Place {
            x: Some(Number(x)),
            y: Some(Number(y)),
            ..scene.place(hub)
        };
        let flow = |flow: &weber::Flow| Flow {
            facility: Some(flow.facility()),
            customer: Some(flow.customer()),
            amount: Some(Number(flow.amount())),
            ..Flow::default()
        };
        self.facilities =
            Some(scene.hubs.iter().zip(solution.facilities()).map(facility).collect());
        self.flows = Some(solution.flows().iter().map(flow).collect());
        self.norm = Some(instance.norm().to_string());
        self.capacities =
            instance.capacities().map(|all| all.iter().copied().map(Number).collect());
    }
}
