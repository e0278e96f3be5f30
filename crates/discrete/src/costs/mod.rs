//! An instance as costs to minimise: weighted distances, or Hillsman's (1984) edit of them.

mod curve;
mod stated;

pub use curve::Curve;

use crate::tuning;
use location_control::{Budget, Goal, Status};
use location_core::unstable::{self, GainOracle, nearest_sites, nearest_sites_along};
use location_core::{Instance, Nearby, SiteRole, Solution, SolveError};
use relax::selection::ChoiceRule;

/// Integers are exact in an `f64` up to here.
const EXACT_BELOW: f64 = 9e15;
/// The clients that a thread assigns at a time: about a millisecond of work.
const BATCH: usize = 4096;

/// An instance seen as the problem: choose [`choose`](Self::choose) sites to minimise the sum over
/// clients of the cheapest chosen site's [`cost`](Self::cost).
///
/// Costs are either weighted distances or Hillsman's edit of them, which is zero within a radius
/// and the client's weight beyond it, so that the minimum is the uncovered demand. A
/// [statement](Self::stated) may have another [`Curve`]. No distance is copied.
///
/// Each client has a [`ceiling`](Self::ceiling), the cost that it pays if no chosen site is
/// cheaper. That one device expresses Hillsman's edit, sites that are open whatever the solver
/// does, and, as a penalty, unreachable pairs.
///
/// The view numbers clients and sites afresh: it leaves out clients that can cost nothing, and
/// sites that are not free to choose. Sites keep their order, and clients need not.
///
/// ```
/// use location_control::Budget;
/// use discrete::Costs;
/// use location_core::Instance;
///
/// let instance = Instance::matrix([[1.0, 9.0]]).weights([3.0]).build()?;
/// let costs = Costs::hillsman(&instance, 1, 5.0, &Budget::unlimited())?;
/// assert_eq!([costs.cost(0, 0), costs.cost(0, 1)], [0.0, 3.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Costs<'a> {
    instance: &'a Instance,
    curve: Curve,
    clients: Vec<usize>,
    weights: Vec<f64>,
    ceilings: Vec<f64>,
    free: Nearby<'a>,
    choose: usize,
    penalty: f64,
    goal: Goal,
}

impl<'a> Costs<'a> {
    /// Weighted distances: the p-median problem.
    ///
    /// # Errors
    /// When `p` is out of range.
    pub fn weighted(instance: &'a Instance, p: usize, budget: &Budget) -> Result<Self, SolveError> {
        Self::new(instance, p, None, budget)
    }

    /// Hillsman's edit: the maximal covering problem as a p-median problem.
    ///
    /// # Errors
    /// When `p` or the radius is out of range.
    pub fn hillsman(
        instance: &'a Instance,
        p: usize,
        radius: f64,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        if !(radius >= 0.0 && radius.is_finite()) {
            return Err(SolveError::Radius(radius));
        }
        Self::new(instance, p, Some(radius), budget)
    }

    fn new(
        instance: &'a Instance,
        p: usize,
        radius: Option<f64>,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        let free: Vec<_> = instance.sites_with(SiteRole::Candidate).collect();
        let mut fixed: Vec<_> = instance.sites_with(SiteRole::Required).collect();
        let required = fixed.len();
        fixed.extend(instance.sites_with(SiteRole::Existing));
        unstable::check_site_count(instance, p)?;

        let total = instance.total_weight();
        let (weight_step, diameter) =
            (unstable::weight_step(instance), unstable::diameter(instance));
        let (goal, step, largest) = match radius {
            Some(_) => (Goal::maximize(total), weight_step.filter(|_| total < EXACT_BELOW), total),
            None => {
                let step = weight_step.zip(unstable::distance_step(instance)).map(|(w, d)| w * d);
                (Goal::minimize(), step, total * diameter)
            }
        };
        let step = step.unwrap_or(0.0);
        // Several steps lie between the highest feasible solution and the penalty.
        let largest = largest.max(4.0 * step);
        let penalty = if largest > 0.0 { 2.0 * largest } else { 1.0 };

        let mut costs = Self {
            instance,
            curve: radius
                .map_or(Curve::Linear { reach: f64::INFINITY }, |radius| Curve::Step { radius }),
            clients: Vec::new(),
            weights: Vec::new(),
            ceilings: Vec::new(),
            free: Nearby::new(instance, free),
            choose: p - required,
            penalty,
            goal: goal.step(step).gap(budget.gap()),
        };
        let served: Option<Vec<_>> = (!fixed.is_empty())
            .then(|| nearest_sites(instance, fixed, budget).map(|entry| entry.1).collect());
        let mut order: Vec<_> = (0..instance.client_count())
            .filter(|&client| instance.weights()[client] > 0.0)
            .collect();
        if order.len() > tuning::SORTED_FROM {
            unstable::sort_clients(instance, &mut order, budget);
        }
        // The reads are scattered. In a loop of their own, many are under way at once.
        let weights: Vec<_> = order.iter().map(|&client| instance.weights()[client]).collect();
        for (client, weight) in order.into_iter().zip(weights) {
            let distance = served.as_ref().map_or(f64::INFINITY, |served| served[client]);
            let ceiling = match radius {
                Some(radius) => f64::from(distance > radius) * weight,
                None if distance.is_finite() => weight * distance,
                None if unstable::reaches_all(instance, client) => weight * diameter,
                None => penalty,
            };
            if ceiling > 0.0 {
                costs.clients.push(client);
                costs.weights.push(weight);
                costs.ceilings.push(ceiling);
            }
        }
        Ok(costs)
    }

    /// The same problem with only some of the view's `sites`, given in ascending order. Clients
    /// keep their indices.
    pub fn narrowed(&self, sites: &[usize]) -> Self {
        Self {
            clients: self.clients.clone(),
            weights: self.weights.clone(),
            ceilings: self.ceilings.clone(),
            free: self.nearby(sites),
            ..*self
        }
    }

    /// Splits the view's sites into at most `count` cells of one size, compact in space if the sites
    /// are points, and returns each site's cell.
    pub fn site_cells(&self, count: usize) -> Vec<usize> {
        unstable::site_cells(self.instance, self.sites(), count)
    }

    /// The matrix-free form of the costs, for levels up to the ceilings. There is none for a table or
    /// under Hillsman's edit.
    pub fn gain_oracle(&self) -> Option<GainOracle<'_>> {
        let oracle = || GainOracle::new(self.instance, &self.clients, &self.weights, self.sites());
        matches!(self.curve, Curve::Linear { .. }).then(oracle).flatten()
    }

    /// The instance behind the view.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The radius of Hillsman's edit, if the costs are edited.
    pub fn radius(&self) -> Option<f64> {
        match self.curve {
            Curve::Step { radius } => Some(radius),
            Curve::Linear { .. } | Curve::Fade { .. } => None,
        }
    }

    /// How a client's cost grows with the distance.
    pub fn curve(&self) -> Curve {
        self.curve
    }

    /// The instance's index of each of the view's clients.
    pub fn clients(&self) -> &[usize] {
        &self.clients
    }

    /// The instance's index of each of the view's sites.
    pub fn sites(&self) -> &[usize] {
        self.free.sites()
    }

    /// The weight of each of the view's clients; all are positive.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// How many of the view's sites are to be chosen: `p` less the required sites.
    pub fn choose(&self) -> usize {
        self.choose
    }

    /// Which sets of the view's sites may open.
    pub fn rule(&self) -> ChoiceRule {
        ChoiceRule::exactly(self.choose)
    }

    /// Whether every choice of sites costs the same, because there is no choice or no client.
    pub fn is_trivial(&self) -> bool {
        self.choose == 0 || self.choose == self.sites().len() || self.clients.is_empty()
    }

    /// How costs translate to the user's objective, and when a bound proves a cost.
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// The ceiling of a client that no open site reaches. A solution is feasible exactly when it
    /// costs less, and then it costs at most half as much.
    pub fn penalty(&self) -> f64 {
        self.penalty
    }

    /// What a client pays when no chosen site is cheaper.
    #[inline]
    pub fn ceiling(&self, client: usize) -> f64 {
        self.ceilings[client]
    }

    /// The distance between one of the view's clients and one of its sites.
    #[inline]
    pub fn distance(&self, client: usize, site: usize) -> f64 {
        self.instance.distance(self.clients[client], self.free.sites()[site])
    }

    /// What a client pays when this site is chosen; never above its ceiling.
    #[inline]
    pub fn cost(&self, client: usize, site: usize) -> f64 {
        self.cost_at(client, self.distance(client, site))
    }

    /// What a client pays for a site at this distance; never above its ceiling.
    #[inline]
    pub fn cost_at(&self, client: usize, distance: f64) -> f64 {
        (self.weights[client] * self.curve.at(distance)).min(self.ceilings[client])
    }

    /// Sets `found` to the `count` cheapest sites that cost a client less than its ceiling, with
    /// their costs, cheapest first. Under Hillsman's edit these all tie, and all are returned.
    pub fn cheapest(&self, client: usize, count: usize, found: &mut Vec<(u32, f64)>) {
        match self.radius() {
            Some(radius) => self.free.within(self.clients[client], radius, found),
            None => self.free.nearest(self.clients[client], count, found),
        }
        self.price(client, found);
    }

    /// Says that the `count` [`cheapest`](Self::cheapest) sites of these `clients` will be asked for,
    /// so that a network can search for them [all at once](Nearby::prepare_nearest).
    pub fn prepare(&self, clients: impl Iterator<Item = usize>, count: usize, budget: &Budget) {
        let clients = clients.map(|client| self.clients[client]);
        match self.radius() {
            Some(radius) => self.free.prepare_within(clients, radius, budget),
            None => self.free.prepare_nearest(clients, count, budget),
        }
    }

    /// Calls `take` with each of a run of clients and its [`cheapest`](Self::cheapest) sites.
    pub(crate) fn cheapest_each(
        &self,
        clients: std::ops::Range<usize>,
        count: usize,
        mut take: impl FnMut(usize, &mut Vec<(u32, f64)>),
    ) {
        if self.radius().is_some() {
            let mut found = Vec::new();
            for client in clients {
                self.cheapest(client, count, &mut found);
                take(client, &mut found);
            }
        } else {
            self.free.nearest_each(&self.clients[clients.clone()], count, |at, found| {
                self.price(clients.start + at, found);
                take(clients.start + at, found);
            });
        }
    }

    /// Turns ascending distances into costs, and keeps those below the client's ceiling.
    fn price(&self, client: usize, found: &mut Vec<(u32, f64)>) {
        found.iter_mut().for_each(|entry| entry.1 = self.cost_at(client, entry.1));
        found.truncate(found.partition_point(|entry| entry.1 < self.ceilings[client]));
    }

    /// The cost of opening these of the view's sites.
    pub fn total(&self, sites: &[usize], budget: &Budget) -> f64 {
        self.payments(sites, budget).iter().sum()
    }

    /// What each client pays when these of the view's sites are open.
    pub fn payments(&self, sites: &[usize], budget: &Budget) -> Vec<f64> {
        let (nearby, mut paid) = (self.nearby(sites), self.ceilings.clone());
        budget.map((0..).step_by(BATCH).zip(paid.chunks_mut(BATCH)), |(first, paid)| {
            nearby.nearest_each(&self.clients[first..first + paid.len()], 1, |at, found| {
                if let Some(&(_, distance)) = found.first() {
                    paid[at] = self.cost_at(first + at, distance);
                }
            });
        });
        paid
    }

    /// An index over some of the view's sites. It is queried with the instance's
    /// [`clients`](Self::clients), and answers with positions in `sites`.
    pub fn nearby(&self, sites: &[usize]) -> Nearby<'a> {
        Nearby::new(self.instance, sites.iter().map(|&site| self.sites()[site]).collect())
    }

    /// The view's indices of the sites of a `previous` solution, as many as are to be chosen at most.
    pub fn start(&self, previous: Option<&Solution>) -> Vec<usize> {
        let sites = previous.into_iter().flat_map(Solution::sites);
        sites.filter_map(|site| self.sites().binary_search(site).ok()).take(self.choose).collect()
    }

    /// The solution that opens the `chosen` sites of the view. Its objective is computed afresh.
    /// `bound` is a lower bound on the view's cost, or `None` from a pure heuristic.
    ///
    /// # Errors
    /// When the sites leave a client of a p-median problem out of reach: the problem is
    /// [infeasible](SolveError::Infeasible) if the bound proves it, else there is
    /// [no solution](SolveError::NoSolution) yet. Also when the bound is
    /// [above the cost](SolveError::ImpossibleBound).
    pub fn solution(
        &self,
        chosen: &[usize],
        bound: Option<f64>,
        budget: &Budget,
    ) -> Result<Solution, SolveError> {
        let instance = self.instance;
        let chosen = chosen.iter().map(|&site| self.sites()[site]);
        let mut sites: Vec<_> = chosen.chain(instance.sites_with(SiteRole::Required)).collect();
        sites.sort_unstable();
        let open = instance.sites_with(SiteRole::Existing).chain(sites.iter().copied()).collect();
        let reach = self.curve.reach().min(f64::MAX);
        let (assignments, distances): (Vec<_>, Vec<_>) =
            nearest_sites_along(instance, open, &self.clients, budget)
                .into_iter()
                .map(|(site, distance)| ((distance <= reach).then_some(site), distance))
                .unzip();
        let own: Vec<_> = self.clients.iter().map(|&client| distances[client]).collect();
        let pay = |(client, distance)| self.cost_at(client, distance);
        let cost = own.into_iter().enumerate().map(pay).fold(0.0, |sum, paid| sum + paid);
        if cost >= self.penalty {
            let stranded = |&client: &usize| distances[client].is_infinite();
            let clients = self.clients.iter().copied().filter(stranded).collect();
            return Err(
                // A feasible solution costs at most half the penalty; the rest allows for rounding.
                if bound.is_some_and(|bound| bound > 0.5001 * self.penalty) {
                    let cause =
                        "no choice of p sites reaches every client; the best found leaves out";
                    SolveError::infeasible(instance, cause, clients)
                } else {
                    SolveError::NoSolution(budget.stop_reason().unwrap_or(Status::Finished))
                },
            );
        }
        bound.map_or(Ok(()), |bound| self.goal.check(cost, bound))?;
        // No cost is negative, so zero is a bound whenever a method has nothing better.
        let mut bound = bound.map(|bound| bound.max(0.0));
        let mut goal = self.goal;
        if let Some(radius) = self.radius()
            && goal.cost_step().is_none()
        {
            // Fractional sums depend on their order, which must not show when little is covered.
            let covered = instance.weights().iter().zip(&distances).filter(|(_, d)| **d <= radius);
            goal = Goal::maximize(covered.fold(0.0, |sum, (weight, _)| sum + weight) + cost)
                .gap(budget.gap());
            let noise = self.clients.len() as f64 * f64::EPSILON * cost;
            bound = bound.map(|bound| if bound + noise >= cost { cost } else { bound });
        }
        let solution = Solution::builder(instance, sites).assignments(assignments);
        Ok(solution.build(goal.conclude(cost, bound, budget)?)?)
    }
}
