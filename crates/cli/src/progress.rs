//! The progress line on a terminal.

use facloc::{Observer, Progress};
use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use std::fmt::Write;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// Keeps the latest progress, which the line reads ten times a second.
#[derive(Clone, Default)]
pub(crate) struct Latest(Arc<Mutex<Option<Progress>>>);

impl Observer for Latest {
    fn progress(&self, progress: &Progress) {
        if let Ok(mut latest) = self.0.try_lock() {
            *latest = Some(*progress);
        }
    }
}

impl Latest {
    fn text(&self) -> String {
        let Some(now) = self.0.lock().ok().and_then(|latest| *latest) else {
            return "starting".into();
        };
        let shown = |value: f64| match value.abs() {
            size if size >= 1e6 || value.fract() == 0.0 => format!("{value:.0}"),
            _ => format!("{value:.4}"),
        };
        let parts = [
            now.objective().map(|value| format!("objective {}", shown(value))),
            now.bound().map(|value| format!("bound {}", shown(value))),
            now.gap().filter(|gap| gap.is_finite()).map(|gap| format!("gap {:.3}%", 100.0 * gap)),
            Some(now.phase().to_owned()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("  ")
    }
}

/// The line, which is cleared when this is dropped.
pub(crate) struct Line(ProgressBar);

impl Line {
    /// Shows the line, unless standard error is not a terminal.
    pub(crate) fn show() -> Option<(Self, Latest)> {
        let bar = Some(ProgressBar::new_spinner()).filter(|bar| !bar.is_hidden())?;
        let latest = Latest::default();
        let source = latest.clone();
        let state = move |state: &ProgressState, out: &mut dyn Write| {
            // The line must not wrap on a terminal of 80 columns.
            let _ = write!(out, "{:>5.1} s  {:.70}", state.elapsed().as_secs_f64(), source.text());
        };
        bar.set_style(ProgressStyle::with_template("{state}").ok()?.with_key("state", state));
        bar.enable_steady_tick(Duration::from_millis(100));
        Some((Self(bar), latest))
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

#[test]
fn the_line_shows_the_objective_the_bound_and_the_gap() {
    let latest = Latest::default();
    assert_eq!(latest.text(), "starting");
    let towns = facloc::Instance::planar((0..9).map(|x| [f64::from(x * x), 0.0])).build().unwrap();
    let options = facloc::Options::new().observer(latest.clone());
    let solution = facloc::PMedian::new(&towns, 2).options(options).solve().unwrap();
    let text = latest.text();
    assert!(text.starts_with(&format!("objective {}  bound ", solution.objective())), "{text}");
    assert!(text.contains("  gap "), "{text}");
}
