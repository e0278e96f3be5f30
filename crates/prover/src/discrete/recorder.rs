//! Writes cuts and bounds, and evaluates each with the checker's own sums.
//!
//! The tree prunes and fixes by those sums alone, so the checker agrees with every step.

use super::lagrangean::Priced;
use super::{Found, Target};
use crate::{Result, text, tuning};
use certify::CertificateError;
use certify::unstable::{Cut, Discrete, Evaluation, Evaluator, Family, MOST_VISITS, Multipliers};
use location_control::Budget;
use location_core::unstable::State;
use std::time::{Duration, Instant};

#[derive(Debug)]
pub(super) struct Recorder<'a> {
    problem: &'a Discrete<'a>,
    target: Target,
    evaluator: Evaluator<'a>,
    /// The lines of the cuts, which come before the tree.
    pub(super) cuts: String,
    /// Whether the checker would accept no more cuts.
    is_full: bool,
    /// The time that the evaluations took, which checking will take again.
    pub(super) checking: Duration,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(problem: &'a Discrete<'a>, target: Target) -> Self {
        let evaluator = Evaluator::new(problem.clone());
        Self {
            problem,
            target,
            evaluator,
            cuts: String::new(),
            is_full: false,
            checking: Duration::ZERO,
        }
    }

    /// Derives a cut and returns its index, unless the cuts are too many.
    pub(super) fn add_cut(&mut self, cut: Cut) -> Result<Option<usize>> {
        if self.is_full {
            return Ok(None);
        }
        let started = Instant::now();
        let added = self.evaluator.add_cut(cut.clone());
        self.checking += started.elapsed();
        self.is_full = matches!(added, Err(CertificateError::TooLarge { .. }));
        if self.is_full {
            return Ok(None);
        }
        text::cut(&mut self.cuts, &cut);
        added.map(Some)
    }

    /// Whether the bounds so far have visited half of the pairs that the checker accepts.
    pub(super) fn is_laborious(&self) -> bool {
        2 * self.evaluator.visits() > MOST_VISITS
    }

    /// The number of cuts.
    pub(super) fn cut_count(&self) -> usize {
        self.evaluator.rows(Family::Cuts)
    }

    /// The multipliers with as few digits as leave their bound on the same side of the cutoff.
    fn shortened(&self, Priced { multipliers, bound }: &Priced) -> Multipliers {
        let (mut short, excess) = (multipliers.clone(), bound - self.target.cutoff);
        let loss = if excess >= 0.0 {
            excess.min(tuning::SHORTENING * bound)
        } else {
            -excess * tuning::SHORTENING
        };
        let error = loss / self.problem.statement().instance().client_count() as f64;
        text::shorten(&mut short[Family::Clients], error);
        text::shorten(&mut short[Family::Cuts], error);
        short
    }

    /// Adds to a node's `lines` a bound at about these multipliers, given those `before`. Returns the
    /// multipliers that it wrote, and what the checker makes of them.
    pub(super) fn bound(
        &mut self,
        lines: &mut String,
        states: &[State],
        before: &Multipliers,
        priced: Priced,
    ) -> Result<(Multipliers, Evaluation)> {
        let (started, budget) = (Instant::now(), &Budget::unlimited());
        let mut multipliers = self.shortened(&priced);
        let mut evaluation = self.evaluator.evaluate(states, &multipliers, budget)?;
        self.checking += started.elapsed();
        if evaluation.bound < self.target.cutoff && priced.bound >= self.target.cutoff {
            multipliers = priced.multipliers;
            evaluation = self.evaluator.evaluate(states, &multipliers, budget)?;
        }
        text::set(lines, before, &multipliers);
        lines.push_str("bound\n");
        Ok((multipliers, evaluation))
    }

    /// The proof that is the root alone.
    pub(super) fn only_root(mut self, root: Priced) -> Result<Found> {
        let (mut steps, none) = (std::mem::take(&mut self.cuts), Multipliers::default());
        let mut is_reached = false;
        if root.bound >= self.target.cutoff {
            let (_, evaluation) =
                self.bound(&mut steps, &self.problem.first_states(), &none, root)?;
            is_reached = evaluation.bound >= self.target.cutoff;
        } else {
            text::set(&mut steps, &none, &self.shortened(&root));
            steps.push_str("bound\n");
        }
        Ok(Found { steps: steps + "leaf\n", is_reached })
    }
}
