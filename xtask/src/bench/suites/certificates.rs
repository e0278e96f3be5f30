//! The time to write and to check certificates, and how much of each bound they prove.

use crate::bench::Bench;
use crate::bench::case::Case;
use crate::bench::table::{Table, amount, percent, rounded};
use anyhow::Result;
use facloc::certify::{Certificate, Problem, prove};
use facloc::model::Settings;
use std::time::Instant;

struct Row {
    /// From the answer to the certified bound.
    gap: f64,
    /// The seconds to solve and to prove, and those to read and check.
    writing: f64,
    checking: f64,
    megabytes: f64,
}

/// Solves and certifies the cases that the user wants, of p-median or maximal covering.
fn certify(bench: &mut Bench, cases: impl IntoIterator<Item = Case>) -> Result<Vec<Row>> {
    let table =
        Table::new(&["row", "objective", "certified", "gap", "writing", "checking", "file MB"]);
    let mut rows = Vec::new();
    for case in cases {
        if !bench.wants(&case.name) {
            continue;
        }
        let (instance, settings) =
            (bench.instance(&case.source)?, Settings::new().with("p", case.p));
        let problem = match case.radius {
            Some(radius) => Problem::new("mclp", &instance, &settings.with("radius", radius))?,
            None => Problem::new("pmedian", &instance, &settings)?,
        };
        let (options, started, mut file) =
            (bench.options(case.seconds).gap(case.gap), Instant::now(), Vec::new());
        let solution = case.solve(&instance, options.clone())?;
        prove(&problem, &solution, &options)?.certificate().write(&mut file)?;
        let (writing, started) = (started.elapsed().as_secs_f64(), Instant::now());
        let bound = Certificate::read(&file[..])?.check(&problem)?;
        let checking = started.elapsed().as_secs_f64();
        if case.shortfall(bound, case.best.unwrap_or(solution.objective())) > 0.0 {
            bench.fault(&case.name, &format!("a known solution beats the certified bound {bound}"));
        }
        let (gap, megabytes) =
            (-case.shortfall(bound, solution.objective()) + 0.0, file.len() as f64 / 1e6);
        let name = format!("{}. {}", bench.offered, case.name);
        let figures = [
            amount(solution.objective()),
            amount(bound),
            percent(gap),
            rounded(writing),
            rounded(checking),
            rounded(megabytes),
        ];
        table.row(&[&[name][..], &figures].concat());
        rows.push(Row { gap, writing, checking, megabytes });
    }
    println!();
    Ok(rows)
}

fn worst(rows: &[Row], value: fn(&Row) -> f64) -> f64 {
    rows.iter().map(value).fold(0.0, f64::max)
}

fn at_most(bench: &Bench, what: &str, measured: f64, limit: f64, unit: &str) {
    bench.target(
        &format!("{what} at most {limit}{unit}"),
        rounded(measured) + unit,
        measured <= limit,
    );
}

fn in_full(bench: &Bench, rows: &[Row], least: usize) {
    let count = rows.iter().filter(|row| row.gap == 0.0).count();
    bench.target(
        &format!("at least {least} optima certified"),
        format!("{count} of {}", rows.len()),
        count >= least,
    );
    println!(
        "- {} s to write and {} s to check, in all",
        rounded(total(rows, |row| row.writing)),
        rounded(total(rows, |row| row.checking))
    );
}

fn total(rows: &[Row], value: fn(&Row) -> f64) -> f64 {
    rows.iter().map(value).sum()
}

pub(super) fn orlib(bench: &mut Bench) -> Result<()> {
    let cases = super::orlib::cases(bench)?;
    let rows = certify(bench, cases)?;
    in_full(bench, &rows, 40);
    at_most(bench, "writing all takes", total(&rows, |row| row.writing), 30.0, " s");
    at_most(bench, "checking all takes", total(&rows, |row| row.checking), 30.0, " s");
    at_most(bench, "a file has", worst(&rows, |row| row.megabytes), 20.0, " MB");
    Ok(())
}

pub(super) fn sjc(bench: &mut Bench) -> Result<()> {
    let cases = super::sjc::Reference::all(bench)?.into_iter().map(|row| row.case().seconds(10.0));
    let rows = certify(bench, cases)?;
    in_full(bench, &rows, 145);
    at_most(bench, "the certified gap is", 100.0 * worst(&rows, |row| row.gap), 0.1, "%");
    Ok(())
}

pub(super) fn million(bench: &mut Bench) -> Result<()> {
    let rows = certify(bench, super::scale::millions().map(|case| case.gap(0.01)))?;
    at_most(bench, "the certified gap is", 100.0 * worst(&rows, |row| row.gap), 1.0, "%");
    at_most(bench, "a check takes", worst(&rows, |row| row.checking), 60.0, " s");
    Ok(())
}
