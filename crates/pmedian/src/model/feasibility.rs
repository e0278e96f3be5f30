//! Quick proofs that no sites can reach every client.

use discrete::Costs;
use location_control::Budget;
use location_core::SolveError;

/// Fails if a client reaches no site, or if more clients than there are sites to choose have no
/// site in common. On a graph, where reach is by component, this settles feasibility.
pub(crate) fn check(costs: &Costs, budget: &Budget) -> Result<(), SolveError> {
    let at_risk =
        (0..costs.clients().len()).filter(|&client| costs.ceiling(client) >= costs.penalty());
    let at_risk: Vec<_> = at_risk.map(|client| costs.clients()[client]).collect();
    if at_risk.is_empty() {
        return Ok(());
    }
    let nearby = costs.nearby(&(0..costs.sites().len()).collect::<Vec<_>>());
    let mut claimed = vec![false; costs.sites().len()];
    let (mut stranded, mut apart, mut reach) = (Vec::new(), Vec::new(), Vec::new());
    for client in at_risk.into_iter().take_while(|_| !budget.is_spent()) {
        // One site settles most clients, and on a network all sites take a long search.
        nearby.nearest(client, 1, &mut reach);
        if reach.first().is_none_or(|&(site, _)| claimed[site as usize]) {
            stranded.extend(reach.is_empty().then_some(client));
            continue;
        }
        nearby.within(client, f64::INFINITY, &mut reach);
        if reach.iter().all(|&(site, _)| !claimed[site as usize]) {
            reach.iter().for_each(|&(site, _)| claimed[site as usize] = true);
            apart.push(client);
        }
    }
    if !stranded.is_empty() {
        return Err(SolveError::infeasible(
            costs.instance(),
            "no site can reach these clients",
            stranded,
        ));
    }
    if apart.len() > costs.choose() {
        let cause = format!(
            "p leaves {} to choose, but {} clients are disconnected from each other and need a site each",
            costs.choose(),
            apart.len()
        );
        return Err(SolveError::infeasible(costs.instance(), &cause, apart));
    }
    Ok(())
}
