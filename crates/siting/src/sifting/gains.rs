//! Upper bounds on the Lagrangean gains of all sites, with no list of pairs.

use crate::tuning;
use discrete::{Costs, Curve, NeighbourLists};
use location_control::Budget;
use location_core::unstable::{Chords, GainOracle};

/// What the sites gain at some multipliers.
pub(super) struct Gains {
    /// The sum of the multipliers.
    pub(super) base: f64,
    /// No site gains more than this.
    pub(super) bounds: Vec<f64>,
    /// About what each site gains.
    pub(super) estimates: Vec<f64>,
}

/// Which gains must be known closely.
pub(super) struct Accuracy<'r> {
    /// The sites, with neighbours together.
    pub(super) order: &'r [usize],
    /// A site's gain matters only above this.
    pub(super) thresholds: &'r [f64],
    /// The share by which a gain that matters may be overestimated.
    pub(super) tolerance: f64,
    /// About the number of sites in a solution.
    pub(super) open: usize,
}

impl Gains {
    fn exact(levels: &[f64], gains: Vec<f64>) -> Self {
        Self { base: levels.iter().sum(), estimates: gains.clone(), bounds: gains }
    }

    /// The gains at these `levels`, which are at most the ceilings, unless the budget runs out.
    pub(super) fn new(
        costs: &Costs,
        levels: &[f64],
        accuracy: &Accuracy,
        budget: &Budget,
    ) -> Option<Self> {
        let gains = match (Chords::new(costs.instance()), costs.curve()) {
            (None, _) => Self::exact(levels, client_by_client(costs, levels, budget)),
            (Some(chords), Curve::Linear { reach }) => {
                linear(costs, chords, levels, reach, accuracy, budget)?
            }
            (Some(chords), Curve::Step { radius }) => {
                Self::exact(levels, step(costs, chords, levels, radius, budget)?)
            }
            (Some(_), Curve::Fade { radius, end }) => {
                Self::exact(levels, fade(costs, levels, [radius, end], budget)?)
            }
        };
        (!budget.is_spent()).then_some(gains)
    }

    /// The gains of the sites in these `batches`, each in ascending order and with lists that start at
    /// this `length`. That suits a network, whose searches are fast only for all clients together.
    /// Any other site may gain the whole base.
    pub(super) fn in_batches(
        costs: &Costs,
        levels: &[f64],
        batches: impl Iterator<Item = Vec<usize>>,
        length: usize,
        budget: &Budget,
    ) -> Self {
        let (base, count) = (levels.iter().sum(), costs.sites().len());
        let mut gains = Self { base, bounds: vec![base; count], estimates: vec![0.0; count] };
        for sites in batches.take_while(|_| !budget.is_spent()) {
            let narrowed = costs.narrowed(&sites);
            let mut lists = NeighbourLists::new(&narrowed, length, budget);
            lists.grow(|client| levels[client], budget);
            let (mut sums, mut unlisted) = (vec![0.0; sites.len()], 0.0);
            for (client, &level) in levels.iter().enumerate() {
                unlisted += (level - lists.get(client).cap()).max(0.0);
                lists.get(client).below(level).for_each(|(site, cost)| sums[site] += level - cost);
            }
            for (&site, sum) in sites.iter().zip(sums) {
                (gains.bounds[site], gains.estimates[site]) = (sum + unlisted, sum);
            }
        }
        gains
    }
}

/// Searches for the sites below each positive level, in time for their number or for a table's row.
fn client_by_client(costs: &Costs, levels: &[f64], budget: &Budget) -> Vec<f64> {
    let length = levels.len().div_ceil(budget.threads()).max(1);
    let parts = budget.map(levels.chunks(length).enumerate(), |(part, levels)| {
        let (mut gains, mut found) = (vec![0.0; costs.sites().len()], Vec::new());
        let clients = (part * length..).zip(levels).filter(|pair| *pair.1 > 0.0);
        for (client, &level) in clients.take_while(|_| !budget.is_spent()) {
            costs.cheaper_than(client, level, &mut found);
            found.iter().for_each(|&(site, cost)| gains[site as usize] += level - cost);
        }
        gains
    });
    (0..costs.sites().len()).map(|site| parts.iter().map(|part| part[site]).sum()).collect()
}

/// Weighted distances. Near sites share one bound, and a group is halved while its error matters.
fn linear(
    costs: &Costs,
    chords: Chords,
    levels: &[f64],
    reach: f64,
    accuracy: &Accuracy,
    budget: &Budget,
) -> Option<Gains> {
    // The oracle knows no reach. The part of a level beyond it is gained by every site in reach.
    let split = |(&level, weight): (&f64, &f64)| {
        (level.min(weight * reach), (level - weight * reach).max(0.0))
    };
    let (near, far): (Vec<_>, Vec<_>) = levels.iter().zip(costs.weights()).map(split).unzip();
    let has_far = far.iter().any(|&part| part > 0.0);
    let beyond = if has_far {
        step(costs, chords, &far, reach, budget)?
    } else {
        vec![0.0; costs.sites().len()]
    };
    let mut gains = Gains::exact(levels, beyond);
    let mut oracle = costs.gain_oracle()?;
    oracle.set_levels(&near);
    let mut order = accuracy.order.to_vec();
    let size = (order.len() / accuracy.open.max(tuning::LEAST_CELLS))
        .next_power_of_two()
        .max(tuning::LEAST_BATCH);
    let parts = budget.map(order.chunks_mut(size), |sites| {
        let (mut pending, mut found) = (vec![sites], Vec::new());
        while !budget.is_spent()
            && let Some(sites) = pending.pop()
        {
            if sites.len() < tuning::LEAST_GROUP {
                found.extend(sites.iter().map(|&site| (site, [oracle.gain(site); 2])));
                continue;
            }
            let group = oracle.group_gain(sites);
            let threshold = |&site: &usize| accuracy.thresholds[site] - gains.bounds[site];
            let least = sites.iter().map(threshold).fold(f64::INFINITY, f64::min);
            let allowed = (accuracy.tolerance * group.estimate)
                .max(tuning::EXCESS_ERROR * (group.estimate - least));
            if group.bound <= least.max(group.estimate + allowed) {
                // The estimate is surest for the site in the middle, which so comes first.
                let estimate = |site| {
                    if site == group.middle { group.estimate } else { group.estimate.next_down() }
                };
                found.extend(sites.iter().map(|&site| (site, [group.bound, estimate(site)])));
            } else {
                pending.extend(oracle.bisect(sites));
            }
        }
        found
    });
    for (site, [bound, estimate]) in parts.into_iter().flatten() {
        gains.bounds[site] += bound;
        gains.estimates[site] += estimate;
    }
    Some(gains)
}

/// Cover within a radius: a gain is a sum over a ball.
fn step(
    costs: &Costs,
    chords: Chords,
    levels: &[f64],
    radius: f64,
    budget: &Budget,
) -> Option<Vec<f64>> {
    let mut values = vec![0.0; costs.instance().client_count()];
    costs.clients().iter().zip(levels).for_each(|(&client, &level)| values[client] = level);
    let mut clients: Vec<_> = (0..values.len()).filter(|&client| values[client] > 0.0).collect();
    let mut sites = costs.sites().to_vec();
    let (tree, centres) =
        budget.join(|| chords.client_tree(&mut clients), || chords.site_tree(&mut sites));
    let ordered: Vec<_> = clients.iter().map(|&client| values[client]).collect();
    let mut gains = vec![0.0; costs.instance().site_count()];
    sites
        .iter()
        .zip(tree.sums(&ordered, &centres, chords.limit(radius), budget)?)
        .for_each(|(&site, sum)| gains[site] = sum);
    Some(costs.sites().iter().map(|&site| gains[site]).collect())
}

/// Gradual cover. With the slope `s` and the radius `r`, a client gains `(λ + sr − sd)⁺ − (sr − sd)⁺`,
/// which is the difference of two gains of weighted distance.
fn fade(
    costs: &Costs,
    levels: &[f64],
    [radius, end]: [f64; 2],
    budget: &Budget,
) -> Option<Vec<f64>> {
    let slopes: Vec<_> = costs.weights().iter().map(|weight| weight / (end - radius)).collect();
    let mut oracle = GainOracle::new(costs.instance(), costs.clients(), &slopes, costs.sites())?;
    let sites: Vec<_> = (0..costs.sites().len()).collect();
    let [outer, inner] = [1.0, 0.0].map(|share| {
        let level = |(&level, slope): (&f64, &f64)| {
            if level > 0.0 { share * level + slope * radius } else { 0.0 }
        };
        oracle.set_levels(&levels.iter().zip(&slopes).map(level).collect::<Vec<_>>());
        let gains = |sites: &[usize]| -> Vec<f64> {
            sites.iter().take_while(|_| !budget.is_spent()).map(|&site| oracle.gain(site)).collect()
        };
        budget.map(sites.chunks(tuning::LEAST_BATCH), gains).concat()
    });
    // The difference has the rounding errors of both sums, whose terms may be far larger than it is.
    let error = 2.0 * (levels.len() + 8) as f64 * f64::EPSILON;
    Some(
        outer
            .iter()
            .zip(inner)
            .map(|(outer, inner)| (outer * (1.0 + error) - inner).max(0.0))
            .collect(),
    )
}
