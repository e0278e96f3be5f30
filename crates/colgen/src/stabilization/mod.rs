//! Choosing the duals at which to price.

mod smoothing;
mod surrogate;

pub use smoothing::Smoothing;
pub use surrogate::Surrogate;

use std::fmt;

/// Chooses where to price, since the master's own duals jump about and give poor columns.
///
/// No choice can spoil a bound or end a run early: when a round yields no improving column, the
/// engine prices the master's duals itself.
///
/// ```
/// use colgen::{Keep, Round, Stabilization};
///
/// /// Prices a little inside the master's duals.
/// struct Shrink;
///
/// impl Stabilization for Shrink {
///     fn separate(&mut self, round: &mut Round<'_>) {
///         let inside: Vec<_> = round.duals().iter().map(|dual| 0.9 * dual).collect();
///         round.price(&inside, Keep::Improving);
///     }
/// }
/// ```
pub trait Stabilization: Send + Sync {
    /// Prices at any number of points, after a solve of the master.
    fn separate(&mut self, round: &mut Round<'_>);

    /// Called at the start of each run.
    fn reset(&mut self) {}

    /// A copy for another thread. Without one, a tree explores its nodes one at a time.
    fn try_clone(&self) -> Option<Box<dyn Stabilization>> {
        None
    }
}

/// No stabilisation: only the master's duals are priced.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unstabilized;

impl Stabilization for Unstabilized {
    fn try_clone(&self) -> Option<Box<dyn Stabilization>> {
        Some(Box::new(Self))
    }

    fn separate(&mut self, _round: &mut Round<'_>) {}
}

/// Which columns of a pass enter the master.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keep {
    /// None: the pass is exact, and only for its bound and subgradient.
    Nothing,
    /// Those of negative reduced cost at the master's duals. The heuristic is tried first.
    Improving,
    /// All that are new. The pass is exact.
    All,
}

/// The result of one pass over the subproblems.
#[derive(Clone, Debug)]
pub struct Priced {
    pub(crate) bound: f64,
    pub(crate) subgradient: Vec<f64>,
    pub(crate) improving: usize,
}

impl Priced {
    /// The Lagrangean bound at the point; minus infinity after a heuristic pass.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// What the best columns leave of each row's right-hand side.
    pub fn subgradient(&self) -> &[f64] {
        &self.subgradient
    }

    /// The number of new columns that improve the master. None is a *mispricing*.
    pub fn improving(&self) -> usize {
        self.improving
    }
}

/// The engine as a [`Round`] sees it, without the pricer's type.
pub(crate) trait Separator {
    fn duals(&self) -> &[f64];
    fn centre(&self) -> &[f64];
    fn bound(&self) -> f64;
    fn is_over(&self) -> bool;
    fn price(&mut self, duals: &[f64], keep: Keep) -> Priced;
}

/// The pricing that follows one solve of the master.
pub struct Round<'a>(&'a mut dyn Separator);

impl<'a> Round<'a> {
    pub(crate) fn new(separator: &'a mut dyn Separator) -> Self {
        Self(separator)
    }

    /// The master's duals.
    pub fn duals(&self) -> &[f64] {
        self.0.duals()
    }

    /// The duals of the greatest Lagrangean bound so far, once there is one.
    pub fn centre(&self) -> Option<&[f64]> {
        Some(self.0.centre()).filter(|centre| !centre.is_empty())
    }

    /// The greatest bound so far.
    pub fn bound(&self) -> f64 {
        self.0.bound()
    }

    /// Whether further pricing is pointless, because the run is about to end.
    pub fn is_over(&self) -> bool {
        self.0.is_over()
    }

    /// Prices every subproblem at these duals, after giving each the sign that its row allows.
    pub fn price(&mut self, duals: &[f64], keep: Keep) -> Priced {
        self.0.price(duals, keep)
    }
}

impl fmt::Debug for Round<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Round").field("bound", &self.bound()).finish_non_exhaustive()
    }
}
