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
    /// A pricer's bound is above the value of a column that it returned, in this pass or earlier.
    #[error(
        "the pricer of block {block} gave the bound {bound}, but one of its own columns has the \
         value {value}: return a lower bound on cost − Σ dual × coefficient over all rows, added \
         ones included, and do not subtract the block's dual"
    )]
    #[non_exhaustive]
    PricingBound {
        /// The block.
        block: usize,
        /// What the pricer returned.
        bound: f64,
        /// The column's value at the same duals.
        value: f64,
    },
    /// A bound of a search is beyond a solution that it should hold for.
    #[error(transparent)]
    Bound(#[from] location_control::BoundError),
    /// The root of a search was found infeasible, though a solution of this cost is known.
    #[error(
        "the model was found infeasible, but a solution costs {0}: the model's ceiling is too low, \
         or the pricer's bound is too high"
    )]
    FalseInfeasibility(f64),
    /// The pricer of this block returned a column that a branching decision in force bars.
    #[error(
        "the pricer of block {0} returned a column that the node's decisions bar: keep the \
         decisions in `Branching::enter`, and price under them"
    )]
    IgnoredDecision(usize),
    /// This many branching decisions in a row left the master's solution feasible, and gained
    /// nothing.
    #[error(
        "{0} branching decisions in a row cut nothing off: each child must bar a column of the \
         solution that `Branching::branch` is shown, or add a row that it violates"
    )]
    IneffectiveBranching(usize),
    /// A solution that was handed to a search breaks a row or a block of the master.
    #[error(
        "the columns from `Branching::solution` are no solution: they must meet every row and \
         block, with at most one column from each part"
    )]
    InvalidSolution,
}
