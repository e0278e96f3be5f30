//! The first columns of the master.

use super::pricing::Cluster;
use discrete::TruncatedCosts;
use location_control::Budget;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// The papers' number of first columns. More than one a site only slows the first solves.
const MOST_COLUMNS: usize = 3000;

/// The papers' subroutine IC: the clusters of random sets of `p` sites.
pub(super) fn random_clusters(truncated: &TruncatedCosts, budget: &Budget) -> Vec<Cluster> {
    let (sites, choose) = (truncated.lists().sites(), truncated.costs.choose());
    let mut rng = ChaCha8Rng::seed_from_u64(budget.seed());
    let wanted = MOST_COLUMNS.min(sites);
    let draws = (0..wanted.div_ceil(choose)).take_while(|_| !budget.is_spent());
    let draws = draws.map(|_| rand::seq::index::sample(&mut rng, sites, choose).into_vec());
    draws.flat_map(|medians| clusters(truncated, &medians)).collect()
}

/// Gives each client to the nearest of these medians, and each cluster to its best site.
pub(super) fn clusters(truncated: &TruncatedCosts, medians: &[usize]) -> Vec<Cluster> {
    let (costs, lists) = (truncated.costs, truncated.lists());
    let (nearby, mut found) = (costs.nearby(medians), Vec::new());
    let mut members = vec![Vec::new(); medians.len()];
    for (client, &name) in costs.clients().iter().enumerate() {
        nearby.nearest(name, 1, &mut found);
        found.iter().for_each(|&(median, _)| members[median as usize].push(client));
    }
    let mut gains = vec![0.0; lists.sites()];
    let cluster = |(&median, members): (&usize, Vec<usize>)| {
        let listed = || members.iter().map(|&client| (client, lists.below(client, f64::INFINITY)));
        for (client, sites) in listed() {
            sites.for_each(|(site, cost)| gains[site] += lists.caps[client] - cost);
        }
        let mut best = (median, 0.0);
        for (site, _) in listed().flat_map(|entry| entry.1) {
            let gain = std::mem::take(&mut gains[site]);
            best = if gain > best.1 { (site, gain) } else { best };
        }
        let total =
            |site: usize| members.iter().map(|&client| costs.cost(client, site)).sum::<f64>();
        let site = if total(best.0) < total(median) { best.0 } else { median };
        let served = members.iter().copied().filter(|&c| costs.cost(c, site) < costs.ceiling(c));
        Cluster::set(served.clone().map(|client| costs.cost(client, site)).sum(), served, site)
    };
    medians.iter().zip(members).map(cluster).collect()
}
