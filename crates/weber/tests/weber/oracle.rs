//! Seeded tiny instances, and their optima by enumeration. Nothing here uses the solvers.

use location_control::Status;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::{HashMap, HashSet};
use weber::{Instance, Norm, Solution, check};

pub(crate) const NORMS: [Norm; 6] = [
    Norm::Euclidean,
    Norm::SquaredEuclidean,
    Norm::Rectilinear,
    Norm::Chebyshev,
    Norm::Lp(1.5),
    Norm::Lp(1.1),
];

pub(crate) fn generator(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// Points in general position, on a small lattice with repeats, on a fine one, or on a line.
pub(crate) fn points(random: &mut ChaCha8Rng, count: usize) -> Vec<[f64; 2]> {
    let (kind, slope) = (random.random_range(0..6), f64::from(random.random_range(-1..3)));
    let point = |_| {
        let [x, y] = [(); 2].map(|()| 10.0 * random.random::<f64>());
        match kind {
            0 => [(0.3 * x).floor(), (0.3 * y).floor()],
            1 => [x, slope * x],
            2 => [(x * 64.0).floor() / 64.0, (y * 64.0).floor() / 64.0],
            _ => [x, y],
        }
    };
    (0..count).map(point).collect()
}

/// An instance with tight, spare, equal or no capacities, and with or without unit costs.
pub(crate) fn instance(seed: u64, norm: Norm, facilities: usize, customers: usize) -> Instance {
    let random = &mut generator(seed);
    let unit = if random.random_bool(0.5) { 1.0 } else { 0.37 };
    let amount = |random: &mut ChaCha8Rng| f64::from(random.random_range(0..9));
    let demands: Vec<f64> = (0..customers).map(|_| amount(random)).collect();
    let total = demands.iter().sum::<f64>() as usize;
    let mut capacities = vec![0.0; facilities];
    let kind = random.random_range(0..6);
    for _ in 0..total + if kind == 0 { 1 + total / 3 } else { 0 } {
        capacities
            [random.random_range(0..facilities).max(random.random_range(0..2)) % facilities] += 1.0;
    }
    if kind == 1 {
        capacities.fill(total.div_ceil(facilities) as f64);
    } else if kind == 3 {
        capacities.rotate_left(1);
    }
    let mut builder = Instance::planar(points(random, customers))
        .demands(demands.iter().map(|demand| unit * demand))
        .facilities(facilities)
        .norm(norm);
    if kind != 2 {
        builder = builder.capacities(capacities.iter().map(|capacity| unit * capacity));
    }
    if random.random_bool(0.4) {
        let spread = *[1.0, 1.0, 30.0_f64].choose(random).unwrap();
        let mut rate = || 0.7 * amount(random) * spread.powi(random.random_range(-1..=2));
        let mut row = |_| (0..customers).map(|_| rate()).collect::<Vec<_>>();
        builder = builder.unit_costs((0..facilities).map(&mut row));
    }
    builder.build().unwrap()
}

/// A tiny instance in units of its own, and its optimum.
pub(crate) struct Case {
    pub(crate) seed: u64,
    pub(crate) instance: Instance,
    pub(crate) optimum: f64,
}

/// The first `count` seeds, or with `FACLOC_SOAK=first..end` those.
pub(crate) fn seeds(count: u64) -> std::ops::Range<u64> {
    std::env::var("FACLOC_SOAK").map_or(0..count, |range| {
        let (first, end) = range.split_once("..").expect("a range of seeds");
        first.parse().unwrap()..end.parse().unwrap()
    })
}

impl Case {
    /// Enumerates in plain units. Lengths are then scaled and moved in ways that are exact.
    pub(crate) fn new(seed: u64) -> Self {
        let (norm, random) = (NORMS[seed as usize % NORMS.len()], &mut generator(!seed));
        let shapes = [(1, 5), (2, 4), (2, 5), (2, 5), (3, 3), (3, 4), (3, 4), (4, 3)];
        let (facilities, customers) = *shapes.choose(random).unwrap();
        let plain = instance(seed, norm, facilities, customers);
        let mass = *[1.0, 1.0, 1e-6, 1e3, 1e9].choose(random).unwrap();
        let rate = *[1.0, 1.0, 1e-6, 1e9].choose(random).unwrap();
        let length = 2_f64.powi(*[0, 0, -20, 30].choose(random).unwrap());
        let on_lattice = plain.customers().iter().flatten().all(|x| (x * 64.0).fract() == 0.0);
        let offset = if on_lattice { *[0.0, 4e6, 1e9].choose(random).unwrap() } else { 0.0 };
        let place = |&[x, y]: &[f64; 2]| [(x + offset) * length, (y - 3.0 * offset) * length];
        let times = |values: &[f64], by: f64| values.iter().map(|v| v * by).collect::<Vec<_>>();
        let mut builder = Instance::planar(plain.customers().iter().map(place))
            .demands(times(plain.demands(), mass))
            .facilities(facilities)
            .norm(norm);
        let mut scale =
            mass * if norm == Norm::SquaredEuclidean { length * length } else { length };
        if let Some(capacities) = plain.capacities() {
            builder = builder.capacities(times(capacities, mass));
        }
        if let Some(rows) = plain.unit_costs() {
            builder = builder.unit_costs(rows.iter().map(|row| times(row, rate)));
            scale *= rate;
        }
        Self { seed, instance: builder.build().unwrap(), optimum: scale * optimum(&plain) }
    }

    /// Checks a solution, its bound, and any claim that it is optimal.
    pub(crate) fn check(&self, solution: &Solution, run: &str) {
        let case = format!("seed {}, {run}: {solution} against {}", self.seed, self.optimum);
        verify(&self.instance, solution, self.optimum, &case);
        assert!(solution.objective() >= self.optimum * (1.0 - 1e-5), "{case}");
        let proven = solution.status() == Status::Optimal;
        assert!(!proven || solution.objective() <= self.optimum * (1.0 + 1.001e-4), "{case}");
    }
}

/// The least value of a convex function on an interval, by golden section.
fn golden(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    let ratio = 0.5 * (5_f64.sqrt() - 1.0);
    let (mut a, mut b) = (high - ratio * (high - low), low + ratio * (high - low));
    let (mut at_a, mut at_b) = (f(a), f(b));
    for _ in 0..40 {
        if at_a < at_b {
            (high, b, at_b) = (b, a, at_a);
            a = high - ratio * (high - low);
            at_a = f(a);
        } else {
            (low, a, at_a) = (a, b, at_b);
            b = low + ratio * (high - low);
            at_b = f(b);
        }
    }
    at_a.min(at_b)
}

/// The least weighted sum of distances, from above and to about 1e-7.
pub(crate) fn single(norm: Norm, points: &[[f64; 2]], weights: &[f64]) -> f64 {
    let pulls: Vec<([f64; 2], f64)> =
        points.iter().copied().zip(weights.iter().copied()).filter(|p| p.1 > 0.0).collect();
    let cost = |at: [f64; 2]| {
        pulls.iter().map(|&(to, weight)| weight * norm.distance(at, to)).sum::<f64>()
    };
    let on_customer = points.iter().map(|&at| cost(at)).fold(f64::INFINITY, f64::min);
    if pulls.len() < 2 || (pulls.len() == 2 && norm != Norm::SquaredEuclidean) {
        return on_customer;
    }
    let [(west, east), (south, north)] = [0, 1].map(|k| {
        pulls
            .iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(a, b), p| (a.min(p.0[k]), b.max(p.0[k])))
    });
    golden(west, east, |x| golden(south, north, |y| cost([x, y]))).min(on_customer)
}

/// Every vertex of the transport polytope, as a matrix with a row for each facility. A vertex is a
/// forest, so it can be built by arcs that each exhaust one of their ends.
pub(crate) fn vertices(instance: &Instance) -> Vec<Vec<f64>> {
    let (facilities, customers) = (instance.facility_count(), instance.customers().len());
    let total: f64 = instance.demands().iter().sum();
    let capacities = instance.capacities().map_or(vec![total; facilities], <[f64]>::to_vec);
    let spare = capacities.iter().sum::<f64>() - total;
    let wants: Vec<f64> = instance.demands().iter().copied().chain([spare]).collect();
    let mut stack = vec![(vec![0.0; facilities * wants.len()], capacities, wants)];
    let (mut seen, mut vertices) = (HashSet::new(), Vec::new());
    while let Some((flows, room, wants)) = stack.pop() {
        if wants[..customers].iter().all(|&want| want < 1e-9) {
            vertices.push(
                flows.chunks(customers + 1).flat_map(|row| &row[..customers]).copied().collect(),
            );
            continue;
        }
        for arc in 0..flows.len() {
            let (from, to) = (arc / wants.len(), arc % wants.len());
            let amount = room[from].min(wants[to]);
            if amount > 1e-9 {
                let mut next = (flows.clone(), room.clone(), wants.clone());
                (next.0[arc], next.1[from], next.2[to]) =
                    (amount, room[from] - amount, wants[to] - amount);
                if seen.insert(key(&next.0)) {
                    stack.push(next);
                }
            }
        }
    }
    vertices
}

fn key(amounts: &[f64]) -> Vec<i32> {
    amounts.iter().map(|amount| (amount * 1e4).round() as i32).collect()
}

/// The optimum. The cost of the best sites is concave in the flows, so it is least at a vertex.
pub(crate) fn optimum(instance: &Instance) -> f64 {
    let mut known = HashMap::new();
    let mut cost = |(facility, row): (usize, &[f64])| {
        let weights: Vec<f64> =
            row.iter().enumerate().map(|(to, w)| w * instance.unit_cost(facility, to)).collect();
        *known
            .entry((instance.unit_costs().map(|_| facility), key(row)))
            .or_insert_with(|| single(instance.norm(), instance.customers(), &weights))
    };
    let total = |flows: &Vec<f64>| {
        flows.chunks(instance.customers().len()).enumerate().map(&mut cost).sum()
    };
    vertices(instance).iter().map(total).fold(f64::INFINITY, f64::min)
}

/// Checks that the flows are feasible, the cost recomputes, and the bound is at most `feasible`.
pub(crate) fn verify(instance: &Instance, solution: &Solution, feasible: f64, case: &str) {
    let cost = check::cost(instance, solution.facilities(), solution.flows()).expect(case);
    assert_eq!(cost, solution.objective(), "{case}");
    assert!(solution.flows().iter().all(|flow| flow.amount() > 0.0), "{case}");
    let bound = solution.bound().unwrap_or(0.0);
    assert!(bound <= feasible * (1.0 + 1e-8), "{case}: the bound {bound} is above {feasible}");
}
