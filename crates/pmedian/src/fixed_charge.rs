//! The fixed-charge location problem.

use crate::method::Method;
use crate::stated::Stated;
use location_control::Options;
use location_core::unstable::Aim;
use location_core::{Instance, Rules, Solution, SolveError};

/// The fixed-charge location problem of Balinski (1965): the least total of the new sites'
/// [opening costs](location_core::InstanceBuilder::costs) and of rate × weight × distance.
///
/// It is also known as the uncapacitated facility location problem, or as the capacitated one if
/// the instance has [capacities](location_core::InstanceBuilder::capacities). The method is exact,
/// and has a solution and a bound whenever it is stopped.
///
/// ```
/// use pmedian::{FixedCharge, Instance};
///
/// let towns = Instance::planar([[0.0, 0.0], [1.0, 0.0], [9.0, 0.0]]).costs([3.0, 2.0, 4.0]).build()?;
/// let solution = FixedCharge::new(&towns).solve()?;
/// assert_eq!((solution.sites(), solution.objective()), (&[1, 2][..], 7.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct FixedCharge<'a> {
    stated: Stated<'a>,
    method: Method,
    options: Options,
}

impl<'a> FixedCharge<'a> {
    /// The problem of opening any number of sites, beside any that exist.
    pub fn new(instance: &'a Instance) -> Self {
        let stated = Stated::new(instance, Aim::FixedCharge { rate: 1.0 }, None);
        Self { stated, method: Method::default(), options: Options::new() }
    }

    /// Opens exactly this many sites.
    pub fn p(mut self, p: usize) -> Self {
        self.stated.p = Some(p);
        self
    }

    /// The cost of a unit of weight over a unit of distance; the default is 1.
    pub fn rate(mut self, rate: f64) -> Self {
        self.stated.aim = Aim::FixedCharge { rate };
        self
    }

    /// The rules that the plan must keep, in place of any given before.
    pub fn rules(mut self, rules: Rules) -> Self {
        self.stated.rules = rules;
        self
    }

    /// [`Method::Auto`], which is the default, or [`Method::Mip`].
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Limits, seed and observer.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Solves the problem. A run that is stopped early returns its best solution and bound.
    ///
    /// # Errors
    /// When the instance has no costs, a number is out of range, or no plan was found that keeps the
    /// rules and serves every client.
    pub fn solve(&self) -> Result<Solution, SolveError> {
        self.stated.solve(self.method.name(), &self.options, None)
    }

    /// Solves the problem for each of the `counts` as `p`, as [`PMedian::sweep`](crate::PMedian::sweep) does.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), when a count is out of range or none has a solution.
    pub fn sweep(
        &self,
        counts: impl IntoIterator<Item = usize>,
    ) -> Result<Vec<Solution>, SolveError> {
        self.stated.sweep(self.method.name(), counts, &self.options)
    }

    /// Solves it for each of the `budgets`, as [`PMedian::sweep_budgets`](crate::PMedian::sweep_budgets) does.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), when a budget is out of range or none has a solution.
    pub fn sweep_budgets(
        &self,
        budgets: impl IntoIterator<Item = f64>,
    ) -> Result<Vec<(f64, Solution)>, SolveError> {
        self.stated.sweep_budgets(self.method.name(), budgets, &self.options)
    }
}
