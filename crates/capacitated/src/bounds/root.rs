//! The ascent at the root, in rounds between which the lists grow and clique rows are added.

use super::{Effort, Lagrangean, Multipliers, Restriction, cliques};
use crate::model::{Incumbent, Model, Part};
use crate::tuning;
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::State;

/// The multipliers at the root, and what the relaxation says of each site.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub(crate) multipliers: Multipliers,
    /// The bound at these multipliers.
    pub(crate) bound: f64,
    /// A lower bound on the solutions that open each site, and on those that close it.
    pub(crate) if_open: Vec<f64>,
    pub(crate) if_closed: Vec<f64>,
    /// Whether more rounds would gain little.
    pub(crate) has_converged: bool,
    pub(crate) work: usize,
    effort: Effort,
    is_guess: bool,
}

impl Root {
    /// A root that has not been bounded. If the multipliers are a guess, their size is corrected.
    pub(crate) fn new(model: &Model, multipliers: Multipliers, is_guess: bool) -> Self {
        Self {
            multipliers,
            bound: f64::NEG_INFINITY,
            if_open: vec![f64::NEG_INFINITY; model.sites.len()],
            if_closed: vec![f64::NEG_INFINITY; model.sites.len()],
            has_converged: false,
            work: 0,
            effort: tuning::first_round(),
            is_guess,
        }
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
        let before =
            std::mem::replace(&mut self.bound, relaxation.solve(&self.multipliers.0, true));
        for (site, &state) in all.states.iter().enumerate() {
            let unless = |other: State| if state == other { f64::INFINITY } else { self.bound };
            (self.if_open[site], self.if_closed[site]) =
                (unless(State::Closed), unless(State::Open));
        }
        for (site, is_chosen, bound) in relaxation.reversals(best.cutoff()) {
            *if is_chosen { &mut self.if_closed[site] } else { &mut self.if_open[site] } = bound;
        }
        round(model, &relaxation, best);
        let averages: Vec<_> = (0..model.sites.len()).map(|s| relaxation.average(s)).collect();
        let rows = cliques::violated(model, &averages, budget);
        let gap = best.cutoff().min(2.0 * self.bound.abs()) - self.bound;
        let is_slow =
            self.bound - before <= tuning::ROOT_PROGRESS * gap.min(0.02 * self.bound.abs());
        self.has_converged = is_slow && rows.is_empty();
        let is_held =
            relaxation.held_back(&self.multipliers) * tuning::HELD_BACK > model.clients.len();
        self.effort = tuning::later_round(factor, self.effort, is_held);
        self.work += relaxation.work;
        model.rows.extend(rows);
        self.multipliers.0.resize(Multipliers::count(model), 0.0);
        Ok(())
    }

    /// The core problem, which holds every solution below the `cutoff`, or `None` if there is no
    /// such solution. Without split demand, it also lacks the pairs that no such solution uses.
    pub(crate) fn core<'a>(
        &self,
        model: &mut Model<'a>,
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
            core.model.grow(1, |client| own[client] + gap, budget);
            for (at, list) in core.model.lists.iter_mut().enumerate() {
                list.pairs.retain(|pair| is_useful(at, core.sites[pair.0 as usize], pair.1));
                if list.cap >= own[at] + gap {
                    list.cap = model.clients[at].ceiling;
                }
            }
        } else {
            core.inherit_lists(model, |_, _, _| true);
            core.model.grow(1, |_| f64::INFINITY, budget);
        }
        Some(core)
    }
}
