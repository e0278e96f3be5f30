//! One node of the Lagrangean tree: its bound, solutions, fixing and branching.

use crate::bounds::{Decision, Lagrangean, Multipliers, Restriction};
use crate::heuristics::Allocator;
use crate::model::{Incumbent, Model, Plan};
use crate::tuning;
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::State;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) bound: f64,
    pub(super) restriction: Restriction,
    pub(super) multipliers: Arc<Multipliers>,
}

/// What one thread needs to explore nodes.
#[derive(Debug)]
pub(super) struct Explorer<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) budget: &'a Budget,
    pub(super) relaxation: Lagrangean<'a>,
    pub(super) best: Incumbent,
    /// The digests of the sets of sites that have been allocated, before and in this round.
    pub(super) known: &'a HashSet<u64>,
    pub(super) tried: HashSet<u64>,
    /// The least bound of a node that could be neither closed nor split.
    pub(super) unresolved: f64,
}

impl Explorer<'_> {
    /// The children of a node that may hold a better solution, the more promising one last.
    pub(super) fn explore(&mut self, node: Node) -> Result<Vec<Node>, SolveError> {
        let Node { mut bound, mut restriction, multipliers } = node;
        let (model, mut multipliers) = (self.model, Arc::unwrap_or_clone(multipliers));
        if bound >= self.best.cutoff() || !restriction.propagate(model) {
            return Ok(Vec::new());
        }
        let is_sited = !restriction.states.contains(&State::Free);
        if is_sited && restriction.pairs.is_empty() {
            let open: Vec<_> = restriction.sites(State::Open).collect();
            bound = bound.max(self.allocate(&open, None));
            if model.is_split || bound >= self.best.cutoff() {
                self.give_up(bound);
                return Ok(Vec::new());
            }
        }
        for _ in 0..tuning::NODE_ASCENTS {
            let ascent = self.relaxation.ascend(
                &restriction,
                &mut multipliers,
                tuning::node(),
                &self.best,
            )?;
            bound = bound.max(ascent.0);
            if bound >= self.best.cutoff() {
                return Ok(Vec::new());
            } else if self.relaxation.held_back(&multipliers) * tuning::HELD_BACK
                <= model.clients.len()
            {
                break;
            }
        }
        self.relaxation.solve(&multipliers.0, true);
        self.find_solutions(&restriction);
        let (cutoff, mut undecided) = (self.best.cutoff(), Vec::new());
        for (site, is_chosen, reversed) in self.relaxation.reversals(cutoff) {
            if reversed < cutoff {
                undecided.push((site, is_chosen, reversed));
            } else if !is_chosen && restriction.states[site] == State::Free {
                restriction.states[site] = State::Closed;
            } else if is_chosen && !restriction.open(model, site) {
                return Ok(Vec::new());
            }
        }
        undecided.retain(|entry| restriction.states[entry.0] == State::Free);
        let node = Node { bound, restriction, multipliers: Arc::new(multipliers) };
        Ok(if bound < cutoff { self.branch(node, &undecided, is_sited) } else { Vec::new() })
    }

    /// Splits a node on the site or the pair that its relaxation is least sure of.
    fn branch(
        &mut self,
        node: Node,
        undecided: &[(usize, bool, f64)],
        is_sited: bool,
    ) -> Vec<Node> {
        let (model, relaxation) = (self.model, &self.relaxation);
        let doubt = |part: f64| part.min(1.0 - part);
        let score = |site: usize| doubt(relaxation.average(site));
        let site = undecided.iter().max_by(|a, b| score(a.0).total_cmp(&score(b.0)));
        let site_doubt = site.map_or(0.0, |entry| doubt(relaxation.average(entry.0)));
        let mut pair = None;
        if !model.is_split && site_doubt < tuning::SITE_DOUBT {
            let mut most = if is_sited { f64::NEG_INFINITY } else { 0.0 };
            for site in node.restriction.sites(State::Open).chain(undecided.iter().map(|e| e.0)) {
                for (client, part) in relaxation.served(site) {
                    let score = doubt(part) * model.clients[client].demand;
                    if score > most && (is_sited || doubt(part) > 2.0 * tuning::SITE_DOUBT) {
                        (most, pair) = (score, Some((client, site, part)));
                    }
                }
            }
        }
        let (mut with, mut without) = (node.clone(), node);
        let (site, part) = match (pair, site) {
            (Some((client, site, part)), _) => {
                with.restriction.pairs.push(Decision { client, site, serves: true });
                without.restriction.pairs.push(Decision { client, site, serves: false });
                (site, part)
            }
            (None, Some(&(site, is_chosen, reversed))) => {
                without.restriction.states[site] = State::Closed;
                let other = if is_chosen { &mut without } else { &mut with };
                other.bound = other.bound.max(reversed);
                (site, relaxation.average(site))
            }
            (None, None) if !is_sited => return vec![with],
            (None, None) => {
                let (open, assigned) = (with.restriction.sites(State::Open), relaxation.assigned());
                let is_listed =
                    |client: usize| assigned[client].is_some() || model.is_complete(client);
                let is_exhausted = (0..assigned.len()).all(is_listed);
                self.best.offer(Plan::assigned(model, open.collect(), assigned));
                self.give_up(if is_exhausted { f64::INFINITY } else { with.bound });
                return Vec::new();
            }
        };
        with.restriction.open(model, site);
        if part >= 0.5 { vec![without, with] } else { vec![with, without] }
    }

    /// Allocates the clients to the sites of the relaxed solution and of the rounded average.
    fn find_solutions(&mut self, restriction: &Restriction) {
        let relaxed: Vec<_> = self.relaxation.relaxed().collect();
        for mut open in [self.relaxation.round().sites().to_vec(), relaxed] {
            open.sort_unstable();
            let capacity: f64 = open.iter().map(|&site| self.model.sites[site].capacity).sum();
            let mut hasher = DefaultHasher::new();
            (&open, restriction.pairs.len()).hash(&mut hasher);
            if self.relaxation.bound_of(&open) < self.best.cutoff()
                && !self.known.contains(&hasher.finish())
                && self.tried.insert(hasher.finish())
                && capacity >= self.model.needed()
            {
                let hint = if self.model.is_split {
                    Vec::new()
                } else {
                    self.relaxation.likely_sites(&open)
                };
                self.allocate(&open, Some(&hint));
            }
        }
    }

    /// Offers a plan for these sites unless their bound rules it out, and returns that bound.
    fn allocate(&mut self, open: &[usize], hint: Option<&[Option<usize>]>) -> f64 {
        if !self.model.allows(open) {
            return f64::INFINITY;
        }
        // A leaf has no hint, and needs the exact bound.
        let fits = self.model.clients.len() * open.len() <= tuning::MAX_TRANSPORT;
        let new = if hint.is_none() && fits { Allocator::exact } else { Allocator::new };
        let mut allocator = new(self.model, open, self.budget);
        if allocator.bound() < self.best.cutoff() || self.best.cost().is_infinite() {
            self.best.offer(allocator.plan(hint, tuning::NODE_ROUNDS));
        }
        self.relaxation.work += allocator.work;
        allocator.bound()
    }

    /// Leaves a node whose best solution has been offered, or cannot be found.
    fn give_up(&mut self, bound: f64) {
        // An objective of zero has no relative tolerance, so rounding alone could keep it unproven.
        if bound < self.best.cost() * (1.0 - tuning::SHORTFALL) {
            self.unresolved = self.unresolved.min(bound);
        }
    }
}
