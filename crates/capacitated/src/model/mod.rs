//! The problem as it is stored: clients, sites, rows, and each client's cheapest sites.

mod incumbent;
mod lists;
mod opening;
mod part;
mod plan;
mod reduction;
pub(crate) mod refusal;

pub(crate) use incumbent::Incumbent;
pub(crate) use lists::List;
pub(crate) use opening::Opening;
pub(crate) use part::Part;
pub(crate) use plan::{Plan, Share};

use crate::tuning;
use location_control::{Budget, Goal};
use location_core::unstable::{Aim, State, Statement, sort_clients};

/// A client of the instance, or a part or multiple of one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Client {
    pub(crate) demand: f64,
    /// The cost of no service, which is infinite if it must be served.
    pub(crate) ceiling: f64,
    /// Its position in the instance.
    pub(crate) origin: usize,
    /// Its service costs as a multiple of those of its origin.
    pub(crate) scale: f64,
    /// A cost for each unit of squared distance, which is zero but in the proxy of a heuristic.
    pub(crate) pull: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) cost: f64,
    /// It is finite, and allows for rounding already.
    pub(crate) capacity: f64,
    /// Whether it must be open.
    pub(crate) is_fixed: bool,
    /// Its position in the instance.
    pub(crate) origin: usize,
}

/// `least <= Σ coefficient × open <= most`, over sites that are not fixed.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) terms: Vec<(usize, f64)>,
    pub(crate) least: f64,
    pub(crate) most: f64,
}

impl Row {
    /// How far a sum lies outside the row's range.
    pub(crate) fn excess(&self, activity: f64) -> f64 {
        (self.least - activity).max(activity - self.most).max(0.0)
    }
}

/// A capacitated problem: that of a statement, or a [`Part`] of it. No cost is negative.
#[derive(Clone, Debug)]
pub(crate) struct Model<'a> {
    pub(crate) statement: &'a Statement<'a>,
    pub(crate) clients: Vec<Client>,
    pub(crate) sites: Vec<Site>,
    pub(crate) rows: Vec<Row>,
    pub(crate) lists: Vec<List>,
    pub(crate) is_split: bool,
    /// When a share of the weight is to be covered, the weight that may be lost. Each ceiling is
    /// then a weight, which counts against this and not towards the cost.
    pub(crate) allowance: Option<f64>,
    pub(crate) goal: Goal,
}

impl<'a> Model<'a> {
    /// The model of the clients that matter and the sites that may open, with empty lists.
    pub(crate) fn new(statement: &'a Statement<'a>, budget: &Budget) -> Self {
        let instance = statement.instance();
        let allowance = statement.required_weight().map(|least| instance.total_weight() - least);
        let ceiling = |client: usize| match allowance {
            Some(_) => instance.weights()[client],
            None => statement.ceiling(client),
        };
        let mut order: Vec<_> =
            (0..instance.client_count()).filter(|&c| ceiling(c) > 0.0).collect();
        sort_clients(instance, &mut order, budget);
        let client = |origin: usize| {
            let demand = instance.demands()[origin];
            Client { demand, ceiling: ceiling(origin), origin, scale: 1.0, pull: 0.0 }
        };
        let clients: Vec<_> = order.into_iter().map(client).collect();
        let demand: f64 = clients.iter().map(|client| client.demand).sum();
        let (mut sites, mut position) = (Vec::new(), vec![0; instance.site_count()]);
        for origin in (0..position.len()).filter(|&site| statement.state(site) != State::Closed) {
            position[origin] = sites.len();
            sites.push(Site {
                cost: statement.opening_cost(origin),
                capacity: statement.capacity(origin).min((2.0 * demand).ceil()),
                is_fixed: statement.state(origin) == State::Open,
                origin,
            });
        }
        let rows = statement.rows().iter().map(|row| Row {
            terms: row.terms.iter().map(|&(site, value)| (position[site], value)).collect(),
            least: row.lower,
            most: row.upper,
        });
        Self {
            statement,
            lists: vec![List::default(); clients.len()],
            clients,
            sites,
            rows: rows.collect(),
            is_split: statement.is_split(),
            allowance,
            goal: statement.goal(budget),
        }
    }

    /// The distance from a client to a site.
    #[inline]
    pub(crate) fn distance(&self, client: usize, site: usize) -> f64 {
        self.statement.instance().distance(self.clients[client].origin, self.sites[site].origin)
    }

    /// The cost of serving the whole of a client from this distance.
    #[inline]
    pub(crate) fn cost_at(&self, client: usize, distance: f64) -> f64 {
        let client = &self.clients[client];
        let cost = client.scale * self.statement.service_cost(client.origin, distance);
        if client.pull > 0.0 { cost + client.pull * distance * distance } else { cost }
    }

    /// The cost of serving the whole of a client from a site, listed or not.
    #[inline]
    pub(crate) fn cost(&self, client: usize, site: usize) -> f64 {
        self.cost_at(client, self.distance(client, site))
    }

    /// Whether a site can serve a client, or some of it if demand is split.
    #[inline]
    pub(crate) fn fits(&self, client: usize, room: f64) -> bool {
        self.clients[client].demand <= room || (self.is_split && room > 0.0)
    }

    /// Whether all or most sites in reach serve a client at the same cost.
    pub(crate) fn is_covering(&self) -> bool {
        matches!(self.statement.aim(), Aim::Cover { .. } | Aim::Cheapest { .. })
    }

    /// The most clients of a site's knapsack that are kept whole in the relaxation.
    pub(crate) fn whole_items(&self) -> usize {
        match (self.is_split, self.is_covering()) {
            (true, _) => 0,
            (false, true) => tuning::WHOLE_ITEMS_COVERING,
            (false, false) => tuning::WHOLE_ITEMS,
        }
    }

    /// Whether some sites may not be open together.
    pub(crate) fn has_conflicts(&self) -> bool {
        self.statement.spacing().is_some()
    }

    /// Whether two sites may not both be open.
    pub(crate) fn conflicts(&self, a: usize, b: usize) -> bool {
        self.statement.conflicts(self.sites[a].origin, self.sites[b].origin)
    }

    /// Whether these distinct sites include the fixed ones, and keep the rows and the spacing.
    pub(crate) fn allows(&self, open: &[usize]) -> bool {
        let is_open = self.marks(open);
        let activity = |row: &Row| row.terms.iter().filter(|t| is_open[t.0]).map(|t| t.1).sum();
        let is_apart =
            |(at, &a): (usize, &usize)| open[..at].iter().all(|&b| !self.conflicts(a, b));
        self.sites.iter().zip(&is_open).all(|(site, &is_open)| is_open || !site.is_fixed)
            && self.rows.iter().all(|row| row.excess(activity(row)) == 0.0)
            && (!self.has_conflicts() || open.iter().enumerate().all(is_apart))
    }

    /// Whether each site is among these.
    pub(crate) fn marks(&self, sites: &[usize]) -> Vec<bool> {
        let mut marks = vec![false; self.sites.len()];
        sites.iter().for_each(|&site| marks[site] = true);
        marks
    }

    /// The sites that need not be open.
    pub(crate) fn free_sites(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.sites.len()).filter(|&site| !self.sites[site].is_fixed)
    }

    /// The row that counts all free sites, if there is one.
    pub(crate) fn count_row(&self) -> Option<usize> {
        let free = self.free_sites().count();
        let counts = |row: &Row| row.terms.len() == free && row.terms.iter().all(|t| t.1 == 1.0);
        self.rows.iter().position(counts)
    }

    /// The demand that every solution serves, and so the least capacity that it opens.
    pub(crate) fn needed(&self) -> f64 {
        let mut optional = allocation::binary::Knapsack::default();
        let mut total = 0.0;
        for (at, client) in self.clients.iter().enumerate() {
            if self.allowance.is_some() {
                optional.push(at, client.demand, client.ceiling);
            }
            if self.allowance.is_some() || client.ceiling.is_infinite() {
                total += client.demand;
            }
        }
        let spared = self.allowance.map_or(0.0, |lost| optional.relax(lost.max(0.0)).bound);
        (total * (1.0 - tuning::SHORTFALL) - spared).max(0.0)
    }

    /// A cost above that of every feasible solution.
    pub(crate) fn worst(&self) -> f64 {
        let instance = self.statement.instance();
        let farthest = location_core::unstable::diameter(instance).min(self.statement.reach());
        let dearest = |(at, client): (usize, &Client)| {
            if client.ceiling.is_finite() { client.ceiling } else { self.cost_at(at, farthest) }
        };
        let service: f64 = self.clients.iter().enumerate().map(dearest).sum();
        let opening: f64 = self.sites.iter().map(|site| site.cost).sum();
        1.01 * (opening + if self.allowance.is_some() { 0.0 } else { service }) + 1.0
    }
}
