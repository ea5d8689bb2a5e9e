//! Roads in instances. The rules of the road have their tests in `wasteopt-roads`.

use std::process::Command;

use serde_json::Value;
use wasteopt::Instance;

use crate::desk::Desk;
use crate::page::look;
use crate::support::{assert_says, solve};

/// A hundredth of a degree on the equator.
const STEP_KM: f64 = 1.111_951;

/// A one-way ring round a square of one step, anticlockwise from 10°, 0°. Two of its corners have containers.
const RING: &str = r#"<osm version="0.6">
<node id="1" lon="10" lat="0"/><node id="4" lon="10" lat="0.01"><tag k="amenity" v="bench"/></node>
<node id="2" lon="10.01" lat="0"><tag k="amenity" v="recycling"/></node>
<node id="3" lon="10.01" lat="0.01"><tag k="amenity" v="recycling"/><tag k="weight" v="3"/></node>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><nd ref="1"/>
<tag k="highway" v="residential"/><tag k="oneway" v="yes"/></way></osm>"#;

/// The source is a step east of the station, and so three steps from it by road.
const PLACES: &str = "sources: [{id: a, lon: 10.01, lat: 0, waste: 1}]\nstations: [{id: s, lon: 10, lat: 0}]\n";
const PLACEMENT: &str = "model: station-placement\nparameters: {days: 1, collection_cost: 1}\n";

fn town(instance: &str) -> Desk {
    let desk = Desk::new();
    desk.write("ring.osm", RING);
    desk.write("instance.yaml", format!("roads: ring.osm\n{instance}"));
    desk
}

#[track_caller]
fn assert_steps(desk: &Desk, steps: f64) {
    let value = solve(&Instance::load(desk.path("")).unwrap(), |_| {}).value.unwrap();
    assert!((value / STEP_KM / steps - 1.0).abs() < 1e-5, "{} steps, not {steps}", value / STEP_KM);
}

#[test]
fn every_model_drives_along_the_roads_and_lays_pipes_straight() {
    assert_steps(&town(&format!("{PLACEMENT}{PLACES}")), 3.0);
    let sizing = "model: station-sizing\nparameters: {years: 1, tank_capacity: 1, build_cost: 0, operating_cost: 0, \
        collection_cost: 1, haul_cost: 1}\ndisposal_sites: [{id: d, lon: 10.01, lat: 0.01}]\n";
    assert_steps(&town(&format!("{sizing}{PLACES}")), 365.0 * 5.0);
    let three_stage = "model: three-stage\nparameters: {fixed_cost: 0, transport_cost: 1}\n";
    assert_steps(&town(&format!("{three_stage}{}", PLACES.replace("stations", "landfills"))), 3.0);
    let underground = "model: underground\nparameters: {lifetime_days: 1, hub_cost: 0, station_cost: 0, device_cost: 0, \
        feeder_pipe_cost: 1, trunk_pipe_cost: 0, outlet_pipe_cost: 0, handling_cost: 0, trunk_cost: 0}\n\
        hubs: [{id: h, lon: 10.11, lat: 0}]\nplants: [{id: p, lon: 10, lat: 0.01}]\nwaste_types:\n\
        - {id: piped, share: 0.5, lane: 1, plant: p, mode: pipe, haul_cost: 2}\n\
        - {id: driven, share: 0.5, lane: 1, plant: p, mode: road, haul_cost: 20}\n";
    assert_steps(&town(&format!("{underground}{PLACES}")), 10.0 + 1.0 + 30.0);
    let routing = "model: routing\nbins: {file: ring.osm, where: {amenity: recycling}, defaults: {weight: 1}}\n\
        centres: [{id: c, lon: 10, lat: 0}]\nvehicles: [{id: v, centre: c, role: collect, capacity: 3, count: 2}]\n";
    assert_steps(&town(routing), 2.0 * 4.0 * 60.0 / 25.0);
}

#[test]
fn a_pbf_file_gives_the_same_roads_and_nodes() {
    let desk = town("");
    for format in ["pbf", "pbf,pbf_dense_nodes=false"] {
        let mut osmium = Command::new("osmium");
        osmium.current_dir(desk.path("")).args(["cat", "ring.osm", "-O", "-o", "ring.pbf", "-f", format]);
        assert!(osmium.status().expect("scripts/test installs osmium").success());
        let sources = "sources: {file: ring.pbf, where: {amenity: recycling}, defaults: {waste: 1}}";
        desk.write(
            "instance.yaml",
            format!("roads: ring.pbf\n{PLACEMENT}{sources}\nstations: [{{id: s, lon: 10, lat: 0}}]"),
        );
        assert_steps(&desk, 3.0 + 2.0);
    }
    let whole = std::fs::read(desk.path("ring.pbf")).unwrap();
    desk.write("ring.pbf", &whole[..whole.len() - 9]);
    assert_says(&desk.refusal("check ."), &["ring.pbf", "damaged or cut short"]);
}

#[test]
fn a_place_far_from_the_roads_draws_a_warning_or_needs_a_link() {
    let at = |lat: &str| format!("{PLACEMENT}{}", PLACES.replace("lat: 0, waste", &format!("lat: {lat}, waste")));
    let warnings = Instance::load(town(&at("-0.003")).path("")).unwrap().warnings().join("\n");
    assert_says(&warnings, &["line 4: `a` lies 334 m from the nearest usable road"]);
    let refusal = Instance::load(town(&at("-0.02")).path("")).unwrap_err().to_string();
    assert_says(&refusal, &["line 4: `a` lies 2.224 km", "`snap`"]);
    assert_steps(&town(&format!("{}links: [{{from: a, to: s, distance: {STEP_KM}}}]", at("-0.02"))), 1.0);
}

#[test]
fn the_map_follows_the_streets_and_credits_them() {
    let desk = town(&format!("{PLACEMENT}{PLACES}"));
    desk.run("solve . --out out", 0);
    let map: Value = serde_json::from_str(&desk.read("out/plan.geojson")).unwrap();
    let mut line = map["features"][2]["geometry"]["coordinates"].as_array().unwrap().clone();
    line.dedup();
    assert_eq!(Value::from(line).to_string(), "[[10.01,0.0],[10.01,0.01],[10.0,0.01],[10.0,0.0]]");
    assert_says(map["attribution"].as_str().unwrap(), &["OpenStreetMap contributors"]);

    std::fs::remove_file(desk.path("ring.osm")).unwrap();
    desk.run("report out", 0);
    let script = "const streets = new Streets(JSON.parse(document.getElementById('data').textContent).content.atlas.streets); \
        return [document.querySelector('.leaflet-control-attribution').textContent, streets.route([0, 1], [0, 1]).join(' ')];";
    let seen = look(&desk, "out", script);
    assert_says(seen[0].as_str().unwrap(), &["OpenStreetMap contributors"]);
    assert_says(seen[1].as_str().unwrap(), &["0,10.01 0.01,10.01 0.01,10 0,10"]);
}

#[test]
fn the_distances_read_back_as_links() {
    let desk = town(&format!("{PLACEMENT}{PLACES}"));
    desk.run("distances . --to km.csv", 0);
    assert!(desk.read("km.csv").starts_with("from,to,distance,time\na,s,3.3358"), "{}", desk.read("km.csv"));
    assert_says(&desk.refusal("distances . --to ring.osm"), &["never overwritten"]);
    desk.write("instance.yaml", format!("{PLACEMENT}{PLACES}links: km.csv"));
    assert_steps(&desk, 3.0);
}

#[test]
fn drives_are_kept_for_the_same_content_and_options() {
    let desk = town(&format!("{PLACEMENT}{PLACES}"));
    let run = |line: &str, cache: &str| {
        let output = desk.command(line).env("WASTEOPT_CACHE", cache).output().unwrap();
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        let searches = String::from_utf8_lossy(&output.stderr).matches("were found along the roads").count();
        (searches, result["value"].as_f64().map(|km| (km / STEP_KM).round()))
    };
    let solve = || run("solve . -v --json", "cache");
    assert_eq!([solve(), solve()], [(1, Some(3.0)), (0, Some(3.0))]);
    for file in std::fs::read_dir(desk.path("cache")).unwrap().map(|entry| entry.unwrap().path()) {
        let mut bytes = std::fs::read(&file).unwrap();
        bytes[0] ^= 1;
        std::fs::write(file, bytes).unwrap();
    }
    assert_eq!(solve(), (1, Some(3.0)), "a damaged file is not believed");
    desk.write("ring.osm", RING.replace("yes", "no"));
    assert_eq!(solve(), (1, Some(1.0)));
    desk.write("instance.yaml", format!("roads: {{file: ring.osm, by: distance}}\n{PLACEMENT}{PLACES}"));
    assert_eq!(solve(), (1, Some(1.0)));
    assert_eq!(run("sweep . --vary collection_cost=1,2,3 -v --json", "off").0, 1);
}
