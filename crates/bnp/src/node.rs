//! A node as the problem sees it.

use crate::path::Path;
use crate::{Branching, Decision};
use colgen::{Column, RowId};
use std::fmt;
use std::sync::Arc;

/// A node that is about to be priced.
pub struct Node<'a, P: Branching> {
    pub(crate) path: &'a Path<P::Decision>,
    /// The number of rows that the master has at the root.
    pub(crate) root_rows: usize,
    pub(crate) bound: f64,
    pub(crate) incumbent: f64,
    pub(crate) duals: Arc<[f64]>,
    pub(crate) columns: Vec<Column<P::Data>>,
    pub(crate) is_trial: bool,
    pub(crate) skips_master: bool,
}

impl<'a, P: Branching> Node<'a, P> {
    /// The decisions that lead to the node, from the root down, with its cuts and fixings.
    pub fn decisions(&self) -> impl Iterator<Item = &'a P::Decision> + use<'a, P> {
        self.path.decisions()
    }

    /// Those of the decisions that add a [row](Decision::row), each with its handle for
    /// [`Request::dual`](colgen::Request::dual). The handles hold until the next node is entered.
    pub fn rows(&self) -> impl Iterator<Item = (&'a P::Decision, RowId)> + use<'a, P> {
        let with_rows = self.decisions().filter(|decision| decision.row().is_some());
        with_rows.zip((self.root_rows..).map(RowId::from))
    }

    /// The node's lower bound so far.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The cost of the best solution that the search knows; infinite if there is none.
    pub fn incumbent(&self) -> f64 {
        self.incumbent
    }

    /// The duals that the node starts from: those of its parent's best bound. Missing ones at the
    /// end are zero.
    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    /// Whether this visit is one of the many short ones of strong branching and diving.
    pub fn is_trial(&self) -> bool {
        self.is_trial
    }

    /// Gives the node a valid lower bound from elsewhere; infinity if it has no solution.
    pub fn raise(&mut self, bound: f64) {
        self.bound = self.bound.max(bound);
    }

    /// Adds a column to the master, if the decisions admit it.
    pub fn add(&mut self, column: Column<P::Data>) {
        self.columns.push(column);
    }

    /// Leaves out column generation at this visit, because the problem has
    /// [bounded](Self::raise) the node by itself, for example by a Lagrangean ascent that ended at
    /// these `duals`. Its children start from them. The other methods of [`Branching`] are then
    /// shown an empty LP solution, and no cuts are asked for.
    pub fn skip_master(&mut self, duals: &[f64]) {
        (self.duals, self.skips_master) = (duals.into(), true);
    }
}

impl<P: Branching> fmt::Debug for Node<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Node");
        fields.field("depth", &self.path.len()).field("bound", &self.bound).finish_non_exhaustive()
    }
}
