//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) with heat-bath moves.
//!
//! A move lifts one open site and puts it down at any site nearby, or at one far away that would gain
//! much, with the Boltzmann probability of the resulting cost. Fast interchange values all of these
//! in one pass. Unlike a descent, this crosses the plateaus that ties make. Each run starts from the
//! best solution, and [`crossover`] keeps the places where it ends better.

use super::crossover::crossover;
use super::local_search::{best_closed_sites, descend};
use crate::tuning::annealing as tuning;
use discrete::{CoreProblem, CostLists, Incumbent, Swap};
use location_control::Budget;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use relax::selection::Evaluator;

/// What lasts from one turn of annealing to the next.
#[derive(Debug, Default)]
pub(crate) struct Annealing {
    /// The result of the latest turn, by the full problem's indices.
    sites: Vec<usize>,
    /// The random streams used so far.
    streams: u64,
}

impl Annealing {
    /// Anneals on all threads but one, for a fixed amount of work or until the search `is_over`.
    pub(crate) fn turn(
        &mut self,
        core: &CoreProblem<CostLists>,
        evaluator: &impl Evaluator,
        best: &mut Incumbent,
        is_over: &(dyn Fn() -> bool + Sync),
        budget: &Budget,
    ) {
        let work = tuning::work(budget.threads());
        if is_over() {
            return;
        }
        let (lists, threads) = (&core.problem, (budget.threads() as u64 - 1).max(1));
        let mixed = |one: Vec<usize>, other: Vec<usize>| {
            crossover(&Swap::new(lists, &one), &Swap::new(lists, &other))
        };
        let mut start = core.project(best.sites(), budget);
        if !self.sites.is_empty() {
            start = mixed(start, core.project(&self.sites, budget));
        }
        let found = budget.map(self.streams..self.streams + threads, |stream| {
            Annealer::new(stream, is_over, budget).improve(lists, &start, work)
        });
        self.streams += threads;
        let sites = found.into_iter().reduce(mixed).unwrap_or(start);
        self.sites = core.lift(&sites);
        best.offer(&self.sites, evaluator.cost(&sites));
    }
}

/// The draws from the Gumbel distribution that are kept in a table.
const DRAWS: usize = 1024;

/// One thread's search.
struct Annealer<'a> {
    rng: ChaCha8Rng,
    /// Gumbel draws in random order. The choice that is best after adding one to each has the
    /// Boltzmann distribution.
    noise: [f64; DRAWS],
    is_over: &'a (dyn Fn() -> bool + Sync),
    budget: &'a Budget,
}

impl<'a> Annealer<'a> {
    fn new(stream: u64, is_over: &'a (dyn Fn() -> bool + Sync), budget: &'a Budget) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(budget.seed());
        rng.set_stream(stream);
        let mut noise: [f64; DRAWS] =
            std::array::from_fn(|at| -(-((at as f64 + 0.5) / DRAWS as f64).ln()).ln());
        noise.shuffle(&mut rng);
        Self { rng, noise, is_over, budget }
    }

    /// Sites that cost no more than `start` on the lists.
    fn improve(&mut self, lists: &CostLists, start: &[usize], work: usize) -> Vec<usize> {
        let (mut best, mut done) = (Swap::new(lists, start), 0);
        let unit = typical_loss(&mut best);
        best.work = 0;
        while done < work && !(self.is_over)() {
            let mut trial = best.clone();
            let [temperature, sweeps, size] =
                [tuning::TEMPERATURES, tuning::SWEEPS, tuning::REGION_SITES]
                    .map(|(least, most)| self.rng.random_range(least.ln()..most.ln()).exp());
            let mobile = self.regions(&trial, size as usize);
            self.cool(&mut trial, mobile, temperature * unit, sweeps as usize, work);
            descend(&mut trial, self.budget);
            done += trial.work + lists.entries();
            best = Swap::new(lists, &crossover(&best, &trial));
        }
        best.open_sites().to_vec()
    }

    /// The open sites of regions of about this `size`, which fixed sites keep apart.
    fn regions(&mut self, swap: &Swap, size: usize) -> Vec<usize> {
        let mut seeds = swap.open_sites().to_vec();
        if size >= seeds.len() {
            return seeds;
        }
        seeds.shuffle(&mut self.rng);
        let (mut is_seen, mut mobile) = (vec![false; swap.lists.sites()], Vec::new());
        for seed in seeds {
            if std::mem::replace(&mut is_seen[seed], true) {
                continue;
            }
            let (mut queue, mut next) = (vec![seed], 0);
            while let Some(&site) = queue.get(next).filter(|_| next < size) {
                next += 1;
                let choices =
                    swap.lists.column(site).map(|(client, _)| swap.services()[client].sites());
                let neighbours =
                    choices.filter(|pair| pair.contains(&Some(site))).flatten().flatten();
                queue.extend(
                    neighbours.filter(|&other| !std::mem::replace(&mut is_seen[other], true)),
                );
            }
            if 2 * next >= size {
                mobile.extend(&queue[..next]);
            }
        }
        mobile
    }

    /// Moves each `mobile` site this many times as the temperature falls, or fewer if that would
    /// take more than this `work`.
    fn cool(
        &mut self,
        swap: &mut Swap,
        mut mobile: Vec<usize>,
        first_temperature: f64,
        sweeps: usize,
        work: usize,
    ) {
        let mut distant = Vec::new();
        for sweep in 0..sweeps {
            let progress = (sweep as f64 / sweeps as f64).max(swap.work as f64 / work as f64);
            if progress >= 1.0 {
                break;
            }
            if sweep.is_multiple_of(tuning::SWEEPS_PER_RANKING) {
                distant = best_closed_sites(swap);
            }
            let temperature = first_temperature * (1.0 - tuning::COOLING * progress);
            for batch in mobile.chunks_mut(tuning::MOVES_PER_POLL) {
                if (self.is_over)() {
                    return;
                }
                batch
                    .iter_mut()
                    .for_each(|site| *site = self.step(swap, *site, &distant, temperature));
            }
        }
    }

    /// Lifts the site `leaving`, and returns where it is put down.
    fn step(
        &mut self,
        swap: &mut Swap,
        leaving: usize,
        distant: &[usize],
        temperature: f64,
    ) -> usize {
        let random: u64 = self.rng.random();
        let (first, stride) = (random as usize % DRAWS, ((random >> 16) as usize % DRAWS) | 1);
        let far = distant.get((((random >> 32) * distant.len() as u64) >> 32) as usize);
        let noise = |draw: usize| temperature * self.noise[(first + draw * stride) % DRAWS];
        let entering = swap.with_losses(leaving, |swap, loss, near| {
            let mut best = (loss + noise(0), leaving);
            for (draw, &site) in (1..).zip(near.iter().chain(far)) {
                let worth = swap.gain(site) + swap.extra(site) + noise(draw);
                if worth > best.0 && !swap.is_open(site) {
                    best = (worth, site);
                }
            }
            best.1
        });
        swap.work += tuning::STEP_WORK;
        if entering != leaving {
            swap.exchange(leaving, entering);
        }
        entering
    }
}

/// The lower quartile of what closing an open site would cost.
fn typical_loss(swap: &mut Swap) -> f64 {
    let open = swap.open_sites().to_vec();
    let mut losses: Vec<_> =
        open.into_iter().map(|site| swap.with_losses(site, |_, loss, _| loss)).collect();
    let quartile = losses.len() / 4;
    *losses.select_nth_unstable_by(quartile, f64::total_cmp).1
}
