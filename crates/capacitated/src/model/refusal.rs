//! Refusing a problem that plainly has no solution, with the totals or the clients at fault.

use super::Model;
use crate::tuning;
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::Statement;

/// Refuses a model whose demand exceeds `most`, the greatest capacity that may be open.
pub(crate) fn check_total(model: &Model, most: f64) -> Result<(), SolveError> {
    let needed = model.needed();
    if needed <= most {
        return Ok(());
    }
    let whole = model.statement.rule_names().is_empty();
    let sites = if whole { "all the sites" } else { "the sites that may open together" };
    let remedy = if whole { "add sites" } else { "allow more sites" };
    let (needed, most) = (rounded(needed), rounded(most));
    Err(infeasible(
        model.statement,
        format!(
            "the demand to serve is {needed}, but {sites} have a capacity of {most} at most; \
             {remedy} or raise the capacities"
        ),
    ))
}

/// Refuses a model with clients that must be served, and that the sites in their reach cannot hold.
pub(crate) fn check_clients(model: &Model, budget: &Budget) -> Result<(), SolveError> {
    let mut by_capacity: Vec<_> = (0..model.sites.len()).collect();
    by_capacity.sort_by(|&a, &b| model.sites[b].capacity.total_cmp(&model.sites[a].capacity));
    let (mut unreached, mut too_large) = (Vec::new(), Vec::new());
    for (at, client) in model.clients.iter().enumerate().filter(|c| c.1.ceiling.is_infinite()) {
        let fits = |sites: &mut dyn Iterator<Item = usize>| {
            let mut room = 0.0;
            sites.map(|site| model.sites[site].capacity).any(|capacity| {
                room = if model.is_split { room + capacity } else { capacity };
                room >= client.demand * if model.is_split { 1.0 - tuning::SHORTFALL } else { 1.0 }
            })
        };
        let listed = &model.lists[at].pairs;
        if fits(&mut listed.iter().map(|pair| pair.0 as usize)) || budget.is_spent() {
            continue;
        }
        let large = by_capacity.iter().take_while(|&&s| model.fits(at, model.sites[s].capacity));
        let mut in_reach = large.copied().filter(|&site| model.cost(at, site).is_finite());
        if listed.is_empty() && model.is_complete(at) {
            unreached.push(client.origin);
        } else if model.is_complete(at) || !fits(&mut in_reach) {
            too_large.push(client.origin);
        }
    }
    let (cause, clients) = if !unreached.is_empty() {
        ("no site that may open is in reach of these clients", unreached)
    } else if too_large.is_empty() {
        return Ok(());
    } else if model.is_split {
        ("the demand of these clients exceeds the capacity of all the sites in reach", too_large)
    } else {
        ("these clients fit no site in reach; raise a capacity, or split their demand", too_large)
    };
    Err(SolveError::infeasible(model.statement.instance(), cause, clients))
}

/// The error for a statement that a search has proven to have no solution.
pub(crate) fn proven(statement: &Statement) -> SolveError {
    let names = statement.rule_names();
    if !names.is_empty() {
        return statement.infeasible_rules(&names, true);
    }
    let remedy = if statement.is_split() { "" } else { ", or split the demand" };
    let cause = "even with every site open, the clients do not fit the capacities in their reach";
    infeasible(statement, format!("{cause}; add sites or capacity{remedy}"))
}

fn infeasible(statement: &Statement, cause: String) -> SolveError {
    let mut error = SolveError::infeasible(statement.instance(), "", Vec::new());
    if let SolveError::Infeasible { reason, .. } = &mut error {
        *reason = cause;
    }
    error
}

/// A total without the digits that the allowances for rounding have changed.
fn rounded(total: f64) -> f64 {
    format!("{total:.7e}").parse().unwrap_or(total)
}
