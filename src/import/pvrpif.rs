//! The weeks of Taverna and Tilk: periodic routing with intermediate facilities, as GeoJSON with a matrix of minutes.

use serde::Deserialize;
use serde_json::{Value, json};
use wasteopt_base::{Error, Result};
use wasteopt_data::Draft;

use crate::models::shared::generator::with;

/// In km/h. Every pair has a time of its own, but an instance with places must name a speed.
const UNUSED_SPEED: f64 = 30.0;

#[derive(Deserialize)]
struct Week {
    info: Info,
    features: Vec<Feature>,
    /// By the position of a feature.
    duration: Vec<Vec<f64>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Info {
    num_vehicles: f64,
    max_duration: f64,
    max_capacity: f64,
    planning_horizon: f64,
}

#[derive(Deserialize)]
struct Feature {
    properties: Properties,
    geometry: Point,
}

#[derive(Deserialize)]
struct Point {
    coordinates: [f64; 2],
}

#[derive(Deserialize)]
struct Properties {
    id: u64,
    #[serde(rename = "type")]
    role: Role,
    frequency: f64,
    demand: f64,
    service: f64,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
enum Role {
    Depot,
    Customer,
    IntermediateFacility,
}

pub fn read(text: &str, file: &str) -> Result<Draft> {
    let Week { info, features, duration } = serde_json::from_str(text)
        .map_err(|cause| Error::at(file, format!("this is not in the format `pvrpif`: {cause}")))?;
    if duration.len() != features.len() || duration.iter().any(|row| row.len() != features.len()) {
        return Err(Error::at(file, "`duration` must have a row and a column for each feature"));
    }
    let rows = |role: Role, more: fn(&Properties) -> Value| -> Vec<Value> {
        let row = |Feature { properties, geometry: Point { coordinates: [lon, lat] } }: &Feature| {
            with(json!({"id": properties.id.to_string(), "lon": lon, "lat": lat}), more(properties))
        };
        features.iter().filter(|feature| feature.properties.role == role).map(row).collect()
    };
    let depots = rows(Role::Depot, |_| json!({}));
    let [depot] = &depots[..] else { return Err(Error::at(file, "it must have exactly one depot")) };
    let truck = json!({
        "id": "truck", "depot": depot["id"], "capacity": info.max_capacity, "count": info.num_vehicles,
        "max_shift": info.max_duration,
    });
    let mut links = Vec::new();
    for (from, minutes) in features.iter().map(|feature| &feature.properties).zip(&duration) {
        for (to, time) in
            features.iter().map(|feature| &feature.properties).zip(minutes).filter(|(to, _)| to.id != from.id)
        {
            links.push(json!({"from": from.id.to_string(), "to": to.id.to_string(), "time": time}));
        }
    }
    Ok(Draft::new("collection")
        .note("In the format of Taverna and Tilk.")
        .parameters([("days", info.planning_horizon), ("speed", UNUSED_SPEED)])
        .rows(
            "bins",
            rows(Role::Customer, |own| json!({"weight": own.demand, "service": own.service, "visits": own.frequency})),
        )
        .rows("depots", depots)
        .rows("unloading_sites", rows(Role::IntermediateFacility, |own| json!({"service": own.service})))
        .rows("vehicles", [truck])
        .rows("links", links))
}
