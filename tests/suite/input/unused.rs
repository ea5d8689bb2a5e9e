//! What the user gave and the model did not use draws a warning that names the cure.

use serde_json::json;
use wasteopt::{Instance, Models};

use super::{desk_with, warnings};
use crate::desk::Desk;
use crate::support::{MODELS, assert_says, example};

const TWO_SOURCES: &str = "id,x,y,waste\na,3,4,1\nb,0,1,10\n";

fn warnings_with_links(links: &str, file: &str) -> String {
    let desk = desk_with(&format!("t.csv\nlinks: {links}"), TWO_SOURCES);
    desk.write("l.csv", file);
    warnings(&desk)
}

#[test]
fn links_against_the_flow_or_on_no_leg() {
    let reversed = "from,to,distance\ns,a,8\ns,b,2\n";
    assert_says(&warnings_with_links("l.csv", reversed), &["2 links", "from `s` to `a`", "symmetric: true"]);
    assert_says(&warnings_with_links("{matrix: l.csv}", ",a,b\ns,8,2\n"), &["2 links", "down the side"]);
    let stray = "from,to,distance\na,s,8\nb,s,2\na,b,4\n";
    assert_says(&warnings_with_links("l.csv", stray), &["from `a` to `b` is not used", "from `sources` to `stations`"]);

    assert_eq!(warnings_with_links("{file: l.csv, symmetric: true}", reversed), "");
    assert_eq!(warnings_with_links("l.csv", &format!("{reversed}a,s,9\nb,s,3\n")), "");
    assert_eq!(warnings_with_links("{matrix: l.csv}", ",a,b,s\na,0,4,8\nb,4,0,2\ns,9,3,0\n"), "");
}

#[test]
fn reversed_links_without_places_are_refused_with_the_cure() {
    let desk = desk_with("[{id: a, waste: 1}]\nlinks: [{from: s, to: a, distance: 2}]", "");
    assert_says(&desk.refusal("solve ."), &["the other way", "symmetric: true"]);
}

#[test]
fn a_measure_that_the_model_never_reads() {
    let said = warnings_with_links("l.csv", "from,to,distance,emissions\na,s,8,1\nb,s,2,1\n");
    assert_says(&said, &["`emissions` of `links` is not used", "`distance`, `cost` and `time`"]);
    assert_says(&warnings_with_links("l.csv", "from,to,cost\na,s,8\nb,s,2\n"), &["`collection_cost` has no effect"]);
}

#[test]
fn the_time_of_a_link_counts_in_the_summary() {
    let links = "t.csv\nlinks: [{from: a, to: s, distance: 4, time: 95}]";
    let bands = &desk_with(links, TWO_SOURCES).json("solve .", 0)["summary"]["time_bands"];
    let starts: Vec<_> = bands.as_array().unwrap().iter().map(|band| &band["from_minutes"]).collect();
    assert_eq!(starts, [0.0, 90.0]);
    assert_eq!(bands[1]["waste_share"], json!(1.0 / 11.0));
}

#[test]
fn a_column_that_was_meant_to_count() {
    for (column, cure) in [
        ("processing_cost", "only in `stations`"),
        ("Distance", "only in `links`"),
        ("collection_cost", "under `parameters`"),
        ("gate fee", "this table takes `id`, `waste`"),
    ] {
        let said = warnings(&desk_with("t.csv", format!("id,x,y,waste,{column}\na,3,4,1,20\n")));
        assert_says(&said, &["t.csv, line 1, column 5", &format!("`{column}` of `sources` is not used"), cure]);
    }
    assert_eq!(warnings(&desk_with("t.csv", "id,x,y,waste,remark,fixed_cost\na,3,4,1,dry,\n")), "");
    assert_says(&warnings(&desk_with("{file: t.csv, scale: {population: 2}}", TWO_SOURCES)), &["to scale"]);
    assert_says(&warnings(&desk_with("{file: t.csv, sheet: Tonnes}", TWO_SOURCES)), &["no workbook"]);
    let headless = desk_with("[{id: a, x: 1, y: 0, waste: 1}]\nlandfills: t.csv", "West tip,5,0\n");
    assert_says(&warnings(&headless), &["t.csv, line 1", "put a header above it"]);
}

#[test]
fn one_file_may_serve_as_two_tables() {
    let desk = desk_with("t.csv\nlandfills: t.csv", "id,x,y,waste,capacity\na,3,4,1,50\n");
    let result = desk.json("check . --set haul_cost=1", 0);
    assert_eq!((&result["valid"], &result["warnings"]), (&json!(true), &json!(null)));
}

#[test]
fn a_parameter_without_effect() {
    let said = |model: &str, changes: &[(&str, &str)]| {
        Models::default().load(example(model), changes).unwrap().warnings().join("\n")
    };
    for (model, change, parts) in [
        ("station-placement", ("earth_radius", "6000"), ["`earth_radius` has no effect", "`lon`"]),
        ("station-placement", ("consumption", "2"), ["`consumption` has no effect", "`population`"]),
        ("station-sizing", ("nuisance_scale", "none"), ["`nuisance_offset` has no effect", "`nuisance_scale`"]),
        ("underground", ("truck_load", "none"), ["`truck_km_cost` has no effect", "`truck_load`"]),
        ("underground", ("land_cost", "none"), ["`hub_area` has no effect", "`land_cost`"]),
        ("three-stage", ("impact_exponent", "none"), ["`exposure` has no effect", "`size_exponent`"]),
        ("three-stage", ("transport_cost", "2"), ["`transport_cost` has no effect", "places"]),
        ("routing", ("threshold", "0"), ["`capacity` has no effect", "`vehicles`"]),
        ("routing", ("vehicles.unit_cost", "1"), ["`unit_cost` counts only", "vehicles.csv, line 2"]),
    ] {
        assert_says(&said(model, &[change]), &parts);
    }
    let desk = Desk::new();
    desk.write(
        "instance.yaml",
        "model: station-placement\nparameters: {collection_cost: 1, haul_cost: 2, capacity: 9}\n\
         sources: [{id: a, x: 0, y: 0, waste: 1}]\nstations: [{id: s, x: 1, y: 0, capacity: 5}]\n",
    );
    assert_says(&warnings(&desk), &["line 2, column 45: `haul_cost`", "every row of `stations` has its own"]);
}

#[test]
fn x_and_y_that_look_like_degrees() {
    let desk = Desk::new();
    let with = |rows: &str, keys: &str| {
        desk.write("t.csv", format!("id,X,Y,waste\n{rows}"));
        let table = format!("{{file: t.csv, {keys}}}");
        desk.write(
            "instance.yaml",
            format!(
                "model: station-placement\nparameters: {{collection_cost: 1}}\nsources: {table}\nstations: {table}"
            ),
        );
        warnings(&desk)
    };
    let city = "a,-73.99,40.71,1\nb,-73.85,40.84,1\nc,-74.15,40.58,1\n";
    assert_says(&with(city, ""), &["degrees", "columns: {lon: x, lat: y}"]);
    assert_eq!(with(city, "columns: {lon: x, lat: y}"), "");
    assert_eq!(with("a,1.5,0.2,1\nb,3.1,2.8,1\nc,0.4,4.4,1\n", ""), "");
    assert_eq!(with("a,512.1,4930.2,1\nb,513.4,4931.9,1\n", ""), "");
}

#[test]
fn no_example_and_no_generated_instance_draws_a_warning() {
    let mut instances: Vec<Instance> =
        std::fs::read_dir(example("")).unwrap().map(|entry| Instance::load(entry.unwrap().path()).unwrap()).collect();
    for (model, seed) in MODELS.into_iter().flat_map(|model| (0..20).map(move |seed| (model, seed))) {
        instances.push(Instance::build(&Models::default().generate(model, None, seed).unwrap()).unwrap());
    }
    for instance in instances {
        assert_eq!(instance.warnings(), [""; 0], "{instance:?}");
    }
}
