//! What real tables do to a solver: "no road" as a huge number, places that coincide, and money in any unit.

use serde_json::{Value, json};

use crate::support::{Dice, multiply};

const MONEY: [&str; 24] = [
    "shift_cost",
    "km_cost",
    "hour_cost",
    "fixed_cost",
    "processing_cost",
    "collection_cost",
    "haul_cost",
    "cost",
    "build_cost",
    "operating_cost",
    "budget",
    "hub_cost",
    "station_cost",
    "device_cost",
    "feeder_pipe_cost",
    "trunk_pipe_cost",
    "outlet_pipe_cost",
    "handling_cost",
    "trunk_cost",
    "unit_cost",
    "revenue",
    "transport_cost",
    "profit_mean",
    "profit_sd",
];

fn ids(document: &Value, table: &str) -> Vec<Value> {
    document[table].as_array().into_iter().flatten().map(|row| row["id"].clone()).collect()
}

fn bar_roads(document: &mut Value, dice: &mut Dice) {
    let (measure, legs): (_, &[_]) = match document["model"].as_str().unwrap() {
        "station-placement" => ("distance", &[("sources", "stations"), ("stations", "landfills")]),
        "station-sizing" => ("distance", &[("sources", "stations"), ("stations", "disposal_sites")]),
        "underground" => ("distance", &[("sources", "hubs"), ("hubs", "stations")]),
        "three-stage" => ("cost", &[("sources", "stations"), ("sources", "landfills"), ("stations", "landfills")]),
        "collection" => ("time", &[("bins", "bins"), ("unloading_sites", "bins")]),
        _ => ("time", &[("bins", "bins"), ("centres", "bins"), ("bins", "centres")]),
    };
    let (barrier, share) = (dice.pick(&[1e6, 999_999_999.0, 1e12, 1e15]), dice.pick(&[0.2, 0.6]));
    let mut links = Vec::new();
    for (starts, ends) in legs {
        for from in ids(document, starts) {
            let barred = ids(document, ends).into_iter().filter(|to| *to != from && dice.chance(share));
            links.extend(barred.map(|to| json!({"from": from, "to": to, measure: barrier})));
        }
    }
    document["links"] = links.into();
}

/// With the paper's offset of a metre, such a station's nuisance is 10⁸ times that of one far away.
fn stand_on_sources(document: &mut Value, dice: &mut Dice) {
    let sources = document["sources"].as_array().unwrap().clone();
    for station in document["stations"].as_array_mut().unwrap() {
        let source = dice.pick(&sources);
        let away = dice.pick(&[0.0, 0.0, 25.0]);
        (station["x"], station["y"]) = ((source["x"].as_f64().unwrap() + away).into(), source["y"].clone());
    }
    if document["model"] == "station-sizing" {
        document["parameters"]["nuisance_offset"] = 0.001.into();
    }
}

/// Changes only figures on which it does not depend which plans could be best.
pub fn distort(document: &mut Value, dice: &mut Dice) {
    if dice.chance(0.8) {
        bar_roads(document, dice);
    }
    if !["routing", "three-stage", "collection"].contains(&document["model"].as_str().unwrap()) && dice.chance(0.5) {
        stand_on_sources(document, dice);
    }
    multiply(document, &MONEY, dice.pick(&[1e-4, 1.0, 1.0, 1e2]));
}
