//! Mod-k cuts (Caprara, Fischetti and Letchford 2000), found among a few neighbouring sets.
//!
//! Each set has the row `missed + Σ items ≥ 1` in integers. Adding rows with multipliers
//! `μ / k` and rounding every coefficient and the right-hand side up gives a valid cut. It is
//! violated when the multipliers sum to 1 modulo `k`, and to 0 on each fractional item. Gaussian
//! elimination finds such multipliers; keeping it to the sets around one seed keeps the cut sparse.

use crate::program::{Program, scramble};

use crate::tuning::{self, TOLERANCE};
use location_control::Budget;
use std::collections::{HashMap, HashSet};

/// The most sets, and the most fractional items, in one elimination: a row is one cache line.
const WIDTH: usize = 64;

/// A set whose row is nearly tight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tight {
    pub(crate) set: usize,
    pub(crate) missed: f64,
    pub(crate) slack: f64,
}

/// How a cut is derived: the rows of some sets, each times a multiple, summed over the modulus.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Derivation {
    /// The divisor.
    pub modulus: u8,
    /// Each set and its multiple.
    pub sets: Vec<(usize, u8)>,
}

/// The number of the derivation's sets that are missed, plus the `items` times their coefficients, is at least
/// `least`.
#[derive(Debug)]
pub(crate) struct Cut {
    pub(crate) derivation: Derivation,
    pub(crate) items: Vec<(usize, f64)>,
    pub(crate) least: f64,
}

/// The tight sets as a hypergraph on the fractional items.
struct Support<'a> {
    values: &'a [f64],
    edges: Vec<(Tight, Vec<usize>)>,
    edges_at: Vec<Vec<usize>>,
}

/// Cuts that `values` violate.
pub(crate) fn separate(
    program: &Program,
    values: &[f64],
    tight: Vec<Tight>,
    budget: &Budget,
) -> Vec<Cut> {
    let support = Support::new(program, values, tight);
    let (mut used, mut seen, mut cuts) =
        (vec![false; support.edges.len()], HashSet::new(), Vec::new());

    for seed in (0..used.len()).take_while(|_| !budget.is_spent()) {
        if used[seed] {
            continue;
        }
        let (edges, items) = support.around(seed);
        let found = support
            .eliminate::<2>(&edges, &items)
            .or_else(|| support.eliminate::<3>(&edges, &items));
        if let Some((modulus, mut multipliers)) = found {
            multipliers.iter().for_each(|&(edge, _)| used[edge] = true);
            multipliers.sort_unstable();
            if seen.insert(multipliers.clone()) {
                let rows =
                    multipliers.into_iter().map(|(edge, times)| (support.edges[edge].0.set, times));
                cuts.push(round_up(program, &rows.collect::<Vec<_>>(), modulus));
            }
        }
    }
    cuts
}

fn round_up(program: &Program, rows: &[(usize, u8)], modulus: u8) -> Cut {
    let share = |total: usize| total.div_ceil(modulus.into()) as f64;
    let entries = rows
        .iter()
        .flat_map(|&(set, times)| program.members(set).map(move |item| (item, usize::from(times))));
    let mut entries: Vec<_> = entries.collect();
    entries.sort_unstable();
    let runs = entries.chunk_by(|a, b| a.0 == b.0);
    Cut {
        derivation: Derivation { modulus, sets: rows.to_vec() },
        items: runs.map(|run| (run[0].0, share(run.iter().map(|entry| entry.1).sum()))).collect(),
        least: share(rows.iter().map(|row| usize::from(row.1)).sum()),
    }
}

/// A sum of rows modulo `K`: its coefficients, and each row's multiplier.
#[derive(Clone, Copy)]
struct Combination<const K: u8> {
    coefficients: [u8; WIDTH],
    multipliers: [u8; WIDTH],
}

impl<const K: u8> Combination<K> {
    const ZERO: Self = Self { coefficients: [0; WIDTH], multipliers: [0; WIDTH] };

    fn plus(mut self, times: u8, other: &Self) -> Self {
        for at in 0..WIDTH {
            self.coefficients[at] = (self.coefficients[at] + times * other.coefficients[at]) % K;
            self.multipliers[at] = (self.multipliers[at] + times * other.multipliers[at]) % K;
        }
        self
    }

    /// The multiple in which `entry` becomes 1. Modulo 2 and 3, every unit is its own inverse.
    fn divided_by(&self, entry: u8) -> Self {
        Self::ZERO.plus(entry, self)
    }
}

impl<'a> Support<'a> {
    /// Of the sets with the same fractional items it keeps the tightest and then the smallest.
    fn new(program: &Program, values: &'a [f64], mut tight: Vec<Tight>) -> Self {
        tight.sort_by_key(|row| {
            ((1e3 * (row.missed + row.slack)) as u32, program.sets[row.set].size)
        });
        let (mut edges, mut edges_at) = (Vec::new(), vec![Vec::new(); program.items()]);
        let mut patterns = HashMap::new();
        for row in tight {
            let items: Vec<_> =
                program.members(row.set).filter(|&item| values[item] > TOLERANCE).collect();
            let pattern = items.iter().fold(0, |hash, &item| hash ^ scramble(item as u32));
            if (2..WIDTH / 4).contains(&items.len()) && patterns.insert(pattern, ()).is_none() {
                items.iter().for_each(|&item| edges_at[item].push(edges.len()));
                edges.push((row, items));
            }
        }
        Self { values, edges, edges_at }
    }

    /// The edges nearest to `seed`, breadth first, and their items, the greatest value first.
    fn around(&self, seed: usize) -> (Vec<usize>, Vec<usize>) {
        let (mut edges, mut items, mut next) = (vec![seed], self.edges[seed].1.clone(), 0);
        while let Some(&item) = items.get(next) {
            next += 1;
            for &edge in &self.edges_at[item] {
                let members = &self.edges[edge].1;
                if edges.len() < WIDTH
                    && items.len() + members.len() <= WIDTH
                    && !edges.contains(&edge)
                {
                    edges.push(edge);
                    for &member in members {
                        if !items.contains(&member) {
                            items.push(member);
                        }
                    }
                }
            }
        }
        items.sort_by(|&a, &b| self.values[b].total_cmp(&self.values[a]));
        (edges, items)
    }

    /// The modulus and the multipliers of the first violated cut as the edges are taken in turn.
    fn eliminate<const K: u8>(
        &self,
        edges: &[usize],
        items: &[usize],
    ) -> Option<(u8, Vec<(usize, u8)>)> {
        let mut pivots: [Option<Combination<K>>; WIDTH] = [None; WIDTH];
        for (position, &edge) in edges.iter().enumerate() {
            let mut sum = Combination::<K>::ZERO;
            sum.multipliers[position] = 1;
            for (coefficient, item) in sum.coefficients.iter_mut().zip(items) {
                *coefficient = self.edges[edge].1.contains(item).into();
            }
            for (column, pivot) in pivots.iter().enumerate() {
                if let Some(pivot) = pivot.as_ref().filter(|_| sum.coefficients[column] != 0) {
                    sum = sum.plus(K - sum.coefficients[column], pivot);
                }
            }
            let total = sum.multipliers.iter().sum::<u8>() % K;
            let cut = sum.divided_by(total);
            if total != 0 && self.violation(&cut, edges, items) >= tuning::LEAST_VIOLATION {
                let rows = edges.iter().copied().zip(cut.multipliers).filter(|row| row.1 != 0);
                return Some((K, rows.collect()));
            }
            if let Some(column) = sum.coefficients.iter().position(|&entry| entry != 0) {
                pivots[column] = Some(sum.divided_by(sum.coefficients[column]));
            }
        }
        None
    }

    /// What rounding adds to the right-hand side, less the slack and what it adds to the left.
    fn violation<const K: u8>(
        &self,
        cut: &Combination<K>,
        edges: &[usize],
        items: &[usize],
    ) -> f64 {
        let gained = |entry: u8| f64::from((K - entry) % K);
        let by_items: f64 = items
            .iter()
            .zip(cut.coefficients)
            .map(|(&item, entry)| gained(entry) * self.values[item])
            .sum();
        let by_row = |(&edge, times): (&usize, u8)| {
            let Tight { missed, slack, .. } = self.edges[edge].0;
            f64::from(times) * slack + gained(times) * missed
        };
        (gained(1) - by_items - edges.iter().zip(cut.multipliers).map(by_row).sum::<f64>())
            / f64::from(K)
    }
}
