//! Branch-and-cut on a kernel.

use crate::greedy::complete;
use crate::kernel::Kernel;
use location_control::Budget;
use location_core::SolveError;
use location_core::view::Incumbent;
use setcover::{Guide, Program, Search};

/// Searches the kernel for this much work, and returns a bound on its solutions.
pub(crate) fn search(
    kernel: &Kernel,
    best: &mut Incumbent,
    work: usize,
    budget: &Budget,
) -> Result<(), SolveError> {
    let cover = &kernel.cover;
    let mut program = Program::counted(cover.sites(), kernel.choose);
    program.add_set(&[], cover.constant, 0.0);
    for (client, (&weight, &price)) in cover.weights.iter().zip(&kernel.multipliers).enumerate() {
        program.add_set(cover.rows.get(client), weight, price);
    }
    let mut search = Search::new(&program).map_err(SolveError::solver)?;
    search.run(&mut Rounder { kernel, best, budget }, work, budget).map_err(SolveError::solver)
}

struct Rounder<'a> {
    kernel: &'a Kernel,
    best: &'a mut Incumbent,
    budget: &'a Budget,
}

impl Guide for Rounder<'_> {
    fn round(&mut self, values: &[f64]) {
        let Kernel { cover, choose, .. } = self.kernel;
        let sure = (0..values.len()).filter(|&site| values[site] > 0.9).take(*choose).collect();
        let sites =
            complete(cover, sure, *choose, &cover.weights, |site| 0.5 + values[site], self.budget);
        self.kernel.offer(&sites, self.best);
    }

    fn cutoff(&self) -> f64 {
        self.best.cutoff()
    }

    fn progress(&mut self, bound: f64) {
        self.best.raise(bound);
        self.best.report("branch-and-cut", self.budget);
    }
}
