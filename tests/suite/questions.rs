//! A planner's first questions, with answers that were worked out by hand.

use serde_json::{Value, json};
use wasteopt::{Formulation, Instance, Status};

use crate::desk::Desk;
use crate::support::{Dice, MODELS, assert_near, assert_says, build, cases, check, draft, example, options, solve};

/// The optimum, on which both formulations must agree.
fn optimum(document: &Value) -> f64 {
    let instance = build(document);
    let [tight, paper] =
        [Formulation::Tight, Formulation::Paper].map(|which| solve(&instance, |o| o.formulation = which));
    assert_eq!([tight.status, paper.status], [Status::Optimal; 2]);
    assert_near(paper.value.unwrap(), tight.value.unwrap());
    tight.value.unwrap()
}

fn refusal(document: &Value) -> String {
    Instance::build(&draft(document)).unwrap_err().to_string()
}

/// On a line: the tip at 0, a source at 2, the yard at 18 and a source at 20.
fn valley(parameters: Value) -> Value {
    let mut document = json!({
        "model": "station-placement",
        "parameters": {"days": 1, "collection_cost": 2, "haul_cost": 0.5, "fixed_cost": 100},
        "sources": [{"id": "near", "x": 2, "y": 0, "waste": 10}, {"id": "far", "x": 20, "y": 0, "waste": 10}],
        "stations": [{"id": "yard", "x": 18, "y": 0}],
        "landfills": [{"id": "tip", "x": 0, "y": 0}],
    });
    document["parameters"].as_object_mut().unwrap().extend(parameters.as_object().unwrap().clone());
    document
}

#[test]
fn a_source_goes_straight_to_the_landfill_where_that_is_cheaper() {
    assert_near(optimum(&valley(json!({}))), 100.0 + 320.0 + 40.0 + 180.0);
    assert_near(optimum(&valley(json!({"direct_haul": true}))), 40.0 + 100.0 + 40.0 + 90.0);
    assert_near(optimum(&valley(json!({"direct_haul": true, "fixed_cost": 900}))), 40.0 + 400.0);
    assert_near(optimum(&valley(json!({"direct_haul": true, "fixed_cost": 900, "min_stations": 1}))), 1070.0);
    assert_near(optimum(&valley(json!({"direct_haul": true, "fixed_cost": 900, "max_distance": 19}))), 1070.0);
    assert_near(optimum(&valley(json!({"direct_haul": true, "capacity": 5, "assignment": "split"}))), 405.0);

    let plan = solve(&build(&valley(json!({"direct_haul": true}))), |_| {}).plan.unwrap();
    assert_eq!(plan["direct"], json!([{"source": "near", "landfill": "tip", "share": 1.0}]));
    assert_eq!(check(&build(&valley(json!({}))), &plan).violations[0].rule, "direct-haul");
}

#[test]
fn a_plan_with_direct_haul_reads_back_from_its_tables() {
    let (desk, instance) = (Desk::new(), build(&valley(json!({"direct_haul": true}))));
    solve(&instance, |_| {}).save(&instance, desk.path("out")).unwrap();
    assert_eq!(desk.read("out/direct.csv"), "source,landfill,share\nnear,tip,1\n");
    desk.write("instance.yaml", draft(&valley(json!({"direct_haul": true}))).to_yaml());
    desk.run("check . out", 0);
}

#[test]
fn a_fee_and_a_capacity_hold_for_direct_haul_too() {
    let mut document = valley(json!({"direct_haul": true, "fixed_cost": 900, "assignment": "split"}));
    document["landfills"] =
        json!([{"id": "tip", "x": 0, "y": 0, "fee": 1, "capacity": 4}, {"id": "yard", "x": 21, "y": 0, "fee": 7}]);
    assert_near(optimum(&document), 4.0 * 5.0 + 6.0 * 45.0 + 10.0 * 9.0);
}

#[test]
fn free_placement_with_direct_haul_and_fees_is_bounded_by_a_grid_of_sites() {
    for seed in cases(8) {
        let dice = &mut Dice::new(seed);
        let mut row = |id: String, name: &str, most: f64| json!({"id": id, "x": dice.int(0, 8), "y": dice.int(0, 8), name: dice.real(1.0, most)});
        let sources: Vec<Value> = (0..6).map(|source| row(format!("c{source}"), "waste", 9.0)).collect();
        let mut landfills: Vec<Value> = (0..2).map(|landfill| row(format!("l{landfill}"), "fee", 3.0)).collect();
        landfills[0]["capacity"] = dice.maybe(0.4, 3.0, 12.0);
        let mut document = json!({
            "model": "station-placement", "sources": sources, "landfills": landfills,
            "parameters": {
                "days": 1, "collection_cost": 2, "haul_cost": 0.3, "max_stations": 2, "detour": 1.2, "assignment": "split",
                "direct_haul": seed % 4 != 0, "fixed_cost": dice.real(5.0, 90.0), "processing_cost": dice.real(0.0, 2.0),
            },
        });
        let free = solve(&build(&document), |o| o.gap = Some(0.01));
        document["stations"] = (0..81).map(|at| json!({"id": format!("s{at}"), "x": at % 9, "y": at / 9})).collect();
        let on_grid = solve(&build(&document), |_| {}).value.unwrap();
        assert!(free.bound.unwrap() <= on_grid * (1.0 + 1e-6), "seed {seed}: {:?} passes {on_grid}", free.bound);
        assert!(free.value.unwrap() <= 1.02 * on_grid && free.gap.unwrap() < 0.1, "seed {seed}: {free:?}");
    }
}

#[test]
fn reach_is_checked_and_explained() {
    let plan = solve(&build(&valley(json!({}))), |_| {}).plan.unwrap();
    for (parameter, limit, rule) in [("max_distance", 16.0, "max-distance"), ("max_time", 32.0, "max-time")] {
        assert!(check(&build(&valley(json!({parameter: limit}))), &plan).valid);
        let instance = build(&valley(json!({parameter: limit - 0.1})));
        let broken = check(&instance, &plan).violations;
        assert_eq!((broken.len(), &*broken[0].rule, &*broken[0].at), (1, rule, "near"));
        assert_says(&solve(&instance, |_| {}).reasons[0], &["Source near", parameter]);
    }
    let mut by_link = valley(json!({"max_time": 10}));
    by_link["links"] = json!([{"from": "near", "to": "yard", "time": 9}]);
    assert_near(optimum(&by_link), 640.0);
}

#[test]
fn detour_and_metric_change_places_but_no_link() {
    let mut document = valley(json!({"detour": 1.5, "metric": "manhattan"}));
    document["stations"][0]["y"] = 1.into();
    document["links"] = json!([{"from": "yard", "to": "tip", "distance": 30}]);
    assert_near(optimum(&document), 100.0 + 1.5 * 20.0 * (17.0 + 3.0) + 300.0);
    (document["stations"], document["links"]) = (Value::Null, Value::Null);
    document["parameters"]["max_stations"] = 1.into();
    assert_says(&refusal(&document), &["`metric`", "table of `stations`"]);
}

#[test]
fn must_open_is_as_open_in_every_model() {
    for (model, table) in
        MODELS.into_iter().zip(["stations", "stations", "hubs", "landfills", "centres", "unloading_sites"])
    {
        let file = std::fs::read_to_string(example(model).join(format!("{table}.csv"))).unwrap();
        let id = file.lines().last().unwrap().split(',').next().unwrap();
        let load = |set: &[(&str, &str)]| wasteopt::Models::default().load(example(model), set).unwrap();
        let (plain, flagged) = (load(&[]), load(&[(&format!("{table}.{id}.must_open"), "yes")]));
        let solution = solve(&flagged, |_| {});
        assert!(solution.open.iter().any(|open| open == id), "{model}");
        assert_near(solution.value.unwrap(), solve(&plain, |o| o.open = vec![id.into()]).value.unwrap());
        assert_says(
            &flagged.solve(&options(|o| o.close = vec![id.into()])).unwrap_err().to_string(),
            &["must_open=false"],
        );
        if let Some(without) = solve(&plain, |o| o.close = vec![id.into()]).plan {
            assert_eq!(check(&flagged, &without).violations[0].rule, "must-open", "{model}");
        }
    }
    let mut document = valley(json!({"max_stations": 1}));
    document["stations"] = json!(["a", "b"].map(|id| json!({"id": id, "x": 1, "y": 1, "must_open": true})));
    assert_says(&solve(&build(&document), |_| {}).reasons[0], &["`must_open` asks for a and b"]);
}

#[test]
fn three_stage_has_a_rate_for_collection_and_one_for_haul() {
    let mut document = valley(json!({}));
    document["model"] = "three-stage".into();
    document["parameters"] = json!({"fixed_cost": 100, "collection_cost": 2, "transport_cost": 0.5, "collection_emissions": 3, "haul_emissions": 1});
    assert_near(optimum(&document), 200.0 + 40.0 + 40.0 + 90.0);
    assert_near(solve(&build(&document), |_| {}).objectives.unwrap()["emissions"], 60.0 + 60.0 + 180.0);
    document["parameters"]["transport_cost"] = Value::Null;
    assert_says(&refusal(&document), &["`haul_cost`: give it too"]);
}

#[test]
fn rows_with_one_id_are_added_up_before_a_row_is_set() {
    let desk = Desk::new();
    let head = "model: station-placement\nparameters: {days: 1, collection_cost: 1}\nstations: [{id: s, x: 0, y: 0}]\n";
    desk.write("instance.yaml", format!("{head}sources: {{file: t.csv, sum: [waste]}}"));
    let cost = |set: &[(&str, &str)]| {
        let instance = wasteopt::Models::default().load(desk.path(""), set).map_err(|error| error.to_string())?;
        Ok::<_, String>(solve(&instance, |_| {}).value.unwrap())
    };
    desk.write("t.csv", "id,month,x,y,waste\nSt. Ann,1,1,0,2\nb,1,10,0,1\nSt. Ann,2,,,3\nb,2,10,0,4\n");
    assert_eq!(cost(&[]), Ok(55.0));
    assert_eq!(cost(&[("sources.St. Ann.waste", "7")]), Ok(57.0));
    assert_eq!(cost(&[("sources.b.waste", "200%"), ("sources.St. Ann.x", "2")]), Ok(110.0));
    assert_says(&cost(&[("sources.St Ann.waste", "7")]).unwrap_err(), &["did you mean `St. Ann`"]);
    desk.write("t.csv", "id,x,y,waste\na,1,0,2\na,2,0,3\nb,1,1,\nb,1,1,4\n");
    assert_says(&cost(&[]).unwrap_err(), &["line 3, column 2 (x): `x` is not the same as at", "line 4, column 4"]);
}

#[test]
fn a_time_of_day_is_its_minutes() {
    let hash = |earliest: Value, closes: Value| {
        let document = json!({
            "model": "routing", "parameters": {"speed": 30, "earliest": earliest},
            "bins": [{"id": "b", "x": 1, "y": 0, "weight": 1}], "centres": [{"id": "c", "x": 0, "y": 0, "closes": closes}],
            "vehicles": [{"id": "v", "centre": "c", "role": "collect"}],
        });
        Instance::build(&draft(&document)).map(|instance| solve(&instance, |_| {}).run["input_hash"].clone()).ok()
    };
    assert_eq!(hash("7:30".into(), "25:00:30".into()), Some(hash(450.into(), 1500.5.into()).unwrap()));
    assert_eq!(hash(0.into(), "07:75".into()), None);
}

#[test]
fn the_report_warns_of_a_table_that_was_edited() {
    let (desk, instance) = (Desk::new(), build(&valley(json!({}))));
    solve(&instance, |_| {}).save(&instance, desk.path("")).unwrap();
    assert!(wasteopt::write_report(desk.path("")).unwrap().warnings.is_empty());
    desk.write("assignments.csv", desk.read("assignments.csv").replace("yard", "quay"));
    for _ in 0..2 {
        assert_says(&wasteopt::write_report(desk.path("")).unwrap().warnings.concat(), &["assignments.csv was edited"]);
    }
}

#[test]
fn the_heuristic_finds_a_plan_without_stations_that_keeps_the_landfills_limits() {
    let mut document = valley(json!({"direct_haul": true, "fixed_cost": 900, "max_stations": 1}));
    document.as_object_mut().unwrap().remove("stations");
    document["landfills"] = json!([{"id": "tip", "x": 0, "y": 0, "capacity": 10}, {"id": "pit", "x": 45, "y": 0}]);
    let solution = solve(&build(&document), |options| options.method = wasteopt::Method::Heuristic);
    assert_near(solution.value.unwrap(), 40.0 + 500.0);
}

#[test]
fn summed_rows_go_straight_to_the_landfill_as_one_source() {
    let desk = Desk::new();
    desk.write("months.csv", "id,x,y,waste\nnear,2,0,4\nnear,2,0,6\n");
    desk.write(
        "instance.yaml",
        "model: station-placement\nparameters: {days: 1, collection_cost: 2, haul_cost: 1, fixed_cost: 900, direct_haul: true}\n\
         sources: {file: months.csv, sum: [waste]}\nstations: [{id: yard, x: 9, y: 0}]\nlandfills: [{id: tip, x: 0, y: 0}]\n",
    );
    let result = desk.json("solve .", 0);
    assert_near(result["value"].as_f64().unwrap(), 40.0);
    assert_eq!(result["plan"]["direct"], json!([{"source": "near", "landfill": "tip", "share": 1.0}]));
}
