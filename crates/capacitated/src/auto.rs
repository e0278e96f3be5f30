//! The order of the stages: a first solution, the root bound, then regions and the tree in turns.

use crate::bounds::{Multipliers, Root, pooled};
use crate::exact::{Regions, Search};
use crate::heuristics::{self, dive};
use crate::model::{Incumbent, Model, Part, Plan, refusal};
use crate::tuning;
use location_control::{Budget, Status};
use location_core::unstable::{Service, Statement};
use location_core::{Flow, Solution, SolveError};

/// Solves a statement with capacities, to optimality or until the budget is spent.
///
/// # Errors
/// [`SolveError::Infeasible`] when it is proven that there is no solution, and
/// [`SolveError::NoSolution`] when the run ends with neither a solution nor that proof.
pub fn solve(statement: &Statement, budget: &Budget) -> Result<Solution, SolveError> {
    let mut model = Model::new(statement, budget);
    refusal::check_total(&model, pooled::most_capacity(&model))?;
    // The first solution needs some lists, however little time there is.
    let length = (tuning::FIRST_PAIRS / model.clients.len().max(1)).clamp(1, tuning::FIRST_LIST);
    model.grow(length, |_| 0.0, &Budget::unlimited());
    refusal::check_clients(&model, budget)?;
    let mut best = Incumbent::new(&model);
    best.raise(pooled::bound(&model));
    if !best.is_proven() {
        search(&mut model, &mut best, budget)?;
    }
    let (bound, is_proven) = (best.bound(), best.is_proven());
    match best.into_plan().filter(|plan| plan.cost().is_finite()) {
        Some(plan) => answer(&model, &plan, bound, budget),
        None if is_proven => Err(refusal::proven(&model)),
        None => Err(SolveError::NoSolution(budget.stop_reason().unwrap_or(Status::Finished))),
    }
}

fn search(model: &mut Model, best: &mut Incumbent, budget: &Budget) -> Result<(), SolveError> {
    heuristics::start(model, best, budget);
    if best.is_done(budget) {
        return Ok(());
    }
    let coarse = best.plan().and_then(|plan| heuristics::aggregate(model, &plan.open));
    if let Some(coarse) = coarse {
        solve_coarse(model, coarse, best, budget)?;
    }
    let mut root = Root::new(model, Multipliers::guess(model, best.plan()), true);
    bound_root(model, &mut root, best, budget)?;
    let mut regions = Regions::new(model, budget);
    let mut exact: Option<(Part, Search, Incumbent)> = None;
    let mut work = root.work.max(tuning::FIRST_TURN);
    while !best.is_done(budget) {
        regions.run(model, &root, best, work, budget)?;
        if best.is_done(budget) {
            break;
        }
        // The tree gets a share of the work that grows as the regions near the whole problem.
        let share = regions.share(best).min(1.0);
        if share > tuning::LEAST_TREE_SHARE && exact.is_none() {
            let Some(core) = root.core(model, best.cutoff(), budget) else {
                best.raise_to_cutoff(f64::INFINITY);
                break;
            };
            let tree = Search::new(&core.model, root.multipliers.of_part(model, &core), root.bound);
            let found = Incumbent::new(&core.model);
            exact = Some((core, tree, found));
        }
        if let Some((core, tree, found)) = &mut exact {
            found.lower_to(best.cost());
            let turn = (work as f64 * tuning::TREE_TURN * share * share) as usize;
            tree.run(&core.model, found, turn, budget.threads(), budget)?;
            if let Some((open, shares)) = found.plan().map(|plan| core.lift(plan)) {
                best.offer(Plan::new(model, open, shares));
            }
            best.raise_to_cutoff(if found.is_proven() { f64::INFINITY } else { found.bound() });
            if tree.has_ended() {
                break;
            }
        }
        work = (work + work / 2).min(tuning::LONGEST_TURN);
    }
    Ok(())
}

/// Ascends at the root until that gains little, rounding as it goes, and then dives.
fn bound_root(
    model: &mut Model,
    root: &mut Root,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    for _ in 0..tuning::ROOT_ROUNDS {
        if root.has_converged || best.is_done(budget) {
            break;
        }
        root.advance(model, best, budget, |model, relaxation, best| {
            dive::round(model, relaxation, best, budget);
        })?;
    }
    root.work += dive::dive(model, &root.multipliers, best, budget)?;
    Ok(())
}

/// Finds good sites on an aggregation, and improves them for the true clients.
fn solve_coarse(
    model: &Model,
    mut coarse: Part,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    let nested = budget.share(tuning::COARSE_TIME).nested();
    coarse.model.grow(tuning::FIRST_LIST, |_| 0.0, &nested);
    let mut found = Incumbent::new(&coarse.model);
    let open: Vec<_> =
        best.plan().iter().flat_map(|p| &p.open).filter_map(|&s| coarse.position(s)).collect();
    found.offer(heuristics::allocate(&coarse.model, &open, 1, &nested));
    let mut root = Root::new(&coarse.model, Multipliers::guess(&coarse.model, found.plan()), true);
    bound_root(&mut coarse.model, &mut root, &mut found, &nested)?;
    if let Some(plan) = found.plan().filter(|_| !budget.is_spent()) {
        let plan = heuristics::allocate(model, &coarse.lift(plan).0, 1, budget);
        heuristics::improve(model, plan, tuning::FIRST_PASSES, best, budget);
    }
    Ok(())
}

fn answer(model: &Model, plan: &Plan, bound: f64, budget: &Budget) -> Result<Solution, SolveError> {
    let free = plan.open.iter().map(|&site| model.sites[site]).filter(|site| !site.is_fixed);
    let chosen: Vec<_> = free.map(|site| site.origin).collect();
    let shares =
        plan.shares.iter().map(|s| (model.clients[s.client], model.sites[s.site].origin, s.part));
    let service = if model.is_split {
        Service::Flows(
            shares.map(|(c, site, part)| Flow::new(site, c.origin, part * c.demand)).collect(),
        )
    } else {
        let mut sites = vec![None; model.statement.instance().client_count()];
        shares.for_each(|(client, site, _)| sites[client.origin] = Some(site));
        Service::Assigned(sites)
    };
    model.statement.solution(&chosen, service, Some(bound), budget)
}
