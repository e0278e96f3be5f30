//! The Lagrangean relaxation of the clients' rows, which leaves a knapsack for each site (Lorena and
//! Senne 2003; Görtz and Klose 2012), maximised by the volume algorithm.
//!
//! Only the pairs that cost less than a client's *level* are stored, and its multiplier stays below
//! that. A site's knapsack is solved only if a cheap bound on its gain would get it chosen.

use super::choice::Choice;
use super::column::{Column, Entry};
use super::{Multipliers, Restriction, pricing};
use crate::model::{Incumbent, Model};
use crate::tuning;
use allocation::binary::Knapsack;
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::{Chords, State};
use relax::{Ascent, Evaluation, Relaxation, Step, SurrogateSearch};
use std::ops::ControlFlow;

/// How hard an ascent tries.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    pub(crate) steps: usize,
    /// The first step factor.
    pub(crate) factor: f64,
    /// The greatest share of a new subgradient in the direction.
    pub(crate) share: f64,
    /// The steps without progress after which the factor shrinks.
    pub(crate) patience: usize,
    /// It ends once [`tuning::STRETCH`] steps close less than this share of the gap.
    pub(crate) progress: f64,
    /// A multiplier may rise by this share of its size.
    pub(crate) margin: f64,
}

#[derive(Debug)]
pub(crate) struct Lagrangean<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) budget: &'a Budget,
    pub(super) choice: Choice,
    pub(super) columns: Vec<Column>,
    /// The sites that the restriction opens, and those that it does not close.
    pub(super) open: Vec<usize>,
    pub(super) live: Vec<usize>,
    /// The site of each client that the restriction assigns, and the cost of all these.
    pub(super) assigned: Vec<Option<usize>>,
    constant: f64,
    levels: Vec<f64>,
    scales: Vec<f64>,
    /// What the prices of cuts take off each site's cost. It is empty without cuts.
    pub(super) rebates: Vec<f64>,
    /// Each site's cost with the prices of its rows, and that less its gain.
    costs: Vec<f64>,
    pub(super) values: Vec<f64>,
    /// Each site's weight in the solutions so far, and the weight of all solutions.
    pub(super) opened: Vec<f64>,
    pub(super) total: f64,
    knapsack: Knapsack,
    /// The latest value.
    pub(super) value: f64,
    /// What the current ascent aims at, when it ends, and its bound a stretch ago.
    target: f64,
    cutoff: f64,
    progress: f64,
    checkpoint: f64,
    is_parallel: bool,
    /// The work so far, in about nanoseconds.
    pub(crate) work: usize,
}

impl<'a> Lagrangean<'a> {
    /// A relaxation whose multipliers are about as large as `typical`, with about `open` sites.
    pub(crate) fn new(
        model: &'a Model,
        typical: &Multipliers,
        open: usize,
        budget: &'a Budget,
    ) -> Self {
        let (clients, sites) = (model.clients.len(), model.sites.len());
        Self {
            model,
            budget,
            choice: Choice::new(model),
            columns: vec![Column::default(); sites],
            open: Vec::new(),
            live: Vec::new(),
            assigned: vec![None; clients],
            constant: 0.0,
            levels: vec![0.0; clients],
            scales: typical.scales(model, open),
            rebates: Vec::new(),
            costs: vec![0.0; sites],
            values: vec![0.0; sites],
            opened: vec![0.0; sites],
            total: 1.0,
            knapsack: Knapsack::default(),
            value: 0.0,
            target: 0.0,
            cutoff: 0.0,
            progress: 0.0,
            checkpoint: 0.0,
            is_parallel: false,
            work: 0,
        }
    }

    /// Moves the `multipliers` uphill, and returns a lower bound on the solutions of a restriction
    /// and the last step factor. The bound is infinite if there are none.
    pub(crate) fn ascend(
        &mut self,
        restriction: &Restriction,
        multipliers: &mut Multipliers,
        effort: Effort,
        best: &Incumbent,
    ) -> Result<(f64, f64), SolveError> {
        let Some(ascent) = self.prepare(restriction, multipliers, effort, best) else {
            return Ok((f64::INFINITY, effort.factor));
        };
        let (start, budget) = (std::mem::take(&mut multipliers.0), self.budget);
        let dual = ascent.run(self, start, budget).map_err(SolveError::solver)?;
        let result = (dual.bound(), dual.factor());
        multipliers.0 = dual.into_multipliers();
        Ok(result)
    }

    /// Takes up a restriction, and returns the ascent to run unless that has no solution.
    pub(super) fn prepare(
        &mut self,
        restriction: &Restriction,
        multipliers: &mut Multipliers,
        effort: Effort,
        best: &Incumbent,
    ) -> Option<Ascent> {
        multipliers.0.resize(Multipliers::count(self.model), 0.0);
        // Steps aim beyond the cutoff, or they would shrink before they reach it.
        self.target = best.cost() * (1.0 + tuning::OVERSHOOT);
        (self.cutoff, self.progress) = (best.cutoff(), effort.progress);
        self.restrict(restriction, &multipliers.0, effort.margin).then(|| {
            Ascent::volume()
                .max_iterations(effort.steps)
                .first_factor(effort.factor)
                .largest_share(effort.share)
                .patience(effort.patience)
                .last_factor(tuning::LAST_FACTOR)
        })
    }

    /// Stretches the `multipliers` by the best surrogate multiplier, which corrects the size of a
    /// guess at them.
    pub(super) fn stretch(
        &mut self,
        all: &Restriction,
        multipliers: &mut Multipliers,
    ) -> Result<(), SolveError> {
        if self.restrict(all, &multipliers.0, tuning::SURROGATE_STRIDE) {
            let search = SurrogateSearch::new().stride(tuning::SURROGATE_STRIDE);
            let ascent = Ascent::volume().surrogate(search).max_iterations(1);
            let (start, budget) = (std::mem::take(&mut multipliers.0), self.budget);
            multipliers.0 =
                ascent.run(self, start, budget).map_err(SolveError::solver)?.into_multipliers();
        }
        Ok(())
    }

    /// The number of multipliers that their levels may be holding back.
    pub(crate) fn held_back(&self, multipliers: &Multipliers) -> usize {
        let is_held = |&client: &usize| {
            let level = self.levels[client];
            let is_limit =
                level >= self.model.clients[client].ceiling && self.model.allowance.is_none();
            level > 0.0 && !is_limit && multipliers.0[client] >= tuning::NEAR_LEVEL * level
        };
        (0..self.levels.len()).filter(is_held).count()
    }

    /// Takes up the sites of a restriction, and says whether it may have a solution.
    fn restrict_sites(&mut self, restriction: &Restriction) -> bool {
        let (model, states) = (self.model, &restriction.states);
        if !self.choice.restrict(model, restriction) {
            return false;
        }
        self.open = restriction.sites(State::Open).collect();
        self.live = (0..states.len()).filter(|&site| states[site] != State::Closed).collect();
        for ((column, site), &state) in self.columns.iter_mut().zip(&model.sites).zip(states) {
            column.entries.clear();
            column.room = if state == State::Closed { -1.0 } else { site.capacity };
        }
        true
    }

    /// Builds the columns of a restriction, and says whether it may have a solution.
    fn restrict(&mut self, restriction: &Restriction, multipliers: &[f64], margin: f64) -> bool {
        let model = self.model;
        if !self.restrict_sites(restriction) {
            return false;
        }
        self.assigned.fill(None);
        self.constant = 0.0;
        let mut barred = Vec::new();
        for pair in &restriction.pairs {
            if pair.serves {
                self.assigned[pair.client] = Some(pair.site);
                self.constant += model.cost(pair.client, pair.site);
                self.columns[pair.site].room -= model.clients[pair.client].demand;
            } else {
                barred.push((pair.client, pair.site));
            }
        }
        barred.sort_unstable();
        let (mut barred, mut stored) = (&barred[..], 0);
        for (at, (client, list)) in model.clients.iter().zip(&model.lists).enumerate() {
            let own;
            (own, barred) = barred.split_at(barred.iter().take_while(|pair| pair.0 == at).count());
            if self.assigned[at].is_some() {
                self.levels[at] = 0.0;
                continue;
            }
            let wanted = multipliers[at] + margin * multipliers[at].max(self.scales[at]);
            let is_unbounded = model.allowance.is_some() && model.is_complete(at);
            let (mut level, mut count) = (if is_unbounded { f64::INFINITY } else { list.cap }, 0);
            for &(site, cost) in &list.pairs {
                let column = &mut self.columns[site as usize];
                self.work += 2;
                if !model.fits(at, column.room) || own.contains(&(at, site as usize)) {
                    continue;
                } else if cost > wanted && count >= tuning::LEAST_ENTRIES {
                    level = cost;
                    break;
                }
                let demand = client.demand;
                column.entries.push(Entry { client: at as u32, served: 0.0, cost, demand });
                count += 1;
            }
            if count == 0 && level.is_infinite() && client.ceiling.is_infinite() {
                return false;
            }
            (self.levels[at], stored) = (level, stored + count);
        }
        self.work += 4 * stored + 20 * model.sites.len();
        self.is_parallel = stored >= tuning::PARALLEL_PAIRS && self.budget.threads() > 1;
        true
    }

    /// Applies `update` to the columns of all live sites, on all threads if they are long.
    pub(super) fn update_columns(
        &mut self,
        update: impl Fn(usize, &mut Column, &mut Knapsack) -> usize + Sync,
    ) {
        if self.is_parallel {
            let size =
                self.columns.len().div_ceil(tuning::BATCHES_PER_THREAD * self.budget.threads());
            let work =
                self.budget.map(self.columns.chunks_mut(size).enumerate(), |(batch, all)| {
                    let mut knapsack = Knapsack::default();
                    let live = (batch * size..).zip(all).filter(|(_, column)| column.room >= 0.0);
                    live.map(|(site, column)| update(site, column, &mut knapsack)).sum::<usize>()
                });
            self.work += work.iter().sum::<usize>();
        } else {
            for &site in &self.live {
                self.work += update(site, &mut self.columns[site], &mut self.knapsack);
            }
        }
        for &site in &self.live {
            self.values[site] = self.costs[site] - self.columns[site].gain;
        }
    }

    /// Solves the relaxed problem, and returns a lower bound that allows for rounding. With
    /// `is_thorough` every knapsack is solved, which makes the penalties as large as they can be.
    pub(crate) fn solve(&mut self, multipliers: &[f64], is_thorough: bool) -> f64 {
        let (fixed, whole_items) = (self.charge(multipliers), self.model.whole_items());
        self.open.iter().for_each(|&site| self.columns[site].favour = 1);
        self.update_columns(|_, column, knapsack| {
            if is_thorough || column.favour > 0 {
                column.favour = column.favour.saturating_sub(1);
                column.solve(multipliers, whole_items, knapsack)
            } else {
                column.estimate(multipliers)
            }
        });
        self.choose(multipliers, fixed)
    }

    /// Like a thorough [`solve`](Self::solve) for all sites and pairs, listed or not, if the
    /// budget allows. On points, a site's gain is only estimated if its value is surely above `marginal`,
    /// and the incumbent also gets the bound of the best surrogate multiplier below 1.
    pub(super) fn price(
        &mut self,
        all: &Restriction,
        multipliers: &mut Multipliers,
        marginal: f64,
        best: &mut Incumbent,
    ) -> Option<f64> {
        let Some(chords) = Chords::new(self.model.statement.instance()) else {
            if !self.restrict(all, &multipliers.0, 0.0) {
                return Some(f64::INFINITY);
            }
            multipliers
                .0
                .iter_mut()
                .zip(&self.levels)
                .for_each(|(own, level)| *own = own.min(*level));
            return Some(self.solve(&multipliers.0, true));
        };
        if !self.restrict_sites(all) {
            return Some(f64::INFINITY);
        }
        // Above its ceiling a client would go unserved, which only the share's term allows for.
        for (own, client) in multipliers.0.iter_mut().zip(&self.model.clients) {
            *own = if self.model.allowance.is_none() { own.min(client.ceiling) } else { *own };
        }
        self.charge(&multipliers.0);
        let enough = |site: usize| self.costs[site] - marginal;
        let (gains, work) =
            pricing::gains(self.model, chords, &multipliers.0, enough, self.budget)?;
        self.work += work;
        // A gain is convex in the multipliers and zero at zero, so it shrinks at least as they do.
        let mut bound_at = |factor: f64| {
            let shrunk: Vec<_> = multipliers.0.iter().map(|value| factor * value).collect();
            let fixed = self.charge(&shrunk);
            self.update_columns(|site, column, _| {
                (column.gain, column.is_solved) = (factor * gains[site], true);
                1
            });
            self.choose(&shrunk, fixed)
        };
        let factors =
            (1..tuning::SHRINKINGS).rev().map(|step| step as f64 / tuning::SHRINKINGS as f64);
        let mut most = f64::NEG_INFINITY;
        for bound in factors.map(&mut bound_at) {
            if bound <= most {
                break;
            }
            most = bound;
        }
        best.raise(most);
        Some(bound_at(1.0))
    }

    /// Adds the rows' prices to the sites' costs. Returns the part of the value that no choice of
    /// sites changes, and the size of its terms.
    fn charge(&mut self, multipliers: &[f64]) -> (f64, f64) {
        let model = self.model;
        let (own, price) = (&multipliers[..model.clients.len()], multipliers[model.clients.len()]);
        let mut value = self.constant
            + match model.allowance {
                None => own.iter().sum::<f64>(),
                Some(_) => {
                    own.iter().zip(&model.clients).map(|(m, c)| m.min(price * c.ceiling)).sum()
                }
            };
        let mut size = value + price * model.allowance.unwrap_or(0.0).abs();
        value -= price * model.allowance.unwrap_or(0.0);
        self.live.iter().for_each(|&site| self.costs[site] = model.sites[site].cost);
        self.costs.iter_mut().zip(&self.rebates).for_each(|(cost, rebate)| *cost -= rebate);
        for (row, ends) in model.rows.iter().zip(multipliers[own.len() + 1..].as_chunks::<2>().0) {
            for (price, end) in [(ends[0], row.least), (-ends[1], row.most)] {
                if price != 0.0 {
                    (value, size) = (value + price * end, size + (price * end).abs());
                    for &(site, coefficient) in &row.terms {
                        self.costs[site] -= price * coefficient;
                        size += (price * coefficient).abs();
                    }
                    self.work += 2 * row.terms.len();
                }
            }
        }
        (value, size)
    }

    /// Chooses the sites, solving the knapsack of each that is chosen on an estimate.
    fn choose(&mut self, multipliers: &[f64], (mut value, mut size): (f64, f64)) -> f64 {
        let model = self.model;
        let chosen = loop {
            let (chosen, mut is_settled) = (self.choice.solve(&self.values), true);
            self.work += 12 * self.choice.free.len();
            for &site in self.choice.chosen() {
                let column = &mut self.columns[site];
                if !column.is_solved {
                    self.work += column.solve(multipliers, model.whole_items(), &mut self.knapsack);
                    let estimate = self.values[site];
                    self.values[site] = self.costs[site] - column.gain;
                    is_settled &= self.values[site] <= estimate;
                    column.favour = tuning::FAVOUR;
                }
            }
            if is_settled {
                break chosen;
            }
        };
        self.choice.chosen().iter().for_each(|&site| self.columns[site].favour = tuning::FAVOUR);
        value += chosen + self.open.iter().map(|&site| self.values[site]).sum::<f64>();
        size += self.relaxed().map(|s| model.sites[s].cost + self.columns[s].gain).sum::<f64>();
        self.work += 12 * multipliers.len();
        // A sum of n terms errs by less than n half-ulps of their size.
        self.value = value - (multipliers.len() + self.live.len() + 8) as f64 * f64::EPSILON * size;
        self.value
    }

    /// The sites of the latest relaxed solution.
    pub(crate) fn relaxed(&self) -> impl Iterator<Item = usize> + '_ {
        self.open.iter().chain(self.choice.chosen()).copied()
    }

    /// A lower bound on the solutions that open just these live sites, at the latest multipliers.
    pub(crate) fn bound_of(&self, open: &[usize]) -> f64 {
        let relaxed: f64 = self.relaxed().map(|site| self.values[site]).sum();
        self.value - relaxed + open.iter().map(|&site| self.values[site]).sum::<f64>()
    }

    /// Each free site, whether the latest relaxed solution opens it, and a lower bound on the
    /// solutions that do otherwise.
    pub(crate) fn reversals(&mut self, cutoff: f64) -> Vec<(usize, bool, f64)> {
        let (value, mut all) = (self.value, Vec::with_capacity(self.choice.free.len()));
        self.choice.penalties(&self.values, cutoff - value, |site, is_chosen, penalty| {
            all.push((site, is_chosen, value + penalty));
        });
        all
    }
}

impl Relaxation for Lagrangean<'_> {
    fn rows(&self) -> usize {
        self.scales.len()
    }

    fn range(&self, at: usize) -> (f64, f64) {
        let is_used = match at.checked_sub(self.levels.len()) {
            None => return (0.0, self.levels[at]),
            Some(0) => self.model.allowance.is_some(),
            Some(end) => {
                let (row, is_least) = ((end - 1) / 2, end % 2 == 1);
                let (least, most) = (self.model.rows[row].least, self.model.rows[row].most);
                self.choice.row != Some(row) && if is_least { least } else { most }.is_finite()
            }
        };
        (0.0, if is_used { f64::INFINITY } else { 0.0 })
    }

    fn scale(&self, at: usize) -> f64 {
        self.scales[at]
    }

    fn incumbent(&self) -> f64 {
        self.target
    }

    fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64]) -> Evaluation {
        let (model, value) = (self.model, self.solve(multipliers, false));
        let (own, rest) = subgradient.split_at_mut(model.clients.len());
        own.iter_mut().zip(&self.assigned).for_each(|(own, site)| *own = f64::from(site.is_none()));
        rest.fill(0.0);
        if let Some(allowance) = model.allowance {
            rest[0] = -allowance;
            for (at, client) in model.clients.iter().enumerate() {
                if multipliers[at] > multipliers[own.len()] * client.ceiling {
                    (own[at], rest[0]) = (0.0, rest[0] + client.ceiling);
                }
            }
        }
        for column in self.relaxed().map(|site| &self.columns[site]) {
            column
                .taken
                .iter()
                .for_each(|&(at, part)| own[column.entries[at].client as usize] -= part);
        }
        if model.rows.len() > usize::from(self.choice.row.is_some()) {
            let is_open = model.marks(&self.relaxed().collect::<Vec<_>>());
            let rows = model.rows.iter().zip(rest[1..].as_chunks_mut::<2>().0).enumerate();
            for (_, (row, ends)) in rows.filter(|row| Some(row.0) != self.choice.row) {
                let sum: f64 = row.terms.iter().filter(|t| is_open[t.0]).map(|t| t.1).sum();
                *ends =
                    [row.least - sum, sum - row.most].map(|g| if g.is_finite() { g } else { 0.0 });
                self.work += row.terms.len();
            }
        }
        // What pushes against a limit would only mislead the volume algorithm's choice of share.
        for (at, slope) in subgradient.iter_mut().enumerate() {
            let level = self.levels.get(at).copied().unwrap_or(f64::INFINITY);
            if level == 0.0 || (at > self.levels.len() && multipliers[at] == 0.0 && *slope < 0.0) {
                *slope = 0.0;
            }
        }
        Evaluation::bound(value)
    }

    fn inspect(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        self.blend(step.share());
        let mut is_over = step.bound() >= self.cutoff;
        if step.iteration().is_multiple_of(tuning::STRETCH) {
            let gained = step.bound() - std::mem::replace(&mut self.checkpoint, step.bound());
            let gap = self.cutoff.min(2.0 * step.bound().abs()) - step.bound();
            is_over |= step.iteration() > tuning::STRETCH && gained < self.progress * gap;
        }
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
