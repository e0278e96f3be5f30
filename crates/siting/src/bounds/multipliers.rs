//! The root's multipliers on their own, from which a certificate is made.

use super::primal_dual::PrimalDual;
use super::root::Multipliers;
use crate::model::listed::Listed;
use crate::model::problem::Problem;
use crate::tuning;
use location_control::Budget;
use location_core::unstable::Statement;

/// A multiplier for each of the instance's clients, from primal-dual steps that start at the `open`
/// sites and end once the bound stalls or reaches the `cutoff`.
///
/// There are none if the lists would start with more than `most_pairs`, or the budget runs out first.
/// The statement has neither capacities nor a share.
pub fn root_multipliers(
    statement: &Statement,
    open: &[usize],
    cutoff: f64,
    most_pairs: usize,
    budget: &Budget,
) -> Option<Vec<f64>> {
    let problem = Problem::new(statement, true, budget)?;
    let open = problem.positions(open);
    let has_choice = problem.rule.only_choice(problem.sites.len()).is_none();
    if !has_choice || problem.entries(open.len().max(1)) > most_pairs {
        return None;
    }
    let mut listed = Listed::new(&problem, open.len().max(1), budget);
    listed.best.open = open;
    let mut state = PrimalDual::new(&listed);
    let (mut mean, mut leader, mut history) =
        (Multipliers::of(&state), Multipliers::of(&state), Vec::new());
    while mean.advance(&mut leader, &mut listed, &mut state, 0, budget) {
        history.push(leader.bound);
        let is_large = listed.lists().entries() > most_pairs;
        if leader.bound >= cutoff
            || is_large
            || tuning::has_stalled(&history, cutoff - leader.bound)
        {
            break;
        }
    }
    let mut all = vec![0.0; statement.instance().client_count()];
    problem
        .costs
        .clients()
        .iter()
        .zip(leader.levels)
        .for_each(|(&client, level)| all[client] = level);
    leader.bound.is_finite().then_some(all)
}
