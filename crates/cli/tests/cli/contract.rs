//! Flags, JSON and exit statuses.

use crate::{Desk, assert_has, ids, repository};
use facloc::{covering, pmedian, weber};
use serde_json::json;

#[test]
fn the_json_has_every_field_of_the_contract() {
    let result = Desk::new().solve("pmedian line.csv -p 2 --round nearest");
    let expected = json!({"schema": 1, "problem": "pmedian", "method": "auto", "status": "optimal",
        "objective": 5, "bound": 5, "gap": 0, "assignments": [1, 1, 1, 4, 4]});
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&result[field], value, "{field}");
    }
    assert!(result["seconds"].is_number());
    let site = json!({"index": 4, "id": "e", "x": 23, "y": 0, "load": 6, "clients": 2});
    assert_eq!(result["sites"][1], site);
}

#[test]
fn each_problem_and_flag_gives_its_objective() {
    let desk = Desk::new().with("open.txt", "e\n").with("w.txt", "9\n1\n1\n1\n1\n");
    let desk = desk.with("sites.csv", "x,y\n1.5,0\n").with("graph.txt", "3 2 1\n1 2 4\n2 3 5\n");
    for (arguments, objective) in [
        ("mclp line.csv -p 2 --radius 1", 8.0),
        ("mclp line.csv -p 1 --radius 3", 6.0),
        ("mclp line.csv -p 1 --radius 2.99", 5.0),
        ("mclp line.csv -p 0 --radius 3 --existing open.txt", 6.0),
        ("lscp line.csv --radius 1", 3.0),
        ("pcenter line.csv -p 2", 3.0),
        ("pmedian graph.txt", 9.0),
        ("pmedian graph.txt -p 2 --threads 1 --seed 5 --time-limit none", 4.0),
        ("pmedian line.csv -p 1 --existing open.txt", 5.0),
        ("pmedian line.csv -p 2 --require a", 6.0),
        ("pmedian line.csv -p 2 --forbid b,e", 18.0),
        ("pmedian line.csv -p 2 --weights w.txt", 6.0),
        ("pmedian line.csv -p 1 --sites sites.csv --columns weight=none", 42.5),
        ("pmedian line.csv -p 1 --sites sites.csv --columns weight=none --round floor", 40.0),
        ("pmedian line.csv -p 1 --sites sites.csv --columns weight=none --round ceil", 45.0),
    ] {
        let result = desk.solve(arguments);
        assert_eq!(result["objective"].as_f64(), Some(objective), "{arguments}");
        assert_eq!(result["status"], "optimal", "{arguments}");
    }
}

#[test]
fn every_method_prints_json_alone() {
    let desk = Desk::new();
    let tuned = "--interchange served --stabilization smoothing";
    for method in pmedian::Method::ALL {
        let result = desk.solve(&format!("pmedian line.csv -p 2 --method {method} {tuned}"));
        assert_eq!((&result["method"], &result["objective"]), (&json!(method.name()), &json!(5)));
        let heuristic = *method == pmedian::Method::LocalSearch;
        assert_eq!([result["bound"].is_null(), result["gap"].is_null()], [heuristic; 2]);
    }
    for method in covering::Method::ALL {
        let arguments = format!("mclp line.csv -p 2 --radius 1 --method {method} --interchange 2");
        assert_eq!(desk.solve(&arguments)["objective"], 8, "{method}");
    }
    for method in weber::Method::ALL {
        let result = desk.solve(&format!("weber line.csv --capacities 3,6 --method {method}"));
        assert!(result["objective"].as_f64().unwrap() >= 5.0 - 1e-9, "{method}");
        assert!(result["bound"].as_f64().unwrap_or(0.0) <= 5.0 + 1e-9, "{method}");
    }
}

#[test]
fn a_sweep_gives_the_curve_and_ends_on_its_last_step() {
    let desk = Desk::new();
    let result = desk.solve("mclp line.csv -p 1..3 --radius 1");
    let steps = result["sweep"].as_array().unwrap();
    let curve: Vec<_> = steps.iter().map(|step| json!([step["p"], step["objective"]])).collect();
    assert_eq!(json!(curve), json!([[1, 5], [2, 8], [3, 9]]));
    assert_eq!((ids(&result), ids(&steps[0])), (vec!["b", "d", "e"], vec!["e"]));
    assert_eq!(desk.solve("pcenter line.csv -p 2,5")["sweep"][1]["objective"], 0);
    assert_has(&desk.text("pmedian line.csv -p 1..2"), "At p = 2");
}

#[test]
fn duplicate_points_keep_their_weight_and_p_distinct_sites_come_back() {
    let desk = Desk::new().with("same.csv", "x,y,weight\n1,1,2\n1,1,3\n1,1,4\n1,1,0\n");
    for problem in ["pmedian", "pcenter", "mclp --radius 0"] {
        let result = desk.solve(&format!("{problem} same.csv -p 3 --map map.svg --plot plot.svg"));
        assert_eq!((ids(&result).len(), &result["statistics"]["served_weight"]), (3, &json!(9)));
        assert!(!(desk.read("map.svg") + &desk.read("plot.svg")).contains("NaN"));
    }
}

#[test]
fn weber_gives_facilities_and_flows() {
    let json = r#"{"customers": [{"x": 0, "y": 0, "demand": 3}, {"x": 3, "y": 4, "demand": 1}],
                   "capacities": [2, 2]}"#;
    let desk = Desk::new().with("two.json", json).with("two.txt", "0 0 3\n3 4 1\n");
    for (arguments, cost) in [
        ("two.json", 5.0),
        ("two.json --norm l1", 7.0),
        ("two.json --norm squared", 12.5),
        ("two.json --facilities 2", 0.0),
        ("two.json --capacities 3,1", 0.0),
        ("two.txt --facilities 1 --norm linf", 4.0),
    ] {
        let result = desk.solve(&format!("weber {arguments}"));
        assert!((result["objective"].as_f64().unwrap() - cost).abs() < 1e-6, "{arguments}");
        assert!(result["facilities"][0]["x"].is_number() && result["sites"].is_null());
    }
    let flows = &desk.solve("weber two.txt --facilities 1")["flows"];
    assert_eq!(flows[1], json!({"facility": 0, "customer": 1, "amount": 1}));
    desk.refuses(
        "weber two.json --capacities 1,2",
        3,
        "capacity is 3, below the total demand of 4",
    );
    desk.refuses("weber two.txt", 2, "--facilities M or --capacities");
    desk.refuses("weber two.txt --facilities 1 --norm 3", 2, "from 1 to 2");
}

#[test]
fn weber_on_degrees_projects_and_says_so() {
    let desk = Desk::new().with("isles.csv", "lat,lon,demand\n-17,179.9,1\n-17,-179.9,5\n");
    let result = desk.solve("weber isles.csv --facilities 1");
    assert!((result["facilities"][0]["lon"].as_f64().unwrap() + 179.9).abs() < 1e-6);
    assert!((result["objective"].as_f64().unwrap() - 21267.3).abs() < 1.0);
    assert_has(&desk.text("weber isles.csv --facilities 1"), "projected to metres");
}

#[test]
fn bad_usage_and_input_exit_with_2() {
    let desk = Desk::new().with("nan.csv", "x,y\n1,NaN\n").with("cut.txt", "4 3 2\n1 2 5\n");
    for (arguments, words) in [
        ("pmedian line.csv", "pass -p N"),
        ("pmedian line.csv -p 0", "p is 0"),
        ("pmedian line.csv -p 6", "from 1 to 5"),
        ("pmedian line.csv -p -1", "whole number"),
        ("pmedian line.csv -p 3..2", "rising range"),
        ("pmedian line.csv -p 1..99999999999999", "p is 6"),
        ("pmedian line.csv -p 1 --gap 5", "0.01 is one percent"),
        ("pmedian line.csv -p 1 --threads 0", "thread count"),
        ("pmedian line.csv -p 1 --time-limit -1", "expected seconds"),
        ("pmedian line.csv -p 1 --method simplex", "local-search"),
        ("pmedian line.csv -p 1 --columns size=x", "not one of id, x, y"),
        ("mclp line.csv -p 1", "--radius"),
        ("mclp line.csv -p 1 --radius -2", "at least 0"),
        ("mclp line.csv -p 1 --radius NaN", "at least 0"),
        ("pmedian absent.csv -p 1", "absent.csv: cannot be read"),
        ("pmedian nan.csv -p 1", "nan.csv, line 2, column 2"),
        ("pmedian cut.txt", "cut short"),
        ("generate 0", "1..="),
    ] {
        desk.refuses(arguments, 2, words);
    }
}

#[test]
fn an_infeasible_problem_exits_with_3_and_names_the_clients() {
    let desk = Desk::new().with("split.txt", "4 2 1\n1 2 5\n3 4 5\n");
    let desk = desk.with("times.csv", ",S,T\nfarm,,inf\ntown,1,9\n");
    desk.refuses("pmedian split.txt --json", 3, "infeasible");
    for problem in ["pmedian -p 2", "pcenter -p 2", "lscp --radius 5"] {
        desk.refuses(&format!("{problem} times.csv"), 3, "farm");
    }
    assert_eq!(desk.solve("pmedian split.txt -p 2")["objective"], 10);
    assert_eq!(desk.solve("mclp times.csv -p 2 --radius 99")["assignments"], json!([null, 0]));
}

#[test]
fn a_run_out_of_time_still_answers() {
    let desk = Desk::new();
    desk.run("generate 3000 --seed 1 --out many.csv", 0);
    let result = desk.solve("pmedian many.csv -p 40 --time-limit 0");
    assert_eq!((&result["status"], ids(&result).len()), (&json!("time_limit"), 40));
}

#[test]
fn generated_instances_are_seeded_and_solve() {
    let desk = Desk::new();
    assert_eq!(desk.text("generate 50 --seed 7"), desk.text("generate 50 --seed 7"));
    assert_ne!(desk.text("generate 50 --seed 7"), desk.text("generate 50 --seed 8"));
    desk.run("generate 80 --clusters 3 --sites 9 --sites-out s.csv --out c.csv", 0);
    assert_eq!(ids(&desk.solve("pmedian c.csv --sites s.csv -p 9")).len(), 9);
    desk.run("generate 12 --facilities 3 --unit-costs --out w.json", 0);
    assert_eq!(desk.solve("weber w.json --method cala")["facilities"].as_array().unwrap().len(), 3);
}

#[test]
fn the_sample_solves_to_optimality() {
    let desk = Desk::new().with_copy("italy.csv", repository("samples/italy.csv"));
    let result = desk.solve("mclp italy.csv -p 14 --radius 50000");
    assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(33986346)));
}
