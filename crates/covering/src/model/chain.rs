//! The relaxation of the covering rows for a tree, with each gain found from that of a similar site.
//!
//! Among dense sites, neighbours share all but a few of their clients. So the sites are put in a
//! chain, and a site's gain is the one before it, plus the multipliers of the clients that it wins,
//! less those of the clients that it loses. Such sums cancel, so they only steer the ascent: bounds
//! come from the full columns. All nodes share those, and keep the root's clients.

use super::bitsets::Bitsets;
use super::cover::Cover;
use discrete::Sets;
use relax::selection::Selection;
use std::sync::Arc;

/// The terms that are summed without a branch. A difference is padded to a multiple of this.
const BLOCK: usize = 4;

#[derive(Debug)]
struct Shared<'a> {
    cover: &'a Cover,
    bits: Bitsets,
    /// Each site's place in the chain.
    places: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Chain<'a> {
    shared: Arc<Shared<'a>>,
    /// The cover's index of each site.
    sites: Vec<usize>,
    /// A bit for each client that no taken site covers.
    uncovered: Vec<u64>,
    /// A bit for each of those that some site can still cover.
    in_doubt: Vec<u64>,
    /// One for such a client, and otherwise zero.
    demands: Vec<f64>,
    /// Indices into a table of a zero, the multipliers, and their negatives.
    blocks: Vec<[u32; BLOCK]>,
    /// The blocks whose terms sum to each site's gain.
    spans: Vec<(u32, u32)>,
}

impl<'a> Chain<'a> {
    /// The same problem as the `cover`, whose sites have these `neighbours`, unless its steps would
    /// be no faster.
    pub(crate) fn new(cover: &'a Cover, neighbours: &Sets) -> Option<Self> {
        // Comparing two rows of bits must not take longer than reading a column.
        (cover.clients().div_ceil(64) * cover.sites() <= cover.rows.entries()).then_some(())?;
        let chain = Self::whole(cover, neighbours)?;
        (2 * BLOCK * chain.blocks.len() < cover.rows.entries()).then_some(chain)
    }

    fn whole(cover: &'a Cover, neighbours: &Sets) -> Option<Self> {
        let shared = Shared { cover, bits: Bitsets::new(cover)?, places: depth_first(neighbours) };
        let everyone = vec![u64::MAX; cover.clients().div_ceil(64)];
        Some(Self::link(Arc::new(shared), (0..cover.sites()).collect(), everyone))
    }

    fn link(shared: Arc<Shared<'a>>, sites: Vec<usize>, uncovered: Vec<u64>) -> Self {
        let clients = shared.cover.clients();
        let mut order: Vec<_> = (0..sites.len()).collect();
        order.sort_unstable_by_key(|&at| shared.places[sites[at]]);
        let (mut terms, mut spans) = (Vec::new(), vec![(0, 0); sites.len()]);
        let nobody = vec![0; uncovered.len()];
        let (mut before, mut first, mut in_doubt) = (&nobody[..], 0, nobody.clone());
        for at in order {
            let own = shared.bits.get(sites[at]);
            let differing: u32 = own.iter().zip(before).map(|(a, b)| (a ^ b).count_ones()).sum();
            if differing as usize >= shared.cover.columns.get(sites[at]).len() {
                (before, first) = (&nobody, terms.len() / BLOCK);
            }
            for (word, ((own, before), wanted)) in
                own.iter().zip(before).zip(&uncovered).enumerate()
            {
                in_doubt[word] |= own & wanted;
                let mut left = (own ^ before) & wanted;
                while left != 0 {
                    let bit = left.trailing_zeros() as usize;
                    let is_lost = (before >> bit & 1) as usize;
                    terms.push((1 + 64 * word + bit + is_lost * clients) as u32);
                    left &= left - 1;
                }
            }
            terms.resize(terms.len().next_multiple_of(BLOCK), 0);
            (spans[at], before) = ((first as u32, (terms.len() / BLOCK) as u32), own);
        }
        let demands = (0..clients).map(|client| f64::from(has(&in_doubt, client))).collect();
        let blocks = terms.as_chunks().0.to_vec();
        Self { shared, sites, uncovered, in_doubt, demands, blocks, spans }
    }
}

fn has(bits: &[u64], client: usize) -> bool {
    bits[client / 64] >> (client % 64) & 1 == 1
}

/// Each site's place in a depth-first search that goes to the most similar neighbour first.
fn depth_first(neighbours: &Sets) -> Vec<usize> {
    let (mut places, mut placed) = (vec![usize::MAX; neighbours.len()], 0);
    let mut stack: Vec<_> = (0..neighbours.len()).collect();
    while let Some(site) = stack.pop() {
        if places[site] == usize::MAX {
            (places[site], placed) = (placed, placed + 1);
            stack.extend(neighbours.members(site).rev());
        }
    }
    places
}

impl Selection for Chain<'_> {
    fn items(&self) -> usize {
        self.sites.len()
    }

    fn rows(&self) -> usize {
        self.demands.len()
    }

    /// A client that is covered already pays nothing, and one that cannot be pays its weight.
    fn range(&self, client: usize) -> (f64, f64) {
        let most = f64::from(has(&self.uncovered, client)) * self.shared.cover.weights[client];
        (if has(&self.in_doubt, client) { 0.0 } else { most }, most)
    }

    fn scale(&self, client: usize) -> f64 {
        self.shared.cover.weights[client]
    }

    fn gains(&self, multipliers: &[f64], gains: &mut [f64]) -> f64 {
        // A multiplier of a client that is covered already would count in the base, but in no gain.
        let in_range = |(client, multiplier): (usize, &f64)| multiplier.min(self.range(client).1);
        let (cover, own): (_, Vec<_>) =
            (self.shared.cover, multipliers.iter().enumerate().map(in_range).collect());
        for (gain, &site) in gains.iter_mut().zip(&self.sites) {
            *gain = cover.gain(site, &own);
        }
        cover.base(&own)
    }

    fn estimate_gains(&self, multipliers: &[f64], gains: &mut [f64]) -> f64 {
        let mut table = Vec::with_capacity(1 + 2 * multipliers.len());
        table.push(0.0);
        table.extend_from_slice(multipliers);
        table.extend(multipliers.iter().map(|multiplier| -multiplier));
        let (mut sums, mut sum) = (vec![0.0; self.blocks.len() + 1], 0.0);
        for (after, block) in sums[1..].iter_mut().zip(&self.blocks) {
            let [a, b, c, d] = block.map(|term| table[term as usize]);
            sum += (a + b) + (c + d);
            *after = sum;
        }
        for (gain, &(first, end)) in gains.iter_mut().zip(&self.spans) {
            *gain = sums[end as usize] - sums[first as usize];
        }
        self.shared.cover.base(multipliers)
    }

    fn subgradient(&self, _multipliers: &[f64], chosen: &[usize], subgradient: &mut [f64]) {
        subgradient.copy_from_slice(&self.demands);
        for &site in chosen {
            for client in self.shared.cover.columns.members(self.sites[site]) {
                subgradient[client] -= self.demands[client];
            }
        }
    }

    /// These are the gains at multipliers that are zero outside the site's own clients.
    fn shared_gains(&self, multipliers: &[f64], site: usize, shared: &mut [f64]) {
        let (mut own, mut gains) = (vec![0.0; self.rows()], vec![0.0; self.items()]);
        for client in self.shared.cover.columns.members(self.sites[site]) {
            own[client] = multipliers[client];
        }
        self.estimate_gains(&own, &mut gains);
        shared.iter_mut().zip(gains).for_each(|(shared, gain)| *shared += gain);
    }

    fn restrict(&self, taken: &[usize], free: &[usize]) -> (Self, Vec<usize>) {
        let mut uncovered = self.uncovered.clone();
        for &site in taken {
            let covered = self.shared.bits.get(self.sites[site]);
            uncovered.iter_mut().zip(covered).for_each(|(word, covered)| *word &= !covered);
        }
        let sites = free.iter().map(|&site| self.sites[site]).collect();
        (Self::link(Arc::clone(&self.shared), sites, uncovered), (0..self.rows()).collect())
    }

    fn work(&self, _multipliers: &[f64]) -> usize {
        2 * self.blocks.len() + 3 * self.rows() + 10 * self.items()
    }
}

#[test]
fn a_restricted_chain_bounds_every_choice_and_its_estimates_are_its_gains() {
    use rand::{RngExt, SeedableRng};
    for seed in 0..200 {
        let (rng, mut columns) = (&mut rand_chacha::ChaCha8Rng::seed_from_u64(seed), Sets::new());
        let weights: Vec<_> = (0..90).map(|_| 0.3 * f64::from(rng.random_range(0..5))).collect();
        for first in (0..9).map(|site| 7 * site) {
            columns.push((first..first + 30).filter(|_| rng.random_bool(0.95)));
        }
        let cover = Cover::from_columns(&columns, &weights);
        let neighbours = crate::heuristics::open_sites::neighbours(
            &cover,
            &location_control::Budget::unlimited(),
        );
        let taken = rng.random_range(0..9);
        let free: Vec<_> = (0..9).filter(|&site| site != taken && rng.random_bool(0.7)).collect();
        let (chain, _) = Chain::whole(&cover, &neighbours).unwrap().restrict(&[taken], &free);
        let mut multipliers: Vec<_> =
            cover.weights.iter().map(|weight| weight * rng.random::<f64>()).collect();
        let (mut gains, mut estimates) = (vec![0.0; free.len()], vec![0.0; free.len()]);
        let base = chain.gains(&multipliers, &mut gains);
        for mask in 0..1 << free.len() {
            let chosen = || (0..free.len()).filter(move |at| mask >> at & 1 == 1);
            let open: Vec<_> = chosen().map(|at| free[at]).chain([taken]).collect();
            let bound = base - chosen().map(|at| gains[at]).sum::<f64>();
            assert!(bound <= cover.cost(&open) + 1e-9, "seed {seed}");
        }
        for (client, multiplier) in multipliers.iter_mut().enumerate() {
            *multiplier = multiplier.min(chain.range(client).1);
        }
        chain.estimate_gains(&multipliers, &mut estimates);
        assert!(gains.iter().zip(estimates).all(|(gain, estimate)| (gain - estimate).abs() < 1e-9));
    }
}
