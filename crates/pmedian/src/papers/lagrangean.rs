//! The Lagrangean/surrogate heuristic of Lorena and Pereira (2002), section 3.

use super::interchange::Clusters;
use super::interchange::Interchange;
use crate::heuristics::local_search::descend_and_offer;
use discrete::{Costs, Formulation, Incumbent, TruncatedCosts};
use location_control::Budget;
use location_core::SolveError;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use relax::selection::{ChoiceRule, Pick, Selection};
use relax::{Ascent, Evaluation, Relaxation, Step, SurrogateSearch};
use std::ops::ControlFlow;

pub(crate) fn solve(
    costs: &Costs,
    surrogate: bool,
    scope: Interchange,
    budget: &Budget,
) -> Result<Incumbent, SolveError> {
    let truncated = TruncatedCosts::new(costs, budget);
    let lists = truncated.lists();
    // The paper starts at each client's least cost, which is zero wherever a client is a site.
    let start = (0..lists.clients())
        .map(|client| lists.range(client).0.max(0.5 * lists.scales[client]))
        .collect();
    let mut heuristic = Heuristic {
        clusters: Clusters::new(&truncated, scope, budget),
        pick: Pick::new(lists.sites(), &costs.rule()),
        fixed: Vec::new(),
        medians: Vec::new(),
        rng: ChaCha8Rng::seed_from_u64(budget.seed()),
        best: Incumbent::new(costs),
        truncated,
        budget,
    };
    // The incumbent, whose gap may be the caller's or none, decides when to stop.
    let ascent = Ascent::subgradient().goal(costs.goal().gap(0.0));
    let ascent =
        if surrogate { ascent.surrogate(SurrogateSearch::new().smallest(0.5)) } else { ascent };
    ascent.run(&mut heuristic, start, budget).map_err(SolveError::solver)?;
    let Heuristic { mut truncated, mut best, .. } = heuristic;
    if !best.is_feasible() {
        // Interchange within clusters cannot take a median to clients that no median reaches.
        descend_and_offer(&mut truncated, best.sites().to_vec(), &mut best, budget);
    }
    Ok(best)
}

struct Heuristic<'r, 'a> {
    truncated: TruncatedCosts<'a>,
    clusters: Clusters,
    /// Chooses among the sites that are not fixed.
    pick: Pick,
    /// The paper's set C.
    fixed: Vec<usize>,
    /// The latest relaxed solution, the paper's set I.
    medians: Vec<usize>,
    rng: ChaCha8Rng,
    best: Incumbent,
    budget: &'r Budget,
}

impl Heuristic<'_, '_> {
    /// The incumbent with a few of its medians replaced by those of the relaxed solution.
    fn cross(&mut self, iteration: usize) -> Vec<usize> {
        let mut sites = self.best.sites().to_vec();
        for _ in 0..=iteration % sites.len().min(16) {
            let [out, into] = [(); 2].map(|()| self.rng.random_range(0..sites.len()));
            if !sites.contains(&self.medians[into]) {
                sites[out] = self.medians[into];
            }
        }
        sites
    }

    /// Fixes each median without which the relaxation reaches the incumbent.
    fn fix(&mut self) {
        let taken = self.pick.fix(self.best.cutoff()).taken;
        if !taken.is_empty() {
            self.best.rule_out();
            self.fixed.extend(taken);
            let rule = ChoiceRule::exactly(self.medians.len() - self.fixed.len());
            self.pick = Pick::new(self.truncated.lists().sites(), &rule);
        }
    }
}

impl Relaxation for Heuristic<'_, '_> {
    fn rows(&self) -> usize {
        self.truncated.lists().clients()
    }

    fn range(&self, client: usize) -> (f64, f64) {
        (0.0, self.truncated.costs.ceiling(client))
    }

    fn scale(&self, client: usize) -> f64 {
        self.truncated.costs.weights()[client]
    }

    fn incumbent(&self) -> f64 {
        self.best.cost()
    }

    fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64]) -> Evaluation {
        self.truncated.grow(multipliers, self.budget);
        let lists = self.truncated.lists();
        let bound = self.pick.solve_with(lists.clients(), |gains| {
            let base = lists.parallel_gains(multipliers, gains, self.budget);
            // A fixed site's gain goes into the base, with room for its rounding errors. No free
            // site gains less than nothing, so it is not picked again.
            let gained: f64 =
                self.fixed.iter().map(|&site| std::mem::replace(&mut gains[site], -1.0)).sum();
            base - gained
                - (lists.clients() + self.fixed.len()) as f64 * f64::EPSILON * (base + gained)
        });
        self.medians.clear();
        self.medians.extend(self.fixed.iter().chain(self.pick.chosen()));
        lists.subgradient(multipliers, &self.medians, subgradient);
        Evaluation::bound(bound)
    }

    fn inspect(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        self.best.raise(step.bound());
        self.best.offer(&self.medians, self.truncated.cost(&self.medians));
        let start =
            if step.improved() { self.medians.clone() } else { self.cross(step.iteration()) };
        let improved = self.clusters.improve(&self.truncated, &start, self.budget);
        self.best.offer(&improved, self.truncated.cost(&improved));
        self.fix();
        if self.fixed.len() == self.medians.len() {
            // The one solution that is not ruled out has just been offered.
            self.best.raise(self.best.cost());
        }
        self.best.report("subgradient", self.budget);
        if self.best.is_proven() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
