//! Linear rows over the items, which the relaxation dualises.

/// The constraint that the coefficients of the chosen items sum to at most a limit.
///
/// Sums are compared as they are computed, so a limit on fractions must leave room for rounding.
#[derive(Clone, Debug, PartialEq)]
pub struct SideRow {
    terms: Vec<(u32, f64)>,
    limit: f64,
    /// A guess at the row's dual, from which a relaxation starts. It must not be negative.
    pub multiplier: f64,
}

impl SideRow {
    /// A row on distinct items, whose coefficients are not zero.
    pub fn new(terms: impl IntoIterator<Item = (usize, f64)>, limit: f64) -> Self {
        let terms = terms.into_iter().map(|(item, value)| (item as u32, value)).collect();
        Self { terms, limit, multiplier: 0.0 }
    }

    /// The items and their coefficients.
    #[inline]
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + '_ {
        self.terms.iter().map(|&(item, value)| (item as usize, value))
    }

    /// The greatest sum.
    pub fn limit(&self) -> f64 {
        self.limit
    }

    /// How far the sum exceeds the limit when each item is chosen by its share in `values`.
    pub fn excess(&self, values: &[f64]) -> f64 {
        self.terms().map(|(item, value)| value * values[item]).sum::<f64>() - self.limit
    }

    /// The mean size of a coefficient, or 1 if there is none.
    pub fn unit(&self) -> f64 {
        let sum: f64 = self.terms().map(|term| term.1.abs()).sum();
        if sum > 0.0 { sum / self.terms.len() as f64 } else { 1.0 }
    }

    /// The rows on the items `free`, numbered in that order, once the items `taken` are chosen. One
    /// that can no longer be broken is emptied.
    pub(super) fn restrict_all(rows: &[Self], taken: &[usize], free: &[usize]) -> Vec<Self> {
        const TAKEN: u32 = u32::MAX - 1;
        const DROPPED: u32 = u32::MAX;
        if rows.is_empty() {
            return Vec::new();
        }
        let mut names = vec![DROPPED; taken.iter().chain(free).max().map_or(0, |last| last + 1)];
        taken.iter().for_each(|&item| names[item] = TAKEN);
        (0..).zip(free).for_each(|(name, &item)| names[item] = name);
        let restrict = |row: &Self| {
            let (mut terms, mut limit, mut greatest) = (Vec::new(), row.limit, 0.0);
            for (item, value) in row.terms() {
                match names.get(item).copied().unwrap_or(DROPPED) {
                    TAKEN => limit -= value,
                    DROPPED => {}
                    name => {
                        terms.push((name, value));
                        greatest += value.max(0.0);
                    }
                }
            }
            if greatest <= limit { Self::new([], 0.0) } else { Self { terms, limit, ..*row } }
        };
        rows.iter().map(restrict).collect()
    }

    /// A number of items, out of `items`, that no solution of this row exceeds.
    pub(super) fn most_items(&self, items: usize) -> usize {
        // A row that leaves most items out limits nothing of use, and is not worth sorting.
        if 2 * self.terms.len() < items {
            return items;
        }
        let mut values: Vec<_> = self.terms().map(|term| term.1).collect();
        values.sort_unstable_by(f64::total_cmp);
        let mut sum = 0.0;
        let fits = |value: &&f64| {
            sum += **value;
            sum <= self.limit || **value < 0.0
        };
        items - values.len() + values.iter().take_while(fits).count()
    }

    /// Decides each item that this row forces, or returns `None` if the row cannot hold. Items beyond
    /// the `states` are not chosen.
    pub(super) fn propagate(&self, states: &mut [Option<bool>]) -> Option<()> {
        let least = |(item, value): (usize, f64)| match states.get(item) {
            Some(Some(true)) => value,
            Some(None) => value.min(0.0),
            Some(Some(false)) | None => 0.0,
        };
        let slack = self.limit - self.terms().map(least).sum::<f64>();
        for (item, value) in self.terms().filter(|term| term.1.abs() > slack) {
            if let Some(state @ None) = states.get_mut(item) {
                *state = Some(value < 0.0);
            }
        }
        (slack >= 0.0).then_some(())
    }
}
