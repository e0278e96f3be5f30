//! Instances of up to a million clients.

use crate::bench::Bench;
use crate::bench::case::Case;
use crate::bench::data::{SIDE, Source};
use crate::bench::peer::Peer;
use crate::bench::table::rounded;
use anyhow::Result;

const MILLION: Source = Source::Generated { clients: 1_000_000, sites: 10_000 };

/// Runs cases until their certified gap is 1%.
pub(super) fn to_one_percent(
    bench: &mut Bench,
    cases: impl IntoIterator<Item = Case>,
) -> Result<()> {
    let rows = bench.compare(cases.into_iter().map(|case| case.gap(0.01)))?;
    bench.certified(&rows, 1.0);
    bench.within_limits(&rows);
    Ok(())
}

/// Maximal covering and p-median for a million clients.
pub(super) fn millions() -> [Case; 2] {
    // A disc that holds 20 of the 10,000 sites on average.
    let radius = (SIDE * (20.0 / 10_000.0 / std::f64::consts::PI).sqrt() * 100.0).round() / 100.0;
    [Case::mclp(MILLION, 100, radius), Case::pmedian(MILLION, 500).seconds(120.0)]
}

pub(super) fn covering(bench: &mut Bench) -> Result<()> {
    let [case, _] = millions();
    to_one_percent(bench, [case.against(&[Peer::Highs])])
}

pub(super) fn pmedian(bench: &mut Bench) -> Result<()> {
    let [_, case] = millions();
    to_one_percent(bench, [case])
}

pub(super) fn geonames(bench: &mut Bench) -> Result<()> {
    to_one_percent(bench, [Case::pmedian(Source::GeoNames, 1000).seconds(120.0)])
}

/// The time to a certified gap of 1% as clients, sites and p grow tenfold together.
pub(super) fn growth(bench: &mut Bench) -> Result<()> {
    let cases = [1, 10, 100].map(|size| {
        let (source, p) =
            (Source::Generated { clients: 10_000 * size, sites: 100 * size }, 5 * size);
        Case::pmedian(source, p).seconds(120.0).gap(0.01)
    });
    let rows = bench.compare(cases)?;
    for (small, large) in rows.iter().zip(rows.iter().skip(1)) {
        let time = rounded(large.ours.seconds / small.ours.seconds);
        let memory = large.megabytes.zip(small.megabytes).map(|(large, small)| large / small);
        let memory = memory.map_or("?".into(), rounded);
        println!(
            "- {} to {}: {time}× the time, {memory}× the memory",
            small.case.name, large.case.name
        );
    }
    bench.certified(&rows, 1.0);
    Ok(())
}
