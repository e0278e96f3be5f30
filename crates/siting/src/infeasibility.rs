//! Why no plan exists: the clients that no site reaches, or an irreducible set of rules, found by a
//! deletion filter (Chinneck and Dravnieks 1991).

use discrete::Costs;
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::{State, Statement};

/// The error for a `statement` that is proven infeasible. `is_infeasible` says whether it can prove
/// that of another statement, with or without the need to serve the clients.
pub(crate) fn explain(
    statement: &Statement,
    is_infeasible: impl Fn(&Statement, bool) -> Result<bool, SolveError>,
    budget: &Budget,
) -> Result<SolveError, SolveError> {
    let costs = Costs::stated(statement, statement.sites(State::Free).collect(), budget);
    let stranded = stranded(&costs, budget);
    if !stranded.is_empty() {
        let cause = match (statement.max_distance(), statement.reach()) {
            (Some(most), _) => format!("no site is within max-distance {most} of these clients"),
            (None, f64::INFINITY) => "no site can reach these clients".to_owned(),
            (None, radius) => format!("no site is within the radius {radius} of these clients"),
        };
        return Ok(SolveError::infeasible(statement.instance(), &cause, stranded));
    }
    let with_service = !is_infeasible(statement, false)?;
    let mut reduced = statement.clone();
    for name in statement.rule_names() {
        if budget.is_spent() {
            break;
        }
        let without = reduced.without(&name);
        if is_infeasible(&without, with_service)? {
            reduced = without;
        }
    }
    let mut names = reduced.rule_names();
    names.dedup();
    Ok(statement.infeasible_rules(&names, with_service))
}

/// The instance's clients that must be served, and that no site of the view reaches.
fn stranded(costs: &Costs, budget: &Budget) -> Vec<usize> {
    let clients = 0..costs.clients().len();
    if clients.clone().all(|client| costs.ceiling(client) < costs.penalty()) {
        return Vec::new();
    }
    let paid = costs.payments(&(0..costs.sites().len()).collect::<Vec<_>>(), budget);
    clients
        .filter(|&client| paid[client] >= costs.penalty())
        .map(|client| costs.clients()[client])
        .collect()
}
