//! Maximal covering problems that general MIP solvers find hard.

use crate::bench::Bench;
use crate::bench::case::Case;
use crate::bench::data::Source;
use crate::bench::peers::Peer;
use crate::bench::table::percent;
use anyhow::Result;

/// A row of `mclp-census.csv`, or of `mclp-pcb3038.csv`, which names no instance.
#[derive(serde::Deserialize)]
struct Reference {
    instance: Option<String>,
    p: usize,
    radius: f64,
    best: f64,
    proven: bool,
}

fn cases(bench: &Bench, file: &str) -> Result<Vec<Case>> {
    let case = |row: Reference| {
        let source = row.instance.map_or(Source::Pcb3038, Source::Census);
        Case::mclp(source, row.p, row.radius).best(row.best, row.proven).against(&[Peer::Highs])
    };
    Ok(bench.data.reference(file)?.into_iter().map(case).collect())
}

pub(super) fn pcb3038(bench: &mut Bench) -> Result<()> {
    let short = cases(bench, "mclp-pcb3038.csv")?.into_iter().map(|case| case.seconds(30.0));
    let short = bench.compare(short)?;
    let long = cases(bench, "mclp-pcb3038.csv")?.into_iter().filter(|case| case.p == 17);
    let long = bench.compare(long.map(|case| case.seconds(120.0)))?;
    let target = "the published solution or better within 30 s";
    bench.count(&short, 6, target, |row| row.shortfall(&row.ours) <= 0.0);
    bench.count(&long, 1, "p = 17 proven within 120 s", |row| row.ours.optimal);
    Ok(())
}

pub(super) fn census(bench: &mut Bench) -> Result<()> {
    let rows = bench.compare(cases(bench, "mclp-census.csv")?)?;
    let mean = rows.iter().map(|row| row.shortfall(&row.ours)).sum::<f64>() / rows.len() as f64;
    bench.target("mean distance from the best known at most 0.05%", percent(mean), mean <= 5e-4);
    bench.near_best(&rows, 0.2);
    if rows.is_empty() || bench.arguments.no_peers {
        return Ok(());
    }
    // No LP values are published for these, so HiGHS computes them.
    let mut excess = Vec::new();
    for row in &rows {
        let instance = bench.instance(&row.case.source)?;
        let seconds = bench.limit(600.0);
        let lp = bench.peers.solve(Peer::HighsLp, &row.case, &instance, seconds)?.bound;
        println!(
            "- LP bound of {}: {}",
            row.case.name,
            lp.map_or("none".into(), |lp| lp.to_string())
        );
        excess.extend(row.ours.bound.zip(lp).map(|(ours, lp)| ours / lp - 1.0));
    }
    let most = excess.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let measured = format!("{} on {} rows", percent(most), excess.len());
    let met = most <= 1e-3 && excess.len() == rows.len();
    bench.target("bound at most 0.1% above the LP's", measured, met);
    Ok(())
}
