//! The compact integer program of any [`Statement`], as a cross-check of the tuned methods.
//!
//! It is Balinski's (1965) strong formulation, with a row `x ≤ y` for each pair. Where service is
//! free and no site fills up, a client has one covering row instead (Church and ReVelle 1974).

use crate::tuning;
use location_control::{Budget, Goal, Status};
use location_core::unstable::{Aim, Service, State, Statement};
use location_core::{Flow, Nearby, Solution, SolveError};
use location_lp::{Mip, MipOptions, MipSolution, MipStatus};

/// A fraction of a client below this is the solver's rounding.
const NEGLIGIBLE: f64 = 1e-10;
/// The share of the largest cost by which the solver's bound is lowered, for its tolerances.
const BOUND_ALLOWANCE: f64 = 1e-9;

/// What a program minimises.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// The statement's cost.
    Cost,
    /// The weight that is not covered twice, among the plans of at most this cost.
    Backup(f64),
}

pub(super) fn solve(statement: &Statement, budget: &Budget) -> Result<Solution, SolveError> {
    let has_backup = matches!(statement.aim(), Aim::Cheapest { backup: true, .. });
    let first_budget = budget.share(if has_backup { 0.5 } else { 1.0 });
    let first = Program::new(statement, Stage::Cost, &first_budget)?;
    let found = first.solve(&first_budget)?;
    let Some(values) = found.values() else {
        return Err(match found.status() {
            MipStatus::Infeasible => statement.infeasible_rules(&statement.rule_names(), true),
            _ => stopped(budget),
        });
    };
    let bound = Some(first.bound(&found));
    let solution =
        statement.solution(&first.chosen(values), first.service(values), bound, &first_budget)?;
    if !has_backup {
        return Ok(solution);
    }
    let second = Program::new(statement, Stage::Backup(solution.objective()), budget);
    let (solution, least) = match second {
        Err(SolveError::NoSolution(_)) => (solution, 0.0),
        second => {
            let second = second?;
            let found = second.solve(budget)?;
            let better = |values| {
                statement.solution(&second.chosen(values), Service::Nearest, bound, budget)
            };
            let least = found.values().map_or(0.0, |_| second.bound(&found));
            (found.values().map_or(Ok(solution), better)?, least)
        }
    };
    let twice = statement.check_backup(&(&solution).into()).map_err(SolveError::solver)?;
    statement.with_backup(solution, statement.instance().total_weight() - twice, least, budget)
}

fn stopped(budget: &Budget) -> SolveError {
    SolveError::NoSolution(budget.stop_reason().unwrap_or(Status::TimeLimit))
}

/// Adds a row whose largest coefficient is near 1, where the solver's absolute tolerances suit it.
/// The factor is a power of two, so nothing is rounded.
fn add_scaled_row(mip: &mut Mip, [lower, upper]: [f64; 2], terms: Vec<(usize, f64)>) {
    let largest = terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
    let factor = if largest > 0.0 { (-largest.log2().round()).exp2() } else { 1.0 };
    let terms = terms.into_iter().map(|(variable, value)| (variable, factor * value));
    mip.add_row(factor * lower..=factor * upper, terms);
}

/// The variable of the fraction of a client that a site serves.
struct Pair {
    client: usize,
    site: usize,
    variable: usize,
}

struct Program<'a> {
    statement: &'a Statement<'a>,
    stage: Stage,
    mip: Mip,
    /// The sites that may be open, in ascending order. Their variables come first.
    sites: Vec<usize>,
    pairs: Vec<Pair>,
    /// Each variable of a client left unserved, with that client's weight.
    unserved: Vec<(usize, f64)>,
    largest_cost: f64,
}

impl<'a> Program<'a> {
    fn new(
        statement: &'a Statement<'a>,
        stage: Stage,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        let sites = statement.open_with(&statement.sites(State::Free).collect::<Vec<_>>());
        let (mip, pairs, unserved) = (Mip::new(), Vec::new(), Vec::new());
        let mut program = Self { statement, stage, mip, sites, pairs, unserved, largest_cost: 0.0 };
        program.add_sites(budget)?;
        program.add_clients(budget)?;
        program.add_capacities();
        if let Some(required) = statement.required_weight() {
            let allowed = statement.instance().total_weight() - required;
            add_scaled_row(
                &mut program.mip,
                [f64::NEG_INFINITY, allowed],
                program.unserved.clone(),
            );
        }
        Ok(program)
    }

    /// A variable from 0 to 1.
    fn add(&mut self, cost: f64, is_binary: bool) -> usize {
        self.largest_cost = self.largest_cost.max(cost);
        if is_binary { self.mip.add_binary(cost) } else { self.mip.add_continuous(cost, 0.0..=1.0) }
    }

    fn variable(&self, site: usize) -> usize {
        self.sites.partition_point(|&other| other < site)
    }

    fn add_sites(&mut self, budget: &Budget) -> Result<(), SolveError> {
        let statement = self.statement;
        let costs: Vec<_> = self.sites.iter().map(|&site| statement.opening_cost(site)).collect();
        for (at, &cost) in costs.iter().enumerate() {
            self.add(if self.stage == Stage::Cost { cost } else { 0.0 }, true);
            if statement.state(self.sites[at]) == State::Open {
                self.mip.add_row(1.0.., [(at, 1.0)]);
            }
        }
        if let Stage::Backup(most) = self.stage {
            let ends = [f64::NEG_INFINITY, most * (1.0 + NEGLIGIBLE)];
            add_scaled_row(&mut self.mip, ends, costs.into_iter().enumerate().collect());
        }
        for row in statement.rows() {
            let terms: Vec<_> =
                row.terms.iter().map(|&(s, value)| (self.variable(s), value)).collect();
            if row.lower > row.upper || terms.is_empty() && !row.holds(0.0) {
                return Err(statement.infeasible_rules(std::slice::from_ref(&row.name), false));
            }
            add_scaled_row(&mut self.mip, [row.lower, row.upper], terms);
        }
        let (spaced, mut conflicts) = (statement.spacing().map_or(0, |_| self.sites.len()), 0);
        for b in 0..spaced {
            for a in (0..b).filter(|&a| statement.conflicts(self.sites[a], self.sites[b])) {
                self.mip.add_row(..=1.0, [(a, 1.0), (b, 1.0)]);
                conflicts += 1;
            }
            SolveError::check_size("spacing rows", conflicts, tuning::MAX_MIP_PAIRS)?;
            if budget.is_spent() {
                return Err(stopped(budget));
            }
        }
        Ok(())
    }

    fn add_clients(&mut self, budget: &Budget) -> Result<(), SolveError> {
        let (statement, instance) = (self.statement, self.statement.instance());
        let is_covering = !statement.is_capacitated()
            && matches!(statement.aim(), Aim::Cover { fade: None, .. } | Aim::Cheapest { .. });
        let (nearby, reach) =
            (Nearby::new(instance, self.sites.clone()), statement.reach().min(f64::MAX));
        let asks =
            |&client: &usize| statement.ceiling(client) > 0.0 || instance.weights()[client] > 0.0;
        let clients = (0..instance.client_count()).filter(asks);
        nearby.prepare_within(clients.clone(), reach, budget);
        let (mut found, mut count) = (Vec::new(), 0);
        for client in clients {
            if budget.is_spent() {
                return Err(stopped(budget));
            }
            nearby.within(client, reach, &mut found);
            let least = if statement.is_split() { f64::MIN_POSITIVE } else { f64::INFINITY };
            let needed = instance.demands()[client].min(least);
            found.retain(|&(at, _)| statement.capacity(self.sites[at as usize]) >= needed);
            count += found.len();
            SolveError::check_size("pairs of a client and a site", count, tuning::MAX_MIP_PAIRS)?;
            let (weight, ceiling) = (instance.weights()[client], statement.ceiling(client));
            if found.is_empty() && ceiling.is_infinite() {
                return Err(SolveError::infeasible(
                    instance,
                    "no site is in reach of, or has room for",
                    vec![client],
                ));
            }
            let left = ceiling.is_finite().then(|| self.add(ceiling, false));
            self.unserved.extend(left.map(|variable| (variable, weight)));
            let left = left.map(|variable| (variable, 1.0));
            if is_covering {
                let sites = found.iter().map(|&(at, _)| (at as usize, 1.0));
                self.mip.add_row(1.0.., sites.clone().chain(left));
                if self.stage != Stage::Cost {
                    let once = self.add(weight, true);
                    self.mip.add_row(
                        2.0..,
                        sites.chain([(once, if left.is_some() { 2.0 } else { 1.0 })]),
                    );
                }
            } else {
                let parts = self.add_pairs(client, &found);
                self.mip.add_row(1.0..=1.0, parts.into_iter().chain(left));
            }
        }
        Ok(())
    }

    /// The variables of a client's service by the sites that were `found`.
    fn add_pairs(&mut self, client: usize, found: &[(u32, f64)]) -> Vec<(usize, f64)> {
        let statement = self.statement;
        let is_whole = statement.is_capacitated() && !statement.is_split();
        let add = |&(at, distance): &(u32, f64)| {
            let variable = self.add(statement.service_cost(client, distance), is_whole);
            self.mip.add_row(..=0.0, [(variable, 1.0), (at as usize, -1.0)]);
            self.pairs.push(Pair { client, site: self.sites[at as usize], variable });
            (variable, 1.0)
        };
        found.iter().map(add).collect()
    }

    fn add_capacities(&mut self) {
        let (statement, demands) = (self.statement, self.statement.instance().demands());
        self.pairs.sort_by_key(|pair| pair.site);
        for own in self.pairs.chunk_by(|a, b| a.site == b.site) {
            let (capacity, site) = (statement.capacity(own[0].site), self.variable(own[0].site));
            let loads = own.iter().map(|pair| (pair.variable, demands[pair.client]));
            if capacity < loads.clone().map(|load| load.1).sum() {
                let terms = loads.chain([(site, -capacity)]).collect();
                add_scaled_row(&mut self.mip, [f64::NEG_INFINITY, 0.0], terms);
            }
        }
    }

    fn goal(&self, budget: &Budget) -> Goal {
        match self.stage {
            Stage::Cost => self.statement.goal(budget),
            Stage::Backup(_) => self.statement.backup_goal(budget),
        }
    }

    fn solve(&self, budget: &Budget) -> Result<MipSolution, SolveError> {
        let goal = self.goal(budget);
        // The solver's gap is relative to the cost, which is the objective only if that is minimised.
        let gap = if goal.objective(1.0) > goal.objective(0.0) { budget.gap() } else { 0.0 };
        let options =
            MipOptions::new().relative_gap(gap).objective_step(goal.cost_step().unwrap_or(0.0));
        self.mip.solve(&options, budget).map_err(SolveError::solver)
    }

    fn bound(&self, found: &MipSolution) -> f64 {
        let allowance = BOUND_ALLOWANCE * self.largest_cost;
        // No relative gap closes at an objective of zero, so the solver's word is taken there.
        let is_zero = self.goal(&Budget::unlimited()).objective(found.bound()).abs() <= allowance;
        if is_zero && found.status() == MipStatus::Optimal {
            return f64::INFINITY;
        }
        (found.bound() - allowance).max(0.0)
    }

    fn chosen(&self, values: &[f64]) -> Vec<usize> {
        let open = self.sites.iter().zip(values).filter(|(_, value)| **value > 0.5);
        open.map(|(&site, _)| site)
            .filter(|&site| self.statement.state(site) == State::Free)
            .collect()
    }

    fn service(&self, values: &[f64]) -> Service {
        let (statement, demands) = (self.statement, self.statement.instance().demands());
        let above = |least: f64| {
            let is_open = |pair: &&Pair| values[self.variable(pair.site)] > 0.5;
            self.pairs.iter().filter(is_open).filter(move |pair| values[pair.variable] > least)
        };
        if !statement.is_capacitated() {
            return Service::Nearest;
        } else if statement.is_split() {
            let amount = |pair: &Pair| values[pair.variable].min(1.0) * demands[pair.client];
            let flow = |pair: &Pair| Flow::new(pair.site, pair.client, amount(pair));
            return Service::Flows(above(NEGLIGIBLE).map(flow).collect());
        }
        let mut assignments = vec![None; demands.len()];
        above(0.5).for_each(|pair| assignments[pair.client] = Some(pair.site));
        Service::Assigned(assignments)
    }
}
