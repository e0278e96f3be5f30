//! What every solving command does around its solver.

use crate::failure::{Failure, Result, tell};
use crate::input::{Reading, given};
use crate::interrupt::Interrupt;
use crate::outputs::{self, Kind, Outputs};
use crate::progress::Line;
use crate::{values, warnings};
use clap::Args;
use facloc::certify::{CertificateError, Proof};
use facloc::{Observer, Options, Progress, Status, Warning};
use location_io::{Reader, Report, Trace};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

const DEFAULT_SECONDS: f64 = 60.0;
/// With a certificate, the solve gets this share of the time. A proof takes at least as long as a solve.
const SOLVE_SHARE: f64 = 0.5;

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
struct Limits {
    /// Stop after this many seconds with the best answer and bound, or `none` [default: 60]
    #[arg(long, value_name = "S", value_parser = values::seconds, allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Stop at this gap, as a fraction: 0.01 is one percent
    #[arg(long, value_name = "G", default_value_t = 0.0, allow_negative_numbers = true)]
    gap: f64,
    /// Use at most this many threads [default: every core]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    /// Seed every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

#[derive(Debug, Args)]
pub(crate) struct Shared {
    #[command(flatten)]
    pub(crate) reading: Reading,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    outputs: outputs::Flags,
}

type Proved = Result<Proof, CertificateError>;

pub(crate) struct Run {
    options: Options,
    limit: Option<Duration>,
    default_limit: bool,
    interrupt: Interrupt,
    trace: Trace,
    strict: bool,
    /// What the solver survived.
    warnings: Arc<Mutex<Vec<String>>>,
    pub(crate) outputs: Outputs,
}

impl Run {
    /// Checks all that can be checked before the input is read.
    pub(crate) fn prepare(
        Shared { limits, outputs, reading }: &Shared,
        reader: &Reader,
    ) -> Result<Self> {
        let interrupt = Interrupt::watch();
        let limit = Duration::try_from_secs_f64(limits.time_limit.unwrap_or(DEFAULT_SECONDS)).ok();
        let options = Options::new().gap(limits.gap).seed(limits.seed);
        let options =
            given(given(options, limit, Options::time_limit), limits.threads, Options::threads);
        options.start().map_err(Failure::usage)?;
        if let Some(threads) = limits.threads {
            // A graph's shortest paths run on the global pool, which works as well if this fails.
            let _ = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
        }
        let (default_limit, outputs) = (limits.time_limit.is_none(), outputs.open(reader)?);
        Ok(Self {
            options,
            limit,
            default_limit,
            interrupt,
            trace: Trace::new(),
            strict: reading.strict,
            warnings: Arc::default(),
            outputs,
        })
    }

    /// Tells of the input's warnings, or under `--strict` fails on them.
    pub(crate) fn warn(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result {
        warnings::announce(texts, self.strict)
    }

    /// Runs a solver under the limits, with the progress line and Ctrl-C.
    pub(crate) fn solve<T>(&self, solver: impl FnOnce(Options) -> T) -> T {
        let share = |limit: Duration| {
            if self.outputs.has(Kind::Certificate) { limit.mul_f64(SOLVE_SHARE) } else { limit }
        };
        let trace = self.outputs.has(Kind::Plot).then(|| self.trace.clone());
        self.watch(self.limit.map(share), trace, solver)
    }

    /// Runs a prover, if a certificate is asked for, in the time that a solve has left.
    pub(crate) fn certify(
        &self,
        solved_in: Duration,
        prover: impl FnOnce(Options) -> Proved,
    ) -> Option<Proved> {
        let left = self.limit.map(|limit| limit.saturating_sub(solved_in));
        self.outputs.has(Kind::Certificate).then(|| self.watch(left, None, prover))
    }

    fn watch<T>(
        &self,
        limit: Option<Duration>,
        trace: Option<Trace>,
        solver: impl FnOnce(Options) -> T,
    ) -> T {
        let (_line, latest) = Line::show().unzip();
        let options = given(self.options.clone(), limit, Options::time_limit);
        let mut options = options.cancel_token(self.interrupt.token().clone());
        if latest.is_some() || trace.is_some() {
            options = options.observer(move |progress: &Progress| {
                latest.iter().for_each(|latest| latest.progress(progress));
                trace.iter().for_each(|trace| trace.progress(progress));
            });
        }
        let kept = Arc::clone(&self.warnings);
        solver(options.on_warning(move |warning: &Warning| {
            kept.lock().unwrap_or_else(PoisonError::into_inner).push(warning.to_string());
        }))
    }

    /// Why a sweep ended before its last step.
    pub(crate) fn stop_reason(&self) -> Status {
        if self.interrupt.token().is_cancelled() { Status::Interrupted } else { Status::TimeLimit }
    }

    /// Writes the report of solves that ended with these `statuses`, and any certificate.
    pub(crate) fn finish(
        &self,
        report: Report,
        statuses: &[Status],
        proved: Option<Proved>,
    ) -> Result {
        let proof = proved.as_ref().and_then(|proved| proved.as_ref().ok());
        let report = given(report, proof.map(Proof::bound), Report::certified_bound);
        let survived = self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let report = survived.iter().fold(report, Report::warning);
        // The answer is valid all the same, so it is written even under `--strict`.
        self.outputs.write(&report.trace(&self.trace), proof)?;
        self.warn(survived)?;
        let was_proving = proved.transpose()?.is_some() && self.interrupt.token().is_cancelled();
        if was_proving || statuses.contains(&Status::Interrupted) {
            return Err(Failure::interrupted());
        }
        if self.default_limit && statuses.contains(&Status::TimeLimit) {
            tell(format!(
                "Stopped at the default time limit of {DEFAULT_SECONDS} s; --time-limit sets another."
            ));
        }
        Ok(())
    }
}
