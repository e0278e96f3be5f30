//! Branch-and-cut on a listed problem.

use crate::cheapest::heuristics::{complete, trim};
use crate::cheapest::model::{Cover, Problem, Record};
use crate::cheapest::tuning::CUTS_WORK;
use location_control::Budget;
use self_cell::self_cell;
use setcover::{BranchAndCut, Callbacks, Error, Program, Row, violated_cliques};

self_cell!(
    /// A search that can be resumed, together with its program.
    pub(super) struct Cuts {
        owner: Program,
        #[not_covariant]
        dependent: BranchAndCut,
    }
);

impl Cuts {
    /// Prepares the search. The `prices` are a guess at the clients' duals.
    pub(super) fn start(core: &Problem, prices: &[f64]) -> Result<Self, Error> {
        Self::try_new(program(core, prices), |program| BranchAndCut::new(program))
    }

    /// Searches for about this much `work`, and returns a bound. The `record` names the core's sites
    /// as `sites` does.
    pub(super) fn run(
        &mut self,
        (core, sites): (&Problem, &[u32]),
        record: &mut Record,
        work: usize,
        budget: &Budget,
    ) -> Result<f64, Error> {
        let mut rounding = Rounding { cover: Cover::new(core), sites, record };
        self.with_dependent_mut(|_, tree| {
            tree.run(&mut rounding, work / CUTS_WORK + 1, budget).map(|()| tree.bound())
        })
    }
}

/// The problem as items, sets and rows. Auxiliary items say that a client is not covered, or not twice.
fn program(problem: &Problem, prices: &[f64]) -> Program {
    let costs = problem.costs.iter().map(|&cost| if problem.is_backup() { 0.0 } else { cost });
    let (mut program, mut skipped) = (Program::priced(costs.collect()), Vec::new());
    program.add_set(&[], problem.constant, 0.0);
    for (client, (&weight, &price)) in problem.weights.iter().zip(prices).enumerate() {
        let mut items = Vec::new();
        problem.pairs.sites_of(client, |site| items.push(site as u32));
        if problem.is_held[client] {
            program.add_set(&items, weight, price.min(weight));
            continue;
        }
        let may_skip = problem.allowance.is_some_and(|allowance| weight <= allowance);
        let skip = may_skip.then(|| program.add_auxiliary(0.0));
        items.extend(skip);
        skipped.extend(skip.map(|item| (item, weight)));
        if !problem.is_backup() {
            program.add_set(&items, f64::INFINITY, price);
            continue;
        }
        // The row below implies the set, which serves only to find cuts.
        program.add_set(&items, f64::INFINITY, 0.0);
        let not_twice = program.add_auxiliary(weight);
        let terms = items.into_iter().chain([not_twice]).map(|item| (item, 1.0));
        program.add_row(Row::new(terms, 2.0..=f64::INFINITY));
        if let Some(skip) = skip {
            program.add_row(Row::new([(not_twice, 1.0), (skip, -1.0)], 0.0..=f64::INFINITY));
        }
    }
    if let Some(allowance) = problem.allowance {
        program.add_row(Row::new(skipped, f64::NEG_INFINITY..=allowance));
    }
    let rows = problem.terms.transpose(problem.rules.len());
    for (at, rule) in problem.rules.iter().enumerate() {
        let terms = rows.pairs(at).map(|(site, value)| (site as u32, value));
        program.add_row(Row::new(terms, rule.lower..=rule.upper));
    }
    program
}

struct Rounding<'a> {
    cover: Cover<'a>,
    sites: &'a [u32],
    record: &'a mut Record,
}

impl Rounding<'_> {
    fn offer(&mut self) {
        let sites = self.cover.open().iter().map(|&site| self.sites[site as usize]);
        self.record.take(sites, self.cover.recompute());
    }
}

impl Callbacks for Rounding<'_> {
    /// Opens the sites of value one, and the others of positive value that break no rule, in
    /// descending order. Then it completes and trims the cover.
    fn round(&mut self, values: &[f64]) {
        let values = &values[..self.sites.len()];
        let mut support: Vec<_> = (0..values.len()).filter(|&site| values[site] > 0.0).collect();
        support.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        self.cover.move_to(&[]);
        self.cover.refresh();
        for site in support {
            let fits = values[site] == 1.0 || self.cover.strain(site) <= 0.0;
            if fits && self.cover.conflict(site).is_none() {
                self.cover.flip(site);
            }
        }
        self.offer();
        let prices: Vec<_> = values.iter().map(|value| -value).collect();
        if !self.cover.is_feasible() {
            complete(&mut self.cover, &prices);
        }
        if !self.cover.problem.is_backup() {
            trim(&mut self.cover);
        }
        self.offer();
    }

    fn cutoff(&self) -> f64 {
        self.record.cutoff()
    }

    fn separate(&mut self, values: &[f64]) -> Vec<Row> {
        let problem = self.cover.problem;
        let values = &values[..if problem.has_spacing() { self.sites.len() } else { 0 }];
        violated_cliques(values, |a, b| problem.conflicts(a, b))
    }
}
