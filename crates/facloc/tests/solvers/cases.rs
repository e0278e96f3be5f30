//! Seeded small instances with everything that upsets a solver, and their optima by enumeration.

use facloc::{Instance, Rounding, SiteRole};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::Range;

#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) seed: u64,
    pub(crate) instance: Instance,
    pub(crate) p: usize,
    pub(crate) radius: f64,
}

/// The first `count` cases, or with `FACLOC_SOAK=first..end` the cases of those seeds.
pub(crate) fn cases(count: u64) -> impl Iterator<Item = Case> {
    soak().unwrap_or(0..count).map(Case::new)
}

/// Like [`cases`] for a test of many solves a case, which takes the first tenth of a soak's seeds.
pub(crate) fn fewer_cases(count: u64) -> impl Iterator<Item = Case> {
    seeds(count, 10).map(Case::new)
}

/// The first `count` seeds, or the first one in every `share` of a soak's.
pub(crate) fn seeds(count: u64, share: u64) -> Range<u64> {
    soak().map_or(0..count, |all| all.start..all.start + (all.end - all.start).div_ceil(share))
}

fn soak() -> Option<Range<u64>> {
    let range = std::env::var("FACLOC_SOAK").ok()?;
    let (first, end) = range.split_once("..").expect("a range of seeds");
    Some(first.parse().unwrap()..end.parse().unwrap())
}

impl Case {
    pub(crate) fn new(seed: u64) -> Self {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (clients, mut sites) = (rng.random_range(1..=40), rng.random_range(1..=13));
        let scale = *[1.0, 1.0, 1.0, 1e-6, 0.37, 1e3, 1e9].choose(rng).unwrap();
        // Few distinct values give ties and duplicate points.
        let levels: f64 = *[3.0, 10.0, 1000.0, 1e12].choose(rng).unwrap();
        let number = |rng: &mut ChaCha8Rng| {
            let whole = (rng.random::<f64>() * levels).floor();
            scale * if levels > 1000.0 { whole / 1e10 } else { whole }
        };
        let builder = match rng.random_range(0..7) {
            0 | 1 => {
                let offset = *[0.0, 0.0, 1e9].choose(rng).unwrap() * scale.min(1.0);
                let rounding = [Rounding::None, Rounding::Floor, Rounding::Nearest, Rounding::Ceil];
                let rounding = *rounding.choose(rng).unwrap();
                let mut point = |_| [offset + number(rng), number(rng) - offset];
                let builder = Instance::planar((0..clients).map(&mut point));
                builder.sites((0..sites).map(point)).round(rounding)
            }
            2 => {
                let mut angle = |most: f64| most * f64::from(rng.random_range(-6..=6)) / 6.0;
                let mut point = |_| [angle(90.0), angle(180.0)];
                Instance::geographic((0..clients).map(&mut point)).sites((0..sites).map(point))
            }
            3 | 4 => {
                Instance::dense(clients, sites, (0..clients * sites).map(|_| number(rng)).collect())
            }
            5 => {
                let density = rng.random_range(0.3..0.9);
                let mut entries = Vec::new();
                for cell in 0..clients * sites {
                    if rng.random_bool(density) {
                        entries.push((cell / sites, cell % sites, number(rng)));
                    }
                }
                Instance::sparse(clients, sites, entries)
            }
            _ => {
                sites = sites.max(2);
                let edges = rng.random_range(sites / 2..3 * sites);
                let edge =
                    |_| (rng.random_range(0..sites), rng.random_range(0..sites), number(rng));
                Instance::graph(sites, (0..edges).map(edge))
            }
        };
        let clients = builder.clone().build().unwrap().client_count();
        let (kind, unit) = (rng.random_range(0..5), *[1.0, 1.0, 1e-6, 1e9].choose(rng).unwrap());
        let weight = |_| match kind {
            0 => 1.0,
            1 => unit * f64::from(rng.random_range(0..4)),
            2 => f64::from(rng.random_range(0..1000)),
            3 => unit * rng.random::<f64>(),
            _ => 10_f64.powf(rng.random_range(-3.0..5.0)),
        };
        let mut builder = builder.weights((0..clients).map(weight));
        if rng.random_bool(0.3) {
            let roles = [SiteRole::Existing, SiteRole::Required, SiteRole::Forbidden];
            for site in 1..sites {
                if rng.random_bool(0.25) {
                    builder = builder.site_role(*roles.choose(rng).unwrap(), [site]);
                }
            }
        }
        let instance = builder.build().unwrap();
        let free = instance.sites_with(SiteRole::Candidate).count();
        let most = if rng.random_bool(0.2) { free } else { free.div_ceil(2) };
        let p = instance.sites_with(SiteRole::Required).count() + rng.random_range(1..=most);
        // The radius is a distance that occurs, so some client lies exactly on it.
        let distance =
            |_| instance.distance(rng.random_range(0..clients), rng.random_range(0..sites));
        let radius = (0..3).map(distance).fold(1e3 * scale, f64::min);
        Self { seed, instance, p, radius }
    }

    /// Every valid list of sites, of any length.
    pub(crate) fn all_choices(&self) -> impl Iterator<Item = Vec<usize>> {
        let free: Vec<_> = self.instance.sites_with(SiteRole::Candidate).collect();
        (0..1_u32 << free.len()).map(move |mask| {
            let chosen = (0..free.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| free[bit]);
            chosen.chain(self.instance.sites_with(SiteRole::Required)).collect()
        })
    }

    /// The least value of any `p` sites, where `None` is infeasible.
    pub(crate) fn least(&self, p: usize, value: impl Fn(&[usize]) -> Option<f64>) -> Option<f64> {
        let choices = self.all_choices().filter(|sites| sites.len() == p);
        choices.filter_map(|sites| value(&sites)).min_by(f64::total_cmp)
    }
}
