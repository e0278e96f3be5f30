//! The transportation problem, by a network simplex that keeps its basis when costs change.
//!
//! The basis is a tree, rooted at a facility, in which all but a few customers are leaves. Only
//! facilities carry a potential, so a pivot takes time in the number of facilities alone. The tree
//! is kept strongly feasible (Cunningham 1976), which rules out cycling.

mod candidates;
mod start;
mod tree;

use crate::continuous::{LANES, Lanes, lanes};
use crate::tuning;
use candidates::Candidates;
use location_control::Budget;
use multiversion::multiversion;

/// Customers are priced this many at a time.
const BLOCK: usize = LANES;
const NONE: usize = usize::MAX;

/// A transportation problem and a basis of it. The capacities must cover the demands.
///
/// Nodes are the facilities and then the customers. Spare capacity goes to one more customer.
#[derive(Clone, Debug)]
pub struct Transport {
    facilities: usize,
    customers: usize,
    /// For each block of customers, the unit costs from each facility.
    costs: Vec<f64>,
    parent: Vec<usize>,
    /// The flow between each node and its parent.
    flow: Vec<f64>,
    potentials: Vec<f64>,
    marks: Vec<u64>,
    stamp: u64,
    /// The facilities, each after those above it.
    order: Vec<usize>,
    moving: Vec<usize>,
    /// Arcs that are likely to enter, each a facility and a customer's node.
    shortlist: Vec<(usize, usize)>,
    /// For each customer, if the facilities are many.
    candidates: Vec<Candidates>,
    row: Vec<f64>,
}

impl Transport {
    /// A feasible basis. Amounts are positive, and `fill` writes a facility's unit costs.
    pub fn new(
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
            costs: vec![0.0; facilities * stride],
            parent: vec![NONE; nodes],
            flow: vec![0.0; nodes],
            potentials: vec![0.0; facilities],
            marks: vec![0; facilities],
            stamp: 0,
            order: Vec::new(),
            moving: Vec::new(),
            shortlist: Vec::new(),
            candidates: Vec::new(),
            row: vec![0.0; stride],
        };
        (0..facilities)
            .for_each(|facility| transport.set_costs(facility, |row| fill(facility, row)));
        transport.start(capacities, &wants);
        transport
    }

    /// Lets `fill` write a facility's unit cost to each customer.
    pub fn set_costs(&mut self, facility: usize, fill: impl FnOnce(&mut [f64])) {
        fill(&mut self.row[..self.customers]);
        let blocks =
            self.costs.as_chunks_mut::<BLOCK>().0[facility..].iter_mut().step_by(self.facilities);
        blocks.zip(self.row.as_chunks::<BLOCK>().0).for_each(|(block, row)| *block = *row);
    }

    fn cost(&self, facility: usize, node: usize) -> f64 {
        let customer = node - self.facilities;
        self.costs[(customer / BLOCK * self.facilities + facility) * BLOCK + customer % BLOCK]
    }

    /// The dual value of a customer's node.
    fn price(&self, node: usize) -> f64 {
        self.cost(self.parent[node], node) - self.potentials[self.parent[node]]
    }

    /// The dual value of a unit of each facility's capacity, with the least at zero.
    pub fn charges(&self) -> Vec<f64> {
        let shift = self.potentials.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        self.potentials.iter().map(|potential| shift - potential).collect()
    }

    /// The least unit cost plus charge to each customer.
    pub fn delivered_prices(&self, charges: &[f64]) -> Vec<f64> {
        let mut delivered_prices = vec![0.0; self.row.len()];
        cheapest(self.costs.as_chunks().0, charges, delivered_prices.as_chunks_mut().0);
        delivered_prices.truncate(self.customers);
        delivered_prices
    }

    /// Calls `take` with the facility, customer and amount of each flow that is above its
    /// customer's rounding `residue`, and returns their cost.
    pub fn flows(
        &self,
        residue: impl Fn(usize) -> f64,
        mut take: impl FnMut(usize, usize, f64),
    ) -> f64 {
        let mut cost = 0.0;
        for (node, (&parent, &amount)) in self.parent.iter().zip(&self.flow).enumerate() {
            let (facility, other) = (node.min(parent), node.max(parent));
            if other < self.facilities + self.customers && amount > residue(other - self.facilities)
            {
                take(facility, other - self.facilities, amount);
                cost += amount * self.cost(facility, other);
            }
        }
        cost
    }

    /// Pivots until the flows are optimal or the budget is spent. They are feasible throughout.
    ///
    /// Pivots are taken from a short list of arcs, which a sweep over all arcs renews.
    pub fn solve(&mut self, budget: &Budget) {
        self.update_potentials(0);
        self.update_candidates();
        let (mut pivots, mut extra_tolerance) = (0_usize, 0.0_f64);
        loop {
            let noise = 1e-12 * self.potentials.iter().fold(0.0, |most, p| p.abs().max(most));
            let (mut next, mut unchanged) = (0, 0);
            while unchanged < self.shortlist.len() {
                let block = next..self.shortlist.len().min(next + 16);
                (next, unchanged) = (block.end % self.shortlist.len(), unchanged + block.len());
                let (mut most, mut entering) = (0.0, 0);
                for at in block {
                    let gain = self.gain(self.shortlist[at], noise + extra_tolerance);
                    (most, entering) = if gain > most { (gain, at) } else { (most, entering) };
                }
                if most > 0.0 {
                    let (facility, node) = self.shortlist[entering];
                    self.shortlist[entering] = self.pivot(facility, node);
                    (unchanged, pivots) = (0, pivots + 1);
                    // Rounding can make a cycle of pivots seem to gain, so the tolerance grows.
                    if pivots.is_multiple_of(32 * self.parent.len()) {
                        extra_tolerance = self
                            .costs
                            .iter()
                            .fold(4.0 * extra_tolerance, |most, c| most.max(1e-15 * c));
                    }
                    if pivots.is_multiple_of(256) && budget.is_spent() {
                        return;
                    }
                }
            }
            if !self.sweep(noise + extra_tolerance) || budget.is_spent() {
                return;
            }
        }
    }

    /// What a unit on an arc would save, less a margin for rounding.
    #[inline(always)]
    fn gain(&self, (facility, node): (usize, usize), noise: f64) -> f64 {
        let (owner, own) = (self.parent[node], self.cost(self.parent[node], node));
        let delivered = self.cost(facility, node) - self.potentials[facility];
        let margin = noise + 1e-12 * (own + self.potentials[owner].abs());
        own - self.potentials[owner] - delivered - margin
    }

    /// Lists the arcs that gain or nearly do, and says whether any gains.
    fn sweep(&mut self, noise: f64) -> bool {
        if self.facilities >= tuning::CANDIDATES_FROM {
            let sweep = |all: &mut Self| {
                let arcs = all.candidate_arcs().map(|arc| (all.gain(arc, noise), arc)).collect();
                all.renew_shortlist(arcs)
            };
            if sweep(self) {
                return true;
            }
            self.renew_candidates();
            return sweep(self);
        }
        let mut arcs = Vec::with_capacity(self.row.len());
        for (owners, first) in
            self.parent[self.facilities..].chunks(BLOCK).zip((0..).step_by(BLOCK))
        {
            let second_cheapest =
                second_cheapest(&self.costs[first * self.facilities..], owners, &self.potentials);
            let block = second_cheapest
                .into_iter()
                .map(|facility| facility as usize)
                .zip(self.facilities + first..)
                .take(owners.len());
            arcs.extend(block.map(|arc| (self.gain(arc, noise), arc)));
        }
        self.renew_shortlist(arcs)
    }

    /// Keeps the best of these arcs, which come with their gains, and says whether any gains.
    fn renew_shortlist(&mut self, arcs: Vec<(f64, (usize, usize))>) -> bool {
        let gaining = arcs.iter().filter(|arc| arc.0 > 0.0).count();
        let wanted = 2 * gaining + 3 * self.facilities;
        let mut least = f64::NEG_INFINITY;
        if gaining == 0 {
            return false;
        } else if wanted < arcs.len() {
            let mut gains: Vec<f64> = arcs.iter().map(|arc| arc.0).collect();
            least = *gains.select_nth_unstable_by(wanted, |a, b| b.total_cmp(a)).1;
        }
        self.shortlist.clear();
        self.shortlist.extend(arcs.iter().filter(|arc| arc.0 >= least).map(|arc| arc.1));
        true
    }
}

/// For each customer of a block, the facility other than its owner with the least cost plus charge.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn second_cheapest(costs: &[f64], owners: &[usize], potentials: &[f64]) -> Lanes {
    let mut owner = [0.0; BLOCK];
    owner.iter_mut().zip(owners).for_each(|(owner, &facility)| *owner = facility as f64);
    let (mut least, mut second, mut facility) = ([f64::INFINITY; BLOCK], owner, 0.0);
    for (row, potential) in costs.as_chunks::<BLOCK>().0.iter().zip(potentials) {
        let barred = lanes(|k| if owner[k] == facility { f64::INFINITY } else { 0.0 });
        let delivered = lanes(|k| row[k] - potential + barred[k]);
        second = lanes(|k| if delivered[k] < least[k] { facility } else { second[k] });
        least = lanes(|k| if delivered[k] < least[k] { delivered[k] } else { least[k] });
        facility += 1.0;
    }
    second
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn cheapest(costs: &[Lanes], charges: &[f64], delivered_prices: &mut [Lanes]) {
    for (rows, delivered_prices) in costs.chunks_exact(charges.len()).zip(delivered_prices) {
        let mut least = [f64::INFINITY; BLOCK];
        for (row, charge) in rows.iter().zip(charges) {
            least = lanes(|k| if row[k] + charge < least[k] { row[k] + charge } else { least[k] });
        }
        *delivered_prices = least;
    }
}
