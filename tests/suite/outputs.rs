//! The folder of `--out`, and sweeps.

use serde_json::{Value, json};

use crate::desk::Desk;
use crate::support::{MODELS, assert_near, assert_says};

pub const HOSTILE: &str = "\
model: station-placement
name: </title><script>alert(1)</script>
parameters: {collection_cost: 1, haul_cost: 1}
sources: [{id: '=SUM(A1)', lon: 179.9, lat: -17, waste: 2}, {id: '<img src=x onerror=alert(1)>', lon: -179.9, lat: -17, waste: 1}]
stations: [{id: '</script><b>x', lon: 179.95, lat: -17.1}]
landfills: [{id: \"'-1\", lon: 179.8, lat: -17.2}]
";

#[test]
fn the_tables_of_every_model_read_back_as_the_same_plan() {
    let desk = Desk::new();
    for model in MODELS {
        desk.run(&format!("new {model} {model}"), 0);
        let result = desk.json(
            &format!("solve {model} --out {model}-out {}", if model == "routing" { "--objective profit" } else { "" }),
            0,
        );
        let page = desk.read(&format!("{model}-out/report.html"));
        desk.run(&format!("report {model}-out"), 0);
        assert!(desk.read(&format!("{model}-out/report.html")) == page, "{model}");
        std::fs::remove_file(desk.path(&format!("{model}-out/result.json"))).unwrap();
        assert_eq!(desk.json(&format!("check {model} {model}-out"), 0)["objectives"], result["objectives"]);
    }
}

#[test]
fn a_network_typed_into_a_spreadsheet_is_priced_against_the_best() {
    let desk = Desk::new();
    desk.run("new station-placement here", 0);
    desk.write("today/stations.csv", "\u{feff}Our network\r\n\r\nID;note\r\ns1;old\r\n");
    let verdict = desk.json("check here today --complete --bound", 0);
    let (cost, best) =
        (verdict["objectives"]["cost"].as_f64().unwrap(), desk.json("solve here", 0)["value"].as_f64().unwrap());
    assert_eq!(verdict["plan"]["stations"], json!([{"id": "s1"}]));
    assert!(cost > best);
    assert_near(verdict["gap"].as_f64().unwrap(), 1.0 - best / cost);
}

#[test]
fn an_input_is_never_overwritten_and_an_old_plan_does_not_linger() {
    let desk = Desk::new();
    desk.run("new station-placement here", 0);
    let before = desk.read("here/stations.csv");
    assert_says(&desk.refusal("solve here --out ./here/../here"), &["stations.csv", "never overwritten"]);
    assert_eq!(desk.read("here/stations.csv"), before);
    desk.run("solve here --out result", 0);
    desk.run("solve here --set capacity=1 --out result", 3);
    assert!(!desk.path("result/assignments.csv").exists());
}

#[test]
fn ids_stay_text_and_a_gis_reads_the_map() {
    let desk = Desk::new();
    desk.write("odd.yaml", HOSTILE);
    desk.run("solve odd.yaml --out result", 0);
    assert_says(&desk.read("result/assignments.csv"), &["\n'=SUM(A1),"]);
    assert_eq!(desk.json("check odd.yaml result", 0)["valid"], true);
    assert!(!desk.read("result/report.html").contains("<b>x"));
    let listing = std::process::Command::new("ogrinfo")
        .arg("-al")
        .arg(desk.path("result/plan.geojson"))
        .output()
        .expect("scripts/test installs GDAL");
    assert_says(
        &String::from_utf8(listing.stdout).unwrap(),
        &["Feature Count: 7", "POINT (179.9 -17", "MULTILINESTRING", "WGS 84", "name (String) = =SUM(A1)"],
    );
}

#[test]
fn a_sweep_in_shards_is_the_sweep_in_one_go() {
    let desk = Desk::new();
    desk.run("new station-placement here", 0);
    let sweep = "sweep here --vary fixed_cost=50%,100% --vary capacity=10,150,none";
    let rows = |result: &Value| {
        result["runs"]
            .as_array()
            .unwrap()
            .iter()
            .map(|run| json!([run["set"], run["status"], run["open"]]))
            .collect::<Vec<_>>()
    };
    let whole = desk.json(sweep, 0);
    assert_eq!(
        (&rows(&whole)[3], &whole["runs"][5]["value"]),
        (&json!([{"fixed_cost": "100%", "capacity": 10}, "infeasible", []]), &desk.json("solve here", 0)["value"])
    );
    for shard in [1, 3] {
        assert_eq!(rows(&desk.json(&format!("{sweep} --shard {shard}/3 --out study"), 0)).len(), 2);
    }
    let gathered = desk.json(&format!("{sweep} --out study"), 0);
    assert_eq!((rows(&gathered), &gathered["reused"]), (rows(&whole), &json!(4)));
    assert!(desk.read("study/sweep.csv").starts_with("fixed_cost,capacity,status,cost,gap,open,"));
    // Another instance in the same folder reuses nothing.
    assert_eq!(desk.json(&format!("{sweep} --set haul_cost=2 --out study"), 0)["reused"], 0);
}

#[test]
fn a_flow_across_the_antimeridian_is_cut_there() {
    let desk = Desk::new();
    desk.write(
        "islands.yaml",
        "model: station-placement\nparameters: {collection_cost: 1}\n\
         sources: [{id: west, lon: 179.75, lat: -17, waste: 1}]\nstations: [{id: east, lon: -179.25, lat: -16}]\n",
    );
    desk.run("solve islands.yaml --out result", 0);
    let map: Value = serde_json::from_str(&desk.read("result/plan.geojson")).unwrap();
    assert_eq!(
        map["features"][2]["geometry"]["coordinates"],
        json!([[[179.75, -17.0], [180.0, -16.75]], [[-180.0, -16.75], [-179.25, -16.0]]])
    );
}
