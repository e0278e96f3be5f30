//! Runs a back end on a thread of its own, so that the caller can always leave on time.

use super::{Ending, Mip, MipOptions, MipSolution, Search};
use crate::Error;
use location_control::Budget;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// A back end's branch-and-cut. The model has a row with an entry and a finite bound.
pub(crate) type MipEngine = fn(&Search) -> Ending;

const POLL: Duration = Duration::from_millis(10);
/// How long a solver gets to wind down once the budget is spent.
const GRACE: Duration = Duration::from_millis(200);
/// The solvers recurse, and are written for a main thread's stack.
const STACK_BYTES: usize = 32 << 20;

pub(super) fn run(
    engine: MipEngine,
    mip: &Mip,
    options: &MipOptions,
    budget: &Budget,
) -> Result<MipSolution, Error> {
    let search = Arc::new(Search::new(mip, options, budget)?);
    let ending = match settle_trivial(&search) {
        Some(ending) => ending,
        None if search.must_stop() => Ending::Stopped,
        None => supervise(engine, &search).ok_or(Error::Solver(options.backend))?,
    };
    Ok(search.conclude(ending))
}

fn supervise(engine: MipEngine, search: &Arc<Search>) -> Option<Ending> {
    let (sender, receiver) = mpsc::channel();
    let shared = Arc::clone(search);
    let worker = thread::Builder::new().name("mip".into()).stack_size(STACK_BYTES);
    worker.spawn(move || sender.send(engine(&shared))).ok()?;
    loop {
        let spent = search.budget.is_spent();
        match receiver.recv_timeout(if spent { GRACE } else { POLL }) {
            Ok(ending) => return Some(ending),
            Err(RecvTimeoutError::Timeout) if spent => return Some(Ending::Stopped),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return None,
        }
    }
}

/// Settles the models that solvers stumble over: those with a variable or an empty row that admits
/// no value, and those in which no row binds.
fn settle_trivial(search: &Search) -> Option<Ending> {
    let Mip { costs, bounds, rows, .. } = &search.mip;
    let is_empty = |row| rows.entries(row).next().is_none();
    let admits = |row: usize, value| (rows.lower[row]..=rows.upper[row]).contains(&value);
    if bounds.iter().any(|(lower, upper)| lower > upper)
        || (0..rows.len()).any(|row| is_empty(row) && !admits(row, 0.0))
    {
        return Some(Ending::Complete);
    }
    let is_free = |row| admits(row, f64::INFINITY) && admits(row, f64::NEG_INFINITY);
    if !(0..rows.len()).all(|row| is_empty(row) || is_free(row)) {
        return None;
    }
    let cheapest = |(&cost, &(lower, upper)): (&f64, &(f64, f64))| {
        if cost == 0.0 { 0.0 } else { -cost * f64::INFINITY }.clamp(lower, upper)
    };
    let values: Vec<f64> = costs.iter().zip(bounds).map(cheapest).collect();
    if values.iter().any(|value| value.is_infinite()) {
        return Some(Ending::Unbounded);
    }
    search.report_solution(&values, 0.0);
    Some(Ending::Complete)
}
