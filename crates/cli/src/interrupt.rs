//! Ctrl-C.

use crate::failure::{INTERRUPTED, tell};
use facloc::CancelToken;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// Some launchers pass one signal on twice, which must not count as impatience.
const ECHO: Duration = Duration::from_secs(1);

/// Ends the program at Ctrl-C until there is a solve to stop.
pub(crate) struct Interrupt(Arc<OnceLock<CancelToken>>);

impl Interrupt {
    pub(crate) fn watch() -> Self {
        let solve = Arc::new(OnceLock::<CancelToken>::new());
        let (shared, mut first) = (Arc::clone(&solve), None);
        let handler = move || match shared.get() {
            Some(token) if first.get_or_insert_with(Instant::now).elapsed() < ECHO => {
                token.cancel()
            }
            _ => {
                tell("Interrupted before there was an answer.");
                std::process::exit(INTERRUPTED.into())
            }
        };
        if let Err(error) = ctrlc::set_handler(handler) {
            tell(format!("warning: Ctrl-C will not keep the best answer: {error}"));
        }
        Self(solve)
    }

    /// From now on the first Ctrl-C cancels this token, and only a later one ends the program.
    pub(crate) fn token(&self) -> &CancelToken {
        self.0.get_or_init(CancelToken::new)
    }
}
