//! The relaxation of the assignment rows on a full matrix, for small core problems in which many
//! sites serve each client.
//!
//! A site's gain is a sum down its column, in vector instructions and with no branch. All nodes of a
//! tree share the matrix. The steps of an ascent read a copy in single precision.

use super::cost_lists::CostLists;
use crate::tuning;
use multiversion::multiversion;
use relax::selection::Selection;
use std::sync::Arc;

/// The single-precision numbers in the widest vector register.
const LANES: usize = 16;
/// Costs and multipliers must lie well inside the range of single precision.
const SIZES: std::ops::Range<f64> = 1e-20..1e30;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Block([f32; LANES]);

/// The costs by site. A pair that is not listed costs infinity.
#[derive(Debug)]
struct Matrix {
    exact: Vec<f64>,
    rounded: Vec<Block>,
    /// Each client's least cost.
    least: Vec<f64>,
    scales: Vec<f64>,
    constant: f64,
}

/// [`CostLists`] as a full matrix, for a [`Tree`](relax::selection::Tree) to search.
#[derive(Debug)]
pub struct DenseCosts {
    matrix: Arc<Matrix>,
    /// The matrix's column of each site.
    sites: Vec<usize>,
    caps: Vec<f64>,
}

impl DenseCosts {
    /// The same problem as the `lists`, if it has at most this many pairs and a step near these
    /// `multipliers` is then faster.
    pub fn if_faster(lists: &CostLists, multipliers: &[f64], most_pairs: usize) -> Option<Self> {
        let levels = multipliers.iter().enumerate();
        let gaining: usize =
            levels.map(|(client, &level)| lists.below(client, level).count()).sum();
        let on_lists = gaining + tuning::ENTRIES_PER_LIST * lists.clients();
        let pairs = lists.clients().saturating_mul(lists.sites());
        (pairs <= most_pairs.min(tuning::DENSE_SPEEDUP * on_lists)).then(|| Self::new(lists))?
    }

    /// There is no matrix if single precision cannot hold the numbers.
    fn new(lists: &CostLists) -> Option<Self> {
        let clients = lists.clients();
        SIZES.contains(&lists.caps.iter().copied().fold(0.0, f64::max)).then_some(())?;
        let mut exact = vec![f64::INFINITY; clients * lists.sites()];
        for (site, column) in exact.chunks_mut(clients).enumerate() {
            lists.column(site).for_each(|(client, cost)| column[client] = cost);
        }
        let matrix = Matrix {
            rounded: exact.chunks(clients).flat_map(blocks).collect(),
            exact,
            least: (0..clients).map(|client| lists.range(client).0).collect(),
            scales: lists.scales.clone(),
            constant: lists.constant,
        };
        let sites = (0..lists.sites()).collect();
        Some(Self { matrix: Arc::new(matrix), sites, caps: lists.caps.clone() })
    }

    #[inline]
    fn column(&self, site: usize) -> &[f64] {
        &self.matrix.exact[self.sites[site] * self.caps.len()..][..self.caps.len()]
    }
}

/// The `values` in single precision, padded with zeros.
#[inline(always)]
fn blocks(values: &[f64]) -> Vec<Block> {
    let mut blocks = vec![Block([0.0; LANES]); values.len().div_ceil(LANES)];
    for (block, values) in blocks.iter_mut().zip(values.chunks(LANES)) {
        block.0.iter_mut().zip(values).for_each(|(single, &value)| *single = value as f32);
    }
    blocks
}

/// The sum of `term` over two slices, in an order that does not depend on the instruction set.
#[inline(always)]
fn sum_of(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((a_lanes, a_rest), (b_lanes, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a_lanes.iter().zip(b_lanes) {
        (0..LANES).for_each(|lane| sums[lane] += term(a[lane], b[lane]));
    }
    let rest = a_rest.iter().zip(b_rest).map(|(&a, &b)| term(a, b));
    sums.into_iter().chain(rest).sum()
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn exact_gains(costs: &DenseCosts, levels: &[f64], gains: &mut [f64]) -> f64 {
    let saving = |level: f64, cost: f64| if level > cost { level - cost } else { 0.0 };
    for (site, gain) in gains.iter_mut().enumerate() {
        *gain = sum_of(levels, costs.column(site), saving);
    }
    costs.matrix.constant + sum_of(levels, levels, |level, _| level)
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn rounded_gains(costs: &DenseCosts, levels: &[f64], gains: &mut [f64]) -> f64 {
    let singles = blocks(levels);
    for (gain, &site) in gains.iter_mut().zip(&costs.sites) {
        let column = &costs.matrix.rounded[site * singles.len()..][..singles.len()];
        let mut sums = [0.0_f32; LANES];
        for (Block(levels), Block(costs)) in singles.iter().zip(column) {
            for lane in 0..LANES {
                let saving = levels[lane] - costs[lane];
                sums[lane] += if saving > 0.0 { saving } else { 0.0 };
            }
        }
        // Hiding the sums from the optimiser keeps the loop above in whole registers.
        let sums = std::hint::black_box(sums);
        let halves: [f32; 8] = std::array::from_fn(|lane| sums[lane] + sums[lane + 8]);
        let quarters: [f32; 4] = std::array::from_fn(|lane| halves[lane] + halves[lane + 4]);
        *gain = f64::from((quarters[0] + quarters[2]) + (quarters[1] + quarters[3]));
    }
    costs.matrix.constant + sum_of(levels, levels, |level, _| level)
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn subgradient(costs: &DenseCosts, levels: &[f64], chosen: &[usize], slopes: &mut [f64]) {
    slopes.fill(1.0);
    for &site in chosen {
        for ((slope, level), cost) in slopes.iter_mut().zip(levels).zip(costs.column(site)) {
            *slope -= if cost < level { 1.0 } else { 0.0 };
        }
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn shared_gains(costs: &DenseCosts, levels: &[f64], site: usize, shared: &mut [f64]) {
    let own = costs.column(site);
    // Only the clients that gain from the site count, and they are few.
    let clients: Vec<_> =
        (0..levels.len()).filter(|&client| own[client] < levels[client]).collect();
    for (other, shared) in shared.iter_mut().enumerate() {
        let column = costs.column(other);
        let saving = |&client: &usize| (levels[client] - own[client].max(column[client])).max(0.0);
        *shared += clients.iter().map(saving).sum::<f64>();
    }
}

/// Multipliers must lie in their ranges, as those of an ascent do.
impl Selection for DenseCosts {
    fn items(&self) -> usize {
        self.sites.len()
    }

    fn rows(&self) -> usize {
        self.caps.len()
    }

    fn range(&self, client: usize) -> (f64, f64) {
        (self.matrix.least[client].min(self.caps[client]), self.caps[client])
    }

    fn scale(&self, client: usize) -> f64 {
        self.matrix.scales[client]
    }

    fn gains(&self, multipliers: &[f64], gains: &mut [f64]) -> f64 {
        exact_gains(self, multipliers, gains)
    }

    fn estimate_gains(&self, multipliers: &[f64], gains: &mut [f64]) -> f64 {
        rounded_gains(self, multipliers, gains)
    }

    fn subgradient(&self, multipliers: &[f64], chosen: &[usize], slopes: &mut [f64]) {
        subgradient(self, multipliers, chosen, slopes);
    }

    fn shared_gains(&self, multipliers: &[f64], site: usize, shared: &mut [f64]) {
        shared_gains(self, multipliers, site, shared);
    }

    fn restrict(&self, taken: &[usize], free: &[usize]) -> (Self, Vec<usize>) {
        let mut caps = self.caps.clone();
        for &site in taken {
            caps.iter_mut().zip(self.column(site)).for_each(|(cap, &cost)| *cap = cap.min(cost));
        }
        let sites = free.iter().map(|&site| self.sites[site]).collect();
        (Self { matrix: Arc::clone(&self.matrix), sites, caps }, (0..self.rows()).collect())
    }

    fn work(&self, _multipliers: &[f64]) -> usize {
        self.rows() * self.items() / LANES + 3 * self.rows() + 5 * self.items() + 100
    }
}
