//! Reading a result back, and recomputing it from its input.

use super::problem::{Problem, weber_objective};
use super::record::{Backup, Flow, Number, Record, Run, SCHEMA, Site};
use super::recording::opening_cost;
use crate::error::{ErrorKind, ReadError, quoted};
use crate::read::decode::{decode, normalized, read_bytes};
use crate::{Customers, Dataset, Reader};
use location_core::model::{Measure, Model, Objective, Plan, Settings, Value};
use location_core::{Instance, check};
use serde::Deserialize;
use std::collections::HashMap;
use std::path::Path;

/// Sums of the same terms in another order differ by less than this share.
const ROUNDING: f64 = 1e-9;
/// The relative gap within which a second objective counts as proven, as a first one does.
const PROVEN_WITHIN: f64 = 1e-6;
/// Integers are exact in an `f64` up to here, and so is an objective's step.
const EXACT_BELOW: f64 = 9e15;

/// Why a saved result does not hold. Positions are 0-based.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The sites or assignments are not a solution.
    #[error(transparent)]
    Infeasible(#[from] check::CheckError),
    /// The objective is not that of the solution.
    #[error("the objective is saved as {saved}, but recomputes to {recomputed}")]
    #[non_exhaustive]
    Objective {
        /// The objective in the file.
        saved: f64,
        /// The objective on this input.
        recomputed: f64,
    },
    /// A field is missing, or contradicts another or the input.
    #[error("{0}")]
    Inconsistent(String),
}

/// The assignments and flows of a run, as they are saved.
type Service<'a> = (&'a Option<Vec<Option<usize>>>, &'a Option<Vec<Flow>>);

fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), VerifyError> {
    if holds { Ok(()) } else { Err(VerifyError::Inconsistent(fault())) }
}

fn missing(field: &str) -> VerifyError {
    VerifyError::Inconsistent(format!("the result has no `{field}`"))
}

fn inconsistent(cause: impl ToString) -> VerifyError {
    VerifyError::Inconsistent(cause.to_string())
}

fn sites_of(run: &Run) -> Result<Vec<usize>, VerifyError> {
    Ok(run.sites.as_ref().ok_or_else(|| missing("sites"))?.iter().map(|site| site.index).collect())
}

/// A result that was written as JSON.
///
/// Verifying shows that the solution is feasible and has the saved objective, and that bound, gap
/// and status agree with it. Only a certificate, or solving again, can show that the bound is valid.
///
/// ```
/// use location_io::Saved;
///
/// # let folder = tempfile::tempdir()?;
/// # let [towns, result] = ["towns.csv", "result.json"].map(|name| folder.path().join(name));
/// std::fs::write(&towns, "x,y\n0,0\n3,4\n")?;
/// let json = r#"{"schema": 1, "problem": "pmedian", "status": "finished", "objective": 5,
///                "sites": [{"index": 0}]}"#;
/// std::fs::write(&result, json)?;
/// assert_eq!(Saved::read(&result)?.verify(&location_io::read(&towns)?)?, 5.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Saved {
    record: Record,
    reader: Option<Reader>,
}

impl Saved {
    /// Reads a result of schema 1.
    ///
    /// # Errors
    /// When the file is unreadable, not a result, or of a later schema.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        #[derive(Deserialize)]
        struct Version {
            schema: u32,
        }
        let path = path.as_ref();
        let fault = |message: String| ReadError::new(ErrorKind::Unrecognized, path, message);
        let (text, _) = decode(path, &read_bytes(path)?, None)?;
        if !(text.trim_start().starts_with('{') && text.contains("\"schema\"")) {
            return Err(fault("is not a result as --json or --out FILE.json writes it".into()));
        }
        let malformed = |error| ReadError::json(path, &error);
        let Version { schema } = serde_json::from_str(&text).map_err(malformed)?;
        if schema != SCHEMA {
            return Err(fault(format!("has schema {schema}, but this version reads {SCHEMA}")));
        }
        let record: Record = serde_json::from_str(&text).map_err(malformed)?;
        let settings = record.input.as_ref().map(|input| input.settings(path)).transpose();
        let reader = settings.map_err(|error| fault(error.to_string()))?.map(Reader);
        Ok(Self { record, reader })
    }

    /// Replaces the covering radius, or gives one to a result that lacks it.
    #[must_use]
    pub fn radius(mut self, radius: f64) -> Self {
        self.record.radius = Some(Number(radius));
        self
    }

    /// The problem that was solved.
    pub fn problem(&self) -> Problem {
        self.record.problem.parse().unwrap_or(Problem::Other)
    }

    /// The [name](Model::name) of the model that was solved, or `weber`.
    pub fn model_name(&self) -> &str {
        &self.record.problem
    }

    /// The reader of the input, if the result names it. A file that is no longer at its path is
    /// looked for beside the result.
    pub fn reader(&self) -> Option<&Reader> {
        self.reader.as_ref()
    }

    /// The bound that the result says its certificate proves.
    pub fn certified_bound(&self) -> Option<f64> {
        self.record.run.certified_bound.map(|bound| bound.0)
    }

    /// The settings that a discrete result was solved with; in a sweep, those of its last step.
    ///
    /// # Errors
    /// When one that the `model` needs is missing.
    pub fn settings(&self, model: &dyn Model) -> Result<Settings, VerifyError> {
        let run = &self.record.run;
        let added = sites_of(run)?.len().saturating_sub(run.closed.len());
        self.record.settings(model, run.p, added, None).map_err(missing)
    }

    /// The instance of a Weber result: these `customers`, with its facilities and its norm.
    ///
    /// # Errors
    /// When the result has no facilities, or they do not suit the customers.
    pub fn weber_instance(&self, customers: &Customers) -> Result<weber::Instance, VerifyError> {
        let record = &self.record;
        let facilities = record.facilities.as_ref().ok_or_else(|| missing("facilities"))?;
        let norm = record.norm.as_deref().unwrap_or("l2").parse().map_err(inconsistent)?;
        let builder = customers.builder().facilities(facilities.len()).norm(norm);
        let builder = match &record.capacities {
            Some(capacities) => builder.capacities(capacities.iter().map(|capacity| capacity.0)),
            // A result that names its input also says whether it had capacities.
            None if self.reader.is_some() => builder.uncapacitated(),
            None => builder,
        };
        builder.build().map_err(inconsistent)
    }

    /// Recomputes a result of p-median, maximal covering, set covering or p-center, as
    /// [`verify_with`](Self::verify_with) does for any model.
    ///
    /// # Errors
    /// At the first thing that does not hold, and when the result is of another model.
    pub fn verify(&self, dataset: &Dataset) -> Result<f64, VerifyError> {
        let remedy = if self.problem() == Problem::Weber { "verify_weber" } else { "verify_with" };
        let other =
            || format!("the result is of {}; check it with `{remedy}`", quoted(self.model_name()));
        let model = self.problem().model().ok_or_else(|| VerifyError::Inconsistent(other()))?;
        self.verify_with(model, dataset)
    }

    /// Recomputes a discrete result, and each step of its sweep, with its model's checker, and
    /// returns the objective.
    ///
    /// # Errors
    /// At the first thing that does not hold.
    pub fn verify_with(&self, model: &dyn Model, dataset: &Dataset) -> Result<f64, VerifyError> {
        let (record, instance) = (&self.record, dataset.instance());
        require(instance.capacities().is_none() || model.keeps_capacities(), || {
            format!("{} does not keep to capacities", model.name())
        })?;
        require(record.problem == model.name(), || {
            format!("the result is of {}, not of `{}`", quoted(&record.problem), model.name())
        })?;
        let service = (&record.assignments, &record.flows);
        let objective = self.recompute(model, instance, &record.run, None, service)?;
        for step in &record.sweep {
            let service = (&step.assignments, &step.flows);
            self.recompute(model, instance, &step.run, step.budget, service).map_err(|error| {
                let (name, value) = step.varied();
                VerifyError::Inconsistent(format!("at {name} = {value}, {error}"))
            })?;
        }
        Ok(objective)
    }

    fn recompute(
        &self,
        model: &dyn Model,
        instance: &Instance,
        run: &Run,
        budget: Option<Number>,
        (assignments, flows): Service,
    ) -> Result<f64, VerifyError> {
        let flow =
            |flow: &Flow| Some(location_core::Flow::new(flow.site?, flow.client?, flow.amount?.0));
        let flows: Option<Vec<_>> = flows.iter().flatten().map(flow).collect();
        let flows = flows.ok_or_else(|| missing("site`, `client` or `amount"))?;
        let (sites, closed) = (sites_of(run)?, Vec::from_iter(run.closed.iter().map(|s| s.index)));
        let plan = Plan::new(&sites).with_flows(&flows).with_closed(&closed);
        let plan = plan.with_backup(run.backup.as_ref().map(|backup| backup.weight.0));
        let plan = assignments.as_deref().map_or(plan, |all| plan.with_assignments(all));
        let added = sites.len().saturating_sub(closed.len());
        let settings = self.record.settings(model, run.p, added, budget).map_err(missing)?;
        settings.check(model).map_err(inconsistent)?;
        let objective = model.check(instance, &settings, &plan).map_err(|error| match error {
            check::CheckError::Violated(why) => VerifyError::Inconsistent(why),
            other => other.into(),
        })?;
        self.check_figures(instance, run, &plan, objective)?;
        for site in run.sites.iter().flatten().chain(&run.closed) {
            require(site.index < instance.site_count(), || {
                format!("there is no site {}", site.index)
            })?;
            let own = instance.site_id(site.index);
            // Results of workbooks were once saved without the zeros that a cell's format shows.
            let differs = |id: &&str| normalized(id) != own && *id != own.trim_start_matches('0');
            if let Some(id) = site.id.as_deref().filter(differs) {
                let (index, id, own) = (site.index, quoted(id), quoted(&own));
                require(false, || format!("site {index} is saved as {id}, but is {own}"))?;
            }
        }
        let p = run.p.unwrap_or(added);
        require(p == added, || format!("p is {p}, but {added} sites are open"))?;
        let step = model
            .step(instance, &settings)
            .filter(|_| instance.total_weight().max(objective) < EXACT_BELOW);
        self.compare(run, objective, model.objective(), step).map(|()| objective)
    }

    /// Checks the costs, loads and backup that are saved beside a feasible plan's objective.
    fn check_figures(
        &self,
        instance: &Instance,
        run: &Run,
        plan: &Plan,
        objective: f64,
    ) -> Result<(), VerifyError> {
        let agree = |name: &str, saved: Option<Number>, own: f64, scale: f64| {
            let saved = saved.map_or(own, |saved| saved.0);
            let holds = (saved - own).abs() <= ROUNDING * scale.max(own);
            require(holds, || format!("{name} is saved as {saved}, but is {own}"))
        };
        let opening = opening_cost(instance, plan.sites()).unwrap_or(0.0);
        agree("the opening cost", run.opening_cost, opening, 0.0)?;
        agree("the transport cost", run.transport_cost, objective - opening, objective)?;
        if let Some(Backup { weight, bound }) = run.backup {
            let room = bound.map_or(f64::INFINITY, |bound| bound.0 - weight.0);
            let slack = instance.total_weight() * ROUNDING;
            require(room >= -slack, || "the weight covered twice beats its own bound".into())?;
            let is_proven = run.status != "optimal" || room <= slack + PROVEN_WITHIN * weight.0;
            require(is_proven, || "the status is optimal, but the backup is not proven".into())?;
        }
        let is_asked = self.record.parameters.get("backup") == Some(&Value::Switch(true));
        require(!is_asked || run.backup.is_some(), || "the result has no `backup`".into())?;
        for Site { index, place, .. } in run.sites.iter().flatten().chain(&self.record.existing) {
            let own =
                |all: Option<&[f64]>| all.and_then(|all| all.get(*index).copied().map(Number));
            let holds = [(place.cost, instance.costs()), (place.capacity, instance.capacities())]
                .into_iter()
                .all(|(saved, all)| saved.is_none() || saved == own(all))
                && place.group.as_deref().is_none_or(|group| instance.group(*index) == Some(group));
            require(holds, || format!("site {index} has another cost, capacity or group"))?;
        }
        if instance.capacities().is_none() {
            return Ok(());
        }
        let mut loads = HashMap::new();
        let whole = plan.assignments().unwrap_or_default().iter().zip(instance.demands());
        let whole = whole.filter_map(|(site, &demand)| Some(((*site)?, demand)));
        let parts = plan.flows().iter().map(|flow| (flow.site(), flow.amount()));
        for (site, demand) in whole.filter(|_| plan.flows().is_empty()).chain(parts) {
            *loads.entry(site).or_insert(0.0) += demand;
        }
        let existing = self.record.existing.iter().filter(|_| std::ptr::eq(run, &self.record.run));
        run.sites.iter().flatten().chain(existing).try_for_each(|site| {
            let load = loads.get(&site.index).copied().unwrap_or(0.0);
            agree(&format!("the load of site {}", site.index), site.place.load, load, 0.0)
        })
    }

    /// Recomputes a Weber result, and returns the objective.
    ///
    /// # Errors
    /// At the first thing that does not hold.
    pub fn verify_weber(&self, customers: &Customers) -> Result<f64, VerifyError> {
        let record = &self.record;
        let facilities = record.facilities.as_ref().ok_or_else(|| missing("facilities"))?;
        let points = facilities.iter().map(|place| Some([place.x?.0, place.y?.0]));
        let points: Vec<_> = points.collect::<Option<_>>().ok_or_else(|| missing("x` or `y"))?;
        let flows = record.flows.as_ref().ok_or_else(|| missing("flows"))?.iter();
        let flow =
            |flow: &Flow| Some(weber::Flow::new(flow.facility?, flow.customer?, flow.amount?.0));
        let flows: Option<Vec<_>> = flows.map(flow).collect();
        let flows = flows.ok_or_else(|| missing("facility`, `customer` or `amount"))?;
        let instance = self.weber_instance(customers)?;
        let cost = weber::check::cost(&instance, &points, &flows).map_err(inconsistent)?;
        self.compare(&record.run, cost, weber_objective(), None).map(|()| cost)
    }

    fn compare(
        &self,
        run: &Run,
        recomputed: f64,
        objective: Objective,
        step: Option<f64>,
    ) -> Result<(), VerifyError> {
        let saved = run.objective.0;
        // Covered weight is the total less the rest, so its rounding scales with the total.
        let total = if objective.measure() == Measure::Weight {
            self.record.statistics.weight.0
        } else {
            0.0
        };
        let slack = ROUNDING * recomputed.abs() + 1e-13 * total;
        if (saved - recomputed).abs() > slack || !recomputed.is_finite() {
            return Err(VerifyError::Objective { saved, recomputed });
        }
        let room =
            |bound: f64| if objective.is_maximized() { bound - saved } else { saved - bound };
        if let Some(Number(bound)) = run.certified_bound {
            require(room(bound) >= -slack, || {
                format!("the objective {saved} beats its certified bound {bound}")
            })?;
        }
        let optimal = run.status == "optimal";
        let Some(bound) = run.bound.map(|bound| bound.0) else {
            return require(!optimal, || "the status is optimal, but there is no bound".into());
        };
        let room = room(bound);
        require(room >= -slack, || format!("the objective {saved} beats its own bound {bound}"))?;
        let gap = if room == 0.0 { 0.0 } else { (room / saved).abs() };
        let told = run.gap.map_or(gap, |gap| gap.0);
        let agrees = told == gap || (told - gap).abs() <= 1e-9;
        require(agrees, || format!("the gap is saved as {told}, but is {gap}"))?;
        let proven = gap <= objective.tolerance() && step.is_none_or(|step| room < step);
        require(!optimal || proven, || format!("the status is optimal at a gap of {gap}"))
    }
}
