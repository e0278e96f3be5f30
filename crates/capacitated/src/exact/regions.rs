//! Improving a plan by solving regions of it again, as in POPMUSIC (Taillard and Voss 2002) and the
//! matheuristics of Stefanello, Araújo and Müller (2015) and of Gnägi and Baumann (2021).
//!
//! A sweep covers every open site with regions. They grow once a sweep gains little.

use super::region::{Layout, Region};
use crate::bounds::Root;
use crate::model::{Incumbent, Model};
use crate::tuning;
use location_control::Budget;
use location_core::SolveError;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The state of the sweeps, which can be run a little at a time.
#[derive(Debug)]
pub(crate) struct Regions {
    /// The open sites in a region.
    size: usize,
    /// The clients around which this sweep has still to form a region.
    seeds: Vec<usize>,
    /// Whether each client has been near the middle of a region in this sweep.
    is_swept: Vec<bool>,
    /// What the plan missed and cost when this sweep began.
    before: (f64, f64),
    rng: ChaCha8Rng,
    /// The work so far, in about nanoseconds.
    pub(crate) work: usize,
}

impl Regions {
    pub(crate) fn new(model: &Model, budget: &Budget) -> Self {
        Self {
            size: tuning::FIRST_REGION,
            seeds: Vec::new(),
            is_swept: vec![false; model.clients.len()],
            before: (f64::INFINITY, f64::INFINITY),
            rng: ChaCha8Rng::seed_from_u64(budget.seed()),
            work: 0,
        }
    }

    /// The share of the open sites that a region holds. There are no regions from 1 on.
    pub(crate) fn share(&self, best: &Incumbent) -> f64 {
        best.plan().map_or(f64::INFINITY, |plan| (self.size + 2) as f64 / plan.open.len() as f64)
    }

    /// Solves regions for about this much more `work`.
    pub(crate) fn run(
        &mut self,
        model: &Model,
        root: &Root,
        best: &mut Incumbent,
        work: usize,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        let (end, nested) = (self.work.saturating_add(work), budget.nested());
        while self.work < end && self.share(best) < 1.0 && !best.is_done(budget) {
            let Some(plan) = best.plan() else { break };
            let parts = plan.unserved(model).into_iter().enumerate();
            let unserved = parts.filter(|client| client.1 > 0.0).collect();
            let layout = Layout { model, root, plan, clusters: plan.clusters(model), unserved };
            if self.seeds.is_empty() {
                self.begin_sweep(&layout, best.bound());
                continue;
            }
            let regions = self.next_regions(&layout, budget.threads());
            let clients = self.size * model.clients.len().div_ceil(plan.open.len());
            let limit = tuning::REGION_WORK * self.size * clients;
            let results = budget.map(regions, |region| layout.solve(region, limit, &nested));
            self.work += 30 * model.clients.len() + 1;
            for result in results {
                let (change, work) = result?;
                self.work += work;
                if let Some(plan) =
                    change.zip(best.plan()).map(|(change, plan)| change.apply(model, plan))
                {
                    best.offer(plan);
                    self.work += 50 * model.clients.len();
                }
            }
            best.report("regions", budget);
        }
        Ok(())
    }

    fn begin_sweep(&mut self, layout: &Layout, bound: f64) {
        let (plan, (missed, spent)) = (layout.plan, self.before);
        let has_gained = plan.missing < missed
            || (plan.missing == 0.0
                && spent - plan.spent > tuning::SLOW_SWEEP * (plan.spent - bound));
        if !has_gained {
            self.size += self.size.div_ceil(tuning::REGION_GROWTH);
        }
        self.before = (plan.missing, plan.spent);
        self.is_swept.fill(false);
        self.seeds = (0..layout.model.clients.len()).collect();
        if plan.missing > 0.0 {
            self.seeds = layout.unserved.iter().map(|client| client.0).collect();
        }
        self.seeds.shuffle(&mut self.rng);
        self.seeds.truncate(tuning::SEEDS_PER_SITE * plan.open.len());
    }

    /// Regions that share no site, one for each thread or more.
    fn next_regions(&mut self, layout: &Layout, threads: usize) -> Vec<Region> {
        let (model, open) = (layout.model, &layout.plan.open);
        let border = self.size.div_ceil(2) + 2;
        let wanted = threads
            * (open.len() / (threads * tuning::SPARSE_BATCH * self.size))
                .clamp(1, tuning::REGIONS_PER_THREAD);
        let (mut regions, mut is_taken, mut put_off) =
            (Vec::new(), vec![false; open.len()], Vec::new());
        while regions.len() < wanted && put_off.len() < tuning::MISSES {
            let Some(seed) = self.seeds.pop() else { break };
            if self.is_swept[seed] {
                continue;
            }
            // A second centre lets a site move far, and with unserved clients reach them.
            let mut seeds = vec![seed];
            if self.rng.random_bool(if layout.unserved.is_empty() {
                tuning::TWO_CENTRES
            } else {
                0.5
            }) {
                seeds.push(self.rng.random_range(0..model.clients.len()));
            }
            let mut order = Vec::new();
            for &seed in &seeds {
                let mut near: Vec<_> = (0..open.len())
                    .map(|slot| (model.distance(seed, open[slot]), self.rng.random::<u32>(), slot))
                    .collect();
                near.sort_unstable_by_key(|entry| (entry.0.to_bits(), entry.1));
                order.extend(
                    near.iter()
                        .take(self.size + border)
                        .enumerate()
                        .map(|(rank, entry)| (rank, entry.2)),
                );
            }
            self.work += 40 * open.len();
            order.sort_by_key(|entry| entry.0);
            let mut inner = Vec::new();
            for (_, slot) in order {
                if !inner.contains(&slot) && inner.len() < self.size + border {
                    inner.push(slot);
                }
            }
            let mut border = inner.split_off(self.size);
            if inner.iter().any(|&slot| is_taken[slot]) {
                put_off.push(seed);
                continue;
            }
            border.retain(|&slot| !is_taken[slot]);
            inner.iter().chain(&border).for_each(|&slot| is_taken[slot] = true);
            let middle =
                inner[..self.size.div_ceil(2)].iter().flat_map(|&slot| &layout.clusters[slot]);
            middle.for_each(|share| self.is_swept[share.client] = true);
            regions.push(Region {
                inner,
                border,
                seeds,
                rng: ChaCha8Rng::seed_from_u64(self.rng.random()),
            });
        }
        self.seeds.append(&mut put_off);
        regions
    }
}
