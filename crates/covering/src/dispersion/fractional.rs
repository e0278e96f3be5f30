//! A bound for points from a fractional cover by balls.
//!
//! A ball whose diameter is the distance in question holds at most one site of a solution that is
//! better. So if balls with values cover every site at least once, no such solution has more sites
//! than the values sum to. The covering LP is solved on a net of the sites, which grows on demand.

use super::model::{Geometry, Space};
use super::tuning::{COVER_ITERATIONS, COVER_PASSES, MOST_NET_SITES, PARTNERS};
use crate::unicost::{Iterate, PrimalDual, Runs, merge};
use location_control::Budget;
use location_core::unstable::{Point, PointTree, squared_chord};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

/// No more free sites than this can open without a conflict at the `limit`. The net has about
/// `density` sites in a ball. It is `None` for a table, if the net is too large, or if the budget
/// runs out.
pub(super) fn most_sites(
    space: &Space,
    limit: f64,
    density: f64,
    work: &mut usize,
    budget: &Budget,
) -> Option<f64> {
    let Geometry::Points(_, all) = &space.geometry else { return None };
    // The margin exceeds the rounding of any chord, so two sites in a ball do conflict.
    let (sites, radius) = (all.subset(&space.clear_sites(limit)), 0.25 * limit * (1.0 - 1e-12));
    let mut net = thin(sites.points(), limit / density);
    if net.len() > MOST_NET_SITES || limit < 1e-200 {
        return None;
    }
    let centres = centres(&sites.subset(&net), limit, budget.seed());
    let mut start =
        Iterate { values: vec![0.0; centres.points().len()], duals: vec![0.0; net.len()] };
    let mut most = f64::INFINITY;
    for _ in 0..COVER_PASSES {
        let (tree, mut matrix) = (sites.subset(&net), Runs::new(net.len()));
        for &centre in centres.points() {
            tree.runs_within(centre, radius, |run| matrix.extend(run));
            matrix.end_column();
        }
        *work += 40 * matrix.count() + 300 * sites.points().len();
        let mut solver = PrimalDual::new(matrix, start);
        if !solver.run(COVER_ITERATIONS, work, usize::MAX, budget) {
            return most.is_finite().then_some(most);
        }
        let Iterate { values, duals } = solver.latest;
        let supplies = centres.sums(&values, &sites, radius, budget)?;
        most = most.min(repaired_total(&values, &centres, &supplies, &sites, radius, budget)?);
        if most < space.count as f64 - 1.0 {
            break;
        }
        let mut all_duals = vec![0.0; supplies.len()];
        net.iter().zip(duals).for_each(|(&site, dual)| all_duals[site as usize] = dual);
        let ends =
            net.iter().copied().zip(net.iter().copied().skip(1).chain([supplies.len() as u32]));
        let worst = |(first, end): (u32, u32)| {
            (first..end).min_by(|&a, &b| supplies[a as usize].total_cmp(&supplies[b as usize]))
        };
        let short: Vec<_> =
            ends.filter_map(worst).filter(|&site| supplies[site as usize] < 0.99).collect();
        merge(&mut net, short);
        start =
            Iterate { values, duals: net.iter().map(|&site| all_duals[site as usize]).collect() };
    }
    Some(most)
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
        if factors[site] == 0.0 && !is_held[site] {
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
fn centres(net: &PointTree, limit: f64, seed: u64) -> PointTree {
    let (rng, mut centres, mut near) =
        (&mut ChaCha8Rng::seed_from_u64(seed), Vec::new(), Vec::new());
    for point in net.points() {
        near.clear();
        net.within(*point, limit, |at| near.push(net.points()[at]));
        let middle = |other: &Point| std::array::from_fn(|axis| point[axis].midpoint(other[axis]));
        centres.push(*point);
        centres.extend(near.sample(rng, (PARTNERS / near.len().max(1)).max(1)).map(middle));
    }
    PointTree::new(centres)
}
