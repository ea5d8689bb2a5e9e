//! Tables, the two yearly benefits, and the map of a plan.

use serde_json::json;

use super::check::examine;
use super::data::Underground;
use super::plan::Plan;
use crate::models::contract::{Drawing, Summary};
use crate::models::shared::generator::with;

pub fn summarise(data: &Underground, plan: &Plan) -> Summary {
    let seen = examine(data, plan);
    let hub = |&(hub, station, devices): &(usize, usize, f64)| {
        let capacity = if devices > 0.0 { data.trunk_capacity.min(devices * data.device_capacity) } else { 0.0 };
        let sources = seen.feeders.iter().filter(|feeder| feeder.1 == hub).count();
        with(
            Summary::facility(data.hubs.id(hub), seen.hub_load[hub], capacity),
            json!({"devices": devices as u64, "sources": sources, "station": data.stations.id(station)}),
        )
    };
    let stations: Vec<_> = data
        .stations
        .iter()
        .zip(&seen.station_load)
        .filter_map(|(node, load)| Some(Summary::facility(&node.id, (*load)?, data.station_capacity)))
        .collect();
    let land = data.land.map(|[source, hub, station]| {
        source * data.sources.len() as f64 + hub * seen.trunks.len() as f64 + station * stations.len() as f64
    });
    // Each truck would drive there and back.
    let environment = data.trucking.map(|per_tonne_km| 365.0 * 2.0 * seen.piped_tonne_km * per_tonne_km);
    Summary::default()
        .figures("cost", seen.cost)
        .figures(
            "yearly_benefits",
            [("land", land), ("environment", environment)].into_iter().filter_map(|(name, value)| Some((name, value?))),
        )
        .table("stations", stations)
        .table("hubs", seen.trunks.iter().map(hub))
}

pub fn draw(data: &Underground, plan: &Plan) -> Drawing {
    let (seen, mut drawing) = (examine(data, plan), Drawing::default());
    let received = |plant: usize| {
        data.types
            .iter()
            .filter(|kind| kind.plant == plant)
            .map(|kind| data.part(kind) * data.total_inflow())
            .sum::<f64>()
    };
    drawing.layer("source", &data.sources, |source| (data.inflow[source], true));
    let hubs =
        drawing.layer("hub", &data.hubs, |hub| (seen.hub_load[hub], seen.trunks.iter().any(|trunk| trunk.0 == hub)));
    let stations = drawing.layer("station", &data.stations, |station| {
        (seen.station_load[station].unwrap_or(0.0), seen.station_load[station].is_some())
    });
    let plants = drawing.layer("plant", &data.plants, |plant| (received(plant), received(plant) > 0.0));
    seen.feeders
        .iter()
        .for_each(|&(source, hub)| drawing.line("feeder pipe", [source, hubs + hub], data.inflow[source]));
    seen.trunks.iter().for_each(|&(hub, station, _)| {
        drawing.line("trunk pipe", [hubs + hub, stations + station], seen.hub_load[hub])
    });
    for (station, load) in seen.station_load.iter().enumerate().filter_map(|(station, load)| Some((station, (*load)?)))
    {
        for kind in &data.types {
            drawing.line(
                if kind.piped { "outlet pipe" } else { "road haul" },
                [stations + station, plants + kind.plant],
                load * data.part(kind),
            );
        }
    }
    drawing
}
