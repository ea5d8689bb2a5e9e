//! Today's network against the best: `check --out` and `compare`.

use serde_json::{Value, json};

use crate::desk::Desk;
use crate::page::look;
use crate::support::{MODELS, assert_near, assert_says};
use crate::wording::{said, town};

/// The town, with a plan in which all goes to Quarry. That costs 41,150 a year, and the best plan 12,950.
fn town_of_today() -> Desk {
    let desk = town();
    desk.write("today/stations.csv", "id\nq\n");
    desk.write("today/assignments.csv", "source,station\nw1,q\nw2,q\n");
    desk
}

fn stored(desk: &Desk, file: &str) -> Value {
    serde_json::from_str(&desk.read(file)).unwrap()
}

#[test]
fn a_given_plan_is_told_as_a_saving_beside_the_best() {
    let desk = town_of_today();
    let saving = "Each year, the best plan saves € 28,200 of € 41,150 (69%), and no plan saves more than that";
    assert_says(&said(&desk, "check . today --bound --out out", 0), &[saving, "opens the station Gasworks"]);
    assert_eq!(desk.read("out/moves.csv"), "source,before,after,amount\nw1,q,g,10\n");
    let comparison = stored(&desk, "out/comparison.json");
    assert_eq!(comparison["parts"]["cost"]["fixed"], json!({"before": 1000.0, "after": 2000.0, "change": 1000.0}));
    assert_near(comparison["most_saving"].as_f64().unwrap(), 28_200.0);
    assert_eq!(
        [&stored(&desk, "out/result.json")["status"], &stored(&desk, "out/best.json")["status"]],
        ["feasible", "optimal"]
    );

    let page = desk.read("out/report.html");
    desk.run("report out", 0);
    assert!(desk.read("out/report.html") == page);
    let script = "all('.whole').forEach(unfold); \
        return [one('h1').textContent, all('.map').map((map) => map.dataset.open), cells('[data-part=moves]'), all('[data-part=who]').length];";
    assert_eq!(look(&desk, "out", script), json!([saving, ["q", "g q"], ["Old Town|Quarry|Gasworks|10"], 2]));

    desk.run("check . today --out out", 0);
    assert!(!desk.path("out/best.json").exists());
    assert_says(&desk.read("out/report.html"), &["costs € 41,150 a year", "Nothing is proved"]);
}

#[test]
fn a_limit_on_the_saving_is_rounded_up_and_needs_a_bound() {
    let desk = town_of_today();
    desk.run("check . today --out a", 0);
    let mut result = desk.json("solve .", 0);
    (result["status"], result["bound"]) = (json!("feasible"), json!(12_149.0));
    desk.write("b.json", result.to_string());
    assert_says(
        &said(&desk, "compare a b.json", 0),
        &["saves 28,200 of 41,150 (69%), and no plan saves more than 29,010"],
    );
    result["bound"] = Value::Null;
    desk.write("b.json", result.to_string());
    assert_says(&said(&desk, "compare a b.json", 0), &["Nothing is proved"]);
    assert_eq!(desk.json("compare a b.json", 0)["moves"], Value::Null);
}

#[test]
fn a_bound_is_not_claimed_for_a_plan_outside_its_conditions() {
    let desk = town();
    desk.run("solve . --out best", 0);
    let text = said(&desk, "check . best --bound --close g --out out", 0);
    assert_says(&text, &["adds € 28,200 to € 12,950", "every plan with Gasworks closed adds at least that"]);
    let given = stored(&desk, "out/result.json");
    assert_eq!((&given["status"], &given["bound"]), (&json!("feasible"), &Value::Null));
    assert_says(&said(&desk, "check . best --bound --out out", 0), &["This plan is optimal"]);
}

#[test]
fn a_plan_that_breaks_a_rule_gets_its_reasons_and_is_not_written() {
    let desk = town_of_today();
    desk.run("check . today --set capacity=25 --bound --out out", 3);
    assert!(!desk.path("out/assignments.csv").exists() && stored(&desk, "out/result.json").get("plan").is_none());
    desk.run("report out", 0);
    let seen =
        look(&desk, "out", "return [one('header').textContent, cells('main > section')[0], one('.map').dataset.open];");
    assert_says(seen[0].as_str().unwrap(), &["not valid", "costs € 41,150", "costs € 12,950"]);
    assert_says(seen[1].as_str().unwrap(), &["station-capacity|q|", "30"]);
    assert_eq!(seen[2], "g q");
}

#[test]
fn two_results_of_every_model_are_compared_as_their_objectives_say() {
    let desk = Desk::new();
    for model in MODELS {
        desk.run(&format!("new {model} {model}"), 0);
        let best = desk.json(&format!("solve {model} --out b"), 0);
        let other = match model {
            "routing" => "--objective profit".to_owned(),
            "underground" => "--open h1".to_owned(),
            _ => format!("--close {}", best["open"][0].as_str().unwrap()),
        };
        let worse = desk.json(&format!("solve {model} {other} --out a"), 0);
        let comparison = desk.json("compare a b --out both", 0);
        let value = |result: &Value| result["objectives"][best["objective"].as_str().unwrap()].as_f64().unwrap();
        assert!(value(&worse) > value(&best), "{model}");
        assert_near(comparison["saving"].as_f64().unwrap(), value(&worse) - value(&best));
        desk.run("report both", 0);
        assert_says(look(&desk, "both", "return one('h1').textContent;").as_str().unwrap(), &["lan B saves"]);
        if model == "routing" {
            let gain = desk.json("compare b a", 0);
            let profit = &gain["objectives"]["profit"];
            assert_eq!((&gain["objective"], &gain["saving"]), (&json!("profit"), &profit["change"]));
        }
    }
}

#[test]
fn what_cannot_be_compared_is_refused_or_warned_of() {
    let desk = town_of_today();
    desk.run("solve . --out a", 0);
    desk.run("solve . --set days=30 --out month", 0);
    desk.run("solve . --set capacity=1 --out none", 3);
    desk.run("front . --out front", 0);
    desk.run("solve . --close g --out b", 0);
    for (line, reason) in [
        ("compare a month", "same units and period"),
        ("compare a none", "no plan"),
        ("compare front a", "a front"),
        ("compare a b --out b", "never overwritten"),
        ("check . front --out out", "one plan"),
        ("check . today --out today", "never overwritten"),
    ] {
        assert_says(&desk.refusal(line), &[reason]);
    }
    desk.write("wards.csv", desk.read("wards.csv").replace(",20", ",5"));
    desk.run("solve . --out later", 0);
    desk.write("a/stations.csv", "id\nq\n");
    assert_says(
        &desk.json("compare a later", 0)["warnings"].to_string(),
        &["different data", "stations.csv was edited"],
    );
    desk.run("report a", 0);
    assert_says(&desk.read("a/report.html"), &["stations.csv was edited"]);
}
