//! The Lagrangean relaxation of the clients' rows and the rules. It ignores the spacing.
//!
//! Each client asks for one site, or for two in the backup stage, and pays its multiplier for each.
//! It may ask for one fewer at the cost of its weight, or use the allowance and ask for none. The
//! allowance and the backup stage's cap are continuous knapsacks, whose multipliers are found exactly.

use crate::cheapest::model::{Problem, Stage};
use location_control::Budget;
use relax::{Evaluation, Relaxation, Step};
use std::ops::ControlFlow;

/// The relaxation at some multipliers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Priced {
    pub(crate) bound: f64,
    /// Opening a site lifts the bound by this, if it is positive.
    pub(crate) reduced_costs: Vec<f64>,
    /// The relaxed solution's sites, each with its value.
    open: Vec<(usize, f64)>,
    /// The number of sites that each client asks for in it.
    demands: Vec<f64>,
}

impl Priced {
    /// Solves the relaxed problem. The `multipliers` are the clients' and then the rules', and the
    /// `loads` are each site's sum of the former.
    pub(crate) fn new(problem: &Problem, multipliers: &[f64], loads: &[f64]) -> Self {
        let (duals, rule_duals) = multipliers.split_at(problem.clients.len());
        let mut priced = Self::default();
        let (mut value, mut size) = (problem.constant, problem.constant);
        let mut add = |term: f64| (value, size) = (value + term, size + term.abs());
        for (rule, &dual) in problem.rules.iter().zip(rule_duals).filter(|entry| *entry.1 != 0.0) {
            add(dual * if dual > 0.0 { rule.lower } else { rule.upper });
        }
        priced.choose_demands(problem, duals, &mut add);
        priced.choose_sites(problem, rule_duals, loads, &mut add);
        priced.bound = value - size * rounding(problem);
        priced
    }

    fn choose_demands(&mut self, problem: &Problem, duals: &[f64], add: &mut impl FnMut(f64)) {
        // A client's demand and cost if it is covered, and what it saves if it is not.
        let covered = |client: usize| {
            let (dual, weight) = (duals[client], problem.weights[client]);
            match (problem.is_backup(), problem.is_held[client]) {
                (false, _) => (1.0, dual, dual),
                (true, true) => (f64::from(dual < weight), dual.min(weight), 0.0),
                (true, false) => {
                    let cost = dual + dual.min(weight);
                    (1.0 + f64::from(dual < weight), cost, cost - weight)
                }
            }
        };
        let savings = (0..duals.len()).map(|client| (covered(client).2, problem.weights[client]));
        let knapsack = problem.allowance.map(|room| (Knapsack::new(savings, room), room));
        knapsack.iter().for_each(|(knapsack, room)| add(-knapsack.ratio * room));
        for (client, &weight) in problem.weights.iter().enumerate() {
            let (demand, cost, saving) = covered(client);
            add(cost);
            let mut skipped = 0.0;
            if let Some((knapsack, _)) = &knapsack {
                add((knapsack.ratio * weight - saving).min(0.0));
                skipped = knapsack.part(saving, weight);
            }
            self.demands.push(demand * (1.0 - skipped));
        }
    }

    fn choose_sites(
        &mut self,
        problem: &Problem,
        rule_duals: &[f64],
        loads: &[f64],
        add: &mut impl FnMut(f64),
    ) {
        // Each gain is raised by the most that rounding can have taken from it.
        let error = rounding(problem);
        let mut gains: Vec<_> = loads.iter().map(|load| load * (1.0 + error)).collect();
        for (site, gain) in gains.iter_mut().enumerate().filter(|_| !rule_duals.is_empty()) {
            for (rule, value) in problem.terms.pairs(site) {
                let term = rule_duals.get(rule).map_or(0.0, |dual| dual * value);
                *gain += term + term.abs() * error;
            }
        }
        let mut knapsack = Knapsack { ratio: 1.0, critical_part: 0.0 };
        if let Stage::Backup { cap } = problem.stage {
            knapsack = Knapsack::new(gains.iter().copied().zip(problem.costs.iter().copied()), cap);
            add(-knapsack.ratio * cap);
        }
        for (site, (gain, &cost)) in gains.iter_mut().zip(&problem.costs).enumerate() {
            let reduced_cost = knapsack.ratio * cost * (1.0 - error) - *gain;
            if reduced_cost <= 0.0 {
                add(reduced_cost);
                self.open.push((site, knapsack.part(*gain, cost)));
            }
            *gain = reduced_cost;
        }
        self.reduced_costs = gains;
    }

    /// Evaluates the `multipliers`, and again after dividing each client's by the greatest ratio of
    /// load to price among its sites. That leaves no site overloaded, which is far better if many
    /// near copies of one are. Returns the evaluations as they are and as scaled, and the scaled ones.
    pub(crate) fn with_scaling(
        problem: &Problem,
        multipliers: &[f64],
        budget: &Budget,
    ) -> Option<([Self; 2], Vec<f64>)> {
        let clients = problem.clients.len();
        let loads = problem.pairs.loads(&multipliers[..clients], budget)?;
        let plain = Self::new(problem, multipliers, &loads);
        let ratio = |(&load, cost): (&f64, &f64)| {
            if load > 0.0 { load / (load + cost).max(0.0) } else { 0.0 }
        };
        let ratios: Vec<_> = loads.iter().zip(&plain.reduced_costs).map(ratio).collect();
        let support: Vec<_> =
            (0..clients as u32).filter(|&at| multipliers[at as usize] > 0.0).collect();
        let mut scaled = multipliers.to_vec();
        for (&client, peak) in support.iter().zip(problem.pairs.peaks(&support, &ratios, budget)?) {
            // In the backup stage, a multiplier beyond the weight gains less than it costs.
            if peak > f64::from(problem.is_backup()) {
                scaled[client as usize] /= peak;
            }
        }
        let loads = problem.pairs.loads(&scaled[..clients], budget)?;
        Some(([plain, Self::new(problem, &scaled, &loads)], scaled))
    }
}

/// A relative error that no sum over the clients, sites and rules exceeds.
fn rounding(problem: &Problem) -> f64 {
    let terms = 2 * problem.clients.len() + problem.sites.len() + problem.rules.len();
    (terms + 16) as f64 * f64::EPSILON
}

/// The solution of a continuous knapsack problem (Dantzig 1957).
struct Knapsack {
    /// The critical ratio of value to size; zero if all fits.
    ratio: f64,
    /// The part that is taken of each item of exactly that ratio.
    critical_part: f64,
}

impl Knapsack {
    /// Finds the critical ratio in linear time (Balas and Zemel 1980).
    fn new(items: impl Iterator<Item = (f64, f64)>, room: f64) -> Self {
        let items = items.filter(|&(value, size)| value > 0.0 && size > 0.0);
        let mut items: Vec<_> = items.map(|(value, size)| (value / size, size)).collect();
        let (mut rest, mut left, mut ratio) = (&mut items[..], room, 0.0);
        while !rest.is_empty() {
            let middle = rest.len() / 2;
            let (better, pivot, worse) =
                rest.select_nth_unstable_by(middle, |a, b| b.0.total_cmp(&a.0));
            let size = pivot.1 + better.iter().map(|item| item.1).sum::<f64>();
            if size > left {
                (ratio, rest) = (pivot.0, better);
            } else {
                (left, rest) = (left - size, worse);
            }
        }
        let size = |wanted| {
            let items = items.iter().filter(|item| item.0.total_cmp(&ratio) == wanted);
            items.map(|item| item.1).sum::<f64>()
        };
        let part = (room - size(std::cmp::Ordering::Greater)) / size(std::cmp::Ordering::Equal);
        Self { ratio, critical_part: if part > 0.0 { part.min(1.0) } else { 0.0 } }
    }

    /// The part that is taken of an item.
    #[inline]
    fn part(&self, value: f64, size: f64) -> f64 {
        match value / size {
            ratio if ratio > self.ratio => 1.0,
            ratio if ratio == self.ratio && value > 0.0 => self.critical_part,
            _ => 0.0,
        }
    }
}

/// The relaxation of a listed problem, for the ascent.
pub(super) struct Lagrangean<'a> {
    problem: &'a Problem<'a>,
    incumbent: f64,
    scales: Vec<f64>,
    latest: Vec<(usize, f64)>,
    /// The average of the relaxed solutions.
    pub(super) values: Vec<f64>,
    budget: &'a Budget,
}

impl<'a> Lagrangean<'a> {
    /// The relaxation whose steps aim at this `incumbent` value.
    pub(super) fn new(problem: &'a Problem<'a>, incumbent: f64, budget: &'a Budget) -> Self {
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len().max(1) as f64;
        // A multiplier is at most about its weight, unless its client must be covered.
        let floor = mean(&problem.weights) * if problem.allowance.is_some() { 0.01 } else { 0.3 };
        let scale = |&weight: &f64| if problem.is_set_covering() { 1.0 } else { weight + floor };
        let mut scales: Vec<_> = problem.weights.iter().map(scale).collect();
        // A rule that is missed by its whole size moves a site's price as much as its clients do.
        let load = mean(&problem.pairs.loads(&scales, budget).unwrap_or_default()).max(1e-100);
        for rule in &problem.rules[..problem.statement.rows().len()] {
            let ends = [rule.lower, rule.upper].into_iter().filter(|end| end.is_finite());
            let size = ends.fold(rule.unit, |size, end| size.max(end.abs()));
            scales.push((load / (rule.unit * size)).clamp(1e-200, 1e200));
        }
        let values = vec![0.0; problem.sites.len()];
        Self { problem, incumbent, scales, latest: Vec::new(), values, budget }
    }
}

impl Relaxation for Lagrangean<'_> {
    fn rows(&self) -> usize {
        self.scales.len()
    }

    fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64]) -> Evaluation {
        let (problem, clients) = (self.problem, self.problem.clients.len());
        let loads = problem.pairs.loads(&multipliers[..clients], self.budget);
        let priced = Priced::new(problem, multipliers, &loads.expect("the pairs are listed"));
        let (shortfalls, rule_slopes) = subgradient.split_at_mut(clients);
        shortfalls.copy_from_slice(&priced.demands);
        let mut activities = vec![0.0; problem.rules.len()];
        for &(site, part) in &priced.open {
            problem.pairs.clients_of(site, |client| shortfalls[client] -= part);
            problem.terms.pairs(site).for_each(|(rule, value)| activities[rule] += part * value);
        }
        for (at, slope) in rule_slopes.iter_mut().enumerate() {
            let (rule, activity) = (&problem.rules[at], activities[at]);
            let end = match multipliers[clients + at] {
                dual if dual > 0.0 => rule.lower,
                dual if dual < 0.0 => rule.upper,
                _ => activity.clamp(rule.lower, rule.upper),
            };
            *slope = end - activity;
        }
        self.latest = priced.open;
        // The problem may be a core, whose value bounds nothing.
        Evaluation::estimate(priced.bound)
    }

    fn range(&self, row: usize) -> (f64, f64) {
        let Some(at) = row.checked_sub(self.problem.clients.len()) else {
            return (0.0, f64::INFINITY);
        };
        let rule = &self.problem.rules[at];
        let limit = |end: f64| if end.is_finite() { f64::INFINITY } else { 0.0 };
        (-limit(rule.upper), limit(rule.lower))
    }

    fn scale(&self, row: usize) -> f64 {
        self.scales[row]
    }

    fn incumbent(&self) -> f64 {
        self.incumbent
    }

    fn inspect(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        self.values.iter_mut().for_each(|value| *value *= 1.0 - step.share());
        self.latest.iter().for_each(|&(site, part)| self.values[site] += step.share() * part);
        let is_infeasible =
            self.incumbent.is_infinite() && step.value() > 2.0 * self.problem.worst();
        if is_infeasible { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
