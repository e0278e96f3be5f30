//! The Lagrangean/surrogate multiplier.

/// Chooses the Lagrangean/surrogate multiplier `t` of Narciso and Lorena (1999), by which all
/// Lagrangean multipliers are stretched.
///
/// `L(tλ)` is concave in `t` and is a lower bound for every `t`; `t = 1` is the usual relaxation.
/// The search is dichotomous: from the last `t` it strides uphill until the slope changes sign, and
/// then halves the bracket. Once `t` has come out the same several times in a row it is frozen, and
/// costs nothing more.
///
/// ```
/// use relax::SurrogateSearch;
///
/// let mut search = SurrogateSearch::new().freeze_after(2);
/// let tent = |t: f64| (-(t - 0.75).abs(), 0.75 - t); // the value and the sign of its slope
/// for _ in 0..3 {
///     assert_eq!(search.next(tent), 0.75);
/// }
/// assert!(search.is_frozen());
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SurrogateSearch {
    current: f64,
    smallest: f64,
    largest: f64,
    stride: f64,
    probes: usize,
    freeze_after: usize,
    unchanged: usize,
}

impl Default for SurrogateSearch {
    fn default() -> Self {
        Self {
            current: 1.0,
            smallest: 0.0,
            largest: f64::MAX,
            stride: 0.5,
            probes: 6,
            freeze_after: 5,
            unchanged: 0,
        }
    }
}

impl SurrogateSearch {
    /// A search from `t = 1` with strides of 0.5 and 6 probes, frozen after 5 equal results.
    pub fn new() -> Self {
        Self::default()
    }

    /// The largest `t`; by default there is none. Column generation uses 1.
    pub fn largest(mut self, largest: f64) -> Self {
        self.largest = largest.max(f64::MIN_POSITIVE);
        self.current = self.current.min(self.largest);
        self
    }

    /// The smallest `t`; by default any above zero. Without one, `t` collapses wherever the value is
    /// negative and in proportion to the multipliers, as under Hillsman's edit.
    pub fn smallest(mut self, smallest: f64) -> Self {
        self.smallest = smallest.min(f64::MAX);
        self.current = self.current.max(self.smallest);
        self
    }

    /// The stride in `t` until the best one is bracketed.
    pub fn stride(mut self, stride: f64) -> Self {
        self.stride = stride.abs().min(f64::MAX);
        self
    }

    /// The most evaluations in one search.
    pub fn probes(mut self, probes: usize) -> Self {
        self.probes = probes;
        self
    }

    /// The number of searches in a row that must leave `t` unchanged for it to freeze.
    pub fn freeze_after(mut self, searches: usize) -> Self {
        self.freeze_after = searches;
        self
    }

    /// The latest `t`, always positive.
    pub fn current(&self) -> f64 {
        self.current
    }

    /// Whether `t` is final.
    pub fn is_frozen(&self) -> bool {
        self.unchanged >= self.freeze_after
    }

    /// Returns the best `t` found. `probe` gives the value at a `t` and a number with the sign of
    /// the slope there; it is not called once the search is frozen.
    pub fn next(&mut self, mut probe: impl FnMut(f64) -> (f64, f64)) -> f64 {
        if self.is_frozen() {
            return self.current;
        }
        let (mut low, mut high) = (0.0, None);
        let (mut t, mut best, mut best_value) = (self.current, self.current, f64::NEG_INFINITY);
        for _ in 0..self.probes {
            let (value, slope) = probe(t);
            if value > best_value {
                (best, best_value) = (t, value);
            }
            if slope > 0.0 && t < self.largest {
                low = t;
            } else if slope < 0.0 && t > self.smallest {
                high = Some(t);
            } else {
                break;
            }
            t = match high {
                None => (t + self.stride).min(self.largest),
                Some(high) if low == 0.0 => (high - self.stride).max(0.5 * high).max(self.smallest),
                Some(high) => 0.5 * (low + high),
            };
        }
        self.unchanged = if best == self.current { self.unchanged + 1 } else { 0 };
        self.current = best;
        best
    }
}
