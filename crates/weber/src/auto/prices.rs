//! The root's prices on their own, from which a certificate is made.

use super::levels::Level;
use super::multilevel::{first_size, largest_size};
use super::stages::Priced;
use crate::bounds::root::RootAscent;
use crate::geometry::Point;
use crate::heuristics::alternation::descend_roughly;
use crate::model::error::SolveError;
use crate::model::incumbent::Incumbent;
use crate::model::instance::Instance;
use crate::model::reduced::Model;
use crate::tuning::multilevel as tuning;
use location_control::Budget;

/// A price for a unit of each customer's demand, at which the Lagrangean bound is nearly the best.
/// The ascent starts from these places of the `facilities`.
///
/// **This needs the `unstable` feature, and any release may change it.**
///
/// # Errors
/// When the ascent breaks down.
pub fn root_prices(
    instance: &Instance,
    facilities: &[[f64; 2]],
    budget: &Budget,
) -> Result<Vec<f64>, SolveError> {
    let (model, zeros) =
        (Model::new(instance, instance.norm()), vec![0.0; instance.customers().len()]);
    // A single facility ships everything, whatever the prices.
    if model.customers() == 0 || model.facilities.len() == 1 || budget.is_spent() {
        return Ok(zeros);
    }
    let (sites, mut prices) = (model.import(facilities), None);
    if let Some(size) = first_size(&model) {
        let share = &budget.share(tuning::LEVEL_TIME);
        let level =
            Level::new(&model, (tuning::GROWTH * size).min(largest_size(&model)).max(size), share);
        prices = level.lift_prices(&ascend(&level.coarse, sites.clone(), None, share)?, budget);
    }
    if !budget.is_spent()
        && (model.customers() <= largest_size(&model) || first_size(&model).is_none())
    {
        prices = Some(ascend(&model, sites, prices, budget)?.prices);
    }
    Ok(prices.map_or(zeros, |prices| model.export_prices(instance, &prices)))
}

fn ascend(
    model: &Model,
    sites: Vec<Point>,
    prices: Option<Vec<f64>>,
    budget: &Budget,
) -> Result<Priced, SolveError> {
    let mut best = Incumbent::new(descend_roughly(model, sites, budget), budget);
    let mut root = RootAscent::new(model, &best, prices, budget);
    while root.round(&mut best, 0.0)? {}
    Ok(Priced { prices: root.best.0, placement: root.placement })
}
