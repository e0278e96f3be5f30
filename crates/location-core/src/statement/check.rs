//! Recomputes a plan from the definition of its problem.
//!
//! It reads the rules and the instance as they were given, not the rows and costs that solvers see.

use super::{Aim, SUM_TOLERANCE, Statement};
use crate::distance::Distances;
use crate::instance::{Instance, SiteRole};
use crate::model::Plan;
use crate::solution::check::{CheckError, nearest_open, open_sites};

/// Twice what solvers are allowed, since they add in another order.
const TOLERANCE: f64 = 2.0 * SUM_TOLERANCE;
/// The relative error that is forgiven in split loads and deliveries: an LP solver's tolerance.
const FLOW_TOLERANCE: f64 = 1e-7;

fn require(holds: bool, fault: impl ToString) -> Result<(), CheckError> {
    if holds { Ok(()) } else { Err(CheckError::Violated(fault.to_string())) }
}

/// A fraction of a client that a site serves.
#[derive(Clone, Copy)]
struct Part {
    client: usize,
    site: usize,
    fraction: f64,
}

impl Statement<'_> {
    /// The objective of a plan, in the user's sense.
    ///
    /// # Errors
    /// When the plan breaks a rule or a capacity, or leaves a client unserved. Without capacities,
    /// also when a client is not assigned to its nearest open site in reach.
    pub fn check(&self, plan: &Plan) -> Result<f64, CheckError> {
        let is_open = self.check_sites(plan)?;
        if let Some(claimed) = plan.backup() {
            let twice = self.check_backup(plan)?;
            let fault = format_args!("a weight of {twice} is covered twice, not {claimed}");
            require((twice - claimed).abs() <= TOLERANCE * self.instance.total_weight(), fault)?;
        }
        if self.is_capacitated() {
            return self.check_service(plan, &is_open);
        }
        let (instance, reach) = (self.instance, self.reach().min(f64::MAX));
        let open = marked(&is_open);
        let nearest = nearest_open(instance, &open).into_iter();
        let nearest: Vec<_> = nearest.map(|pair| pair.filter(|pair| pair.0 <= reach)).collect();
        let own: Vec<_> = nearest.iter().map(|pair| pair.map(|pair| pair.1)).collect();
        let given = plan.assignments().unwrap_or(&own);
        let objective = self.check_service(&plan.with_assignments(given), &is_open)?;
        let is_wrong = |&client: &usize| {
            given[client].map(|site| instance.distance(client, site))
                != nearest[client].map(|pair| pair.0)
        };
        (0..given.len()).find(is_wrong).map_or(Ok(objective), |c| Err(CheckError::Assignment(c)))
    }

    /// The weight that a plan covers from two open sites or more.
    ///
    /// # Errors
    /// When its sites break a rule.
    pub fn check_backup(&self, plan: &Plan) -> Result<f64, CheckError> {
        let (instance, open) = (self.instance, marked(&self.check_sites(plan)?));
        let reach = self.reach();
        let is_twice = |client| {
            let is_in_reach = |&&site: &&usize| match &instance.distances {
                Distances::Network(network) => network.distance(client, site, reach) <= reach,
                _ => instance.distance(client, site) <= reach,
            };
            open.iter().filter(is_in_reach).nth(1).is_some()
        };
        let clients = instance.weights().iter().enumerate();
        Ok(clients.filter(|&(client, _)| is_twice(client)).fold(0.0, |sum, (_, w)| sum + w))
    }

    /// Whether each site is open, if the plan's sites keep the rules.
    pub(super) fn check_sites(&self, plan: &Plan) -> Result<Vec<bool>, CheckError> {
        let (instance, rules) = (self.instance, &self.rules);
        let (new, closed) = (plan.sites(), plan.closed());
        let mut is_open = open_sites(instance, new)?;
        for &site in closed {
            let exists = instance.site_roles().get(site) == Some(&SiteRole::Existing);
            require(
                exists && std::mem::take(&mut is_open[site]),
                format_args!("site {site} is closed, but does not exist or is listed twice"),
            )?;
        }
        let (count, moved, most) = (new.len(), closed.len(), rules.relocate);
        require(moved <= most, format_args!("{moved} sites close, but relocate is {most}"))?;
        if let Some(p) = self.p {
            let fault = format_args!("p is {p} and {moved} sites close, but {count} are opened");
            require(count == p + moved, fault)?;
        }
        if let Some(budget) = rules.budget {
            let costs = instance.costs().unwrap_or_default();
            let cost = opening_cost(instance, new);
            let slack = slack(costs.iter().copied(), budget);
            let fault = format_args!("the sites cost {cost}, above the budget of {budget}");
            require(cost <= budget + slack, fault)?;
        }
        for limit in &rules.limits {
            let group = Some(limit.group.as_str());
            let count = new.iter().filter(|&&site| instance.group(site) == group).count();
            let holds = count >= limit.least && limit.most.is_none_or(|most| count as i128 <= most);
            require(holds, format_args!("{count} new sites in the group break the {limit}"))?;
        }
        for row in &rules.rows {
            let open = row.terms.iter().filter(|term| is_open[term.0]);
            let (sum, [lower, upper]) = (open.map(|term| term.1).sum::<f64>(), row.ends());
            let slack = slack(row.terms.iter().map(|term| term.1), row.scale());
            let fault = format_args!("row `{}` is {sum}, outside {lower}..={upper}", row.name);
            require(lower - slack <= sum && sum <= upper + slack, fault)?;
        }
        if let Some((a, b)) = self.first_conflict(&marked(&is_open)) {
            let (a, b) = (instance.site_id(a), instance.site_id(b));
            require(false, format_args!("sites {a} and {b} are nearer than min-spacing"))?;
        }
        Ok(is_open)
    }

    /// The objective of the plan's own assignments or flows, in time linear in their number.
    pub(super) fn check_service(&self, plan: &Plan, is_open: &[bool]) -> Result<f64, CheckError> {
        let instance = self.instance;
        let (weights, demands) = (instance.weights(), instance.demands());
        let (mut served, mut loads) = (vec![0.0; weights.len()], vec![0.0; is_open.len()]);
        let (mut transport, mut covered) = (0.0, 0.0);
        for Part { client, site, fraction } in self.parts(plan)? {
            let fault = format_args!("client {client} is served by site {site}, which is not open");
            require(is_open.get(site) == Some(&true), fault)?;
            let distance = instance.distance(client, site);
            let fault =
                format_args!("client {client} is {distance} from site {site}, out of reach");
            require(distance.is_finite() && distance <= self.reach(), fault)?;
            served[client] += fraction;
            loads[site] += fraction * demands[client];
            transport += fraction * weights[client] * distance;
            covered += fraction * weights[client] * self.cover_at(distance);
        }
        for (client, &fraction) in served.iter().enumerate() {
            let fault = format_args!("client {client} receives {fraction} times its demand");
            require(fraction <= 1.0 + FLOW_TOLERANCE, fault)?;
            if fraction < 1.0 - FLOW_TOLERANCE && self.ceiling(client).is_infinite() {
                return Err(CheckError::Unserved(client));
            }
        }
        self.check_loads(&loads)?;
        Ok(match self.aim {
            Aim::Distance => transport,
            Aim::FixedCharge { rate } => opening_cost(instance, plan.sites()) + rate * transport,
            Aim::Cover { .. } => covered,
            Aim::Cheapest { share, .. } => {
                let least = share.unwrap_or(0.0) * instance.total_weight();
                let tolerance = if self.is_split() { FLOW_TOLERANCE } else { TOLERANCE };
                let fault =
                    format_args!("the covered weight is {covered}, below the share, {least}");
                require(covered >= least * (1.0 - tolerance), fault)?;
                opening_cost(instance, plan.sites())
            }
        })
    }

    /// The fraction of a client's weight that is covered from a distance in reach.
    fn cover_at(&self, distance: f64) -> f64 {
        match self.aim {
            Aim::Cover { radius, fade: Some(end) } => ((end - distance) / (end - radius)).min(1.0),
            Aim::Distance | Aim::FixedCharge { .. } | Aim::Cover { .. } | Aim::Cheapest { .. } => {
                1.0
            }
        }
    }

    fn check_loads(&self, loads: &[f64]) -> Result<(), CheckError> {
        let Some(capacities) = self.capacities else { return Ok(()) };
        let margin =
            if self.is_split() { FLOW_TOLERANCE } else { 2.0 * (self.capacity_margin - 1.0) };
        for (site, (&load, &capacity)) in loads.iter().zip(capacities).enumerate() {
            let id = || self.instance.site_id(site);
            if load > capacity * (1.0 + margin) {
                let fault =
                    format!("site {} serves {load}, above its capacity of {capacity}", id());
                return Err(CheckError::Violated(fault));
            }
        }
        Ok(())
    }

    /// Who serves whom. With split demand, only a client of no demand is served by its assignment.
    fn parts(&self, plan: &Plan) -> Result<Vec<Part>, CheckError> {
        let demands = self.instance.demands();
        let assignments = plan.assignments().unwrap_or_default();
        let (expected, found) = (demands.len(), assignments.len());
        require(expected == found, format_args!("{expected} clients have {found} assignments"))?;
        let has_flows = !plan.flows().is_empty();
        require(self.is_split() || !has_flows, "there are flows, but no client may be split")?;
        let mut parts = Vec::new();
        for flow in plan.flows() {
            let (client, site, amount) = (flow.client(), flow.site(), flow.amount());
            let fraction = demands.get(client).map_or(f64::NAN, |demand| amount / demand);
            let fault = format_args!("client {client} cannot receive {amount} from site {site}");
            require(fraction > 0.0 && fraction.is_finite(), fault)?;
            parts.push(Part { client, site, fraction });
        }
        let mut is_confirmed = vec![false; demands.len()];
        for part in &parts {
            is_confirmed[part.client] |= assignments[part.client] == Some(part.site);
        }
        for (client, site) in assignments.iter().enumerate() {
            let Some(site) = *site else { continue };
            if self.is_split() && demands[client] > 0.0 {
                let fault = format_args!("client {client} has no flow from its site, {site}");
                require(is_confirmed[client], fault)?;
            } else {
                parts.push(Part { client, site, fraction: 1.0 });
            }
        }
        Ok(parts)
    }
}

fn marked(marks: &[bool]) -> Vec<usize> {
    (0..marks.len()).filter(|&at| marks[at]).collect()
}

/// The cost of new sites, which is their number if the instance has no costs.
fn opening_cost(instance: &Instance, new: &[usize]) -> f64 {
    new.iter().fold(0.0, |sum, &site| sum + instance.costs().map_or(1.0, |costs| costs[site]))
}

/// The rounding that is forgiven in a sum of these terms. Sums of integers have none.
fn slack(mut terms: impl Iterator<Item = f64>, scale: f64) -> f64 {
    if terms.all(|term| term.fract() == 0.0) { 0.0 } else { TOLERANCE * scale }
}
