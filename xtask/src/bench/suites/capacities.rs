//! Capacitated p-median and fixed-charge location.

use crate::bench::Bench;
use crate::bench::case::Case;
use crate::bench::data::Source;
use crate::bench::request::{DataFile, MIP_SOLVERS, Reference};
use crate::bench::table::percent;
use anyhow::Result;
use facloc::{Request, Rounding};

fn rows(bench: &Bench, table: &str, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<Reference>> {
    let rows = bench.data.reference::<Reference>(table)?;
    Ok(rows.into_iter().filter(|row| is_wanted(&row.file)).collect())
}

/// The capacitated p-median problems whose path `is_wanted`. Their objective is unweighted.
fn medians(bench: &Bench, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<Case>> {
    let case = |row: Reference| {
        let rounding = (row.parameter("distance") == Some("floor")).then_some(Rounding::Floor);
        let capacity = Some("auto".into());
        let file = DataFile { capacity, is_unweighted: true, rounding, ..row.data() };
        Ok(row.case(file, Request::named("pmedian")?.set("p", row.p()?)))
    };
    rows(bench, "cpmp.csv", is_wanted)?.into_iter().map(case).collect()
}

/// The fixed-charge problems of a `table`, with split demand if that is `cflp.csv`.
fn warehouses(bench: &Bench, table: &str, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<Case>> {
    let request = Request::named("fixed-charge")?.set("split", table == "cflp.csv");
    let case = |row: Reference| {
        let capacity = Some(row.parameter("capacity").unwrap_or("auto").into());
        row.case(DataFile { has_costs: true, capacity, ..row.data() }, request.clone())
    };
    Ok(rows(bench, table, is_wanted)?.into_iter().map(case).collect())
}

fn with_peers(cases: Vec<Case>) -> impl Iterator<Item = Case> {
    cases.into_iter().map(|case| case.against(MIP_SOLVERS))
}

pub(super) fn osman_christofides(bench: &mut Bench) -> Result<()> {
    let rows = bench.compare(with_peers(medians(bench, |file| file.starts_with("cpmp/cpmp"))?))?;
    bench.proven(&rows, 20);
    bench.in_total(&rows, 30.0);
    bench.faster_than_mip_solvers(&rows, 30.0);
    Ok(())
}

pub(super) fn sjc(bench: &mut Bench) -> Result<()> {
    let rows = bench.compare(with_peers(medians(bench, |file| file.starts_with("lorena/SJC"))?))?;
    bench.proven(&rows, 6);
    bench.in_total(&rows, 60.0);
    bench.faster_than_mip_solvers(&rows, 1.0);
    Ok(())
}

pub(super) fn p3038(bench: &mut Bench) -> Result<()> {
    let cases = medians(bench, |file| file.starts_with("lorena/p3038"))?;
    let rows = bench.compare(cases.into_iter().map(|case| case.seconds(120.0)))?;
    bench.near_best(&rows, 0.3);
    bench.certified(&rows, 1.5);
    Ok(())
}

pub(super) fn stefanello(bench: &mut Bench) -> Result<()> {
    let is_wanted = |file: &str| file.starts_with("cpmp/") && !file.starts_with("cpmp/cpmp");
    let rows = bench.compare(medians(bench, is_wanted)?)?;
    let mean = rows.iter().map(|row| row.shortfall(&row.ours)).sum::<f64>() / rows.len() as f64;
    bench.target("mean distance from the best known at most 0.5%", percent(mean), mean <= 0.005);
    Ok(())
}

pub(super) fn orlib(bench: &mut Bench) -> Result<()> {
    let cases = warehouses(bench, "cflp.csv", |file| file.contains("/orlib/"))?;
    let rows = bench.compare(with_peers(cases))?;
    bench.proven(&rows, 49);
    bench.in_total(&rows, 30.0);
    bench.faster_than_mip_solvers(&rows, 1.0);
    Ok(())
}

pub(super) fn avella_boccia(bench: &mut Bench) -> Result<()> {
    let rows = bench
        .compare(with_peers(warehouses(bench, "cflp.csv", |file| file.contains("avella"))?))?;
    bench.near_best(&rows, 0.1);
    bench.certified(&rows, 0.3);
    Ok(())
}

pub(super) fn holmberg(bench: &mut Bench) -> Result<()> {
    let cases = warehouses(bench, "sscflp.csv", |file| file.contains("holmberg"))?;
    let rows = bench.compare(with_peers(cases))?;
    bench.proven(&rows, 71);
    bench.faster_than_mip_solvers(&rows, 10.0);
    Ok(())
}

pub(super) fn yang(bench: &mut Bench) -> Result<()> {
    let rows = bench
        .compare(with_peers(warehouses(bench, "sscflp.csv", |file| file.contains("yang"))?))?;
    bench.near_best(&rows, 0.3);
    bench.certified(&rows, 1.0);
    Ok(())
}

pub(super) fn large(bench: &mut Bench) -> Result<()> {
    let source = Source::Filled { clients: 100_000, sites: 1000, open: 100 };
    let case = Case::asking(source, Request::named("pmedian")?.set("p", 100)).gap(0.02);
    let rows = bench.compare([case.clone().seconds(5.0), case.seconds(120.0)])?;
    bench.count(&rows, 2, "feasible", |row| row.ours.objective.is_some());
    bench.certified(rows.get(1..).unwrap_or_default(), 2.0);
    bench.count(&rows, 2, "under 2 GB", |row| row.megabytes.is_none_or(|size| size < 2000.0));
    Ok(())
}
