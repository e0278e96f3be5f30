//! A bound for points from a fractional cover by balls.
//!
//! A ball whose diameter is the distance in question holds at most one site of a solution that is
//! better. So if balls with values cover every site at least once, no such solution has more sites
//! than the values sum to. The covering LP is solved in passes on some of the sites and balls, and
//! each pass adds those that its solution violates.

use super::model::{Geometry, Space};
use super::tuning::{COVER_ITERATIONS, IDLE_LOAD, MOST_NET_SITES, NET_DENSITY, PARTNERS, SHIFTS};
use crate::unicost::{Iterate, PrimalDual, Runs, merge};
use location_control::Budget;
use location_core::unstable::{Point, PointTree, squared_chord};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The covering LP between passes. The limit may change from one to the next.
pub(super) struct FractionalCover<'a> {
    space: &'a Space<'a>,
    sites: &'a PointTree,
    /// The sites whose rows are in the LP, in ascending order.
    net: Vec<u32>,
    /// Each site's dual.
    duals: Vec<f64>,
    centres: PointTree,
    values: Vec<f64>,
    rng: ChaCha8Rng,
}

impl<'a> FractionalCover<'a> {
    /// Starts on an even net for about this `limit`. It is `None` for a table, or if the net is too large.
    pub(super) fn new(space: &'a Space<'a>, limit: f64, seed: u64) -> Option<Self> {
        let Geometry::Points(_, sites) = &space.geometry else { return None };
        let net = Some(thin(sites.points(), limit / NET_DENSITY))
            .filter(|net| net.len() <= MOST_NET_SITES)?;
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let centres = centres(&sites.subset(&net), limit, &mut rng);
        let (duals, values) = (vec![0.0; sites.points().len()], vec![0.0; centres.points().len()]);
        Some(Self { space, sites, net, duals, centres, values, rng })
    }

    /// Makes a pass. No more free sites than it returns can open without a conflict at the `limit`.
    /// It is `None` if the budget runs out, or if the limit is so small that chords underflow.
    pub(super) fn pass(&mut self, limit: f64, work: &mut usize, budget: &Budget) -> Option<f64> {
        // The margin exceeds the rounding of any chord, so two sites in a ball do conflict.
        let radius = Some(0.25 * limit * (1.0 - 1e-12)).filter(|&radius| radius > 1e-200)?;
        let is_clear = |site: usize| self.space.clearances[site] > limit;
        self.net.retain(|&site| is_clear(site as usize));
        let (net, mut matrix) = (self.sites.subset(&self.net), Runs::new(self.net.len()));
        for &centre in self.centres.points() {
            net.runs_within(centre, radius, |run| matrix.extend(run));
            matrix.end_column();
        }
        *work += 60 * matrix.count() + 100 * self.duals.len();
        let duals = self.net.iter().map(|&site| self.duals[site as usize]).collect();
        let mut solver = PrimalDual::new(matrix, Iterate { values: self.values.clone(), duals });
        solver.run(COVER_ITERATIONS, work, usize::MAX, budget).then_some(())?;
        let Iterate { values, duals } = solver.latest;
        self.net.iter().zip(&duals).for_each(|(&site, &dual)| self.duals[site as usize] = dual);

        let mut supplies = self.centres.sums(&values, self.sites, radius, budget)?;
        (0..supplies.len())
            .filter(|&site| !is_clear(site))
            .for_each(|site| supplies[site] = f64::INFINITY);
        let most = repaired_total(&values, &self.centres, &supplies, self.sites, radius, budget)?;
        self.renew_balls((&net, &duals), values, radius, budget)?;
        self.renew_net(&supplies, radius);
        Some(most)
    }

    /// Drops the balls that are far from paying. Beside each ball in use it tries some that are
    /// shifted a little towards a site, and adds the one of greatest load if that is above one.
    fn renew_balls(
        &mut self,
        (net, duals): (&PointTree, &[f64]),
        values: Vec<f64>,
        radius: f64,
        budget: &Budget,
    ) -> Option<()> {
        let (mut trials, mut near) = (Vec::new(), Vec::new());
        for (centre, &value) in self.centres.points().iter().zip(&values) {
            trials.push(*centre);
            if value > 0.0 {
                near.clear();
                net.within(*centre, 2.0 * radius, |site| near.push(net.points()[site]));
                trials.extend((0..SHIFTS).map(|_| {
                    let (to, step) = (
                        near.choose(&mut self.rng).unwrap_or(centre),
                        self.rng.random_range(0.0..0.3),
                    );
                    std::array::from_fn(|axis| centre[axis] + step * (to[axis] - centre[axis]))
                }));
            }
        }
        let trials = PointTree::new(trials);
        let loads = net.sums(duals, &trials, radius, budget)?;
        let mut trials = trials.points().iter().zip(loads);
        let mut balls = Vec::new();
        for value in values {
            let (&centre, load) = trials.next()?;
            balls.extend((value > 0.0 || load > IDLE_LOAD).then_some((centre, value)));
            let shifted = trials.by_ref().take(if value > 0.0 { SHIFTS } else { 0 });
            let best = shifted.max_by(|a, b| a.1.total_cmp(&b.1));
            balls.extend(
                best.filter(|best| best.1 > load.max(1.0) + 0.01).map(|best| (*best.0, 0.0)),
            );
        }
        let centres;
        (centres, self.values) = balls.into_iter().unzip();
        self.centres = PointTree::new(centres);
        Some(())
    }

    /// Drops the sites that are amply covered, and adds the least covered of each cell of the net.
    fn renew_net(&mut self, supplies: &[f64], radius: f64) {
        let cells = thin(self.sites.points(), 4.0 * radius / NET_DENSITY);
        let ends =
            cells.iter().copied().zip(cells.iter().copied().skip(1).chain([supplies.len() as u32]));
        let supply = |site: u32| supplies[site as usize];
        let worst = |(first, end): (u32, u32)| {
            (first..end).min_by(|&a, &b| supply(a).total_cmp(&supply(b)))
        };
        self.net.retain(|&site| self.duals[site as usize] > 0.0 || supply(site) < 1.2);
        merge(&mut self.net, ends.filter_map(worst).filter(|&site| supply(site) < 0.99));
    }
}

/// The total of the `values` once they are raised to cover every site. Each ball is divided by the
/// least supply of its sites. A site with less than half gets a ball of its own instead.
fn repaired_total(
    values: &[f64],
    centres: &PointTree,
    supplies: &[f64],
    sites: &PointTree,
    radius: f64,
    budget: &Budget,
) -> Option<f64> {
    let factors: Vec<_> =
        supplies.iter().map(|&supply| if supply >= 0.5 { supply.recip() } else { 0.0 }).collect();
    let peaks = sites.maxima(&factors, centres, radius, budget)?;
    let raised: f64 = values.iter().zip(peaks).map(|(value, peak)| value * peak).sum();
    let (mut is_held, mut own) = (vec![false; supplies.len()], 0.0);
    for (site, &point) in sites.points().iter().enumerate() {
        if supplies[site] < 0.5 && !is_held[site] {
            sites.runs_within(point, radius, |run| is_held[run].fill(true));
            own += 1.0;
        }
    }
    Some((raised + own) * (1.0 + 4.0 * (values.len() + 2) as f64 * f64::EPSILON))
}

/// Walks along the curve, and keeps a point whenever its squared chord to the last exceeds `spacing`.
fn thin(points: &[Point], spacing: f64) -> Vec<u32> {
    let mut kept: Vec<u32> = Vec::new();
    for (at, point) in (0..).zip(points) {
        if kept.last().is_none_or(|&last| squared_chord(&points[last as usize], point) > spacing) {
            kept.push(at);
        }
    }
    kept
}

/// The centres of the balls: each site of the `net`, and the middles between it and a few that it
/// conflicts with. Where sites are sparse, the best balls are centred on none.
fn centres(net: &PointTree, limit: f64, rng: &mut ChaCha8Rng) -> PointTree {
    let (mut centres, mut near) = (Vec::new(), Vec::new());
    for point in net.points() {
        near.clear();
        net.within(*point, limit, |at| near.push(net.points()[at]));
        let middle = |other: &Point| std::array::from_fn(|axis| point[axis].midpoint(other[axis]));
        centres.push(*point);
        centres.extend(near.sample(rng, (PARTNERS / near.len().max(1)).max(1)).map(middle));
    }
    PointTree::new(centres)
}
