//! One thread's pricing, branching and diving in [branch-and-price](super::column_tree).

use super::branching::{Pair, by_pair, by_site, candidates, fractionality};
use super::step::{Step, follow};
use super::tuning;
use crate::bounds::{Clusters, Decision, Fixings, Restriction};
use crate::model::{Incumbent, Model, Plan};
use allocation::binary::Knapsack;
use bnp::colgen::{Column, Pricing, Request};
use bnp::{Branching, Candidate, Node};
use std::collections::BTreeMap;

type Support<'a> = [(&'a Column<usize>, f64)];

/// What the columns of one site may hold in the present node.
#[derive(Clone, Debug, Default)]
struct Offer {
    is_closed: bool,
    /// Each client, and the cost of serving it.
    clients: Vec<(usize, f64)>,
    /// The site's entries in its own row and the model's rows.
    entries: Vec<(usize, f64)>,
    /// The rows of the node's decisions that count it.
    counts: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Pricer<'a> {
    model: &'a Model<'a>,
    clusters: &'a Clusters,
    offers: Vec<Offer>,
    /// The only site that may serve each client, where the node says so.
    assigned: Vec<Option<usize>>,
    is_root: bool,
    pub(super) best: Incumbent,
}

impl<'a> Pricer<'a> {
    /// A pricer that wants only plans below this cost.
    pub(super) fn new(model: &'a Model, clusters: &'a Clusters, cost: f64) -> Self {
        let (clients, sites) = (model.clients.len(), model.sites.len());
        let offer = |site| Offer { entries: vec![(clients + site, 1.0)], ..Offer::default() };
        let mut offers: Vec<_> = (0..sites).map(offer).collect();
        for (at, row) in (clients + sites..).zip(&model.rows) {
            row.terms.iter().for_each(|&(site, value)| offers[site].entries.push((at, value)));
        }
        let best = Incumbent::below(model, cost);
        Self { model, clusters, offers, assigned: vec![None; clients], is_root: true, best }
    }

    fn clients_of<'c>(&self, column: &'c Column<usize>) -> impl Iterator<Item = usize> + use<'c> {
        let clients = self.model.clients.len();
        column.entries().iter().map(|entry| entry.0).take_while(move |&row| row < clients)
    }

    fn unassigned(&self, column: &Column<usize>) -> impl Iterator<Item = usize> {
        self.clients_of(column).filter(|&client| self.assigned[client].is_none())
    }

    fn opened(&self, support: &Support) -> Vec<f64> {
        let mut opened = vec![0.0; self.offers.len()];
        support.iter().for_each(|(column, value)| opened[*column.data()] += value);
        opened
    }

    fn pairs(&self, support: &Support) -> Vec<Pair> {
        let mut served = BTreeMap::new();
        for (column, value) in support {
            for client in self.unassigned(column) {
                *served.entry((client, *column.data())).or_insert(0.0) += value;
            }
        }
        served.into_iter().map(|((client, site), part)| (client, site, part)).collect()
    }
}

impl Pricing for Pricer<'_> {
    type Data = usize;

    fn price(&self, request: &Request<'_>, found: &mut Vec<Column<usize>>) -> f64 {
        let (at, duals) = (request.part(), request.duals());
        let (site, offer) = (self.model.sites[at], &self.offers[at]);
        if offer.is_closed {
            return f64::INFINITY;
        }
        let mut knapsack = Knapsack::default();
        for (item, &(client, cost)) in offer.clients.iter().enumerate() {
            knapsack.push(item, duals[client] - cost, self.model.clients[client].demand);
        }
        let gain = knapsack.solve(site.capacity, tuning::PRICING_STATES).bound;
        let served = || knapsack.chosen().map(|item| offer.clients[item]);
        let entries = served().map(|pair| (pair.0, 1.0)).chain(offer.entries.iter().copied());
        found.push(Column::new(served().fold(site.cost, |sum, pair| sum + pair.1), entries, at));
        let own = offer.entries.iter().map(|&(row, value)| duals[row] * value);
        site.cost - gain - own.chain(offer.counts.iter().map(|&row| duals[row])).sum::<f64>()
    }

    fn incumbent(&self) -> f64 {
        self.best.cost()
    }
}

impl Branching for Pricer<'_> {
    type Decision = Step;

    fn enter(&mut self, node: &mut Node<'_, Self>) {
        let model = self.model;
        // The engine checks the root's bound against the incumbent, which a core problem may have
        // fixed away. So the root only passes on to one child.
        self.is_root = node.decisions().next().is_none();
        if self.is_root {
            let duals = node.duals().to_vec();
            return node.skip_master(&duals);
        } else if follow(model, Restriction::none(model), node.decisions()).is_none() {
            return node.raise(f64::INFINITY);
        }
        self.assigned.fill(None);
        for offer in &mut self.offers {
            offer.is_closed = false;
            offer.clients.clear();
            offer.counts.clear();
        }
        let mut barred = Vec::new();
        for step in node.decisions() {
            let Step::Fix(Fixings { sites, pairs }) = step else { continue };
            sites.iter().for_each(|&(site, opens)| self.offers[site].is_closed |= !opens);
            for pair in pairs {
                if pair.serves {
                    self.assigned[pair.client] = Some(pair.site);
                } else {
                    barred.push((pair.client, pair.site));
                }
            }
        }
        for (client, list) in model.lists.iter().enumerate() {
            for (site, cost) in list.pairs.iter().map(|pair| (pair.0 as usize, pair.1)) {
                if self.assigned[client].is_none_or(|own| own == site)
                    && !barred.contains(&(client, site))
                {
                    self.offers[site].clients.push((client, cost));
                }
            }
        }
        for (step, row) in node.rows() {
            step.counted().for_each(|site| self.offers[site].counts.push(row.index()));
        }
    }

    /// Takes the columns of more than one half, if they serve everyone.
    fn round(&mut self, support: &Support) {
        let (mut open, mut sites) = (Vec::new(), vec![None; self.model.clients.len()]);
        for (column, _) in support.iter().filter(|used| used.1 > 0.5) {
            open.push(*column.data());
            self.clients_of(column).for_each(|client| sites[client] = Some(*column.data()));
        }
        if !sites.contains(&None) {
            self.best.offer(Plan::assigned(self.model, open, &sites));
        }
    }

    fn candidates(&mut self, support: &Support) -> Vec<Candidate<Step>> {
        let opened = self.opened(support);
        candidates(self.model, self.clusters, |site| opened[site], || self.pairs(support))
    }

    fn branch(&mut self, support: &Support) -> Vec<Step> {
        let is_fractional = |value: f64| fractionality(value) > tuning::INTEGRALITY;
        by_site(self.opened(support).into_iter().enumerate().filter(|site| is_fractional(site.1)))
            .or_else(|| {
                by_pair(self.pairs(support).into_iter().filter(|pair| is_fractional(pair.2)))
            })
            .or_else(|| self.is_root.then(|| vec![Step::Fix(Fixings::default())]))
            .unwrap_or_default()
    }

    /// Assigns the clients of the greatest fractional column to its site.
    fn dive(&mut self, support: &Support) -> Vec<Step> {
        if self.is_root {
            return vec![Step::Fix(Fixings::default())];
        }
        let fractional = support.iter().filter(|used| used.1 < 1.0 - tuning::INTEGRALITY);
        let undecided = fractional.filter(|used| self.unassigned(used.0).next().is_some());
        let Some((column, _)) = undecided.max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return Vec::new();
        };
        let assign = |client| Decision { client, site: *column.data(), serves: true };
        vec![Step::Fix(Fixings {
            sites: Vec::new(),
            pairs: self.unassigned(column).map(assign).collect(),
        })]
    }
}
