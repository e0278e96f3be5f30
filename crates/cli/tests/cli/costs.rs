//! Costs, capacities and rules, from the flags to `verify`.

use crate::{Desk, assert_has, ids};
use serde_json::{Value, json};

const PLOTS: &str = "id,x,y,weight,cost,capacity,group\n\
                     a,0,0,1,4,2,west\nb,1,0,1,9,2,west\nc,2,0,1,3,4,west\n\
                     d,20,0,1,2,3,east\ne,23,0,5,8,5,east\n";

fn desk() -> Desk {
    Desk::new().with("plots.csv", PLOTS).with("today.txt", "a\n")
}

/// `verify` refuses the last result once `change` is made to it.
#[track_caller]
fn assert_caught(desk: Desk, change: impl Fn(&mut Value), words: &str) -> Desk {
    let mut result: Value = serde_json::from_str(&desk.read("result.json")).unwrap();
    change(&mut result);
    let desk = desk.with("changed.json", result.to_string());
    desk.refuses("verify changed.json", 2, words);
    desk
}

#[test]
fn fixed_charge_splits_its_costs_and_verify_checks_them() {
    let desk = desk();
    assert_has(&desk.text("fixed-charge plots.csv"), "13 to open, 3 for transport");
    let result = desk.solve("fixed-charge plots.csv --rate 0.5 -p 2 --forbid d");
    assert_eq!((ids(&result), &result["objective"]), (vec!["c", "e"], &json!(14)));
    assert_eq!([&result["opening_cost"], &result["transport_cost"]], [11, 3]);
    let desk = assert_caught(desk, |result| result["opening_cost"] = json!(10), "opening cost");
    let desk = assert_caught(desk, |result| result["sites"][0]["cost"] = json!(1), "another cost");
    desk.refuses("fixed-charge line.csv", 2, "no column that looks like a cost");
    assert_has(&desk.run("pmedian plots.csv -p 1 --cost auto", 0)[1], "do not change");
}

#[test]
fn rules_hold_are_verified_and_are_named_when_they_clash() {
    let desk = desk();
    let result = desk.solve("pmedian plots.csv --cost auto --budget 6 --limit west=1..");
    assert_eq!((ids(&result), &result["p"]), (vec!["c", "d"], &Value::Null));
    let desk = assert_caught(desk, |result| result["parameters"]["budget"] = json!(4), "budget");
    let desk =
        assert_caught(desk, |result| result["parameters"]["min-spacing"] = json!(19), "spacing");
    let desk =
        assert_caught(desk, |result| result["parameters"]["limit"] = json!(["east=0"]), "limit");

    let moved = desk.solve("pmedian plots.csv --existing today.txt -p 0 --relocate 1 --map m.svg");
    assert_eq!(
        (ids(&moved), &moved["closed"][0]["id"], &moved["p"]),
        (vec!["e"], &json!("a"), &json!(0))
    );
    assert_has(&desk.read("m.svg"), "closes");
    let desk =
        assert_caught(desk, |result| result["parameters"]["relocate"] = json!(0), "relocate");

    let forced = desk.solve("pmedian line.csv --existing today.txt -p 0 --relocate 1 --require b");
    assert_eq!(ids(&forced), ["b"]);
    assert_eq!(desk.solve("mclp line.csv -p 1 -r 1 --fade 5")["objective"], 5.5);
    assert_eq!(desk.solve("lscp plots.csv -r 3 --cost auto")["objective"], 5);
    assert_eq!(desk.solve("lscp line.csv -r 3 --share 0.6")["objective"], 1);
    assert_eq!(desk.solve("lscp line.csv -r 20 --backup --require a,e")["backup"]["weight"], 1);
    assert_eq!(desk.solve("dispersion line.csv -p 3")["objective"], 3);
    desk.refuses(
        "pmedian plots.csv -p 2 --limit west=2 --min-spacing 5",
        3,
        "west=2..2, min-spacing 5",
    );
    desk.refuses("pmedian line.csv -p 1 --max-distance 5", 3, "max-distance 5");
}

#[test]
fn budgets_are_swept() {
    let desk = desk();
    let sweep = "mclp plots.csv -r 2 --cost auto --budget 2..12:5";
    let result = desk.solve(&format!("{sweep} --plot curve.svg"));
    let step = |at: usize| [&result["sweep"][at]["budget"], &result["sweep"][at]["objective"]];
    assert_eq!([0, 1, 2].map(step), [[2, 1], [7, 4], [12, 8]]);
    assert_has(&desk.text(sweep), "At budget = 12:");
    assert_has(&desk.read("curve.svg"), "by budget");
    desk.refuses(&format!("{sweep} -p 1..2"), 2, "cannot both");
    desk.refuses("mclp plots.csv -r 2 --cost auto --budget 1,500", 2, "without commas");
}

#[test]
fn capacities_fill_up_and_verify_checks_the_loads() {
    let desk = desk();
    let whole = desk.solve("pmedian plots.csv -p 2 --capacity auto --map m.svg");
    assert_eq!((&whole["assignments"], &whole["objective"]), (&json!([2, 2, 2, 2, 4]), &json!(21)));
    assert_has(&desk.read("m.svg"), "c (100%)");
    let desk = assert_caught(desk, |result| result["assignments"][3] = json!(4), "capacity of 5");
    let desk =
        assert_caught(desk, |result| result["sites"][0]["load"] = json!(3), "load of site 2");
    assert_has(&desk.text("pmedian plots.csv -p 2 --capacity auto --unweighted"), "full");

    let split = desk.solve("pmedian line.csv -p 3..4 --capacity 3 --split");
    assert_eq!(split["sweep"][0]["objective"], 8);
    assert!(
        split["flows"].as_array().unwrap().contains(&json!({"site": 3, "client": 4, "amount": 2}))
    );
    let desk = assert_caught(
        desk,
        |result| result["sweep"][0]["flows"][0]["amount"] = json!(0.5),
        "p = 3",
    );
    desk.refuses("pmedian line.csv -p 2 --capacity 4 --split", 3, "9");
    desk.refuses("pmedian line.csv -p 4 --capacity 4", 3, ": e");
    desk.refuses("pcenter line.csv -p 2 --capacity 9", 2, "does not take capacities");
}
