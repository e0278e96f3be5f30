//! Solving for one `p`, or one budget, after another.

use crate::error::SolveError;
use crate::instance::{Instance, SiteRole};
use crate::solution::Solution;
use location_control::Options;

/// Calls `solve` for each of the `counts`, with the previous solution, and with options that share
/// the time limit out. What one solve leaves unused goes to the later ones.
///
/// A count for which no sites are found that reach every client is left out. The list ends early,
/// though never before the first solve, if the run is cancelled or out of time.
///
/// # Errors
/// Before any solve when a count or an option is out of range, and then as `solve` does: at
/// once, or as its last call did if every count is left out.
pub fn sweep(
    instance: &Instance,
    counts: impl IntoIterator<Item = usize>,
    options: &Options,
    solve: impl FnMut(usize, &Options, Option<&Solution>) -> Result<Solution, SolveError>,
) -> Result<Vec<Solution>, SolveError> {
    let checked = |p| check_site_count(instance, p).map(|()| p);
    let counts = counts.into_iter().map(checked).collect::<Result<Vec<_>, _>>()?;
    Ok(sweep_over(&counts, options, solve)?.into_iter().map(|step| step.1).collect())
}

/// As [`sweep`], for any `values`, each of which is returned with its solution.
///
/// # Errors
/// When an option is out of range, and as `solve` does.
pub fn sweep_over<T: Copy>(
    values: &[T],
    options: &Options,
    mut solve: impl FnMut(T, &Options, Option<&Solution>) -> Result<Solution, SolveError>,
) -> Result<Vec<(T, Solution)>, SolveError> {
    let budget = options.start()?;
    let (mut solutions, mut unserved, mut untried) = (Vec::<(T, Solution)>::new(), None, None);
    for (done, &value) in values.iter().enumerate() {
        untried = budget.stop_reason().filter(|_| done > 0);
        if untried.is_some() {
            break;
        }
        // Most solves end early, so each may take twice its even share.
        let share = budget.share(2.0 / (values.len() - done + 1) as f64).remaining();
        let options =
            share.map_or_else(|| options.clone(), |time| options.clone().time_limit(time));
        match solve(value, &options, solutions.last().map(|step| &step.1)) {
            Ok(solution) => solutions.push((value, solution)),
            // The sweep is infeasible only if every value is proven so.
            Err(SolveError::Infeasible { .. })
                if matches!(unserved, Some(SolveError::NoSolution(_))) => {}
            Err(error @ (SolveError::Infeasible { .. } | SolveError::NoSolution(_))) => {
                unserved = Some(error)
            }
            Err(error) => return Err(error),
        }
    }
    match unserved {
        // Values that were never tried might have a solution.
        Some(error) if solutions.is_empty() => Err(untried.map_or(error, SolveError::NoSolution)),
        _ => Ok(solutions),
    }
}

/// Checks that `p` new sites can open.
///
/// # Errors
/// When `p` is below the required sites, above the available ones, or leaves nothing open.
pub fn check_site_count(instance: &Instance, p: usize) -> Result<(), SolveError> {
    let count = |role| instance.sites_with(role).count();
    let required = count(SiteRole::Required);
    let least = required.max(usize::from(count(SiteRole::Existing) == 0));
    let most = required + count(SiteRole::Candidate);
    if (least..=most).contains(&p) { Ok(()) } else { Err(SolveError::SiteCount { p, least, most }) }
}
