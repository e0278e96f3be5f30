//! Which sets of items may be chosen and at what price, and the best such set for given gains.
//!
//! This is the one place where the relaxation, reduced-cost fixing and the tree learn of the count,
//! the items' prices, and linear rows over the items. The relaxation keeps the count and the prices,
//! and dualises the rows.

use super::pick::Fixing;
use super::side_row::SideRow;
use std::ops::RangeInclusive;

/// The constraints on the chosen items, and their prices.
///
/// ```
/// use relax::selection::ChoiceRule;
///
/// // Of three items to choose, two are fixed, and one undecided item is left.
/// let (rule, taken, free) = (ChoiceRule::exactly(3), [0, 4], [7]);
/// assert!(rule.admits(&taken, &free));
/// assert_eq!(rule.restrict(&taken, &free).only_choice(free.len()), Some(vec![0]));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ChoiceRule {
    least: usize,
    most: usize,
    expected: usize,
    /// Each item's price, or nothing if all are zero.
    prices: Vec<f64>,
    /// What every solution pays besides.
    paid: f64,
    rows: Vec<SideRow>,
}

impl ChoiceRule {
    /// Exactly `count` items are chosen.
    pub fn exactly(count: usize) -> Self {
        Self::between(count..=count)
    }

    /// The number of chosen items lies in this range, which must not be empty.
    pub fn between(counts: RangeInclusive<usize>) -> Self {
        let (least, most) = counts.into_inner();
        Self { least, most, expected: least, prices: Vec::new(), paid: 0.0, rows: Vec::new() }
    }

    /// A solution costs the `prices` of its items and `paid`, on top of its cost in the problem.
    /// None of these may be negative.
    #[must_use]
    pub fn priced(self, prices: Vec<f64>, paid: f64) -> Self {
        let is_free = prices.iter().all(|&price| price == 0.0);
        Self { prices: if is_free { Vec::new() } else { prices }, paid, ..self }
    }

    /// Says how many items a good solution has, which sets the scale of steps and no bound.
    pub fn expect(&mut self, count: usize) {
        self.expected = count.clamp(self.least, self.most);
    }

    /// The number of items in a solution, or the [expected](Self::expect) one if it is not fixed.
    pub fn count(&self) -> usize {
        self.expected
    }

    /// The numbers of items that a solution may have.
    pub fn counts(&self) -> RangeInclusive<usize> {
        self.least..=self.most
    }

    /// The price of an item.
    #[inline]
    pub fn price(&self, item: usize) -> f64 {
        self.prices.get(item).copied().unwrap_or(0.0)
    }

    /// What a solution with these items pays, on top of its cost in the problem.
    pub fn total_price(&self, chosen: &[usize]) -> f64 {
        chosen.iter().fold(self.paid, |sum, &item| sum + self.price(item))
    }

    /// Adds to each item's entry its price, and what the rows charge for it at their multipliers.
    pub fn add_charges(&self, charges: &mut [f64]) {
        charges.iter_mut().zip(&self.prices).for_each(|(charge, price)| *charge += price);
        for row in self.rows.iter().filter(|row| row.multiplier > 0.0) {
            row.terms().for_each(|(item, value)| charges[item] += row.multiplier * value);
        }
    }

    /// The linear rows that a solution must keep.
    pub fn rows(&self) -> &[SideRow] {
        &self.rows
    }

    /// The rows, to add one or to change a multiplier.
    pub fn rows_mut(&mut self) -> &mut Vec<SideRow> {
        &mut self.rows
    }

    /// Whether the rule only fixes the count.
    pub(super) fn is_count(&self) -> bool {
        self.least == self.most
            && self.prices.is_empty()
            && self.rows.is_empty()
            && self.paid == 0.0
    }

    /// Whether the items `taken` and some of the items `free` can meet the count.
    pub fn admits(&self, taken: &[usize], free: &[usize]) -> bool {
        taken.len() <= self.most && self.least <= taken.len() + free.len()
    }

    /// The rule for the items `free`, numbered in that order, once the items `taken` are chosen. If
    /// too few are free, it chooses them all. Rows keep their positions.
    #[must_use]
    pub fn restrict(&self, taken: &[usize], free: &[usize]) -> Self {
        let left = |count: usize| count.saturating_sub(taken.len()).min(free.len());
        let (least, mut most) = (left(self.least), left(self.most));
        let rows = SideRow::restrict_all(&self.rows, taken, free);
        if least < most {
            let fits = rows.iter().map(|row| row.most_items(free.len()));
            most = fits.fold(most, usize::min).max(least);
        }
        let priced = if self.prices.is_empty() { &[] } else { free };
        Self {
            least,
            most,
            expected: left(self.expected).clamp(least, most),
            prices: priced.iter().map(|&item| self.prices[item]).collect(),
            paid: self.total_price(taken) * (1.0 - taken.len() as f64 * f64::EPSILON),
            rows,
        }
    }

    /// The rule for a problem of this many `items`. If they are too few, it chooses them all.
    #[must_use]
    pub fn limited_to(&self, items: usize) -> Self {
        let [least, most, expected] = [self.least, self.most, self.expected].map(|n| n.min(items));
        Self { least, most, expected, ..self.clone() }
    }

    /// The solution of a problem of this many `items`, if the count leaves only one.
    pub fn only_choice(&self, items: usize) -> Option<Vec<usize>> {
        (self.most == 0 || self.least >= items).then(|| (0..self.least.min(items)).collect())
    }

    /// Decides the free items that the rows force in or out, and drops those that are in `conflict`
    /// with a taken one, until nothing changes. There is no result if no solution is left.
    pub fn propagate(
        &self,
        fixing: Fixing,
        conflict: impl Fn(usize, usize) -> bool,
    ) -> Option<Fixing> {
        let Fixing { mut taken, mut free } = fixing;
        let items = taken.iter().chain(&free).max().map_or(0, |last| last + 1);
        let mut checked = 0;
        loop {
            for (at, &item) in taken.iter().enumerate().skip(checked) {
                if taken[..at].iter().any(|&other| conflict(item, other)) {
                    return None;
                }
                free.retain(|&other| !conflict(item, other));
            }
            checked = taken.len();
            let mut states = vec![Some(false); items];
            taken.iter().for_each(|&item| states[item] = Some(true));
            free.iter().for_each(|&item| states[item] = None);
            self.rows.iter().try_for_each(|row| row.propagate(&mut states))?;
            let undecided = free.len();
            taken.extend(free.iter().filter(|&&item| states[item] == Some(true)));
            free.retain(|&item| states[item].is_none());
            if free.len() == undecided {
                taken.sort_unstable();
                return self.admits(&taken, &free).then_some(Fixing { taken, free });
            }
        }
    }

    /// Takes the prices and the rows at these `multipliers` out of the `gains`, and returns the new
    /// base. Each input may err by the share `error`, and each result errs towards a lower bound.
    pub(super) fn charge(
        &self,
        multipliers: &[f64],
        error: f64,
        base: f64,
        gains: &mut [f64],
    ) -> f64 {
        let lowered = |value: f64| value - error * value.abs();
        gains.iter_mut().for_each(|gain| *gain *= 1.0 + error);
        gains.iter_mut().zip(&self.prices).for_each(|(gain, &price)| *gain -= lowered(price));
        let mut base = lowered(base) + lowered(self.paid);
        for (row, &multiplier) in self.rows.iter().zip(multipliers).filter(|pair| *pair.1 > 0.0) {
            row.terms().for_each(|(item, value)| gains[item] -= lowered(multiplier * value));
            base += lowered(-multiplier * row.limit());
        }
        base
    }

    /// Solves the relaxed problem. Reorders `order`, which lists every item, so that the set of
    /// greatest gain comes first. Returns the size of that set.
    pub(super) fn choose(&self, gains: &[f64], order: &mut [usize]) -> usize {
        let mut count = self.least;
        if self.least < self.most {
            let mut gaining = 0;
            for at in 0..order.len() {
                if gains[order[at]] > 0.0 {
                    order.swap(gaining, at);
                    gaining += 1;
                }
            }
            count = gaining.clamp(self.least, self.most);
            if count == gaining {
                return count;
            }
        }
        if count < order.len() {
            order.select_nth_unstable_by(count, |&a, &b| gains[b].total_cmp(&gains[a]));
        }
        count.min(order.len())
    }

    /// Each item's reduced cost: how much less is gained when it is forced out of the `chosen` set,
    /// or into it from the `others`.
    pub(super) fn reduced_costs(
        &self,
        gains: &[f64],
        chosen: &[usize],
        others: &[usize],
    ) -> Vec<f64> {
        // An item that is forced in replaces the worst chosen one, and one that is forced out is
        // replaced by the best other. Where the count may change, it can replace nothing instead.
        let added = if chosen.len() < self.most { 0.0 } else { f64::INFINITY };
        let dropped = if chosen.len() > self.least { 0.0 } else { f64::NEG_INFINITY };
        let worst_chosen = chosen.iter().map(|&item| gains[item]).fold(added, f64::min);
        let best_other = others.iter().map(|&item| gains[item]).fold(dropped, f64::max);
        let mut costs: Vec<_> = gains.iter().map(|gain| worst_chosen - gain).collect();
        chosen.iter().for_each(|&item| costs[item] = gains[item] - best_other);
        costs
    }
}
