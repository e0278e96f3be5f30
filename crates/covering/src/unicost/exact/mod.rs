//! Deciding whether so many sites suffice, by client generation (Chen and Chen 2009; Contardo, Iori
//! and Kramer 2019).
//!
//! The covering problem of some clients is reduced and solved exactly. If they need too many sites,
//! so do all. Otherwise the clients that their cover misses join them.

mod branch_and_cut;
mod branch_and_reduce;
mod component;
mod presolve;
#[cfg(test)]
mod tests;
mod trees;
mod windows;

use super::bounds::Iterate;
use super::coverage::Coverage;
use super::heuristics::{Candidate, CoverSearch};
use super::relation::merge;
use super::tuning::{FEW_MISSED, FIRST_TURN, REPAIR_SHARE};
use component::Component;
use location_control::Budget;
use presolve::Problem;

/// The exact search at one radius.
pub(crate) struct ExactSearch<'a> {
    coverage: &'a Coverage<'a>,
    radius: f64,
    clients: Vec<u32>,
    problem: Option<Reduced>,
    /// The work at which the problem was last reduced.
    reduced_at: usize,
    /// A local search from the last cover that missed clients, and the work that it may take.
    repair: Option<(Box<CoverSearch<'a>>, usize)>,
    /// No cover has fewer sites.
    bound: usize,
    pub(crate) work: usize,
}

/// Why a search has returned.
#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    /// So few sites cover the clients of the search, and perhaps all. Their radius is exact.
    Candidate(Candidate),
    /// So few sites do not suffice.
    Infeasible,
    /// The work or the budget has run out.
    Undecided,
    /// No more work would raise the bound: the problem is too large.
    Exhausted,
}

/// The covering problem of the current clients, after presolve.
struct Reduced {
    /// The sites that presolve has opened, and least covers of the components that are solved.
    taken: Vec<u32>,
    components: Vec<Component>,
    /// The component whose turn is next.
    turn: usize,
}

impl<'a> ExactSearch<'a> {
    /// A search that starts with these ascending `clients`, or with all if they have few pairs. Each
    /// client must have a site in range.
    pub(crate) fn new(coverage: &'a Coverage<'a>, radius: f64, mut clients: Vec<u32>) -> Self {
        if coverage.has_few_pairs(radius) {
            clients = coverage.unserved(radius);
        }
        Self {
            coverage,
            radius,
            clients,
            problem: None,
            reduced_at: 0,
            repair: None,
            bound: 0,
            work: 0,
        }
    }

    pub(crate) fn radius(&self) -> f64 {
        self.radius
    }

    pub(crate) fn bound(&self) -> usize {
        self.bound
    }

    /// The clients generated so far, which make a good start at a similar radius.
    pub(crate) fn clients(&self) -> &[u32] {
        &self.clients
    }

    /// Looks for a cover of at most `most` sites, until the work reaches `end`. `most` must never
    /// rise from call to call.
    pub(crate) fn run(&mut self, most: usize, end: usize, budget: &Budget) -> Verdict {
        if let Some(verdict) = self.repair(most, end, budget) {
            return verdict;
        } else if self.problem.is_none() {
            self.reduced_at = self.work;
            self.problem = self.reduce(budget);
        }
        let Some(problem) = &mut self.problem else {
            return if budget.is_spent() { Verdict::Undecided } else { Verdict::Exhausted };
        };
        loop {
            let (bound, size) = problem.bracket();
            self.bound = self.bound.max(bound);
            if self.bound > most {
                return Verdict::Infeasible;
            } else if size <= most {
                break;
            } else if problem.components.iter().all(Component::is_exhausted) {
                return Verdict::Exhausted;
            } else if self.work >= end || budget.is_spent() {
                return Verdict::Undecided;
            }
            self.work += problem.take_turns(most - bound, end - self.work, self.coverage, budget);
        }
        let mut sites = problem.taken.clone();
        sites.extend(problem.components.iter().flat_map(Component::sites));
        let survey = self.coverage.survey(&sites, self.radius);
        self.work += survey.work;
        if !survey.missed.is_empty() {
            // A few more clients cost little, and rule out the covers that are much like this one.
            let are_few = survey.missed.len() <= self.clients.len() / FEW_MISSED;
            merge(&mut self.clients, if are_few { survey.missed } else { survey.farthest });
            let search = CoverSearch::new(self.coverage, sites.clone(), budget);
            let search = search.with_clients(self.clients.clone(), self.radius);
            let allowance = (REPAIR_SHARE * (self.work - self.reduced_at) as f64) as usize;
            (self.problem, self.repair) = (None, Some((Box::new(search), allowance)));
        }
        Verdict::Candidate(Candidate { sites, radius: survey.radius })
    }

    /// Lets local search generate clients around the last cover, which costs far less for each than
    /// another exact solve. Returns `None` when it is time for that solve.
    fn repair(&mut self, most: usize, end: usize, budget: &Budget) -> Option<Verdict> {
        let (search, allowance) = self.repair.as_mut()?;
        let before = search.work();
        if before >= *allowance {
            merge(&mut self.clients, search.generated());
            self.repair = None;
            return None;
        }
        let stop = (*allowance).min(before + end.saturating_sub(self.work));
        let found = search.seek_and_measure(self.radius, most, stop, budget);
        self.work += search.work() - before;
        Some(found.map_or(Verdict::Undecided, Verdict::Candidate))
    }

    fn reduce(&mut self, budget: &Budget) -> Option<Reduced> {
        let Coverage { pairs, tuning, .. } = self.coverage;
        let mut clients = self.clients.clone();
        clients.retain(|&client| self.coverage.is_unserved(client, self.radius));
        self.work += pairs.scan_work(clients.len());
        let (labels, columns) =
            pairs.columns(&clients, self.radius, tuning.listed_pairs, budget)?;
        let mut taken = Vec::new();
        let iterate = Iterate { values: vec![0.0; labels.len()], duals: vec![0.0; clients.len()] };
        let mut problem = Problem { columns, labels, iterate };
        let rows = problem.presolve(&mut taken, &mut self.work, budget)?;
        let parts = problem.components(&rows).into_iter();
        let components: Vec<_> =
            parts.map(|part| Component::new(part, budget)).collect::<Option<_>>()?;
        self.work += components.iter().map(Component::work).sum::<usize>();
        Some(Reduced { taken, components, turn: 0 })
    }
}

impl Reduced {
    /// The lower bound, and the size of the best cover.
    fn bracket(&self) -> (usize, usize) {
        let add =
            |sums: (usize, usize), part: &Component| (sums.0 + part.bound, sums.1 + part.size());
        self.components.iter().fold((self.taken.len(), self.taken.len()), add)
    }

    /// Gives each component one turn at most, within about this much `work`, and returns the work
    /// done. Covers of interest exceed the bound by at most `slack` in all.
    fn take_turns(
        &mut self,
        mut slack: usize,
        work: usize,
        coverage: &Coverage,
        budget: &Budget,
    ) -> usize {
        let mut done = 0;
        while done < work
            && let Some(part) = self.components.get_mut(self.turn)
        {
            let (before, bound) = (part.work(), part.bound);
            // Turns grow, so that the easy components are solved before a hard one takes the time.
            let turn = (before / 2).max(FIRST_TURN).min(work - done);
            if !part.is_exhausted() {
                part.run(bound + slack, turn, &coverage.tuning, budget);
            }
            done += part.work() - before;
            let rise = part.bound - bound;
            if part.is_solved() {
                self.taken.extend(self.components.swap_remove(self.turn).sites());
            } else {
                self.turn += 1;
            }
            let Some(rest) = slack.checked_sub(rise) else { break };
            slack = rest;
        }
        if self.turn >= self.components.len() {
            self.turn = 0;
        }
        done + 10 * self.components.len()
    }
}
