//! Branch-and-cut on the radius formulation (Elloumi 2010), with the rules as rows of the LP and the
//! spacing as clique cuts.

use super::core_problem::{Core, TrueCosts};
use crate::bounds::cliques;
use crate::heuristics::rounding;
use crate::tuning;
use discrete::Incumbent;
use location_control::Budget;
use setcover::{BranchAndCut, Callbacks, Program, Row};

const PHASE: &str = "branch-and-cut";

/// The core problem as a program, unless the budget runs out. A client whose cap is the `penalty`
/// must be served.
pub(super) fn program(core: &Core, penalty: f64, budget: &Budget) -> Option<Program> {
    let (lists, rule) = (&core.problem, core.rule());
    let mut program = Program::priced((0..lists.sites()).map(|site| rule.price(site)).collect());
    let (least, most) = rule.counts().into_inner();
    if least == most {
        program = program.with_count(least);
    } else if least > 0 || most < lists.sites() {
        program.add_row(Row::new(
            (0..lists.sites() as u32).map(|site| (site, 1.0)),
            least as f64..=most as f64,
        ));
    }
    for row in rule.rows().iter().filter(|row| row.terms().len() > 0) {
        let terms = row.terms().map(|(site, value)| (site as u32, value));
        program.add_row(Row::new(terms, f64::NEG_INFINITY..=row.limit()));
    }
    program.add_set(&[], lists.constant, 0.0);
    program.add_set(&[], rule.total_price(&[]), 0.0);
    for (client, &multiplier) in core.multipliers.iter().enumerate() {
        if budget.is_spent() {
            return None;
        }
        let ((sites, costs), cap) = (lists.row(client), lists.caps[client]);
        program.add_client(
            sites,
            costs,
            if cap < penalty { cap } else { f64::INFINITY },
            multiplier,
        );
    }
    Some(program)
}

/// Prepares a search. The tree needs no LP solver, so the failure of one is only a warning.
pub(super) fn start<'p>(program: &'p Program, budget: &Budget) -> Option<BranchAndCut<'p>> {
    BranchAndCut::new(program).inspect_err(|error| budget.warn(PHASE, error)).ok()
}

/// Searches for about this much `work`, and returns the search unless the LP solver has failed. The
/// `levels` are the full problem's multipliers.
pub(super) fn run<'p>(
    mut search: BranchAndCut<'p>,
    costs: TrueCosts,
    levels: &[f64],
    work: usize,
    best: &mut Incumbent,
) -> Option<BranchAndCut<'p>> {
    let mut caller = Caller { costs, levels, best, roundings: 0 };
    let result = search.run(&mut caller, work / tuning::WORK_PER_SIMPLEX_ROW, costs.budget);
    best.raise(search.bound());
    result.inspect_err(|error| costs.budget.warn(PHASE, error)).ok().map(|()| search)
}

struct Caller<'r> {
    costs: TrueCosts<'r>,
    levels: &'r [f64],
    best: &'r mut Incumbent,
    roundings: usize,
}

impl Caller<'_> {
    /// The value of each of the full problem's sites.
    fn lift(&self, values: &[f64]) -> Vec<f64> {
        let (core, mut all) = (self.costs.core, vec![0.0; self.costs.listed.problem.sites.len()]);
        core.lift(&[]).into_iter().for_each(|site| all[site] = 1.0);
        core.sites().iter().zip(values).for_each(|(&site, &value)| all[site] = value);
        all
    }
}

impl Callbacks for Caller<'_> {
    fn round(&mut self, values: &[f64]) {
        let (values, costs) = (self.lift(values), self.costs);
        let nearest: Vec<_> = (0..values.len()).filter(|&site| values[site] > 0.5).collect();
        costs.offer(&nearest, self.best);
        if self.roundings.is_multiple_of(tuning::ROUNDINGS_PER_DESCENT) {
            costs.offer(
                &costs.descend(&rounding::round(costs.listed, &values, self.levels)),
                self.best,
            );
        }
        self.roundings += 1;
    }

    fn separate(&mut self, values: &[f64]) -> Vec<Row> {
        let TrueCosts { listed, core, budget, .. } = self.costs;
        let Some(spacing) = &listed.problem.spacing else { return Vec::new() };
        let row = |clique: Vec<usize>| {
            let terms = core.undecided(&clique).into_iter().map(|site| (site as u32, 1.0));
            Row::new(terms, f64::NEG_INFINITY..=1.0)
        };
        let found = cliques::separate(spacing, &self.lift(values), tuning::CLIQUE_MARGIN, budget);
        found.into_iter().map(row).collect()
    }

    fn cutoff(&self) -> f64 {
        self.best.cutoff()
    }

    fn progress(&mut self, bound: f64) {
        self.best.raise(bound);
        self.best.report(PHASE, self.costs.budget);
    }
}
