//! A model, its settings and its limits, owned together.

use location_control::{Options, UnknownName};
use location_core::check::CheckError;
use location_core::model::{Model, Parameter, Plan, Settings, Value};
use location_core::{Instance, Solution, SolveError};

/// Every discrete model of this build. The command has one subcommand for each.
pub fn models() -> &'static [&'static dyn Model] {
    &[
        #[cfg(feature = "pmedian")]
        &pmedian::PMedianModel,
        #[cfg(feature = "pmedian")]
        &pmedian::FixedChargeModel,
        #[cfg(feature = "covering")]
        &covering::MclpModel,
        #[cfg(feature = "covering")]
        &covering::LscpModel,
        #[cfg(feature = "covering")]
        &covering::PCenterModel,
        #[cfg(feature = "covering")]
        &covering::DispersionModel,
    ]
}

/// A question for any discrete model. It borrows no instance, so it can be kept, sent to another
/// thread, and asked of one instance after another.
///
/// ```
/// use facloc::{Instance, Request};
///
/// let request = Request::named("mclp")?.set("p", 1).set("radius", 1.5);
/// let towns = Instance::planar([[0.0, 0.0], [1.0, 0.0], [9.0, 0.0]]).build()?;
/// let solution = request.solve(&towns)?;
/// assert_eq!((solution.objective(), request.check(&towns, &solution)?), (2.0, 2.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Request {
    model: &'static dyn Model,
    settings: Settings,
    options: Options,
}

impl Request {
    /// A request for a model, which may be your own.
    pub fn new(model: &'static dyn Model) -> Self {
        Self { model, settings: Settings::new(), options: Options::new() }
    }

    /// A request for the one of the [`models`] that has this name.
    ///
    /// # Errors
    /// When none has.
    pub fn named(name: &str) -> Result<Self, UnknownName> {
        let found = models().iter().find(|model| model.name() == name);
        let unknown =
            || UnknownName::new(name, models().iter().map(|model| model.name()).collect());
        found.map(|&model| Self::new(model)).ok_or_else(unknown)
    }

    /// Sets one of the model's [parameters](Model::parameters).
    pub fn set(self, name: impl Into<String>, value: impl Into<Value>) -> Self {
        Self { settings: self.settings.with(name, value), ..self }
    }

    /// Names one of the model's [methods](Model::methods).
    pub fn method(self, name: impl Into<String>) -> Self {
        Self { settings: self.settings.with_method(name), ..self }
    }

    /// Sets the limits, the seed and the observer.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// The model.
    pub fn model(&self) -> &'static dyn Model {
        self.model
    }

    /// What has been set.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Solves an instance.
    ///
    /// # Errors
    /// When a setting is missing, unknown to the model or out of range, and as the model's solver.
    pub fn solve(&self, instance: &Instance) -> Result<Solution, SolveError> {
        self.admit(instance, &self.settings)?;
        self.model.solve(instance, &self.settings, &self.options)
    }

    /// Solves it for each of the `counts` as `p`, as [`Model::sweep`] does.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), and when the model has no `p`.
    pub fn sweep(
        &self,
        instance: &Instance,
        counts: impl IntoIterator<Item = usize>,
    ) -> Result<Vec<Solution>, SolveError> {
        self.admit(instance, &self.settings.clone().with(Parameter::P, 0))?;
        self.model.sweep(instance, &self.settings, &mut counts.into_iter(), &self.options)
    }

    /// Solves it for each of the `budgets`, as [`Model::sweep_budgets`] does.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), and when the model has no budget.
    pub fn sweep_budgets(
        &self,
        instance: &Instance,
        budgets: impl IntoIterator<Item = f64>,
    ) -> Result<Vec<(f64, Solution)>, SolveError> {
        self.admit(instance, &self.settings.clone().with(Parameter::BUDGET, 0.0))?;
        let budgets: Vec<_> = budgets.into_iter().collect();
        self.model.sweep_budgets(instance, &self.settings, &budgets, &self.options)
    }

    /// Refuses settings and capacities that the model would not honour.
    fn admit(&self, instance: &Instance, settings: &Settings) -> Result<(), SolveError> {
        settings.check(self.model)?;
        if self.model.keeps_capacities() {
            return Ok(());
        }
        SolveError::check_uncapacitated(instance, self.model.name())
    }

    /// Recomputes the objective of a solution with the model's checker.
    ///
    /// # Errors
    /// When it is not feasible, or does not open the `p` sites that were set.
    pub fn check(&self, instance: &Instance, solution: &Solution) -> Result<f64, CheckError> {
        let open = solution.sites().len().saturating_sub(solution.closed().len());
        if let Some(p) = self.settings.count(Parameter::P).ok().filter(|&p| p != open) {
            return Err(CheckError::Violated(format!("p is {p}, but {open} sites are open")));
        }
        self.model.check(instance, &self.settings, &Plan::from(solution))
    }

    /// Searches for a certificate of a solution's bound, within this request's options, as
    /// [`prove`](crate::certify::prove) does.
    ///
    /// ```
    /// use facloc::{Instance, Request};
    ///
    /// let request = Request::named("mclp")?.set("p", 1).set("radius", 1.5);
    /// let towns = Instance::planar([[0.0, 0.0], [1.0, 0.0], [9.0, 0.0]]).build()?;
    /// let proof = request.certify(&towns, &request.solve(&towns)?)?;
    /// assert_eq!(proof.bound(), 2.0);
    /// proof.certificate().write(std::io::sink())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When the model or a setting has no certificate, or the solution is of another instance.
    #[cfg(feature = "certify")]
    pub fn certify(
        &self,
        instance: &Instance,
        solution: &Solution,
    ) -> Result<prover::Proof, prover::CertificateError> {
        let problem = prover::Problem::new(self.model.name(), instance, &self.settings)?;
        prover::prove(&problem, solution, &self.options)
    }

    /// The report of a solution to this request, as [`Report::new`](location_io::Report::new).
    #[cfg(feature = "io")]
    pub fn report<'a>(
        &self,
        dataset: &'a location_io::Dataset,
        solution: &Solution,
    ) -> location_io::Report<'a> {
        location_io::Report::new(dataset, self.model, &self.settings, solution)
    }
}
