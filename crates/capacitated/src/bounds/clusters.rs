//! A hierarchy of clusters of sites that compete for the same clients: average linkage, by the
//! nearest-neighbour chain algorithm (Murtagh 1983).
//!
//! The likeness of two sites is the cosine between their profits from the clients.

use crate::model::Model;
use crate::tuning;
use std::ops::Range;

/// A binary tree over the free sites. The first clusters are single sites, and each cluster comes
/// before its parent.
#[derive(Debug)]
pub(crate) struct Clusters {
    /// The sites in an order in which each cluster is a range.
    order: Vec<usize>,
    ranges: Vec<Range<usize>>,
    parents: Vec<Option<usize>>,
}

impl Clusters {
    /// Each free site alone.
    pub(crate) fn singletons(model: &Model) -> Self {
        let order: Vec<_> = model.free_sites().collect();
        let ranges = (0..order.len()).map(|at| at..at + 1).collect();
        Self { parents: vec![None; order.len()], order, ranges }
    }

    /// The hierarchy at these multipliers of the clients, unless the sites are too many.
    pub(crate) fn new(model: &Model, multipliers: &[f64]) -> Self {
        let Self { order: sites, mut parents, .. } = Self::singletons(model);
        if sites.len() > tuning::MOST_CLUSTERED {
            return Self::singletons(model);
        }
        let merges = link(likeness(model, &sites, multipliers), sites.len());
        let mut sizes = vec![1; sites.len()];
        for &(a, b) in &merges {
            (parents[a], parents[b]) = (Some(sizes.len()), Some(sizes.len()));
            sizes.push(sizes[a] + sizes[b]);
            parents.push(None);
        }
        let mut starts = vec![0; sizes.len()];
        for (at, &(a, b)) in merges.iter().enumerate().rev() {
            let start = starts[sites.len() + at];
            (starts[a], starts[b]) = (start, start + sizes[a]);
        }
        let mut order = sites.clone();
        sites.iter().zip(&starts).for_each(|(&site, &start)| order[start] = site);
        let ranges = starts.iter().zip(sizes).map(|(&start, size)| start..start + size).collect();
        Self { order, ranges, parents }
    }

    pub(crate) fn sites(&self, cluster: usize) -> &[usize] {
        &self.order[self.ranges[cluster].clone()]
    }

    pub(crate) fn parent(&self, cluster: usize) -> Option<usize> {
        self.parents[cluster]
    }

    /// The sum of a `value` over the sites of each cluster.
    pub(crate) fn sums(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut sums = vec![0.0; self.ranges.len()];
        for cluster in 0..sums.len() {
            if let [site] = self.sites(cluster) {
                sums[cluster] = value(*site);
            }
            if let Some(parent) = self.parents[cluster] {
                sums[parent] += sums[cluster];
            }
        }
        sums
    }
}

/// The square matrix of cosines between these sites, from an even sample of the clients.
fn likeness(model: &Model, sites: &[usize], multipliers: &[f64]) -> Vec<f32> {
    let count = sites.len();
    let mut positions = vec![None; model.sites.len()];
    sites.iter().enumerate().for_each(|(at, &site)| positions[site] = Some(at));
    let gainful = |client: usize| {
        let pairs = &model.lists[client].pairs;
        &pairs[..pairs.partition_point(|pair| pair.1 < multipliers[client])]
    };
    let clients = 0..model.clients.len();
    let work: usize = clients.clone().map(|client| gainful(client).len().pow(2)).sum();
    let scale = multipliers[clients.clone()].iter().fold(f64::MIN_POSITIVE, |a, &b| a.max(b));
    let mut products = vec![0.0; count * count];
    for client in clients.step_by(1 + work / tuning::LIKENESS_WORK) {
        let profit = |&(site, cost): &(u32, f64)| {
            Some((positions[site as usize]?, ((multipliers[client] - cost) / scale) as f32))
        };
        let profits: Vec<_> = gainful(client).iter().filter_map(profit).collect();
        for &(a, first) in &profits {
            profits.iter().for_each(|&(b, second)| products[a * count + b] += first * second);
        }
    }
    let length = |at: usize| products[at * count + at].max(f32::MIN_POSITIVE.sqrt()).sqrt();
    let lengths: Vec<f32> = (0..count).map(length).collect();
    for (row, own) in products.chunks_mut(count.max(1)).zip(&lengths) {
        row.iter_mut().zip(&lengths).for_each(|(product, other)| *product /= own * other);
    }
    products
}

/// The two clusters that each further cluster joins, given the `likeness` of the first `count`.
fn link(mut likeness: Vec<f32>, count: usize) -> Vec<(usize, usize)> {
    // A merged cluster takes over the row of one of its parts.
    let mut rows: Vec<_> = (0..count).collect();
    let (mut clusters, mut sizes) = (rows.clone(), vec![1.0; count]);
    let (mut chain, mut merges) = (Vec::new(), Vec::new());
    while rows.len() > 1 {
        let a = chain.pop().unwrap_or(rows[0]);
        let (own, before) = (&likeness[a * count..][..count], chain.last().copied());
        // A tie goes to the one before in the chain, so that the chain cannot cycle.
        let others = rows.iter().copied().filter(|&row| row != a && !chain.contains(&row));
        let Some(b) = others.chain(before).max_by(|&x, &y| own[x].total_cmp(&own[y])) else {
            break;
        };
        if before != Some(b) {
            chain.extend([a, b]);
            continue;
        }
        chain.pop();
        rows.retain(|&row| row != b);
        let share = sizes[a] / (sizes[a] + sizes[b]);
        for &row in &rows {
            let mean =
                share * likeness[a * count + row] + (1.0 - share) * likeness[b * count + row];
            (likeness[a * count + row], likeness[row * count + a]) = (mean, mean);
        }
        merges.push((clusters[a], clusters[b]));
        (clusters[a], sizes[a]) = (count + merges.len() - 1, sizes[a] + sizes[b]);
    }
    merges
}
