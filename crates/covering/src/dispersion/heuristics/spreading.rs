//! Local search with weights, in the manner of Morris' breakout method (1993).
//!
//! It aims at a distance above the one in hand. In each sweep, every site that has a conflict at that
//! distance moves to the place of least energy, and those that still have one gain weight. When that
//! stalls, the aim comes nearer. When even the least gain stalls, the search starts again elsewhere.

use super::field::Field;
use crate::dispersion::bracket::Bracket;
use crate::dispersion::model::{Space, Usage};
use crate::dispersion::tuning;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;

/// A search that can be resumed.
pub(crate) struct Spreading<'a> {
    space: &'a Space<'a>,
    /// Evenly spread sites, around which a site may jump.
    probes: Vec<u32>,
    chosen: BTreeSet<u32>,
    usage: Usage,
    field: Field<'a>,
    /// Open sites, among which are all that have a conflict.
    suspects: Vec<u32>,
    /// The best objective since the last start.
    value: f64,
    /// A distance of the size of the optimum, for aiming while the value is far smaller.
    scale: f64,
    /// How far the aim lies above the value, as a share of it.
    stride: f64,
    /// The sweeps since the aim was set, and the starts so far.
    sweeps: usize,
    starts: usize,
    rng: ChaCha8Rng,
}

impl<'a> Spreading<'a> {
    /// A search from the incumbent.
    pub(crate) fn new(
        space: &'a Space<'a>,
        bracket: &Bracket,
        probes: Vec<u32>,
        scale: f64,
        seed: u64,
    ) -> Self {
        let mut search = Self {
            space,
            probes,
            chosen: bracket.sites.iter().copied().collect(),
            usage: space.quotas.usage(&[]),
            field: Field::new(space, &[], 0.0),
            suspects: Vec::new(),
            value: bracket.value,
            scale,
            stride: tuning::FIRST_STRIDE,
            sweeps: 0,
            starts: 0,
            rng: ChaCha8Rng::seed_from_u64(seed),
        };
        search.aim(bracket);
        search
    }

    fn sites(&self) -> Vec<u32> {
        self.chosen.iter().copied().collect()
    }

    /// Sets the aim, and every weight to one.
    fn aim(&mut self, bracket: &Bracket) {
        let aim = self.value + self.stride * self.value.max(self.scale);
        let aim = aim.min(self.value.max(bracket.bound.next_down()));
        let (work, sites) = (self.field.work, self.sites());
        self.field = Field::new(self.space, &sites, self.space.limit(aim));
        self.field.work += work + 2000;
        self.usage = self.space.quotas.usage(&sites);
        (self.suspects, self.sweeps) = (sites, 0);
    }

    /// Searches for about this much `work`, or until it `stops` or the bracket is closed.
    pub(crate) fn run(&mut self, bracket: &mut Bracket, work: usize, stops: impl Fn() -> bool) {
        let end = self.field.work + work;
        while self.field.work < end && !bracket.is_closed() && !stops() {
            self.sweep(&stops);
            let least = self.weigh();
            if self.space.distance(least) > self.value {
                let sites = self.sites();
                self.value = self.space.objective(&sites);
                self.field.work += 200 * sites.len();
                bracket.offer(self.space, sites, self.value);
            }
            self.sweeps += 1;
            let patience = tuning::PATIENT_SWEEPS * (1 + self.starts.isqrt());
            if self.suspects.is_empty() {
                self.aim(bracket);
            } else if self.sweeps > patience {
                self.give_way(bracket);
                self.aim(bracket);
            }
        }
    }

    /// Shortens the stride, or starts again.
    fn give_way(&mut self, bracket: &Bracket) {
        let is_hopeless = self.value * (1.0 + 2.0 * self.stride) < bracket.value;
        if self.stride > 0.0 && !is_hopeless {
            self.stride = if self.stride > tuning::LEAST_STRIDE { 0.5 * self.stride } else { 0.0 };
            return;
        }
        (self.starts, self.stride) = (self.starts + 1, tuning::LATER_STRIDE);
        if self.rng.random_bool(0.5) {
            self.chosen = bracket.sites.iter().copied().collect();
        }
        let mut sites = self.sites();
        self.usage = self.space.quotas.usage(&sites);
        sites.shuffle(&mut self.rng);
        for &site in &sites[..self.rng.random_range(1..=sites.len().min(tuning::MOST_KICKS))] {
            let place = self.rng.random_range(0..self.space.sites.len());
            let is_free =
                self.space.clearances[place] >= 0.0 && !self.chosen.contains(&(place as u32));
            if is_free && self.space.quotas.allow_move(&self.usage, site as usize, place) {
                self.relocate(site, place as u32);
            }
        }
        self.value = bracket.value * (1.0 - 0.5 * tuning::LATER_STRIDE);
    }

    fn relocate(&mut self, from: u32, to: u32) {
        self.chosen.remove(&from);
        self.chosen.insert(to);
        self.space.quotas.add(&mut self.usage, from as usize, -1.0);
        self.space.quotas.add(&mut self.usage, to as usize, 1.0);
    }

    /// Moves each free site that has a conflict to the best place around it or around a probe.
    fn sweep(&mut self, stops: impl Fn() -> bool) {
        let mut sites = std::mem::take(&mut self.suspects);
        sites.shuffle(&mut self.rng);
        for (done, site) in sites.into_iter().enumerate() {
            if !self.chosen.contains(&site)
                || (done % tuning::BLOCK == tuning::BLOCK - 1 && stops())
            {
                continue;
            }
            let weight = self.field.remove(site);
            let mut best = (site, self.field.energy(site));
            if best.1 > 0.0 {
                let probe = self.probes.choose(&mut self.rng).copied();
                let allowed =
                    |place| self.space.quotas.allow_move(&self.usage, site as usize, place);
                for centre in probe.into_iter().chain([site]) {
                    best = self.field.best_place(centre, best.1, allowed).unwrap_or(best);
                }
                self.relocate(site, best.0);
                self.suspects.push(best.0);
                self.suspects.extend(self.field.conflicts(best.0).into_iter().map(|pair| pair.0));
            }
            self.field.add(best.0, weight);
        }
    }

    /// Keeps the suspects that have a conflict and adds to their weights, most to the deepest. Returns
    /// the least separation of a conflict, or infinity.
    fn weigh(&mut self) -> f64 {
        self.suspects.sort_unstable();
        self.suspects.dedup();
        let mut nearest = Vec::new();
        for site in std::mem::take(&mut self.suspects) {
            let is_chosen = self.chosen.contains(&site);
            let is_open = is_chosen || self.space.clearances[site as usize] < 0.0;
            let conflicts = self.field.conflicts(site).into_iter();
            let counts =
                conflicts.filter(|pair| is_open && (is_chosen || self.chosen.contains(&pair.0)));
            nearest.extend(counts.map(|pair| pair.1).reduce(f64::min).map(|apart| (site, apart)));
        }
        let least = nearest.iter().map(|pair| pair.1).fold(f64::INFINITY, f64::min);
        for (site, apart) in nearest {
            self.field.add(site, (self.field.overlap(apart) / self.field.overlap(least)).powi(2));
            self.suspects.push(site);
        }
        least
    }
}
