//! A smaller model made from some clients and sites of a larger one.

use super::{Client, List, Model, Plan, Row, Share, Site};

const ABSENT: u32 = u32::MAX;

/// A core problem, a region or an aggregation, with the way back to the model that it comes from.
#[derive(Debug)]
pub(crate) struct Part<'a> {
    pub(crate) model: Model<'a>,
    /// Each client's position in the larger model, and the fraction or multiple of it that is meant.
    pub(crate) clients: Vec<(usize, f64)>,
    /// Each site's position in the larger model.
    pub(crate) sites: Vec<usize>,
    /// Each row's position in the larger model.
    pub(crate) rows: Vec<usize>,
    /// The position here of each site of the larger model.
    positions: Vec<u32>,
}

impl<'a> Part<'a> {
    /// The problem on these `clients` and `sites`, given that the sites which are marked `is_open`
    /// are open. Those of them that are included become fixed. The lists are empty.
    pub(crate) fn new(
        whole: &Model<'a>,
        clients: Vec<(usize, f64)>,
        sites: Vec<usize>,
        is_open: &[bool],
    ) -> Self {
        let mut positions = vec![ABSENT; whole.sites.len()];
        sites.iter().zip(0..).for_each(|(&site, at)| positions[site] = at);
        let site = |&site: &usize| Site {
            is_fixed: whole.sites[site].is_fixed || is_open[site],
            ..whole.sites[site]
        };
        let client = |&(client, part): &(usize, f64)| {
            let Client { demand, ceiling, origin, scale, pull } = whole.clients[client];
            Client {
                demand: part * demand,
                ceiling: part * ceiling,
                origin,
                scale: part * scale,
                pull: part * pull,
            }
        };
        let (mut rows, mut kept) = (Vec::new(), Vec::new());
        for (at, row) in whole.rows.iter().enumerate() {
            let taken: f64 = row.terms.iter().filter(|t| is_open[t.0]).map(|t| t.1).sum();
            let free = row.terms.iter().filter(|t| !is_open[t.0] && positions[t.0] != ABSENT);
            let terms: Vec<_> = free.map(|t| (positions[t.0] as usize, t.1)).collect();
            let sum = |pick: fn(f64, f64) -> f64| terms.iter().map(|t| pick(t.1, 0.0)).sum::<f64>();
            if row.excess(taken + sum(f64::min)) + row.excess(taken + sum(f64::max)) > 0.0 {
                rows.push(Row { terms, least: row.least - taken, most: row.most - taken });
                kept.push(at);
            }
        }
        let model = Model {
            clients: clients.iter().map(client).collect(),
            sites: sites.iter().map(site).collect(),
            rows,
            lists: vec![List::default(); clients.len()],
            ..*whole
        };
        Self { model, clients, sites, rows: kept, positions }
    }

    /// The position here of a site of the larger model.
    pub(crate) fn position(&self, site: usize) -> Option<usize> {
        (self.positions[site] != ABSENT).then_some(self.positions[site] as usize)
    }

    /// Fills the lists from those of the larger model, with the pairs that `keep` accepts. It is
    /// given a client and a site of that model, and their cost.
    pub(crate) fn inherit_lists(
        &mut self,
        whole: &Model,
        keep: impl Fn(usize, usize, f64) -> bool,
    ) {
        for (list, &(client, part)) in self.model.lists.iter_mut().zip(&self.clients) {
            let pairs = whole.lists[client].pairs.iter().filter(|&&(site, cost)| {
                self.positions[site as usize] != ABSENT && keep(client, site as usize, cost)
            });
            list.pairs = pairs.map(|p| (self.positions[p.0 as usize], part * p.1)).collect();
            list.cap = part * whole.lists[client].cap;
        }
    }

    /// A plan of the larger model, if this one has all of its clients and the plan's sites.
    pub(crate) fn lower(&self, plan: &Plan) -> Plan {
        let open = plan.open.iter().filter_map(|&site| self.position(site));
        let share = |share: &Share| Some(Share { site: self.position(share.site)?, ..*share });
        Plan::new(&self.model, open.collect(), plan.shares.iter().filter_map(share).collect())
    }

    /// The open sites and the shares of a plan, in the terms of the larger model.
    pub(crate) fn lift(&self, plan: &Plan) -> (Vec<usize>, Vec<Share>) {
        let share = |share: &Share| {
            let ((client, part), site) = (self.clients[share.client], self.sites[share.site]);
            Share { client, site, part: part * share.part, cost: share.cost / part }
        };
        let open = plan.open.iter().map(|&site| self.sites[site]);
        (open.collect(), plan.shares.iter().map(share).collect())
    }
}
