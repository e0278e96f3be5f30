//! The location set covering problem.

pub(crate) mod search;
#[cfg(test)]
mod tests;
mod tuning;

use crate::cheapest;
use crate::method::Method;
use crate::unicost::{Coverage, Tuning};
use location_control::Options;
use location_core::unstable::Aim;
use location_core::{Instance, Rules, Solution, SolveError};
use pmedian::unstable::Stated;

/// The location set covering problem of Toregas, Swain, ReVelle and Bergman (1971): the fewest
/// sites that put every client of positive weight within a radius.
///
/// The objective is the number of sites opened, required ones included and existing ones not. If
/// the instance has opening costs it is their total, and if it has capacities they are kept.
///
/// The method is exact, and has a solution and a bound whenever it is stopped. A weighting local search
/// finds covers, beside the LP bound and an exact search. All three generate their clients on
/// demand, so the pairs of a client and a site in range are listed only when they are few. If the
/// problem is too large for the exact search, the run ends as `finished` when local search stalls.
///
/// ```
/// use covering::Lscp;
/// use location_core::Instance;
///
/// let instance = Instance::planar((0..9).map(|x| [f64::from(x), 0.0])).build()?;
/// assert_eq!(Lscp::new(&instance, 1.0).solve()?.sites(), [1, 4, 7]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Lscp<'a> {
    instance: &'a Instance,
    radius: f64,
    share: Option<f64>,
    backup: bool,
    rules: Rules,
    method: Method,
    options: Options,
}

impl<'a> Lscp<'a> {
    /// The problem of covering every client. One is covered when it is at most `radius` from an
    /// open site.
    pub fn new(instance: &'a Instance, radius: f64) -> Self {
        let (share, backup, rules, method, options) = Default::default();
        Self { instance, radius, share, backup, rules, method, options }
    }

    /// Covers only this fraction of the weight, such as 0.95.
    pub fn share(mut self, fraction: f64) -> Self {
        self.share = Some(fraction);
        self
    }

    /// Whether to cover the most weight twice among the best covers (Hogan and ReVelle 1986).
    /// [`Solution::backup`] gives that weight and its bound.
    pub fn backup(mut self, backup: bool) -> Self {
        self.backup = backup;
        self
    }

    /// The rules that the plan must keep, in place of any given before.
    pub fn rules(mut self, rules: Rules) -> Self {
        self.rules = rules;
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
    /// When the radius or an option is out of range, a client has no site within the radius, or no
    /// plan was found that keeps the rules and capacities.
    pub fn solve(&self) -> Result<Solution, SolveError> {
        let stated = self.stated();
        if self.method != Method::Auto || !stated.is_classical() {
            return stated.solve_with(self.method.name(), &self.options, &cheapest::solve);
        }
        let budget = self.options.start()?;
        if !(self.radius >= 0.0 && self.radius.is_finite()) {
            return Err(SolveError::Radius(self.radius));
        }
        let coverage = Coverage::new(self.instance, Tuning::default(), &budget);
        search::solve(&coverage, self.radius, &budget)
    }

    pub(crate) fn stated(&self) -> Stated<'a> {
        let aim = Aim::Cheapest { radius: self.radius, share: self.share, backup: self.backup };
        Stated { instance: self.instance, aim, p: None, rules: self.rules.clone() }
    }
}
