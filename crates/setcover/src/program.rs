//! Items and weighted sets.

use crate::row::Row;
use crate::sum::add;
use std::collections::HashMap;
use std::ops::Range;

/// A set, stored as a smaller set and the items that it adds.
#[derive(Clone, Debug)]
pub(crate) struct Set {
    pub(crate) parent: Option<usize>,
    added: Range<usize>,
    pub(crate) size: usize,
    pub(crate) weight: f64,
    pub(crate) price: f64,
}

impl Set {
    /// Whether every solution holds one of its items.
    pub(crate) fn is_required(&self) -> bool {
        self.weight == f64::INFINITY
    }
}

/// Minimise the costs of the chosen items plus the weights of the sets that hold none of them.
///
/// Equal sets are merged. Each set comes with a *price*, a guess at its dual from zero to its
/// weight, such as a Lagrangean multiplier. Prices affect only speed.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) costs: Vec<f64>,
    /// The number of items that are not auxiliary. They come first.
    pub(crate) primary: usize,
    pub(crate) count: Option<usize>,
    pub(crate) rows: Vec<Row>,
    /// Infinite if an empty set is required.
    pub(crate) constant: f64,
    /// A parent comes before its children.
    pub(crate) sets: Vec<Set>,
    /// The sum of the rounding errors in the weights and the constant; zero for integers.
    pub(crate) error: f64,
    added: Vec<u32>,
    merges: bool,
    by_hash: HashMap<u64, usize>,
    /// The latest chain that listed each item.
    listed_in: Vec<usize>,
    chains: usize,
}

impl Program {
    /// Any number of items may be chosen, at these costs, which may be negative.
    pub fn priced(costs: Vec<f64>) -> Self {
        Self {
            listed_in: vec![0; costs.len()],
            primary: costs.len(),
            costs,
            count: None,
            rows: Vec::new(),
            constant: 0.0,
            sets: Vec::new(),
            error: 0.0,
            added: Vec::new(),
            merges: true,
            by_hash: HashMap::new(),
            chains: 0,
        }
    }

    /// Exactly `count` of the `items` are chosen, or all if there are fewer, at no cost.
    pub fn counted(items: usize, count: usize) -> Self {
        Self::priced(vec![0.0; items]).with_count(count.min(items))
    }

    /// Exactly `count` items are chosen, apart from auxiliary ones.
    #[must_use]
    pub fn with_count(self, count: usize) -> Self {
        Self { count: Some(count), ..self }
    }

    /// Keeps equal sets apart, so that each dual belongs to one client.
    #[must_use]
    pub fn unmerged(self) -> Self {
        Self { merges: false, ..self }
    }

    /// The number of items in each set, in the order in which the sets were added.
    pub fn set_sizes(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.sets.iter().map(|set| set.size)
    }

    /// Adds an item whose best value, 0 or 1, follows from the others, such as one that stands for
    /// leaving a client out. The search never branches on it, and the
    /// [callbacks](crate::Callbacks::round) must work its value out. Returns its index.
    pub fn add_auxiliary(&mut self, cost: f64) -> u32 {
        self.costs.push(cost);
        self.listed_in.push(0);
        self.costs.len() as u32 - 1
    }

    /// Adds a row that every solution must keep.
    pub fn add_row(&mut self, row: Row) {
        self.rows.push(row);
    }

    /// Adds a set that costs `weight` unless one of its `items` is chosen. An empty set is a
    /// constant. If the weight is infinite, one of the items must be chosen.
    ///
    /// # Panics
    /// When an item is out of range or repeated, or the weight is negative or not a number.
    pub fn add_set(&mut self, items: &[u32], weight: f64, price: f64) {
        self.add_nested(
            items,
            |length| if length == items.len() { (weight, price) } else { (0.0, 0.0) },
        );
    }

    /// Adds a client that pays the cost of the first of its `items` that is chosen, and `cap` if
    /// none is, which may be infinite. `price` is a guess at what it pays in the dual.
    ///
    /// # Panics
    /// When an item is out of range or repeated, or there is not one cost an item, ascending from
    /// zero to at most the cap.
    pub fn add_client(&mut self, items: &[u32], costs: &[f64], cap: f64, price: f64) {
        assert_eq!(items.len(), costs.len(), "one cost an item");
        self.add_nested(items, |length| {
            let low = length.checked_sub(1).map_or(0.0, |last| costs[last]);
            let weight = costs.get(length).unwrap_or(&cap) - low;
            (weight, (price - low).min(weight).max(0.0))
        });
    }

    /// Adds each prefix of `items` with the weight and price given for its length.
    fn add_nested(&mut self, items: &[u32], worth: impl Fn(usize) -> (f64, f64)) {
        self.chains += 1;
        let (mut parent, mut stored, mut hash) = (None, 0, 0);
        for length in 0..=items.len() {
            if let Some(&item) = items[..length].last() {
                let last_chain = std::mem::replace(&mut self.listed_in[item as usize], self.chains);
                assert_ne!(last_chain, self.chains, "item {item} is repeated");
                hash ^= scramble(item);
            }
            let (weight, price) = worth(length);
            assert!(weight >= 0.0, "a weight is {weight}");
            if length == 0 {
                self.error += add_weight(&mut self.constant, weight);
            } else if weight > 0.0 {
                let set = self.find(hash, length).unwrap_or_else(|| {
                    let start = self.added.len();
                    self.added.extend(&items[stored..length]);
                    let added = start..self.added.len();
                    self.by_hash.extend(self.merges.then_some((hash, self.sets.len())));
                    self.sets.push(Set { parent, added, size: length, weight: 0.0, price: 0.0 });
                    self.sets.len() - 1
                });
                self.error += add_weight(&mut self.sets[set].weight, weight);
                self.sets[set].price += price;
                (parent, stored) = (Some(set), length);
            }
        }
    }

    /// The set that holds exactly the items listed so far in the current chain.
    fn find(&self, hash: u64, size: usize) -> Option<usize> {
        let is_equal = |&set: &usize| {
            self.sets[set].size == size
                && self.members(set).all(|item| self.listed_in[item] == self.chains)
        };
        self.by_hash.get(&hash).copied().filter(is_equal)
    }

    pub(crate) fn items(&self) -> usize {
        self.costs.len()
    }

    /// The items that a set adds to its parent.
    pub(crate) fn own(&self, set: usize) -> impl Iterator<Item = usize> + '_ {
        self.added[self.sets[set].added.clone()].iter().map(|&item| item as usize)
    }

    pub(crate) fn members(&self, set: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(set), |&set| self.sets[set].parent).flat_map(|set| self.own(set))
    }

    /// Each set's sum of the items' values.
    pub(crate) fn sums(&self, values: &[f64]) -> Vec<f64> {
        let mut sums: Vec<f64> = Vec::with_capacity(self.sets.len());
        for (index, set) in self.sets.iter().enumerate() {
            let inherited = set.parent.map_or(0.0, |parent| sums[parent]);
            sums.push(self.own(index).fold(inherited, |sum, item| sum + values[item]));
        }
        sums
    }
}

/// Adds a `weight` that may be infinite, and returns the size of the rounding error.
fn add_weight(sum: &mut f64, weight: f64) -> f64 {
    let lost = add(sum, weight).abs();
    if sum.is_finite() { lost } else { 0.0 }
}

/// A number that looks random, so that the exclusive or over a set tells sets apart.
pub(crate) fn scramble(item: u32) -> u64 {
    let mixed = u128::from(u64::from(item).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let square = mixed * (mixed ^ 0x5851_f42d_4c95_7f2d);
    square as u64 ^ (square >> 64) as u64
}
