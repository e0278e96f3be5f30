//! First sites and first prices for many facilities, by continuum approximation (Newell 1973).
//!
//! If facilities could be divided at will, the largest would serve the densest demand. Each would take
//! near demand until it is full or makes a common *saving*: its load times its marginal cost, less its
//! cost. That fixes the number of facilities in each region, which local search is slow to change.
//!
//! A facility that saves `f`, and pays `C(q)` for the nearest `q` units, serves them at a price of
//! `(f + C(q)) / q`. A customer's price is the least of these, as in Mettu and Plaxton's radii. A full
//! facility saves more, by as much as keeps the price continuous where a smaller one takes over. To find
//! how much, `C(q)` is taken to be `a·q^(1+e)` as for even demand, with `e` = ½, or 1 for squared
//! distances. The price's derivative by the *sparsity* `a` is then `q^e`.
//!
//! Unlike the duals of a plan, these prices carry no error from one region to the next. They are only a
//! start, and no bound rests on the approximation.

use crate::geometry::metric::Metric;
use crate::geometry::{Point, Vector};
use crate::model::aggregation::{Aggregation, Priority};
use crate::model::reduced::Model;
use crate::tuning::continuum as tuning;
use allocation::continuous::{self, Load};
use location_control::Budget;

/// The approximate solution of a model without unit costs.
#[derive(Debug)]
pub(crate) struct Continuum {
    pub(crate) sites: Vec<Point>,
    pub(crate) prices: Vec<f64>,
}

/// A customer or a part of one, and the number of facilities that it needs.
#[derive(Clone, Copy, Debug)]
struct Piece {
    at: Point,
    demand: f64,
    facilities: f64,
}

impl Continuum {
    /// Whether the approximation is of use for a model.
    pub(crate) fn suits(model: &Model) -> bool {
        let (facilities, customers) = tuning::LEAST_SIZE;
        model.capacitated
            && model.facilities.len() >= facilities
            && model.customers() >= customers
            && model.has_unit_rates()
    }

    /// There is none if the budget runs out, or if every customer fills a facility by itself.
    pub(crate) fn new(model: &Model, budget: &Budget) -> Option<Self> {
        let exponent = if model.metric == Metric::Squared { 1.0 } else { 0.5 };
        let count = model.facilities.len();
        // Loads are in units of the mean load.
        let mean = model.total / count as f64;
        let capacity = |facility: usize| model.facilities[facility].load.most / mean;
        let mut facilities: Vec<usize> = (0..count).collect();
        facilities.sort_by(|&a, &b| capacity(b).total_cmp(&capacity(a)));
        let capacities: Vec<f64> = facilities.iter().map(|&facility| capacity(facility)).collect();
        let curves = curves(model, mean, capacities[0].clamp(1.0, tuning::LARGEST_LOAD), budget)?;
        let sparsities: Vec<f64> = curves.iter().map(|curve| curve.cost(1.0)).collect();
        let mut order: Vec<usize> = (0..model.customers()).collect();
        order.sort_by(|&a, &b| sparsities[a].total_cmp(&sparsities[b]));
        let sparsest = Some(sparsities[*order.last()?]).filter(|&most| most > 0.0)?;

        let demands: Vec<f64> =
            order.iter().map(|&customer| model.demands[customer] / mean).collect();
        let even_load = |sparsity: f64, saving: f64| {
            (saving / (exponent * sparsity)).powf(1.0 / (1.0 + exponent))
        };
        let (saving, needs) = allot(&demands, &capacities, sparsest, |rank, saving| {
            curves[order[rank]].load_saving(saving)
        });

        // Each size of facility with its saving, from the smallest, which serves the sparsest demand.
        let (mut sizes, mut own_saving) = (vec![(capacities[count - 1], saving)], saving);
        let mut used: f64 = needs.iter().sum();
        for (&customer, need) in order.iter().zip(&needs).rev() {
            used -= need;
            let (sparsity, smaller) = (sparsities[customer], sizes[sizes.len() - 1].0);
            let size = capacities[(used as usize).min(count - 1)];
            if size > smaller {
                let load = even_load(sparsity, own_saving).min(smaller);
                let price = own_saving / load + sparsity * load.powf(exponent);
                let load = (price / ((1.0 + exponent) * sparsity)).powf(1.0 / exponent).min(size);
                own_saving = own_saving.max(load * (price - sparsity * load.powf(exponent)));
                sizes.push((size, own_saving));
            }
        }
        let prices = budget.map(&curves, |curve| curve.price(&sizes));

        // The formula for even demand varies less between neighbours, and gives better sites.
        let (_, needs) = allot(&demands, &capacities, sparsest, |rank, saving| {
            even_load(sparsities[order[rank]], saving)
        });
        let piece = |(&customer, facilities): (&usize, f64)| Piece {
            at: model.point(customer),
            demand: model.demands[customer],
            facilities,
        };
        let pieces = order.iter().zip(needs).map(piece).collect();
        let mut cells = Vec::with_capacity(count);
        partition(pieces, count, &mut cells);
        cells.sort_by(|a, b| b.demand.total_cmp(&a.demand));
        let mut sites = vec![Point::origin(); count];
        for (facility, cell) in facilities.into_iter().zip(cells) {
            sites[facility] = model.bounding_box.clamp(cell.at);
        }
        let is_finite =
            prices.iter().chain(sites.iter().flat_map(|site| site.iter())).all(|x| x.is_finite());
        is_finite.then_some(Self { sites, prices })
    }
}

/// The least saving at which the `capacities` suffice, and how many facilities each of the `demands` then
/// needs. Both lists are used up in order. `wanted` gives the load that makes a saving around a demand.
fn allot(
    demands: &[f64],
    capacities: &[f64],
    sparsest: f64,
    wanted: impl Fn(usize, f64) -> f64,
) -> (f64, Vec<f64>) {
    let count = capacities.len();
    let needs = |saving: f64| {
        let mut used = 0.0_f64;
        let need = |(at, &demand): (usize, &f64)| {
            let (wanted, before, mut left) = (wanted(at, saving), used, demand);
            while left > 0.0 {
                let rank = (used as usize).min(count - 1);
                let load = capacities[rank].min(wanted);
                let room = (rank + 1) as f64 - used;
                (used, left) = match rank + 1 == count || left < room * load {
                    true => (used + left / load, 0.0),
                    false => ((rank + 1) as f64, left - room * load),
                };
            }
            used - before
        };
        demands.iter().enumerate().map(need).collect::<Vec<_>>()
    };
    let (mut low, mut high) = (tuning::SAVINGS.0 * sparsest, tuning::SAVINGS.1 * sparsest);
    for _ in 0..tuning::BISECTIONS {
        let middle = low.sqrt() * high.sqrt();
        let is_too_low = needs(middle).iter().sum::<f64>() > count as f64 * (1.0 + 1e-9);
        *(if is_too_low { &mut low } else { &mut high }) = middle;
    }
    (high, needs(high))
}

/// The cost of serving the demand nearest to a customer, as a convex function of the load. Each piece
/// has the load and the cost at its end, and its slope, which is a distance.
#[derive(Clone, Debug, Default)]
struct Curve(Vec<(f64, f64, f64)>);

impl Curve {
    /// Beyond the last piece, the curve keeps its slope.
    fn cost(&self, load: f64) -> f64 {
        let at = self.0.partition_point(|piece| piece.0 < load).min(self.0.len() - 1);
        let (end, cost, slope) = self.0[at];
        (cost + slope * (load - end)).max(0.0)
    }

    /// The load at which a facility makes this `saving`; infinite if that is beyond the curve.
    fn load_saving(&self, saving: f64) -> f64 {
        let at = self.0.partition_point(|(load, cost, slope)| load * slope - cost < saving).max(1);
        if at < self.0.len() { self.0[at - 1].0 } else { f64::INFINITY }
    }

    /// The least price from any of these capacities, each of which comes with its saving.
    fn price(&self, sizes: &[(f64, f64)]) -> f64 {
        let price = |&(capacity, saving): &(f64, f64)| {
            let load = self.load_saving(saving).min(capacity);
            (saving + self.cost(load)) / load
        };
        sizes.iter().map(price).fold(f64::INFINITY, f64::min)
    }
}

/// Each customer's curve up to this `load`, in this `unit` of demand.
fn curves(model: &Model, unit: f64, load: f64, budget: &Budget) -> Option<Vec<Curve>> {
    let mut clusters = Aggregation::new(model, Priority::Cost);
    clusters.refine(model.customers() / tuning::NEIGHBOURS, budget);
    let (load, metric) = (Load { least: load * unit, most: load * unit }, model.metric);
    let root = |distance: f64| if metric == Metric::Squared { distance.sqrt() } else { distance };
    let found = budget.map(clusters.groups(), |group| {
        if budget.is_spent() {
            return None;
        }
        // By the triangle inequality, one search finds the near demand of the whole group.
        let (mut distances, mut shipments) = (vec![0.0; model.customers()], Vec::new());
        model.unit_costs(&model.facilities[0], model.point(group[0]), &mut distances);
        continuous::fill(&distances, &model.demands, load, &mut shipments);
        let radius = shipments.iter().fold(0.0, |most, to| distances[to.0].max(most));
        let extent = group.iter().fold(0.0, |most, &at| distances[at].max(most));
        let reach = (root(radius) + 2.0 * root(extent)) * (1.0 + 1e-9);
        let near: Vec<_> =
            (0..distances.len()).filter(|&at| root(distances[at]) <= reach).collect();
        let demands: Vec<_> = near.iter().map(|&at| model.demands[at]).collect();
        let curve = |customer: usize| {
            let distance = |&to: &usize| metric.distance(model.point(customer), model.point(to));
            let distances: Vec<_> = near.iter().map(distance).collect();
            continuous::fill(&distances, &demands, load, &mut shipments);
            let pieces = shipments.iter().scan((0.0, 0.0), |(load, cost), &(to, amount)| {
                (*load, *cost) = (*load + amount / unit, *cost + amount / unit * distances[to]);
                Some((*load, *cost, distances[to]))
            });
            (customer, Curve(pieces.collect()))
        };
        Some(group.into_iter().map(curve).collect::<Vec<_>>())
    });
    let mut curves = vec![Curve::default(); model.customers()];
    for group in found {
        group?.into_iter().for_each(|(customer, curve)| curves[customer] = curve);
    }
    curves.iter().all(|curve| curve.0.first().is_some_and(|piece| piece.0 > 0.0)).then_some(curves)
}

/// Adds `count` cells that need equally many facilities, by recursive bisection of the `pieces`.
fn partition(mut pieces: Vec<Piece>, count: usize, cells: &mut Vec<Piece>) {
    let demand: f64 = pieces.iter().map(|piece| piece.demand).sum();
    let facilities: f64 = pieces.iter().map(|piece| piece.facilities).sum();
    let mean = |value: &dyn Fn(&Piece) -> Vector| {
        pieces.iter().map(|piece| piece.demand / demand * value(piece)).sum::<Vector>()
    };
    let at = Point::from(mean(&|piece| piece.at.coords));
    if count == 1 {
        return cells.push(Piece { at, demand, facilities });
    }
    let axis = mean(&|piece| (piece.at - at).map(|x| x * x)).imax();
    pieces.sort_by(|a, b| a.at[axis].total_cmp(&b.at[axis]));
    let (mut left, mut cut) = (facilities * (count / 2) as f64 / count as f64, 0);
    while cut + 1 < pieces.len() && pieces[cut].facilities < left {
        (left, cut) = (left - pieces[cut].facilities, cut + 1);
    }
    // Both halves get a part of the piece on the cut, so neither is empty.
    let (whole, mut upper) = (pieces[cut], pieces.split_off(cut));
    let part = |share: f64| Piece {
        demand: share * whole.demand,
        facilities: share * whole.facilities,
        ..whole
    };
    let share = (left / whole.facilities).clamp(1e-6, 1.0 - 1e-6);
    pieces.push(part(share));
    upper[0] = part(1.0 - share);
    partition(pieces, count / 2, cells);
    partition(upper, count - count / 2, cells);
}
