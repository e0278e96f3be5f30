//! The p-center problem.

mod bracket;
mod exact;
mod fractional;
mod search;
mod start;
#[cfg(test)]
mod tests;
mod tuning;

use crate::unicost::{Coverage, Tuning};
use discrete::sweep;
use location_control::Options;
use location_core::unstable::check_site_count;
use location_core::{Instance, SiteRole, Solution, SolveError};

/// The p-center problem of Hakimi (1964): open `p` sites so that the largest distance from a client
/// of positive weight to its nearest open site is least. Weights do not count otherwise.
///
/// The method is exact, and has a solution and a bound whenever it is stopped. Each radius is a set
/// covering problem. A weighting local search (Zhang and others 2020) lowers the radius, while the
/// LP and then an exact search on clients generated on demand rule out smaller ones. If the problem
/// is too large for the exact search, the run ends as `finished` when local search stalls.
///
/// ```
/// use covering::PCenter;
/// use location_core::Instance;
///
/// let instance = Instance::planar((0..10).map(|x| [f64::from(x), 0.0])).build()?;
/// let solution = PCenter::new(&instance, 2).solve()?;
/// assert_eq!((solution.sites(), solution.objective()), (&[2, 7][..], 2.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PCenter<'a> {
    instance: &'a Instance,
    p: usize,
    options: Options,
}

impl<'a> PCenter<'a> {
    /// The problem of opening `p` sites, beside any that exist.
    pub fn new(instance: &'a Instance, p: usize) -> Self {
        Self { instance, p, options: Options::new() }
    }

    /// Limits, seed and observer.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Solves the problem. A run that is stopped early returns its best solution and bound.
    ///
    /// # Errors
    /// When `p` or an option is out of range, the instance has capacities, or no sites were found that reach every client of
    /// positive weight.
    pub fn solve(&self) -> Result<Solution, SolveError> {
        self.run(self.p, &self.options, None, &mut None)
    }

    /// Solves the problem for each of the `counts` in place of `p`, within one time limit. Each
    /// solve starts from the previous solution.
    ///
    /// A count with no feasible solution, or none found in its share of the time, is left out, so
    /// take each one's `p` from the length of its sites. The list ends early if the run is
    /// cancelled or out of time.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), when a count is out of range or none has a solution.
    pub fn sweep(
        &self,
        counts: impl IntoIterator<Item = usize>,
    ) -> Result<Vec<Solution>, SolveError> {
        let mut coverage = None;
        sweep(self.instance, counts, &self.options, |p, options, previous| {
            self.run(p, options, previous, &mut coverage)
        })
    }

    /// The solves of a sweep share the `coverage`, which the first one makes.
    fn run(
        &self,
        p: usize,
        options: &Options,
        previous: Option<&Solution>,
        coverage: &mut Option<Coverage<'a>>,
    ) -> Result<Solution, SolveError> {
        let (instance, budget) = (self.instance, options.start()?);
        check_site_count(instance, p)?;
        SolveError::check_uncapacitated(instance, "pcenter")?;
        let coverage =
            coverage.get_or_insert_with(|| Coverage::new(instance, Tuning::default(), &budget));
        let count = p - instance.sites_with(SiteRole::Required).count();
        search::solve(coverage, count, previous, &budget)
    }
}
