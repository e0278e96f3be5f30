//! One thread's work at a node: its bound, solutions and fixings.

use super::branching::Splitter;
use super::step::{Step, follow};
use super::tuning;
use crate::bounds::{Clusters, Lagrangean, Multipliers, Restriction};
use crate::heuristics::Allocator;
use crate::model::{Incumbent, Model, Plan};
use crate::tuning::{HELD_BACK, MAX_KNOWN, MAX_TRANSPORT, NODE_ASCENTS, NODE_ROUNDS, SHORTFALL};
use bnp::colgen::{Column, Pricing, Request};
use bnp::{Branching, Candidate, Node};
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::State;
use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::OnceLock;

/// What a thread keeps from one run to the next.
#[derive(Debug, Default)]
pub(super) struct Memory {
    /// The digests of the sets of sites that it has allocated.
    tried: HashSet<u64>,
}

#[derive(Debug)]
pub(super) struct Explorer<'a> {
    model: &'a Model<'a>,
    budget: &'a Budget,
    clusters: &'a OnceLock<Clusters>,
    memory: &'a mut Memory,
    relaxation: Lagrangean<'a>,
    pub(super) best: Incumbent,
    /// The present node with its fixings, and those as steps. There is none if it cannot be split.
    node: Option<Restriction>,
    fixings: Vec<Step>,
    multipliers: Multipliers,
    heuristic_work: usize,
    pub(super) error: Option<SolveError>,
}

impl<'a> Explorer<'a> {
    pub(super) fn new(
        model: &'a Model,
        relaxation: Lagrangean<'a>,
        clusters: &'a OnceLock<Clusters>,
        memory: &'a mut Memory,
        budget: &'a Budget,
    ) -> Self {
        let (best, multipliers) = (Incumbent::new(model), Multipliers(Vec::new()));
        Self {
            model,
            budget,
            clusters,
            memory,
            relaxation,
            best,
            node: None,
            fixings: Vec::new(),
            multipliers,
            heuristic_work: 0,
            error: None,
        }
    }

    /// The work so far, in about nanoseconds.
    pub(super) fn work(&self) -> usize {
        self.relaxation.work + self.heuristic_work
    }

    /// A lower bound on those solutions of a restriction that cost less than the cutoff.
    fn explore(&mut self, mut restriction: Restriction, is_trial: bool) -> Result<f64, SolveError> {
        let model = self.model;
        if model.is_split && !restriction.states.contains(&State::Free) {
            let bound = self.allocate(&restriction.sites(State::Open).collect::<Vec<_>>(), None);
            // An objective of zero has no relative tolerance, so rounding alone could keep it unproven.
            let is_solved = bound >= self.best.cost() * (1.0 - SHORTFALL);
            return Ok(if is_solved { f64::INFINITY } else { bound });
        }
        let mut bound = f64::NEG_INFINITY;
        let effort = if is_trial { tuning::TRIAL } else { tuning::NODE };
        for ascent in 1..=NODE_ASCENTS {
            bound = bound.max(
                self.relaxation.ascend(&restriction, &mut self.multipliers, effort, &self.best)?.0,
            );
            if is_trial || bound >= self.best.cutoff() {
                return Ok(bound);
            }
            let is_held =
                self.relaxation.held_back(&self.multipliers) * HELD_BACK > model.clients.len();
            let fixings =
                self.relaxation.fix(&restriction, &self.multipliers.0, self.best.cutoff());
            self.find_solutions(&restriction);
            let Some(fixings) = fixings else { return Ok(f64::INFINITY) };
            let step = Step::Fix(fixings);
            let Some(fixed) = follow(model, restriction, std::iter::once(&step)) else {
                return Ok(f64::INFINITY);
            };
            restriction = fixed;
            self.fixings.push(step);
            if !is_held || ascent == NODE_ASCENTS {
                break;
            }
        }
        if self.is_exhausted(&restriction) {
            let (open, assigned) =
                (restriction.sites(State::Open).collect(), self.relaxation.assigned());
            self.best.offer(Plan::assigned(model, open, assigned));
            let is_listed = |client: usize| assigned[client].is_some() || model.is_complete(client);
            return Ok(if (0..assigned.len()).all(is_listed) { f64::INFINITY } else { bound });
        }
        self.node = Some(restriction);
        Ok(bound)
    }

    /// Whether the latest ascent had no site and no listed pair left to decide.
    fn is_exhausted(&self, restriction: &Restriction) -> bool {
        let is_full = |site| self.relaxation.served(site).next().is_none();
        !self.model.is_split
            && self.relaxation.is_sited()
            && restriction.sites(State::Open).all(is_full)
    }

    /// Takes the relaxed solution if it is feasible. While the heuristics are within their share of
    /// the work, allocates the clients to its sites and to those of the rounded average.
    fn find_solutions(&mut self, restriction: &Restriction) {
        let (model, relaxed) = (self.model, self.relaxation.relaxed().collect::<Vec<_>>());
        if let Some(sites) = self.relaxation.relaxed_assignment() {
            self.best.offer(Plan::assigned(model, relaxed.clone(), &sites));
        }
        for mut open in [self.relaxation.round().sites().to_vec(), relaxed] {
            open.sort_unstable();
            let capacity: f64 = open.iter().map(|&site| model.sites[site].capacity).sum();
            let digest = BuildHasherDefault::<DefaultHasher>::new()
                .hash_one((&open, restriction.pairs.len()));
            if self.heuristic_work as f64 <= tuning::HEURISTIC_SHARE * self.work() as f64
                && self.relaxation.bound_of(&open) < self.best.cutoff()
                && capacity >= model.needed()
                && self.memory.tried.insert(digest)
            {
                let hint = (!model.is_split).then(|| self.relaxation.likely_sites(&open));
                self.allocate(&open, hint.as_deref());
            }
        }
        if self.memory.tried.len() > MAX_KNOWN {
            self.memory.tried.clear();
        }
    }

    /// Offers a plan for these sites unless their bound rules it out, and returns that bound.
    fn allocate(&mut self, open: &[usize], hint: Option<&[Option<usize>]>) -> f64 {
        if !self.model.allows(open) {
            return f64::INFINITY;
        } else if self.model.clients.len() * open.len() > MAX_TRANSPORT {
            return f64::NEG_INFINITY;
        }
        // Without a hint the sites may be a leaf's, which needs the exact bound.
        let new = if hint.is_none() { Allocator::exact } else { Allocator::new };
        let mut allocator = new(self.model, open, self.budget);
        if allocator.bound() < self.best.cutoff() {
            self.best.offer(allocator.plan(hint, NODE_ROUNDS));
        }
        self.heuristic_work += allocator.work;
        allocator.bound()
    }

    fn splitter(&self) -> Option<Splitter<'_>> {
        Some(Splitter {
            model: self.model,
            relaxation: &self.relaxation,
            node: self.node.as_ref()?,
        })
    }
}

impl Pricing for Explorer<'_> {
    type Data = ();

    /// Every node skips the master, so the tree asks for no columns.
    fn price(&self, _: &Request<'_>, _: &mut Vec<Column<()>>) -> f64 {
        f64::NEG_INFINITY
    }

    fn incumbent(&self) -> f64 {
        self.best.cost()
    }
}

impl Branching for Explorer<'_> {
    type Decision = Step;

    fn enter(&mut self, node: &mut Node<'_, Self>) {
        self.best.lower_to(node.incumbent());
        self.multipliers.0 = node.duals().to_vec();
        (self.node, self.fixings) = (None, Vec::new());
        let is_trial = node.is_trial();
        self.relaxation.work +=
            tuning::VISIT_WORK * (self.model.clients.len() + self.model.sites.len());
        let restriction = follow(self.model, Restriction::none(self.model), node.decisions());
        match restriction
            .map_or(Ok(f64::INFINITY), |restriction| self.explore(restriction, is_trial))
        {
            Ok(bound) if bound < self.best.cutoff() => node.raise(bound),
            // What fixing removed may cost as little as the cutoff, which is infinite without a solution.
            Ok(_) => node.raise(self.model.goal.cutoff(self.best.cost())),
            Err(error) => self.error = Some(error),
        }
        node.skip_master(&self.multipliers.0);
    }

    fn fix(&mut self, _: &[f64], _: f64) -> Vec<Step> {
        std::mem::take(&mut self.fixings)
    }

    fn candidates(&mut self, _: &[(&Column<()>, f64)]) -> Vec<Candidate<Step>> {
        let clusters = self.clusters.get_or_init(|| match self.relaxation.keeps_limits() {
            true => Clusters::new(self.model, &self.multipliers.0),
            false => Clusters::singletons(self.model),
        });
        self.splitter().map_or(Vec::new(), |splitter| splitter.candidates(clusters))
    }

    fn branch(&mut self, _: &[(&Column<()>, f64)]) -> Vec<Step> {
        self.splitter().map_or(Vec::new(), |splitter| splitter.last_resort())
    }
}
