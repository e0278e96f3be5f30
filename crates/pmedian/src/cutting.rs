//! Branch-and-cut on a kernel.

use crate::kernel::Kernel;
use crate::local_search::guided_greedy;
use location_control::Budget;
use location_core::SolveError;
use location_core::view::Incumbent;
use relax::selection::Judge;
use setcover::{Guide, Program, Search};

/// Searches the kernel for this much work.
pub(crate) fn search(
    kernel: &Kernel,
    multipliers: &[f64],
    best: &mut Incumbent,
    work: usize,
    budget: &Budget,
) -> Result<(), SolveError> {
    let lists = &kernel.lists;
    let mut program = Program::counted(lists.sites(), kernel.choose());
    program.add_set(&[], lists.constant, 0.0);
    for (client, (&cap, &price)) in lists.caps.iter().zip(multipliers).enumerate() {
        let (sites, costs) = lists.row(client);
        program.add_client(sites, costs, cap, price);
    }
    let mut search = Search::new(&program).map_err(SolveError::solver)?;
    search
        .run(&mut Rounder { kernel, multipliers, best, budget }, work, budget)
        .map_err(SolveError::solver)
}

struct Rounder<'r, 'k, 'a> {
    kernel: &'r Kernel<'k, 'a>,
    multipliers: &'r [f64],
    best: &'r mut Incumbent,
    budget: &'r Budget,
}

impl Guide for Rounder<'_, '_, '_> {
    fn round(&mut self, values: &[f64]) {
        let kernel = self.kernel;
        let mut sites: Vec<_> = (0..values.len()).filter(|&site| values[site] == 1.0).collect();
        if sites.len() != kernel.choose() {
            let favour = |site: usize| 0.5 + values[site];
            sites = guided_greedy(
                &kernel.lists,
                kernel.choose(),
                self.multipliers.to_vec(),
                favour,
                self.budget,
            );
        } else {
            self.best.offer(&kernel.lift(&sites), kernel.cost(&sites));
        }
        let cost = kernel.improve(&mut sites);
        self.best.offer(&kernel.lift(&sites), cost);
    }

    fn cutoff(&self) -> f64 {
        self.best.cutoff()
    }

    fn progress(&mut self, bound: f64) {
        self.best.raise(bound);
        self.best.report("branch-and-cut", self.budget);
    }
}
