//! Columns that make up for what the real ones cannot supply.

use super::{Kind, Master, Slot};
use crate::{ColGenError, Row};
use location_lp::Columns;
use std::ops::Range;

/// The factor by which a penalty rises.
const GROWTH: f64 = 3.0;
/// The most that a penalty is multiplied by, beyond which the LP would lose the real costs.
const LARGEST_FACTOR: f64 = 1e12;
/// The LP solvers meet a row to about this.
const FEASIBILITY: f64 = 1e-7;

/// The slack of one row of the LP. It costs the row's penalty times `factor`, and becomes a real
/// column once that reaches the row's shortfall cost.
#[derive(Debug)]
pub(super) struct Artificial {
    pub(super) row: usize,
    factor: f64,
    cost: f64,
    is_real: bool,
}

impl<D> Master<D> {
    /// A row as the LP numbers them.
    pub(super) fn lp_row(&self, row: usize) -> Row {
        match self.blocks.get(row) {
            Some(block) => Row::between(block.least as f64, block.most as f64),
            None => self.rows[row - self.blocks.len()],
        }
    }

    /// Gives a slack to each of these rows of the LP that might need one.
    pub(super) fn add_artificials(&mut self, rows: Range<usize>) -> Result<(), ColGenError> {
        let mut batch = Columns::new();
        for row in rows {
            let Row { lower, upper, shortfall, .. } = self.lp_row(row);
            let mut push = |sign: f64, is_real: bool| {
                batch.push(0.0, 0.0.., [(row, sign)]);
                let factor = if is_real { f64::INFINITY } else { 1.0 };
                let artificial = Artificial { row, factor, cost: 0.0, is_real };
                self.slots.push(Slot::new(Kind::Artificial(artificial)));
            };
            if lower > 0.0 || row < self.blocks.len() {
                push(1.0, false);
            } else if shortfall.is_finite() {
                push(1.0, true);
            }
            if upper < 0.0 {
                push(-1.0, false);
            }
        }
        self.lp.add_columns(&batch)?;
        Ok(())
    }

    /// Brings the costs of the slacks in the LP up to date.
    pub(super) fn price_artificials(&mut self) -> Result<(), ColGenError> {
        let usual = self.penalty.unwrap_or_else(|| {
            let dearest = self.columns().fold(0.0, |most, column| column.cost().abs().max(most));
            let share = self.ceiling.abs() / self.rows.len().max(1) as f64;
            [2.0 * dearest, share].into_iter().find(|cost| cost.is_normal()).unwrap_or(1.0)
        });
        self.penalty = Some(usual);
        for at in 0..self.slots.len() {
            let Kind::Artificial(Artificial { row, .. }) = self.slots[at].kind else { continue };
            let row = self.lp_row(row);
            if let Kind::Artificial(slack) = &mut self.slots[at].kind {
                let mut cost = row.penalty.unwrap_or(usual) * slack.factor;
                // A row that zero exceeds has an artificial column for its excess, not its shortfall.
                if row.upper >= 0.0 || slack.factor.is_infinite() {
                    slack.is_real = cost >= row.shortfall;
                    cost = cost.min(row.shortfall);
                }
                if std::mem::replace(&mut slack.cost, cost) != cost {
                    self.lp.set_cost(at, cost)?;
                }
            }
        }
        Ok(())
    }

    /// Whether the latest solution does without artificial columns. It is false before the first
    /// solve.
    pub fn is_feasible(&self) -> bool {
        self.penalty.is_some() && !self.slots.iter().any(is_crutch)
    }

    /// Raises the penalty of each artificial column in use. Says whether any could still rise.
    pub(crate) fn raise_penalties(&mut self) -> bool {
        let mut raised = false;
        for slot in self.slots.iter_mut().filter(|slot| is_crutch(slot)) {
            if let Kind::Artificial(slack) = &mut slot.kind
                && slack.factor < LARGEST_FACTOR
            {
                slack.factor *= GROWTH;
                raised = true;
            }
        }
        raised
    }

    /// Takes back the high penalties that an infeasible restriction leaves behind.
    pub(super) fn relax_penalties(&mut self) {
        for slot in &mut self.slots {
            if let Kind::Artificial(slack) = &mut slot.kind
                && slack.factor.is_finite()
            {
                slack.factor = slack.factor.min(GROWTH * GROWTH);
            }
        }
    }
}

fn is_crutch<D>(slot: &Slot<D>) -> bool {
    slot.value > FEASIBILITY && matches!(&slot.kind, Kind::Artificial(slack) if !slack.is_real)
}
