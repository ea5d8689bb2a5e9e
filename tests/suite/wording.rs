//! Units, names and the words for an answer, on a town whose figures were worked out by hand.

use serde_json::{Value, json};

use crate::desk::Desk;
use crate::support::{MODELS, assert_says};

/// With both stations it costs 2,000 + 365 · 30 a year. With Quarry alone it costs 1,000 + 365 · 110.
pub fn town() -> Desk {
    let desk = Desk::new();
    desk.write("wards.csv", "id,Name,x,y,waste\nw1,Old Town,0,0,10\nw2,Harbour,10,0,20\n");
    desk.write("sites.csv", "id,site,x,y\ng,Gasworks,1,0\nq,Quarry,9,0\n");
    desk.write(
        "instance.yaml",
        "model: station-placement\nunits: {money: EUR}\nparameters: {collection_cost: 1, fixed_cost: 1000}\n\
         sources: wards.csv\nstations: {file: sites.csv, columns: {name: site}}\n",
    );
    desk
}

pub fn said(desk: &Desk, line: &str, code: i32) -> String {
    String::from_utf8(desk.run(line, code).stdout).unwrap()
}

#[test]
fn a_cost_has_its_currency_its_period_and_its_tonne() {
    let desk = town();
    assert_says(
        &said(&desk, "solve .", 0),
        &[
            "costs € 12,950 a year.",
            "10,950 t a year, and each tonne costs € 1.18",
            "both stations (Gasworks and Quarry)",
        ],
    );
    for (days, period) in [(1, "€ 2,030 a day"), (30, "€ 2,900 over 30 days"), (7300, "€ 221,000 over 20 years")]
    {
        assert_says(&said(&desk, &format!("solve . --open g --open q --set days={days}"), 0), &[period]);
    }
}

#[test]
fn every_condition_is_named_however_many_there_are() {
    let desk = Desk::new();
    desk.run("generate station-placement --size 5,20,1 --out here", 0);
    let closed: String = (1..=18).map(|station| format!(" --close s{station}")).collect();
    let text = said(&desk, &format!("solve here{closed} --set stations.s19.capacity=900 --set haul_cost=80%"), 0);
    assert_says(&text, &["s17 closed, s18 closed, the capacity of s19 set to 900 and the haul cost at 80% costs less"]);
}

#[test]
fn files_keep_the_ids_and_the_answer_depends_on_no_name_or_unit() {
    let desk = town();
    let named = desk.json("solve . --out out", 0);
    assert_eq!(named["open"], json!(["g", "q"]));
    assert_eq!(desk.read("out/assignments.csv"), "source,station,share\nw1,g,1\nw2,q,1\n");
    desk.write("wards.csv", "id,x,y,waste\nw1,0,0,10\nw2,10,0,20\n");
    desk.write("instance.yaml", desk.read("instance.yaml").replace("{money: EUR}", "{money: SEK, weight: kg}"));
    assert_eq!(desk.json("solve .", 0)["run"]["input_hash"], named["run"]["input_hash"]);
    assert_says(&said(&desk, "solve .", 0), &["SEK 12,950 a year", "each kg costs", "Load (kg a day)"]);
    assert_says(&said(&desk, "solve . --set capacity=1", 3), &["28 kg/day short"]);
}

#[test]
fn a_unit_that_is_wrong_or_unused_is_named() {
    let desk = town();
    let with = |units: &str| desk.write("other.yaml", desk.read("instance.yaml").replace("{money: EUR}", units));
    with("{mony: EUR}");
    assert_says(&desk.refusal("solve other.yaml"), &["line 2", "did you mean `money`"]);
    with("{money: [EUR]}");
    assert_says(&desk.refusal("solve other.yaml"), &["line 2"]);
    with("{period: week, emissions: kg}");
    let warnings = desk.json("solve other.yaml", 0)["warnings"].to_string();
    assert_says(&warnings, &["`period` of `units` is not used", "`emissions` of `units` is not used"]);
}

#[test]
fn a_front_gives_its_guarantee_as_a_share_that_its_figures_keep() {
    let desk = Desk::new();
    desk.run("new station-sizing here", 0);
    let text = said(&desk, "front here --tolerance 5% --out out", 0);
    let share = text.split("beats these by more than ").nth(1).unwrap().split('%').next().unwrap();
    let share = share.parse::<f64>().unwrap() / 100.0;
    let front: Value = serde_json::from_str(&desk.read("out/result.json")).unwrap();
    assert!(share <= 0.05);
    for (name, tolerance) in front["tolerance"].as_object().unwrap() {
        let values =
            front["points"].as_array().unwrap().iter().map(|point| point["objectives"][name].as_f64().unwrap());
        let range = values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min);
        assert!(tolerance.as_f64().unwrap() <= share * range * (1.0 + 1e-9), "{name}");
    }
}

#[test]
fn long_tables_are_left_to_the_files() {
    let desk = Desk::new();
    desk.run("generate station-placement --size 40,30,1 --out here", 0);
    let text = said(&desk, "solve here --set min_stations=25 --out out", 0);
    assert_says(&text, &["25 of the 30 stations", "summary-stations.csv"]);
    assert!(text.lines().count() < 25 && desk.read("out/summary-stations.csv").lines().count() == 26);
}

#[test]
fn trips_are_numbered_on_the_map_as_in_the_tables() {
    let desk = Desk::new();
    desk.write(
        "instance.yaml",
        "model: routing\nparameters: {speed: 30}\ncentres: [{id: yard, lon: 9, lat: 50}]\n\
         bins: [{id: a, name: Abbey, lon: 9.1, lat: 50, weight: 2}, {id: b, lon: 8.9, lat: 50, weight: 1}]\n\
         vehicles: [{id: v, centre: yard, role: collect, capacity: 2, count: 2}]\n",
    );
    desk.run("solve . --out out", 0);
    let map: Value = serde_json::from_str(&desk.read("out/plan.geojson")).unwrap();
    let properties: Vec<&Value> = map["features"].as_array().unwrap().iter().map(|own| &own["properties"]).collect();
    assert_eq!((&properties[0]["name"], &properties[0]["label"]), (&json!("a"), &json!("Abbey")));
    let with_a = properties.iter().find(|trip| trip["vehicle"] == "v" && trip["amount"] == 2.0).unwrap();
    assert_says(&desk.read("out/collection.csv"), &[&format!("\n{},v,1,a\n", with_a["trip"])]);
}

#[test]
fn the_examples_are_what_new_writes() {
    let desk = Desk::new();
    for model in MODELS {
        desk.run(&format!("new {model} {model}"), 0);
        let kept = std::fs::read_to_string(crate::support::example(model).join("instance.yaml")).unwrap();
        assert_eq!(desk.read(&format!("{model}/instance.yaml")), kept);
    }
}
