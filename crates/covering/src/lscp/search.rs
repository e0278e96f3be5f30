//! The least cover at one radius: local search beside the fractional bound and the exact search.

use super::tuning::{NOTABLE_RISE, PATIENCE, STALLED_PASSES};
use crate::unicost::{
    CoverSearch, Coverage, ExactSearch, FractionalBound, Stride, Verdict, lattice, round_ends,
};
use location_control::{Budget, Goal};
use location_core::{SiteRole, Solution, SolveError};

/// The least cover found and the greatest bound, both without the required sites.
#[derive(Clone, Debug)]
struct Bracket {
    sites: Vec<u32>,
    bound: usize,
    required: usize,
    goal: Goal,
}

impl Bracket {
    fn objective(&self) -> f64 {
        (self.required + self.sites.len()) as f64
    }

    fn lower_bound(&self) -> f64 {
        (self.required + self.bound) as f64
    }

    /// The most sites of a cover that is still worth finding, unless there is none.
    fn wanted(&self) -> Option<usize> {
        let cutoff = self.goal.cutoff(self.objective());
        (self.lower_bound() < cutoff).then(|| cutoff as usize - self.required)
    }

    fn offer(&mut self, sites: Vec<u32>) {
        if sites.len() < self.sites.len() {
            self.sites = sites;
        }
    }
}

pub(crate) fn solve(
    coverage: &Coverage,
    radius: f64,
    budget: &Budget,
) -> Result<Solution, SolveError> {
    let fit = coverage.first_fit(radius, usize::MAX);
    if !fit.stranded.is_empty() {
        return Err(
            coverage.infeasible("no site is within the radius of these clients", &fit.stranded)
        );
    }
    let bound = coverage.packing_bound(radius, fit.sites.len());
    let required = coverage.instance().sites_with(SiteRole::Required).count();
    let goal = Goal::minimize().step(1.0).gap(budget.gap());
    let mut bracket = Bracket { sites: fit.sites, bound, required, goal };
    budget.report("first fit", &goal, bracket.objective(), bracket.lower_bound());
    let mut descent = Descent::new(coverage, radius, &mut bracket, budget);
    let (mut ascent, mut improved_at) = (Ascent::new(coverage, radius), 0);
    for end in round_ends() {
        budget.report(ascent.phase(), &goal, bracket.objective(), bracket.lower_bound());
        let has_stalled =
            matches!(ascent.stage, Stage::Exhausted) && end > 2 * improved_at + PATIENCE;
        if bracket.wanted().is_none() || has_stalled || budget.is_spent() {
            break;
        }
        let (size, mut other) = (bracket.sites.len(), bracket.clone());
        budget.join(
            || descent.run(&mut bracket, end, budget),
            || ascent.run(&mut other, end, budget),
        );
        bracket.bound = other.bound;
        bracket.offer(other.sites);
        improved_at = if bracket.sites.len() < size { end } else { improved_at };
    }
    let outcome = || {
        let outcome = goal.conclude(bracket.objective(), Some(bracket.lower_bound()), budget);
        outcome.map_err(SolveError::from)
    };
    coverage.solution(&bracket.sites, radius, outcome, budget)
}

/// Lowers the number of sites by local search.
struct Descent<'a> {
    search: CoverSearch<'a>,
    radius: f64,
    stride: Stride,
    /// The number of sites aimed at.
    target: usize,
}

impl<'a> Descent<'a> {
    /// Starts from a lattice if one gives a cover, and else from the bracket's sites.
    fn new(
        coverage: &'a Coverage<'a>,
        radius: f64,
        bracket: &mut Bracket,
        budget: &Budget,
    ) -> Self {
        let fit = bracket.wanted().map(|_| bracket.sites.len());
        let mended = fit.and_then(|fit| lattice::for_radius(coverage, radius, fit, budget));
        let (stride, search) = match mended {
            Some((search, found)) => {
                bracket.offer(found.sites);
                (Stride::from_lattice(&search), search)
            }
            None => (Stride::new(), CoverSearch::new(coverage, bracket.sites.clone(), budget)),
        };
        Self { search, radius, stride, target: usize::MAX }
    }

    fn run(&mut self, bracket: &mut Bracket, end: usize, budget: &Budget) {
        while self.search.work() < end && !budget.is_spent() && bracket.wanted().is_some() {
            let size = bracket.sites.len();
            if self.stride.update(size <= self.target, &self.search, size) {
                self.target = self.stride.below(size as f64) as usize;
            }
            // Small gains add up to close a gap that no single one would.
            self.target = self.target.clamp(bracket.bound, size - 1);
            let found = self.search.seek(self.radius, self.target, end, budget);
            if let Some(found) = found.filter(|found| found.radius <= self.radius) {
                bracket.offer(found.sites);
            }
        }
    }
}

/// Raises the bound, first by the LP and then by the exact search.
struct Ascent<'a> {
    coverage: &'a Coverage<'a>,
    radius: f64,
    stage: Stage<'a>,
}

enum Stage<'a> {
    /// With the best bound before rounding, and the passes since it last rose notably.
    Fractional(Box<FractionalBound<'a>>, f64, usize),
    Exact(ExactSearch<'a>),
    Exhausted,
}

impl<'a> Ascent<'a> {
    fn new(coverage: &'a Coverage<'a>, radius: f64) -> Self {
        // With few pairs, the exact search lists them all and solves the LP after presolve.
        let stage = if coverage.has_few_pairs(radius) {
            Stage::Exact(ExactSearch::new(coverage, radius, Vec::new()))
        } else {
            Stage::Fractional(Box::new(FractionalBound::new(coverage)), 0.0, 0)
        };
        Self { coverage, radius, stage }
    }

    fn phase(&self) -> &'static str {
        match self.stage {
            Stage::Fractional(..) => "fractional cover",
            Stage::Exact(_) => "set covering",
            Stage::Exhausted => "local search",
        }
    }

    fn run(&mut self, bracket: &mut Bracket, end: usize, budget: &Budget) {
        while let Some(wanted) = bracket.wanted() {
            match &mut self.stage {
                Stage::Fractional(lp, best, stalls) if lp.work < end => {
                    let Some(pass) = lp.advance(self.radius, end, budget) else { return };
                    bracket.bound = bracket.bound.max(pass.bound.ceil() as usize);
                    let gap = (wanted + 1) as f64 - pass.bound;
                    let has_risen =
                        pass.bound > *best + (NOTABLE_RISE.0 * *best).max(NOTABLE_RISE.1 * gap);
                    (*best, *stalls) =
                        (best.max(pass.bound), if has_risen { 0 } else { *stalls + 1 });
                    if *stalls >= STALLED_PASSES {
                        let mut clients = lp.critical_clients();
                        self.coverage.add_short_rows(&mut clients, self.radius, budget);
                        let mut exact = ExactSearch::new(self.coverage, self.radius, clients);
                        exact.work = lp.work;
                        self.stage = Stage::Exact(exact);
                    }
                }
                Stage::Exact(exact) if exact.work < end && !budget.is_spent() => {
                    let verdict = exact.run(wanted, end, budget);
                    bracket.bound = bracket.bound.max(exact.bound());
                    match verdict {
                        Verdict::Candidate(found) if found.radius <= self.radius => {
                            bracket.offer(found.sites)
                        }
                        Verdict::Candidate(_) | Verdict::Infeasible | Verdict::Undecided => {}
                        Verdict::Exhausted => self.stage = Stage::Exhausted,
                    }
                }
                _ => return,
            }
        }
    }
}
