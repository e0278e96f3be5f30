//! Seeded random problems with every option, and their optima by enumeration.

use location_core::model::Plan;
use location_core::unstable::{Aim, State, Statement};
use location_core::{Instance, InstanceBuilder, Rounding, Rules, SiteRole};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const GROUPS: [&str; 3] = ["a", "b", "c"];

#[derive(Debug)]
pub(super) struct Case {
    pub(super) instance: Instance,
    pub(super) aim: Aim,
    pub(super) p: Option<usize>,
    pub(super) rules: Rules,
}

impl Case {
    /// A problem with this many `sites`, in which each rule is present or not at random.
    pub(super) fn new(seed: u64, sites: usize) -> Self {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let instance = instance(rng, sites);
        let mut distances: Vec<_> = (0..instance.client_count())
            .flat_map(|client| (0..sites).map(move |site| (client, site)))
            .map(|(client, site)| instance.distance(client, site))
            .filter(|distance| distance.is_finite())
            .chain([0.0])
            .collect();
        distances.sort_by(f64::total_cmp);
        // Radii are distances of the instance, so that ties at the limit occur.
        let quantile = |rng: &mut ChaCha8Rng, shares: std::ops::Range<f64>| {
            distances[(rng.random_range(shares) * distances.len() as f64) as usize]
        };
        let radius = quantile(rng, 0.0..0.4);
        let aim = match rng.random_range(0..7) {
            0 | 1 => Aim::Distance,
            2 => Aim::Cover { radius, fade: None },
            3 => Aim::Cover { radius, fade: Some(quantile(rng, 0.4..0.8).max(radius + 0.5)) },
            4 => Aim::Cheapest { radius: quantile(rng, 0.3..0.8), share: None, backup: false },
            _ => Aim::FixedCharge { rate: *[1.0, 1.0, 2.0, 0.3, 0.01, 0.0].choose(rng).unwrap() },
        };
        let count = |role| instance.sites_with(role).count();
        let most = count(SiteRole::Required) + count(SiteRole::Candidate).min(sites / 2);
        let p =
            rng.random_bool(0.5).then(|| rng.random_range(count(SiteRole::Required).max(1)..=most));
        let mut rules = Rules::new();
        let is_unlimited = p.is_none() && matches!(aim, Aim::Distance | Aim::Cover { .. });
        if is_unlimited || rng.random_bool(0.3) {
            let costs = instance.costs().unwrap();
            let chosen = costs.sample(rng, p.unwrap_or(sites / 3));
            rules = rules.budget(chosen.sum());
        }
        for group in GROUPS {
            if rng.random_bool(0.15) {
                let least = rng.random_range(0..2);
                rules = rules.limit(group, least..=least + rng.random_range(0..3));
            }
        }
        if rng.random_bool(0.3) {
            rules = rules.min_spacing(quantile(rng, 0.05..0.35));
        }
        if matches!(aim, Aim::Distance | Aim::FixedCharge { .. }) && rng.random_bool(0.3) {
            rules = rules.max_distance(quantile(rng, 0.25..0.9));
        }
        if p.is_some() && count(SiteRole::Existing) > 0 && rng.random_bool(0.5) {
            rules = rules.relocate(rng.random_range(1..3));
        }
        for name in ["first", "second"] {
            if rng.random_bool(0.15) {
                let unit = *[1.0, 0.1].choose(rng).unwrap();
                let mut value = |range| unit * f64::from(rng.random_range::<i32, _>(range));
                let terms: Vec<_> = (0..sites).map(|site| (site, value(-2..4))).collect();
                let lower = value(-3..4);
                rules = rules.row(name, terms, lower..=lower + value(0..5));
            }
        }
        Self { instance, aim, p, rules }
    }
}

/// Points in the plane or on the sphere, a full or sparse table, or a network. Each site is a client.
fn instance(rng: &mut ChaCha8Rng, sites: usize) -> Instance {
    let (clients, is_integer) = (sites + rng.random_range(0..3 * sites), rng.random_bool(0.5));
    let number = |rng: &mut ChaCha8Rng, most: f64| {
        let value = rng.random_range(0.0..most);
        if is_integer { value.floor() } else { value }
    };
    let span = *[5.0, 40.0].choose(rng).unwrap();
    let points: Vec<_> = (0..clients).map(|_| [number(rng, span), number(rng, span)]).collect();
    let ids = |count: usize| (0..count).map(|at| format!("p{at}"));
    let named = |builder: InstanceBuilder| builder.client_ids(ids(clients)).site_ids(ids(sites));
    let pairs = (0..clients).flat_map(|client| (0..sites).map(move |site| (client, site)));
    let length = |rng: &mut ChaCha8Rng, a, b| if a == b { 0.0 } else { span + number(rng, span) };
    let (builder, size) = match rng.random_range(0..6) {
        0 => (Instance::planar(points.clone()).sites(points[..sites].to_vec()), span),
        1 => (
            Instance::planar(points.clone())
                .sites(points[..sites].to_vec())
                .round(Rounding::Nearest),
            span,
        ),
        2 => (Instance::geographic(points.clone()).sites(points[..sites].to_vec()), 1e5 * span),
        3 => (
            named(Instance::dense(clients, sites, pairs.map(|(a, b)| length(rng, a, b)).collect())),
            span,
        ),
        4 => {
            let kept = |(a, b)| (a == b || rng.random_bool(0.7)).then(|| (a, b, length(rng, a, b)));
            (
                named(Instance::sparse(clients, sites, pairs.filter_map(kept).collect::<Vec<_>>())),
                span,
            )
        }
        _ => {
            let link =
                |at: usize| (at % clients, rng.random_range(0..clients), 1.0 + number(rng, span));
            let links: Vec<_> = (0..3 * clients).map(link).collect();
            let both_ways =
                links.iter().flat_map(|&(a, b, length)| [(a, b, length), (b, a, length)]);
            (Instance::network(clients, both_ways, 0..clients, 0..sites), span)
        }
    };
    let weights: Vec<_> = (0..clients)
        .map(|at| if at == 0 { 1.0 } else { number(rng, 4.0) * f64::from(rng.random_bool(0.9)) })
        .collect();
    let (most, is_flat) = (size * *[0.3, 2.0, 8.0].choose(rng).unwrap(), rng.random_bool(0.3));
    let cost = |_| match is_flat {
        true => most.ceil(),
        false => number(rng, most) * f64::from(rng.random_bool(0.9)),
    };
    let costs: Vec<_> = (0..sites).map(cost).collect();
    let mut builder =
        builder.weights(weights).costs(costs).groups((0..sites).map(|site| GROUPS[site % 3]));
    for (site, role) in
        [SiteRole::Existing, SiteRole::Existing, SiteRole::Required, SiteRole::Forbidden]
            .into_iter()
            .enumerate()
    {
        if rng.random_bool(0.2) {
            builder = builder.site_role(role, [site]);
        }
    }
    builder.build().unwrap()
}

/// The cost of a plan by the statement's checker, which shares nothing with the solver.
pub(super) fn checked_cost(statement: &Statement, new: &[usize], closed: &[usize]) -> Option<f64> {
    let objective = statement.check(&Plan::new(new).with_closed(closed)).ok()?;
    Some(as_cost(statement, objective))
}

/// An objective or a bound as a number to minimise.
pub(super) fn as_cost(statement: &Statement, objective: f64) -> f64 {
    if matches!(statement.aim(), Aim::Cover { .. }) { -objective } else { objective }
}

/// The least cost of a feasible plan, if there is one.
pub(super) fn optimum(statement: &Statement) -> Option<f64> {
    let (instance, free) = (statement.instance(), statement.sites(State::Free).collect::<Vec<_>>());
    let cost = |mask: usize| {
        let is_open = |site: &usize| match free.binary_search(site) {
            Ok(at) => mask >> at & 1 == 1,
            Err(_) => statement.state(*site) == State::Open,
        };
        let exists = |site: &usize| instance.site_roles()[*site] == SiteRole::Existing;
        let new: Vec<_> =
            (0..instance.site_count()).filter(|site| is_open(site) && !exists(site)).collect();
        let closed: Vec<_> =
            instance.sites_with(SiteRole::Existing).filter(|site| !is_open(site)).collect();
        checked_cost(statement, &new, &closed)
    };
    (0..1 << free.len()).filter_map(cost).min_by(f64::total_cmp)
}
