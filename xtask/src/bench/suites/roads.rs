//! Distances along roads: against an outside router, from a file to a proof, and at scale.

use crate::bench::Bench;
use crate::bench::case::Case;
use crate::bench::data::Source;
use crate::bench::table::{Table, amount, rounded};
use crate::shell;
use anyhow::Result;
use facloc::{Mclp, PMedian, Status};
use location_io::{Reader, RoadMeasure, Travel};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::path::PathBuf;
use std::time::Instant;

/// The nodes that routes are sampled between, which makes 1,560 routes.
const ENDS: usize = 40;

fn points_file(points: &[[f64; 2]]) -> Result<PathBuf> {
    let path = shell::scratch("roads")?.join("points.csv");
    let rows = points.iter().map(|[latitude, longitude]| format!("{latitude},{longitude}\n"));
    std::fs::write(&path, format!("lat,lon\n{}", rows.collect::<String>()))?;
    Ok(path)
}

/// The lengths of shortest routes against those of pyrosm, each under its own profile.
pub(super) fn router(bench: &mut Bench) -> Result<()> {
    let table = Table::new(&["row", "routes", "within 3%", "shorter", "longer"]);
    let mut worst_driving = 100.0_f64;
    for name in ["andorra", "monaco", "Helsinki"] {
        for &travel in Travel::ALL {
            let row = format!("{name} {travel}");
            if !bench.wants(&row) {
                continue;
            }
            let extract = bench.data.path(&format!("data/osm/{name}.osm.pbf"));
            let theirs = bench.peers.routes(&extract, travel.name(), ENDS)?;
            let reader = Reader::new(points_file(&theirs.points)?).roads(extract).travel(travel);
            let ours = reader.measure(RoadMeasure::Length).read()?.into_instance();
            let pairs = (0..ENDS).flat_map(|a| (0..ENDS).map(move |b| (a, b)));
            let ratios: Vec<_> = (pairs.filter(|(a, b)| a != b))
                .map(|(a, b)| ours.distance(a, b) / theirs.lengths[a][b])
                .collect();
            let share = |test: fn(&&f64) -> bool| {
                100.0 * ratios.iter().filter(test).count() as f64 / ratios.len() as f64
            };
            let (shorter, longer) = (share(|ratio| **ratio < 0.97), share(|ratio| **ratio > 1.03));
            let within = 100.0 - shorter - longer;
            let [a, b, c] = [within, shorter, longer].map(|share| format!("{share:.1}%"));
            table.row(&[row, ratios.len().to_string(), a, b, c]);
            if travel == Travel::Drive {
                worst_driving = worst_driving.min(within);
            }
        }
    }
    println!();
    let target = "at least 95% of the driving routes within 3% on each extract";
    bench.target(target, format!("{worst_driving:.1}%"), worst_driving >= 95.0);
    Ok(())
}

/// The time from the files to a proof, for random points in the middle of Andorra.
pub(super) fn andorra(bench: &mut Bench) -> Result<()> {
    let table = Table::new(&["row", "objective", "status", "reading", "seconds"]);
    let (mut slowest, mut are_proven) = (0.0_f64, true);
    for (count, is_covering) in [(60, true), (60, false), (1000, true), (1000, false)] {
        let row =
            format!("{count} points, {} p=4", if is_covering { "r=10min" } else { "p-median" });
        if !bench.wants(&row) {
            continue;
        }
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let point = |_| [rng.random_range(42.46..42.62), rng.random_range(1.47..1.68)];
        let reader = Reader::new(points_file(&(0..count).map(point).collect::<Vec<_>>())?);
        let (options, started) = (bench.options(60.0), Instant::now());
        let dataset = reader.roads(bench.data.path("data/osm/andorra.osm.pbf")).read()?;
        let reading = started.elapsed().as_secs_f64();
        let solution = match is_covering {
            true => Mclp::new(dataset.instance(), 4, 10.0).options(options).solve()?,
            false => PMedian::new(dataset.instance(), 4).options(options).solve()?,
        };
        let (seconds, status) = (started.elapsed().as_secs_f64(), solution.status());
        let objective = amount(solution.objective());
        table.row(&[row, objective, status.to_string(), rounded(reading), rounded(seconds)]);
        (slowest, are_proven) = (slowest.max(seconds), are_proven && status == Status::Optimal);
    }
    println!();
    bench.target("proven within 2 s", rounded(slowest) + " s", are_proven && slowest <= 2.0);
    Ok(())
}

/// Each row has a network of its own, so that none gains from the searches of another.
pub(super) fn million(bench: &mut Bench) -> Result<()> {
    let network = |seed| Source::Network { side: 1000, clients: 100_000, sites: 2000, seed };
    let cases = [
        Case::pmedian(network(1), 50),
        Case::mclp(network(2), 50, 12.0),
        Case::mclp(network(3), 50, 18.0),
    ];
    let rows = bench.compare(cases.map(|case| case.gap(0.01)))?;
    bench.certified(&rows, 1.0);
    bench.count(&rows, rows.len(), "under 2 GB", |row| {
        row.megabytes.is_none_or(|size| size < 2000.0)
    });
    Ok(())
}
