//! What raises the root's bound in a turn: sifting, the plain ascent, or the ascent with cuts.

use crate::bounds::{Cutting, Root};
use crate::model::{Incumbent, Model};
use crate::sifting::Sifting;
use crate::tuning;
use location_control::Budget;
use location_core::SolveError;

#[derive(Debug)]
pub(crate) struct Bounding<'a> {
    pub(crate) root: Root,
    pub(crate) sifting: Option<Sifting<'a>>,
    cutting: Option<Cutting>,
    /// Whether the root would gain little from more rounds.
    pub(crate) has_converged: bool,
    /// Whether the root's last turn left so much of the gap that cuts should go first.
    is_slow: bool,
}

impl<'a> Bounding<'a> {
    pub(crate) fn new(root: Root, sifting: Option<Sifting<'a>>) -> Self {
        Self { root, sifting, cutting: None, has_converged: false, is_slow: false }
    }

    /// Takes a turn and returns its work, unless nothing is left to do.
    pub(crate) fn turn(
        &mut self,
        model: &mut Model<'a>,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Result<Option<usize>, SolveError> {
        let rounds = if model.is_covering() { 1 } else { tuning::TURN_ROUNDS };
        let open = best.plan().map_or(1, |plan| plan.open.len());
        // Cliques come from the plain ascent, and the cuts should start with all of them.
        let is_due = self.has_converged || (self.is_slow && !model.has_conflicts());
        if is_due && self.sifting.is_none() && open >= tuning::LEAST_CUT_SITES {
            let cutting = self.cutting.get_or_insert_with(|| Cutting::new(model, &self.root));
            let before = cutting.work;
            cutting.ascend(model, rounds, best, budget)?;
            if cutting.work > before {
                return Ok(Some(cutting.work - before));
            }
        }
        if self.has_converged {
            return Ok(None);
        }
        let (before, bound, root) = (self.root.work, best.bound(), &mut self.root);
        self.has_converged = match &mut self.sifting {
            Some(sifting) => sifting.advance(model, root, best, budget)?,
            None => root.ascend(model, rounds, best, budget)?,
        };
        let (work, gap) = (root.work - before, best.cost() - best.bound());
        self.is_slow = gap.is_finite() && best.bound() - bound < tuning::SLOW_TURN * gap;
        // Sifting leaves the spacing out of its bound, so the ascent goes on with all sites.
        if self.has_converged
            && self.sifting.is_some()
            && model.has_conflicts()
            && model.likely_pairs(model.sites.len(), open) <= tuning::MAX_PAIRS
        {
            root.move_to(model, root.multipliers.clone());
            (self.sifting, self.has_converged) = (None, false);
        }
        Ok(Some(work))
    }
}
