//! The decisions that lead to a node, and how they are put in force in a master.

use crate::Decision;
use crate::tuning::CUT_SLACK;
use colgen::{ColGenError, Column, Master};
use std::sync::Arc;

/// An LP solution: its columns and their values.
pub(crate) type Support<'a, D> = [(&'a Column<D>, f64)];

/// Decisions from the root down, each with whether it is a cut, which a descendant may drop.
pub(crate) struct Path<B>(Vec<(Arc<B>, bool)>);

impl<B> Default for Path<B> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<B> Clone for Path<B> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<B> Path<B> {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn decisions(&self) -> impl Iterator<Item = &B> {
        self.0.iter().map(|(decision, _)| &**decision)
    }

    pub(crate) fn extend(&mut self, decisions: impl IntoIterator<Item = B>) {
        self.0.extend(decisions.into_iter().map(|decision| (Arc::new(decision), false)));
    }

    pub(crate) fn add_cuts(&mut self, cuts: Vec<B>) {
        self.0.extend(cuts.into_iter().map(|cut| (Arc::new(cut), true)));
    }

    pub(crate) fn has_cuts(&self) -> bool {
        self.0.iter().any(|(_, is_cut)| *is_cut)
    }

    pub(crate) fn admits<D>(&self, column: &Column<D>) -> bool
    where
        B: Decision<D>,
    {
        self.decisions().all(|decision| decision.admits(column))
    }

    /// Drops the cuts that this solution leaves slack, and returns the `duals` without theirs.
    pub(crate) fn drop_slack_cuts<D>(
        &mut self,
        support: &Support<'_, D>,
        duals: &[f64],
        root_rows: usize,
    ) -> Vec<f64>
    where
        B: Decision<D>,
    {
        let (own, added) = duals.split_at(root_rows.min(duals.len()));
        let (mut kept, mut added) = (own.to_vec(), added.iter());
        self.0.retain(|(decision, is_cut)| {
            let Some(row) = decision.row() else { return true };
            let is_slack = *is_cut && {
                let supply = supply(&**decision, support);
                row.admits(supply - CUT_SLACK) && row.admits(supply + CUT_SLACK)
            };
            kept.extend(added.next().filter(|_| !is_slack));
            !is_slack
        });
        kept
    }

    /// Puts these decisions in force, keeping the rows that they share with those `in_force`.
    pub(crate) fn impose<D>(
        &self,
        in_force: &mut Self,
        master: &mut Master<D>,
        root_rows: usize,
    ) -> Result<(), ColGenError>
    where
        B: Decision<D>,
    {
        let pairs = in_force.0.iter().zip(&self.0);
        let shared = pairs.take_while(|(a, b)| Arc::ptr_eq(&a.0, &b.0)).count();
        let rows = self.decisions().take(shared).filter(|decision| decision.row().is_some());
        in_force.0.truncate(shared);
        master.truncate_rows(root_rows + rows.count())?;
        for (decision, _) in &self.0[shared..] {
            if let Some(row) = decision.row() {
                let decision = decision.clone();
                master.add_row(row, move |column| decision.coefficient(column))?;
            }
        }
        *in_force = self.clone();
        master.restrict(|column| self.admits(column))
    }
}

/// Whether a decision makes this solution of the master infeasible.
pub(crate) fn cuts_off<D>(decision: &impl Decision<D>, support: &Support<'_, D>) -> bool {
    support.iter().any(|(column, _)| !decision.admits(column))
        || decision.row().is_some_and(|row| !row.admits(supply(decision, support)))
}

/// What a solution supplies to a decision's row.
fn supply<D>(decision: &impl Decision<D>, support: &Support<'_, D>) -> f64 {
    support.iter().map(|(column, value)| value * decision.coefficient(column)).sum()
}
