//! Sifting (Bixby, Gregory, Lustig, Marsten and Shanno 1992), for problems with too many pairs to list.
//!
//! Only a working set of sites is listed, a few for each open one. Its multipliers price all sites
//! with no list, which gives a bound and the sites to add. Points start as a few clusters for each
//! open site, and these are refined until they are the true clients. Nothing that is proven on
//! clusters carries over: each cluster's multiplier is shared among its clients by weight, and is
//! priced again. The bounds leave out the spacing, which local search keeps.

mod gains;
mod outliers;
mod pricing;
mod working_set;

use crate::bounds::primal_dual::{Iterate, PrimalDual};
use crate::bounds::root;
use crate::heuristics::{improve, iterated, promising};
use crate::model::listed::Listed;
use crate::model::problem::Problem;
use crate::tuning::{self, Limits};
use discrete::Incumbent;
use location_control::Budget;
use location_core::unstable::{Aggregation, Chords};
use relax::selection::Pick;
use working_set::SiteOrder;

/// The sites that may be in a better solution, which are few enough to list, and where to go on from.
pub(crate) struct Remainder {
    pub(crate) sites: Vec<usize>,
    pub(crate) open: Vec<usize>,
    pub(crate) iterate: Option<Iterate>,
}

/// How the rounds on one set of clusters ended.
enum Ending {
    /// Far more sites open than the working set and the clusters were made for.
    Outgrown,
    /// Pricing finds little, and gave this relaxed solution if it was done on the true clients.
    Converged(Option<Pick>),
}

pub(crate) struct Sifting<'r> {
    problem: &'r Problem<'r>,
    limits: &'r Limits,
    budget: &'r Budget,
    order: SiteOrder,
    /// The number of clusters, which is that of the clients once they are not merged.
    clusters: usize,
    /// The listed sites, in ascending order.
    working: Vec<usize>,
    /// The best sites for the latest clusters.
    open: Vec<usize>,
    /// The latest iterate, with a fraction for every site.
    iterate: Option<Iterate>,
    /// Whether the open sites are known to be feasible for the true clients.
    is_feasible: bool,
    rounds: usize,
}

impl<'r> Sifting<'r> {
    pub(crate) fn new(
        problem: &'r Problem<'r>,
        start: &[usize],
        limits: &'r Limits,
        budget: &'r Budget,
    ) -> Self {
        let (order, least) = (SiteOrder::new(problem, budget), *problem.rule.counts().start());
        // Many sites take long to add greedily, and a stop before then needs a fair answer.
        let is_spread = start.is_empty() && least > tuning::LEAST_CELLS;
        let open = if is_spread { order.spread(least, 0).collect() } else { start.to_vec() };
        let mut sifting = Self {
            clusters: 0,
            problem,
            limits,
            budget,
            order,
            working: Vec::new(),
            open,
            iterate: None,
            is_feasible: false,
            rounds: 0,
        };
        let are_points = Chords::new(problem.costs.instance()).is_some();
        sifting.refine_to(if are_points { limits.least_clusters } else { problem.clients() });
        sifting.resample();
        sifting
    }

    /// Improves `best` and its bound until the rest can be listed, or nothing more is gained.
    pub(crate) fn run(mut self, best: &mut Incumbent) -> Option<Remainder> {
        let Self { problem, limits, budget, .. } = self;
        let (costs, all) = (&problem.costs, (0..problem.sites.len()).collect::<Vec<_>>());
        let mut aggregation = Aggregation::new(costs.instance(), costs.clients(), costs.weights());
        let mut stalls = 0;
        while stalls < tuning::SIFTING_STALLS {
            let gap = best.cost() - best.bound();
            let mut coarse = aggregation.as_mut().filter(|_| self.clusters < problem.clients());
            let is_fine = coarse.is_none();
            coarse.iter_mut().for_each(|coarse| coarse.refine(self.clusters, budget));
            self.serve_outliers(coarse.as_deref_mut(), best);
            if best.is_proven() {
                return None;
            }
            let ending = match &coarse {
                Some(coarse) => self.sift_clusters(coarse, best),
                None => self.sift(problem, true, best),
            };
            self.serve_outliers(coarse, best);
            if best.is_proven() || budget.is_spent() {
                return None;
            }
            let most = if is_fine { limits.most_entries } else { limits.direct_entries };
            let Ending::Converged(pick) = ending else {
                if problem.entries(self.count()) <= limits.direct_entries {
                    return Some(self.remainder(all));
                }
                self.refine_to(self.clusters);
                self.resample();
                continue;
            };
            let mut sites = pick.map_or_else(
                || all.clone(),
                |pick| {
                    let fixing = pick.fix(best.cutoff());
                    [fixing.taken, fixing.free, problem.positions(best.sites())].concat()
                },
            );
            sites.sort_unstable();
            sites.dedup();
            if problem.narrowed(&sites).entries(self.count()) <= most {
                best.rule_out();
                return Some(self.remainder(sites));
            }
            let is_stalled = is_fine && best.cost() - best.bound() > tuning::STALLED_GAP * gap;
            stalls = if is_stalled { stalls + 1 } else { 0 };
            self.refine_to(tuning::REFINEMENT * self.clusters);
        }
        None
    }

    fn remainder(self, sites: Vec<usize>) -> Remainder {
        let open = self.open.iter().filter_map(|site| sites.binary_search(site).ok()).collect();
        Remainder { iterate: self.iterate.map(|iterate| iterate.on(&sites)), open, sites }
    }

    /// About the number of open sites.
    fn count(&self) -> usize {
        self.open.len().max(*self.problem.rule.counts().start()).max(1)
    }

    /// Sifts on the clusters of an `aggregation`, and then prices on the true clients.
    fn sift_clusters(&mut self, aggregation: &Aggregation, best: &mut Incumbent) -> Ending {
        let Self { problem, budget, .. } = *self;
        let (instance, groups) = (aggregation.instance(&problem.sites), aggregation.groups());
        let coarse = problem.merged(&instance, &groups, budget);
        let mut positions = vec![0; coarse.clients()];
        coarse.costs.clients().iter().enumerate().for_each(|(at, &group)| positions[group] = at);
        if let Some(iterate) = &mut self.iterate {
            let mut sums = vec![0.0; coarse.clients()];
            groups
                .iter()
                .zip(&iterate.levels)
                .for_each(|(&group, level)| sums[positions[group]] += level);
            iterate.levels = sums;
        }
        let ending = self.sift(&coarse, false, best);
        let Some(mut iterate) = self.iterate.take() else { return ending };
        let share = |(client, &group): (usize, &usize)| {
            let part = problem.costs.weights()[client] / coarse.costs.weights()[positions[group]];
            (part * iterate.levels[positions[group]]).min(problem.costs.ceiling(client))
        };
        iterate.levels = groups.iter().enumerate().map(share).collect();
        let priced =
            self.price(problem, &iterate, relative_gap(best), true).map(|(_, bound, pick)| {
                best.raise(bound);
                best.report("aggregation", budget);
                pick
            });
        self.iterate = Some(iterate);
        Ending::Converged(priced)
    }

    /// Solves on the working set and renews it, until pricing finds little. The `view` has the
    /// problem's sites, and its clients if it `is_fine`.
    fn sift(&mut self, view: &Problem, is_fine: bool, best: &mut Incumbent) -> Ending {
        let Self { problem, limits, budget, .. } = *self;
        let (quiet, mut last) = (&budget.nested(), None);
        for round in 1..=tuning::SIFTING_ROUNDS {
            self.rounds += 1;
            let narrowed = view.narrowed(&self.working);
            let (mut listed, mut own) =
                (Listed::new(&narrowed, self.listed_count(), quiet), narrowed.incumbent());
            improve(&mut listed, &narrowed.positions(&problem.names(&self.open)), None, quiet);
            let count = self.count();
            if !best.is_feasible() || self.iterate.is_none() {
                self.offer(&listed, is_fine, best);
            }
            let is_outgrown = tuning::OUTGROWN_BELOW * listed.best.open.len() > self.working.len()
                && 2 * listed.best.open.len() > 3 * count;
            if is_outgrown || budget.is_spent() || best.is_proven() {
                self.offer(&listed, is_fine, best);
                self.iterate = None;
                return Ending::Outgrown;
            }
            listed.exchange(&mut own);
            let mut state = PrimalDual::new(&listed);
            if let Some(iterate) = self.iterate.take() {
                state.resume(iterate.on(&self.working));
            }
            let checks = limits.most_checks.min(tuning::SIFTING_CHECKS);
            let found = root::ascend(&mut listed, &mut state, checks, false, &mut own, quiet);
            let iterate = state.iterate(found.levels.clone(), &self.working, problem.sites.len());
            let merits = found.clone().solve(&listed, quiet);
            let (work, likely) = (
                tuning::SIFTING_SEARCH_PASSES * listed.lists().entries(),
                promising(&listed, &merits),
            );
            iterated::search(&mut listed, &likely, work, self.rounds, quiet);
            self.offer(&listed, is_fine, best);

            let size = view.costs.goal().objective(listed.best.cost).abs();
            let gap = (listed.best.cost - found.bound).max(tuning::CLOSE_GAP * size);
            let priced = self.price(view, &iterate, gap / size, round == tuning::SIFTING_ROUNDS);
            self.renew(&iterate, priced.as_ref().map(|priced| &priced.0[..]));
            // The multipliers of clients at the penalty say nothing of those of a feasible plan.
            self.iterate = Some(iterate).filter(|_| listed.is_feasible());
            let Some((_, bound, pick)) = priced else { break };
            if is_fine {
                best.raise(bound);
                best.report("sifting", budget);
                last = Some(pick);
            }
            if best.is_proven() || (listed.is_feasible() && found.bound - bound <= gap) {
                break;
            }
        }
        Ending::Converged(last)
    }

    /// Takes over the best sites on the working set, and offers them at their true cost.
    fn offer(&mut self, listed: &Listed, is_fine: bool, best: &mut Incumbent) {
        let mut open: Vec<_> = listed.best.open.iter().map(|&site| self.working[site]).collect();
        open.sort_unstable();
        if !listed.is_feasible() || is_fine {
            self.is_feasible = listed.is_feasible();
            if self.is_feasible {
                best.offer(&self.problem.names(&open), listed.best.cost);
            }
        } else if open != self.open || !self.is_feasible {
            self.is_feasible = self.problem.offer(&open, best, self.budget);
        }
        best.report("local search", self.budget);
        self.open = open;
    }
}

fn relative_gap(best: &Incumbent) -> f64 {
    (best.cost() - best.bound()) / best.goal().objective(best.cost()).abs()
}
