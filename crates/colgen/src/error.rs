//! Misuse of the engine.

/// A model, a column or a pricer that the engine cannot work with.
///
/// An infeasible model is an [`Ending`](crate::Ending), not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ColGenError {
    /// The model's ceiling is not a number.
    #[error("the ceiling on a solution's cost is not a number")]
    Ceiling,
    /// A row's bounds, shortfall cost, penalty or trust radius are out of range.
    #[error(
        "row {0} needs ordered bounds, no negative shortfall cost, and a positive penalty and radius"
    )]
    Row(usize),
    /// A block does not exist, or its least count is above its largest.
    #[error("block {0} does not exist, or its least count is above its largest")]
    Block(usize),
    /// A column of the first block names the second number as a row, which the model lacks.
    #[error("a column of block {0} names row {1}, which is not in the model")]
    Entry(usize, usize),
    /// The pricer of this block returned a cost, a coefficient or a bound that is not a number.
    #[error("a cost, a coefficient or the pricing bound of block {0} is not a finite number")]
    NotANumber(usize),
    /// There are more duals than rows, or one is not finite.
    #[error("the duals must be finite, and at most one for each of the {0} rows")]
    Duals(usize),
    /// The master has solutions of any low cost.
    #[error("the master is unbounded: limit the number of columns of each block")]
    Unbounded,
    /// The LP layer refused the master.
    #[error(transparent)]
    Lp(#[from] location_lp::Error),
}
