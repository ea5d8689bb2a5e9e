//! Tables and the map of a plan.

use serde_json::{Value, json};

use super::check::{Examined, examine};
use super::data::Sizing;
use super::plan::Plan;
use crate::models::contract::{Drawing, Summary};
use crate::models::shared::assignment::Share;
use crate::models::shared::generator::with;

const NO_SAFETY_MARGIN: &str = "The tanks are sized for a weighted mean of the low, likely and high amounts. \
    `alpha` gives no safety margin: on a heavy day they can overflow.";

pub fn summarise(data: &Sizing, plan: &Plan) -> Summary {
    let seen = examine(data, plan);
    let open_stations = data.stations.positions().filter(|&station| seen.tanks[station] > 0.0);
    let used_sites = data.sites.positions().filter(|&site| seen.dumped[site] > 0.0);
    let site_row = |site: usize| Summary::facility(data.sites.id(site), seen.dumped[site], data.site_capacity[site]);
    let summary = Summary::default()
        .figures("cost", seen.cost.parts())
        .table("stations", open_stations.map(|station| station_row(data, &seen, station)))
        .table("disposal_sites", used_sites.map(site_row));
    if data.is_fuzzy { summary.note(NO_SAFETY_MARGIN.into()) } else { summary }
}

fn station_row(data: &Sizing, seen: &Examined, station: usize) -> Value {
    let load = seen.load[station];
    let tanks = seen.tanks[station];
    let sources = seen.shares.iter().filter(|share| share.station == station).count();
    let facility = Summary::facility(data.stations.id(station), load, data.tank * tanks);
    let mut row = with(facility, json!({"tanks": tanks as u64, "sources": sources}));
    if let Some(per_tonne) = &data.nuisance {
        row["nuisance"] = json!(per_tonne[station] * load);
    }
    row
}

pub fn draw(data: &Sizing, plan: &Plan) -> Drawing {
    let seen = examine(data, plan);
    let mut drawing = Drawing::default();
    drawing.layer("source", &data.sources, |source| (data.waste[source], true));
    let first_station =
        drawing.layer("station", &data.stations, |station| (seen.load[station], seen.tanks[station] > 0.0));
    let first_site = drawing.layer("disposal site", &data.sites, |site| (seen.dumped[site], seen.dumped[site] > 0.0));
    for &Share { source, station, share } in &seen.shares {
        drawing.line("collection", [source, first_station + station], share * data.waste[source]);
    }
    for haul in &seen.hauls {
        drawing.line("haul", [first_station + haul.station, first_site + haul.site], haul.tonnes);
    }
    drawing
}
