//! Infeasibilities that need no solver.

use wasteopt_base::text::{list, number};
use wasteopt_solver::run::Task;

use super::data::Underground;
use crate::models::contract::Audit;
use crate::models::shared::shortage::{Tier, each_of};

/// The parameters that keep a hub from handling this load. All of them must rise.
fn too_small_for(data: &Underground, load: f64) -> String {
    let by_devices = if data.device_capacity > 0.0 { data.max_devices * data.device_capacity } else { 0.0 };
    let devices = match (data.max_devices > 0.0, data.device_capacity > 0.0) {
        (true, true) => "max_devices or device_capacity",
        (true, false) => "device_capacity",
        (false, true) => "max_devices",
        (false, false) => "max_devices with device_capacity",
    };
    let rooms =
        [(devices, by_devices), ("trunk_capacity", data.trunk_capacity), ("station_capacity", data.station_capacity)];
    list(rooms.into_iter().filter(|room| !Audit::holds(load, room.1)).map(|room| room.0))
}

/// Why none of these hubs has a trunk pipe, with the cure.
fn why_cut_off(data: &Underground, stations: &Tier, hubs: impl Iterator<Item = usize>) -> &'static str {
    let pairs: Vec<(usize, usize)> =
        hubs.flat_map(|hub| data.stations.positions().map(move |station| (hub, station))).collect();
    let is_linked =
        |&(hub, station): &(usize, usize)| data.trunk_km.at(hub, station).is_finite() && data.reaches_plants(station);
    if pairs.iter().any(|&(hub, station)| data.has_trunk(hub, station)) {
        "only closed stations within station_radius. Close fewer, or add a station."
    } else if pairs.iter().any(|pair| is_linked(pair) && stations.is_usable(pair.1)) {
        "no station within station_radius. Raise that, or add a station."
    } else {
        "no link to a station that may open and has links to all plants. Add those links."
    }
}

pub fn obstacles(data: &Underground, task: &Task) -> Vec<String> {
    let hubs = Tier { name: "hub", nodes: &data.hubs, first: 0, most: data.max_hubs, task };
    let stations =
        Tier { name: "station", nodes: &data.stations, first: data.hubs.len(), most: data.max_stations, task };
    let (total, room) = (data.total_inflow(), data.hub_room());
    let mut reasons: Vec<String> = [hubs.too_many_fixed(), stations.too_many_fixed()].into_iter().flatten().collect();

    let connected: Vec<bool> =
        data.hubs.positions().map(|hub| stations.usable().any(|station| data.has_trunk(hub, station))).collect();
    for hub in data.hubs.positions().filter(|&hub| task.fixed(hub) == Some(true) && !connected[hub]) {
        let why = why_cut_off(data, &stations, std::iter::once(hub));
        reasons.push(format!("--open asks for {}, which has {why}", data.hubs.id(hub)));
    }
    reasons.extend(each_of(data.sources.positions().filter_map(|source| {
        let (id, km) = (data.sources.id(source), data.feeder_km.row(source));
        let Some(nearest) = hubs.usable().filter(|&hub| km[hub].is_finite()).min_by(|&a, &b| km[a].total_cmp(&km[b])) else {
            return Some(format!("Source {id} has no link to a hub that may open. Add a link or a hub."));
        };
        let (hub, distance) = (data.hubs.id(nearest), number(km[nearest]));
        if !data.has_feeder(source, nearest) {
            return Some(format!("Source {id} is {distance} km from the nearest hub that may open, {hub}, but hub_radius is {}. Raise it, or add a hub.", number(data.hub_radius)));
        }
        let is_cut_off = !hubs.usable().any(|hub| connected[hub] && data.has_feeder(source, hub));
        let within_reach = hubs.usable().filter(|&hub| data.has_feeder(source, hub));
        is_cut_off.then(|| format!("Source {id} only reaches hubs, such as {hub}, that have {}", why_cut_off(data, &stations, within_reach)))
    })));
    let fullest = data.lanes().into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
    reasons.extend(each_of(data.sources.positions().filter_map(|source| {
        let (id, (lane, share), inflow) = (data.sources.id(source), fullest?, data.inflow[source]);
        if !Audit::holds(share * data.waste[source], data.lane_capacity) {
            return Some(format!(
                "Source {id} puts {} t/day into lane {lane}, but lane_capacity is {}. Raise it, or divide the source.",
                number(share * data.waste[source]),
                number(data.lane_capacity)
            ));
        }
        (!Audit::holds(inflow, room)).then(|| {
            format!(
                "Source {id} has {} t/day, but a hub's capacity is {}. Raise {}.",
                number(inflow),
                number(room),
                too_small_for(data, inflow)
            )
        })
    })));
    reasons.extend(hubs.shortage(|_| room, total, " t/day"));
    reasons.extend(stations.shortage(|_| data.station_capacity, total, " t/day"));
    reasons
}
