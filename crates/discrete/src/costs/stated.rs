//! The service costs of a [`Statement`], and the simpler views that its solver derives from them.

use super::{Costs, Curve};
use crate::tuning;
use location_control::{Budget, Goal};
use location_core::unstable::{self, Aim, State, Statement, nearest_sites};
use location_core::{Instance, Nearby};

impl<'a> Costs<'a> {
    /// The service costs of a `statement` at some of its free `sites`, given in ascending order.
    ///
    /// Opening costs and rules are left to the caller, and so are the count and the answer. The
    /// [penalty](Self::penalty) allows for the opening costs. A client that every site reaches has
    /// a finite ceiling, so if no site is open already, the caller must see that one opens.
    pub fn stated(statement: &Statement<'a>, sites: Vec<usize>, budget: &Budget) -> Self {
        let (instance, reach) = (statement.instance(), statement.reach());
        let (curve, rate) = match statement.aim() {
            Aim::Distance => (Curve::Linear { reach }, 1.0),
            Aim::FixedCharge { rate } if rate > 0.0 => (Curve::Linear { reach }, rate),
            Aim::Cover { radius, fade: Some(end) } => (Curve::Fade { radius, end }, 1.0),
            Aim::Cover { radius, fade: None } => (Curve::Step { radius }, 1.0),
            Aim::FixedCharge { .. } | Aim::Cheapest { .. } => {
                (Curve::Step { radius: reach.min(f64::MAX) }, 0.0)
            }
        };
        let diameter = unstable::diameter(instance);
        let opening: f64 =
            (0..instance.site_count()).map(|site| statement.opening_cost(site)).sum();
        let farthest =
            if matches!(curve, Curve::Linear { .. }) { diameter.min(reach) } else { 1.0 };
        // Several steps lie between the highest feasible solution and the penalty.
        let largest = (opening + rate * instance.total_weight() * farthest)
            .max(4.0 * statement.step().unwrap_or(0.0));
        let penalty = if largest > 0.0 { 2.0 * largest } else { 1.0 };

        let mut costs = Self {
            instance,
            curve,
            clients: Vec::new(),
            weights: Vec::new(),
            ceilings: Vec::new(),
            free: Nearby::new(instance, sites),
            choose: 0,
            penalty,
            goal: statement.goal(budget),
        };
        let open: Vec<_> = statement.sites(State::Open).collect();
        let served: Vec<_> = if open.is_empty() {
            vec![f64::INFINITY; instance.client_count()]
        } else {
            nearest_sites(instance, open, budget).map(|entry| entry.1).collect()
        };
        let mut order: Vec<_> =
            (0..served.len()).filter(|&client| instance.weights()[client] > 0.0).collect();
        if order.len() > tuning::SORTED_FROM {
            unstable::sort_clients(instance, &mut order, budget);
        }
        for client in order {
            let mut ceiling =
                statement.service_cost(client, served[client]).min(statement.ceiling(client));
            if ceiling.is_infinite() && diameter <= reach && unstable::reaches_all(instance, client)
            {
                ceiling = statement.service_cost(client, diameter);
            }
            if ceiling > 0.0 {
                let weight = rate * instance.weights()[client];
                costs.clients.push(client);
                // Without transport costs, all that must be served matter equally.
                costs.weights.push(if rate > 0.0 { weight.max(f64::MIN_POSITIVE) } else { 1.0 });
                costs.ceilings.push(ceiling.min(penalty));
            }
        }
        costs
    }

    /// The view in which a choice of sites costs the number of clients that it leaves at the penalty.
    /// Without `is_counted`, it has no clients.
    pub fn unserved(&self, is_counted: bool) -> Self {
        let needy = (0..self.clients.len()).filter(|&at| self.ceilings[at] >= self.penalty);
        let clients: Vec<_> = needy.filter(|_| is_counted).map(|at| self.clients[at]).collect();
        Self {
            instance: self.instance,
            curve: Curve::Step { radius: self.curve.reach().min(f64::MAX) },
            weights: vec![1.0; clients.len()],
            ceilings: vec![1.0; clients.len()],
            free: Nearby::new(self.instance, self.sites().to_vec()),
            choose: 0,
            penalty: 2.0 * clients.len() as f64 + 4.0,
            goal: Goal::minimize().step(1.0),
            clients,
        }
    }

    /// An approximation on a `coarse` instance, whose first sites are the view's, and in which each of
    /// the view's clients is part of the client that `groups` names. Its bounds do not hold here.
    pub fn merged<'c>(&self, coarse: &'c Instance, groups: &[usize], budget: &Budget) -> Costs<'c> {
        let mut sums = vec![(0.0, 0.0); coarse.client_count()];
        for (client, &group) in groups.iter().enumerate() {
            sums[group].0 += self.weights[client];
            sums[group].1 += self.ceilings[client];
        }
        let mut clients: Vec<_> = (0..sums.len()).collect();
        unstable::sort_clients(coarse, &mut clients, budget);
        Costs {
            instance: coarse,
            curve: self.curve,
            weights: clients.iter().map(|&group| sums[group].0).collect(),
            ceilings: clients.iter().map(|&group| sums[group].1.min(self.penalty)).collect(),
            clients,
            free: Nearby::new(coarse, (0..self.sites().len()).collect()),
            choose: self.choose,
            penalty: self.penalty,
            goal: self.goal,
        }
    }

    /// Sets `found` to a client's nearest site and its cost, if that is below the client's ceiling.
    pub fn nearest(&self, client: usize, found: &mut Vec<(u32, f64)>) {
        self.free.nearest(self.clients[client], 1, found);
        self.price(client, found);
    }

    /// Sets `found` to the sites that cost a client less than `level`, with their costs, in no order.
    /// The level must not be above the client's ceiling.
    pub fn cheaper_than(&self, client: usize, level: f64, found: &mut Vec<(u32, f64)>) {
        let radius = self.curve.farthest_below(level / self.weights[client]);
        self.free.within(self.clients[client], radius, found);
        found.iter_mut().for_each(|entry| entry.1 = self.cost_at(client, entry.1));
        found.retain(|entry| entry.1 < level);
    }
}
