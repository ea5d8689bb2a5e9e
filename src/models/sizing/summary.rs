//! Tables and the map of a plan.

use serde_json::json;

use super::check::examine;
use super::data::Sizing;
use super::plan::Plan;
use crate::models::contract::{Drawing, Summary};
use crate::models::shared::generator::with;

pub fn summarise(data: &Sizing, plan: &Plan) -> Summary {
    let seen = examine(data, plan);
    let station = |station: usize| {
        let sources = seen.shares.iter().filter(|arc| arc.1 == station).count();
        let mut row = with(
            Summary::facility(data.stations.id(station), seen.load[station], data.tank * seen.tanks[station]),
            json!({"tanks": seen.tanks[station] as u64, "sources": sources}),
        );
        data.nuisance.iter().for_each(|per_tonne| row["nuisance"] = json!(per_tonne[station] * seen.load[station]));
        row
    };
    let site = |site: usize| Summary::facility(data.sites.id(site), seen.dumped[site], data.site_capacity[site]);
    let summary = Summary::default()
        .figures("cost", seen.cost)
        .table("stations", data.stations.positions().filter(|&station| seen.tanks[station] > 0.0).map(station))
        .table("disposal_sites", data.sites.positions().filter(|&site| seen.dumped[site] > 0.0).map(site));
    if !data.is_fuzzy {
        return summary;
    }
    summary.note("The tanks are sized for a weighted mean of the low, likely and high amounts. `alpha` gives no safety margin: on a heavy day they can overflow.".into())
}

pub fn draw(data: &Sizing, plan: &Plan) -> Drawing {
    let (seen, mut drawing) = (examine(data, plan), Drawing::default());
    drawing.layer("source", &data.sources, |source| (data.waste[source], true));
    let stations = drawing.layer("station", &data.stations, |station| (seen.load[station], seen.tanks[station] > 0.0));
    let sites = drawing.layer("disposal site", &data.sites, |site| (seen.dumped[site], seen.dumped[site] > 0.0));
    seen.shares.iter().for_each(|&(source, station, share)| {
        drawing.line("collection", [source, stations + station], share * data.waste[source])
    });
    seen.hauls
        .iter()
        .for_each(|&(station, site, tonnes)| drawing.line("haul", [stations + station, sites + site], tonnes));
    drawing
}
