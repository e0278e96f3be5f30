//! How the tuned methods store a problem, listed or matrix-free, and the answer that they have
//! before any costly set-up.

use crate::auto;
use crate::bounds::scaling::first_bound;
use crate::heuristics::{interchange, local_search, sample};
use crate::matrix_free::{self, Geometry};
use crate::model::core_problem::{Core, full, presolve};
use crate::model::cover::{Cover, MAX_PAIRS};
use crate::tuning::{self, matrix_free::Sizes};
use discrete::{Costs, Incumbent};
use location_control::Budget;
use location_core::SolveError;

/// What a search is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Aim {
    /// A good solution and no bound.
    Solution,
    /// An optimum.
    Proof,
}

/// A problem in a form that holds for every `p`, so that a sweep builds it once.
#[derive(Debug, Default)]
pub(crate) enum Stored {
    #[default]
    Nothing,
    /// The presolved pairs, with the latest multipliers.
    Listed(Core),
    MatrixFree(Geometry),
}

impl Stored {
    /// Searches from the sites `start`, which may be too few. If nothing is stored yet, that is done
    /// first, within the budget `storing`.
    pub(crate) fn search(
        &mut self,
        aim: Aim,
        costs: &Costs,
        start: &[usize],
        best: &mut Incumbent,
        storing: &Budget,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        if matches!(self, Self::Nothing) {
            *self = Self::new(aim, costs, best, storing)?;
        }
        match (self, aim) {
            (Self::Nothing, _) => sample::offer(costs, best, budget),
            (Self::Listed(core), _) => {
                core.set_rule(&costs.rule());
                core.offer(&core.project(start, budget), best);
                if budget.is_spent() {
                    // Greedy addition may have been cut short.
                    sample::offer(costs, best, budget);
                }
                match aim {
                    Aim::Solution => local_search::solve(core, best, budget),
                    Aim::Proof => auto::solve(core, best, budget)?,
                }
            }
            (Self::MatrixFree(geometry), Aim::Solution) => {
                matrix_free::local_search(geometry, start, &Sizes::DEFAULT, best, budget);
            }
            (Self::MatrixFree(geometry), Aim::Proof) => {
                matrix_free::solve(geometry, start, &Sizes::DEFAULT, best, budget)?;
            }
        }
        Ok(())
    }

    /// Stores nothing if the budget runs out while pairs are listed, or before very many points are
    /// indexed.
    fn new(
        aim: Aim,
        costs: &Costs,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        let points = costs.clients().len().max(costs.sites().len());
        if points > tuning::INDEXED_AFTER_LIMIT && budget.is_spent() {
            return Ok(Self::Nothing);
        }
        let may_be_many =
            costs.clients().len().saturating_mul(costs.sites().len()) > tuning::LISTED_PAIRS;
        let cover = match may_be_many.then(|| Geometry::new(costs, budget)).flatten() {
            None => Cover::new(costs, MAX_PAIRS, budget)?,
            Some(geometry) if geometry.pairs() > tuning::LISTED_PAIRS => {
                return Ok(Self::MatrixFree(geometry));
            }
            Some(geometry) => {
                match Cover::new(costs, tuning::ESTIMATE_MARGIN * tuning::LISTED_PAIRS, budget) {
                    Ok(None) | Err(SolveError::TooLarge { .. }) => {
                        return Ok(Self::MatrixFree(geometry));
                    }
                    listed => listed?,
                }
            }
        };
        let Some(cover) = cover else { return Ok(Self::Nothing) };
        let core = full(cover, &costs.rule());
        if core.problem.rows.entries() > tuning::ANSWER_BEFORE_PRESOLVE_FROM {
            let mut sites = core.project(&[], budget);
            interchange::descend(&core.problem, &mut sites, budget);
            core.offer(&sites, best);
            if aim == Aim::Proof {
                best.raise(first_bound(&core.problem, core.rule()));
                best.report("interchange", budget);
            }
        }
        Ok(Self::Listed(presolve(core, budget)))
    }
}
