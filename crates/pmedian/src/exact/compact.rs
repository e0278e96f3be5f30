//! The compact integer program of ReVelle and Swain (1970).

use crate::tuning;
use discrete::{Costs, Incumbent, TruncatedCosts};
use location_control::Budget;
use location_core::SolveError;
use location_lp::{Mip, MipOptions};

pub(crate) fn solve(costs: &Costs, budget: &Budget) -> Result<Incumbent, SolveError> {
    let mut best = Incumbent::new(costs);
    let Some((mip, largest)) = model(costs, budget)? else { return Ok(best) };
    // A greedy solution is the answer if the solver finds none in time.
    let truncated = TruncatedCosts::new(costs, budget);
    let sites = truncated.complete(Vec::new(), budget);
    best.offer(&sites, truncated.cost(&sites));
    best.report("mip", budget);

    let options = match costs.radius() {
        Some(_) => MipOptions::new()
            .absolute_gap(budget.gap() * best.goal().objective(best.cost()).max(0.0)),
        None => MipOptions::new().relative_gap(budget.gap()),
    };
    let options =
        options.objective_step(costs.goal().cost_step().unwrap_or(0.0)).cutoff(best.target());
    let solution = mip.solve(&options, budget).map_err(SolveError::solver)?;
    if let Some(values) = solution.values() {
        let sites: Vec<_> = (0..costs.sites().len()).filter(|&site| values[site] > 0.5).collect();
        best.offer(&sites, truncated.cost(&sites));
    }
    best.raise(solution.bound() - 1e-9 * largest);
    Ok(best)
}

/// The model and its largest cost, or `None` if the budget runs out first. The sites' variables
/// come first.
fn model(costs: &Costs, budget: &Budget) -> Result<Option<(Mip, f64)>, SolveError> {
    let (sites, choose) = (costs.sites().len(), costs.choose());
    // One of any `sites − choose + 1` sites is open, so no costlier one is ever used.
    let (useful, mut found, mut pairs) = (sites - choose + 1, Vec::new(), 0);
    for client in (0..costs.clients().len()).take_while(|_| !budget.is_spent()) {
        costs.cheapest(client, useful, &mut found);
        pairs += found.len();
        SolveError::check_size("assignment variables", pairs, tuning::MAX_MIP_PAIRS)?;
    }
    let mut mip = Mip::new();
    let opened: Vec<_> = (0..sites).map(|_| (mip.add_binary(0.0), 1.0)).collect();
    mip.add_row(choose as f64..=choose as f64, opened);
    let mut largest = 0.0_f64;
    for client in 0..costs.clients().len() {
        if budget.is_spent() {
            return Ok(None);
        }
        costs.cheapest(client, useful, &mut found);
        let mut shares = Vec::new();
        for &(site, cost) in &found {
            let share = mip.add_continuous(cost, 0.0..=1.0);
            mip.add_row(..=0.0, [(share, 1.0), (site as usize, -1.0)]);
            shares.push((share, 1.0));
            largest = largest.max(cost);
        }
        let ceiling = costs.ceiling(client);
        if ceiling < costs.penalty() && found.len() <= sites - choose {
            shares.push((mip.add_continuous(ceiling, 0.0..=1.0), 1.0));
            largest = largest.max(ceiling);
        }
        mip.add_row(1.0..=1.0, shares);
    }
    Ok(Some((mip, largest)))
}
