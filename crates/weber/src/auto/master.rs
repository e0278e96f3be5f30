//! Branch-and-price with the capacity inside the column.
//!
//! A column is one facility's site with shipments that respect its capacity. The master has a row
//! for each customer, in shares of its demand, and a block for each class of identical facilities.

use super::boxes::{self, Accuracy};
use super::branching::{Chooser, Count};
use super::site::{Offer, Quote, Toll};
use super::vertices;
use super::walk::Walk;
use crate::SolveError;
use crate::alternate::Layout;
use crate::best::{Best, OPTIMAL};
use crate::geometry::Point;
use crate::model::Model;
use bnp::{Branching, Node, Tree};
use colgen::{Block, ColGen, Column, Iteration, Master, Pricing, Removal, Request, Row, Smoothing};
use location_control::Budget;
use std::ops::ControlFlow;

/// A node is split once its bound is this share of the open gap below its master's value.
const SLACK: f64 = 0.1;
/// The share of that slack which inexact pricing may use up.
const PRICING_SHARE: f64 = 0.3;
/// The pricing heuristic remembers this many recent sites for each facility.
const STARTS: usize = 8;

pub(super) type Shipment = Column<Point>;

struct Pricer<'a> {
    model: &'a Model,
    best: &'a mut Best,
    layout: Layout<'a>,
    walk: Walk<'a>,
    /// The number of solves of the master so far.
    solves: usize,
    chooser: Chooser,
    decisions: Vec<Count>,
    prices: Vec<f64>,
    /// For each class, the sites from which the heuristic starts.
    starts: Vec<Vec<Point>>,
    /// The present node's bound, and its master's value.
    bound: f64,
    value: f64,
    cost_at_entry: f64,
    budget: &'a Budget,
}

/// Searches until the gap closes or the budget is spent. The root starts from `prices`.
pub(super) fn search(
    model: &Model,
    best: &mut Best,
    prices: &[f64],
    walk: Walk<'_>,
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
            let offer = Offer { site, shipments: shipments.collect(), value: 0.0 };
            master.add([column(model, class, &offer)]).map_err(SolveError::solver)?;
            starts[class].push(site);
        }
    }
    let generation = ColGen::new()
        .exact_every(20)
        .tolerance(0.2 * OPTIMAL)
        .removal(Removal::Ageing(5))
        .stabilization(Smoothing::new().first_weight(0.5));
    let duals: Vec<f64> = prices.iter().zip(&model.demands).map(|(u, h)| u * h).collect();
    let mut tree = Tree::new(generation, best.goal).duals(duals);
    let mut pricer = Pricer {
        model,
        layout,
        walk: walk.silent(),
        solves: 0,
        chooser: Chooser::new(model),
        decisions: Vec::new(),
        prices: Vec::new(),
        starts,
        bound: best.bound,
        value: f64::INFINITY,
        cost_at_entry: best.cost(),
        best,
        budget,
    };
    let search = tree.search(&mut master, &mut pricer, budget).map_err(SolveError::solver)?;
    best.raise(search.bound());
    Ok(())
}

fn column(model: &Model, class: usize, offer: &Offer) -> Shipment {
    // What rounding leaves of a capacity would wreck the LP solver's scaling.
    let shipments =
        offer.shipments.iter().filter(|&&(to, amount)| amount > 1e-9 * model.demands[to]);
    let cost = |&(to, amount): &(usize, f64)| {
        amount * model.unit_cost(model.leader(class), offer.site, to)
    };
    let shares = shipments.clone().map(|&(to, amount)| (to, amount / model.demands[to]));
    Column::new(shipments.map(cost).sum(), shares, offer.site).in_block(class)
}

impl Pricer<'_> {
    fn quote(&self, request: &Request<'_>) -> Quote<'_> {
        let mut duals = request.duals()[self.model.customers()..].iter();
        let mut tolls = Vec::new();
        for decision in &self.decisions {
            let (inside, outside) = match decision.confines() {
                Some(true) => (0.0, f64::INFINITY),
                Some(false) => (f64::INFINITY, 0.0),
                None => (duals.next().map_or(0.0, |dual| -dual), 0.0),
            };
            if decision.group.holds[request.block()] && inside != outside {
                tolls.push(Toll { zone: decision.zone, inside, outside });
            }
        }
        Quote {
            model: self.model,
            facility: self.model.leader(request.block()),
            prices: &self.prices,
            tolls,
        }
    }

    /// The offers at a class's starts that the decisions allow, best first.
    fn offers(&self, quote: &Quote<'_>, class: usize) -> Vec<Offer> {
        let allowed = self.starts[class].iter().filter(|&&site| quote.toll(site).is_finite());
        let mut offers: Vec<Offer> = allowed.map(|&site| quote.offer(site)).collect();
        offers.retain(|offer| offer.value.is_finite());
        offers.sort_by(|a, b| a.value.total_cmp(&b.value));
        offers
    }

    /// How near the master's value a node's bound must come before it is split.
    fn slack(&self) -> f64 {
        let cost = self.best.cost();
        let open = self.best.goal.cutoff(cost) - self.bound.max(self.value.min(cost));
        (0.2 * OPTIMAL * cost).max(if self.is_repeat() { 0.0 } else { SLACK * open })
    }

    fn is_repeat(&self) -> bool {
        self.decisions.last().is_some_and(Count::is_repeat)
    }

    fn remember(&mut self, class: usize, site: Point) {
        let near = 0.02 * self.model.frame.extent();
        let starts = &mut self.starts[class];
        starts.retain(|other| (other[0] - site[0]).abs().max((other[1] - site[1]).abs()) > near);
        starts.insert(0, site);
        starts.truncate(STARTS * self.model.classes[class].len());
    }
}

impl Pricing for Pricer<'_> {
    type Data = Point;

    fn prepare(&mut self, duals: &[f64], _budget: &Budget) {
        self.prices = duals.iter().zip(&self.model.demands).map(|(dual, h)| dual / h).collect();
    }

    fn price(&self, request: &Request<'_>, found: &mut Vec<Shipment>) -> f64 {
        let (quote, class) = (self.quote(request), request.block());
        let known = self.offers(&quote, class).into_iter().next().map(|offer| quote.improve(offer));
        let tolerance = PRICING_SHARE * self.slack() / self.model.facilities.len() as f64;
        let accuracy = Accuracy { tolerance, threshold: request.threshold() };
        let result = boxes::search(&quote, known, accuracy, request.budget());
        found.extend(result.best.map(|offer| column(self.model, class, &offer)));
        result.bound - quote.rounding()
    }

    fn guess(&self, request: &Request<'_>, found: &mut Vec<Shipment>) {
        let (quote, class) = (self.quote(request), request.block());
        let best = self.offers(&quote, class).into_iter().take(2 * self.model.classes[class].len());
        let wanted =
            request.threshold() - PRICING_SHARE * self.slack() / self.model.facilities.len() as f64;
        let offers = best.map(|offer| quote.improve(offer)).filter(|offer| offer.value < wanted);
        found.extend(offers.map(|offer| column(self.model, class, &offer)));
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
        // A search that drags on gives its helpers an effort in proportion to its own.
        if self.solves >= 256 && self.solves.is_power_of_two() {
            self.walk.improve(self.best, self.solves * self.model.customers() / 64);
            vertices::search(self.model, self.best, 64 * self.solves, self.budget);
        }
        let open = self.value < self.best.goal.cutoff(self.best.cost());
        if open && self.value - self.bound <= self.slack() && master.is_feasible() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl Branching for Pricer<'_> {
    type Decision = Count;

    fn enter(&mut self, node: &mut Node<'_, Self>) {
        if let Some(last) = self.decisions.last().filter(|last| !last.is_repeat()) {
            self.chooser.learn(last, self.bound.max(self.value).min(self.best.cost()));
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

    fn branch(&mut self, support: &[(&Shipment, f64)]) -> Vec<Count> {
        let children = self.chooser.choose(support, self.value);
        // A node with nothing to split on is solved again, as accurately as the incumbent requires.
        if children.is_empty() && !(self.is_repeat() && self.best.cost() == self.cost_at_entry) {
            return vec![self.chooser.repeat(support)];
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
