//! The order of the stages: the refusals, a first solution, and then in turns the root's ascent
//! or its cuts, the regions and the tree.

use crate::bounding::Bounding;
use crate::bounds::{Multipliers, Root, pooled};
use crate::exact::{Core, Regions};
use crate::heuristics;
use crate::model::{Incumbent, Model, Plan, refusal};
use crate::sifting::Sifting;
use crate::uncapacitated::{self, Uncapacitated};
use crate::{first_stage, tuning};
use location_control::{Budget, Status};
use location_core::unstable::{Service, Statement};
use location_core::{Flow, Solution, SolveError};

/// Solves a statement with capacities, to optimality or until the budget is spent. A solver for
/// `uncapacitated` statements, if given, finds earlier bounds and better covers.
///
/// # Errors
/// [`SolveError::Infeasible`] when it is proven that there is no solution, and
/// [`SolveError::NoSolution`] when the run ends with neither a solution nor that proof.
pub fn solve(
    statement: &Statement,
    uncapacitated: Option<Uncapacitated>,
    budget: &Budget,
) -> Result<Solution, SolveError> {
    let mut model = Model::new(statement, budget);
    refusal::check_total(&model, pooled::most_capacity(&model))?;
    model.begin_lists(budget);
    refusal::check_clients(&model, budget)?;
    let mut best = Incumbent::new(&model);
    search(&mut model, uncapacitated, &mut best, budget)?;
    let (bound, is_proven) = (best.bound(), best.is_proven());
    match best.into_plan().filter(|plan| plan.cost().is_finite()) {
        Some(plan) => answer(&model, &plan, bound, budget),
        None if is_proven => Err(blame(statement, budget)?),
        None => Err(SolveError::NoSolution(budget.stop_reason().unwrap_or(Status::Finished))),
    }
}

fn search(
    model: &mut Model,
    uncapacitated: Option<Uncapacitated>,
    best: &mut Incumbent,
    budget: &Budget,
) -> Result<(), SolveError> {
    best.raise(pooled::bound(model));
    if best.is_proven() {
        return Ok(());
    }
    let relax = |model: &Model, best: &mut Incumbent| match uncapacitated {
        Some(solver) => uncapacitated::relax(model, solver, best, budget),
        None => Ok(Vec::new()),
    };
    // A cover starts from the relaxation's sites. Other models have a good start without them.
    let hint = if model.is_covering() { relax(model, best)? } else { Vec::new() };
    let sample = model.sample_sites(budget);
    let sifting =
        sample.map(|sites| Sifting::new(model, sites, &hint, best, budget)).transpose()?;
    let (root, mut coarse) = match sifting {
        Some(_) => (Root::new(model, Multipliers::guess(model, None), true), None),
        None => first_stage::run(model, &hint, best, budget)?,
    };
    if sifting.is_some() && best.plan().is_none() {
        // The sample may lack sites that the rules need.
        heuristics::start(model, &hint, best, budget);
    }
    if sifting.is_some() && !model.is_covering() {
        relax(model, best)?;
    }
    let mut bounding = Bounding::new(root, sifting);
    let (mut regions, mut core) = (Regions::new(model, budget), None);
    let (mut turn, mut patience) = (tuning::FIRST_TURN, 0);
    while !best.is_done(budget) {
        if let Some(work) = bounding.turn(model, best, budget)? {
            turn = work.max(tuning::FIRST_TURN);
        }
        let Bounding { root, sifting, has_converged, .. } = &mut bounding;
        if model.is_covering() {
            patience += tuning::PATIENCE / 2;
            match sifting {
                Some(sifting) => sifting.swap(model, best, patience, budget),
                None => heuristics::swaps::search(model, best, patience, budget),
            }
        }
        match &mut coarse {
            Some(aggregation) if !model.is_covering() => {
                if !aggregation.run(model, best, turn, budget)? {
                    coarse = None;
                }
            }
            _ => regions.run(model, root, best, turn, budget)?,
        }
        // The tree gets a share of the work that grows as the regions near the whole problem.
        let share = regions.share(best).min(1.0);
        if *has_converged && share > tuning::LEAST_TREE_SHARE && !best.is_done(budget) {
            if core.is_none() && (share == 1.0 || root.has_small_core(model, best)) {
                core = Core::new(model, root, best, budget);
            }
            let work = (turn as f64 * tuning::TREE_TURN * share * share) as usize;
            if let Some(core) = &mut core
                && core.run(model, best, work, budget)?
            {
                break;
            }
        }
        turn = (turn + turn / 2).min(tuning::LONGEST_TURN);
    }
    Ok(())
}

/// The error for a statement that has no solution. A deletion filter (Chinneck and Dravnieks 1991)
/// drops each rule without which the root's bound still proves that.
fn blame(statement: &Statement, budget: &Budget) -> Result<SolveError, SolveError> {
    let (names, mut kept) = (statement.rule_names(), statement.clone());
    for name in names.iter().filter(|_| names.len() > 1) {
        let (fewer, budget) = (kept.without(name), budget.nested().share(1.0 / names.len() as f64));
        let mut model = Model::new(&fewer, &budget);
        let mut best = Incumbent::new(&model);
        if !budget.is_spent() {
            model.begin_lists(&budget);
            best.raise(pooled::bound(&model));
            let mut root = Root::new(&model, Multipliers::guess(&model, None), true);
            while !(root.has_converged || best.is_done(&budget) || best.cost().is_finite()) {
                root.advance(&mut model, &mut best, &budget, heuristics::round(&budget))?;
            }
        }
        if best.is_proven() && best.cost().is_infinite() {
            kept = fewer;
        }
    }
    Ok(refusal::proven(&kept))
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
