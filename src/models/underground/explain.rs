//! Infeasibilities that need no solver.

use super::data::Underground;
use crate::engine::Task;
use crate::model::Audit;
use crate::models::shared::shortage::{Tier, each_of};
use crate::text::number;

pub fn obstacles(data: &Underground, task: &Task) -> Vec<String> {
    let hubs = Tier { name: "hub", nodes: &data.hubs, first: 0, most: data.max_hubs, task };
    let stations =
        Tier { name: "station", nodes: &data.stations, first: data.hubs.len(), most: data.max_stations, task };
    let (total, room) = (data.total_inflow(), data.hub_room());
    let mut reasons: Vec<String> = [hubs.too_many_fixed(), stations.too_many_fixed()].into_iter().flatten().collect();

    let connected: Vec<bool> =
        data.hubs.positions().map(|hub| stations.usable().any(|station| data.has_trunk(hub, station))).collect();
    for hub in data.hubs.positions().filter(|&hub| task.fixed(hub) == Some(true) && !connected[hub]) {
        reasons.push(format!("--open asks for {}, but no station that may open is within station_radius of it. Raise that, or leave it closed.", data.hubs.id(hub)));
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
        is_cut_off.then(|| format!("Source {id} only reaches hubs, such as {hub}, that have no station within station_radius. Raise that, or add a station."))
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
                "Source {id} has {} t/day, but a hub's capacity is {}. Raise max_devices or the capacities.",
                number(inflow),
                number(room)
            )
        })
    })));
    reasons.extend(hubs.shortage(|_| room, total, " t/day"));
    reasons.extend(stations.shortage(|_| data.station_capacity, total, " t/day"));
    reasons
}
