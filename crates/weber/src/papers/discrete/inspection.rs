//! The best candidate site of each facility at given prices: the thesis's Figure 6.2.

use crate::geometry::Point;
use crate::geometry::metric::Metric;
use crate::model::error::SolveError;
use crate::model::facility::Facility;
use crate::model::reduced::Model;
use crate::tuning::limits as tuning;
use allocation::continuous::{self, KnapsackBounds, LANES, Lanes, lanes};
use location_control::Budget;
use multiversion::multiversion;

/// A lower bound on the knapsack of each class of facilities at each candidate.
///
/// When prices change, a bound falls by no more than the most that any shipment gains. So a site is
/// looked at again only once its bound has fallen below the best value.
#[derive(Debug)]
pub(super) struct Inspection<'a> {
    model: &'a Model,
    candidates: &'a [Point],
    /// For each block of candidates, the distance to each customer. Empty if there are too many.
    distances: Vec<Vec<Lanes>>,
    known: Vec<ClassBounds>,
    prices: Vec<f64>,
}

#[derive(Clone, Debug)]
struct ClassBounds {
    blocks: Vec<KnapsackBounds>,
    /// The best candidate and its value.
    best: (usize, f64),
}

impl<'a> Inspection<'a> {
    pub(super) fn new(model: &'a Model, candidates: &'a [Point]) -> Result<Self, SolveError> {
        let pairs = candidates.len().saturating_mul(model.classes.len());
        SolveError::check_size(
            "pairs of a facility and a candidate site",
            pairs,
            tuning::MAX_CANDIDATE_PAIRS,
        )?;
        let unknown =
            KnapsackBounds { values: [f64::NEG_INFINITY; LANES], thresholds: [0.0; LANES] };
        let blocks = vec![unknown; candidates.len().div_ceil(LANES)];
        let kept = candidates.len().saturating_mul(model.customers()) <= tuning::MAX_KEPT_DISTANCES;
        let distances = candidates.chunks(LANES).filter(|_| kept).map(|_| Vec::new()).collect();
        let known = vec![ClassBounds { blocks, best: (0, 0.0) }; model.classes.len()];
        Ok(Self { model, candidates, distances, known, prices: vec![0.0; model.customers()] })
    }

    /// A lower bound on a class's knapsack at a candidate, at the last prices.
    pub(super) fn value(&self, class: usize, candidate: usize) -> f64 {
        self.known[class].blocks[candidate / LANES].values[candidate % LANES]
    }

    /// A class's best candidate at the last prices, and a lower bound on its value.
    pub(super) fn best(&self, class: usize) -> (usize, f64) {
        self.known[class].best
    }

    /// Finds each class's best candidate. With `thorough`, every value is exact. If the budget runs
    /// out, the bounds are valid but may be minus infinity.
    pub(super) fn inspect(&mut self, prices: &[f64], thorough: bool, budget: &Budget) {
        let (model, candidates) = (self.model, self.candidates);
        for (kept, sites) in self.distances.iter_mut().zip(candidates.chunks(LANES)) {
            if kept.is_empty() && !budget.is_spent() {
                measure(model, sites, kept);
            }
        }
        let falls: Vec<f64> = self.prices.iter().zip(prices).map(|(old, new)| old - new).collect();
        let size =
            |(at, demand): (usize, &f64)| demand * (self.prices[at].abs() + prices[at].abs());
        let rounding = 1e-13 * model.demands.iter().enumerate().map(size).sum::<f64>();
        self.prices.copy_from_slice(prices);
        let distances = &self.distances;
        let update = |(class, known): (usize, &mut ClassBounds)| {
            let facility = model.representative(class);
            let drift =
                continuous::fill(&falls, &model.demands, facility.load, &mut Vec::new()) - rounding;
            let (mut fresh, mut values) = (Vec::new(), Vec::new());
            let (count, first) = (known.blocks.len(), known.best.0 / LANES);
            let (mut best, mut spent) = ((known.best.0, f64::INFINITY), false);
            for (turn, block) in (first..count).chain(0..first).enumerate() {
                let knapsacks = &mut known.blocks[block];
                knapsacks.values = lanes(|k| knapsacks.values[k] + drift);
                if thorough || knapsacks.values.iter().any(|&value| value < best.1) {
                    spent = spent || ((turn % 16 == 0 || prices.len() > 256) && budget.is_spent());
                    if !spent {
                        let sites =
                            &candidates[block * LANES..candidates.len().min((block + 1) * LANES)];
                        let kept = distances.get(block).filter(|kept| !kept.is_empty());
                        let distances = kept.unwrap_or_else(|| {
                            measure(model, sites, &mut fresh);
                            &fresh
                        });
                        reduce(distances, facility, prices, &mut values);
                        let enough = [if thorough { f64::INFINITY } else { best.1 }; LANES];
                        *knapsacks = continuous::bound_lanes(
                            &values,
                            &model.demands,
                            facility.load,
                            &knapsacks.thresholds,
                            &enough,
                        );
                    }
                }
                for (candidate, &value) in (block * LANES..candidates.len()).zip(&knapsacks.values)
                {
                    if value < best.1 {
                        best = (candidate, value);
                    }
                }
            }
            known.best = best;
        };
        let classes = self.known.iter_mut().enumerate();
        if candidates.len() * prices.len() * model.classes.len() < tuning::PARALLEL_INSPECTION {
            classes.for_each(update);
        } else {
            budget.map(classes, update);
        }
    }
}

/// The distance from each customer to these sites, the last of which fills the spare lanes.
fn measure(model: &Model, sites: &[Point], out: &mut Vec<Lanes>) {
    let [xs, ys] = [0, 1].map(|axis| lanes(|k| sites[k.min(sites.len() - 1)][axis]));
    out.clear();
    out.extend(model.points().map(|point| match model.metric {
        Metric::L2 => lanes(|k| Metric::L2.distance(Point::new(xs[k], ys[k]), point)),
        Metric::L1 => lanes(|k| Metric::L1.distance(Point::new(xs[k], ys[k]), point)),
        metric => lanes(|k| metric.distance(Point::new(xs[k], ys[k]), point)),
    }));
}

/// Unit costs less prices.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn reduce(distances: &[Lanes], facility: &Facility, prices: &[f64], out: &mut Vec<Lanes>) {
    out.resize(distances.len(), [0.0; LANES]);
    let terms = facility.rates.iter().zip(prices);
    for ((out, distance), (rate, price)) in out.iter_mut().zip(distances).zip(terms) {
        *out = lanes(|k| rate * distance[k] + (facility.charge - price));
    }
}
