//! The paper's three tables, and the map.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use wasteopt_data::{Measure, Node};

use super::check::{Examined, examine};
use super::data::Placement;
use super::plan::Plan;
use crate::models::contract::{Drawing, Summary};
use crate::models::shared::generator::with;

/// The paper counts travel times by the half hour.
const BAND_MINUTES: f64 = 30.0;

pub fn summarise(data: &Placement, plan: &Plan) -> Summary {
    let (seen, total) = (examine(data, plan), data.total_waste());
    let station = |station: usize| {
        let capacity = data.anywhere.unwrap_or_else(|| data.terms[station]).capacity;
        let sources = seen.shares.iter().filter(|arc| arc.1 == station).count();
        with(
            Summary::facility(seen.stations.id(station), seen.load[station], capacity),
            json!({"waste_share": seen.load[station] / total, "sources": sources}),
        )
    };
    let landfill = |landfill: usize| {
        Summary::facility(data.landfills.id(landfill), seen.dumped[landfill], data.landfill_capacity[landfill])
    };
    let km = |from: &Node, to: &Node| data.geography.distance(from, to);
    let minutes = |from: &Node, to: &Node| {
        data.geography.link(from, to, Measure::Time).or_else(|| Some(km(from, to)? * (60.0 / data.speed)))
    };
    Summary::default()
        .figures("cost", seen.cost)
        .table("stations", seen.stations.positions().filter(|&station| seen.open[station]).map(station))
        .table("landfills", data.landfills.positions().filter(|&landfill| seen.dumped[landfill] > 0.0).map(landfill))
        .table("distance_bands", bands(data, &seen, "km", data.band, km))
        .table("time_bands", bands(data, &seen, "minutes", BAND_MINUTES, minutes))
}

/// The shares of sources and of waste by how far or how long they travel; nothing if one way is unknown.
fn bands(
    data: &Placement,
    seen: &Examined,
    unit: &str,
    width: f64,
    length: impl Fn(&Node, &Node) -> Option<f64>,
) -> Vec<Value> {
    let (mut bands, total) = (BTreeMap::<u64, (f64, f64)>::new(), data.total_waste());
    for &(source, station, share) in &seen.shares {
        let Some(length) = length(&data.sources[source], &seen.stations[station]) else {
            return Vec::new();
        };
        let band = bands.entry(((length / width).ceil() as u64).max(1)).or_default();
        band.0 += share / data.sources.len() as f64;
        band.1 += share * data.waste[source] / total;
    }
    let row = |(band, (sources, waste)): (u64, (f64, f64))| json!({format!("from_{unit}"): (band - 1) as f64 * width, format!("to_{unit}"): band as f64 * width, "source_share": sources, "waste_share": waste});
    bands.into_iter().map(row).collect()
}

pub fn draw(data: &Placement, plan: &Plan) -> Drawing {
    let (seen, mut drawing) = (examine(data, plan), Drawing::default());
    drawing.layer("source", &data.sources, |source| (data.waste[source], true));
    let stations = drawing.layer("station", &seen.stations, |station| (seen.load[station], seen.open[station]));
    let landfills =
        drawing.layer("landfill", &data.landfills, |landfill| (seen.dumped[landfill], seen.dumped[landfill] > 0.0));
    seen.shares.iter().for_each(|&(source, station, share)| {
        drawing.line("collection", [source, stations + station], share * data.waste[source])
    });
    seen.hauls.iter().for_each(|&(station, landfill, tonnes)| {
        drawing.line("haul", [stations + station, landfills + landfill], tonnes)
    });
    drawing
}
