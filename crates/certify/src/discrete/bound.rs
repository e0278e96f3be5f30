//! The Lagrangean bound of a node at given multipliers (Cornuéjols, Fisher and Nemhauser 1977).
//!
//! Every row is moved into the cost. What is left is `constant + Σ reduced cost × open`, which is at
//! most the cost of any plan of the node, and whose least value is taken site by site.

use super::costs::Discrete;
use super::cuts::{Cut, Inequality};
use super::near::Near;
use crate::error::{Result, require};
use crate::format::Family;
use crate::limits::{MOST_PAIRS, MOST_VISITS, at_most, in_time};
use crate::outward::{down, sum_down, sum_up, up};
use location_control::Budget;
use location_core::unstable::State;
use std::ops::{Index, IndexMut};

/// The clients between two looks at the clock.
const CLIENTS_PER_POLL: usize = 1024;

/// A vector for each [`Family`]. A missing entry is zero. Only those of clients and rules may be
/// negative, and none may be longer than its family.
#[derive(Clone, Debug, Default)]
pub struct Multipliers([Vec<f64>; 5]);

impl Index<Family> for Multipliers {
    type Output = Vec<f64>;

    fn index(&self, family: Family) -> &Vec<f64> {
        &self.0[family as usize]
    }
}

impl IndexMut<Family> for Multipliers {
    fn index_mut(&mut self, family: Family) -> &mut Vec<f64> {
        &mut self.0[family as usize]
    }
}

impl Multipliers {
    /// One multiplier.
    pub fn get(&self, family: Family, at: usize) -> f64 {
        self[family].get(at).copied().unwrap_or(0.0)
    }

    /// Sets one multiplier, and returns what it was.
    pub fn set(&mut self, family: Family, at: usize, value: f64) -> f64 {
        let all = &mut self[family];
        all.resize(all.len().max(at + 1), 0.0);
        std::mem::replace(&mut all[at], value)
    }

    /// The items whose multiplier is not zero, each with it.
    fn with<'m, T>(&'m self, family: Family, items: &'m [T]) -> impl Iterator<Item = (f64, &'m T)> {
        self[family].iter().copied().zip(items).filter(|pair| pair.0 != 0.0)
    }
}

/// The relaxation of a node.
#[derive(Clone, Debug)]
pub struct Evaluation {
    /// No plan of the node costs less.
    pub bound: f64,
    /// At most the reduced cost of each site that is not closed.
    pub reduced_costs: Vec<f64>,
}

impl Evaluation {
    /// A bound on those plans of the node in which a free site is open, or is not.
    pub fn bound_if(&self, site: usize, is_open: bool) -> f64 {
        let rise = if is_open { self.reduced_costs[site] } else { -self.reduced_costs[site] };
        down(self.bound + rise.max(0.0))
    }
}

/// `constant + Σ coefficient × open`, each number of which is at most its true value.
struct Linear {
    constant: f64,
    coefficients: Vec<f64>,
}

impl Linear {
    /// Adds `multiplier × (end − Σ terms)`, which the row keeps from being positive.
    fn relax(&mut self, multiplier: f64, end: f64, terms: impl Iterator<Item = (usize, f64)>) {
        self.add(down(multiplier * end));
        terms.for_each(|(site, value)| self.credit(site, up(multiplier * value)));
    }

    fn add(&mut self, amount: f64) {
        self.constant = down(self.constant + amount);
    }

    #[inline]
    fn credit(&mut self, site: usize, amount: f64) {
        self.coefficients[site] = down(self.coefficients[site] - amount);
    }
}

/// What a cut pays back to a client that is not served from within a distance.
#[derive(Clone, Copy)]
struct Rebate {
    client: usize,
    beyond: f64,
    amount: f64,
}

/// Computes the bounds of one problem, with the cuts derived so far.
#[derive(Debug)]
pub struct Evaluator<'a> {
    problem: Discrete<'a>,
    near: Near<'a>,
    cuts: Vec<Inequality>,
    cut_work: usize,
    visits: usize,
}

impl<'a> Evaluator<'a> {
    /// An evaluator with no cuts.
    pub fn new(problem: Discrete<'a>) -> Self {
        Self {
            near: Near::new(problem.statement()),
            problem,
            cuts: Vec::new(),
            cut_work: 0,
            visits: 0,
        }
    }

    /// The pairs of a client and a site that all bounds so far have visited.
    pub fn visits(&self) -> usize {
        self.visits
    }

    /// The number of rows in a family.
    pub fn rows(&self, family: Family) -> usize {
        let statement = self.problem.statement();
        match family {
            Family::Clients => statement.instance().client_count(),
            Family::Rules => statement.rows().len(),
            Family::Cuts => self.cuts.len(),
            Family::Capacities => statement.instance().capacities().map_or(0, <[f64]>::len),
            Family::Share => usize::from(statement.required_weight().is_some()),
        }
    }

    /// Derives a cut, and returns its index.
    ///
    /// # Errors
    /// When it does not follow from the problem, or the cuts are too many.
    pub fn add_cut(&mut self, cut: Cut) -> Result<usize> {
        let statement = self.problem.statement();
        self.cuts.push(Inequality::derive(cut, statement, &mut self.near, &mut self.cut_work)?);
        Ok(self.cuts.len() - 1)
    }

    /// The bound of the node whose sites have these `states`, and the reduced costs.
    ///
    /// # Errors
    /// When a row without an end has a multiplier, the pairs are too many, or the budget is spent.
    pub fn evaluate(
        &mut self,
        states: &[State],
        multipliers: &Multipliers,
        budget: &Budget,
    ) -> Result<Evaluation> {
        let opening = (0..states.len()).map(|site| self.problem.opening_cost(site));
        let mut cost = Linear { constant: 0.0, coefficients: opening.collect() };
        self.relax_site_rows(&mut cost, multipliers)?;
        self.relax_clients(&mut cost, states, multipliers, budget)?;
        self.near.keep(self.problem.statement().instance().client_count());
        let least = |(state, &coefficient): (&State, &f64)| match state {
            State::Open => Some(coefficient),
            State::Free if coefficient < 0.0 => Some(coefficient),
            State::Free | State::Closed => None,
        };
        let sites = sum_down(states.iter().zip(&cost.coefficients).filter_map(least));
        let bound = down(cost.constant + sites);
        // The limits on all numbers rule this out; a comparison would pass over what is not a number.
        let is_finite = bound.is_finite() && cost.coefficients.iter().all(|c| c.is_finite());
        require(is_finite, "the sums overflow")?;
        Ok(Evaluation { bound, reduced_costs: cost.coefficients })
    }

    fn relax_site_rows(&self, cost: &mut Linear, all: &Multipliers) -> Result {
        let statement = self.problem.statement();
        for (multiplier, row) in all.with(Family::Rules, statement.rows()) {
            let end = if multiplier > 0.0 { row.lower } else { row.upper };
            let name = &row.name;
            require(end.is_finite(), format_args!("the multiplier of {name} has the wrong sign"))?;
            cost.relax(multiplier, end, row.terms.iter().copied());
        }
        for (multiplier, cut) in all.with(Family::Cuts, &self.cuts) {
            cost.relax(multiplier, cut.least, cut.terms.iter().copied());
        }
        for (site, &price) in all[Family::Capacities].iter().enumerate().filter(|p| *p.1 != 0.0) {
            let capacity = statement.capacity(site);
            require(capacity.is_finite(), format_args!("site {site} has no capacity to price"))?;
            cost.credit(site, up(price * capacity));
        }
        if let Some(required) = statement.required_weight() {
            let total = sum_up(statement.instance().weights().iter().copied());
            cost.add(-up(all.get(Family::Share, 0) * up(total - required)));
        }
        Ok(())
    }

    /// The rebates of all cuts, by client.
    fn rebates(&self, all: &Multipliers) -> Vec<Rebate> {
        let mut rebates = Vec::new();
        for (amount, cut) in all.with(Family::Cuts, &self.cuts) {
            let members = cut.members.iter();
            rebates.extend(members.map(|m| Rebate {
                client: m.client,
                beyond: m.distance,
                amount,
            }));
        }
        rebates.sort_by_key(|rebate| rebate.client);
        rebates
    }

    /// Each client pays its multiplier, less what any open site would save it.
    fn relax_clients(
        &mut self,
        cost: &mut Linear,
        states: &[State],
        all: &Multipliers,
        budget: &Budget,
    ) -> Result {
        let (problem, statement) = (&self.problem, self.problem.statement());
        let (weights, demands) = (statement.instance().weights(), statement.instance().demands());
        let (rebates, prices) = (self.rebates(all), &all[Family::Capacities]);
        let (mut later, mut pairs) = (&rebates[..], 0);
        self.near.prepare(statement, &all[Family::Clients], budget);
        for (client, &weight) in weights.iter().enumerate() {
            if client % CLIENTS_PER_POLL == 0 {
                in_time(budget)?;
            }
            let own;
            (own, later) = later.split_at(later.iter().take_while(|r| r.client == client).count());
            let rebate = |distance: f64| {
                sum_up(own.iter().filter(|rebate| distance > rebate.beyond).map(|r| r.amount))
            };
            let (mut ceiling, largest) = (statement.ceiling(client), rebate(f64::INFINITY));
            if all.get(Family::Share, 0) > 0.0 {
                ceiling = down(ceiling + down(all.get(Family::Share, 0) * weight));
            }
            let mut paid = all.get(Family::Clients, client).min(ceiling);
            let mut level = paid;
            if !own.is_empty() {
                paid = paid.min(down(ceiling - largest));
                level = up(paid + largest);
            }
            cost.add(paid);
            if level <= 0.0 {
                continue;
            }
            let near = self.near.within(client, problem.horizon(weight, level));
            pairs += near.len() * (1 + own.len());
            at_most(pairs, MOST_PAIRS, "pairs of a client and a site in one bound")?;
            for &(site, distance) in near {
                let site = site as usize;
                if states[site] == State::Closed {
                    continue;
                }
                let mut saving = up(paid - problem.service_cost(weight, distance));
                if !own.is_empty() {
                    saving = up(saving + rebate(distance));
                }
                if let Some(&price) = prices.get(site).filter(|&&price| price > 0.0) {
                    saving = up(saving - down(price * demands[client]));
                }
                if saving > 0.0 {
                    cost.credit(site, saving);
                }
            }
        }
        self.visits += pairs;
        at_most(self.visits, MOST_VISITS, "pairs of a client and a site in all bounds")
    }
}
