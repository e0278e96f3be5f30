//! An answer, ours or a peer's, and its check.

use super::case::Case;
use anyhow::{Result, ensure};
use facloc::{Instance, check};

/// The relative error of a published value that has a fraction.
pub(super) const ROUNDED: f64 = 1e-6;

#[derive(Clone, Debug, serde::Deserialize)]
pub(super) struct Answer {
    pub(super) sites: Vec<usize>,
    /// `None` if the solver found no solution.
    pub(super) objective: Option<f64>,
    pub(super) bound: Option<f64>,
    pub(super) optimal: bool,
    pub(super) seconds: f64,
}

impl Answer {
    /// Recomputes the objective from the sites, and holds the bound and any claim of optimality
    /// against the best solution known. `tolerance` is relative.
    pub(super) fn check(&mut self, case: &Case, instance: &Instance, tolerance: f64) -> Result<()> {
        let Some(claimed) = self.objective else {
            return Ok(());
        };
        let is_counted = case.request.is_some() || self.sites.len() == case.p;
        ensure!(is_counted, "it opens {} sites", self.sites.len());
        let actual = match case.radius {
            // Our answer to a request has been through its model's checker, and a peer's is trusted.
            _ if case.request.is_some() => claimed,
            Some(radius) => check::covered_weight(instance, &self.sites, radius)?,
            None if case.is_minimax => check::largest_distance(instance, &self.sites)?,
            None => check::total_distance(instance, &self.sites)?,
        };
        let error = case.shortfall(actual, claimed).abs();
        ensure!(error <= tolerance, "it claims {claimed}, but its sites give {actual}");
        self.objective = Some(actual);
        let tolerance = if case.request.is_some() { tolerance.max(ROUNDED) } else { tolerance };
        for known in case.best.into_iter().chain([actual]) {
            for bound in self.bound.into_iter().chain(self.optimal.then_some(actual)) {
                let valid = case.shortfall(bound, known) <= tolerance;
                ensure!(valid, "it claims that nothing beats {bound}, but {known} does");
            }
        }
        Ok(())
    }

    /// |objective − bound| / |objective|; infinite without both.
    pub(super) fn gap(&self) -> f64 {
        match (self.objective, self.bound) {
            (Some(objective), Some(bound)) if objective == bound => 0.0,
            (Some(objective), Some(bound)) => ((objective - bound) / objective).abs(),
            _ => f64::INFINITY,
        }
    }
}

impl Case {
    /// By what fraction the bound lies beyond the best known solution; infinite without both.
    pub(super) fn slack(&self, answer: &Answer) -> f64 {
        let both = answer.bound.zip(self.best);
        both.map_or(f64::INFINITY, |(bound, best)| -self.shortfall(bound, best))
    }
}

#[test]
fn a_false_objective_bound_proof_or_site_count_is_caught() {
    let instance = Instance::planar([[0.0, 0.0], [1.0, 0.0], [3.0, 0.0]]).build().unwrap();
    let source = || super::data::Source::OrLibrary(1);
    let median = Case::pmedian(source(), 1).best(3.0, true);
    let cover = Case::mclp(source(), 1, 1.0).best(2.0, true);
    let passes = |case, sites: &[usize], objective, bound, optimal| {
        let (sites, objective) = (sites.to_vec(), Some(objective));
        let mut answer = Answer { sites, objective, bound, optimal, seconds: 0.0 };
        answer.check(case, &instance, 1e-9).is_ok()
    };
    assert!(passes(&median, &[1], 3.0, Some(3.0), true));
    assert!(passes(&cover, &[2], 1.0, Some(2.5), false));
    assert!(!passes(&median, &[0], 3.0, None, false));
    assert!(!passes(&median, &[0], 4.0, Some(3.5), false));
    assert!(!passes(&median, &[0], 4.0, None, true));
    assert!(!passes(&median, &[0, 2], 1.0, None, false));
    assert!(!passes(&cover, &[2], 1.0, Some(1.5), false));
}
