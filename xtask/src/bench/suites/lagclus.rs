//! The relaxation with clusters on the instances of Senne, Pereira and Lorena (2010).

use super::sjc::Reference;
use crate::bench::Bench;
use crate::bench::case::Case;
use crate::bench::compare::Row;
use crate::bench::data::Source;
use crate::bench::table::{percent, rounded};
use anyhow::Result;
use facloc::Mclp;
use facloc::covering::Method;

/// The gaps in percent of the paper's Tables 1 and 2, with 10 clusters. The radius is 150 and then
/// 200, and within each n and then p ascend.
const PUBLISHED: [f64; 46] = [
    0.0, 0.027, 0.108, 0.138, 0.024, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.015, 0.003, 0.003,
    0.041, 0.012, 0.015, 0.095, 0.107, 0.011, 0.0, 0.243, 0.06, 0.008, 0.0, 0.0, 0.0, 0.248, 0.387,
    0.003, 0.005, 0.069, 0.008, 0.0, 0.0, 0.016, 0.069, 0.071, 0.036, 0.002, 0.0, 0.0, 0.0, 0.207,
];

/// A row of `mclp-pcb3038.csv`.
#[derive(serde::Deserialize)]
struct Hard {
    p: usize,
    radius: f64,
    best: f64,
    proven: bool,
    lagclus_gap_percent_k5: f64,
}

fn clustered(case: Case, clusters: usize) -> Case {
    let (p, radius) = (case.p, case.radius.unwrap_or_default());
    case.solver(move |instance, options| {
        let problem = Mclp::new(instance, p, radius).method(Method::LagClus);
        problem.clusters(clusters).options(options).solve()
    })
}

/// The gap as the paper measures it: from the bound to the best known solution.
fn slack(row: &Row) -> f64 {
    row.case.slack(&row.ours)
}

pub(super) fn sjc(bench: &mut Bench) -> Result<()> {
    let mut tables = Reference::all(bench)?;
    tables.retain(|row| [324, 500, 818].contains(&row.n) && row.radius <= 200.0);
    let rows = bench.compare(tables.iter().map(|row| clustered(row.case(), 10).seconds(5.0)))?;
    bench.count(&rows, PUBLISHED.len(), "bound no worse than the LP's", |row| {
        let lp = Reference::of(&tables, &row.case).lp_bound;
        row.ours.bound.is_some_and(|bound| bound <= lp + 1e-3)
    });
    let ours = rows.iter().map(slack).sum::<f64>() / rows.len() as f64;
    let theirs = PUBLISHED.iter().sum::<f64>() / PUBLISHED.len() as f64 / 100.0;
    let target = format!("mean gap at most the paper's {}", percent(theirs));
    bench.target(&target, percent(ours), ours <= theirs);
    Ok(())
}

pub(super) fn pcb3038(bench: &mut Bench) -> Result<()> {
    let table: Vec<Hard> = bench.data.reference("mclp-pcb3038.csv")?;
    let case = |row: &Hard| {
        let case = Case::mclp(Source::Pcb3038, row.p, row.radius).best(row.best, row.proven);
        clustered(case, 5).seconds(120.0)
    };
    let rows = bench.compare(table.iter().map(case))?;
    let published = |row: &Row| {
        let own = table.iter().find(|hard| hard.p == row.case.p);
        own.map_or(0.0, |hard| hard.lagclus_gap_percent_k5 / 100.0)
    };
    for row in &rows {
        let (ours, theirs) = (percent(slack(row)), percent(published(row)));
        println!("- {}: gap {ours}, in the paper {theirs}", row.case.name);
    }
    bench.count(&rows, 6, "bound as tight as the paper's", |row| slack(row) <= published(row));
    let mut alone = 0.0;
    for row in &rows {
        let seconds = bench.ours(&row.case, bench.options(600.0).threads(1))?.0.seconds;
        println!("- {}: {} s on one thread", row.case.name, rounded(seconds));
        alone += seconds;
    }
    let ratio = alone / rows.iter().map(|row| row.ours.seconds).sum::<f64>();
    bench.target("at least 1.5× faster than on one thread", rounded(ratio) + "×", ratio >= 1.5);
    Ok(())
}
