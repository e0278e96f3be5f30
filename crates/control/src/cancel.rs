//! Stopping a run from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A shared flag that asks a run to stop and return its best answer.
///
/// ```
/// use location_control::{CancelToken, Options, Status};
///
/// let token = CancelToken::new();
/// let budget = Options::new().cancel_token(token.clone()).start()?;
/// token.cancel();
/// assert_eq!(budget.stop_reason(), Some(Status::Interrupted));
/// # Ok::<(), location_control::OptionsError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every run that holds a clone of this token to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called on any clone.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
