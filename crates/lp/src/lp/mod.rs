//! A linear program that is edited and solved again and again.

mod engine;
mod solution;

pub(crate) use engine::LpEngine;
pub use solution::{Basis, LpSolution, LpStatus};

use crate::batch::{check_bounds, check_cost, check_size, ends};
use crate::scale::{LARGEST_COST, cost_scale};
use crate::{Backend, Columns, Error, Place, Rows};
use location_control::Budget;
use std::fmt;
use std::ops::{Range, RangeBounds};

/// A method for linear programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Primal simplex: the choice after adding columns or changing costs.
    Primal,
    /// Dual simplex: the choice from scratch, and after adding rows or changing bounds.
    #[default]
    Dual,
    /// Interior point, then crossover to a basis, with no warm start.
    ///
    /// Only HiGHS has it; CBC uses the dual simplex instead. Clp's barrier code is left out because
    /// it aborts the process on some infeasible models.
    InteriorPoint,
}

/// A linear program to minimise, which keeps its basis from one solve to the next.
///
/// Rows and columns are numbered from zero in the order they were added. An edit that is refused
/// changes nothing. Costs are scaled inside; rows and bounds are met to about 1e-7.
///
/// ```
/// use location_control::Budget;
/// use location_lp::{Algorithm, Backend, Columns, Lp, LpStatus, Rows};
///
/// // Cover two items, at first with a column for each.
/// let mut lp = Lp::new(Backend::default())?;
/// lp.add_rows(Rows::new().push(1.0.., []).push(1.0.., []))?;
/// lp.add_columns(Columns::new().push(3.0, 0.0.., [(0, 1.0)]).push(4.0, 0.0.., [(1, 1.0)]))?;
/// let first = lp.solve(Algorithm::Dual, &Budget::unlimited())?;
/// assert_eq!(first.status(), LpStatus::Optimal);
/// assert!((first.duals()[1] - 4.0).abs() < 1e-9);
///
/// // A column that covers both at a cost of 5 has a negative reduced cost.
/// lp.add_columns(Columns::new().push(5.0, 0.0.., [(0, 1.0), (1, 1.0)]))?;
/// let second = lp.solve(Algorithm::Primal, &Budget::unlimited())?;
/// assert!((second.objective() - 5.0).abs() < 1e-9);
/// # Ok::<(), location_lp::Error>(())
/// ```
pub struct Lp {
    engine: Box<dyn LpEngine>,
    backend: Backend,
    costs: Vec<f64>,
    rows: usize,
    /// The engine holds each cost times this, except for those that would be too large: the next
    /// solve then picks a new scale and rewrites them all.
    scale: f64,
    costs_changed: bool,
    rewrite_costs: bool,
    iteration_limit: i32,
}

impl Lp {
    /// A program with no rows and no columns.
    pub fn new(backend: Backend) -> Result<Self, Error> {
        Ok(Self {
            engine: backend.lp_engine()?,
            backend,
            costs: Vec::new(),
            rows: 0,
            scale: 1.0,
            costs_changed: false,
            rewrite_costs: false,
            iteration_limit: i32::MAX,
        })
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.costs.len()
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows
    }

    /// Appends columns, whose entries name existing rows, and returns their indices.
    pub fn add_columns(&mut self, columns: &Columns) -> Result<Range<usize>, Error> {
        let added = self.costs.len()..self.costs.len() + columns.len();
        check_size(added.end + self.rows)?;
        columns.packed.check(self.rows, |at| Place::Column(added.start + at), Place::Row)?;
        added.clone().zip(&columns.costs).try_for_each(|(at, &cost)| check_cost(at, cost))?;
        if !added.is_empty() {
            let scaled: Vec<f64> = columns.costs.iter().map(|&cost| self.scaled(cost)).collect();
            self.engine.add_columns(&scaled, &columns.packed)?;
            self.costs.extend(&columns.costs);
        }
        Ok(added)
    }

    /// Appends rows, whose entries name existing columns, and returns their indices.
    pub fn add_rows(&mut self, rows: &Rows) -> Result<Range<usize>, Error> {
        let added = self.rows..self.rows + rows.len();
        check_size(added.end + self.costs.len())?;
        rows.packed.check(self.costs.len(), |at| Place::Row(added.start + at), Place::Column)?;
        if !added.is_empty() {
            self.engine.add_rows(&rows.packed)?;
            self.rows = added.end;
        }
        Ok(added)
    }

    /// Removes columns, given in any order. The others keep their order and close up.
    pub fn remove_columns(&mut self, columns: &[usize]) -> Result<(), Error> {
        let columns = ascending(columns, self.costs.len(), Place::Column)?;
        if !columns.is_empty() {
            self.engine.remove_columns(&columns)?;
            let (mut removed, mut positions) = (columns.iter().copied().peekable(), 0..);
            self.costs
                .retain(|_| positions.next().and_then(|at| removed.next_if_eq(&at)).is_none());
            self.costs_changed = true;
        }
        Ok(())
    }

    /// Removes rows, given in any order. The others keep their order and close up.
    pub fn remove_rows(&mut self, rows: &[usize]) -> Result<(), Error> {
        let rows = ascending(rows, self.rows, Place::Row)?;
        if !rows.is_empty() {
            self.engine.remove_rows(&rows)?;
            self.rows -= rows.len();
        }
        Ok(())
    }

    /// Changes the cost of a column.
    pub fn set_cost(&mut self, column: usize, cost: f64) -> Result<(), Error> {
        let index = existing(column, self.costs.len(), Place::Column)?;
        check_cost(column, cost)?;
        let scaled = self.scaled(cost);
        self.engine.set_cost(index, scaled)?;
        self.costs[column] = cost;
        Ok(())
    }

    /// Changes the bounds of a column.
    pub fn set_column_bounds(
        &mut self,
        column: usize,
        bounds: impl RangeBounds<f64>,
    ) -> Result<(), Error> {
        let index = existing(column, self.costs.len(), Place::Column)?;
        let (lower, upper) = ends(&bounds);
        check_bounds(Place::Column(column), lower, upper)?;
        self.engine.set_column_bounds(index, lower, upper)
    }

    /// Changes the bounds of a row.
    pub fn set_row_bounds(
        &mut self,
        row: usize,
        bounds: impl RangeBounds<f64>,
    ) -> Result<(), Error> {
        let index = existing(row, self.rows, Place::Row)?;
        let (lower, upper) = ends(&bounds);
        check_bounds(Place::Row(row), lower, upper)?;
        self.engine.set_row_bounds(index, lower, upper)
    }

    /// Limits the simplex iterations of each later solve, as for strong branching. There is no
    /// limit at first.
    pub fn set_iteration_limit(&mut self, limit: Option<u64>) {
        self.iteration_limit = limit.and_then(|limit| limit.try_into().ok()).unwrap_or(i32::MAX);
    }

    /// The basis that the next solve would start from.
    pub fn basis(&self) -> Basis {
        let (columns, rows) = (vec![0; self.costs.len()], vec![0; self.rows]);
        let mut basis = Basis { backend: self.backend, columns, rows };
        self.engine.basis(&mut basis);
        basis
    }

    /// Makes the next solve start from `basis`.
    ///
    /// Columns added since it was saved start at a bound, and rows added since start slack. A basis
    /// goes by position, so after a removal it is a poor start, though never a wrong one.
    pub fn set_basis(&mut self, basis: &Basis) -> Result<(), Error> {
        let fits = basis.columns.len() <= self.costs.len() && basis.rows.len() <= self.rows;
        if basis.backend != self.backend || !fits {
            return Err(Error::ForeignBasis);
        }
        self.engine.set_basis(basis)
    }

    /// Minimises from the current basis, on the caller's thread, until done or out of budget.
    pub fn solve(&mut self, algorithm: Algorithm, budget: &Budget) -> Result<LpSolution, Error> {
        let mut solution = LpSolution::zeroed(self.costs.len(), self.rows);
        if budget.is_spent() {
            return Ok(solution);
        }
        self.rescale()?;
        self.engine.solve(algorithm, self.iteration_limit, budget, &mut solution)?;
        let LpSolution { values, activities, duals, reduced_costs, .. } = &mut solution;
        let unscale = self.scale.recip();
        for (numbers, factor) in
            [(values, 1.0), (activities, 1.0), (duals, unscale), (reduced_costs, unscale)]
        {
            for number in numbers {
                *number = if number.abs() < 1e100 { *number * factor } else { 0.0 };
            }
        }
        solution.objective = self.costs.iter().zip(&solution.values).map(|(c, x)| c * x).sum();
        Ok(solution)
    }

    /// What the engine is to hold for a new `cost`.
    fn scaled(&mut self, cost: f64) -> f64 {
        let fits = (cost * self.scale).abs() <= LARGEST_COST;
        self.costs_changed = true;
        self.rewrite_costs |= !fits;
        if fits { cost * self.scale } else { 0.0 }
    }

    /// Picks a new scale once the largest cost has drifted far from where the last one put it.
    fn rescale(&mut self) -> Result<(), Error> {
        if std::mem::take(&mut self.costs_changed) {
            let largest = self.costs.iter().fold(0.0, |most, cost| cost.abs().max(most));
            if self.rewrite_costs || (largest > 0.0 && largest * self.scale < 16.0) {
                self.scale = cost_scale(&self.costs) / 4.0;
                for (column, cost) in (0..).zip(&self.costs) {
                    self.engine.set_cost(column, cost * self.scale)?;
                }
                self.rewrite_costs = false;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Lp {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Lp");
        fields.field("backend", &self.backend).field("columns", &self.costs.len());
        fields.field("rows", &self.rows).finish_non_exhaustive()
    }
}

fn existing(index: usize, count: usize, place: fn(usize) -> Place) -> Result<i32, Error> {
    if index < count { Ok(index as i32) } else { Err(Error::Missing(place(index))) }
}

fn ascending(all: &[usize], count: usize, place: fn(usize) -> Place) -> Result<Vec<i32>, Error> {
    let checked = all.iter().map(|&index| existing(index, count, place));
    let mut indices = checked.collect::<Result<Vec<_>, _>>()?;
    indices.sort_unstable();
    indices.dedup();
    Ok(indices)
}
