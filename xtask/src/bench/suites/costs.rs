//! Opening costs, budgets and rules, and dispersion.

use crate::bench::Bench;
use crate::bench::case::Case;
use crate::bench::data::Source;
use crate::bench::request::{DataFile, MIP_SOLVERS, Reference};
use anyhow::Result;
use facloc::Request;

/// The `request` on each row of a reference `table` whose path has this `prefix`, with its costs.
fn cases(bench: &Bench, table: &str, prefix: &str, request: &Request) -> Result<Vec<Case>> {
    let rows = bench.data.reference::<Reference>(table)?;
    let case =
        |row: &Reference| row.case(DataFile { has_costs: true, ..row.data() }, request.clone());
    Ok(rows.iter().filter(|row| row.file.starts_with(prefix)).map(case).collect())
}

fn uflp(bench: &Bench, prefix: &str) -> Result<Vec<Case>> {
    cases(bench, "uflp.csv", prefix, &Request::named("fixed-charge")?)
}

pub(super) fn orlib(bench: &mut Bench) -> Result<()> {
    let cases = uflp(bench, "uflp/orlib")?;
    let rows = bench.compare(cases.into_iter().map(|case| case.against(MIP_SOLVERS)))?;
    bench.proven(&rows, 15);
    bench.faster_than_mip_solvers(&rows, 20.0);
    Ok(())
}

pub(super) fn kratica(bench: &mut Bench) -> Result<()> {
    let cases = uflp(bench, "uflp/m")?;
    let rows = bench.compare(cases.into_iter().map(|case| case.against(MIP_SOLVERS)))?;
    bench.proven(&rows, 20);
    bench.in_total(&rows, 100.0);
    bench.faster_than_mip_solvers(&rows, 1.0);
    Ok(())
}

pub(super) fn koerkel_ghosh(bench: &mut Bench) -> Result<()> {
    let is_provable = |case: &Case| case.name.contains("250c");
    let limited = |case: Case| {
        let seconds = if is_provable(&case) { 120.0 } else { 20.0 };
        case.seconds(seconds).against(MIP_SOLVERS)
    };
    let cases = uflp(bench, "uflp/kg")?;
    let rows = bench.compare(cases.into_iter().map(limited))?;
    bench.near_best(&rows, 0.0);
    bench.count(&rows, 10, "250c proven", |row| is_provable(&row.case) && row.ours.optimal);
    Ok(())
}

fn covers(bench: &Bench, prefix: &str) -> Result<Vec<Case>> {
    cases(bench, "scp.csv", prefix, &Request::named("lscp")?.set("radius", 0.0))
}

pub(super) fn set_covering(bench: &mut Bench) -> Result<()> {
    let cases = covers(bench, "scp/")?.into_iter().filter(|case| !case.name.starts_with("scpnr"));
    let rows = bench.compare(cases.map(|case| case.against(MIP_SOLVERS)))?;
    bench.proven(&rows, 45);
    bench.faster_than_mip_solvers(&rows, 3.0);
    Ok(())
}

pub(super) fn hard_set_covering(bench: &mut Bench) -> Result<()> {
    let cases = covers(bench, "scp/scpnr")?;
    let rows =
        bench.compare(cases.into_iter().map(|case| case.seconds(30.0).against(MIP_SOLVERS)))?;
    bench.near_best(&rows, 0.0);
    Ok(())
}

pub(super) fn dispersion(bench: &mut Bench) -> Result<()> {
    let mut cases = Vec::new();
    for row in bench.data.reference::<Reference>("pdispersion.csv")? {
        if row.p()? <= 10 && row.instance != "pla85900" {
            cases.push(row.case(row.data(), Request::named("dispersion")?.set("p", row.p()?)));
        }
    }
    let rows = bench.compare(cases)?;
    bench.proven(&rows, rows.len());
    Ok(())
}

pub(super) fn million(bench: &mut Bench) -> Result<()> {
    let mut cases = Vec::new();
    for open in [30, 300, 3000] {
        let source = Source::Priced { clients: 1_000_000, sites: 10_000, open };
        cases.push(Case::asking(source, Request::named("fixed-charge")?).gap(0.01));
    }
    let rows = bench.compare(cases)?;
    bench.certified(&rows, 1.0);
    bench.count(&rows, 3, "under 2 GB", |row| row.megabytes.is_none_or(|size| size < 2000.0));
    Ok(())
}

pub(super) fn rules(bench: &mut Bench) -> Result<()> {
    let limits = ["north=..6", "centre=2..5", "south=5.."].map(String::from).to_vec();
    let mut cases = Vec::new();
    for (model, radius) in [("pmedian", None), ("mclp", Some(50e3))] {
        for (budget, spacing) in [(1500.0, 100e3), (3000.0, 60e3)] {
            let request = Request::named(model)?.set("budget", budget).set("min-spacing", spacing);
            let request = request.set("limit", limits.clone());
            let request = radius.into_iter().fold(request, |own, radius| own.set("radius", radius));
            let mut case = Case::asking(Source::Italy, request).seconds(5.0).gap(0.01);
            case.name = format!("{model} budget={budget} spacing={spacing}");
            cases.push(case);
        }
    }
    let rows = bench.compare(cases)?;
    bench.certified(&rows, 1.0);
    Ok(())
}
