//! A run in progress: its clock, threads and observer.

use crate::{Goal, Options, Progress, Status};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// [`Options`] with a running clock: what solvers and engines are handed.
///
/// Clones share the clock, the cancel token and the threads.
#[derive(Clone, Debug)]
pub struct Budget {
    options: Options,
    started: Instant,
    deadline: Option<Instant>,
    threads: usize,
    /// `None` inside when the system refused the threads; work then stays on the caller's.
    pool: Arc<OnceLock<Option<ThreadPool>>>,
}

impl Budget {
    pub(crate) fn start(options: &Options) -> Self {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores =
            || *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, Into::into));
        let started = Instant::now();
        Self {
            options: options.clone(),
            started,
            deadline: options.time_limit.and_then(|limit| started.checked_add(limit)),
            threads: options.threads.unwrap_or_else(cores),
            pool: Arc::default(),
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
        self.threads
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

    /// A budget for a subproblem: the same limits, but no observer and a gap of zero, since the
    /// subproblem's objective is not the caller's.
    #[must_use]
    pub fn nested(&self) -> Self {
        let options = Options { observer: None, gap: 0.0, ..self.options.clone() };
        Self { options, ..self.clone() }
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
        let items: Vec<T> = items.into_iter().collect();
        match (items.len() > 1).then(|| self.pool()).flatten() {
            Some(pool) => {
                pool.install(|| items.into_par_iter().with_max_len(1).map(work).collect())
            }
            None => items.into_iter().map(work).collect(),
        }
    }

    /// Runs two jobs, side by side if the run has more than one thread.
    pub fn join<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        match self.pool() {
            Some(pool) => pool.join(first, second),
            None => (first(), second()),
        }
    }

    fn pool(&self) -> Option<&ThreadPool> {
        let build = || ThreadPoolBuilder::new().num_threads(self.threads).build().ok();
        (self.threads > 1).then(|| self.pool.get_or_init(build).as_ref()).flatten()
    }

    /// Tells the observer the best `cost` and the best lower `bound`, translated by `goal`.
    /// An infinite value means that there is none yet.
    pub fn report(&self, phase: &'static str, goal: &Goal, cost: f64, bound: f64) {
        if let Some(observer) = &self.options.observer {
            let known = |value: f64| value.is_finite().then(|| goal.objective(value));
            observer.progress(&Progress {
                phase,
                objective: known(cost),
                bound: known(goal.tighten(bound).min(cost)),
                elapsed: self.elapsed(),
            });
        }
    }
}
