//! The restricted master: one LP that is edited and never rebuilt.

mod artificial;
mod integer;
mod parts;
mod pool;
mod removal;
mod restriction;

pub(crate) use pool::Pool;
pub use removal::Removal;

use crate::tuning::ZERO;
use crate::{Block, ColGenError, Column, Model, Row};
use artificial::Artificial;
use location_control::Budget;
use location_lp::{Algorithm, Backend, Columns, Lp, LpStatus, Rows};
use parts::Part;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

type Coefficient<D> = Arc<dyn Fn(&Column<D>) -> f64 + Send + Sync>;

/// The columns found so far, and the LP over them. Each solve starts from the last basis.
///
/// Artificial columns keep the LP feasible, so it may start with no columns at all.
pub struct Master<D> {
    /// Its rows are those of the blocks, of the model, and those added since.
    lp: Lp,
    backend: Option<Backend>,
    pub(crate) ceiling: f64,
    pub(crate) blocks: Vec<Block>,
    pub(crate) rows: Vec<Row>,
    added_rows: Vec<Coefficient<D>>,
    /// The index of each row that limits a part. These are the last of the added rows.
    part_rows: BTreeMap<Part, usize>,
    /// One for each column of the LP.
    slots: Vec<Slot<D>>,
    pub(crate) pool: Pool,
    /// Columns that left the LP while they were barred, oldest first.
    reserve: Vec<Arc<Column<D>>>,
    /// The penalty of rows that have none of their own, chosen at the first solve.
    penalty: Option<f64>,
    /// The mean reduced cost at the first solve that had columns.
    first_mean: Option<f64>,
    algorithm: Algorithm,
}

struct Slot<D> {
    kind: Kind<D>,
    value: f64,
    reduced_cost: f64,
    /// The number of solves in a row that priced the column out.
    age: usize,
}

enum Kind<D> {
    Artificial(Artificial),
    Active(Arc<Column<D>>, u64),
    Barred(Arc<Column<D>>),
}

impl<D> Slot<D> {
    fn new(kind: Kind<D>) -> Self {
        Self { kind, value: 0.0, reduced_cost: 0.0, age: 0 }
    }

    fn active(&self) -> Option<&Arc<Column<D>>> {
        if let Kind::Active(column, _) = &self.kind { Some(column) } else { None }
    }
}

/// The master's optimum.
#[derive(Clone, Debug, Default)]
pub(crate) struct Optimum {
    pub(crate) value: f64,
    pub(crate) block_duals: Vec<f64>,
    pub(crate) duals: Vec<f64>,
}

impl<D> Master<D> {
    /// A master with no columns.
    ///
    /// # Errors
    /// When a row, a block or the ceiling is out of range, or the model names a back end that is
    /// not in this build.
    pub fn new(model: Model) -> Result<Self, ColGenError> {
        if model.ceiling.is_nan() {
            return Err(ColGenError::Ceiling);
        }
        let mut rows = Rows::new();
        for (index, block) in model.blocks.iter().enumerate() {
            if block.least > block.most {
                return Err(ColGenError::Block(index));
            }
            rows.push(block.least as f64..=block.most as f64, []);
        }
        for (index, row) in model.rows.iter().enumerate() {
            row.check(index)?;
            rows.push(row.lower..=row.upper, []);
        }
        let mut master = Self {
            lp: model.backend.map_or_else(|| Ok(Lp::default()), Lp::new)?,
            backend: model.backend,
            ceiling: model.ceiling,
            blocks: model.blocks,
            rows: model.rows,
            added_rows: Vec::new(),
            part_rows: BTreeMap::new(),
            slots: Vec::new(),
            pool: Pool::default(),
            reserve: Vec::new(),
            penalty: None,
            first_mean: None,
            algorithm: Algorithm::Dual,
        };
        let added = master.lp.add_rows(&rows)?;
        master.add_artificials(added)?;
        Ok(master)
    }

    /// A master for another thread, with the same rows and the [columns](Self::columns) that this
    /// one may use. It has no solution yet.
    ///
    /// # Errors
    /// When the LP solver runs out of memory.
    pub fn try_clone(&self) -> Result<Self, ColGenError> {
        let (ceiling, blocks, backend) = (self.ceiling, self.blocks.clone(), self.backend);
        let rows = self.rows[..self.row_count()].to_vec();
        let mut copy = Self::new(Model { ceiling, rows, blocks, backend })?;
        copy.added_rows = self.added_rows[..self.row_count() - self.model_rows()].to_vec();
        copy.insert(self.slots.iter().filter_map(Slot::active).cloned().collect())?;
        Ok(copy)
    }

    /// Adds columns, and returns how many it kept. It refuses a column when another has the same
    /// block and coefficients and costs no more.
    ///
    /// # Errors
    /// When a column names a row or a block that does not exist, names a row twice, or holds a
    /// number that is not finite. No column is then added.
    pub fn add(
        &mut self,
        columns: impl IntoIterator<Item = Column<D>>,
    ) -> Result<usize, ColGenError> {
        let columns: Vec<_> = columns.into_iter().map(Arc::new).collect();
        columns.iter().try_for_each(|column| self.check(column))?;
        self.insert(columns)
    }

    /// The columns that the LP may use.
    pub fn columns(&self) -> impl Iterator<Item = &Column<D>> {
        self.slots.iter().filter_map(Slot::active).map(|column| &**column)
    }

    /// The columns of positive value in the latest solution, with their values. It solves the
    /// master only if that [is feasible](Self::is_feasible).
    pub fn support(&self) -> Vec<(&Column<D>, f64)> {
        let used = self.slots.iter().filter(|slot| slot.value > ZERO);
        used.filter_map(|slot| Some((&**slot.active()?, slot.value))).collect()
    }

    /// The number of rows, [added](Self::add_row) ones included, but not those of the blocks.
    pub fn row_count(&self) -> usize {
        self.rows.len() - self.part_rows.len()
    }

    fn model_rows(&self) -> usize {
        self.rows.len() - self.added_rows.len()
    }

    pub(crate) fn check(&self, column: &Column<D>) -> Result<(), ColGenError> {
        let (block, entries) = (column.block, column.entries());
        if block >= self.blocks.len() {
            Err(ColGenError::Block(block))
        } else if let Some(last) = entries.last().filter(|last| last.0 >= self.model_rows()) {
            Err(ColGenError::Entry(block, last.0))
        } else if column.cost().is_finite() && self.entries(column).all(|e| e.1.is_finite()) {
            Ok(())
        } else {
            Err(ColGenError::NotANumber(block))
        }
    }

    /// A column's coefficients in the model's rows and in the added ones.
    pub(crate) fn entries(&self, column: &Column<D>) -> impl Iterator<Item = (usize, f64)> {
        let added = (self.model_rows()..).zip(&self.added_rows);
        let added = added.map(|(row, coefficient)| (row, coefficient(column)));
        column.entries().iter().copied().chain(added.filter(|entry| entry.1 != 0.0))
    }

    /// A column's coefficients as the LP numbers its rows.
    fn lp_entries(&self, column: &Column<D>) -> impl Iterator<Item = (usize, f64)> {
        let linking = self.entries(column).map(|(row, value)| (self.blocks.len() + row, value));
        std::iter::once((column.block, 1.0)).chain(linking)
    }

    pub(crate) fn fingerprint(&self, column: &Column<D>) -> u64 {
        pool::fingerprint(self.lp_entries(column))
    }

    fn insert(&mut self, columns: Vec<Arc<Column<D>>>) -> Result<usize, ColGenError> {
        let (mut batch, before) = (Columns::new(), self.slots.len());
        for column in columns {
            let fingerprint = self.fingerprint(&column);
            if self.pool.insert(fingerprint, column.cost()) {
                batch.push(column.cost(), 0.0.., self.lp_entries(&column));
                self.slots.push(Slot::new(Kind::Active(column, fingerprint)));
            }
        }
        if let Err(error) = self.lp.add_columns(&batch) {
            self.slots.truncate(before);
            self.refill_pool();
            return Err(error.into());
        }
        Ok(batch.len())
    }

    fn refill_pool(&mut self) {
        self.pool.clear();
        for slot in &self.slots {
            if let Kind::Active(column, fingerprint) = &slot.kind {
                self.pool.insert(*fingerprint, column.cost());
            }
        }
    }

    /// Solves the LP. There is no optimum if the budget ran out or the solver broke down.
    pub(crate) fn solve(
        &mut self,
        centre: &[f64],
        budget: &Budget,
    ) -> Result<Option<Optimum>, ColGenError> {
        self.price_artificials(centre)?;
        let first = std::mem::replace(&mut self.algorithm, Algorithm::Primal);
        let second = if first == Algorithm::Dual { Algorithm::Primal } else { Algorithm::Dual };
        for algorithm in [first, second] {
            let solution = match self.lp.solve(algorithm, budget) {
                Err(error) if error.is_breakdown() => {
                    budget.warn("column generation", error);
                    continue;
                }
                other => other?,
            };
            match solution.status() {
                LpStatus::Optimal => {}
                LpStatus::Stopped => break,
                LpStatus::Unbounded => return Err(ColGenError::Unbounded),
                _ => {
                    budget.warn("column generation", "the LP solver found the master infeasible");
                    continue;
                }
            }
            let numbers = solution.values().iter().zip(solution.reduced_costs());
            for (slot, (&value, &reduced_cost)) in self.slots.iter_mut().zip(numbers) {
                let age = if reduced_cost > 0.0 && value <= ZERO { slot.age + 1 } else { 0 };
                (slot.value, slot.reduced_cost, slot.age) = (value, reduced_cost, age);
            }
            self.first_mean = self.first_mean.or_else(|| self.mean_reduced_cost());
            let (blocks, rows) = solution.duals().split_at(self.blocks.len());
            let duals = self.rows.iter().zip(rows).map(|(row, &dual)| row.project(dual)).collect();
            let value = solution.objective();
            return Ok(Some(Optimum { value, block_duals: blocks.to_vec(), duals }));
        }
        Ok(None)
    }
}

impl<D> fmt::Debug for Master<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Master");
        fields.field("rows", &self.rows.len()).field("blocks", &self.blocks.len());
        fields.field("columns", &self.columns().count()).finish_non_exhaustive()
    }
}
