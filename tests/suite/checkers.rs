//! Each rule, broken in turn, is caught by its name. The objectives of the valid plans are worked out in the comments.

use serde_json::{Value, json};

use crate::support::{assert_near, build, check};

/// Each change is a pointer into `{instance, plan}` with its new value; null removes a row.
#[track_caller]
fn assert_rules(instance: Value, plan: Value, objectives: &[f64], changes: &[(&str, &str, Value)]) {
    let verdict = check(&build(&instance), &plan);
    assert!(verdict.valid, "{:?}", verdict.violations);
    assert_eq!(verdict.objectives.len(), objectives.len());
    verdict.objectives.values().zip(objectives).for_each(|(found, expected)| assert_near(*found, *expected));
    for (rule, pointer, value) in changes {
        let mut both = json!({"instance": instance, "plan": plan});
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match both.pointer_mut(parent).unwrap() {
            Value::Array(rows) if value.is_null() => drop(rows.remove(key.parse().unwrap())),
            Value::Array(rows) => rows.insert(key.parse().unwrap(), value.clone()),
            Value::Object(cells) if value.is_null() => drop(cells.remove(key)),
            cells => cells[key] = value.clone(),
        }
        let verdict = check(&build(&both["instance"]), &both["plan"]);
        assert!(
            !verdict.valid && verdict.violations.iter().any(|broken| broken.rule == *rule),
            "{rule} at {pointer}: {:?}",
            verdict.violations
        );
    }
}

#[test]
fn placement() {
    let instance = json!({
        "model": "station-placement", "parameters": {"collection_cost": 1, "haul_cost": 0.5, "fixed_cost": 100_000, "processing_cost": 0.5},
        "sources": [{"id": "a", "population": 5000, "waste_per_person": 0.002}],
        "stations": [{"id": "s"}, {"id": "t"}, {"id": "u"}], "landfills": [{"id": "l"}],
        "links": [{"from": "a", "to": "s", "distance": 5}, {"from": "a", "to": "t", "cost": 1}, {"from": "s", "to": "l", "distance": 8}],
    });
    let plan = json!({"stations": [{"id": "s"}], "assignments": [{"source": "a", "station": "s"}], "hauls": [{"station": "s", "landfill": "l", "tonnes": 10}]});
    // The paper's 101,825 for the station, then 3,650 t at 5 and at 4.
    assert_rules(
        instance,
        plan,
        &[101_825.0 + 3650.0 * 9.0],
        &[
            ("unknown-id", "/plan/assignments/0/station", json!("z")),
            ("assignment", "/plan/assignments/0", Value::Null),
            ("single-source", "/plan/assignments/0/share", json!(0.5)),
            ("closed-station", "/plan/assignments/0/station", json!("t")),
            ("no-link", "/plan/assignments/0/station", json!("u")),
            ("repeated", "/plan/stations/1", json!({"id": "s"})),
            ("balance", "/plan/hauls/0/tonnes", json!(9.9999)),
            ("negative", "/plan/hauls/0/tonnes", json!(-1)),
            ("incomplete", "/plan/hauls/0/tonnes", Value::Null),
            ("station-capacity", "/instance/parameters/capacity", json!(9)),
            ("landfill-capacity", "/instance/landfills/0/capacity", json!(9)),
            ("min-stations", "/instance/parameters/min_stations", json!(2)),
            ("max-stations", "/instance/parameters/max_stations", json!(0)),
        ],
    );
}

#[test]
fn free_placement() {
    let instance = json!({"model": "station-placement", "parameters": {"days": 1, "collection_cost": 1, "max_stations": 1}, "sources": [{"id": "a", "lon": 0, "lat": 0, "waste": 2}]});
    let plan =
        json!({"stations": [{"id": "n", "lon": 90, "lat": 0}], "assignments": [{"source": "a", "station": "n"}]});
    // 2 t over a quarter of the equator.
    assert_rules(
        instance,
        plan,
        &[std::f64::consts::PI * 6371.0088],
        &[("no-place", "/plan/stations/0/lat", Value::Null)],
    );
}

#[test]
fn sizing() {
    let instance = json!({
        "model": "station-sizing",
        "parameters": {"years": 2, "tank_capacity": 10, "min_load": 0.5, "collection_cost": 2, "haul_cost": 1, "build_cost": 100, "operating_cost": 3, "nuisance_scale": 0.5, "nuisance_offset": 1, "assignment": "nearest"},
        "sources": [{"id": "a", "x": 0, "y": 0, "waste_low": 6, "waste_mid": 12, "waste_high": 24, "population": 72}],
        "stations": [{"id": "s", "x": 3, "y": 4}, {"id": "t", "x": 1, "y": 0}], "disposal_sites": [{"id": "d", "x": 3, "y": 10}],
        "links": [{"from": "a", "to": "s", "distance": 7}],
    });
    let plan = json!({"assignments": [{"source": "a", "station": "s"}], "hauls": [{"station": "s", "site": "d", "tanks": 2, "tonnes": 12.5}]});
    // q = (6 + 3 + 48 + 24 − 6) / 6 = 12.5. The cost uses the road's 7 km, and the nuisance the straight 5.
    assert_rules(
        instance,
        plan,
        &[2000.0 + 730.0 * 12.5 * 17.0 + 730.0 * 20.0 * 6.0, 730.0 * 12.5 * 72.0 * 0.5 / 36.0],
        &[
            ("tank-capacity", "/plan/hauls/0/tanks", json!(1)),
            ("min-load", "/plan/hauls/0/tanks", json!(3)),
            ("whole-number", "/plan/hauls/0/tanks", json!(1.5)),
            ("balance", "/plan/hauls/0/tonnes", json!(12)),
            ("closed-station", "/plan/assignments/0/station", json!("t")),
            ("assignment", "/plan/assignments/0", Value::Null),
            ("single-source", "/plan/assignments/0/share", json!(0.5)),
            ("nearest", "/plan/hauls/1", json!({"station": "t", "site": "d", "tanks": 1, "tonnes": 5})),
            ("station-capacity", "/instance/stations/0/capacity", json!(19)),
            ("site-capacity", "/instance/disposal_sites/0/capacity", json!(12)),
            ("budget", "/instance/parameters/budget", json!(1000)),
        ],
    );
}

#[test]
fn underground() {
    let instance = json!({
        "model": "underground",
        "parameters": {"lifetime_days": 10, "hub_cost": 100, "station_cost": 200, "device_cost": 30, "feeder_pipe_cost": 10, "trunk_pipe_cost": 20, "outlet_pipe_cost": 40, "handling_cost": 2, "trunk_cost": 0.5, "device_capacity": 5},
        "sources": [{"id": "a", "x": 0, "y": 0, "waste": 10}], "hubs": [{"id": "h", "x": 1, "y": 0}, {"id": "g", "x": 0, "y": 1}],
        "stations": [{"id": "t", "x": 3, "y": 0}], "plants": [{"id": "p", "x": 6, "y": 0}],
        "waste_types": [{"id": "wet", "share": 0.5, "lane": 1, "plant": "p", "mode": "pipe", "haul_cost": 1}, {"id": "dry", "share": 0.3, "lane": 1, "plant": "p", "mode": "road", "haul_cost": 2}],
    });
    let plan =
        json!({"assignments": [{"source": "a", "hub": "h"}], "hubs": [{"id": "h", "station": "t", "devices": 2}]});
    // Capital 100 + 200 + 60 + 10 + 40 + 120; then 8 t handled, carried 2 km, and hauled 3 km as 5 t and 3 t.
    assert_rules(
        instance,
        plan,
        &[53.0 + 16.0 + 8.0 + 15.0 + 18.0],
        &[
            ("assignment", "/plan/assignments/1", json!({"source": "a", "hub": "h"})),
            ("closed-hub", "/plan/assignments/0/hub", json!("g")),
            ("repeated", "/plan/hubs/1", json!({"id": "h", "station": "t", "devices": 2})),
            ("device-capacity", "/plan/hubs/0/devices", json!(1)),
            ("max-devices", "/instance/parameters/max_devices", json!(1)),
            ("lane-capacity", "/instance/parameters/lane_capacity", json!(7)),
            ("trunk-capacity", "/instance/parameters/trunk_capacity", json!(7)),
            ("station-capacity", "/instance/parameters/station_capacity", json!(7)),
            ("hub-radius", "/instance/parameters/hub_radius", json!(0.9)),
            ("station-radius", "/instance/parameters/station_radius", json!(1.9)),
            ("max-hubs", "/instance/parameters/max_hubs", json!(0)),
            ("max-stations", "/instance/parameters/max_stations", json!(0)),
        ],
    );
}

#[test]
fn three_stage() {
    let link = |from: &str, to: &str| json!({"from": from, "to": to, "cost": 1, "emissions": 2});
    let instance = json!({
        "model": "three-stage", "parameters": {"fixed_cost": 7, "unit_cost": 1, "size_exponent": 0.5, "impact_exponent": 2, "distance_exponent": 1},
        "sources": [{"id": "a", "waste": 10, "population": 16}], "stations": [{"id": "s", "output_rate": 0.5}],
        "plants": [{"id": "p", "output_rate": 0.25, "revenue": 3, "impact": 3}], "landfills": [{"id": "l", "impact": 9}],
        "links": [link("a", "s"), link("a", "l"), link("s", "p"), link("p", "l")], "exposure": [{"facility": "p", "community": "a", "distance": 2, "compensation": 2}],
    });
    let flow = |from: &str, to: &str, amount: f64| json!({"from": from, "to": to, "amount": amount});
    let plan = json!({"open": ["s", "p", "l"], "flows": [flow("a", "s", 8.0), flow("a", "l", 2.0), flow("s", "p", 4.0), flow("p", "l", 1.0)]});
    // 15 units are carried and handled, and 4 earn revenue and expose the community: 4 · √16 · 6² / 2.
    assert_rules(
        instance,
        plan,
        &[21.0 + 30.0 - 12.0, 30.0, 288.0],
        &[
            ("supply", "/plan/flows/1", Value::Null),
            ("balance", "/plan/flows/3/amount", json!(2)),
            ("closed-facility", "/plan/open/0", Value::Null),
            ("unknown-id", "/plan/open/0", json!("a")),
            ("no-link", "/plan/flows/0/to", json!("p")),
            ("capacity", "/instance/plants/0/capacity", json!(3)),
            ("min-throughput", "/instance/landfills/0/min_throughput", json!(4)),
            ("exclusive-modes", "/instance/parameters/exclusive_modes", json!(true)),
            ("max-stations", "/instance/parameters/max_stations", json!(0)),
            ("max-plants", "/instance/parameters/max_plants", json!(0)),
            ("max-landfills", "/instance/parameters/max_landfills", json!(0)),
        ],
    );
}

#[test]
fn routing() {
    let instance = json!({
        "model": "routing", "parameters": {"speed": 60, "service": 0.5},
        "bins": [{"id": "a", "x": 3, "y": 0, "weight": 10, "earliest": 5.25}, {"id": "b", "x": 3, "y": 4, "weight": 10, "latest": 9.75}],
        "centres": [{"id": "s", "x": 0, "y": 0}], "plants": [{"id": "p", "x": 0, "y": 1}],
        "vehicles": [{"id": "small", "centre": "s", "role": "collect"}, {"id": "large", "centre": "s", "role": "deliver", "unit_cost": 1}],
        "waste_types": [{"id": "v", "share": 0.5, "profit_mean": 5, "profit_sd": 1}, {"id": "w", "share": 0.5, "profit_mean": 3, "profit_sd": 2}],
        "plant_capacities": [{"plant": "p", "type": "v"}, {"plant": "p", "type": "w"}],
    });
    let plan = json!({"collection": [{"vehicle": "small", "bins": ["a", "b"]}], "delivery": [{"vehicle": "large", "stops": [{"plant": "p", "loads": {"v": 6, "w": 4}}]}]});
    // The truck waits at a, and starts at b just as its window closes. The profit's deviation is √(6² + 8²).
    assert_rules(
        instance,
        plan,
        &[14.0, 2.0, 24.0 + 8.0 - 1.644_853_627 * 10.0],
        &[
            ("must-empty", "/plan/collection/0/bins/0", Value::Null),
            ("repeated", "/plan/collection/0/bins/2", json!("a")),
            ("repeated", "/plan/delivery/0/stops/1", json!({"plant": "p"})),
            ("role", "/plan/collection/0/vehicle", json!("large")),
            ("fleet", "/plan/collection/1", json!({"vehicle": "small", "bins": []})),
            ("fleet", "/instance/vehicles/1/count", json!(0)),
            ("stock", "/plan/delivery/0/stops/0/loads/v", json!(10.1)),
            ("window", "/instance/bins/1/latest", json!(9.7)),
            ("closing-time", "/instance/centres/0/closes", json!(15.2)),
            ("vehicle-capacity", "/instance/vehicles/0/capacity", json!(19.9)),
            ("vehicle-capacity", "/instance/vehicles/1/capacity", json!(9.9)),
            ("centre-capacity", "/instance/centres/0/capacity", json!(19.9)),
            ("min-delivered", "/instance/parameters/min_delivered", json!(0.5)),
            ("plant-capacity", "/instance/plant_capacities/1", Value::Null),
        ],
    );
}

#[test]
fn collection() {
    let instance = json!({
        "model": "collection", "parameters": {"days": 4, "speed": 60, "service": 5, "break": 30, "break_earliest": 70, "break_latest": 85},
        "bins": [{"id": "a", "x": 3, "y": 0, "weight": 6, "visits": 2}, {"id": "b", "x": 3, "y": 4, "weight": 7}],
        "unloading_sites": [{"id": "tip", "x": 0, "y": 4, "service": 10, "fee": 2}],
        "depots": [{"id": "yard", "x": 0, "y": 0, "opens": 50}],
        "vehicles": [{"id": "v", "depot": "yard", "capacity": 10, "shift_cost": 100, "km_cost": 1, "hour_cost": 30}],
    });
    let plan = json!({"shifts": [
        {"day": 1, "vehicle": "v", "leaves": 60, "stops": ["a", "tip", "b", "tip"], "break_after": 2},
        {"day": 3, "vehicle": "v", "leaves": 90, "stops": ["a", "tip"], "break_after": null},
    ]});
    // The shifts drive 3 + 5 + 3 + 3 + 4 and 3 + 5 + 4 km, each in a minute. The first rests at 83, and is back at 138.
    // cost = 2 · 100 + 30 + 30 / 2 + 2 · 19.
    assert_rules(
        instance,
        plan,
        &[283.0, 30.0, 1.0],
        &[
            ("visits", "/plan/shifts/1", Value::Null),
            ("spacing", "/plan/shifts/1/day", json!(2)),
            ("day", "/plan/shifts/1/day", json!(5)),
            ("repeated", "/plan/shifts/1/stops/0", json!("a")),
            ("fleet", "/plan/shifts/1/day", json!(1)),
            ("unknown-id", "/plan/shifts/1/stops/0", json!("yard")),
            ("unloading", "/plan/shifts/0/stops/3", Value::Null),
            ("unloading", "/plan/shifts/1/stops/0", json!("tip")),
            ("vehicle-capacity", "/plan/shifts/0/stops/1", Value::Null),
            ("daily-capacity", "/instance/vehicles/0/daily_capacity", json!(12.9)),
            ("max-stops", "/instance/vehicles/0/max_stops", json!(1)),
            ("max-shift", "/instance/vehicles/0/max_shift", json!(77.9)),
            ("window", "/instance/bins/1/latest", json!(115.9)),
            ("window", "/instance/unloading_sites/0/latest", json!(123.9)),
            ("opening-time", "/instance/depots/0/opens", json!(61)),
            ("closing-time", "/instance/depots/0/closes", json!(137.9)),
            ("break", "/plan/shifts/0/break_after", json!(3)),
            ("break", "/plan/shifts/1/leaves", json!(84)),
        ],
    );
}
