//! The San Francisco and York studies, from their files as they are.

use crate::{Desk, assert_has, repository};
use std::path::PathBuf;

fn data(name: &str) -> PathBuf {
    let folder = std::env::var_os("FACLOC_DATA");
    folder.map_or_else(|| repository("../shared"), PathBuf::from).join("data").join(name)
}

fn assert_optimum(desk: &Desk, arguments: &str, expected: f64, within: f64) {
    let result = desk.solve(arguments);
    assert_eq!(result["status"], "optimal", "{arguments}");
    let objective = result["objective"].as_f64().unwrap();
    assert!((objective - expected).abs() <= within, "{arguments}: {objective}");
}

#[test]
#[ignore = "needs the benchmark data"]
fn san_francisco_s_four_optima() {
    let roads = data("sf/SF_network_distance_candidateStore_16_censusTract_205_new.csv");
    let desk = Desk::new()
        .with_copy("roads.csv", roads)
        .with_copy("tracts.csv", data("sf/SF_demand_205_centroid_uniform_weight.csv"))
        .with_copy("stores.csv", data("sf/SF_store_site_16_longlat.csv"));
    for flags in [
        "",
        "--columns client=DestinationName,site=name,distance=distance,weight=demand",
        "--clients tracts.csv --sites stores.csv --map map.svg",
    ] {
        assert_optimum(&desk, &format!("mclp roads.csv -p 4 --radius 5000 {flags}"), 875247.0, 0.0);
        assert_optimum(&desk, &format!("pmedian roads.csv -p 4 {flags}"), 2848268129.7145, 1e-4);
        assert_optimum(&desk, &format!("lscp roads.csv --radius 5000 {flags}"), 8.0, 0.0);
        assert_optimum(&desk, &format!("pcenter roads.csv -p 4 {flags}"), 7403.06, 0.005);
    }
    assert_has(&desk.read("map.svg"), "060750479.01");
}

#[test]
#[ignore = "needs the benchmark data"]
fn york_s_three_optima() {
    let buildings = std::fs::read_to_string(data("york/york.csv")).unwrap();
    let (header, rows) = buildings.split_once('\n').unwrap();
    let graded = |first: bool| {
        let rows = rows.lines().filter(|row| row.ends_with(",I") == first);
        [header].into_iter().chain(rows).collect::<Vec<_>>().join("\n")
    };
    let desk = Desk::new().with_copy("crimes.csv", data("york/york_crime.csv"));
    let desk = desk.with("existing.csv", graded(true)).with("candidates.csv", graded(false));
    let flags =
        "--sites candidates.csv --existing existing.csv --radius 100 --earth-radius 6371000";
    for (p, covered) in [(0, 339.0), (20, 540.0), (100, 693.0)] {
        assert_optimum(&desk, &format!("mclp crimes.csv -p {p} {flags}"), covered, 0.0);
    }
}
