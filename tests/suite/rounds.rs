//! What is particular to `collection`: its imports, its reasons, and its days in the report.

use serde_json::{Value, json};

use crate::desk::Desk;
use crate::page::look;
use crate::support::{assert_near, assert_says, build, check, solve};

/// One bin 3 km east of the depot, and a tip 4 km north of that. A km takes a minute.
fn hamlet() -> Value {
    json!({
        "model": "collection", "parameters": {"speed": 60},
        "bins": [{"id": "a", "x": 3, "y": 0, "weight": 6, "service": 5}],
        "unloading_sites": [{"id": "tip", "x": 3, "y": 4, "service": 10}],
        "depots": [{"id": "yard", "x": 0, "y": 0, "opens": 360}],
        "vehicles": [{"id": "v", "depot": "yard", "capacity": 10}],
    })
}

#[test]
fn an_instance_without_a_plan_says_why() {
    for (table, column, value, reason) in [
        ("vehicles", "capacity", 5, "no vehicle has a capacity of more than 5"),
        ("vehicles", "count", 0, "No vehicle can go out"),
        ("vehicles", "max_shift", 26, "takes 27 minutes"),
        ("vehicles", "max_stops", 0, "raise max_stops"),
        ("bins", "latest", 362, "no truck can be there before 06:03"),
        ("unloading_sites", "latest", 365, "the last unloading site closes at 06:05"),
        ("depots", "closes", 386, "is back at 06:27 at best"),
    ] {
        let mut document = hamlet();
        document[table][0][column] = json!(value);
        assert_says(&solve(&build(&document), |_| {}).reasons.join(" "), &[reason]);
    }
}

#[test]
fn a_plan_without_times_is_valid_if_some_times_make_it_so() {
    // Only a truck that leaves at 06:57 is back within its 27 minutes, and its break then does not fit.
    let mut document = hamlet();
    (document["bins"][0]["earliest"], document["bins"][0]["latest"]) = (json!(420), json!(420));
    document["vehicles"][0]["max_shift"] = json!(27);
    let mut plan = json!({"shifts": [{"day": 1, "vehicle": "v", "stops": ["a", "tip"]}]});
    assert!(check(&build(&document), &plan).valid);
    assert_near(solve(&build(&document), |_| {}).plan.unwrap()["shifts"][0]["leaves"].as_f64().unwrap(), 417.0);

    document["parameters"] = json!({"speed": 60, "break": 20, "break_earliest": 425, "break_latest": 430});
    assert!(!check(&build(&document), &plan).valid);
    document["vehicles"][0]["max_shift"] = json!(47);
    assert!(check(&build(&document), &plan).valid);
    plan["shifts"][0]["break_after"] = Value::Null;
    assert!(!check(&build(&document), &plan).valid);
}

#[test]
fn a_town_without_a_due_bin_has_the_empty_plan() {
    let mut document = hamlet();
    document["bins"][0]["visits"] = json!(0);
    let solution = solve(&build(&document), |_| {});
    assert_eq!((solution.value, solution.plan), (Some(0.0), Some(json!({"shifts": []}))));
}

#[test]
fn routing_with_too_few_trucks_points_to_collection() {
    let document = json!({
        "model": "routing", "parameters": {"speed": 60, "capacity": 10},
        "bins": [{"id": "a", "x": 1, "y": 0, "weight": 6}, {"id": "b", "x": 2, "y": 0, "weight": 6}],
        "centres": [{"id": "s", "x": 0, "y": 0}], "vehicles": [{"id": "v", "centre": "s", "role": "collect", "capacity": 10}],
    });
    assert_says(&solve(&build(&document), |_| {}).reasons.join(" "), &["use the model `collection`"]);
}

#[test]
fn a_day_of_kim_is_read_in_its_units() {
    let desk = Desk::new();
    let head = "10 // capacity\n400 // daily\n500 // stops\n3600 // lunch\n40 // speed\nStop_ID X Y Early Late Service Load Type\n";
    let stops = "0 0 0 0400 1500 0 9999 0\n1 5280 5280 0000 2400 600 9999 2\n2 5280 0 0700 0730 120 6 1\n3 5280 0 0000 2400 60 6 1\n";
    desk.write("day.txt", format!("{head}{stops}"));
    desk.run("import kim day.txt --vehicles 1 --out day", 0);
    // Both bins do not fit at once: 1 + 1 + 1 + 1 + 2 miles, of 1.5 minutes each.
    assert_near(desk.json("solve day", 0)["value"].as_f64().unwrap(), 9.0);
    let plan = json!({"shifts": [{"vehicle": "truck", "leaves": 449, "stops": ["2", "1", "3", "1"]}]});
    desk.write("late.json", plan.to_string());
    assert_eq!(desk.json("check day late.json", 3)["violations"][0]["rule"], "window");
}

#[test]
fn a_week_of_taverna_and_tilk_is_read_with_its_times() {
    let desk = Desk::new();
    let node = |id: usize, kind: &str, frequency: usize| {
        let properties = json!({"id": id, "type": kind, "demand": 3, "service": 1, "frequency": frequency});
        json!({"type": "Feature", "properties": properties, "geometry": {"type": "Point", "coordinates": [9.1, 45.4]}})
    };
    let week = json!({
        "info": {"area": "Town", "planningHorizon": 4, "maxCapacity": 10, "numVehicles": 1, "maxDuration": 100},
        "features": [node(0, "depot", 0), node(1, "customer", 2), node(2, "intermediateFacility", 0)],
        "duration": [[0, 1, 50], [50, 0, 2], [4, 50, 0]],
    });
    desk.write("week.geojson", week.to_string());
    desk.run("import pvrpif week.geojson --out week", 0);
    assert_near(desk.json("solve week", 0)["value"].as_f64().unwrap(), 14.0);
}

#[test]
fn the_report_shows_one_day_at_a_time_with_its_breaks() {
    let desk = Desk::new();
    desk.run("new collection town", 0);
    let result = desk.json("solve town --set service=50 --set visits=2 --out result", 0);
    let shifts = result["plan"]["shifts"].as_array().unwrap();
    let on_day_two: Vec<&Value> = shifts.iter().filter(|shift| shift["day"] == 2).collect();
    let breaks = on_day_two.iter().filter(|shift| !shift["break_after"].is_null()).count();
    assert!(breaks > 0 && on_day_two.len() < shifts.len());
    let script = "all('.days button')[1].click(); all('.trip').forEach(unfold);
        return [all('.days [aria-pressed=true]').map((own) => own.textContent), all('.sheet h3').filter((own) => own.textContent.includes('on day 2')).length,
            all('.trip').length, all('.sheet td').filter((own) => own.textContent === 'Break').length];";
    assert_eq!(look(&desk, "result", script), json!([["Day 2", "Day 2"], on_day_two.len(), on_day_two.len(), breaks]));
}
