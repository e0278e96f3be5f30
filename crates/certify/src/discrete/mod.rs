//! Proofs for the models that choose among sites.

mod bound;
mod costs;
mod cuts;
mod near;
mod tree;

pub use bound::{Evaluation, Evaluator, Multipliers};
pub use costs::Discrete;
pub use cuts::{Cut, Member};

use crate::error::{Result, require};
use crate::format::{Step, walk};
use location_control::Budget;
use tree::Tree;

/// The bound that a proof gives on an objective that is a sum of costs.
pub(crate) fn check_sum(problem: &Discrete, text: &str, budget: &Budget) -> Result<f64> {
    let mut tree = Tree::new(problem.clone());
    walk(text, |step| tree.follow(step, budget))?;
    Ok(problem.objective_bound(tree.conclusion()?))
}

/// The radius of p-center's `claim`, if the proof shows that covering everyone from nearer than
/// that takes more than `p` sites.
pub(crate) fn check_center(cover: &Discrete, p: usize, text: &str, budget: &Budget) -> Result<f64> {
    let mut claimed: Option<(f64, Tree)> = None;
    walk(text, |step| match (&mut claimed, step) {
        (None, Step::Claim(radius)) if radius >= 0.0 => {
            let nearer = radius.next_down().max(0.0);
            let cover = Discrete::fewest_within(cover.statement().instance(), nearer)?;
            claimed = Some((radius, Tree::new(cover)));
            Ok(())
        }
        (None, _) => require(false, "a proof for pcenter starts with a `claim` of at least 0"),
        (Some((radius, tree)), Step::End) => {
            // With no client of positive weight, the radius is zero however many sites are required.
            let needed = tree.conclusion()?;
            let has_clients = cover.statement().instance().weights().iter().any(|&w| w > 0.0);
            require(
                *radius == 0.0 || (has_clients && needed > p as f64),
                format_args!("the proof does not rule out {p} sites below a radius of {radius}"),
            )
        }
        (Some((_, tree)), step) => tree.follow(step, budget),
    })?;
    Ok(claimed.map_or(0.0, |(radius, _)| radius))
}
