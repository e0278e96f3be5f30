//! Linear rows over the items.

use std::ops::RangeInclusive;

/// A linear constraint on the items: the coefficients of the chosen ones sum to a number in a range.
#[derive(Clone, Debug)]
pub struct Row {
    terms: Vec<(u32, f64)>,
    range: RangeInclusive<f64>,
}

impl Row {
    /// The row with these `terms`, each an item and its coefficient. An item may appear only once.
    /// Either end of the `range` may be infinite, and neither has a tolerance.
    pub fn new(terms: impl IntoIterator<Item = (u32, f64)>, range: RangeInclusive<f64>) -> Self {
        Self { terms: terms.into_iter().filter(|term| term.1 != 0.0).collect(), range }
    }

    /// The items that it has a coefficient for.
    pub fn items(&self) -> impl Iterator<Item = usize> + '_ {
        self.terms.iter().map(|term| term.0 as usize)
    }

    /// Each finite end as entries and the least that they sum to. Both are scaled by a power of two,
    /// which is exact, so that the largest coefficient is about one.
    pub(crate) fn inequalities(&self) -> impl Iterator<Item = (Vec<(usize, f64)>, f64)> + '_ {
        let largest = self.terms.iter().fold(0.0, |most, term| term.1.abs().max(most));
        let exponent =
            if largest > 0.0 { largest.log2().floor().clamp(-500.0, 500.0) } else { 0.0 };
        let scale = 2f64.powi(-exponent as i32);
        let ends = [(scale, *self.range.start()), (-scale, *self.range.end())];
        ends.into_iter().filter(|(factor, end)| factor * end > f64::NEG_INFINITY).map(
            |(factor, end)| {
                let scaled = |&(item, value): &(u32, f64)| (item as usize, factor * value);
                (self.terms.iter().map(scaled).collect(), factor * end)
            },
        )
    }
}
