//! The least radius: local search lowers it, beside the bounds that rise to meet it.

use super::bracket::Bracket;
use super::exact::Proofs;
use super::fractional::FractionalSearch;
use super::start;
use super::tuning::PATIENCE;
use crate::unicost::{CoverSearch, Coverage, Stride, lattice, round_ends};
use location_control::Budget;
use location_core::{Solution, SolveError};

/// Chooses `count` sites, starting from those of a `previous` solution if they are good.
pub(super) fn solve(
    coverage: &Coverage,
    count: usize,
    previous: Option<&Solution>,
    budget: &Budget,
) -> Result<Solution, SolveError> {
    let mut bracket = Bracket::new(coverage, count, budget);
    if let Some(previous) = previous {
        let mut sites = coverage.sites_of(previous);
        sites.truncate(count);
        let radius = coverage.survey(&sites, previous.objective()).radius;
        bracket.offer(sites, radius);
    }
    if !bracket.is_closed() {
        start::narrow(&mut bracket, budget);
    }
    bracket.report("first fit", budget);
    if !bracket.is_closed() {
        close(&mut bracket, budget);
    }
    bracket.finish(budget)
}

fn close(bracket: &mut Bracket, budget: &Budget) {
    let mut descent = Descent::new(bracket, budget);
    let mut ascent = Ascent::Fractional(Box::new(FractionalSearch::new(bracket)));
    let mut improved_at = 0;
    for end in round_ends() {
        let has_stalled = matches!(&ascent, Ascent::Exact(proofs) if proofs.is_exhausted())
            && end > 2 * improved_at + PATIENCE;
        if bracket.is_closed() || has_stalled || budget.is_spent() {
            return;
        }
        let (high, mut other) = (bracket.high, bracket.clone());
        budget.join(|| descent.run(bracket, end, budget), || ascent.run(&mut other, end, budget));
        bracket.merge(other);
        improved_at = if bracket.high < high { end } else { improved_at };
        bracket.report(ascent.phase(), budget);
    }
}

/// Lowers the radius by local search.
struct Descent<'a> {
    search: CoverSearch<'a>,
    stride: Stride,
    /// The radius aimed at.
    target: f64,
}

impl<'a> Descent<'a> {
    /// Starts from a lattice if one gives a smaller radius, and else from the bracket's sites.
    fn new(bracket: &mut Bracket<'a>, budget: &Budget) -> Self {
        let coverage = bracket.coverage;
        let mended = lattice::for_count(coverage, bracket.count, bracket.high, budget);
        let (stride, search) = match mended.filter(|mended| mended.1.radius < bracket.high) {
            Some((search, found)) => {
                let radius = coverage.survey(&found.sites, found.radius).radius;
                bracket.offer(found.sites, radius);
                (Stride::from_lattice(&search), search)
            }
            None => (Stride::new(), CoverSearch::new(coverage, bracket.sites.clone(), budget)),
        };
        Self { search, stride, target: f64::INFINITY }
    }

    fn run(&mut self, bracket: &mut Bracket, end: usize, budget: &Budget) {
        while self.search.work() < end && !bracket.is_closed() && !budget.is_spent() {
            if self.stride.update(bracket.high <= self.target, &self.search, bracket.count) {
                self.target = self.stride.below(bracket.high);
            }
            self.target = bracket.clamp_to_gain(self.target);
            if let Some(found) =
                self.search.seek_and_measure(self.target, bracket.count, end, budget)
            {
                bracket.offer(found.sites, found.radius);
            }
        }
    }
}

/// Raises the bound, by the LP before any exact search.
enum Ascent<'a> {
    Fractional(Box<FractionalSearch<'a>>),
    Exact(Box<Proofs<'a>>),
}

impl<'a> Ascent<'a> {
    fn phase(&self) -> &'static str {
        match self {
            Self::Fractional(_) => "fractional cover",
            Self::Exact(proofs) if proofs.is_exhausted() => "local search",
            Self::Exact(_) => "set covering",
        }
    }

    fn run(&mut self, bracket: &mut Bracket<'a>, end: usize, budget: &Budget) {
        if let Self::Fractional(search) = self
            && search.run(bracket, end, budget)
        {
            *self =
                Self::Exact(Box::new(Proofs::new(search.lp.critical_clients(), search.lp.work)));
        }
        if let Self::Exact(proofs) = self {
            proofs.run(bracket, end, budget);
        }
    }
}
