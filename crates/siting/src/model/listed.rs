//! A problem with its costs in lists and its rows by site, as local search and the bounds need them.

use super::problem::Problem;
use discrete::{CostLists, Incumbent, Sets, TruncatedCosts};
use location_control::Budget;

/// The best sites that are known, which may break a rule or leave a client at the penalty.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub(crate) open: Vec<usize>,
    /// How far the rules are broken, in sites; zero only if they hold.
    pub(crate) violation: f64,
    pub(crate) cost: f64,
}

#[derive(Debug)]
pub(crate) struct Listed<'a> {
    pub(crate) problem: &'a Problem<'a>,
    pub(crate) truncated: TruncatedCosts<'a>,
    /// Each site's coefficient in each of its rows.
    pub(crate) columns: Sets<f64>,
    /// What a unit of each row's excess counts as a violation.
    pub(crate) row_weights: Vec<f64>,
    pub(crate) best: Candidate,
}

impl<'a> Listed<'a> {
    /// Lists that suit solutions of about this many `open` sites.
    pub(crate) fn new(problem: &'a Problem<'a>, open: usize, budget: &Budget) -> Self {
        let mut rows = Sets::with_capacity(0);
        for row in problem.rule.rows() {
            let (sites, values): (Vec<_>, Vec<_>) =
                row.terms().map(|(site, value)| (site as u32, value)).unzip();
            rows.push_with_values(&sites, &values);
        }
        Self {
            problem,
            truncated: TruncatedCosts::with_length(
                &problem.costs,
                problem.list_length(open),
                budget,
            ),
            columns: rows.transpose(problem.sites.len()),
            row_weights: problem.rule.rows().iter().map(|row| row.unit().recip()).collect(),
            best: Candidate { open: Vec::new(), violation: f64::INFINITY, cost: f64::INFINITY },
        }
    }

    pub(crate) fn lists(&self) -> &CostLists {
        self.truncated.lists()
    }

    /// Keeps the sites if they are the best yet, and returns what each client truly pays with them.
    pub(crate) fn consider(&mut self, open: &[usize], violation: f64) -> Vec<f64> {
        let payments = self.truncated.payments(open);
        let cost = self.problem.rule.total_price(open) + payments.iter().sum::<f64>();
        let violation = if self.problem.allows(open) { 0.0 } else { violation.max(f64::EPSILON) };
        if (violation, cost) < (self.best.violation, self.best.cost) {
            self.best = Candidate { open: open.to_vec(), violation, cost };
        }
        payments
    }

    pub(crate) fn is_feasible(&self) -> bool {
        self.best.violation == 0.0 && self.best.cost < self.problem.feasible_below
    }

    /// Gives `best` the best sites, or takes its own if they are better.
    pub(crate) fn exchange(&mut self, best: &mut Incumbent) {
        if self.is_feasible() {
            best.offer(&self.problem.names(&self.best.open), self.best.cost);
        }
        if best.is_feasible() && (!self.is_feasible() || best.cost() < self.best.cost) {
            self.consider(&self.problem.positions(best.sites()), f64::INFINITY);
        }
    }
}
