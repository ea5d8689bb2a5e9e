//! The plan of `routing`.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use wasteopt_data::{Field, Kind, TableSpec};

use crate::models::shared::generator::with;
use crate::models::shared::trip_rows::{TripRows, by_trip, items};

/// The trips of both fleets.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Plan {
    /// From bins to centres.
    pub collection: Vec<Collection>,
    /// From centres to plants.
    pub delivery: Vec<Delivery>,
}

/// A collecting trip.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Collection {
    /// A row of `vehicles`.
    pub vehicle: String,
    /// In the order of their visits.
    pub bins: Vec<String>,
}

/// A delivering trip.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Delivery {
    /// A row of `vehicles`.
    pub vehicle: String,
    /// In the order of their visits.
    pub stops: Vec<Stop>,
}

/// A visit to a plant.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stop {
    /// The plant's id.
    pub plant: String,
    /// What is left there, by type.
    #[serde(default)]
    pub loads: IndexMap<String, f64>,
}

const TRIP_KEY: [&str; 2] = ["trip", "vehicle"];
const TRIP: Field = Field::new("trip", Kind::Text, "").required();
const VEHICLE: Field = Field::new("vehicle", Kind::Text, "").required();
const STOP: Field = Field::new("stop", Kind::Number, "");

/// A row for each visit, and for each type left there. An empty trip is a row without a place.
pub(super) const TABLES: &[TableSpec] = &[
    TableSpec::new("collection", &[TRIP, VEHICLE, STOP, Field::new("bin", Kind::Text, "")]),
    TableSpec::new(
        "delivery",
        &[
            TRIP,
            VEHICLE,
            STOP,
            Field::new("plant", Kind::Text, ""),
            Field::new("type", Kind::Text, ""),
            Field::new("amount", Kind::Number, ""),
        ],
    ),
];

/// A plan's JSON as the rows of [`TABLES`].
pub(super) fn flatten(plan: &Value) -> Value {
    json!({
        "collection": trip_rows(&plan["collection"], "bins", |bin| vec![json!({"bin": bin})]),
        "delivery": trip_rows(&plan["delivery"], "stops", load_cells),
    })
}

/// The rows of one fleet. `visits` names a trip's list of visits, and `cells_of` gives the rows of one of them.
fn trip_rows(trips: &Value, visits: &str, cells_of: fn(&Value) -> Vec<Value>) -> Vec<Value> {
    let mut rows = Vec::new();
    for (number, trip) in (1_usize..).zip(items(trips)) {
        let head = json!({"trip": number, "vehicle": trip["vehicle"]});
        let visits = items(&trip[visits]);
        if visits.is_empty() {
            rows.push(head.clone());
        }
        for (stop, visit) in (1_usize..).zip(visits) {
            let head = with(head.clone(), json!({"stop": stop}));
            rows.extend(cells_of(visit).into_iter().map(|cells| with(head.clone(), cells)));
        }
    }
    rows
}

/// A row for each type that is left at a stop, or one for the stop alone.
fn load_cells(stop: &Value) -> Vec<Value> {
    let plant = &stop["plant"];
    match stop["loads"].as_object() {
        Some(loads) if !loads.is_empty() => {
            loads.iter().map(|(kind, amount)| json!({"plant": plant, "type": kind, "amount": amount})).collect()
        }
        _ => vec![json!({"plant": plant})],
    }
}

/// The reverse of [`flatten`].
pub(super) fn unflatten(tables: &Value) -> Value {
    let collecting = |trip: TripRows| {
        let bins: Vec<&Value> = trip.visits.iter().map(|row| &row["bin"]).collect();
        json!({"vehicle": trip.head["vehicle"], "bins": bins})
    };
    let delivering = |trip: TripRows| {
        let stops: Vec<Value> = trip.visits.chunk_by(|a, b| a["plant"] == b["plant"]).map(stop_of).collect();
        json!({"vehicle": trip.head["vehicle"], "stops": stops})
    };
    let collection: Vec<Value> = by_trip(&tables["collection"], &TRIP_KEY, "bin").map(collecting).collect();
    let delivery: Vec<Value> = by_trip(&tables["delivery"], &TRIP_KEY, "plant").map(delivering).collect();
    json!({"collection": collection, "delivery": delivery})
}

/// The stop that some rows at one plant make up.
fn stop_of(rows: &[&Value]) -> Value {
    let mut loads = IndexMap::<&str, f64>::new();
    for row in rows {
        if let (Some(kind), Some(amount)) = (row["type"].as_str(), row["amount"].as_f64()) {
            *loads.entry(kind).or_default() += amount;
        }
    }
    json!({"plant": rows[0]["plant"], "loads": loads})
}
