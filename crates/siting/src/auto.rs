//! The method: local search, a primal-dual bound, reduced-cost fixing, and an exact search of the core
//! problem. A large problem is sifted first. If the heuristics find no feasible plan, the same steps first seek any plan at no cost.

use crate::bounds::primal_dual::{Iterate, PrimalDual};
use crate::bounds::root;
use crate::exact::core_problem;
use crate::exact::search::Search;
use crate::heuristics::{improve, iterated, promising};
use crate::infeasibility;
use crate::model::listed::Listed;
use crate::model::problem::Problem;
use crate::sifting::{Remainder, Sifting};
use crate::tuning::{self, Limits};
use discrete::Incumbent;
use location_control::{Budget, Status};
use location_core::unstable::{Service, Statement};
use location_core::{Solution, SolveError};

/// What a search for any plan has shown.
enum Feasibility {
    Plan(Vec<usize>),
    Infeasible,
    Unknown,
}

/// Solves a statement, from these of the instance's sites if there is a `start`.
pub(crate) fn solve(
    statement: &Statement,
    start: Option<Vec<usize>>,
    limits: &Limits,
    budget: &Budget,
) -> Result<Solution, SolveError> {
    // The answer assigns every client, which must also be done within the time limit.
    let reserve = tuning::ANSWER_SECONDS_PER_CLIENT * statement.instance().client_count() as f64;
    let reserved = budget.remaining().map_or(0.0, |left| reserve / left.as_secs_f64());
    let budget = &budget.share(1.0 - reserved.min(tuning::LARGEST_RESERVE));
    let explain = || {
        let is_infeasible = |statement: &Statement, is_serving| {
            Ok(matches!(find_any(statement, is_serving, limits, budget)?, Feasibility::Infeasible))
        };
        infeasibility::explain(statement, is_infeasible, budget)
    };
    let Some(problem) = Problem::new(statement, true, budget) else { return Err(explain()?) };
    let mut best = problem.incumbent();
    let start = start.map(|names| problem.positions(&names));
    if let Some(start) = &start {
        problem.offer(start, &mut best, budget);
    }
    minimize(&problem, &start.unwrap_or_default(), false, &mut best, limits, budget)?;
    if !best.is_feasible() {
        let found = if best.is_proven() {
            Feasibility::Infeasible
        } else {
            find_any(statement, true, limits, budget)?
        };
        match found {
            Feasibility::Plan(names) => {
                let start = problem.positions(&names);
                problem.offer(&start, &mut best, budget);
                minimize(&problem, &start, false, &mut best, limits, budget)?;
            }
            Feasibility::Infeasible => return Err(explain()?),
            Feasibility::Unknown => {
                return Err(SolveError::NoSolution(
                    budget.stop_reason().unwrap_or(Status::Finished),
                ));
            }
        }
    }
    // The answer adds the costs in another order, which must not show when the objective is tiny.
    let noise = (problem.clients() + best.sites().len() + 8) as f64 * f64::EPSILON * best.cost();
    let bound = if best.bound() + noise >= best.cost() {
        best.goal().check(best.cost(), best.bound())?;
        f64::INFINITY
    } else {
        best.bound()
    };
    statement.solution(best.sites(), Service::Nearest, Some(bound), budget)
}

/// Seeks any plan that keeps the rules and, if `is_serving`, serves the clients.
fn find_any(
    statement: &Statement,
    is_serving: bool,
    limits: &Limits,
    budget: &Budget,
) -> Result<Feasibility, SolveError> {
    let budget = &budget.nested();
    let Some(problem) = Problem::new(statement, is_serving, budget) else {
        return Ok(Feasibility::Infeasible);
    };
    let problem = problem.into_feasibility(is_serving);
    let mut best = problem.incumbent();
    minimize(&problem, &[], true, &mut best, limits, budget)?;
    Ok(match (best.is_feasible(), best.is_proven()) {
        (true, _) => Feasibility::Plan(best.sites().to_vec()),
        (false, true) => Feasibility::Infeasible,
        (false, false) => Feasibility::Unknown,
    })
}

/// Improves `best` and its bound. Unless it `insists`, it gives up if the heuristics find no plan.
fn minimize(
    problem: &Problem,
    start: &[usize],
    insists: bool,
    best: &mut Incumbent,
    limits: &Limits,
    budget: &Budget,
) -> Result<(), SolveError> {
    if let Some(only) = problem.rule.only_choice(problem.sites.len()) {
        problem.offer(&only, best, budget);
        best.raise(f64::INFINITY);
        return Ok(());
    }
    best.raise(problem.rule.total_price(&[]));
    if best.is_feasible() && (best.is_proven() || budget.is_spent()) {
        return Ok(());
    }
    let fewest = start.len().clamp(*problem.rule.counts().start(), *problem.rule.counts().end());
    if problem.entries(fewest) <= limits.direct_entries {
        return on_lists(problem, start, None, insists, best, limits, budget);
    }
    match Sifting::new(problem, start, limits, budget).run(best) {
        Some(Remainder { sites, open, iterate }) => {
            on_lists(&problem.narrowed(&sites), &open, iterate, insists, best, limits, budget)
        }
        None => Ok(()),
    }
}

/// Like [`minimize`], with a list of sites for each client.
fn on_lists(
    problem: &Problem,
    start: &[usize],
    iterate: Option<Iterate>,
    insists: bool,
    best: &mut Incumbent,
    limits: &Limits,
    budget: &Budget,
) -> Result<(), SolveError> {
    let is_over = |best: &Incumbent| best.is_proven() || budget.is_spent();
    let (least, most) = problem.rule.counts().into_inner();
    let guess = if start.is_empty() { problem.sites.len().isqrt() } else { start.len() };
    let mut listed = Listed::new(problem, guess.clamp(least, most), budget);
    improve(&mut listed, start, None, budget);
    listed.exchange(best);
    if best.is_feasible() && (0..problem.sites.len()).all(|site| problem.rule.price(site) == 0.0) {
        listed.truncated.close_if_constant(best);
    }
    best.report("local search", budget);
    if is_over(best) {
        return Ok(());
    }
    let mut state = PrimalDual::new(&listed);
    iterate.into_iter().for_each(|iterate| state.resume(iterate));
    let is_unsure = !insists && !best.is_feasible();
    let checks =
        limits.most_checks.min(if is_unsure { tuning::CHECKS_WITHOUT_PLAN } else { usize::MAX });
    let mut multipliers = root::ascend(&mut listed, &mut state, checks, true, best, budget);
    if is_unsure && best.is_feasible() && !is_over(best) {
        multipliers = root::ascend(&mut listed, &mut state, limits.most_checks, true, best, budget);
    }
    if is_over(best) {
        return Ok(());
    }
    multipliers.rule.expect(listed.best.open.len());
    let pick = multipliers.solve(&listed, budget);
    let mut promising = promising(&listed, &pick);
    let work = limits.first_search_passes * (listed.lists().entries() + problem.sites.len());
    iterated::search(&mut listed, &promising, work, 0, budget);
    listed.exchange(best);
    best.report("local search", budget);
    if is_over(best) || !(insists || best.is_feasible()) {
        return Ok(());
    }

    let cutoff = best.rule_out();
    let Some(fixing) = multipliers.rule.propagate(pick.fix(cutoff), |a, b| problem.conflict(a, b))
    else {
        best.raise(f64::INFINITY);
        return Ok(());
    };
    promising.retain(|site| fixing.free.binary_search(site).is_ok());
    let core_length = problem.list_length(listed.best.open.len()) * fixing.free.len()
        / problem.sites.len().max(1);
    if problem.clients().saturating_mul(core_length) > limits.core_entries {
        iterated::search_until_stalled(&mut listed, &promising, work, best, budget);
        return Ok(());
    }
    let (scales, gap) = (state.scales(listed.lists()), cutoff - multipliers.bound);
    let Some(core) =
        core_problem::build(&listed, fixing, &multipliers, scales, gap, limits, budget)
    else {
        return Ok(());
    };
    Search { core: &core, levels: &multipliers.levels, promising: &promising, limits, budget }
        .run(&mut listed, best)
}
