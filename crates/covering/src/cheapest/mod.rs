//! Set covering with costs, shares, backup and rules, without capacities.
//!
//! The first stage finds the cheapest sites that cover everyone or a share of the weight. Backup
//! (Hogan and ReVelle 1986) adds a second: the most weight covered twice at no greater cost. Each
//! starts from a greedy cover, and runs a local search beside a Lagrangean bound and branch-and-cut.

mod bounds;
mod exact;
mod heuristics;
mod model;
mod search;
#[cfg(test)]
mod tests;
mod tuning;

use crate::lscp;
use crate::unicost::{self, Coverage};
use location_control::{Budget, Status};
use location_core::unstable::{Aim, Service, State, Statement, nearest_sites};
use location_core::{Solution, SolveError};
use model::{Cover, Problem, Record, Stage};
use search::{Until, first_cover, search};
use tuning::Tuning;

/// Solves a statement whose aim is [`Aim::Cheapest`].
///
/// # Errors
/// When it has capacities or another aim, is infeasible, or the run ends before a solution is found.
pub(crate) fn solve(statement: &Statement, budget: &Budget) -> Result<Solution, SolveError> {
    solve_with(statement, &Tuning::default(), budget)
}

fn solve_with(
    statement: &Statement,
    tuning: &Tuning,
    budget: &Budget,
) -> Result<Solution, SolveError> {
    let (Aim::Cheapest { backup, .. }, false) = (statement.aim(), statement.is_capacitated())
    else {
        let refusal = "this solver covers clients within a radius, from sites without capacities";
        return Err(SolveError::Parameter(refusal.to_owned()));
    };
    let first_budget = budget.share(if backup { tuning::FIRST_STAGE_SHARE } else { 1.0 });
    let run = |budget| first_stage(statement, true, Until::Optimal, tuning, budget);
    let ending = if is_unicost(statement) {
        let coverage =
            Coverage::new(statement.instance(), unicost::Tuning::default(), &first_budget);
        let solution = lscp::search::solve(&coverage, statement.reach(), &first_budget)?;
        Ending::Solved {
            chosen: statement.chosen_in(&solution),
            bound: solution.bound().unwrap_or(0.0),
        }
    } else {
        match run(&first_budget) {
            Ending::Unknown if backup && !budget.is_spent() => run(budget),
            ending => ending,
        }
    };
    let (chosen, bound) = match ending {
        Ending::Solved { chosen, bound } => (chosen, bound),
        Ending::Stranded(clients) if statement.spacing().is_none() => {
            return Err(stranded(statement, clients));
        }
        Ending::Stranded(_) | Ending::Infeasible => return Err(blame(statement, tuning, budget)),
        Ending::Unknown => {
            return Err(SolveError::NoSolution(budget.stop_reason().unwrap_or(Status::Finished)));
        }
    };
    if !backup {
        return statement.solution(&chosen, Service::Nearest, Some(bound), budget);
    }
    let (chosen, not_twice, backup_bound) = backup_stage(statement, chosen, tuning, budget);
    // If the first stage has run out of its share of the time, the time limit is why it has no proof.
    let ended = if budget.is_spent() { budget } else { &first_budget };
    let solution = statement.solution(&chosen, Service::Nearest, Some(bound), ended)?;
    statement.with_backup(solution, not_twice, backup_bound, budget)
}

/// Whether the first stage is the classical problem, which has a faster search of its own.
fn is_unicost(statement: &Statement) -> bool {
    statement.instance().costs().is_none()
        && statement.required_weight().is_none()
        && statement.rows().is_empty()
        && statement.spacing().is_none()
}

/// How a first stage has ended.
enum Ending {
    /// With the instance's free sites that open, and a bound on the cost.
    Solved {
        chosen: Vec<usize>,
        bound: f64,
    },
    /// Too many clients are out of reach of every site that may open.
    Stranded(Vec<usize>),
    Infeasible,
    Unknown,
}

/// Unless it `serves` the clients, it looks only for sites that keep the rules.
fn first_stage(
    statement: &Statement,
    serves: bool,
    until: Until,
    tuning: &Tuning,
    budget: &Budget,
) -> Ending {
    let Some(problem) = Problem::new(statement, Stage::Cost, serves, tuning, budget) else {
        return nearest_cover(statement, budget);
    };
    if problem.is_contradictory() {
        return Ending::Infeasible;
    }
    let start = first_cover(&problem);
    if start.excess() > 0.0
        && let Some(clients) = problem.stranded(budget)
    {
        return Ending::Stranded(clients);
    }
    match search(start, until, tuning, budget) {
        record if record.has_solution() => {
            Ending::Solved { chosen: chosen(&problem, &record), bound: record.bound }
        }
        record if record.is_closed() => Ending::Infeasible,
        _ => Ending::Unknown,
    }
}

fn chosen(problem: &Problem, record: &Record) -> Vec<usize> {
    record.sites.iter().map(|&site| problem.sites[site as usize]).collect()
}

/// The answer of a run that is stopped before it has read a table: every client's nearest site.
fn nearest_cover(statement: &Statement, budget: &Budget) -> Ending {
    let instance = statement.instance();
    let usable = statement.sites(State::Open).chain(statement.sites(State::Free)).collect();
    let (mut chosen, mut covered, mut misses) = (Vec::new(), 0.0, false);
    for ((site, distance), &weight) in
        nearest_sites(instance, usable, budget).zip(instance.weights())
    {
        if weight > 0.0 && distance <= statement.reach() {
            chosen.extend((statement.state(site) == State::Free).then_some(site));
            covered += weight;
        } else {
            misses |= weight > 0.0;
        }
    }
    chosen.sort_unstable();
    chosen.dedup();
    let covers = statement.required_weight().map_or(!misses, |least| covered >= least);
    if covers && statement.allows(&chosen) {
        Ending::Solved { chosen, bound: 0.0 }
    } else {
        Ending::Unknown
    }
}

/// The best sites that cost no more than the `first`, the weight that they do not cover twice, and
/// a bound on that.
fn backup_stage(
    statement: &Statement,
    mut first: Vec<usize>,
    tuning: &Tuning,
    budget: &Budget,
) -> (Vec<usize>, f64, f64) {
    let (stage, instance) = (Problem::backup_stage(statement, &first), statement.instance());
    let problem =
        (!budget.is_spent()).then(|| Problem::new(statement, stage, true, tuning, budget));
    let Some(problem) = problem.flatten() else {
        let times = model::times_covered(statement, statement.open_with(&first), budget);
        let twice = instance.weights().iter().zip(times).filter(|entry| entry.1 > 1);
        return (first, instance.total_weight() - twice.map(|entry| entry.0).sum::<f64>(), 0.0);
    };
    first.sort_unstable();
    let is_open = |&at: &u32| first.binary_search(&problem.sites[at as usize]).is_ok();
    let mut start = Cover::new(&problem);
    start.move_to(&(0..problem.sites.len() as u32).filter(is_open).collect::<Vec<_>>());
    start.refresh();
    let unimproved = start.objective();
    let record = search(start, Until::Optimal, tuning, budget);
    if !record.has_solution() {
        // Sums in another order can put the first stage's sites a rounding error outside a rule.
        return (first, unimproved, 0.0);
    }
    let value = if record.has_no_backup() { instance.total_weight() } else { record.value };
    let bound = if record.has_no_backup() && record.is_closed() { value } else { record.bound };
    (chosen(&problem, &record), value, bound)
}

fn stranded(statement: &Statement, clients: Vec<usize>) -> SolveError {
    let cause = match statement.required_weight() {
        Some(_) => {
            "the share cannot be covered, since no site is within the radius of these clients"
        }
        None => "no site is within the radius of these clients",
    };
    SolveError::infeasible(statement.instance(), cause, clients)
}

/// The error for an infeasible statement. A deletion filter (Chinneck and Dravnieks 1991) drops each
/// rule without which it is still proven infeasible.
fn blame(statement: &Statement, tuning: &Tuning, budget: &Budget) -> SolveError {
    let (names, mut kept) = (statement.rule_names(), statement.clone());
    let attempt = |statement: &Statement, serves| {
        let budget = budget.nested().share(2.0 / (names.len() + 2) as f64);
        first_stage(statement, serves, Until::Feasible, tuning, &budget)
    };
    let serves = !matches!(attempt(statement, false), Ending::Infeasible);
    for name in &names {
        let fewer = kept.without(name);
        match attempt(&fewer, serves) {
            Ending::Stranded(clients) if fewer.spacing().is_none() => {
                return stranded(statement, clients);
            }
            Ending::Stranded(_) | Ending::Infeasible => kept = fewer,
            Ending::Solved { .. } | Ending::Unknown => {}
        }
    }
    statement.infeasible_rules(&kept.rule_names(), serves)
}
