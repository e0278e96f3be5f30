//! The best sites and the best bound on the radius.

use crate::unicost::Coverage;
use location_control::{Budget, Goal, Status};
use location_core::unstable::distance_step;
use location_core::{Solution, SolveError};

#[derive(Clone, Debug)]
pub(super) struct Bracket<'a> {
    pub(super) coverage: &'a Coverage<'a>,
    /// The number of sites to choose: `p` less the required sites.
    pub(super) count: usize,
    pub(super) sites: Vec<u32>,
    /// The radius of `sites`; infinite if they leave a client out of reach.
    pub(super) high: f64,
    /// No sites have a smaller radius.
    pub(super) low: f64,
    goal: Goal,
}

impl<'a> Bracket<'a> {
    /// Starts from sites that are spread evenly over the list.
    pub(super) fn new(coverage: &'a Coverage<'a>, count: usize, budget: &Budget) -> Self {
        let spread = |slot: usize| ((2 * slot + 1) * coverage.site_count() / (2 * count)) as u32;
        let sites: Vec<_> = (0..count).map(spread).collect();
        let high = coverage.survey(&sites, 0.0).radius;
        let low = if count == 0 || count == coverage.site_count() { high } else { 0.0 };
        let goal = Goal::minimize().tolerance(0.0).gap(budget.gap());
        Self { coverage, count, sites, high, low, goal }
    }

    pub(super) fn is_closed(&self) -> bool {
        self.goal.closes(self.low, self.high)
    }

    /// The greatest radius that is still worth achieving. While no sites reach every client, that is
    /// the largest finite number.
    pub(super) fn wanted(&self) -> f64 {
        self.snap(self.goal.cutoff(self.high).next_down())
    }

    /// The radius that lies this `share` of the way from the bound to the incumbent.
    pub(super) fn between(&self, share: f64) -> f64 {
        self.clamp(self.low + share * (self.high - self.low))
    }

    /// The nearest radius whose test would move one end of the bracket, which must be open.
    pub(super) fn clamp(&self, radius: f64) -> f64 {
        self.snap(radius.min(self.wanted())).max(self.low)
    }

    /// The nearest radius that would beat the incumbent, by however little. Small gains add up to
    /// close a gap that no single one would.
    pub(super) fn clamp_to_gain(&self, radius: f64) -> f64 {
        self.snap(radius.min(self.high.next_down())).max(self.low)
    }

    /// Rounds a radius down to a possible distance, if all distances are integers.
    fn snap(&self, radius: f64) -> f64 {
        distance_step(self.coverage.instance()).map_or(radius, |step| match radius < EXACT_BELOW {
            true => radius - radius % step,
            false => radius,
        })
    }

    /// Records that no choice of sites achieves this radius.
    pub(super) fn rule_out(&mut self, radius: f64) {
        let step = distance_step(self.coverage.instance()).filter(|_| radius < EXACT_BELOW);
        let next = step.map_or(radius.next_up(), |step| self.snap(radius) + step);
        self.low = self.low.max(next);
    }

    /// Keeps at most `count` distinct sites if their `radius` is the best yet. Spare sites fill them
    /// up, and may lower the radius.
    pub(super) fn offer(&mut self, mut sites: Vec<u32>, mut radius: f64) {
        if radius >= self.high {
            return;
        } else if sites.len() < self.count {
            let mut is_open = vec![false; self.coverage.site_count()];
            sites.iter().for_each(|&site| is_open[site as usize] = true);
            let spare = self.sites.iter().filter(|&&site| !is_open[site as usize]);
            sites.extend(spare.take(self.count - sites.len()));
            radius = self.coverage.survey(&sites, radius).radius;
        }
        (self.sites, self.high) = (sites, radius);
    }

    /// Takes the better of each end.
    pub(super) fn merge(&mut self, other: Self) {
        self.low = self.low.max(other.low);
        self.offer(other.sites, other.high);
    }

    pub(super) fn report(&self, phase: &'static str, budget: &Budget) {
        budget.report(phase, &self.goal, self.high, self.low);
    }

    pub(super) fn finish(self, budget: &Budget) -> Result<Solution, SolveError> {
        let coverage = self.coverage;
        if self.high.is_finite() {
            let outcome =
                || self.goal.conclude(self.high, Some(self.low), budget).map_err(SolveError::from);
            return coverage.solution(&self.sites, f64::INFINITY, outcome, budget);
        } else if self.low.is_finite() {
            return Err(SolveError::NoSolution(budget.stop_reason().unwrap_or(Status::Finished)));
        }
        let stranded = coverage.first_fit(f64::MAX, usize::MAX).stranded;
        Err(if stranded.is_empty() {
            let cause = "no choice of p sites reaches every client; one choice leaves out";
            coverage.infeasible(
                cause,
                &coverage.check(&self.sites, f64::MAX, &mut Default::default()).missed,
            )
        } else {
            coverage.infeasible("no site can reach these clients", &stranded)
        })
    }
}

/// Sums of two integers below this are exact in an `f64`.
const EXACT_BELOW: f64 = 4e15;
