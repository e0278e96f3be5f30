//! A region: some neighbouring open sites and their clients, as a problem of its own.

use super::Search;
use crate::bounds::{Multipliers, Root};
use crate::heuristics;
use crate::model::{Incumbent, Model, Part, Plan, Share};
use crate::tuning;
use location_control::{Budget, Goal};
use location_core::SolveError;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// A plan, with what regions need to know of it.
#[derive(Debug)]
pub(super) struct Layout<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) root: &'a Root,
    pub(super) plan: &'a Plan,
    /// The shares of each open site.
    pub(super) clusters: Vec<Vec<Share>>,
    /// The clients that are not served in full, and the part that is left.
    pub(super) unserved: Vec<(usize, f64)>,
}

/// The open sites that may close or move, and their neighbours, which stay and offer their spare
/// capacity. Both are positions among the plan's open sites.
#[derive(Debug)]
pub(super) struct Region {
    pub(super) inner: Vec<usize>,
    pub(super) border: Vec<usize>,
    /// Clients whose nearest sites are candidates in any case.
    pub(super) seeds: Vec<usize>,
    pub(super) rng: ChaCha8Rng,
}

/// The sites that a region closes, and the sites and shares that take their place.
#[derive(Debug)]
pub(super) struct Change {
    closed: Vec<usize>,
    open: Vec<usize>,
    shares: Vec<Share>,
}

impl Change {
    /// The plan with this change, which is not valid if another change has got in its way.
    pub(super) fn apply(self, model: &Model, plan: &Plan) -> Plan {
        let is_closed = model.marks(&self.closed);
        let open = plan.open.iter().copied().filter(|&site| !is_closed[site]).chain(self.open);
        let shares = plan.shares.iter().copied().filter(|share| !is_closed[share.site]);
        Plan::new(model, open.collect(), shares.chain(self.shares).collect())
    }
}

impl Layout<'_> {
    /// Searches a region for about this much `work`. Returns a change that improves it, if it finds
    /// one, and the work done.
    pub(super) fn solve(
        &self,
        mut region: Region,
        work: usize,
        budget: &Budget,
    ) -> Result<(Option<Change>, usize), SolveError> {
        let (mut part, current) = self.part(&mut region, budget);
        let multipliers =
            if self.plan.missing == 0.0 && self.root.bound.is_finite() && self.is_priced(&part) {
                self.root.multipliers.of_part(self.model, &part)
            } else {
                Multipliers::guess(&part.model, Some(&current))
            };
        let (mut best, model) = (Incumbent::new(&part.model), &mut part.model);
        best.offer(current.clone());
        let mut root = Root::new(model, multipliers, false);
        for _ in 0..tuning::REGION_ROUNDS {
            if !best.is_done(budget) {
                root.advance(model, &mut best, budget, heuristics::round(budget))?;
            }
        }
        let mut done = root.work + 2000 * model.clients.len() + 10 * self.model.sites.len();
        if !best.is_done(budget) {
            let mut tree = Search::new(root.multipliers, root.bound);
            tree.run(model, &mut best, work, 1, budget)?;
            done += tree.work;
        }
        let change = best.into_plan().filter(|plan| plan.beats(&current)).map(|plan| {
            let (open, shares) = part.lift(&plan);
            Change {
                closed: region.inner.iter().map(|&slot| self.plan.open[slot]).collect(),
                open,
                shares,
            }
        });
        Ok((change, done))
    }

    /// Whether the root's multipliers say much of a part: they do not where lists held them back.
    fn is_priced(&self, part: &Part) -> bool {
        let is_held = |&&(client, _): &&(usize, f64)| {
            !self.model.is_complete(client)
                && self.root.multipliers.0[client] >= self.model.lists[client].cap
        };
        2 * part.clients.iter().filter(is_held).count() < part.clients.len()
    }

    /// The problem of a region, and the plan's solution of it.
    fn part(&self, region: &mut Region, budget: &Budget) -> (Part<'_>, Plan) {
        let (model, plan) = (self.model, self.plan);
        let mut stays = model.marks(&plan.open);
        region.inner.iter().for_each(|&slot| stays[plan.open[slot]] = false);
        let mut sites: Vec<_> =
            region.inner.iter().chain(&region.border).map(|&s| plan.open[s]).collect();
        let kept = sites.len();
        sites.extend(self.candidates(region, &stays));
        let is_included = model.marks(&sites);
        let shares = || region.inner.iter().flat_map(|&slot| &self.clusters[slot]);
        let is_near = |client: &&(usize, f64)| {
            model.lists[client.0].pairs.iter().any(|pair| is_included[pair.0 as usize])
                || region.seeds.contains(&client.0)
        };
        let mut clients: Vec<_> = shares().map(|share| (share.client, share.part)).collect();
        clients.extend(self.unserved.iter().filter(is_near));
        clients.sort_unstable_by_key(|client| client.0);
        clients.dedup_by(|later, kept| {
            kept.1 += if later.0 == kept.0 { later.1 } else { 0.0 };
            later.0 == kept.0
        });
        let mut part = Part::new(model, clients, sites, &stays);
        for (site, &slot) in part.model.sites[region.inner.len()..].iter_mut().zip(&region.border) {
            let load = self.clusters[slot].iter().map(|s| s.part * model.clients[s.client].demand);
            (site.cost, site.capacity) = (0.0, (site.capacity - load.sum::<f64>()).max(0.0));
        }
        part.inherit_lists(model, |_, _, _| true);
        if plan.missing > 0.0 {
            part.model.grow(1, |_| f64::INFINITY, budget);
            penalise(&mut part.model);
        }
        let shares = shares().filter_map(|share| {
            let client =
                part.clients.binary_search_by_key(&share.client, |client| client.0).ok()?;
            let (site, whole) = (part.position(share.site)?, part.clients[client].1);
            Some(Share { client, site, part: share.part / whole, cost: share.cost * whole })
        });
        let shares: Vec<_> = shares.collect();
        if let Some(allowance) = &mut part.model.allowance {
            let lost = |clients: &[(usize, f64)]| {
                clients.iter().map(|c| c.1 * model.clients[c.0].ceiling).sum::<f64>()
            };
            let served: f64 =
                shares.iter().map(|s| s.part * part.model.clients[s.client].ceiling).sum();
            *allowance += lost(&part.clients) - served - lost(&self.unserved);
            *allowance = allowance.max(0.0) * (1.0 + tuning::RESIDUE);
        }
        let step = model.goal.cost_step().filter(|_| plan.missing == 0.0);
        part.model.goal = Goal::minimize().step(step.unwrap_or(0.0)).gap(tuning::REGION_GAP);
        let current = Plan::new(&part.model, (0..kept).collect(), shares);
        (part, current)
    }

    /// The closed sites that a region may open: for each of its clusters, a random few that favour
    /// those of low reduced cost.
    fn candidates(&self, region: &mut Region, stays: &[bool]) -> Vec<usize> {
        let (model, root) = (self.model, self.root);
        let (mut is_seen, mut all) = (model.marks(&self.plan.open), Vec::new());
        let cutoff = self.plan.cost();
        let clusters =
            region.inner.iter().map(|&slot| self.clusters[slot].iter().map(|s| s.client).collect());
        for clients in clusters.chain(region.seeds.iter().map(|&seed| vec![seed])) {
            let clients: Vec<usize> = clients;
            let wanted = tuning::REGION_CANDIDATES;
            let each = (4 * wanted).div_ceil(clients.len().max(1)).max(2);
            let mut found = Vec::new();
            for pair in
                clients.iter().flat_map(|&client| model.lists[client].pairs.iter().take(each))
            {
                let site = pair.0 as usize;
                if root.if_open[site] < cutoff && !std::mem::replace(&mut is_seen[site], true) {
                    let noise: f64 = region.rng.random();
                    let reduced =
                        if root.bound.is_finite() { root.if_open[site] - root.bound } else { 1.0 };
                    found.push(((reduced * noise * noise, noise), site));
                }
            }
            found.sort_unstable_by(|a, b| a.0.0.total_cmp(&b.0.0).then(a.0.1.total_cmp(&b.0.1)));
            found.iter().skip(wanted).for_each(|entry| is_seen[entry.1] = false);
            all.extend(found.iter().take(wanted).map(|entry| entry.1));
        }
        if model.has_conflicts() {
            let outside = || self.plan.open.iter().filter(|&&site| stays[site]);
            all.retain(|&site| outside().all(|&other| !model.conflicts(site, other)));
        }
        all
    }
}

/// Lets clients go unserved at a cost above that of serving them anyhow, so that the region of an
/// infeasible plan has solutions. The lists are complete.
fn penalise(model: &mut Model) {
    let service = model.lists.iter().filter_map(|list| list.pairs.last()).map(|pair| pair.1);
    let opening = model.sites.iter().map(|site| site.cost);
    let dearest = service.fold(0.0, f64::max) + opening.fold(0.0, f64::max);
    let penalty = tuning::PENALTY * if dearest > 0.0 { dearest } else { 1.0 };
    let is_share = model.allowance.take().is_some();
    let size =
        |client: &crate::model::Client| if is_share { client.ceiling } else { client.demand };
    let mean = model.clients.iter().map(size).sum::<f64>() / model.clients.len() as f64;
    for (client, list) in model.clients.iter_mut().zip(&mut model.lists) {
        let is_complete = list.cap >= client.ceiling;
        client.ceiling = penalty
            * if size(client) > 0.0 {
                (size(client) / mean).max(if is_share { 0.0 } else { 0.5 })
            } else {
                1.0
            };
        list.cap = if is_complete { client.ceiling } else { list.cap.min(client.ceiling) };
    }
}
