//! What the relaxation and the tree need to know of a problem.

/// A problem that chooses some of its items, with a relaxation that separates by item.
///
/// For all multipliers in range and every set `S` of items, `cost(S) ≥ base − Σ_{i ∈ S} gain_i`.
pub trait Selection: Sized + Send + Sync {
    /// The number of items.
    fn items(&self) -> usize;

    /// The number of relaxed rows.
    fn rows(&self) -> usize;

    /// The range of a row's multiplier; see [`Relaxation::range`](crate::Relaxation::range).
    fn range(&self, row: usize) -> (f64, f64);

    /// The scale of a row's multiplier; see [`Relaxation::scale`](crate::Relaxation::scale).
    fn scale(&self, _row: usize) -> f64 {
        1.0
    }

    /// Overwrites `gains` and returns the base. The base and each gain must be sums of at most a
    /// few terms a row, none negative, so that [`Pick`](super::Pick) can bound their rounding errors.
    fn gains(&self, multipliers: &[f64], gains: &mut [f64]) -> f64;

    /// Like [`gains`](Self::gains), but faster and less accurate. The tree's steps follow these, and
    /// no bound rests on them.
    fn estimate_gains(&self, multipliers: &[f64], gains: &mut [f64]) -> f64 {
        self.gains(multipliers, gains)
    }

    /// Overwrites `subgradient` for the relaxed solution that takes the `chosen` items.
    fn subgradient(&self, multipliers: &[f64], chosen: &[usize], subgradient: &mut [f64]);

    /// Adds to each item's entry in `shared` the part of this `item`'s gain that it would make too.
    /// The [`Tree`](super::Tree) then branches on groups of alike items. By default no two are alike.
    fn shared_gains(&self, _multipliers: &[f64], _item: usize, _shared: &mut [f64]) {}

    /// How much deciding an item is expected to move the bound, relative to the others. The
    /// [`Tree`](super::Tree) branches on the item whose fractionality times this is greatest.
    fn branching_weight(&self, _item: usize) -> f64 {
        1.0
    }

    /// The problem left when the items `taken` are chosen, the items `free` remain, numbered in
    /// that order, and all others are dropped. It comes with the old index of each row it keeps.
    fn restrict(&self, taken: &[usize], free: &[usize]) -> (Self, Vec<usize>);

    /// The rough number of operations in one step at these multipliers. Threads are given equal
    /// work by this measure and not by the clock, which keeps the search deterministic.
    fn work(&self, _multipliers: &[f64]) -> usize {
        self.items() * self.rows()
    }
}

/// Values and improves the solutions that a [`Tree`](super::Tree) comes across.
pub trait Evaluator: Sync {
    /// The true cost of choosing these items, with their prices. It is infinite if they break a row
    /// of the rule, or [conflict](Self::conflict).
    fn cost(&self, chosen: &[usize]) -> f64;

    /// Repairs and improves `chosen` in place, and returns its true cost.
    fn improve(&self, chosen: &mut Vec<usize>) -> f64 {
        self.cost(chosen)
    }

    /// Whether no solution has both of these items. By default any two go together.
    fn conflict(&self, _taken: usize, _other: usize) -> bool {
        false
    }
}
