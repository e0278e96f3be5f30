//! Column generation and branch-and-price on the instances of their papers.

use super::sjc::Reference;
use crate::bench::Bench;
use crate::bench::case::Case;
use crate::bench::data::Source;
use crate::bench::table::{Table, percent, rounded};
use anyhow::Result;
use facloc::PMedian;
use facloc::pmedian::{Iteration, Method, Stabilization};
use std::sync::{Arc, Mutex};

/// The OR-Library graphs of the branch-and-price paper's Tables I and II, at their own p.
const GRAPHS: [usize; 20] =
    [1, 2, 3, 4, 5, 8, 9, 10, 13, 14, 15, 18, 19, 20, 23, 24, 25, 29, 30, 34];
/// Its three instances with p = n / 3 that OR-Library lacks: `(graph, p, optimum)`.
const THIRDS: [(usize, usize, f64); 3] = [(34, 233, 1847.0), (37, 267, 2026.0), (40, 300, 2106.0)];

/// The cases of the column generation paper's Tables 1 to 5.
fn tables(bench: &Bench) -> Result<Vec<Reference>> {
    Ok(Reference::all(bench)?.into_iter().filter(|row| row.radius == 150.0).collect())
}

pub(super) fn converge(bench: &mut Bench) -> Result<()> {
    let tables = tables(bench)?;
    let rows = bench.compare(tables.iter().map(|row| row.case().method("colgen").seconds(10.0)))?;
    // Demands are whole, so a bound is rounded down.
    bench.count(&rows, 39, "at the LP bound within 10 s", |row| {
        let lp = Reference::of(&tables, &row.case).lp_bound;
        row.ours.seconds < 10.0 && row.ours.bound == Some((lp + 1e-3).floor())
    });
    Ok(())
}

pub(super) fn prove(bench: &mut Bench) -> Result<()> {
    let own = (1..).zip(super::orlib::cases(bench)?).filter(|(graph, _)| GRAPHS.contains(graph));
    let thirds =
        THIRDS.map(|(graph, p, best)| Case::pmedian(Source::OrLibrary(graph), p).best(best, true));
    let cases = own.map(|(_, case)| case).chain(thirds);
    let rows = bench.compare(cases.map(|case| case.method("branch-and-price")))?;
    bench.proven(&rows, 23);
    let total: f64 = rows.iter().map(|row| row.ours.seconds).sum();
    bench.target("60 s in total", rounded(total) + " s", total <= 60.0);
    Ok(())
}

/// Totals over each family of cases, for each start and stabilisation.
pub(super) fn stabilize(bench: &mut Bench) -> Result<()> {
    let covering = tables(bench)?.iter().map(Reference::case).collect();
    let medians: Vec<_> = super::orlib::cases(bench)?.into_iter().take(10).collect();
    let headings = ["cases", "start", "stabilisation", "iterations", "columns", "seconds"];
    let table = Table::new(&[&headings[..], &["stopped", "mean gap"]].concat());
    for (family, cases) in [("SJC, radius 150", covering), ("pmed1 to pmed10", medians)] {
        for (start, seeded) in [("random columns", false), ("volume ascent", true)] {
            for &stabilization in Stabilization::ALL {
                if bench.wants(&format!("{family} {start} {stabilization}")) {
                    let names = [family, start, stabilization.name()].map(String::from);
                    let totals = totals(bench, &cases, stabilization, seeded)?;
                    table.row(&[&names[..], &totals].concat());
                }
            }
        }
    }
    Ok(())
}

/// Iterations, columns, seconds, the runs that were stopped after 3 s, and the mean distance from
/// the bound to the optimum.
fn totals(
    bench: &mut Bench,
    cases: &[Case],
    stabilization: Stabilization,
    seeded: bool,
) -> Result<[String; 5]> {
    let (mut iterations, mut columns, mut seconds, mut stopped, mut gap) = (0, 0, 0.0, 0, 0.0);
    for case in cases {
        let last = Arc::new(Mutex::new((0, 0)));
        let (log, p, radius) = (Arc::clone(&last), case.p, case.radius);
        let case = case.clone().solver(move |instance, options| {
            let log = Arc::clone(&log);
            let problem = PMedian::new(instance, p).method(Method::ColGen).options(options);
            let problem = problem.stabilization(stabilization).seed_duals(seeded);
            let problem = problem.trace(move |iteration: &Iteration| {
                _ = log.lock().map(|mut last| *last = (iteration.number(), iteration.generated()));
            });
            radius.into_iter().fold(problem, PMedian::hillsman).solve()
        });
        let (answer, _) = bench.ours(&case, bench.options(3.0))?;
        let last = last.lock().map_or((0, 0), |last| *last);
        (iterations, columns) = (iterations + last.0, columns + last.1);
        seconds += answer.seconds;
        stopped += usize::from(answer.seconds >= bench.limit(3.0));
        gap += case.slack(&answer) / cases.len() as f64;
    }
    let [iterations, columns, stopped] = [iterations, columns, stopped].map(|n| n.to_string());
    Ok([iterations, columns, rounded(seconds), stopped, percent(gap)])
}
