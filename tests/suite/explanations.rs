//! No plan: the cause in the user's ids and numbers.

use serde_json::{Value, json};
use wasteopt::{FrontOptions, FrontStatus, Options, Status};

use crate::desk::Desk;
use crate::support::{assert_says, build, solve};

#[track_caller]
fn reasons(document: &Value, change: impl FnOnce(&mut Options)) -> String {
    let solution = solve(&build(document), change);
    assert_eq!((solution.status, solution.plan), (Status::Infeasible, None));
    solution.reasons.join(" ")
}

fn town(capacity: f64) -> Value {
    let source = |id: &str| json!({"id": id, "x": 0, "y": 0, "waste": 6});
    json!({
        "model": "station-placement", "parameters": {"days": 1, "collection_cost": 1, "capacity": capacity},
        "sources": [source("a"), source("b"), source("c")], "stations": [{"id": "north", "x": 0, "y": 1}, {"id": "south", "x": 0, "y": -2}],
    })
}

#[test]
fn missing_capacity_is_counted() {
    assert_says(&reasons(&town(3.0), |_| {}), &["12 t/day short", "Source a has 6 t/day"]);
    assert_says(
        &reasons(&town(12.0), |options| options.close = vec!["south".into()]),
        &["6 t/day short", "--close rules out south"],
    );
}

#[test]
fn whole_sources_that_do_not_pack_name_the_rule_and_the_cure() {
    assert_says(&reasons(&town(10.0), |_| {}), &["`capacity`", "north and south", "gives way by 2"]);
}

#[test]
fn a_limit_is_named_with_the_best_that_is_possible() {
    assert_says(
        &reasons(&town(12.0), |options| options.at_most = vec![("cost".into(), 20.0)]),
        &["--at-most cost=20", "possible is 24"],
    );
}

#[test]
fn a_facility_that_cannot_open_is_named() {
    let network = json!({
        "model": "three-stage", "parameters": {"fixed_cost": 1}, "sources": [{"id": "a", "waste": 10}],
        "landfills": [{"id": "east", "min_throughput": 8}, {"id": "west", "min_throughput": 7}],
        "links": [{"from": "a", "to": "east", "cost": 1}, {"from": "a", "to": "west", "cost": 1}],
    });
    assert_says(
        &reasons(&network, |options| options.open = vec!["east".into(), "west".into()]),
        &["--open east and west", "`min_throughput`", "by 5"],
    );
}

#[test]
fn windows_name_their_bins() {
    let street = |latest: f64| {
        json!({
            "model": "routing", "parameters": {"speed": 60, "latest": latest}, "centres": [{"id": "depot", "x": 0, "y": 0}],
            "bins": [{"id": "left", "x": -5, "y": 0, "weight": 1}, {"id": "right", "x": 5, "y": 0, "weight": 1}],
            "vehicles": [{"id": "truck", "centre": "depot", "role": "collect"}],
        })
    };
    assert_says(&reasons(&street(4.0), |_| {}), &["bin left closes at minute 4", "before 5"]);
    assert_says(&reasons(&street(6.0), |_| {}), &["`latest`", "left and right", "by 9"]);
}

#[test]
fn every_model_has_direct_checks() {
    let desk = Desk::new();
    for (model, change, parts) in [
        ("station-sizing", "budget=1000", &["budget is 1,000", "cost less than"][..]),
        ("station-sizing", "min_load=0.95", &["3 tanks", "28.5"]),
        ("underground", "hub_radius=0.1", &["Source u1 is", "hub_radius is 0.1"]),
        ("underground", "lane_capacity=1", &["Source u1 puts", "lane 1"]),
        ("three-stage", "max_landfills=0", &["max_landfills"]),
        ("routing", "vehicles.capacity=30", &["Bin b", "is 30"]),
        ("routing", "vehicles.count=0", &["no collecting vehicle"]),
    ] {
        desk.run(&format!("new {model} {model}"), 0);
        assert_says(&desk.json(&format!("check {model} --set {change}"), 3)["reasons"].to_string(), parts);
    }
}

#[test]
fn an_advised_limit_can_be_met() {
    let mut document = town(12.0);
    document["parameters"]["collection_cost"] = 100.000_13.into();
    let advice = reasons(&document, |options| options.at_most = vec![("cost".into(), 20.0)]);
    assert_says(&advice, &["ask for --at-most cost=2400.01 or looser"]);
    let cured = solve(&build(&document), |options| options.at_most = vec![("cost".into(), 2400.01)]);
    assert_eq!(cured.status, Status::Optimal);
}

#[test]
fn only_what_cures_is_advised() {
    let limited = |capacity: f64| {
        let mut document = town(capacity);
        document["parameters"]["max_stations"] = 1.into();
        reasons(&document, |_| {})
    };
    assert_says(&limited(9.0), &["Raise max_stations, or"]);
    assert_says(&limited(8.0), &["Add a station and raise max_stations, or"]);
    assert_says(&reasons(&town(12.0), |options| options.close = vec!["south".into()]), &["Close fewer, or"]);
    assert_says(&reasons(&town(3.0), |_| {}), &["assignment: split"]);
    assert!(!reasons(&town(2.0), |_| {}).contains("assignment: split"));

    let desk = Desk::new();
    for (model, change, cure) in [
        ("routing", "centres.capacity=100", "more vehicles would not help"),
        ("underground", "trunk_capacity=0.1", "Raise trunk_capacity."),
    ] {
        desk.run(&format!("new {model} {model}"), 0);
        assert_says(&desk.json(&format!("check {model} --set {change}"), 3)["reasons"].to_string(), &[cure]);
    }
}

#[test]
fn a_limit_that_was_rounded_in_its_seventh_digit_is_met() {
    let mut document = town(12.0);
    document["parameters"]["collection_cost"] = 100_000.05.into();
    let solution = solve(&build(&document), |options| options.at_most = vec![("cost".into(), 2_400_000.0)]);
    assert_eq!(solution.status, Status::Optimal);
    assert_says(&reasons(&document, |options| options.at_most = vec![("cost".into(), 2_399_998.0)]), &["2400001.2"]);
}

#[test]
fn a_front_meets_a_rounded_limit_too() {
    let mut document = town(12.0);
    document["parameters"]["collection_cost"] = 100_000.05.into();
    let front = |most: f64| {
        let mut options = FrontOptions::default();
        options.solve.at_most = vec![("cost".into(), most)];
        build(&document).front(&options).unwrap()
    };
    assert!(!front(2_400_000.0).points.is_empty());
    assert_eq!(front(2_399_998.0).status, FrontStatus::Infeasible);
}

#[test]
fn a_fleet_is_added_up_with_its_counts() {
    let desk = Desk::new();
    desk.write(
        "fleet.yaml",
        "model: routing\nparameters: {speed: 60}\ncentres: [{id: yard, x: 0, y: 0}]\nbins: [{id: bin, x: 1, y: 0, weight: 1}]\nvehicles:
          - {id: truck, centre: yard, role: collect, capacity: 10, count: 3}
          - {id: van, centre: yard, role: collect, capacity: 2}
          - {id: sold, centre: yard, role: collect, count: 0}\n",
    );
    assert_eq!(desk.json("check fleet.yaml", 0)["understood"]["tables"]["vehicles"]["totals"]["capacity"], 32.0);
}
