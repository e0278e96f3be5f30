//! Seeded instances with costs and groups, and rules on them, for the tests against enumeration.

use location_core::{Instance, Rounding, Rules, SiteRole};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use std::ops::Range;

/// The first `count` seeds, or those of `FACLOC_SOAK=first..end`.
pub(crate) fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = std::env::var("FACLOC_SOAK") else { return 0..count };
    let (first, end) = range.split_once("..").expect("FACLOC_SOAK is first..end");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Numbers that are all one, small integers, tenths, or spread over many orders of magnitude. Some of
/// the last three kinds are zero.
fn amounts(rng: &mut ChaCha8Rng, count: usize) -> Vec<f64> {
    let kind = rng.random_range(0..4);
    let amount = |at| match kind {
        0 => 1.0,
        _ if at > 0 && rng.random_bool(0.1) => 0.0,
        1 => f64::from(rng.random_range(1..5)),
        2 => f64::from(rng.random_range(1..9)) / 10.0,
        _ => 10f64.powf(rng.random_range(-2.0..3.0)),
    };
    (0..count).map(amount).collect()
}

/// An instance in the plane, on the sphere, or from a full or a sparse table that need not be a
/// metric. Its sites are its first clients. It has ties, duplicate points, sites of every role, the
/// groups `a` and `b`, and mostly costs.
pub(crate) fn instance(rng: &mut ChaCha8Rng, clients: usize, sites: usize) -> Instance {
    let grain = *[0.0, 1.0, 15.0].choose(rng).unwrap();
    let number = |rng: &mut ChaCha8Rng| {
        let value = rng.random_range(0.0..80.0);
        if grain > 0.0 { value - value % grain } else { value }
    };
    let points: Vec<_> = (0..clients).map(|_| [number(rng), 2.0 * number(rng) - 80.0]).collect();
    let kind = rng.random_range(0..5);
    let builder = match kind {
        0 | 1 => Instance::planar(points.clone()).sites(points[..sites].to_vec()),
        2 => Instance::geographic(points.clone()).sites(points[..sites].to_vec()),
        _ => {
            let mut entry = |client, site| if client == site { 0.0 } else { number(rng) };
            let rows: Vec<Vec<_>> = (0..clients)
                .map(|client| (0..sites).map(|site| entry(client, site)).collect())
                .collect();
            let pairs = (0..clients * sites).map(|pair| (pair / sites, pair % sites));
            let pairs = pairs.filter(|pair| pair.0 == pair.1 || rng.random_bool(0.8));
            let builder = match kind {
                3 => Instance::matrix(rows),
                _ => Instance::sparse(clients, sites, pairs.map(|(c, s)| (c, s, rows[c][s]))),
            };
            let ids = |count| (0..count).map(|at: usize| format!("p{at}"));
            builder.client_ids(ids(clients)).site_ids(ids(sites))
        }
    };
    let rounding =
        [Rounding::None, Rounding::None, Rounding::Floor, Rounding::Nearest, Rounding::Ceil];
    let mut builder = builder.round(*rounding.choose(rng).unwrap()).weights(amounts(rng, clients));
    if rng.random_bool(0.75) {
        builder = builder.costs(amounts(rng, sites));
    }
    let roles = [SiteRole::Existing, SiteRole::Existing, SiteRole::Required, SiteRole::Forbidden];
    for (role, site) in roles.into_iter().zip(0..).filter(|_| rng.random_bool(0.25)) {
        builder = builder.site_role(role, [site]);
    }
    builder.groups((0..sites).map(|site| ["a", "b", ""][site % 3])).build().unwrap()
}

/// A budget and limits on the groups, each now and then.
pub(crate) fn budget_and_limits(rng: &mut ChaCha8Rng, instance: &Instance) -> Rules {
    let mut rules = Rules::new();
    if let Some(costs) = instance.costs().filter(|_| rng.random_bool(0.25)) {
        rules = rules.budget(
            costs.iter().filter(|_| rng.random_bool(0.5)).fold(0.0, |sum, cost| sum + cost),
        );
    }
    for group in ["a", "b", "a"] {
        let least = rng.random_range(0..3);
        if rng.random_bool(0.15) {
            rules = rules.limit(group, least..=least + rng.random_range(0..3));
        }
    }
    rules
}

/// Every set of new sites that holds the required ones.
pub(crate) fn choices(instance: &Instance) -> Vec<Vec<usize>> {
    let mut choices = vec![instance.sites_with(SiteRole::Required).collect::<Vec<_>>()];
    for site in instance.sites_with(SiteRole::Candidate) {
        let with: Vec<_> = choices.iter().map(|sites| [&sites[..], &[site]].concat()).collect();
        choices.extend(with);
    }
    choices
}
