//! The solvers' inner loops, which are private: each is timed as the opening phase of a solve.

use crate::towns;
use criterion::Criterion;
use facloc::{CancelToken, Mclp, Options, PMedian, Progress, Solution, SolveError, pmedian};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// Times `solve` up to its `count`-th report of which `counts` holds, or to its end if that is sooner.
fn until(
    criterion: &mut Criterion,
    name: &str,
    (count, counts): (usize, fn(&Progress) -> bool),
    solve: impl Fn(Options) -> Result<Solution, SolveError>,
) {
    let once = || {
        let (token, reached) = (CancelToken::new(), Arc::new(OnceLock::new()));
        let options = Options::new().threads(1).cancel_token(token.clone());
        let (seen, time) = (AtomicUsize::new(0), Arc::clone(&reached));
        let watch = move |progress: &Progress| {
            if counts(progress) && seen.fetch_add(1, Ordering::Relaxed) + 1 == count {
                time.get_or_init(|| progress.elapsed());
                token.cancel();
            }
        };
        let solution = solve(options.observer(watch)).unwrap();
        reached.get().copied().unwrap_or(solution.elapsed())
    };
    criterion.bench_function(name, |bencher| {
        bencher.iter_custom(|runs| (0..runs).map(|_| once()).sum::<Duration>());
    });
}

pub(crate) fn bench(criterion: &mut Criterion) {
    let instance = towns(2000);
    let has_solution = |progress: &Progress| progress.objective().is_some();
    for p in [20, 200] {
        let by = |method| {
            let problem = PMedian::new(&instance, p).method(method);
            move |options| problem.clone().options(options).solve()
        };
        let name = format!("pmedian/greedy and swap descent/p={p}");
        until(criterion, &name, (1, has_solution), by(pmedian::Method::LocalSearch));
        let name = format!("pmedian/100 subgradient steps/p={p}");
        until(criterion, &name, (100, |_| true), by(pmedian::Method::Lagrangean));
    }
    for (p, radius) in [(150, 2.0), (15, 6.0)] {
        let solve = |options| Mclp::new(&instance, p, radius).options(options).solve();
        let name = format!("covering/presolve and greedy/p={p}");
        until(criterion, &name, (1, has_solution), solve);
        let name = format!("covering/100 reports into the ascent/p={p}");
        until(criterion, &name, (100, |progress| progress.phase().contains("ascent")), solve);
    }
}
