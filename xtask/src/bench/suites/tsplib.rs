//! p-median on TSPLIB's point sets, with distances rounded down as in the literature.

use crate::bench::Bench;
use crate::bench::case::Case;
use crate::bench::data::Source;
use crate::bench::peer::Peer;
use crate::bench::table::{Table, amount, rounded};
use anyhow::{Context, Result};
use facloc::{CancelToken, Progress};

/// A row of `pmedian-tsplib.csv`.
#[derive(serde::Deserialize)]
struct Reference {
    instance: String,
    p: usize,
    best: f64,
    proven: bool,
}

/// The reference rows of each instance at the given values of p, or at all if none is given.
fn cases(bench: &Bench, wanted: &[(&str, &[usize])]) -> Result<Vec<Case>> {
    let mut rows: Vec<Reference> = bench.data.reference("pmedian-tsplib.csv")?;
    rows.retain(|row| {
        wanted
            .iter()
            .any(|(name, ps)| *name == row.instance && (ps.is_empty() || ps.contains(&row.p)))
    });
    let case = |row: Reference| {
        Case::pmedian(Source::Tsplib(row.instance), row.p).best(row.best, row.proven)
    };
    Ok(rows.into_iter().map(case).collect())
}

pub(super) fn rl1304(bench: &mut Bench) -> Result<()> {
    let cases = cases(bench, &[("rl1304", &[])])?.into_iter();
    let rows = bench.compare(cases.map(|case| case.seconds(600.0).against(&[Peer::PbpPmedian])))?;
    bench.proven(&rows, 9);
    let total: f64 = rows.iter().map(|row| row.ours.seconds).sum();
    bench.target("60 s in total", rounded(total) + " s", total <= 60.0);
    bench.faster(&rows, Peer::PbpPmedian, 10.0);
    bench.within_limits(&rows);
    Ok(())
}

pub(super) fn pcb3038(bench: &mut Bench) -> Result<()> {
    let rows = bench.compare(cases(bench, &[("pcb3038", &[])])?)?;
    bench.near_best(&rows, 0.01);
    bench.certified(&rows, 0.05);
    bench.proven(&rows, 5);
    bench.within_limits(&rows);
    Ok(())
}

pub(super) fn large(bench: &mut Bench) -> Result<()> {
    let spread: [(_, &[_]); 2] =
        [("rl5934", &[10, 50, 500, 1500]), ("usa13509", &[10, 100, 1000, 5000])];
    // A certified gap of 0.1% meets both targets.
    let rows = bench.compare(cases(bench, &spread)?.into_iter().map(|case| case.gap(0.001)))?;
    bench.near_best(&rows, 0.1);
    bench.certified(&rows, 0.2);
    bench.within_limits(&rows);
    Ok(())
}

pub(super) fn proofs(bench: &mut Bench) -> Result<()> {
    let cases = cases(bench, &[("fl1400", &[]), ("rl5934", &[]), ("usa13509", &[])])?;
    let rows = bench.compare(cases.into_iter().map(|case| case.seconds(120.0)))?;
    bench.near_best(&rows, 0.0);
    bench.proven(&rows, 37);
    Ok(())
}

pub(super) fn pla85900(bench: &mut Bench) -> Result<()> {
    let cases = cases(bench, &[("pla85900", &[10_000])])?;
    super::scale::to_one_percent(bench, cases.into_iter().map(|case| case.seconds(120.0)))
}

/// FasterPAM runs once, matrix included; `auto` then runs until it has a solution as good.
pub(super) fn fasterpam(bench: &mut Bench) -> Result<()> {
    if bench.arguments.no_peers {
        println!("\nSkipped: it needs its peer.");
        return Ok(());
    }
    let spread: [(_, &[_]); 4] = [
        ("rl1304", &[10, 100, 500]),
        ("pcb3038", &[10, 100, 500]),
        ("rl5934", &[10, 200, 1000]),
        ("usa13509", &[10, 100, 1000]),
    ];
    let table = Table::new(&["row", "FasterPAM", "seconds", "objective", "seconds", "ratio"]);
    let mut won = 0;
    for case in cases(bench, &spread)? {
        if !bench.wants(&case.name) {
            continue;
        }
        let theirs = bench.peer(Peer::FasterPam, &case)?;
        let cost = theirs.objective.context("FasterPAM gave no valid answer")?;
        let reached = CancelToken::new();
        let options = bench.options(case.seconds).cancel_token(reached.clone());
        let watch = move |progress: &Progress| {
            if progress.objective().is_some_and(|objective| objective <= cost) {
                reached.cancel();
            }
        };
        let (ours, _) = bench.ours(&case, options.observer(watch))?;
        let objective = ours.objective.unwrap_or(f64::INFINITY);
        won += usize::from(objective <= cost && ours.seconds < theirs.seconds);
        table.row(&[
            format!("{}. {}", bench.offered, case.name),
            amount(cost),
            rounded(theirs.seconds),
            amount(objective),
            rounded(ours.seconds),
            rounded(theirs.seconds / ours.seconds),
        ]);
    }
    println!();
    let measured = format!("{won} of {}", bench.chosen);
    bench.target("FasterPAM's cost in less time on every row", measured, won == bench.chosen);
    Ok(())
}
