//! Files as other software writes them. `tests/cases/cases.csv` gives each one's arguments, its
//! objective by enumeration, and whether a refusal or a warning may stand in for that.

use crate::{Desk, assert_has, repository};
use serde_json::Value;

/// The cases that do not simply solve: their exit status, and the remedy on standard error.
const TOLD: [(&str, i32, &str); 16] = [
    ("origins-are-sites", 2, "--transpose"),
    ("matrix-no-row-labels", 2, "--columns id=none"),
    ("matrix-numeric-header", 0, "taken for a header"),
    ("long-miles-over-minutes", 2, "--columns distance=Total_TravelTime"),
    ("matrix-triangle", 0, "--symmetric"),
    ("long-no-diagonal", 3, "--self-distance 0"),
    ("long-edge-list", 0, "road links"),
    ("na-distance", 2, "--unreachable NA"),
    ("geojson-two-crs", 2, "--crs"),
    ("xy-degrees", 0, "--crs EPSG:4326"),
    ("sites-lat-lon-swapped", 0, "swapped"),
    ("capacity-column-ignored", 0, "the capacity in `capacity` is not used"),
    ("required-column-ignored", 0, "--status status"),
    ("xlsx-formula-without-value", 2, "formula with no stored value"),
    ("xlsx-error-as-id", 2, "#N/A"),
    ("geojson-epsg-4979", 0, "but those at a site itself"),
];

/// The flags that those messages suggest, which lead to the right objective.
const REMEDIES: [(&str, &str); 8] = [
    ("origins-are-sites", "--transpose"),
    ("matrix-no-row-labels", "--columns id=none"),
    ("matrix-triangle", "--symmetric"),
    ("long-no-diagonal", "--self-distance 0"),
    ("long-edge-list", "--symmetric --self-distance 0"),
    ("na-distance", "--unreachable NA"),
    ("xy-degrees", "--crs EPSG:4326"),
    ("required-column-ignored", "--status status"),
];

fn desk(case: &str) -> Desk {
    let files = repository("crates/cli/tests/cases").join(case).read_dir().unwrap();
    let files = files.map(|entry| entry.unwrap());
    files.fold(Desk::new(), |desk, file| {
        desk.with_copy(file.file_name().to_str().unwrap(), file.path())
    })
}

fn is_right(result: &Value, right: &str) -> bool {
    right
        .parse()
        .is_ok_and(|right: f64| (result["objective"].as_f64().unwrap() / right - 1.0).abs() < 1e-7)
}

#[test]
fn each_case_is_solved_rightly_or_told_of_with_its_remedy() {
    let table = csv::Reader::from_path(repository("crates/cli/tests/cases/cases.csv")).unwrap();
    let rows: Vec<[String; 5]> = table.into_deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 35);
    for [case, arguments, right, acceptable, _] in rows {
        let desk = desk(&case);
        let Some(&(_, status, remedy)) = TOLD.iter().find(|told| told.0 == case) else {
            assert!(is_right(&desk.solve(&format!("{arguments} --strict")), &right), "{case}");
            continue;
        };
        let [printed, told] = desk.run(&format!("{arguments} --json"), status);
        assert_has(&told, remedy);
        if status == 0 {
            let result: Value = serde_json::from_str(&printed).unwrap();
            assert!(acceptable == "warning" || is_right(&result, &right), "{case}");
            assert_has(&told, &format!("warning: {}", result["warnings"][0].as_str().unwrap()));
        } else {
            assert_eq!(acceptable, "refusal", "{case}");
        }
        desk.refuses(&format!("{arguments} --strict"), 2, remedy);
        if let Some((_, flags)) = REMEDIES.iter().find(|remedy| remedy.0 == case) {
            assert!(is_right(&desk.solve(&format!("{arguments} {flags}")), &right), "{case}");
        }
    }
}

#[test]
fn a_radius_may_have_a_unit() {
    let desk = desk("geojson-web-mercator");
    let result = desk.solve("mclp in.geojson -p 1 --radius 10km");
    assert_eq!([&result["objective"], &result["radius"]], [1600, 10_000]);
    let summary = desk.text("mclp in.geojson -p 1 --radius 10km");
    assert_has(&summary, "radius 10,000 m");
    assert_has(&summary, "objective  1,600");
    desk.run("verify result.json --radius 10km", 0);
    desk.refuses("mclp in.geojson -p 1 --radius 10min", 2, "is a time");
}
