//! One stage: local search beside the Lagrangean bound and branch-and-cut, in rounds of equal work.

use super::bounds::Pricing;
use super::exact::{self, Exact};
use super::heuristics::{Weighting, anneal, complete, trim};
use super::model::{Cover, Problem, Record};
use super::tuning::{self, Tuning};
use crate::unicost::{gather, merge};
use location_control::Budget;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::sync::atomic::{AtomicBool, Ordering};

/// When a search has done its job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Until {
    Optimal,
    Feasible,
}

/// A first cover, in about linear time. It may break rules, or miss clients for the spacing's sake.
pub(super) fn first_cover<'a>(problem: &'a Problem<'a>) -> Cover<'a> {
    let mut cover = Cover::new(problem);
    if cover.excess() > 0.0 || !cover.is_feasible() {
        complete(&mut cover, &problem.costs);
        trim(&mut cover);
    }
    cover.refresh();
    cover
}

/// Improves on the `start`, which need not be feasible, and bounds the problem.
pub(super) fn search(start: Cover, until: Until, tuning: &Tuning, budget: &Budget) -> Record {
    let problem = start.problem;
    let mut record = Record::new(problem);
    record.take(start.open().iter().copied(), start.recompute());
    let is_over = |phase, record: &Record| {
        // The objective that observers follow is the cost, which the backup stage leaves as it is.
        if !problem.is_backup() {
            budget.report(phase, &problem.goal, record.value, record.bound);
        }
        record.is_closed()
            || budget.is_spent()
            || (until == Until::Feasible && record.has_solution())
    };
    if is_over("greedy", &record) {
        return record;
    }
    let Some(mut pricing) = Pricing::new(problem, &mut record, tuning, budget) else {
        return record;
    };
    if is_over(tuning::ASCENT_PHASE, &record) {
        return record;
    }
    // On points a pass takes long, so local search comes before the first.
    let first = if problem.pairs.is_listed() {
        pricing.pass(&mut record, budget)
    } else {
        pricing.scan_work()
    };
    let mut work = first.max(tuning.first_work);
    let mut primal = Primal::new(start, budget.seed());
    let mut dual = Dual { problem, pricing, exact: None, tried: usize::MAX, prices_next: true };
    let (mut total, mut improved_at) = (0, 0);
    for round in 0.. {
        let is_exhausted = dual.pricing.is_done && dual.exact.is_none() && round > 1;
        let has_stalled = is_exhausted && total > 2 * improved_at + tuning::PATIENCE;
        if is_over(dual.phase(), &record) || has_stalled {
            break;
        }
        primal.prepare(&dual.pricing, &record, tuning, budget);
        let (value, mut other, is_proven) = (record.value, record.clone(), AtomicBool::new(false));
        let is_idle = dual.exact.is_some() && total > 2 * improved_at;
        let own_work = if is_idle { work / tuning::IDLE_SHARE } else { work };
        let stops = || is_proven.load(Ordering::Relaxed) || budget.is_spent();
        // Local search has the first round to itself: a good incumbent makes the cores far smaller.
        let prove = || {
            let spent = if round > 0 { dual.run(&mut other, work, budget) } else { 0 };
            is_proven.store(other.is_closed(), Ordering::Relaxed);
            spent
        };
        let (spent, ()) = budget.join(prove, || primal.run(&mut record, own_work, stops));
        if other.is_closed() {
            // How far local search came depends on timing, so its result is not used.
            record = other;
        } else {
            record.raise(other.bound);
            record.take(other.sites, other.value);
        }
        total += work;
        improved_at = if record.value < value { total } else { improved_at };
        work = (work + work / 3).min(tuning::MOST_WORK).max(spent);
    }
    record
}

/// The searches for solutions.
struct Primal<'a> {
    cover: Cover<'a>,
    /// The prices and the number of sites for each client that the `method` was prepared with.
    prices: Vec<f64>,
    breadth: usize,
    method: Method<'a>,
    rounds: usize,
    rng: ChaCha8Rng,
}

enum Method<'a> {
    None,
    Weighting(Box<Weighting<'a>>),
    /// On a core problem, which has these sites.
    Annealing(Box<Problem<'a>>, Vec<u32>),
}

impl<'a> Primal<'a> {
    fn new(cover: Cover<'a>, seed: u64) -> Self {
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Self { cover, prices: Vec::new(), breadth: 0, method: Method::None, rounds: 0, rng }
    }

    /// Renews the core when the prices have changed, and every few rounds with another breadth.
    fn prepare(&mut self, pricing: &Pricing, record: &Record, tuning: &Tuning, budget: &Budget) {
        let problem = self.cover.problem;
        let breadth = tuning::BREADTHS[self.rounds / 2 % tuning::BREADTHS.len()];
        self.rounds += 1;

        match &self.method {
            Method::Weighting(_) if self.prices == pricing.prices && breadth == self.breadth => {
                return;
            }
            Method::Weighting(search) => self.cover.move_to(&search.open()),
            _ if record.has_solution() => self.cover.move_to(&record.sites),
            _ => {}
        }
        self.cover.refresh();
        self.prices.clone_from(&pricing.prices);
        self.breadth = breadth;
        let mut sites = pricing.promising(breadth, record);
        merge(&mut sites, self.cover.open().iter().copied());
        self.method = if problem.is_set_covering() {
            let unweighted = |client| (client, 1);
            let clients: Vec<_> = match (&self.method, problem.clients.len()) {
                (_, count) if count <= tuning.few_clients => {
                    (0..count as u32).map(unweighted).collect()
                }
                (Method::Weighting(search), _) => search.clients(),
                _ => pricing.critical_clients().into_iter().map(unweighted).collect(),
            };
            let search = Weighting::new(self.cover.clone(), &sites, &clients, self.rng.random());
            Method::Weighting(Box::new(search))
        } else {
            let core = problem.core(&sites, &pricing.aggregation(), tuning.most_core_pairs, budget);
            core.map_or(Method::None, |core| Method::Annealing(Box::new(core), sites))
        };
    }

    fn run(&mut self, record: &mut Record, work: usize, stops: impl Fn() -> bool) {
        let (problem, mut left) = (self.cover.problem, work);
        match &mut self.method {
            Method::Weighting(search) => return search.run(record, &self.prices, work, stops),
            Method::Annealing(core, sites) if !stops() => {
                let place = |site| sites.binary_search(site).ok().map(|at| at as u32);
                let (mut cover, mut own) = (Cover::new(core), Record::new(core));
                cover.move_to(&self.cover.open().iter().filter_map(place).collect::<Vec<_>>());
                left = if problem.pairs.is_listed() { work / 8 } else { work / 2 };
                let heat = tuning::HEATS[self.rounds % tuning::HEATS.len()];
                anneal(&mut cover, &mut own, (heat, work - left), &mut self.rng, &stops);
                let found = if own.has_solution() { &own.sites } else { cover.open() };
                self.cover.move_to(&gather(sites, found));
                record.offer(&self.cover);
            }
            Method::Annealing(..) | Method::None => {}
        }
        // An aggregation's solution is only near to one of the problem itself, which has all sites.
        anneal(&mut self.cover, record, (tuning::POLISH_HEAT, left), &mut self.rng, &stops);
        if !problem.is_backup() && !stops() {
            if !self.cover.is_feasible() {
                complete(&mut self.cover, &self.prices);
            }
            trim(&mut self.cover);
            record.offer(&self.cover);
        }
    }
}

/// The searches for bounds.
struct Dual<'a> {
    problem: &'a Problem<'a>,
    pricing: Pricing<'a>,
    exact: Option<Exact<'a>>,
    /// The number of sites that branch-and-cut was last started on, whether or not that worked.
    tried: usize,
    /// While both can go on, pricing and branch-and-cut take turns.
    prices_next: bool,
}

impl Dual<'_> {
    fn phase(&self) -> &'static str {
        match self.exact {
            Some(_) => exact::PHASE,
            None if self.pricing.is_done => "local search",
            None => tuning::ASCENT_PHASE,
        }
    }

    /// Works on the bound for about this much `work`. Returns that of a pass, which may be more.
    fn run(&mut self, record: &mut Record, work: usize, budget: &Budget) -> usize {
        self.prices_next =
            !self.pricing.is_done && (!self.prices_next || !self.pricing.has_stalled);
        if !self.prices_next {
            self.restart(record, budget);
            if let Some(exact) = &mut self.exact {
                if !exact.run(record, work, budget) {
                    self.exact = None;
                }
                return 0;
            }
        }
        let (mut total, mut longest) = (0, 0);
        while total + longest < work && !self.pricing.is_done && !record.is_closed() {
            longest = longest.max(self.pricing.pass(record, budget));
            total += longest;
        }
        longest
    }

    /// Starts branch-and-cut afresh if reduced costs leave far fewer sites than last time.
    fn restart(&mut self, record: &Record, budget: &Budget) {
        let sites = self.pricing.unfixed(record.cutoff());
        let is_smaller = (sites.len() as f64) < tuning::RESTART_BELOW * self.tried as f64;
        if is_smaller && sites.len() <= tuning::MOST_EXACT_SITES {
            self.tried = sites.len();
            let exact = Exact::new(self.problem, sites, &self.pricing.multipliers, budget);
            self.exact = exact.or(self.exact.take());
        }
    }
}
