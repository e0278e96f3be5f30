//! The transportation problem, by a network simplex that keeps its basis when costs change.
//!
//! The basis is a tree, rooted at a facility, in which all but a few customers are leaves. Only
//! facilities carry a potential, so a pivot takes time in the number of facilities alone. The tree
//! is kept strongly feasible (Cunningham 1976), which rules out cycling.

use crate::Flow;
use location_control::Budget;
use multiversion::multiversion;

/// Customers are priced this many at a time.
const BLOCK: usize = 16;
const NONE: usize = usize::MAX;

/// Nodes are the facilities and then the customers. Spare capacity goes to one more customer.
#[derive(Clone, Debug)]
pub(crate) struct Transport {
    facilities: usize,
    customers: usize,
    /// The length of a row of `costs`: the customers and the spare one, in whole blocks.
    stride: usize,
    costs: Vec<f64>,
    parent: Vec<usize>,
    /// The flow between each node and its parent.
    flow: Vec<f64>,
    potentials: Vec<f64>,
    marks: Vec<u64>,
    stamp: u64,
    path: Vec<usize>,
}

impl Transport {
    /// A feasible basis. Amounts are positive, and `fill` writes a facility's unit costs.
    pub(crate) fn new(
        capacities: &[f64],
        demands: &[f64],
        mut fill: impl FnMut(usize, &mut [f64]),
    ) -> Self {
        let spare = capacities.iter().sum::<f64>() - demands.iter().sum::<f64>();
        let least = 1e-13 * capacities.iter().copied().fold(0.0, f64::max);
        let wants: Vec<f64> =
            demands.iter().copied().chain((spare > least).then_some(spare)).collect();
        let (facilities, stride) = (capacities.len(), wants.len().next_multiple_of(BLOCK));
        let nodes = facilities + wants.len();
        let mut transport = Self {
            facilities,
            customers: demands.len(),
            stride,
            costs: vec![0.0; facilities * stride],
            parent: vec![NONE; nodes],
            flow: vec![0.0; nodes],
            potentials: vec![0.0; facilities],
            marks: vec![0; facilities],
            stamp: 0,
            path: Vec::new(),
        };
        (0..facilities).for_each(|facility| fill(facility, transport.costs_mut(facility)));
        transport.start(capacities, &wants);
        transport
    }

    /// Sends each customer to the cheapest facilities with room, and joins the pieces into a tree.
    fn start(&mut self, capacities: &[f64], wants: &[f64]) {
        let facilities = 0..self.facilities;
        let largest = facilities.clone().max_by(|&a, &b| capacities[a].total_cmp(&capacities[b]));
        let mut room = capacities.to_vec();
        // The largest facility absorbs the rounding errors of the totals.
        let overflow = largest.unwrap_or(0);
        let mut arcs: Vec<Vec<(usize, f64)>> = vec![Vec::new(); self.parent.len()];
        for (node, &want) in (self.facilities..).zip(wants) {
            let mut left = want;
            while left > 0.0 {
                let open = facilities.clone().filter(|&facility| room[facility] > 0.0);
                let cheapest =
                    open.min_by(|&a, &b| self.cost(a, node).total_cmp(&self.cost(b, node)));
                let (facility, amount) =
                    cheapest.map_or((overflow, left), |f| (f, left.min(room[f])));
                if cheapest.is_none() && !arcs[node].is_empty() {
                    // One more arc could close a cycle; the error stays on this customer's largest.
                    let arc = arcs[node].iter_mut().max_by(|a, b| a.1.total_cmp(&b.1));
                    arc.into_iter().for_each(|arc| arc.1 += left);
                    break;
                }
                (left, room[facility]) = (left - amount, room[facility] - amount);
                arcs[node].push((facility, amount));
            }
            for at in 0..arcs[node].len() {
                let (facility, amount) = arcs[node][at];
                arcs[facility].push((node, amount));
            }
        }
        let (hub, mut seen) = (self.facilities, vec![false; arcs.len()]);
        for (piece, top) in std::iter::once(arcs[hub][0].0).chain(facilities).enumerate() {
            if std::mem::replace(&mut seen[top], true) {
                continue;
            }
            self.parent[top] = if piece == 0 { NONE } else { hub };
            let mut stack = vec![top];
            while let Some(node) = stack.pop() {
                for &(next, amount) in &arcs[node] {
                    if !std::mem::replace(&mut seen[next], true) {
                        (self.parent[next], self.flow[next]) = (node, amount);
                        stack.push(next);
                    }
                }
            }
        }
    }

    /// A facility's unit cost to each customer.
    pub(crate) fn costs_mut(&mut self, facility: usize) -> &mut [f64] {
        &mut self.costs[facility * self.stride..][..self.customers]
    }

    fn cost(&self, facility: usize, node: usize) -> f64 {
        self.costs[facility * self.stride + node - self.facilities]
    }

    /// The dual value of a customer's node.
    fn price(&self, node: usize) -> f64 {
        self.cost(self.parent[node], node) - self.potentials[self.parent[node]]
    }

    /// The dual value of each customer's demand, with the dearest capacity priced at zero.
    pub(crate) fn prices(&self) -> Vec<f64> {
        let shift = self.potentials.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        (0..self.customers).map(|at| self.price(self.facilities + at) + shift).collect()
    }

    /// Appends the positive flows, and returns their cost.
    pub(crate) fn flows(&self, flows: &mut Vec<Flow>) -> f64 {
        let mut cost = 0.0;
        for (node, (&parent, &amount)) in self.parent.iter().zip(&self.flow).enumerate() {
            let (facility, other) = (node.min(parent), node.max(parent));
            if amount > 0.0 && other < self.facilities + self.customers {
                flows.push(Flow::new(facility, other - self.facilities, amount));
                cost += amount * self.cost(facility, other);
            }
        }
        cost
    }

    /// Pivots until the flows are optimal or the budget is spent. They are feasible throughout.
    pub(crate) fn solve(&mut self, budget: &Budget) {
        self.update_potentials();
        let blocks = self.stride / BLOCK;
        let (mut block, mut quiet, mut rounds) = (0, 0, 0_usize);
        while quiet < blocks {
            let cheapest = cheapest(&self.costs, self.stride, block * BLOCK, &self.potentials);
            let first = self.facilities + block * BLOCK;
            let reach = self.potentials.iter().fold(0.0, |most, p| p.abs().max(most));
            let (mut gain, mut entering) = (0.0, NONE);
            for (node, offer) in (first..self.parent.len()).zip(cheapest) {
                let price = self.price(node);
                if price - offer > gain && price - offer > 1e-12 * (price.abs() + reach) {
                    (gain, entering) = (price - offer, node);
                }
            }
            quiet += 1;
            if entering != NONE {
                let offer = cheapest[entering - first];
                let offers = |&f: &usize| self.cost(f, entering) - self.potentials[f] == offer;
                if let Some(facility) = (0..self.facilities).find(offers) {
                    self.pivot(facility, entering);
                    quiet = 0;
                }
            }
            block = if block + 1 == blocks { 0 } else { block + 1 };
            rounds += 1;
            if rounds.is_multiple_of(1024) && budget.is_spent() {
                return;
            }
        }
    }

    /// The facility two steps nearer the root.
    fn above(&self, facility: usize) -> usize {
        if self.parent[facility] == NONE { NONE } else { self.parent[self.parent[facility]] }
    }

    fn update_potentials(&mut self) {
        self.stamp += 1;
        for mut facility in 0..self.facilities {
            while facility != NONE && self.marks[facility] != self.stamp {
                self.marks[facility] = self.stamp;
                self.path.push(facility);
                facility = self.above(facility);
            }
            while let Some(facility) = self.path.pop() {
                let node = self.parent[facility];
                self.potentials[facility] =
                    if node == NONE { 0.0 } else { self.cost(facility, node) - self.price(node) };
            }
        }
    }

    /// The node at which the paths from `facility` and from the customer `node` to the root meet.
    fn apex(&mut self, facility: usize, node: usize) -> usize {
        self.stamp += 1;
        let mut up = facility;
        while up != NONE {
            self.marks[up] = self.stamp;
            up = self.above(up);
        }
        let mut last = node;
        while self.marks[self.parent[last]] != self.stamp {
            last = self.parent[self.parent[last]];
        }
        // The paths share a facility; they may also share the customer just below it.
        let (shared, mut up) = (self.parent[last], facility);
        while up != shared && self.parent[up] != last {
            up = self.above(up);
        }
        if up == shared { shared } else { last }
    }

    /// Brings the arc from `facility` to the customer `node` into the tree.
    fn pivot(&mut self, facility: usize, node: usize) {
        let apex = self.apex(facility, node);
        // Flow falls on the arcs above facilities on one side, and above customers on the other.
        // Of the arcs that empty, the last one met going round from the apex leaves.
        let (mut amount, mut leaving, mut side) = (f64::INFINITY, NONE, facility);
        for start in [facility, node] {
            let mut at = start;
            while at != apex {
                let falls = (at < self.facilities) == (start == facility);
                if falls && (self.flow[at] < amount || (self.flow[at] == amount && start == node)) {
                    (amount, leaving, side) = (self.flow[at], at, start);
                }
                at = self.parent[at];
            }
        }
        for start in [facility, node] {
            let mut at = start;
            while at != apex {
                let falls = (at < self.facilities) == (start == facility);
                self.flow[at] += if falls { -amount } else { amount };
                at = self.parent[at];
            }
        }
        let (mut at, mut parent, mut flow) = (side, facility + node - side, amount);
        loop {
            let next = std::mem::replace(&mut self.parent[at], parent);
            flow = std::mem::replace(&mut self.flow[at], flow);
            if at == leaving {
                break;
            }
            (parent, at) = (at, next);
        }
        self.update_potentials();
    }
}

/// The least cost less potential for each customer of the block that starts at `first`.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn cheapest(costs: &[f64], stride: usize, first: usize, potentials: &[f64]) -> [f64; BLOCK] {
    let mut least = [f64::INFINITY; BLOCK];
    for (facility, potential) in potentials.iter().enumerate() {
        let row = &costs[facility * stride + first..][..BLOCK];
        for lane in 0..BLOCK {
            let offer = row[lane] - potential;
            least[lane] = if offer < least[lane] { offer } else { least[lane] };
        }
    }
    least
}
