//! The default method for maximal covering: Lagrangean ascent, annealing and reduced-cost fixing,
//! alternating with an exact search of the core problem that is left.
//!
//! Effort is counted in work and not in time, so the answer does not depend on the clock.

use crate::bounds::root;

use crate::exact::tree::Tree;
use crate::heuristics::elite::Elite;
use crate::model::chain::Chain;
use crate::model::core_problem::{Core, presolve};
use crate::papers::lagclus;
use crate::tuning::{self, restart_share};
use discrete::{CoreCuts, Incumbent, program, round_relaxation};
use location_control::Budget;
use location_core::SolveError;
use relax::RelaxError;
use relax::selection::Pick;

/// What lasts from one core problem to the next.
struct Run<'a> {
    best: &'a mut Incumbent,
    budget: &'a Budget,
    /// Good solutions by the full problem's indices.
    solutions: Vec<Vec<usize>>,
    /// The random streams used so far.
    streams: u64,
    /// The moves for each site of the next annealing run.
    moves: usize,
    /// The rounds of the longest runs since the incumbent last improved.
    stalls: usize,
    /// Whether the cluster bound has been tried.
    clustered: bool,
}

/// Searches a presolved core problem, and leaves in it the multipliers of the first ascent.
pub(crate) fn solve(
    full: &mut Core,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    best.raise(full.problem.constant);
    let mut run = Run {
        solutions: vec![best.sites().to_vec()],
        best,
        budget,
        streams: 0,
        moves: tuning::FIRST_MOVES,
        stalls: 0,
        clustered: false,
    };
    let mut next = run.search(full)?;
    while let Some(mut core) = next {
        next = run.search(&mut core)?;
    }
    Ok(())
}

impl Run<'_> {
    fn is_over(&self) -> bool {
        self.best.is_proven() || self.budget.is_spent()
    }

    /// Searches until the run is over, or until a smaller core problem or a better bound is within reach.
    fn search(&mut self, core: &mut Core) -> Result<Option<Core>, SolveError> {
        let budget = self.budget;
        if core.close_if_decided(self.best) || self.is_over() {
            return Ok(None);
        }
        let is_thorough = self.moves == tuning::MOST_MOVES;
        let pick = root::ascend(core, is_thorough, self.best, budget)?;
        if self.is_over() {
            return Ok(None);
        }
        let core = &*core;
        if let Some(smaller) = self.reduce(core, &pick, restart_share::AFTER_ASCENT) {
            return Ok(Some(smaller));
        }
        let rounded =
            round_relaxation(&core.problem, core.rule(), &core.multipliers, pick.average(), budget);
        let starts = self
            .solutions
            .iter()
            .take_while(|_| !budget.is_spent())
            .map(|sites| core.project(sites, budget))
            .chain([rounded]);
        let mut elite = Elite::new(core, starts, self.streams, self.best, budget);
        let uses_tree = core.rule().count() <= tuning::TREE_MOST_SITES
            && core.problem.rows.entries() >= tuning::TREE_LEAST_DENSITY * core.problem.clients()
            || core.problem.rows.entries() > tuning::MAX_CUT_PAIRS;
        let program = (!uses_tree)
            .then(|| program(&core.problem, core.rule(), &core.multipliers, budget))
            .flatten();
        // The tree needs no LP solver, and takes over if that is missing or breaks down.
        let mut cuts = program.as_ref().and_then(|program| CoreCuts::new(core, program, budget));
        let chain = uses_tree.then(|| Chain::new(&core.problem, &elite.neighbours)).flatten();
        let mut tree = Tree::new(core, chain.as_ref(), self.best)?;

        loop {
            let before = self.best.cost();
            elite.anneal(core, self.moves, self.best, budget);
            if self.moves == tuning::MOST_MOVES
                && !self.is_over()
                && core.problem.clients() <= tuning::RECOMBINATION_MOST_CLIENTS
            {
                elite.recombine(core, tuning::RECOMBINATION_WORK, self.best, budget);
            }
            if self.is_over() {
                return Ok(None);
            }
            self.stalls = if self.best.cost() < before || self.moves < tuning::MOST_MOVES {
                0
            } else {
                self.stalls + 1
            };
            (self.solutions, self.streams) = (elite.lifted(core), elite.streams);

            let share = if self.moves == tuning::MOST_MOVES && !is_thorough {
                restart_share::FOR_THOROUGH_ASCENT
            } else if self.stalls > 0 || is_thorough {
                restart_share::LATE
            } else {
                restart_share::EARLY
            };
            if let Some(smaller) = self.reduce(core, &pick, share) {
                return Ok(Some(smaller));
            }

            if uses_tree && self.stalls > 0 {
                self.cluster(core)?;
            }
            let work = tuning::exact_work(
                core.problem.rows.entries(),
                core.rule().count(),
                self.gap_in_sites(core),
                self.stalls,
            );
            if let Some(search) = cuts {
                cuts = search.run(core, work, self.best, budget);
            } else {
                tree.run(
                    core,
                    work.saturating_mul(tuning::TREE_WORK_PER_CUT_WORK),
                    self.best,
                    budget,
                )?;
            }
            if self.is_over() {
                return Ok(None);
            }
            self.moves = (self.moves * tuning::MOVES_GROWTH).min(tuning::MOST_MOVES);
        }
    }

    /// The core problem after fixing, if that leaves at most this share of its sites.
    fn reduce(&mut self, core: &Core, pick: &Pick, share: f64) -> Option<Core> {
        let fixing = pick.fix(self.best.rule_out());
        let is_worth_it = fixing.free.len() as f64 <= share * core.problem.sites() as f64;
        is_worth_it.then(|| presolve(core.restricted(&fixing.taken, &fixing.free), self.budget))
    }

    /// Tries the cluster bound once, if the gap is large and the core problem splits into small clusters.
    fn cluster(&mut self, core: &Core) -> Result<(), SolveError> {
        let splits = (2 * tuning::CLUSTER_SITES..=tuning::TREE_MOST_SITES)
            .contains(&core.rule().count())
            && core.problem.rows.entries() <= tuning::MAX_CUT_PAIRS;
        if splits && !self.clustered && self.gap_in_sites(core) >= tuning::LARGE_GAP {
            self.clustered = true;
            let settings = lagclus::Settings {
                clusters: core.rule().count().div_ceil(tuning::CLUSTER_SITES),
                ..lagclus::Settings::new()
            };
            match lagclus::raise(
                core,
                settings,
                self.best,
                &self.budget.share(tuning::CLUSTER_TIME_SHARE),
            ) {
                // A fault in a relaxation would spoil the tree too.
                Err(SolveError::Solver(fault)) if fault.is::<RelaxError>() => {
                    return Err(SolveError::Solver(fault));
                }
                // The tree needs neither the partitioner nor an LP solver, and goes on.
                Err(error) => self.budget.warn("clusters", error),
                Ok(()) => {}
            }
        }
        Ok(())
    }

    /// The gap in units of what one site covers.
    fn gap_in_sites(&self, core: &Core) -> f64 {
        let covered =
            core.problem.weights.iter().sum::<f64>() + core.problem.constant - self.best.cost();
        (self.best.cost() - self.best.bound()) * core.rule().count() as f64 / covered
    }
}
