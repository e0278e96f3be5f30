//! From a solver's choice to a checked [`Solution`], and back.

use super::{Aim, State, Statement};
use crate::error::SolveError;
use crate::instance::SiteRole;
use crate::model::Plan;
use crate::solution::{Flow, Solution, largest_suppliers};
use crate::spatial::nearby::nearest_sites;
use location_control::Budget;

/// How a solver serves the clients. A client of no demand goes to its nearest open site anyway.
#[derive(Clone, Debug, PartialEq)]
pub enum Service {
    /// Each client goes to its nearest open site in reach, as it must without capacities.
    Nearest,
    /// Each client's site.
    Assigned(Vec<Option<usize>>),
    /// Amounts of demand, at most one for each pair, in any order. Zeros are dropped.
    Flows(Vec<Flow>),
}

impl Statement<'_> {
    /// The answer that opens the `chosen` free sites. Its objective is recomputed, and its rules and
    /// loads are checked, in about linear time.
    ///
    /// The `bound` is a valid lower bound on the whole cost, with the opening costs of required
    /// sites. It is infinite if a search has found that nothing is better, and `None` from a heuristic.
    ///
    /// # Errors
    /// When the plan is not feasible, or the bound is beyond its cost: the solver is at fault.
    pub fn solution(
        &self,
        chosen: &[usize],
        service: Service,
        bound: Option<f64>,
        budget: &Budget,
    ) -> Result<Solution, SolveError> {
        let (instance, open) = (self.instance, self.open_with(chosen));
        let exists = |site: &usize| instance.site_roles().get(*site) == Some(&SiteRole::Existing);
        let sites: Vec<_> = open.iter().copied().filter(|site| !exists(site)).collect();
        let existing = instance.sites_with(SiteRole::Existing);
        let closed: Vec<_> = existing.filter(|site| open.binary_search(site).is_err()).collect();
        let plan = Plan::new(&sites).with_closed(&closed);
        let is_open = self.check_sites(&plan).map_err(SolveError::solver)?;

        let (assignments, flows) = self.complete(open, service, budget);
        let plan = plan.with_assignments(&assignments).with_flows(&flows);
        let objective = self.check_service(&plan, &is_open).map_err(SolveError::solver)?;
        // The map from a cost to its objective is its own inverse.
        let goal = self.goal(budget);
        let outcome = goal.conclude(goal.objective(objective), bound, budget)?;
        Ok(Solution { outcome, sites, assignments, flows, closed, backup: None })
    }

    /// The assignments and flows of a service, with those of the clients of no demand.
    fn complete(
        &self,
        open: Vec<usize>,
        service: Service,
        budget: &Budget,
    ) -> (Vec<Option<usize>>, Vec<Flow>) {
        let (instance, reach) = (self.instance, self.reach().min(f64::MAX));
        let demands = instance.demands();
        let nearest = || {
            let nearest = nearest_sites(instance, open, budget);
            nearest.map(move |(site, distance)| (distance <= reach).then_some(site))
        };
        let (mut assignments, mut flows, has_flows) = match service {
            Service::Nearest if !self.is_split() => return (nearest().collect(), Vec::new()),
            Service::Nearest => {
                let assignments: Vec<_> = nearest().collect();
                let flows = whole_flows(&assignments, demands);
                return (assignments, flows);
            }
            Service::Assigned(assignments) => (assignments, Vec::new(), false),
            Service::Flows(mut flows) => {
                flows.retain(|flow| flow.amount() != 0.0);
                flows.sort_unstable_by_key(|flow| (flow.client(), flow.site()));
                (largest_suppliers(instance, &flows), flows, true)
            }
        };
        if self.is_split() && !has_flows {
            flows = whole_flows(&assignments, demands);
        }
        if demands.contains(&0.0) {
            for ((own, nearest), &demand) in assignments.iter_mut().zip(nearest()).zip(demands) {
                if demand == 0.0 {
                    *own = nearest;
                }
            }
        }
        (assignments, flows)
    }

    /// Adds backup's second stage to a solution of the first: the weight that is not covered twice,
    /// and a lower `bound` on that among the plans that cost no more. The solution stays `optimal`
    /// only if this stage is.
    ///
    /// # Errors
    /// When the bound is beyond the weight.
    pub fn with_backup(
        &self,
        mut solution: Solution,
        not_twice: f64,
        bound: f64,
        budget: &Budget,
    ) -> Result<Solution, SolveError> {
        debug_assert!(matches!(self.aim, Aim::Cheapest { backup: true, .. }));
        let second = self.backup_goal(budget).conclude(not_twice, Some(bound), budget)?;
        solution.outcome = solution.outcome.followed_by(&second);
        solution.backup = Some(second);
        Ok(solution)
    }

    /// The free sites that are open in a solution on the same instance, in ascending order.
    pub fn chosen_in(&self, solution: &Solution) -> Vec<usize> {
        let is_open = |site: &usize| match self.instance.site_roles()[*site] {
            SiteRole::Existing => solution.closed().binary_search(site).is_err(),
            _ => solution.sites().binary_search(site).is_ok(),
        };
        self.sites(State::Free).filter(is_open).collect()
    }
}

/// The flows that send each client's whole demand from its site.
fn whole_flows(assignments: &[Option<usize>], demands: &[f64]) -> Vec<Flow> {
    let clients = assignments.iter().zip(demands).enumerate();
    let asking = clients.filter(|(_, (_, demand))| **demand > 0.0);
    asking
        .filter_map(|(client, (site, demand))| Some(Flow::new((*site)?, client, *demand)))
        .collect()
}
