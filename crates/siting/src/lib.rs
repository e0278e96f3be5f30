//! Least-cost siting without capacities: opening costs, budgets, and a planner's own rules.
//!
//! **This crate is empty without the `unstable` feature, and any release may change it.**
#![cfg(feature = "unstable")]
//!
//! One exact, anytime method [solves](solve) the fixed-charge, p-median, maximal covering and set
//! covering problems under any of a [`Statement`]'s rules.
//!
//! ```
//! use location_control::Budget;
//! use location_core::unstable::{Aim, Statement};
//! use location_core::{Instance, Rules};
//!
//! let towns = Instance::planar([[0.0, 0.0], [1.0, 0.0], [9.0, 0.0]]).costs([3.0, 2.0, 4.0]).build()?;
//! let statement = Statement::new(&towns, Aim::FixedCharge { rate: 1.0 }, None, &Rules::new())?;
//! assert_eq!(siting::solve(&statement, &Budget::unlimited())?.sites(), [1, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod bounds;
mod exact;
mod heuristics;
mod infeasibility;
mod model;
mod sifting;
#[cfg(test)]
mod tests;
mod tuning;

pub use bounds::multipliers::root_multipliers;

use location_control::Budget;
use location_core::unstable::{Aim, Statement};
use location_core::{Solution, SolveError};

/// The best plan that the budget allows, with a bound.
///
/// # Errors
/// When the statement has capacities, a share or backup. When it is proven
/// [infeasible](SolveError::Infeasible), the error names the clients that no site reaches, or rules
/// that cannot hold together; none of those can be left out, unless the budget ran out while they were
/// sought. If neither a plan nor such a proof is found in time, there is
/// [no solution](SolveError::NoSolution).
pub fn solve(statement: &Statement, budget: &Budget) -> Result<Solution, SolveError> {
    solve_from(statement, None, budget)
}

/// Like [`solve`], starting from a `previous` solution on the same instance, as in a sweep. That
/// need not keep this statement's rules. If it does, the answer is no worse.
///
/// # Errors
/// As [`solve`].
pub fn solve_from(
    statement: &Statement,
    previous: Option<&Solution>,
    budget: &Budget,
) -> Result<Solution, SolveError> {
    let refused = match statement.aim() {
        _ if statement.is_capacitated() => "capacities",
        Aim::Cheapest { share: Some(_), .. } => "share",
        Aim::Cheapest { backup: true, .. } => "backup",
        Aim::Distance | Aim::FixedCharge { .. } | Aim::Cover { .. } | Aim::Cheapest { .. } => {
            let start = previous.map(|solution| statement.chosen_in(solution));
            return auto::solve(statement, start, &tuning::Limits::USUAL, budget);
        }
    };
    Err(SolveError::Parameter(format!("least-cost siting does not take {refused}; use `auto`")))
}
