//! Nothing is opened or sent out to no purpose, and every claim says what it depends on.

use serde_json::{Value, json};

use crate::desk::Desk;
use crate::support::{assert_says, build, cases, multiply, solve};
use crate::tiny::Tiny;

fn free_stations(min_stations: usize) -> Value {
    json!({
        "model": "station-placement", "parameters": {"days": 1, "collection_cost": 1, "min_stations": min_stations},
        "sources": [{"id": "town", "x": 0, "y": 0, "waste": 10}, {"id": "empty", "x": 9, "y": 0, "waste": 0}],
        "stations": [{"id": "far", "x": 9, "y": 0}, {"id": "near", "x": 1, "y": 0}, {"id": "farther", "x": 20, "y": 0}],
    })
}

#[test]
fn a_station_that_serves_nobody_is_open_only_if_it_must_be() {
    let everything_open = json!({
        "stations": [{"id": "far"}, {"id": "near"}, {"id": "farther"}],
        "assignments": [{"source": "town", "station": "near"}, {"source": "empty", "station": "far"}],
    });
    let open = |min_stations: usize, fixed: &[&str]| {
        solve(&build(&free_stations(min_stations)), |options| {
            options.start = Some(everything_open.clone());
            options.open = fixed.iter().map(|id| id.to_string()).collect();
        })
        .open
    };
    assert_eq!(open(1, &[]), ["near"]);
    assert_eq!(open(1, &["farther"]), ["near", "farther"]);
    assert_eq!(open(2, &[]).len(), 2);
}

#[test]
fn what_costs_nothing_is_still_not_wasted() {
    let free = [
        "fixed_cost",
        "build_cost",
        "haul_cost",
        "hub_cost",
        "station_cost",
        "device_cost",
        "trunk_pipe_cost",
        "outlet_pipe_cost",
    ];
    for (model, seed) in ["station-sizing", "underground", "three-stage"]
        .into_iter()
        .flat_map(|model| cases(15).map(move |seed| (model, seed)))
    {
        let mut document = Tiny::new(model, seed).document;
        multiply(&mut document, &free, 0.0);
        if document["sources"].as_array().unwrap().iter().any(|source| source["waste"] == 0.0) {
            continue;
        }
        let Some(plan) = solve(&build(&document), |_| {}).plan else { continue };
        let rows = |table: &str| plan[table].as_array().cloned().unwrap_or_default();
        let tank = document["parameters"]["tank_capacity"].as_f64().unwrap_or_default();
        let is_needed =
            |haul: &Value| haul["tonnes"].as_f64().unwrap() > tank * (haul["tanks"].as_f64().unwrap() - 1.0);
        assert!(rows("hauls").iter().all(is_needed), "{plan}");
        assert!(rows("hubs").iter().all(|hub| rows("assignments").iter().any(|row| row["hub"] == hub["id"])), "{plan}");
        assert!(rows("open").iter().all(|id| rows("flows").iter().any(|flow| flow["to"] == *id)), "{plan}");
    }
}

#[test]
fn no_delivering_trip_is_empty_and_the_advice_on_deliveries_holds() {
    let mut document = json!({
        "model": "routing", "parameters": {"speed": 60},
        "bins": [{"id": "bin", "x": 1, "y": 0, "weight": 4}], "centres": [{"id": "yard", "x": 0, "y": 0}], "plants": [{"id": "mill", "x": 0, "y": 2}],
        "vehicles": [{"id": "truck", "centre": "yard", "role": "collect"}, {"id": "lorry", "centre": "yard", "role": "deliver", "count": 3}],
        "waste_types": [{"id": "paper", "share": 1, "profit_mean": 2, "profit_sd": 0}], "plant_capacities": [{"plant": "mill", "type": "paper", "capacity": 9}],
    });
    let trip = |amount: f64| json!({"vehicle": "lorry", "stops": [{"plant": "mill", "loads": {"paper": amount}}]});
    let start =
        json!({"collection": [{"vehicle": "truck", "bins": ["bin"]}], "delivery": [trip(0.0), trip(4.0), trip(0.0)]});
    // With no time to break ties.
    let solution = solve(&build(&document), |options| {
        (options.objectives, options.start) = (vec!["profit".into()], Some(start));
        options.interrupt.raise();
    });
    assert_eq!(solution.plan.unwrap()["delivery"], json!([trip(4.0)]));

    let notes = |document: &Value| solve(&build(document), |_| {}).summary["notes"].to_string();
    assert_says(&notes(&document), &["Set `min_delivered`"]);
    document["plant_capacities"][0]["capacity"] = 3.into();
    assert_says(&notes(&document), &["have room for 3 units at most"]);
}

#[test]
fn a_proof_names_the_options_that_it_depends_on() {
    let desk = Desk::new();
    desk.write("town.yaml", crate::support::draft(&free_stations(1)).to_yaml());
    let asked = "--close near --at-most cost=500 --set days=2";
    let conditions = "with near closed, the cost at most 500 over 2 days and the number of days set to 2";
    let said = |line: &str| String::from_utf8(desk.run(line, 0).stdout).unwrap();
    assert_says(&said(&format!("solve town.yaml {asked} --out best")), &["optimal", conditions]);
    assert_says(&said(&format!("front town.yaml {asked}")), &["complete", conditions]);
    assert_says(&said(&format!("check town.yaml best --bound {asked}")), &[conditions]);
    assert_says(&desk.read("best/report.html"), &[conditions]);
}
