//! A local optimum by Cooper's (1972) alternation between allocating demand and locating facilities.
//!
//! One loop serves as the thesis's CALA and, without capacities, ALA; on candidate sites it is
//! DCALA and DALA.

use crate::geometry::Point;
use crate::geometry::metric::Metric;
use crate::model::reduced::{Model, Plan};
use crate::model::solution::Flow;
use crate::subproblems::nearest::Nearest;
use crate::subproblems::single::{self, WeightedPoint};
use crate::tuning::alternation as tuning;
use allocation::Transport;
use allocation::continuous;
use location_control::Budget;

#[derive(Clone, Debug)]
enum Allocator {
    Nearest(Nearest),
    Transport(Transport),
}

/// Locations with their optimal flows. When facilities move, the flows are updated from the old ones.
#[derive(Clone, Debug)]
pub(crate) struct Layout<'m> {
    model: &'m Model,
    allocator: Allocator,
    plan: Plan,
    /// Where each facility's flows start in the plan, and where the last ones end.
    starts: Vec<usize>,
    /// Facilities that have moved since the flows were computed.
    moved: Vec<bool>,
    /// A digest of the flows for which each facility's site is optimal.
    settled: Vec<Option<u64>>,
    unsorted: Vec<Flow>,
}

impl<'m> Layout<'m> {
    pub(crate) fn new(model: &'m Model, sites: Vec<Point>, budget: &Budget) -> Self {
        let count = sites.len();
        let allocator = if model.capacitated {
            let capacities: Vec<f64> = model.facilities.iter().map(|f| f.load.most).collect();
            Allocator::Transport(Transport::new(&capacities, &model.demands, |at, row| {
                model.unit_costs(&model.facilities[at], sites[at], row);
            }))
        } else {
            Allocator::Nearest(Nearest::new(model.customers()))
        };
        let mut layout = Self {
            model,
            allocator,
            plan: Plan { sites, flows: Vec::new(), cost: f64::INFINITY },
            starts: vec![0; count + 1],
            moved: vec![!model.capacitated; count],
            settled: vec![None; count],
            unsorted: Vec::new(),
        };
        layout.allocate(budget);
        layout
    }

    /// The plan as of the last [`allocate`](Self::allocate).
    pub(crate) fn plan(&self) -> &Plan {
        &self.plan
    }

    pub(crate) fn cost(&self) -> f64 {
        self.plan.cost
    }

    /// The dual value of a unit of each customer's demand.
    pub(crate) fn prices(&self) -> Vec<f64> {
        match &self.allocator {
            Allocator::Nearest(nearest) => nearest.prices.clone(),
            Allocator::Transport(transport) => transport.delivered_prices(&transport.charges()),
        }
    }

    /// The dual value of a unit of each facility's capacity.
    pub(crate) fn charges(&self) -> Vec<f64> {
        match &self.allocator {
            Allocator::Nearest(_) => vec![0.0; self.plan.sites.len()],
            Allocator::Transport(transport) => transport.charges(),
        }
    }

    /// A quick, optimistic estimate of the cost after these facilities have moved, in which the others
    /// keep the duals of their capacities. There is none without capacities, or if all facilities move.
    pub(crate) fn estimate(&self, moves: &[(usize, Point)]) -> Option<f64> {
        let (Allocator::Transport(transport), model) = (&self.allocator, self.model) else {
            return None;
        };
        if moves.len() >= model.facilities.len() {
            return None;
        }
        let mut charges = transport.charges();
        moves.iter().for_each(|&(facility, _)| charges[facility] = f64::INFINITY);
        let mut prices = transport.delivered_prices(&charges);
        let staying =
            charges.iter().zip(&model.facilities).filter(|(charge, _)| charge.is_finite());
        let mut cost =
            prices.iter().zip(&model.demands).map(|(price, demand)| price * demand).sum::<f64>()
                - staying.map(|(charge, facility)| charge * facility.load.most).sum::<f64>();
        let (mut values, mut shipments) = (vec![0.0; prices.len()], Vec::new());
        for &(facility, site) in moves {
            let facility = &model.facilities[facility];
            model.reduced_costs(facility, site, &prices, &mut values);
            cost += continuous::fill(&values, &model.demands, facility.load, &mut shipments);
            let threshold = shipments.last().map_or(0.0, |last| values[last.0]);
            shipments.iter().for_each(|&(to, _)| prices[to] += values[to] - threshold);
        }
        Some(cost)
    }

    pub(crate) fn flows_of(&self, facility: usize) -> &[Flow] {
        &self.plan.flows[self.starts[facility]..self.starts[facility + 1]]
    }

    /// Moves a facility. The plan is stale until the next [`allocate`](Self::allocate).
    pub(crate) fn place(&mut self, facility: usize, site: Point) {
        if std::mem::replace(&mut self.plan.sites[facility], site) != site {
            (self.moved[facility], self.settled[facility]) = (true, None);
        }
    }

    /// Moves every facility and allocates.
    pub(crate) fn restart(&mut self, sites: &[Point], budget: &Budget) {
        sites.iter().enumerate().for_each(|(facility, &site)| self.place(facility, site));
        self.allocate(budget);
    }

    pub(crate) fn allocate(&mut self, budget: &Budget) {
        let (model, sites) = (self.model, &self.plan.sites);
        self.unsorted.clear();
        self.plan.cost = match &mut self.allocator {
            Allocator::Nearest(nearest) => {
                nearest.update(model, sites, &self.moved, budget);
                nearest.flows(model, &mut self.unsorted)
            }
            Allocator::Transport(transport) => {
                for at in (0..sites.len()).filter(|&at| self.moved[at]) {
                    transport.set_costs(at, |row| {
                        model.unit_costs(&model.facilities[at], sites[at], row)
                    });
                }
                transport.solve(budget);
                let residue = |to: usize| (1e-14 * model.total).min(1e-10 * model.demands[to]);
                transport
                    .flows(residue, |at, to, amount| self.unsorted.push(Flow::new(at, to, amount)))
            }
        };
        self.moved.fill(false);
        // A counting sort by facility, which leaves each counter at its facility's start.
        self.starts.fill(0);
        self.unsorted.iter().for_each(|flow| self.starts[flow.facility] += 1);
        (1..self.starts.len()).for_each(|at| self.starts[at] += self.starts[at - 1]);
        self.plan.flows.resize(self.unsorted.len(), Flow::new(0, 0, 0.0));
        for flow in self.unsorted.drain(..).rev() {
            self.starts[flow.facility] -= 1;
            self.plan.flows[self.starts[flow.facility]] = flow;
        }
    }

    /// Alternates to a local optimum, with facilities anywhere.
    pub(crate) fn descend(&mut self, budget: &Budget) {
        self.descend_while(budget, |_, _| true);
    }

    /// As [`descend`](Self::descend), while `worthwhile` accepts a round's cost and gain.
    pub(crate) fn descend_while(&mut self, budget: &Budget, worthwhile: impl Fn(f64, f64) -> bool) {
        let metric = self.model.metric;
        self.alternate(budget, worthwhile, |targets, from| {
            single::solve(metric, targets, from, tuning::LOCATION_GAP).point
        });
    }

    /// Alternates to a local optimum, with facilities on `candidates`, which ascend in x.
    pub(crate) fn descend_on(&mut self, candidates: &[Point], budget: &Budget) {
        let metric = self.model.metric;
        let locate = |targets: &mut [WeightedPoint], from: Point| {
            let mut best = (single::cost(metric, targets, from), from);
            // No site further than this along either axis can be better.
            let mean = best.0 / targets.iter().map(|target| target.weight).sum::<f64>();
            let reach = 2.0 * if metric == Metric::Squared { mean.sqrt() } else { mean };
            let near = &candidates[candidates.partition_point(|site| site[0] < from[0] - reach)..];
            let near = near.iter().take_while(|site| site[0] <= from[0] + reach);
            for &site in near.filter(|site| (site[1] - from[1]).abs() <= reach) {
                let mut cost = 0.0;
                let cheaper = targets.iter().all(|target| {
                    cost += target.weight * metric.distance(site, target.at);
                    cost < best.0
                });
                if cheaper && cost < best.0 {
                    best = (cost, site);
                }
            }
            best.1
        };
        self.alternate(budget, |_, _| true, locate);
        self.settled.fill(None);
    }

    fn alternate(
        &mut self,
        budget: &Budget,
        worthwhile: impl Fn(f64, f64) -> bool,
        locate: impl Fn(&mut [WeightedPoint], Point) -> Point,
    ) {
        let mut targets = Vec::new();
        while !budget.is_spent() {
            let mut idle = None;
            for (at, facility) in self.model.facilities.iter().enumerate() {
                let flows = self.flows_of(at);
                let digest = Some(digest(flows));
                if flows.is_empty() {
                    idle = Some(at);
                } else if self.settled[at] != digest {
                    let large = flows.len() > 256;
                    let shipments = flows.iter().map(|flow| (flow.customer, flow.amount));
                    single::gather(self.model, &facility.rates, shipments, &mut targets);
                    self.place(at, locate(&mut targets, self.plan.sites[at]));
                    self.settled[at] = digest;
                    if large && budget.is_spent() {
                        break;
                    }
                }
            }
            if let Some(facility) = idle {
                self.relocate_idle(facility);
            }
            if !self.moved.contains(&true) {
                return;
            }
            let before = self.cost();
            self.allocate(budget);
            let gain = before - self.cost();
            if gain <= tuning::LEAST_GAIN * before || !worthwhile(self.cost(), gain) {
                return;
            }
        }
    }

    /// Moves a facility that ships nothing onto the customer of the dearest flow.
    fn relocate_idle(&mut self, facility: usize) {
        let Self { model, plan, .. } = &*self;
        let cost = |flow: &Flow| {
            let (from, site) = (&model.facilities[flow.facility], plan.sites[flow.facility]);
            flow.amount * model.unit_cost(from, site, flow.customer)
        };
        let dearest =
            plan.flows.iter().map(|f| (cost(f), f.customer)).max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, customer)) = dearest {
            self.place(facility, model.point(customer));
        }
    }
}

/// A hash of the flows that ignores their order. A collision only skips a location step.
fn digest(flows: &[Flow]) -> u64 {
    let mix = |flow: &Flow| {
        let bits =
            (flow.customer as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ flow.amount.to_bits();
        (bits ^ (bits >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(29)
    };
    flows.iter().map(mix).fold(0, u64::wrapping_add)
}

/// Puts each facility exactly on the point, if any, that holds half of its weight. That never raises
/// the cost. A search that was cut short or that ended within its tolerance may not have done so.
pub(crate) fn snap_to_majorities(model: &Model, plan: &mut Plan) {
    if model.metric == Metric::Squared {
        return;
    }
    let mut targets = Vec::new();
    for flows in plan.flows.chunk_by(|a, b| a.facility == b.facility) {
        let (facility, site) =
            (&model.facilities[flows[0].facility], &mut plan.sites[flows[0].facility]);
        let shipments = flows.iter().map(|flow| (flow.customer, flow.amount));
        single::gather(model, &facility.rates, shipments, &mut targets);
        if let Some(point) = single::majority_point(&targets) {
            let cost = |site| single::cost(model.metric, &targets, site);
            plan.cost += cost(point) - cost(*site);
            *site = point;
        }
    }
}

/// The local optimum that the alternation reaches from `sites`.
pub(crate) fn descend_from(model: &Model, sites: Vec<Point>, budget: &Budget) -> Plan {
    let mut layout = Layout::new(model, sites, budget);
    layout.descend(budget);
    layout.plan
}

/// Like [`descend_from`], but it leaves out the last rounds, which gain little.
pub(crate) fn descend_roughly(model: &Model, sites: Vec<Point>, budget: &Budget) -> Plan {
    let mut layout = Layout::new(model, sites, budget);
    layout.descend_while(budget, |cost, gain| gain > tuning::ROUGH_GAIN * cost);
    layout.plan
}
