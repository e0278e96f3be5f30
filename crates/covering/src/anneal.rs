//! Simulated annealing by moving one site at a time.

use crate::cover::Cover;
use crate::sets::Sets;
use location_control::Budget;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The similar sites that a site may step to.
const NEIGHBOURS: usize = 20;
/// The clients sampled to judge which sites are similar.
const SAMPLE: usize = 32;
/// Temperatures in a run.
const STAGES: usize = 50;

/// Anneals solutions of one problem.
#[derive(Debug)]
pub(crate) struct Annealer<'a> {
    cover: &'a Cover,
    neighbours: Sets,
}

impl<'a> Annealer<'a> {
    pub(crate) fn new(cover: &'a Cover, budget: &Budget) -> Self {
        let (mut neighbours, mut shared, mut met) =
            (Sets::new(), vec![0_u32; cover.sites()], Vec::new());
        for site in 0..cover.sites() {
            let column = cover.columns.get(site);
            let sample =
                column.iter().step_by(column.len() / SAMPLE + 1).take_while(|_| !budget.is_spent());
            for other in sample
                .flat_map(|&client| cover.rows.members(client as usize))
                .filter(|&other| other != site)
            {
                met.extend((shared[other] == 0).then_some(other as u32));
                shared[other] += 1;
            }
            if met.len() > NEIGHBOURS {
                met.select_nth_unstable_by_key(NEIGHBOURS, |&other| {
                    std::cmp::Reverse(shared[other as usize])
                });
            }
            neighbours.push(met.iter().copied().take(NEIGHBOURS));
            met.drain(..).for_each(|other| shared[other as usize] = 0);
        }
        Self { cover, neighbours }
    }

    /// The best solution met in `moves` tries from `start`. The temperature falls from `heat` times
    /// the weight that an average site covers alone. `stream` picks the random numbers.
    pub(crate) fn run(
        &self,
        start: &[usize],
        heat: f64,
        moves: usize,
        stream: u64,
        budget: &Budget,
    ) -> Vec<usize> {
        let mut best = start.to_vec();
        if start.is_empty() {
            return best;
        }
        let mut rng = ChaCha8Rng::seed_from_u64(budget.seed());
        rng.set_stream(stream);
        let mut state = State::new(self.cover, start);
        let unit = start.iter().map(|&site| state.losses[site]).sum::<f64>() / start.len() as f64;
        let (mut gained, mut record) = (0.0, 0.0);
        let mut at_record = false;
        for stage in 0..STAGES {
            let temperature = heat * unit * 0.1_f64.powf(stage as f64 / (STAGES - 1) as f64);
            for attempt in 0..moves / STAGES {
                if attempt % 1024 == 0 && (budget.is_spent() || state.uncovered == 0) {
                    break;
                }
                let (slot, entering) = self.propose(&state, &mut rng);
                if state.is_open[entering] {
                    continue;
                }
                let profit = state.profit(state.open[slot], entering);
                if profit >= 0.0
                    || (profit > -12.0 * temperature
                        && rng.random::<f64>() < (profit / temperature).exp())
                {
                    // A record is copied only when it is about to be left behind.
                    if profit < 0.0 && std::mem::take(&mut at_record) {
                        best.clone_from(&state.open);
                    }
                    state.exchange(slot, entering);
                    gained += profit;
                    if gained > record {
                        (record, at_record) = (gained, true);
                    }
                }
            }
        }
        if at_record { state.open } else { best }
    }

    /// Mostly a step to a similar site; at times a jump of a weak site to anywhere.
    fn propose(&self, state: &State, rng: &mut ChaCha8Rng) -> (usize, usize) {
        let mut draw =
            |count: usize| ((u64::from(rng.random::<u32>()) * count as u64) >> 32) as usize;
        let slot = draw(state.open.len());
        let neighbours = self.neighbours.get(state.open[slot]);
        if draw(4) > 0 && !neighbours.is_empty() {
            return (slot, neighbours[draw(neighbours.len())] as usize);
        }
        let loss = |slot: usize| state.losses[state.open[slot]];
        let rivals = (0..4).map(|_| draw(state.open.len()));
        let weakest = rivals
            .fold(slot, |weakest, rival| if loss(rival) < loss(weakest) { rival } else { weakest });
        (weakest, draw(self.cover.sites()))
    }
}

/// Who covers a client. While there is one such site, the exclusive or of all of them names it.
#[derive(Clone, Copy, Debug)]
struct Tally {
    weight: f64,
    count: u32,
    owners: u32,
}

struct State<'a> {
    cover: &'a Cover,
    open: Vec<usize>,
    is_open: Vec<bool>,
    tallies: Vec<Tally>,
    /// The weight that each open site covers alone.
    losses: Vec<f64>,
    uncovered: usize,
}

impl<'a> State<'a> {
    fn new(cover: &'a Cover, open: &[usize]) -> Self {
        let mut state = Self {
            cover,
            open: open.to_vec(),
            is_open: vec![false; cover.sites()],
            tallies: cover
                .weights
                .iter()
                .map(|&weight| Tally { weight, count: 0, owners: 0 })
                .collect(),
            losses: vec![0.0; cover.sites()],
            uncovered: cover.clients(),
        };
        open.iter().for_each(|&site| state.add(site));
        state
    }

    /// The weight gained by a swap.
    fn profit(&self, leaving: usize, entering: usize) -> f64 {
        let alone = |client: usize| {
            let Tally { weight, count, owners } = self.tallies[client];
            let free = (count == 0) | ((count == 1) & (owners == leaving as u32));
            // A mask and not a branch, which would be mispredicted half of the time.
            f64::from_bits(weight.to_bits() & u64::from(free).wrapping_neg())
        };
        self.cover.columns.members(entering).map(alone).sum::<f64>() - self.losses[leaving]
    }

    fn exchange(&mut self, slot: usize, entering: usize) {
        let leaving = std::mem::replace(&mut self.open[slot], entering);
        self.is_open[leaving] = false;
        for client in self.cover.columns.members(leaving) {
            let tally = &mut self.tallies[client];
            tally.count -= 1;
            tally.owners ^= leaving as u32;
            self.uncovered += usize::from(tally.count == 0);
            if tally.count == 1 {
                self.losses[tally.owners as usize] += tally.weight;
            }
        }
        self.add(entering);
    }

    fn add(&mut self, site: usize) {
        self.is_open[site] = true;
        let mut alone = 0.0;
        for client in self.cover.columns.members(site) {
            let tally = &mut self.tallies[client];
            if tally.count == 0 {
                alone += tally.weight;
                self.uncovered -= 1;
            } else if tally.count == 1 {
                self.losses[tally.owners as usize] -= tally.weight;
            }
            tally.count += 1;
            tally.owners ^= site as u32;
        }
        self.losses[site] = alone;
    }
}
