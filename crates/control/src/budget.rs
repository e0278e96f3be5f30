//! A run in progress: its clock, threads and observer.

use crate::threads::Threads;
use crate::{Goal, Options, Progress, SolverChoice, Status, Warning};
use std::collections::HashSet;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// [`Options`] with a running clock: what solvers and engines are handed.
///
/// Clones share the clock, the cancel token and the threads.
#[derive(Clone, Debug)]
pub struct Budget {
    options: Options,
    started: Instant,
    deadline: Option<Instant>,
    threads: Arc<Threads>,
    nodes: Arc<AtomicU64>,
    /// The warnings that the observer has been sent.
    warned: Arc<Mutex<HashSet<String>>>,
    /// Whether this is the budget of a subproblem, whose progress is not the caller's.
    is_nested: bool,
}

impl Budget {
    pub(crate) fn start(options: &Options) -> Self {
        let started = Instant::now();
        Self {
            options: options.clone(),
            started,
            deadline: options.time_limit.and_then(|limit| started.checked_add(limit)),
            threads: Arc::new(Threads::new(options.threads)),
            nodes: Arc::default(),
            warned: Arc::default(),
            is_nested: false,
        }
    }

    /// A budget with the default options, which never runs out.
    pub fn unlimited() -> Self {
        Self::start(&Options::new())
    }

    /// Why the run must stop now: [`Status::Interrupted`] or [`Status::TimeLimit`].
    pub fn stop_reason(&self) -> Option<Status> {
        if self.options.cancel.is_cancelled() {
            Some(Status::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Some(Status::TimeLimit)
        } else {
            None
        }
    }

    /// Whether the run must stop now. This reads the clock, which takes tens of nanoseconds.
    pub fn is_spent(&self) -> bool {
        self.stop_reason().is_some()
    }

    /// The time since the run began.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The time left, if there is a limit.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The relative gap at which the caller is content.
    pub fn gap(&self) -> f64 {
        self.options.gap
    }

    /// The seed of every random choice.
    pub fn seed(&self) -> u64 {
        self.options.seed
    }

    /// The number of threads that the run may use.
    pub fn threads(&self) -> usize {
        self.threads.count()
    }

    /// The LP and MIP [solvers](Options::solvers) that the caller chose, if any.
    pub fn solvers(&self) -> Option<&dyn SolverChoice> {
        self.options.solvers.as_deref()
    }

    /// A budget for one phase, which gets at most `fraction` of the time that is left.
    #[must_use]
    pub fn share(&self, fraction: f64) -> Self {
        let fraction = if fraction > 0.0 { fraction.min(1.0) } else { 0.0 };
        let slice =
            |left: Duration| Duration::try_from_secs_f64(left.as_secs_f64() * fraction).ok();
        let end =
            self.remaining().and_then(slice).and_then(|time| Instant::now().checked_add(time));
        Self { deadline: end.min(self.deadline).or(self.deadline), ..self.clone() }
    }

    /// A budget for a subproblem: the same limits, but no progress reports and a gap of zero,
    /// since the subproblem's objective is not the caller's. Warnings still reach the observer.
    #[must_use]
    pub fn nested(&self) -> Self {
        self.nested_to(0.0)
    }

    /// Like [`nested`](Self::nested), for a subproblem that need only be solved to this relative `gap`.
    #[must_use]
    pub fn nested_to(&self, gap: f64) -> Self {
        let options = Options { gap: gap.max(0.0), ..self.options.clone() };
        Self { options, is_nested: true, ..self.clone() }
    }

    /// Applies `work` to every item on the run's threads, and returns the results in order.
    ///
    /// ```
    /// let budget = location_control::Budget::unlimited();
    /// assert_eq!(budget.map(1..4, |x| x * x), [1, 4, 9]);
    /// ```
    pub fn map<T: Send, R: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(T) -> R + Send + Sync,
    ) -> Vec<R> {
        self.threads.map(items.into_iter().collect(), work)
    }

    /// Runs two jobs, side by side if the run has more than one thread.
    pub fn join<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        self.threads.join(first, second)
    }

    /// Tells the observer the best `cost` and the best lower `bound`, translated by `goal`.
    /// An infinite value means that there is none yet.
    pub fn report(&self, phase: &'static str, goal: &Goal, cost: f64, bound: f64) {
        self.send(phase, goal, cost, bound, None);
    }

    /// Like [`report`](Self::report), for a tree search that has this many `open` nodes.
    pub fn report_tree(
        &self,
        phase: &'static str,
        goal: &Goal,
        cost: f64,
        bound: f64,
        open: usize,
    ) {
        self.send(phase, goal, cost, bound, Some(open));
    }

    /// Adds newly explored nodes to the [count](Progress::nodes) that every later report carries.
    pub fn count_nodes(&self, explored: usize) {
        self.nodes.fetch_add(explored as u64, Ordering::Relaxed);
    }

    /// Tells the observer of a failure that the run survives, such as an LP that broke down. The
    /// same warning is sent only once in a run.
    pub fn warn(&self, phase: &'static str, cause: impl fmt::Display) {
        let warning = Warning { phase, message: cause.to_string(), elapsed: self.elapsed() };
        if !self.warned.lock().unwrap_or_else(PoisonError::into_inner).insert(warning.to_string()) {
            return;
        }
        if let Some(observer) = &self.options.observer {
            observer.warning(&warning);
        }
        if let Some(handler) = &self.options.on_warning {
            handler(&warning);
        }
    }

    fn send(&self, phase: &'static str, goal: &Goal, cost: f64, bound: f64, open: Option<usize>) {
        if let Some(observer) = self.options.observer.as_ref().filter(|_| !self.is_nested) {
            let known = |value: f64| value.is_finite().then(|| goal.objective(value));
            let possible = goal.check(cost, bound).is_ok();
            observer.progress(&Progress {
                phase,
                objective: known(cost),
                bound: known(goal.tighten(bound).min(cost)).filter(|_| possible),
                nodes: self.nodes.load(Ordering::Relaxed),
                open_nodes: open,
                elapsed: self.elapsed(),
            });
        }
    }
}
