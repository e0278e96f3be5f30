//! The ascent at the root, in rounds between which the lists grow and clique rows are added.

use super::{Effort, Lagrangean, Multipliers, Restriction, cliques};
use crate::model::{Incumbent, Model, Part};
use crate::{heuristics, tuning};
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::{Chords, State};

/// The multipliers at the root, and what the relaxation says of each site.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub(crate) multipliers: Multipliers,
    /// The bound at these multipliers.
    pub(crate) bound: f64,
    /// A lower bound on the solutions that open each site, and on those that close it.
    pub(crate) if_open: Vec<f64>,
    pub(crate) if_closed: Vec<f64>,
    /// The value of a unit of each site's capacity.
    pub(crate) prices: Vec<f64>,
    /// A site of greater value would not enter the relaxed solution.
    pub(crate) marginal: f64,
    /// Whether more rounds would gain little.
    pub(crate) has_converged: bool,
    pub(crate) work: usize,
    effort: Effort,
    pub(crate) is_guess: bool,
    /// Whether violated clique rows of the spacing are added to the model.
    pub(crate) adds_cliques: bool,
    rounds: usize,
}

impl Root {
    /// A root that has not been bounded. If the multipliers are a guess, their size is corrected.
    pub(crate) fn new(model: &Model, multipliers: Multipliers, is_guess: bool) -> Self {
        Self {
            multipliers,
            bound: f64::NEG_INFINITY,
            if_open: vec![f64::NEG_INFINITY; model.sites.len()],
            if_closed: vec![f64::NEG_INFINITY; model.sites.len()],
            prices: Vec::new(),
            marginal: 0.0,
            has_converged: false,
            work: 0,
            adds_cliques: true,
            rounds: 0,
            effort: tuning::first_round(is_guess),
            is_guess,
        }
    }

    /// Ascends for at most this many `rounds`, until that gains little, rounding as it goes. Says
    /// whether it has converged.
    pub(crate) fn ascend(
        &mut self,
        model: &mut Model,
        rounds: usize,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Result<bool, SolveError> {
        for _ in 0..rounds {
            if !(self.has_converged || best.is_done(budget)) {
                self.advance(model, best, budget, heuristics::round(budget))?;
            }
        }
        Ok(self.has_converged)
    }

    /// Ascends for one round, raises the incumbent's bound, and lets `round` look for solutions.
    pub(crate) fn advance(
        &mut self,
        model: &mut Model,
        best: &mut Incumbent,
        budget: &Budget,
        round: impl FnOnce(&Model, &Lagrangean, &mut Incumbent),
    ) -> Result<(), SolveError> {
        let (own, margin) = (&self.multipliers.0, self.effort.margin);
        model.grow(tuning::FIRST_LIST, |client| (1.0 + margin) * own[client], budget);
        let mut all = Restriction::none(model);
        let open = best.plan().map_or(1, |plan| plan.open.len());
        let mut relaxation = Lagrangean::new(model, &self.multipliers, open, budget);
        let (bound, factor) = if all.propagate(model) {
            if std::mem::take(&mut self.is_guess) {
                relaxation.stretch(&all, &mut self.multipliers)?;
            }
            relaxation.ascend(&all, &mut self.multipliers, self.effort, best)?
        } else {
            (f64::INFINITY, 0.0)
        };
        best.raise(bound);
        best.report("root", budget);
        if best.is_done(budget) {
            return Ok(());
        }
        let (before, bound) = (self.bound, relaxation.solve(&self.multipliers.0, true));
        self.record(&mut relaxation, &all, bound, best);
        round(model, &relaxation, best);
        let averages: Vec<_> = (0..model.sites.len()).map(|s| relaxation.average(s)).collect();
        let rows = if self.adds_cliques {
            cliques::violated(model, &averages, budget)
        } else {
            Vec::new()
        };
        let gap = best.cutoff().min(2.0 * self.bound.abs()) - self.bound;
        let is_slow = self.bound - before
            <= tuning::ROOT_PROGRESS * gap.min(tuning::WIDE_GAP * self.bound.abs());
        self.has_converged = (is_slow && rows.is_empty()) || self.rounds >= tuning::ROOT_ROUNDS;
        self.rounds += 1;
        let is_held =
            relaxation.held_back(&self.multipliers) * tuning::HELD_BACK > model.clients.len();
        self.effort = tuning::later_round(factor, self.effort, is_held);
        self.work += relaxation.work;
        model.rows.extend(rows);
        self.multipliers.0.resize(Multipliers::count(model), 0.0);
        Ok(())
    }

    /// Bounds the whole model at the multipliers of a working set, whose `marginal` value is given,
    /// and keeps them if they are better. Returns each site's value, unless the run is over.
    pub(crate) fn price(
        &mut self,
        model: &mut Model,
        mut multipliers: Multipliers,
        marginal: f64,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Option<Vec<f64>> {
        if Chords::new(model.statement.instance()).is_none() {
            model.grow(1, |client| multipliers.0[client], budget);
        }
        let mut all = Restriction::none(model);
        let mut relaxation = Lagrangean::new(model, &multipliers, 1, budget);
        let bound = if all.propagate(model) {
            relaxation.price(&all, &mut multipliers, marginal, best)?
        } else {
            f64::INFINITY
        };
        best.raise(bound);
        best.report("root", budget);
        if best.is_done(budget) {
            return None;
        } else if bound > self.bound {
            self.multipliers = multipliers;
            self.record(&mut relaxation, &all, bound, best);
        }
        self.work += relaxation.work;
        Some(relaxation.values)
    }

    /// Goes on in a model with other sites.
    pub(crate) fn move_to(&mut self, model: &Model, multipliers: Multipliers) {
        *self = Self {
            marginal: self.marginal,
            effort: self.effort,
            ..Self::new(model, multipliers, false)
        };
    }

    /// Notes what a relaxation that has just been solved says of each site.
    fn record(
        &mut self,
        relaxation: &mut Lagrangean,
        all: &Restriction,
        bound: f64,
        best: &Incumbent,
    ) {
        self.bound = bound;
        for (site, &state) in all.states.iter().enumerate() {
            let unless = |other: State| if state == other { f64::INFINITY } else { bound };
            (self.if_open[site], self.if_closed[site]) =
                (unless(State::Closed), unless(State::Open));
        }
        for (site, is_chosen, bound) in relaxation.reversals(best.cutoff()) {
            *if is_chosen { &mut self.if_closed[site] } else { &mut self.if_open[site] } = bound;
        }
        self.prices = relaxation.columns.iter().map(|column| column.price).collect();
        let values = relaxation.choice.chosen().iter().map(|&site| relaxation.values[site]);
        self.marginal = values.reduce(f64::max).unwrap_or(0.0);
    }

    /// Whether the pairs that the core problem needs are few enough to list.
    pub(crate) fn has_small_core(&self, model: &Model, best: &Incumbent) -> bool {
        let (cutoff, open) = (best.cutoff(), best.plan().map_or(1, |plan| plan.open.len()));
        let sites = self.if_open.iter().filter(|&&bound| bound < cutoff).count();
        model.likely_pairs(sites, open) <= tuning::CORE_PAIRS
    }

    /// The core problem, which holds every solution below the `cutoff`, or `None` if there is no
    /// such solution. Without split demand, it also lacks the pairs that no such solution uses.
    pub(crate) fn core<'a>(
        &self,
        model: &Model<'a>,
        cutoff: f64,
        budget: &Budget,
    ) -> Option<Part<'a>> {
        let (own, gap) = (&self.multipliers.0, cutoff - self.bound);
        let drops_pairs = !model.is_split && model.allowance.is_none();
        let is_open: Vec<_> = self.if_closed.iter().map(|&bound| bound >= cutoff).collect();
        let sites: Vec<_> = (0..model.sites.len()).filter(|&s| self.if_open[s] < cutoff).collect();
        let clients = (0..model.clients.len()).map(|client| (client, 1.0)).collect();
        let mut core = Part::new(model, clients, sites, &is_open);
        let fixed: Vec<_> = (0..model.sites.len()).filter(|&site| is_open[site]).collect();
        let is_apart = |&a: &usize| fixed.iter().all(|&b| !model.conflicts(a, b));
        if fixed.iter().any(|&site| core.position(site).is_none())
            || (model.has_conflicts() && !fixed.iter().all(is_apart))
        {
            return None;
        }
        if drops_pairs {
            // Serving a client above its multiplier adds the difference to the site's bound.
            let is_useful = |client: usize, site: usize, cost: f64| {
                self.if_open[site] + (cost - own[client]) < cutoff
            };
            core.inherit_lists(model, |_, _, _| true);
            core.model.grow(tuning::FIRST_LIST, |client| own[client] + gap, budget);
            for (at, list) in core.model.lists.iter_mut().enumerate() {
                list.pairs.retain(|pair| is_useful(at, core.sites[pair.0 as usize], pair.1));
                if list.cap >= own[at] + gap {
                    list.cap = model.clients[at].ceiling;
                }
            }
        } else {
            core.inherit_lists(model, |_, _, _| true);
            core.model.grow(core.model.longest_list(), |_| 0.0, budget);
        }
        Some(core)
    }
}
