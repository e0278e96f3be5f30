//! Seeded small problems with ties, zeros, fractions, tight capacities and every kind of rule.

use location_core::unstable::Aim;
use location_core::{Instance, Rules, SiteRole};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::ops::Range;

/// The first `count` seeds, or those of `FACLOC_SOAK=first..end`.
pub(crate) fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = std::env::var("FACLOC_SOAK") else { return 0..count };
    let (first, end) = range.split_once("..").expect("a range of seeds");
    first.parse().unwrap()..end.parse().unwrap()
}

/// An instance, and the arguments of a statement on it, which may not be valid.
pub(crate) fn problem(
    rng: &mut ChaCha8Rng,
    clients: usize,
    sites: usize,
) -> (Instance, Aim, Option<usize>, Rules) {
    let numbers = |rng: &mut ChaCha8Rng, count: usize, most: u32| {
        let unit = [1.0, 1.0, 0.1, 0.37][rng.random_range(0..4)];
        let least = u32::from(rng.random_bool(0.6));
        (0..count).map(|_| f64::from(rng.random_range(least..=most)) * unit).collect::<Vec<_>>()
    };
    let is_planar = rng.random_bool(0.6);
    let mut builder = if is_planar {
        let mut point = |_| [0; 2].map(|_| f64::from(rng.random_range(0..10)));
        Instance::planar((0..clients).map(&mut point).collect::<Vec<_>>())
            .sites((0..sites).map(point))
    } else {
        let (mut table, gaps) = (numbers(rng, clients * sites, 12), rng.random_bool(0.3));
        table.iter_mut().filter(|_| gaps && rng.random_bool(0.2)).for_each(|d| *d = f64::INFINITY);
        Instance::dense(clients, sites, table)
    };
    let weights = numbers(rng, clients, 9);
    let demands = if rng.random() { weights.clone() } else { numbers(rng, clients, 9) };
    let p = rng.random_range(1..=sites.div_ceil(2) + 1).min(sites);
    let even =
        demands.iter().sum::<f64>() / p as f64 * [1.0, 1.1, 1.3, 2.0][rng.random_range(0..4)];
    let kind = rng.random_range(0..4);
    let capacities = (0..sites).map(|_| match (kind, rng.random_range(0..8)) {
        (0, _) => even,
        (1, _) => even.ceil(),
        (2, 0) => 0.0,
        (2, 1) => f64::INFINITY,
        _ => (even * rng.random_range(0.5..1.6)).round(),
    });
    builder = builder.capacities(capacities.collect::<Vec<_>>()).weights(weights).demands(demands);
    let (costs, radius) = (numbers(rng, sites, 30), f64::from(rng.random_range(3..10)));
    let aim = match rng.random_range(0..8) {
        0 | 1 => Aim::Distance,
        2 | 3 => Aim::FixedCharge { rate: [1.0, 0.3, 0.0][rng.random_range(0..3)] },
        4 | 5 => Aim::Cover { radius: radius - 2.0, fade: rng.random_bool(0.3).then_some(radius) },
        _ => {
            let share = rng.random::<bool>().then(|| [0.5, 0.8, 1.0][rng.random_range(0..3)]);
            Aim::Cheapest { radius, share, backup: false }
        }
    };
    let mut rules = Rules::new().split(rng.random());
    let is_covering = matches!(aim, Aim::Cover { .. } | Aim::Cheapest { .. });
    let mut has_count = matches!(aim, Aim::Distance | Aim::Cover { .. }) || rng.random_bool(0.15);
    if rng.random_bool(0.25) {
        rules = rules.budget(costs.iter().sum::<f64>() * p as f64 / sites as f64);
        has_count &= rng.random_bool(0.4);
    }
    builder = builder.costs(costs).groups((0..sites).map(|site| ["a", "b"][site % 2]));
    if rng.random_bool(0.2) {
        rules = rules.limit("a", rng.random_range(0..2)..=rng.random_range(1..=p));
    }
    if rng.random_bool(0.15) {
        let terms: Vec<_> =
            (0..sites).map(|s| (s, f64::from(rng.random_range(-4..5)) * 0.3)).collect();
        rules = rules.row("own", terms, -0.3..=0.9);
    }
    if is_planar && rng.random_bool(0.25) {
        rules = rules.min_spacing(f64::from(rng.random_range(1..5)));
    }
    if !is_covering && rng.random_bool(0.2) {
        rules = rules.max_distance(radius);
    }
    for (site, role) in
        [SiteRole::Existing, SiteRole::Required, SiteRole::Forbidden].into_iter().enumerate()
    {
        if site + 1 < sites && rng.random_bool(0.2) {
            builder = builder.site_role(role, [site]);
            if role == SiteRole::Existing && has_count && rng.random() {
                rules = rules.relocate(1);
            }
        }
    }
    let instance = builder.build().unwrap_or_else(|_| problem(rng, clients, sites).0);
    (instance, aim, has_count.then_some(p), rules)
}
