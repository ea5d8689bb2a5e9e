//! The paper's three tables, and the map.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use wasteopt_data::Node;

use super::check::{Examined, examine};
use super::data::Placement;
use super::plan::Plan;
use crate::models::contract::{Drawing, Summary};
use crate::models::shared::generator::with;

/// The paper counts travel times by the half hour.
const BAND_MINUTES: f64 = 30.0;

/// The cost by part (the paper's Table 1), each station's share (Table 2) and the service level (Table 3).
pub fn summarise(data: &Placement, plan: &Plan) -> Summary {
    let seen = examine(data, plan);
    let km = |from: &Node, to: &Node| data.geography.distance(from, to);
    let minutes = |from: &Node, to: &Node| data.geography.time(from, to, data.speed);
    Summary::default()
        .figures("cost", seen.cost.iter().copied())
        .table("stations", stations(data, &seen))
        .table("landfills", landfills(data, &seen))
        .table("distance_bands", bands(data, &seen, "km", data.band, km))
        .table("time_bands", bands(data, &seen, "minutes", BAND_MINUTES, minutes))
}

fn stations(data: &Placement, seen: &Examined) -> Vec<Value> {
    let total = data.total_waste();
    let row = |station: usize| {
        let capacity = data.anywhere.unwrap_or_else(|| data.terms[station]).capacity;
        let load = seen.load[station];
        let sources = seen.shares.iter().filter(|&&(_, serving, _)| serving == station).count();
        let facility = Summary::facility(seen.stations.id(station), load, capacity);
        with(facility, json!({"waste_share": load / total, "sources": sources}))
    };
    seen.stations.positions().filter(|&station| seen.open[station]).map(row).collect()
}

fn landfills(data: &Placement, seen: &Examined) -> Vec<Value> {
    let row = |landfill: usize| {
        Summary::facility(data.landfills.id(landfill), seen.dumped[landfill], data.landfill_capacity[landfill])
    };
    data.landfills.positions().filter(|&landfill| seen.dumped[landfill] > 0.0).map(row).collect()
}

/// What falls into one band of distance or time.
#[derive(Default)]
struct Band {
    source_share: f64,
    waste_share: f64,
}

/// The shares of sources and of waste by how far or how long they travel; nothing if one way is unknown.
fn bands(
    data: &Placement,
    seen: &Examined,
    unit: &str,
    width: f64,
    length: impl Fn(&Node, &Node) -> Option<f64>,
) -> Vec<Value> {
    let total = data.total_waste();
    // Numbered from 1. A band includes its upper end.
    let mut bands = BTreeMap::<u64, Band>::new();
    let to_stations = seen.shares.iter().map(|&(source, station, share)| (source, &seen.stations[station], share));
    let direct = seen.direct.iter().map(|&(source, landfill, share)| (source, &data.landfills[landfill], share));
    for (source, end, share) in to_stations.chain(direct) {
        let Some(length) = length(&data.sources[source], end) else {
            return Vec::new();
        };
        let band = bands.entry(((length / width).ceil() as u64).max(1)).or_default();
        band.source_share += share / data.sources.len() as f64;
        band.waste_share += share * data.waste[source] / total;
    }
    let row = |(number, band): (u64, Band)| {
        json!({
            format!("from_{unit}"): (number - 1) as f64 * width,
            format!("to_{unit}"): number as f64 * width,
            "source_share": band.source_share,
            "waste_share": band.waste_share,
        })
    };
    bands.into_iter().map(row).collect()
}

pub fn draw(data: &Placement, plan: &Plan) -> Drawing {
    let seen = examine(data, plan);
    let mut drawing = Drawing::default();
    drawing.layer("source", &data.sources, |source| (data.waste[source], true));
    let first_station = drawing.layer("station", &seen.stations, |station| (seen.load[station], seen.open[station]));
    let first_landfill =
        drawing.layer("landfill", &data.landfills, |landfill| (seen.dumped[landfill], seen.dumped[landfill] > 0.0));
    for &(source, station, share) in &seen.shares {
        drawing.line("collection", [source, first_station + station], share * data.waste[source]);
    }
    for &(source, landfill, share) in &seen.direct {
        drawing.line("direct haul", [source, first_landfill + landfill], share * data.waste[source]);
    }
    for &(station, landfill, tonnes) in &seen.hauls {
        drawing.line("haul", [first_station + station, first_landfill + landfill], tonnes);
    }
    drawing
}
