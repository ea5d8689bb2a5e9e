//! The plan of `routing`.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use wasteopt_data::{Field, Kind, TableSpec};

use crate::models::shared::generator::with;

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

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub(super) fn flatten(plan: &Value) -> Value {
    let rows = |fleet: &str, visits: &str, cells: &dyn Fn(&Value) -> Vec<Value>| {
        let mut rows = Vec::new();
        for (trip, of) in items(&plan[fleet]).iter().enumerate() {
            let head = json!({"trip": trip + 1, "vehicle": of["vehicle"]});
            rows.extend(items(&of[visits]).is_empty().then(|| head.clone()));
            for (stop, visit) in items(&of[visits]).iter().enumerate() {
                rows.extend(
                    cells(visit).into_iter().map(|cells| with(with(head.clone(), json!({"stop": stop + 1})), cells)),
                );
            }
        }
        rows
    };
    let loads = |stop: &Value| match stop["loads"].as_object().filter(|loads| !loads.is_empty()) {
        Some(loads) => {
            loads.iter().map(|(kind, amount)| json!({"plant": stop["plant"], "type": kind, "amount": amount})).collect()
        }
        None => vec![json!({"plant": stop["plant"]})],
    };
    json!({"collection": rows("collection", "bins", &|bin| vec![json!({"bin": bin})]), "delivery": rows("delivery", "stops", &loads)})
}

pub(super) fn unflatten(tables: &Value) -> Value {
    let trips = |fleet: &str, place: &str| {
        let mut trips = IndexMap::<(&Value, &Value), Vec<&Value>>::new();
        for row in items(&tables[fleet]) {
            trips.entry((&row["trip"], &row["vehicle"])).or_default().extend(row.get(place).map(|_| row));
        }
        let number = |row: &Value| row["stop"].as_f64().unwrap_or(f64::INFINITY);
        trips.values_mut().for_each(|rows| rows.sort_by(|a, b| number(a).total_cmp(&number(b))));
        trips
    };
    let stop = |rows: &[&Value]| {
        let mut loads = IndexMap::<&str, f64>::new();
        rows.iter()
            .filter_map(|row| Some((row["type"].as_str()?, row["amount"].as_f64()?)))
            .for_each(|(kind, amount)| *loads.entry(kind).or_default() += amount);
        json!({"plant": rows[0]["plant"], "loads": loads})
    };
    let collection = trips("collection", "bin").into_iter().map(|((_, vehicle), rows)| json!({"vehicle": vehicle, "bins": rows.iter().map(|row| &row["bin"]).collect::<Vec<_>>()}));
    let delivery = trips("delivery", "plant").into_iter().map(|((_, vehicle), rows)| json!({"vehicle": vehicle, "stops": rows.chunk_by(|a, b| a["plant"] == b["plant"]).map(stop).collect::<Value>()}));
    json!({"collection": collection.collect::<Value>(), "delivery": delivery.collect::<Value>()})
}
