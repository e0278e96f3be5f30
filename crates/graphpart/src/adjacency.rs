//! The edges of a covering graph, as METIS wants them.

use crate::{CoveringGraph, Cut};
use metis::Idx;

/// The most pairs of sites to visit, counted once for each client that they share.
const MOST_PAIRS: usize = 4_000_000;
/// The sum of the edges' weights before each is rounded up, which keeps it within 32 bits.
const TOTAL_WEIGHT: f64 = 5e8;

/// A symmetric adjacency list with positive weights.
#[derive(Debug)]
pub(crate) struct Adjacency {
    pub(crate) starts: Vec<Idx>,
    pub(crate) neighbours: Vec<Idx>,
    pub(crate) weights: Vec<Idx>,
}

impl Adjacency {
    /// Joins all the sites of each client, as far as [`MOST_PAIRS`] allows. Beyond that, the sites
    /// of a large client stand in a ring, and each is joined to a few at even distances. The work is
    /// thus linear in the size of the graph.
    pub(crate) fn new(graph: &CoveringGraph, cut: Cut) -> Self {
        let sizes = || graph.clients().map(|(sites, _)| sites.len());
        let pairs = |reach: usize| sizes().map(|size| size * size.min(2 * reach)).sum::<usize>();
        let mut reach = sizes().max().unwrap_or(0).max(1);
        while reach > 1 && pairs(reach) > MOST_PAIRS {
            reach /= 2;
        }

        let (mut starts, mut neighbours, mut weights) = (vec![0], Vec::new(), Vec::new());
        let largest = graph.demands.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let mut sums = vec![None; graph.site_count()];
        for clients in graph.incidence() {
            let first = neighbours.len();
            for (client, at) in clients {
                let (sites, at) = (graph.sites_of(client as usize), at as usize);
                let (size, half) = (sites.len(), sites.len() / 2);
                let steps = (1..half + 1).step_by(half.div_ceil(reach).max(1));
                // A client that is cut down the middle loses edges worth about its demand.
                let share = graph.demands[client as usize] / largest / (size * steps.len()) as f64;
                for other in steps.flat_map(|step| [at + step, at + size - step]) {
                    let other = sites[other % size] as usize;
                    neighbours.extend(sums[other].is_none().then_some(other as Idx));
                    *sums[other].get_or_insert(0.0) += share;
                }
            }
            weights
                .extend(neighbours[first..].iter().filter_map(|&site| sums[site as usize].take()));
            starts.push(neighbours.len() as Idx);
        }
        let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let whole = |weight: f64| match cut {
            Cut::Edges => 1,
            Cut::Demand => (weight / total * TOTAL_WEIGHT) as Idx + 1,
        };
        Self { starts, neighbours, weights: weights.into_iter().map(whole).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_client_with_very_many_sites_gives_few_and_symmetric_edges() {
        let mut graph = CoveringGraph::new(20_000);
        graph.add_client(&(0..20_000).collect::<Vec<_>>(), 3.0).unwrap();
        graph.add_client(&[0, 5, 9, 77], 1.0).unwrap();
        let Adjacency { starts, neighbours, weights } = Adjacency::new(&graph, Cut::Demand);
        assert!((20_000..=MOST_PAIRS).contains(&neighbours.len()));
        let edges = |site: Idx| starts[site as usize] as usize..starts[site as usize + 1] as usize;
        for (site, at) in (0..100).flat_map(|site| edges(site).map(move |at| (site, at))) {
            let mut back = edges(neighbours[at]).filter(|&back| neighbours[back] == site);
            assert_eq!(back.next().map(|back| weights[back]), Some(weights[at]));
            assert!(neighbours[at] != site && back.next().is_none());
        }
    }
}
