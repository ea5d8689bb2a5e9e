//! Tables, the two yearly benefits, and the map of a plan.

use serde_json::{Value, json};

use super::check::{Examined, Feeder, Trunk, examine};
use super::data::Underground;
use super::plan::Plan;
use crate::models::contract::{Drawing, Summary};
use crate::models::shared::DAYS_A_YEAR;
use crate::models::shared::generator::with;

/// A truck that a pipe replaces would drive there and back.
const WAYS_PER_TRIP: f64 = 2.0;

pub fn summarise(data: &Underground, plan: &Plan) -> Summary {
    let seen = examine(data, plan);
    let station_row = |(station, load)| Summary::facility(data.stations.id(station), load, data.station_capacity);
    Summary::default()
        .figures("cost", seen.cost(data))
        .figures("yearly_benefits", yearly_benefits(data, &seen))
        .table("stations", seen.open_stations().map(station_row))
        .table("hubs", seen.trunks.iter().map(|trunk| hub_row(data, &seen, trunk)))
}

/// Those whose parameters are given: the land of Eq. 19, and the truck traffic of Eq. 20 with its units repaired.
fn yearly_benefits(data: &Underground, seen: &Examined) -> Vec<(&'static str, f64)> {
    let mut benefits = Vec::new();
    if let Some(land) = &data.land {
        let sources = data.sources.len() as f64;
        let hubs = seen.trunks.len() as f64;
        let stations = seen.open_stations().count() as f64;
        benefits.push(("land", land.source * sources + land.hub * hubs + land.station * stations));
    }
    if let Some(per_tonne_km) = data.trucking {
        benefits.push(("environment", DAYS_A_YEAR * WAYS_PER_TRIP * seen.piped_tonne_km() * per_tonne_km));
    }
    benefits
}

fn hub_row(data: &Underground, seen: &Examined, &Trunk { hub, station, devices }: &Trunk) -> Value {
    let capacity = if devices > 0.0 { data.trunk_capacity.min(devices * data.device_capacity) } else { 0.0 };
    let sources = seen.feeders.iter().filter(|feeder| feeder.hub == hub).count();
    let facility = Summary::facility(data.hubs.id(hub), seen.hub_load[hub], capacity);
    with(facility, json!({"devices": devices as u64, "sources": sources, "station": data.stations.id(station)}))
}

pub fn draw(data: &Underground, plan: &Plan) -> Drawing {
    let seen = examine(data, plan);
    let hub_state = |hub: usize| (seen.hub_load[hub], seen.trunks.iter().any(|trunk| trunk.hub == hub));
    let station_state = |station: usize| seen.station_load[station].map_or((0.0, false), |load| (load, true));
    let plant_state = |plant: usize| {
        let types = data.types.iter().filter(|kind| kind.plant == plant);
        let received: f64 = types.map(|kind| data.part(kind) * data.total_inflow()).sum();
        (received, received > 0.0)
    };
    let mut drawing = Drawing::default();
    drawing.layer("source", &data.sources, |source| (data.inflow[source], true));
    let first_hub = drawing.layer("hub", &data.hubs, hub_state);
    let first_station = drawing.layer("station", &data.stations, station_state);
    let first_plant = drawing.layer("plant", &data.plants, plant_state);
    for &Feeder { source, hub } in &seen.feeders {
        drawing.pipe("feeder pipe", [source, first_hub + hub], data.inflow[source]);
    }
    for &Trunk { hub, station, .. } in &seen.trunks {
        drawing.pipe("trunk pipe", [first_hub + hub, first_station + station], seen.hub_load[hub]);
    }
    for (station, load) in seen.open_stations() {
        for kind in &data.types {
            let (path, tonnes) = ([first_station + station, first_plant + kind.plant], load * data.part(kind));
            if kind.piped {
                drawing.pipe("outlet pipe", path, tonnes);
            } else {
                drawing.line("road haul", path, tonnes);
            }
        }
    }
    drawing
}
