//! Open sites and who is served from them, costed from scratch.

use super::Model;
use crate::tuning;

/// The part of a client that a site serves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    pub(crate) client: usize,
    pub(crate) site: usize,
    /// From 0 to 1, and 1 unless demand is split.
    pub(crate) part: f64,
    /// The cost of the whole client at this site.
    pub(crate) cost: f64,
}

/// Sites that keep the rules, and service that keeps the capacities. It may leave demand unserved.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// In ascending order.
    pub(crate) open: Vec<usize>,
    /// By client, and then by site.
    pub(crate) shares: Vec<Share>,
    /// What it costs, whether or not it is feasible.
    pub(crate) spent: f64,
    /// How far it is from serving all that it must. This is infinite if it breaks a rule or a
    /// capacity.
    pub(crate) missing: f64,
}

impl Plan {
    pub(crate) fn new(model: &Model, mut open: Vec<usize>, mut shares: Vec<Share>) -> Self {
        open.sort_unstable();
        open.dedup();
        shares.sort_by_key(|share| (share.client, share.site));
        shares.dedup_by(|later, kept| {
            let is_same = (later.client, later.site) == (kept.client, kept.site);
            kept.part += if is_same { later.part } else { 0.0 };
            is_same
        });
        let mut plan = Self { open, shares, spent: 0.0, missing: 0.0 };
        let (unserved, is_open) = (plan.unserved(model), model.marks(&plan.open));
        let mut service: f64 = plan.shares.iter().map(|share| share.part * share.cost).sum();
        let demand: f64 = model.clients.iter().map(|client| client.demand).sum();
        let mean = (demand / unserved.len() as f64).max(f64::MIN_POSITIVE);
        for (client, &part) in model.clients.iter().zip(&unserved).filter(|pair| *pair.1 > 0.0) {
            if client.ceiling.is_finite() {
                service += part * client.ceiling;
            } else {
                plan.missing += part * if client.demand > 0.0 { client.demand / mean } else { 1.0 };
            }
        }
        plan.spent = plan.open.iter().fold(0.0, |sum, &site| sum + model.sites[site].cost);
        match model.allowance {
            Some(allowance) => plan.missing = (service - allowance).max(0.0),
            None => plan.spent += service,
        }
        let margin = if model.is_split { 1.0 + tuning::OVERFLOW } else { 1.0 };
        let loads = plan.loads(model);
        let is_valid =
            plan.shares.iter().all(|share| is_open[share.site] && share.cost.is_finite())
                && unserved.iter().all(|&part| part >= 0.0)
                && plan.open.iter().all(|&site| loads[site] <= margin * model.sites[site].capacity)
                && model.allows(&plan.open);
        if !is_valid {
            plan.missing = f64::INFINITY;
        }
        plan
    }

    /// The plan that serves each client from one site, or none.
    pub(crate) fn assigned(model: &Model, open: Vec<usize>, sites: &[Option<usize>]) -> Self {
        let share = |(client, site): (usize, &Option<usize>)| {
            site.map(|site| Share { client, site, part: 1.0, cost: model.cost(client, site) })
        };
        Self::new(model, open, sites.iter().enumerate().filter_map(share).collect())
    }

    /// Its cost, which is infinite unless it is feasible.
    pub(crate) fn cost(&self) -> f64 {
        if self.missing == 0.0 { self.spent } else { f64::INFINITY }
    }

    /// Whether it misses less than another, or as much at less cost, by more than rounding.
    pub(crate) fn beats(&self, other: &Self) -> bool {
        let is_less = |a: f64, b: f64| a < b * (1.0 - tuning::LEAST_GAIN);
        is_less(self.missing, other.missing)
            || (self.missing.is_finite()
                && !is_less(other.missing, self.missing)
                && is_less(self.spent, other.spent))
    }

    /// The part of each client that is not served.
    pub(crate) fn unserved(&self, model: &Model) -> Vec<f64> {
        let mut parts = vec![1.0; model.clients.len()];
        self.shares.iter().for_each(|share| parts[share.client] -= share.part);
        parts
            .iter_mut()
            .filter(|part| part.abs() <= tuning::SHORTFALL)
            .for_each(|part| *part = 0.0);
        parts
    }

    /// The demand that each site serves.
    pub(crate) fn loads(&self, model: &Model) -> Vec<f64> {
        let mut loads = vec![0.0; model.sites.len()];
        for share in &self.shares {
            loads[share.site] += share.part * model.clients[share.client].demand;
        }
        loads
    }

    /// The shares of each open site, in the order of [`open`](Self::open).
    pub(crate) fn clusters(&self, model: &Model) -> Vec<Vec<Share>> {
        let mut slots = vec![0; model.sites.len()];
        self.open.iter().enumerate().for_each(|(slot, &site)| slots[site] = slot);
        let mut clusters = vec![Vec::new(); self.open.len()];
        self.shares.iter().for_each(|share| clusters[slots[share.site]].push(*share));
        clusters
    }

    /// The site that serves most of each client.
    pub(crate) fn assignment(&self, model: &Model) -> Vec<Option<usize>> {
        let mut sites = vec![None; model.clients.len()];
        for shares in self.shares.chunk_by(|a, b| a.client == b.client) {
            let largest = shares.iter().max_by(|a, b| a.part.total_cmp(&b.part));
            sites[shares[0].client] = largest.map(|share| share.site);
        }
        sites
    }
}
