//! Integer solutions of the master.

use super::{Master, Slot};
use crate::tuning::{INTEGRALITY, SUM_NOISE};
use crate::{ColGenError, Column, Combination};
use location_control::Budget;
use location_lp::{Effort, Mip, MipOptions};
use std::collections::BTreeMap;
use std::sync::Arc;

impl<D> Master<D> {
    /// The latest solution, if it is feasible and integer.
    pub fn integer_solution(&self) -> Option<Combination<D>> {
        let values = self.slots.iter().filter_map(|slot| Some((slot.active()?, slot.value)));
        let is_integer =
            values.clone().all(|(_, value)| (value - value.round()).abs() <= INTEGRALITY);
        if is_integer { self.combine(values, self.rows.len()) } else { None }
    }

    /// The solution that takes each of these columns once, if it meets the blocks and the first
    /// `rows` rows. The columns do not enter the master.
    ///
    /// # Errors
    /// When a column is malformed, as for [`add`](Self::add).
    pub fn solution_of(
        &self,
        columns: impl IntoIterator<Item = Column<D>>,
        rows: usize,
    ) -> Result<Option<Combination<D>>, ColGenError> {
        let columns: Vec<_> = columns.into_iter().map(Arc::new).collect();
        columns.iter().try_for_each(|column| self.check(column))?;
        Ok(self.combine(columns.iter().map(|column| (column, 1.0)), rows))
    }

    /// The restricted-master heuristic: a search of about `nodes` nodes for the best integer
    /// solution that uses the present columns and costs less than `cutoff`.
    ///
    /// # Errors
    /// When the cutoff is not a number.
    pub fn search_integer(
        &self,
        cutoff: f64,
        nodes: u64,
        budget: &Budget,
    ) -> Result<Option<Combination<D>>, ColGenError> {
        let columns: Vec<_> = self.slots.iter().filter_map(Slot::active).collect();
        let (mut mip, mut rows) = (Mip::new(), vec![Vec::new(); self.lp.row_count()]);
        let mut parts = BTreeMap::<_, Vec<_>>::new();
        for column in &columns {
            let variable =
                mip.add_integer(column.cost(), 0.0..=self.blocks[column.block].most as f64);
            self.lp_entries(column).for_each(|(row, value)| rows[row].push((variable, value)));
            if let Some(part) = self.part_of(column) {
                parts.entry(part).or_default().push((variable, 1.0));
            }
        }
        for entries in parts.into_values() {
            mip.add_row(..=1.0, entries);
        }
        for (index, mut entries) in rows.into_iter().enumerate() {
            let row = self.lp_row(index);
            if row.shortfall.is_finite() {
                entries.push((mip.add_continuous(row.shortfall, 0.0..), 1.0));
            }
            mip.add_row(row.lower..=row.upper, entries);
        }
        let options = MipOptions::new()
            .cutoff(cutoff)
            .node_limit(nodes)
            .cuts(Effort::Off)
            .strong_branching(Effort::Off);
        let options = self.backend.into_iter().fold(options, MipOptions::backend);
        let solution = match mip.solve(&options, budget) {
            Err(error) if error.is_breakdown() => {
                budget.warn("restricted-master heuristic", error);
                return Ok(None);
            }
            other => other?,
        };
        let values = solution.values().map(|values| values.iter().copied());
        Ok(values.and_then(|values| self.combine(columns.into_iter().zip(values), self.rows.len())))
    }

    /// The former name of [`integer_solution`](Self::integer_solution).
    #[deprecated(note = "renamed to `integer_solution`")]
    pub fn whole_solution(&self) -> Option<Combination<D>> {
        self.integer_solution()
    }

    /// The former name of [`search_integer`](Self::search_integer).
    ///
    /// # Errors
    /// When the cutoff is not a number.
    #[deprecated(note = "renamed to `search_integer`")]
    pub fn search_whole(
        &self,
        cutoff: f64,
        nodes: u64,
        budget: &Budget,
    ) -> Result<Option<Combination<D>>, ColGenError> {
        self.search_integer(cutoff, nodes, budget)
    }

    /// Rounds the values, and recomputes the cost of the result if it meets the blocks and the
    /// first `rows` rows.
    fn combine<'a>(
        &'a self,
        values: impl Iterator<Item = (&'a Arc<Column<D>>, f64)>,
        rows: usize,
    ) -> Option<Combination<D>> {
        let used = values.filter(|(_, value)| *value > 0.5);
        let columns: Vec<_> = used.map(|(column, value)| (column.clone(), value.round())).collect();
        let (mut cost, mut supplies) = (0.0, vec![0.0; self.lp.row_count()]);
        for (column, copies) in &columns {
            cost += copies * column.cost();
            self.lp_entries(column).for_each(|(row, value)| supplies[row] += copies * value);
        }
        supplies.truncate(self.blocks.len().saturating_add(rows));
        for (index, supply) in supplies.into_iter().enumerate() {
            let (row, slack) = (self.lp_row(index), SUM_NOISE * supply.abs());
            if supply > row.upper + slack {
                return None;
            } else if supply < row.lower - slack {
                cost += row.shortfall * (row.lower - supply);
            }
        }
        let repeats =
            self.repeated_parts(columns.iter().map(|(column, copies)| (&**column, *copies)));
        (cost.is_finite() && repeats.is_empty()).then_some(Combination { cost, columns })
    }
}
