//! Branch-and-price on the Dantzig-Wolfe decomposition by facility.
//!
//! A column is one facility's site with shipments that respect its capacity. The master has a row
//! for each customer, in shares of its demand, and a block for each class of identical facilities.

use super::branching::{Branch, Limit, Pseudocosts, Shipment};
use super::vertices;
use crate::bounds::boxes::{self, Accuracy};
use crate::bounds::flow_ranges;
use crate::bounds::pricing::{BranchingDual, PricedSite, PricingProblem};
use crate::geometry::Point;
use crate::heuristics::alternation::Layout;
use crate::heuristics::annealing::Annealing;
use crate::model::error::SolveError;
use crate::model::incumbent::{Incumbent, OPTIMAL};
use crate::model::reduced::Model;
use crate::tuning::tree as tuning;
use bnp::{Branching, Node, Tree};
use colgen::{
    Block, ColGen, ColGenError, Column, Iteration, Master, Pricing, Removal, Request, Row,
    Smoothing,
};
use location_control::Budget;
use std::ops::ControlFlow;

/// One thread's part of the search.
struct Pricer<'a> {
    model: &'a Model,
    /// Each thread has its own, and they are pooled between turns.
    best: Incumbent,
    layout: Layout<'a>,
    /// The number of solves of the master so far.
    solves: usize,
    pseudocosts: Pseudocosts,
    decisions: Vec<Branch>,
    prices: Vec<f64>,
    /// For each class, the sites from which the heuristic starts.
    starts: Vec<Vec<Point>>,
    /// The present node's bound, and its master's value.
    bound: f64,
    value: f64,
    cost_at_entry: f64,
    budget: &'a Budget,
}

/// Searches until the gap closes, the budget is spent or the LP solver fails. The root starts from `prices`.
pub(crate) fn search(
    model: &Model,
    best: &mut Incumbent,
    prices: &[f64],
    annealing: Annealing<'_>,
    budget: &Budget,
) -> Result<(), SolveError> {
    let rows = colgen::Model::new(f64::INFINITY).rows(vec![Row::covering(1.0); model.customers()]);
    let blocks = model.classes.iter().map(|members| Block::exactly(members.len()));
    let mut master =
        Master::new(blocks.fold(rows, colgen::Model::block)).map_err(SolveError::solver)?;
    let layout = Layout::new(model, best.plan.sites.clone(), budget);
    let mut starts = vec![Vec::new(); model.classes.len()];
    for (class, members) in model.classes.iter().enumerate() {
        for &facility in members {
            let site = best.plan.sites[facility];
            let shipments =
                layout.flows_of(facility).iter().map(|flow| (flow.customer, flow.amount));
            let priced = PricedSite { site, shipments: shipments.collect(), value: 0.0 };
            master.add([column(model, class, &priced)]).map_err(SolveError::solver)?;
            starts[class].push(site);
        }
    }
    let generation = ColGen::new()
        // A pricing problem takes less time than waking a thread, so the threads take nodes instead.
        .parallel(model.customers() > tuning::PARALLEL_NODES_CUSTOMERS)
        .exact_every(tuning::EXACT_EVERY)
        .tolerance(tuning::MASTER_TOLERANCE * OPTIMAL)
        .removal(Removal::Ageing(tuning::COLUMN_AGE))
        .stabilization(Smoothing::new().first_weight(0.5));
    let duals: Vec<f64> = prices.iter().zip(&model.demands).map(|(u, h)| u * h).collect();
    let mut session = Tree::new(generation, best.goal).duals(duals).session(master);
    let pricer = |_| Pricer {
        model,
        best: best.clone(),
        layout: Layout::new(model, best.plan.sites.clone(), budget),
        solves: 0,
        pseudocosts: Pseudocosts::new(model),
        decisions: Vec::new(),
        prices: Vec::new(),
        starts: starts.clone(),
        bound: best.bound,
        value: f64::INFINITY,
        cost_at_entry: best.cost(),
        budget,
    };
    let mut pricers: Vec<_> = (0..budget.threads()).map(pricer).collect();
    let (mut annealing, mut due) = (annealing.silent(), tuning::LONG_SEARCH);
    while !best.is_done(budget) && session.open_nodes() > 0 {
        pricers.iter_mut().for_each(|pricer| pricer.best.clone_from(best));
        let solves: usize = pricers.iter().map(|pricer| pricer.solves).sum();
        let nodes = pricers.len()
            * (solves / tuning::SOLVES_PER_TURN_NODE).clamp(2, tuning::MOST_TURN_NODES);
        let result = session.run(&mut pricers, nodes, budget);
        pricers.iter().for_each(|pricer| _ = best.offer(pricer.best.plan.clone()));
        match result {
            Ok(search) => best.raise(search.bound()),
            Err(ColGenError::Lp(error)) => {
                budget.warn("branch-and-price", &error);
                break;
            }
            Err(error) => return Err(SolveError::solver(error)),
        }
        // The effort of these two is in proportion to the tree's so far.
        if solves >= due && !best.is_done(budget) {
            annealing.improve(best, solves * model.customers() / 64);
            vertices::search(model, best, 64 * solves, budget);
            due = 2 * solves;
        }
    }
    Ok(())
}

fn column(model: &Model, class: usize, priced: &PricedSite) -> Shipment {
    // Amounts that are only rounding errors would ruin the LP solver's scaling.
    let shipments =
        priced.shipments.iter().filter(|&&(to, amount)| amount > 1e-9 * model.demands[to]);
    let cost = |&(to, amount): &(usize, f64)| {
        amount * model.unit_cost(model.representative(class), priced.site, to)
    };
    let shares = shipments.clone().map(|&(to, amount)| (to, amount / model.demands[to]));
    Column::new(shipments.map(cost).sum(), shares, priced.site).in_block(class)
}

impl Pricer<'_> {
    /// A class's problem under the decisions, unless they leave it no shipments.
    fn pricing(&self, request: &Request<'_>) -> Option<PricingProblem<'_>> {
        let mut duals = request.duals()[self.model.customers()..].iter();
        let (mut branching_duals, mut ranges) = (Vec::new(), Vec::new());
        for decision in &self.decisions {
            match &decision.limit {
                Limit::Count(count) => {
                    let (inside, outside) = match count.confines() {
                        Some(true) => (0.0, f64::INFINITY),
                        Some(false) => (f64::INFINITY, 0.0),
                        None => (duals.next().map_or(0.0, |dual| -dual), 0.0),
                    };
                    if count.group.holds[request.block()] && inside != outside {
                        branching_duals.push(BranchingDual { zone: count.zone, inside, outside });
                    }
                }
                Limit::Flow { class, range, .. } if *class == request.block() => {
                    ranges.push(*range)
                }
                Limit::Flow { .. } | Limit::Repeat => {}
            }
        }
        let root = PricingProblem::new(
            self.model,
            self.model.representative(request.block()),
            &self.prices,
        );
        let (flow_ranges, load) = flow_ranges::merge(self.model, root.load, ranges.into_iter())?;
        Some(PricingProblem { branching_duals, flow_ranges, load, ..root })
    }

    /// The values at a class's starts that the decisions allow, best first.
    fn priced_sites(&self, pricing: &PricingProblem<'_>, class: usize) -> Vec<PricedSite> {
        let allowed =
            self.starts[class].iter().filter(|&&site| pricing.branching_dual(site).is_finite());
        let mut priced_sites: Vec<PricedSite> =
            allowed.map(|&site| pricing.evaluate(site)).collect();
        priced_sites.retain(|priced| priced.value.is_finite());
        priced_sites.sort_by(|a, b| a.value.total_cmp(&b.value));
        priced_sites
    }

    /// How near the master's value a node's bound must come before it is split.
    fn slack(&self) -> f64 {
        let cost = self.best.cost();
        let open = self.best.goal.cutoff(cost) - self.bound.max(self.value.min(cost));
        (tuning::MASTER_TOLERANCE * OPTIMAL * cost).max(if self.is_repeat() {
            0.0
        } else {
            tuning::EARLY_BRANCHING * open
        })
    }

    fn is_repeat(&self) -> bool {
        self.decisions.last().is_some_and(Branch::is_repeat)
    }

    fn remember(&mut self, class: usize, site: Point) {
        let near = tuning::START_SPACING * self.model.bounding_box.extent();
        let starts = &mut self.starts[class];
        starts.retain(|other| (other - site).amax() > near);
        starts.insert(0, site);
        starts.truncate(tuning::STARTS * self.model.classes[class].len());
    }
}

impl Pricing for Pricer<'_> {
    type Data = Point;

    fn prepare(&mut self, duals: &[f64], _budget: &Budget) {
        self.prices = duals.iter().zip(&self.model.demands).map(|(dual, h)| dual / h).collect();
    }

    fn price(&self, request: &Request<'_>, found: &mut Vec<Shipment>) -> f64 {
        let (Some(pricing), class) = (self.pricing(request), request.block()) else {
            return f64::INFINITY;
        };
        let known = self
            .priced_sites(&pricing, class)
            .into_iter()
            .next()
            .map(|priced| pricing.improve(priced));
        let tolerance = tuning::PRICING_SHARE * self.slack() / self.model.facilities.len() as f64;
        let accuracy = Accuracy { tolerance, threshold: request.threshold() };
        let result = boxes::search(&pricing, known, accuracy, request.budget());
        found.extend(result.best.map(|priced| column(self.model, class, &priced)));
        result.bound - pricing.rounding()
    }

    fn guess(&self, request: &Request<'_>, found: &mut Vec<Shipment>) {
        let (Some(pricing), class) = (self.pricing(request), request.block()) else { return };
        let best = self
            .priced_sites(&pricing, class)
            .into_iter()
            .take(2 * self.model.classes[class].len());
        let wanted = request.threshold()
            - tuning::PRICING_SHARE * self.slack() / self.model.facilities.len() as f64;
        let priced_sites =
            best.map(|priced| pricing.improve(priced)).filter(|priced| priced.value < wanted);
        found.extend(priced_sites.map(|priced| column(self.model, class, &priced)));
    }

    fn incumbent(&self) -> f64 {
        self.best.cost()
    }

    fn inspect(&mut self, iteration: &Iteration, master: &Master<Point>) -> ControlFlow<()> {
        (self.bound, self.value) = (iteration.bound(), iteration.value());
        for (column, _) in master.support() {
            self.remember(column.block(), *column.data());
        }
        self.solves += 1;
        let open = self.value < self.best.goal.cutoff(self.best.cost());
        if open && self.value - self.bound <= self.slack() && master.is_feasible() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl Branching for Pricer<'_> {
    type Decision = Branch;

    fn enter(&mut self, node: &mut Node<'_, Self>) {
        if let Some(last) = self.decisions.last().filter(|last| !last.is_repeat()) {
            self.pseudocosts.learn(last, self.bound.max(self.value).min(self.best.cost()));
        }
        self.decisions = node.decisions().cloned().collect();
        self.cost_at_entry = self.best.cost();
        node.raise(self.best.bound);
        (self.bound, self.value) = (node.bound(), f64::NEG_INFINITY);
        let Some(last) = node.decisions().last() else { return };
        for column in last.inherited.iter() {
            self.remember(column.block(), *column.data());
            node.add(column.clone());
        }
    }

    fn branch(&mut self, support: &[(&Shipment, f64)]) -> Vec<Branch> {
        let children = self.pseudocosts.choose(self.model, support, self.value);
        // A node with nothing to split on is solved again, as accurately as the incumbent requires.
        if children.is_empty() && !(self.is_repeat() && self.best.cost() == self.cost_at_entry) {
            return vec![Branch::repeat(support)];
        }
        children
    }

    fn round(&mut self, support: &[(&Shipment, f64)]) {
        let weighted =
            support.iter().map(|(column, value)| (column.block(), *column.data(), *value));
        let sites = self.model.heaviest_sites(weighted.collect(), &self.best.plan.sites);
        self.layout.restart(&sites, self.budget);
        self.layout.descend(self.budget);
        self.best.offer(self.layout.plan().clone());
    }
}
