//! Watching a run.

use crate::outcome::relative_gap;
use std::time::Duration;

/// The state of a run, in the user's sense of the objective.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub(crate) phase: &'static str,
    pub(crate) objective: Option<f64>,
    pub(crate) bound: Option<f64>,
    pub(crate) elapsed: Duration,
}

impl Progress {
    /// What the solver is doing, for display. The wording may change between releases.
    pub fn phase(&self) -> &'static str {
        self.phase
    }

    /// The best feasible objective so far.
    pub fn objective(&self) -> Option<f64> {
        self.objective
    }

    /// The best valid bound so far.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// |objective − bound| / |objective|, when both are known.
    pub fn gap(&self) -> Option<f64> {
        Some(relative_gap(self.objective?, self.bound?))
    }

    /// The time since the run began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

/// Receives progress, possibly thousands of times a second and from any thread.
///
/// Every `Fn(&Progress) + Send + Sync` is an observer.
pub trait Observer: Send + Sync {
    /// Called when the objective, the bound or the phase may have changed.
    fn progress(&self, progress: &Progress);
}

impl<F: Fn(&Progress) + Send + Sync> Observer for F {
    fn progress(&self, progress: &Progress) {
        self(progress);
    }
}
