//! One stage of a statement, over the free sites and the clients that they can still help.

use super::Pairs;
use crate::cheapest::tuning::{COST_TOLERANCE, Tuning};
use discrete::Sets;
use location_control::{Budget, Goal};
use location_core::Nearby;
use location_core::unstable::{State, Statement};

/// What is minimised.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stage {
    /// The opening cost.
    Cost,
    /// The weight that is not covered twice, by free sites that cost at most `cap`.
    Backup { cap: f64 },
}

/// The range of a linear row over the sites.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    /// The mean size of its coefficients.
    pub(crate) unit: f64,
}

impl Rule {
    /// How far an `activity` lies outside the range, in about the number of sites to change.
    #[inline]
    pub(crate) fn violation(&self, activity: f64) -> f64 {
        (self.lower - activity).max(activity - self.upper).max(0.0) / self.unit
    }
}

/// Choose sites within the rules and the spacing, and cover every client, or all but an allowance
/// of their weight.
#[derive(Debug)]
pub(crate) struct Problem<'a> {
    pub(crate) statement: &'a Statement<'a>,
    pub(crate) stage: Stage,
    pub(crate) goal: Goal,
    /// The part of the objective that no choice changes.
    pub(crate) constant: f64,
    /// The instance's index of each site.
    pub(crate) sites: Vec<usize>,
    pub(crate) costs: Vec<f64>,
    /// The instance's index of each client.
    pub(crate) clients: Vec<usize>,
    pub(crate) weights: Vec<f64>,
    /// Whether one site that is open anyway covers the client. Only backup has such clients.
    pub(crate) is_held: Vec<bool>,
    pub(crate) pairs: Pairs,
    /// The weight that may stay uncovered, if a share is asked for.
    pub(crate) allowance: Option<f64>,
    /// The statement's rows. In the backup stage, one more for the cap comes last.
    pub(crate) rules: Vec<Rule>,
    /// Each site's rules, with its coefficients.
    pub(crate) terms: Sets<f64>,
}

impl<'a> Problem<'a> {
    /// The stage of a statement. Unless it `serves`, it has no clients and only the rules are left.
    /// It is `None` if the budget runs out while a table is read.
    pub(crate) fn new(
        statement: &'a Statement<'a>,
        stage: Stage,
        serves: bool,
        tuning: &Tuning,
        budget: &Budget,
    ) -> Option<Self> {
        let (instance, radius) = (statement.instance(), statement.reach());
        let fixed: Vec<_> = statement.sites(State::Open).collect();
        let mut sites: Vec<_> = statement.sites(State::Free).collect();
        if statement.spacing().is_some() {
            sites.retain(|&site| !fixed.iter().any(|&other| statement.conflicts(site, other)));
        }
        let (weights, times) =
            (instance.weights(), times_covered(statement, fixed.clone(), budget));
        let enough = if stage == Stage::Cost { 1 } else { 2 };
        let mut clients: Vec<_> = (0..weights.len())
            .filter(|&at| serves && weights[at] > 0.0 && times[at] < enough)
            .collect();
        let members = (&mut clients[..], &mut sites[..]);
        let pairs = Pairs::new(instance, radius, members, tuning.listed_pairs, budget)?;
        let costs: Vec<_> = sites.iter().map(|&site| statement.opening_cost(site)).collect();
        let (rules, terms) = rules(statement, stage, &sites, &costs);
        let (goal, constant) = match stage {
            Stage::Cost => {
                let cost = fixed.iter().fold(0.0, |sum, &site| sum + statement.opening_cost(site));
                (statement.goal(budget), cost)
            }
            Stage::Backup { .. } => (statement.backup_goal(budget), 0.0),
        };
        Some(Self {
            statement,
            stage,
            goal,
            constant,
            sites,
            costs,
            weights: clients.iter().map(|&client| weights[client]).collect(),
            is_held: clients.iter().map(|&client| times[client] > 0).collect(),
            clients,
            pairs,
            allowance: statement.required_weight().map(|least| instance.total_weight() - least),
            rules,
            terms,
        })
    }

    /// The backup stage among plans that cost no more than these free sites of the instance.
    pub(crate) fn backup_stage(statement: &Statement, chosen: &[usize]) -> Stage {
        let cost = chosen.iter().fold(0.0, |sum, &site| sum + statement.opening_cost(site));
        let slack = if statement.step().is_some() { 0.0 } else { COST_TOLERANCE };
        Stage::Backup { cap: cost * (1.0 + slack) }
    }

    pub(crate) fn is_backup(&self) -> bool {
        self.stage != Stage::Cost
    }

    /// Whether the weights do not matter: it is set covering, perhaps with rules.
    pub(crate) fn is_set_covering(&self) -> bool {
        !self.is_backup() && self.allowance.is_none()
    }

    /// What leaving a client uncovered uses of the allowance; without a share, one of none.
    #[inline]
    pub(crate) fn stake(&self, client: usize) -> f64 {
        if self.allowance.is_some() { self.weights[client] } else { 1.0 }
    }

    /// Whether the spacing keeps two sites from both being open.
    #[inline]
    pub(crate) fn conflicts(&self, a: usize, b: usize) -> bool {
        self.statement.conflicts(self.sites[a], self.sites[b])
    }

    pub(crate) fn has_spacing(&self) -> bool {
        self.statement.spacing().is_some()
    }

    /// A value that no solution's objective exceeds.
    pub(crate) fn worst(&self) -> f64 {
        let terms = if self.is_backup() { &self.weights } else { &self.costs };
        (self.constant + terms.iter().sum::<f64>()) * (1.0 + COST_TOLERANCE)
    }

    /// The instance's clients that stay uncovered with every site open, if they are too many.
    pub(crate) fn stranded(&self, budget: &Budget) -> Option<Vec<usize>> {
        let all: Vec<_> = (0..self.clients.len() as u32).collect();
        let peaks = self.pairs.peaks(&all, &vec![1.0; self.sites.len()], budget)?;
        let stranded = (0..all.len()).filter(|&at| peaks[at] == 0.0 && !self.is_held[at]);
        let stake: f64 = stranded.clone().map(|client| self.stake(client)).sum();
        (stake > self.allowance.unwrap_or(0.0))
            .then(|| stranded.map(|at| self.clients[at]).collect())
    }

    /// Whether the rules fail whatever is chosen, for a reason that needs no search.
    pub(crate) fn is_contradictory(&self) -> bool {
        let fixed: Vec<_> = self.statement.sites(State::Open).collect();
        let is_crowded =
            |(at, &a): (usize, &usize)| fixed[..at].iter().any(|&b| self.statement.conflicts(a, b));
        self.rules.iter().any(|rule| rule.lower > rule.upper)
            || (self.has_spacing() && fixed.iter().enumerate().any(is_crowded))
    }
}

/// How many of the `sites` cover each client of the instance, counted up to two.
pub(crate) fn times_covered(statement: &Statement, sites: Vec<usize>, budget: &Budget) -> Vec<u8> {
    let instance = statement.instance();
    let mut times = vec![0; instance.client_count()];
    if !sites.is_empty() {
        let (nearby, mut found) = (Nearby::new(instance, sites), Vec::new());
        nearby.prepare_within(0..times.len(), statement.reach(), budget);
        for (client, times) in times.iter_mut().enumerate() {
            nearby.within(client, statement.reach(), &mut found);
            *times = found.len().min(2) as u8;
        }
    }
    times
}

/// The rules of a stage, and the terms of each of the `sites`.
fn rules(
    statement: &Statement,
    stage: Stage,
    sites: &[usize],
    costs: &[f64],
) -> (Vec<Rule>, Sets<f64>) {
    let mut positions = vec![None; statement.instance().site_count()];
    (0..).zip(sites).for_each(|(at, &site)| positions[site] = Some(at));
    let (mut rules, mut rows) = (Vec::new(), Sets::with_capacity(0));
    let mut add = |lower, upper, (members, values): (Vec<u32>, Vec<f64>)| {
        let size = values.iter().map(|value| value.abs()).sum::<f64>() / values.len() as f64;
        rules.push(Rule { lower, upper, unit: if size > 0.0 { size } else { 1.0 } });
        rows.push_with_values(&members, &values);
    };
    for row in statement.rows() {
        let terms = row.terms.iter().filter_map(|&(site, value)| Some((positions[site]?, value)));
        add(row.lower, row.upper, terms.unzip());
    }
    if let Stage::Backup { cap } = stage {
        add(f64::NEG_INFINITY, cap, (0..).zip(costs.iter().copied()).unzip());
    }
    (rules, rows.transpose(sites.len()))
}
