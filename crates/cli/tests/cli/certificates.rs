//! Writing certificates, and checking them with `verify`.

use crate::{Desk, assert_has, repository};
use serde_json::Value;

const VERIFY: &str = "verify result.json --certificate proof";

/// The result of a solve whose certificate must verify, with the bound that the result names.
#[track_caller]
fn certified(desk: &Desk, arguments: &str) -> Value {
    let result = desk.solve(&format!("{arguments} --certificate proof"));
    let verdict: Value = serde_json::from_str(&desk.text(&format!("{VERIFY} --json"))).unwrap();
    assert_eq!(
        verdict["certified_bound"].as_f64().unwrap(),
        result["certified_bound"].as_f64().unwrap()
    );
    result
}

#[test]
fn every_model_is_certified_or_refused_by_name() {
    let desk = Desk::new();
    for arguments in [
        "pmedian line.csv -p 2",
        "pmedian line.csv -p 2 --method local-search",
        "pmedian line.csv -p 2 --capacity 6 --forbid e --min-spacing 3",
        "mclp line.csv -p 1 --radius 2",
        "lscp line.csv --radius 2",
        "pcenter line.csv -p 2",
        "fixed-charge line.csv --cost 2.5",
        "weber line.csv -p 2",
    ] {
        let result = certified(&desk, arguments);
        let [bound, objective] =
            ["certified_bound", "objective"].map(|name| result[name].as_f64().unwrap());
        assert!((0.999 * objective..=objective).contains(&bound), "{arguments}: {bound}");
    }
    assert!(desk.solve("pmedian line.csv -p 2").get("certified_bound").is_none());
    for (arguments, name) in [
        ("dispersion line.csv -p 2", "dispersion"),
        ("lscp line.csv --radius 2 --backup", "backup"),
        ("pmedian line.csv -p 1..3", "a sweep"),
    ] {
        desk.refuses(
            &format!("{arguments} --certificate other"),
            2,
            &format!("no certificate for {name}"),
        );
    }
    desk.refuses("pmedian line.csv -p 2 --certificate line.csv", 2, "is an input");
}

#[test]
fn the_first_example_is_certified_in_full() {
    let desk = Desk::new().with_copy("italy.csv", repository("samples/italy.csv"));
    let result = certified(&desk, "mclp italy.csv -p 14 --radius 50km --time-limit none");
    assert_eq!(result["certified_bound"], result["objective"]);
    assert_has(&desk.text(VERIFY), "proves that it is optimal");
}

#[test]
fn a_run_with_no_time_writes_a_weaker_certificate() {
    let desk = Desk::new().with_copy("italy.csv", repository("samples/italy.csv"));
    let result = certified(&desk, "pmedian italy.csv -p 30 --time-limit 0.000001");
    assert!(result["certified_bound"].as_f64() < result["objective"].as_f64());
    assert_has(&desk.text("pmedian line.csv -p 2 --certificate proof"), "\ncertified ");
}

#[test]
fn a_broken_or_foreign_certificate_is_refused() {
    let mut desk = Desk::new();
    certified(&desk, "pmedian line.csv -p 2");
    let (good, head) =
        (desk.read("proof"), "facloc-certificate 1\nproblem pmedian clients=5 sites=5 p=2\n");
    for (text, words) in [
        (String::new(), "line 1: this is no certificate"),
        (good.replace("certificate 1", "certificate 2"), "the version is `2`"),
        (good.replace("end\n", ""), "cut short"),
        (good.replace("leaf\n", ""), "lacks a leaf"),
        (good.replace("p=2", "p=3"), "not for `pmedian clients=5 sites=5 p=2`"),
        (format!("{head}leaf\nend\n"), "proves only 0"),
        (format!("{head}set clients NaN\nleaf\nend\n"), "line 3: found `NaN`"),
        (format!("{head}set clients 4000000000:1\nleaf\nend\n"), "has 5 rows"),
        (format!("{head}close 1\nleaf\nend\n"), "no `bound` to fix sites by"),
        (format!("{head}{}end\n", "branch 0\n".repeat(1_000_000)), "lacks a leaf"),
    ] {
        desk = desk.with("proof", text);
        desk.refuses(VERIFY, 2, words);
    }
    desk.refuses("verify result.json --certificate missing", 2, "missing is refused");
}
