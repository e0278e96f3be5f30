//! Seeded instances, their optima by enumeration, and thresholds that force each path.

use super::Tuning;
use location_control::{Budget, CancelToken, Options, Progress};
use location_core::{Instance, InstanceBuilder, Rounding, SiteRole};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::sync::atomic::{AtomicU64, Ordering};

/// The usual thresholds, or ones that make a small instance take the paths of a large one.
pub(crate) fn tuning(seed: u64) -> Tuning {
    let large = Tuning {
        search_net: 0.5,
        bound_net: 0.5,
        candidates: 0,
        few_pairs_per_site: 0.0,
        head_start: 0,
        windows_from: 0,
        first_window: 1.0,
        ..Tuning::default()
    };
    if seed.is_multiple_of(3) { Tuning::default() } else { large }
}

/// An instance in the plane, on the sphere or from a table, with ties, duplicate points, zero
/// weights, sites of every role, and in tables unreachable pairs.
pub(crate) fn instance(seed: u64, clients: usize, sites: usize) -> Instance {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let grain = [0.0, 1.0, 10.0][rng.random_range(0..3)];
    let number = |rng: &mut ChaCha8Rng| {
        let value = rng.random_range(0.0..80.0);
        if grain > 0.0 { value - value % grain } else { value }
    };
    let mut points = |count| (0..count).map(|_| [number(rng), 4.0 * number(rng) - 160.0]).collect();
    let (from, to): (Vec<_>, Vec<_>) = (points(clients), points(sites));
    let builder: InstanceBuilder = match seed % 4 {
        0 => Instance::planar(from).sites(to),
        1 => Instance::geographic(from).sites(to),
        2 => Instance::matrix(
            (0..clients).map(|_| (0..sites).map(|_| number(rng)).collect::<Vec<_>>()),
        ),
        _ => {
            let pairs = (0..clients * sites).map(|pair| (pair / sites, pair % sites));
            let reachable: Vec<_> = pairs.filter(|_| rng.random_bool(0.6)).collect();
            Instance::sparse(
                clients,
                sites,
                reachable.into_iter().map(|(c, s)| (c, s, number(rng))),
            )
        }
    };
    let rules =
        [Rounding::None, Rounding::None, Rounding::Floor, Rounding::Nearest, Rounding::Ceil];
    let weights: Vec<_> =
        (0..clients).map(|at| f64::from(at == 0 || rng.random_bool(0.9))).collect();
    let builder = builder.round(rules[rng.random_range(0..rules.len())]).weights(weights);
    let roles = [SiteRole::Existing, SiteRole::Required, SiteRole::Forbidden].into_iter().zip(0..);
    let roles = roles.filter(|_| rng.random_bool(0.3));
    roles.fold(builder, |builder, (role, site)| builder.site_role(role, [site])).build().unwrap()
}

/// The least radius with each number of new sites, required ones included; infinite if there is none.
pub(crate) fn least_radii(instance: &Instance) -> Vec<f64> {
    let open = |distances: &[f64], site: usize| -> Vec<f64> {
        (0..).zip(distances).map(|(client, d)| d.min(instance.distance(client, site))).collect()
    };
    let mut distances: Vec<_> =
        instance.weights().iter().map(|&w| if w > 0.0 { f64::INFINITY } else { 0.0 }).collect();
    for site in
        instance.sites_with(SiteRole::Existing).chain(instance.sites_with(SiteRole::Required))
    {
        distances = open(&distances, site);
    }
    let mut choices = vec![(instance.sites_with(SiteRole::Required).count(), distances)];
    for site in instance.sites_with(SiteRole::Candidate) {
        let with: Vec<_> = choices.iter().map(|(count, d)| (count + 1, open(d, site))).collect();
        choices.extend(with);
    }
    let mut radii = vec![f64::INFINITY; choices[choices.len() - 1].0 + 1];
    for (count, distances) in choices {
        radii[count] = radii[count].min(distances.into_iter().fold(0.0, f64::max));
    }
    radii
}

/// A budget that runs to the end, one with a gap, and one that is cancelled at some report. Each
/// checks that no reported bound exceeds the `optimum`.
pub(crate) fn budgets(seed: u64, optimum: f64) -> [Budget; 3] {
    [(0.0, u64::MAX), (0.2, u64::MAX), (0.0, seed % 3)].map(|(gap, last_report)| {
        let (token, reports) = (CancelToken::new(), AtomicU64::new(0));
        let options = Options::new().seed(seed).gap(gap).cancel_token(token.clone());
        let watch = move |progress: &Progress| {
            assert!(progress.bound().is_none_or(|bound| bound <= optimum), "seed {seed}");
            if reports.fetch_add(1, Ordering::Relaxed) >= last_report {
                token.cancel();
            }
        };
        options.threads(1 + usize::from(seed.is_multiple_of(7))).observer(watch).start().unwrap()
    })
}
