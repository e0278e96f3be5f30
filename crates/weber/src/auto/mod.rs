//! The default method. It runs the [`stages`] on the model, after doing so on aggregations of it if
//! each facility has many customers.

mod levels;
mod multilevel;
#[cfg(feature = "unstable")]
pub(crate) mod prices;
mod stages;

use crate::geometry::Point;
use crate::heuristics::alternation::descend_roughly;
use crate::heuristics::continuum::Continuum;
use crate::heuristics::divisive;
use crate::heuristics::rejection::first_plan;
use crate::model::aggregation::{Aggregation, Priority};
use crate::model::error::SolveError;
use crate::model::incumbent::Incumbent;
use crate::model::reduced::Model;
use crate::subproblems::single;
use crate::tuning::auto as tuning;
use location_control::Budget;
use stages::Depth;

/// The most customers in a transportation problem that [`solve`] cannot do without.
pub(crate) fn customers_needed(model: &Model) -> usize {
    multilevel::first_size(model).unwrap_or(model.customers())
}

pub(crate) fn solve(model: &Model, budget: &Budget) -> Result<Incumbent, SolveError> {
    if let [only] = &model.facilities[..] {
        let (mut best, mut targets) = (first_plan(model, 1, budget), Vec::new());
        single::gather(model, &only.rates, model.demands.iter().copied().enumerate(), &mut targets);
        if !budget.is_spent() {
            best.raise(single::solve(model.metric, &mut targets, best.plan.sites[0], 1e-7).bound);
        }
        return Ok(best);
    }
    if let Some(size) = multilevel::first_size(model) {
        return multilevel::solve(model, size, budget);
    }
    let continuum = Continuum::suits(model).then(|| Continuum::new(model, budget)).flatten();
    let (sites, prices) =
        continuum.map(|found| (settle(model, found.sites, budget), found.prices)).unzip();
    let is_many = model.customers() >= tuning::DIVISIVE_CUSTOMERS && model.has_unit_rates();
    let sites = sites.or_else(|| is_many.then(|| divisive::sites(model, budget)));
    let mut best = if let Some(sites) = sites {
        let best = Incumbent::new(descend_roughly(model, sites, budget), budget);
        best.report("local search", budget);
        best
    } else {
        first_plan(model, 1, budget)
    };
    stages::run(model, &mut best, prices, Depth::Full, &mut |_| (), budget)?;
    Ok(best)
}

/// The `sites` after an alternation on a few clusters for each, if the customers are many more.
fn settle(model: &Model, sites: Vec<Point>, budget: &Budget) -> Vec<Point> {
    let size = tuning::SETTLING_CLUSTERS * sites.len();
    if model.customers() < tuning::SETTLING_CLUSTERS * size {
        return sites;
    }
    let mut clusters = Aggregation::new(model, Priority::Cost);
    clusters.refine(size, budget);
    if budget.is_spent() { sites } else { descend_roughly(&clusters.model(), sites, budget).sites }
}
