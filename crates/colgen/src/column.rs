//! Columns, and solutions made of them.

use std::sync::Arc;

/// A variable of the master: its cost, its coefficients, and whatever the pricer needs to recognise
/// it later.
#[derive(Clone, Debug)]
pub struct Column<D> {
    pub(crate) block: usize,
    pub(crate) part: Option<usize>,
    /// Whether a pricer returned the column, whose later bounds must then hold for it.
    pub(crate) is_priced: bool,
    cost: f64,
    entries: Box<[(usize, f64)]>,
    data: D,
}

impl<D> Column<D> {
    /// A column with `(row, coefficient)` entries, in any order, for the rows of the
    /// [`Model`](crate::Model).
    pub fn new(cost: f64, entries: impl IntoIterator<Item = (usize, f64)>, data: D) -> Self {
        let mut entries: Box<[_]> = entries.into_iter().filter(|entry| entry.1 != 0.0).collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        Self { block: 0, part: None, is_priced: false, cost, entries, data }
    }

    /// A column with a one in each of these rows.
    pub fn set(cost: f64, rows: impl IntoIterator<Item = usize>, data: D) -> Self {
        Self::new(cost, rows.into_iter().map(|row| (row, 1.0)), data)
    }

    /// Puts the column in a block other than the first. A priced column needs no such call.
    #[must_use]
    pub fn in_block(mut self, block: usize) -> Self {
        self.block = block;
        self
    }

    /// Says which [part](crate::Block::parts) of its block the column belongs to. A priced column
    /// needs no such call. Any other counts towards no part without it.
    #[must_use]
    pub fn in_part(mut self, part: usize) -> Self {
        self.part = Some(part);
        self
    }

    /// The column's block.
    pub fn block(&self) -> usize {
        self.block
    }

    /// The cost of one unit of the column.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The coefficients that are not zero, by ascending row.
    pub fn entries(&self) -> &[(usize, f64)] {
        &self.entries
    }

    /// The coefficient in a row.
    pub fn coefficient(&self, row: usize) -> f64 {
        let at = self.entries.binary_search_by_key(&row, |entry| entry.0);
        at.map_or(0.0, |at| self.entries[at].1)
    }

    /// The pricer's own description of the column.
    pub fn data(&self) -> &D {
        &self.data
    }
}

impl<D: PartialEq> PartialEq for Column<D> {
    fn eq(&self, other: &Self) -> bool {
        (self.block, self.cost, &self.entries, &self.data)
            == (other.block, other.cost, &other.entries, &other.data)
    }
}

/// An integer solution of the master.
#[derive(Debug)]
pub struct Combination<D> {
    pub(crate) cost: f64,
    pub(crate) columns: Vec<(Arc<Column<D>>, f64)>,
}

impl<D> Clone for Combination<D> {
    fn clone(&self) -> Self {
        Self { cost: self.cost, columns: self.columns.clone() }
    }
}

impl<D> Combination<D> {
    /// The cost of the columns and of any [shortfall](crate::Row::shortfall).
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The columns that are used, each with its number of copies.
    pub fn columns(&self) -> Vec<(&Column<D>, f64)> {
        self.columns.iter().map(|(column, copies)| (&**column, *copies)).collect()
    }
}
