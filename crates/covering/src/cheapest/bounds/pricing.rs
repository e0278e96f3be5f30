//! The ascent on a core problem that pricing renews, after Caprara, Fischetti and Toth (1999).
//!
//! Each pass ascends on a listed core, and then prices every site of the whole problem, which alone
//! gives a bound. If the pairs are not listed, the core has a few clients and sites from each cell of
//! neighbours, and the cells shrink whenever the bound stalls.

use super::relaxation::{Lagrangean, Priced};
use crate::cheapest::model::{Groups, Pairs, Problem, Record};
use crate::cheapest::tuning::{self, Tuning};
use crate::unicost::merge;
use location_control::Budget;
use relax::{Ascent, Ending};
use std::ops::Range;

/// The state between passes.
#[derive(Debug)]
pub(crate) struct Pricing<'a> {
    problem: &'a Problem<'a>,
    tuning: &'a Tuning,
    /// The latest multipliers of the clients and then of the rules.
    pub(crate) multipliers: Vec<f64>,
    /// The reduced costs at those multipliers, which rank the sites.
    pub(crate) prices: Vec<f64>,
    /// The evaluation with the greatest bound.
    best: Priced,
    /// The average of the last ascent's relaxed solutions.
    values: Vec<f64>,
    /// The cells of clients and of sites, if the pairs are not listed.
    cells: Option<[Vec<Range<usize>>; 2]>,
    density: f64,
    iterations: usize,
    /// The passes since the cells last shrank.
    passes: usize,
    /// Whether the bound has stalled at least once.
    pub(crate) has_stalled: bool,
    /// Whether further passes are of no use.
    pub(crate) is_done: bool,
}

impl<'a> Pricing<'a> {
    /// Starts from multipliers that charge each client its least share of a site's cost.
    pub(crate) fn new(
        problem: &'a Problem<'a>,
        record: &mut Record,
        tuning: &'a Tuning,
        budget: &Budget,
    ) -> Option<Self> {
        // The pairs of a core grow with the square of the density.
        let coarse = problem.pairs.cells(tuning.least_density).map_or(1, |cells| cells[0].len());
        let room = tuning.first_core_pairs as f64 / (coarse.max(1) as f64 * tuning.least_density);
        let density = tuning.least_density * room.sqrt().max(1.0);
        let cells = problem.pairs.cells(density);
        // Only one client of each group starts with a multiplier, which makes pricing quick.
        let groups = aggregation(problem, cells.as_ref());
        let mut start = vec![0.0; problem.clients.len() + problem.statement.rows().len()];
        for (&leader, weight) in groups.leaders.iter().zip(groups.totals(&problem.weights)) {
            start[leader as usize] = if problem.is_set_covering() { 1.0 } else { weight };
        }
        let ([_, best], multipliers) = Priced::with_scaling(problem, &start, budget)?;
        record.raise(best.bound);
        Some(Self {
            problem,
            tuning,
            multipliers,
            prices: best.reduced_costs.clone(),
            best,
            values: Vec::new(),
            cells,
            density,
            iterations: tuning::FIRST_ITERATIONS,
            passes: 0,
            has_stalled: false,
            is_done: false,
        })
    }

    /// The ascending sites that a solution below the `cutoff` may hold.
    pub(crate) fn unfixed(&self, cutoff: f64) -> Vec<u32> {
        (0..self.prices.len() as u32).filter(|&site| !self.is_fixed(site, cutoff)).collect()
    }

    fn is_fixed(&self, site: u32, cutoff: f64) -> bool {
        let rise = self.best.reduced_costs[site as usize] * (1.0 - 4.0 * f64::EPSILON);
        rise > 0.0 && self.best.bound + rise >= cutoff
    }

    /// The ascending sites of the incumbent, of the relaxed solutions, and `breadth` of least price
    /// for each client. If the pairs are not listed, one client and one site stand for each cell.
    pub(crate) fn promising(&self, breadth: usize, record: &Record) -> Vec<u32> {
        let by_price =
            |a: &u32, b: &u32| self.prices[*a as usize].total_cmp(&self.prices[*b as usize]);
        let mut is_taken = vec![false; self.prices.len()];
        let mut take = |sites: &mut Vec<u32>, count: usize| {
            if count < sites.len() {
                sites.select_nth_unstable_by(count, by_price);
            }
            sites.drain(..).take(count).for_each(|site| is_taken[site as usize] = true);
        };
        let mut sites = Vec::new();
        if let Some([clients, cells]) = &self.cells {
            let best = |cell: &Range<usize>| (cell.start as u32..cell.end as u32).min_by(by_price);
            let leaders: Vec<_> = cells.iter().filter_map(best).collect();
            let rows = self.problem.pairs.rows_among(&leaders);
            for cell in clients {
                rows(cell.start, &mut sites);
                sites.iter_mut().for_each(|site| *site = leaders[*site as usize]);
                take(&mut sites, tuning::POINT_BREADTH * breadth);
            }
        } else {
            for client in 0..self.problem.clients.len() {
                self.problem.pairs.sites_of(client, |site| sites.push(site as u32));
                take(&mut sites, breadth);
            }
        }
        // Sites that cover nobody may be needed for a rule.
        sites.extend(0..self.prices.len() as u32);
        take(&mut sites, breadth * record.sites.len().max(1));
        let cutoff = record.cutoff();
        let is_used =
            |site: usize| self.values.get(site).is_some_and(|&value| value > tuning::USED_VALUE);
        let is_wanted = |&site: &u32| {
            (is_taken[site as usize] || is_used(site as usize)) && !self.is_fixed(site, cutoff)
        };
        let mut sites = (0..self.prices.len() as u32).filter(is_wanted).collect();
        merge(&mut sites, record.sites.iter().copied());
        sites
    }

    /// The clients whose multipliers are positive.
    pub(crate) fn critical_clients(&self) -> Vec<u32> {
        let clients = 0..self.problem.clients.len() as u32;
        clients.filter(|&client| self.multipliers[client as usize] > 0.0).collect()
    }

    /// A group for each cell, or for each client if the pairs are listed.
    pub(crate) fn aggregation(&self) -> Groups {
        aggregation(self.problem, self.cells.as_ref())
    }

    /// The work of pricing every site.
    pub(crate) fn scan_work(&self) -> usize {
        let problem = self.problem;
        let each = tuning::SCAN_WORK[usize::from(!problem.is_set_covering())];
        match problem.pairs.is_listed() {
            true => 10 * problem.pairs.count(),
            false => each * (problem.clients.len() + problem.sites.len()),
        }
    }

    /// The clients of the next core. In set covering they need not stand for the others, so each
    /// cell adds the one that the relaxed solutions cover least.
    fn groups(&self, budget: &Budget) -> Option<Groups> {
        let cells = self.cells.as_ref().filter(|_| self.problem.is_set_covering());
        let Some([cells, _]) = cells.filter(|_| !self.values.is_empty()) else {
            let groups = self.aggregation();
            let is_sample = self.problem.is_set_covering();
            return Some(if is_sample {
                Groups::singles(groups.leaders, self.problem.clients.len())
            } else {
                groups
            });
        };
        let supplies = self.problem.pairs.supplies(&self.values, budget)?;
        let worst =
            |cell: &Range<usize>| cell.clone().min_by(|&a, &b| supplies[a].total_cmp(&supplies[b]));
        let short =
            cells.iter().filter_map(worst).filter(|&at| supplies[at] < tuning::AMPLE_SUPPLY);
        let mut clients = self.critical_clients();
        merge(&mut clients, short.map(|client| client as u32));
        Some(Groups::singles(clients, supplies.len()))
    }

    /// Makes one pass, and returns its work.
    pub(crate) fn pass(&mut self, record: &mut Record, budget: &Budget) -> usize {
        self.try_pass(record, budget).unwrap_or_else(|| {
            (self.has_stalled, self.is_done) = (true, true);
            0
        })
    }

    /// It is `None` if the core is too large, the ascent fails, or the budget runs out.
    fn try_pass(&mut self, record: &mut Record, budget: &Budget) -> Option<usize> {
        let (problem, clients) = (self.problem, self.problem.clients.len());
        let is_whole =
            problem.pairs.is_listed() && problem.pairs.count() <= self.tuning.first_core_pairs;
        let mut sites = match is_whole {
            true => (0..problem.sites.len() as u32).collect(),
            false => self.promising(tuning::CORE_BREADTH, record),
        };
        let groups = self.groups(budget)?;
        let mut core = problem.core(&sites, &groups, self.tuning.most_core_pairs, budget)?;
        let lacking = self.lacking_sites(&core);
        if !lacking.is_empty() {
            merge(
                &mut sites,
                lacking
                    .iter()
                    .map(|&group| groups.leaders[group])
                    .filter_map(|at| self.cheapest(at)),
            );
            core = problem.core(&sites, &groups, self.tuning.most_core_pairs, budget)?;
        }
        let step_work = core.pairs.count() / 2 + 20 * (core.clients.len() + core.sites.len()) + 500;
        let mut start = groups.totals(&self.multipliers[..clients]);
        start.extend(&self.multipliers[clients..]);
        let mut relaxation = Lagrangean::new(&core, record.value, budget);
        let iterations = self.iterations.max(tuning::LEAST_PASS_WORK / step_work);
        let ascent = Ascent::volume().goal(problem.goal).max_iterations(iterations);
        let ascent = ascent
            .last_factor(tuning::LAST_FACTOR)
            .stagnation(tuning::STAGNATION.0, tuning::STAGNATION.1);
        let dual = ascent.run(&mut relaxation, start, budget);
        let dual = dual.inspect_err(|error| budget.warn("Lagrangean bound", error)).ok()?;

        let (duals, rule_duals) = dual.multipliers().split_at(groups.leaders.len());
        self.multipliers = groups.spread(duals, &problem.weights);
        self.multipliers.extend(rule_duals);
        self.values = vec![0.0; problem.sites.len()];
        sites
            .iter()
            .zip(&relaxation.values)
            .for_each(|(&at, &value)| self.values[at as usize] = value);
        // Listed pairs are priced whatever the budget says, so a pass that is cut short still counts.
        let ([plain, scaled], _) = Priced::with_scaling(problem, &self.multipliers, budget)?;
        self.prices.clone_from(&plain.reduced_costs);
        let before = self.best.bound;
        for priced in [plain, scaled] {
            if priced.bound > self.best.bound {
                self.best = priced;
            }
        }
        record.raise(self.best.bound);
        self.review(before, record, is_whole && dual.ending() != Ending::IterationLimit);
        Some(dual.iterations() * step_work + self.scan_work())
    }

    /// The clients of a core that have no site in it.
    fn lacking_sites(&self, core: &Problem) -> Vec<usize> {
        let Pairs::Listed { rows, .. } = &core.pairs else { return Vec::new() };
        (0..rows.len()).filter(|&client| rows.get(client).is_empty()).collect()
    }

    /// A client's site of least price.
    fn cheapest(&self, client: u32) -> Option<u32> {
        let mut best = None::<usize>;
        self.problem.pairs.sites_of(client as usize, |site| {
            best = best.filter(|&best| self.prices[best] <= self.prices[site]).or(Some(site));
        });
        best.map(|site| site as u32)
    }

    /// Decides how to go on after a pass that began at the bound `before`.
    fn review(&mut self, before: f64, record: &Record, has_converged: bool) {
        let gap = (record.value - before).min(before.abs());
        let is_slow = self.best.bound - before <= tuning::NOTABLE_GAIN * gap;
        self.passes += 1;
        self.iterations = (self.iterations + self.iterations / 2).min(tuning::MOST_ITERATIONS);
        if !(has_converged || (is_slow && self.passes >= tuning::LEAST_PASSES)) {
            return;
        }
        let counts = [self.problem.clients.len(), self.problem.sites.len()];
        let is_coarse =
            |cells: &[Vec<_>; 2]| cells[0].len() < counts[0] || cells[1].len() < counts[1];
        (self.has_stalled, self.passes, self.density) = (true, 0, 2.0 * self.density);
        self.is_done =
            !self.cells.as_ref().is_some_and(is_coarse) || self.density > tuning::MOST_DENSITY;
        self.cells = self.problem.pairs.cells(self.density);
    }
}

fn aggregation(problem: &Problem, cells: Option<&[Vec<Range<usize>>; 2]>) -> Groups {
    let count = problem.clients.len();
    match cells {
        Some([cells, _]) => Groups::of_cells(problem, cells),
        None => Groups::singles((0..count as u32).collect(), count),
    }
}
