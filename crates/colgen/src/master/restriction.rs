//! The edits by which a search tree moves the master from node to node.

use super::{Kind, Master};
use crate::{ColGenError, Column, Row};
use location_lp::{Algorithm, Rows};
use std::sync::Arc;

impl<D> Master<D> {
    /// Lets the LP use only the columns that `admits` accepts, in place of any earlier restriction.
    /// The others are kept for later ones. From now on the pricer must respect the same rule.
    ///
    /// # Errors
    /// When the LP solver runs out of memory.
    pub fn restrict(&mut self, admits: impl Fn(&Column<D>) -> bool) -> Result<(), ColGenError> {
        for at in 0..self.slots.len() {
            let (kind, upper) = match &self.slots[at].kind {
                Kind::Active(column, _) if !admits(column) => (Kind::Barred(column.clone()), 0.0),
                Kind::Barred(column) if admits(column) => {
                    (Kind::Active(column.clone(), self.fingerprint(column)), f64::INFINITY)
                }
                _ => continue,
            };
            self.lp.set_column_bounds(at, 0.0..=upper)?;
            self.slots[at].kind = kind;
            self.algorithm = Algorithm::Dual;
        }
        self.refill_pool();
        let returning = self.reserve.extract_if(.., |column| admits(column)).collect();
        self.insert(returning).map(drop)
    }

    /// Adds a row, such as a branching constraint or a cut, and returns its index. The master
    /// computes the `coefficient` of every column, present and future; the pricer must allow for
    /// the row's [dual](crate::Request::dual).
    ///
    /// # Errors
    /// When the row is out of range or a coefficient is not finite.
    pub fn add_row(
        &mut self,
        row: Row,
        coefficient: impl Fn(&Column<D>) -> f64 + Send + Sync + 'static,
    ) -> Result<usize, ColGenError> {
        row.check(self.row_count())?;
        self.remove_rows_from(self.row_count())?;
        let index = self.push_row(row, coefficient)?;
        self.rows_changed();
        Ok(index)
    }

    /// Appends a row. The caller then calls [`rows_changed`](Self::rows_changed).
    pub(super) fn push_row(
        &mut self,
        row: Row,
        coefficient: impl Fn(&Column<D>) -> f64 + Send + Sync + 'static,
    ) -> Result<usize, ColGenError> {
        let entries = self.slots.iter().enumerate().filter_map(|(at, slot)| match &slot.kind {
            Kind::Active(column, _) | Kind::Barred(column) => Some((at, coefficient(column))),
            Kind::Artificial(_) => None,
        });
        let added = self.lp.add_rows(Rows::new().push(row.lower..=row.upper, entries))?;
        self.rows.push(row);
        self.added_rows.push(Arc::new(coefficient));
        self.add_artificials(added)?;
        Ok(self.rows.len() - 1)
    }

    /// Removes the latest [added](Self::add_row) rows until `count` rows are left in all. The
    /// model's own rows stay.
    ///
    /// # Errors
    /// When the LP solver runs out of memory.
    pub fn truncate_rows(&mut self, count: usize) -> Result<(), ColGenError> {
        let count = count.max(self.model_rows());
        if count < self.row_count() { self.remove_rows_from(count) } else { Ok(()) }
    }

    /// Removes the added rows from index `count` on, which include all of those that limit a part.
    fn remove_rows_from(&mut self, count: usize) -> Result<(), ColGenError> {
        if count < self.rows.len() {
            self.part_rows.clear();
            let first = self.blocks.len() + count;
            self.remove_slots(
                |slot| matches!(&slot.kind, Kind::Artificial(slack) if slack.row >= first),
            )?;
            self.lp.remove_rows(&(first..self.lp.row_count()).collect::<Vec<_>>())?;
            self.added_rows.truncate(count - self.model_rows());
            self.rows.truncate(count);
            self.rows_changed();
        }
        Ok(())
    }

    pub(super) fn rows_changed(&mut self) {
        for at in 0..self.slots.len() {
            if let Some(column) = self.slots[at].active() {
                self.slots[at].kind = Kind::Active(column.clone(), self.fingerprint(column));
            }
        }
        self.refill_pool();
        self.algorithm = Algorithm::Dual;
    }
}
