//! Infeasibilities that need no solver.

use wasteopt_base::text::{list, number};
use wasteopt_solver::run::Task;

use super::data::Underground;
use crate::models::contract::{Audit, Phrasing};
use crate::models::shared::shortage::{Tier, each_of};

pub fn obstacles(data: &Underground, task: &Task, phrasing: &Phrasing) -> Vec<String> {
    let hubs = Tier { name: "hub", nodes: &data.hubs, first: 0, most: data.max_hubs, task, phrasing };
    let stations = Tier {
        name: "station",
        nodes: &data.stations,
        first: data.hubs.len(),
        most: data.max_stations,
        task,
        phrasing,
    };
    let reach = Reach::new(data, &hubs, &stations);

    let mut reasons = Vec::from_iter(hubs.too_many_fixed());
    reasons.extend(stations.too_many_fixed());
    reasons.extend(hubs.fixed_open().filter_map(|hub| reach.hub_is_cut_off(hub)));
    reasons.extend(each_of(data.sources.positions().filter_map(|source| reach.source_is_cut_off(source))));
    reasons.extend(sources_too_large(data, phrasing.weight));
    reasons.extend(hubs.shortage(|_| data.hub_room(), data.total_inflow(), &phrasing.per_day()));
    reasons.extend(stations.shortage(|_| data.station_capacity, data.total_inflow(), &phrasing.per_day()));
    reasons
}

/// Which pipes can be built under a task.
struct Reach<'a> {
    data: &'a Underground,
    hubs: &'a Tier<'a>,
    stations: &'a Tier<'a>,
    /// For each hub, whether a trunk pipe can lead from it to a station that may open.
    is_connected: Vec<bool>,
}

impl<'a> Reach<'a> {
    fn new(data: &'a Underground, hubs: &'a Tier, stations: &'a Tier) -> Self {
        let is_connected = |hub: usize| stations.usable().any(|station| data.has_trunk(hub, station));
        Self { data, hubs, stations, is_connected: data.hubs.positions().map(is_connected).collect() }
    }

    /// For a hub that `--open` asks for.
    fn hub_is_cut_off(&self, hub: usize) -> Option<String> {
        if self.is_connected[hub] {
            return None;
        }
        Some(format!(
            "{} asks for {}, which has {}",
            self.hubs.phrasing.opener,
            self.data.hubs.id(hub),
            self.why_no_trunk(&[hub])
        ))
    }

    fn source_is_cut_off(&self, source: usize) -> Option<String> {
        let data = self.data;
        let id = data.sources.id(source);
        let km = data.feeder_km.row(source);
        let linked = self.hubs.usable().filter(|&hub| km[hub].is_finite());
        let Some(nearest) = linked.min_by(|&a, &b| km[a].total_cmp(&km[b])) else {
            return Some(format!("Source {id} has no link to a hub that may open. Add a link or a hub."));
        };
        let hub = data.hubs.id(nearest);
        if !data.has_feeder(source, nearest) {
            return Some(format!(
                "Source {id} is {} km from the nearest hub that may open, {hub}, but hub_radius is {}. \
                 Raise it, or add a hub.",
                number(km[nearest]),
                number(data.hub_radius)
            ));
        }
        let within_reach = || self.hubs.usable().filter(|&hub| data.has_feeder(source, hub));
        if within_reach().any(|hub| self.is_connected[hub]) {
            return None;
        }
        let why = self.why_no_trunk(&Vec::from_iter(within_reach()));
        Some(format!("Source {id} only reaches hubs, such as {hub}, that have {why}"))
    }

    /// Why none of these hubs is connected, with the cure.
    fn why_no_trunk(&self, hubs: &[usize]) -> &'static str {
        let data = self.data;
        let pairs = || hubs.iter().flat_map(|&hub| data.stations.positions().map(move |station| (hub, station)));
        let is_linked = |hub, station| data.trunk_km.at(hub, station).is_finite() && data.reaches_plants(station);
        if pairs().any(|(hub, station)| data.has_trunk(hub, station)) {
            "only closed stations within station_radius. Close fewer, or add a station."
        } else if pairs().any(|(hub, station)| is_linked(hub, station) && self.stations.is_usable(station)) {
            "no station within station_radius. Raise that, or add a station."
        } else {
            "no link to a station that may open and has links to all plants. Add those links."
        }
    }
}

/// The sources with too much waste for a lane of their feeder pipe (Eq. 6), or for any hub.
fn sources_too_large(data: &Underground, weight: &str) -> Vec<String> {
    let Some((lane, share)) = data.lanes().into_iter().max_by(|(_, a), (_, b)| a.total_cmp(b)) else {
        return Vec::new();
    };
    let reason = |source: usize| {
        let id = data.sources.id(source);
        let in_lane = share * data.waste[source];
        let inflow = data.inflow[source];
        if !Audit::holds(in_lane, data.lane_capacity) {
            Some(format!(
                "Source {id} puts {} {weight}/day into lane {lane}, but lane_capacity is {}. Raise it, or divide the source.",
                number(in_lane),
                number(data.lane_capacity)
            ))
        } else if !Audit::holds(inflow, data.hub_room()) {
            Some(format!(
                "Source {id} has {} {weight}/day, but a hub's capacity is {}. Raise {}.",
                number(inflow),
                number(data.hub_room()),
                too_small_for(data, inflow)
            ))
        } else {
            None
        }
    };
    each_of(data.sources.positions().filter_map(reason))
}

/// The parameters that keep a hub from handling this load. All of them must rise.
fn too_small_for(data: &Underground, load: f64) -> String {
    let devices = match (data.max_devices > 0.0, data.device_capacity > 0.0) {
        (true, true) => "max_devices or device_capacity",
        (true, false) => "device_capacity",
        (false, true) => "max_devices",
        (false, false) => "max_devices with device_capacity",
    };
    let rooms = [
        (devices, data.device_room()),
        ("trunk_capacity", data.trunk_capacity),
        ("station_capacity", data.station_capacity),
    ];
    list(rooms.into_iter().filter(|&(_, room)| !Audit::holds(load, room)).map(|(parameter, _)| parameter))
}
