//! The rules and the cost of a plan.

use super::data::Underground;
use super::plan::Plan;
use crate::models::contract::Audit;

/// All that follows from a plan.
pub struct Examined {
    pub audit: Audit,
    /// Source and hub.
    pub feeders: Vec<(usize, usize)>,
    /// Hub, station and devices.
    pub trunks: Vec<(usize, usize, f64)>,
    pub hub_load: Vec<f64>,
    /// `None` for a closed station.
    pub station_load: Vec<Option<f64>>,
    pub piped_tonne_km: f64,
    pub cost: [(&'static str, f64); 9],
}

pub fn examine(data: &Underground, plan: &Plan) -> Examined {
    let mut audit = Audit::default();
    let [mut feeder_km, mut trunk_km, mut outlet_km, mut devices, mut piped_tonne_km, mut trunk_tonne_km, mut haul] =
        [0.0; 7];
    let open = data.hubs.flags(plan.hubs.iter().map(|hub| &hub.id));

    let (mut pipes, mut hub_load, mut feeders) =
        (vec![0.0; data.sources.len()], vec![0.0; data.hubs.len()], Vec::new());
    for row in &plan.assignments {
        let (source, hub) = (data.sources.audit(&mut audit, &row.source), data.hubs.audit(&mut audit, &row.hub));
        source.into_iter().for_each(|source| pipes[source] += 1.0);
        let Some((source, hub)) = source.zip(hub) else { continue };
        if !open[hub] {
            audit.fail("closed-hub", &row.hub, format!("it serves {}, but is not among the plan's hubs", row.source));
        }
        let km = audit.linked(&row.source, &row.hub, data.feeder_km.at(source, hub));
        audit.at_most("hub-radius", &row.source, "the distance to its hub", km, data.hub_radius);
        feeder_km += km;
        piped_tonne_km += km * data.inflow[source];
        hub_load[hub] += data.inflow[source];
        feeders.push((source, hub));
    }
    let fullest_lane = data.lanes().into_values().fold(0.0, f64::max);
    for (source, node) in data.sources.iter().enumerate() {
        audit.equal("assignment", &node.id, "the number of its feeder pipes", pipes[source], 1.0);
        audit.at_most(
            "lane-capacity",
            &node.id,
            "the load of its fullest lane",
            fullest_lane * data.waste[source],
            data.lane_capacity,
        );
    }

    let (mut station_load, mut listed, mut trunks) =
        (vec![None; data.stations.len()], vec![false; data.hubs.len()], Vec::new());
    for row in &plan.hubs {
        let (hub, station) = (data.hubs.audit(&mut audit, &row.id), data.stations.audit(&mut audit, &row.station));
        let count = audit.count(&row.id, "the number of devices", row.devices);
        audit.at_most("max-devices", &row.id, "the number of devices", count, data.max_devices);
        let Some((hub, station)) = hub.zip(station) else { continue };
        if std::mem::replace(&mut listed[hub], true) {
            audit.fail("repeated", &row.id, "the hub is listed twice".into());
            continue;
        }
        let (km, load) = (audit.linked(&row.id, &row.station, data.trunk_km.at(hub, station)), hub_load[hub]);
        audit.at_most("station-radius", &row.id, "the distance to its station", km, data.station_radius);
        audit.at_most(
            "device-capacity",
            &row.id,
            "the load",
            load,
            if count > 0.0 { count * data.device_capacity } else { 0.0 },
        );
        audit.at_most("trunk-capacity", &row.id, "the load", load, data.trunk_capacity);
        devices += count;
        trunk_km += km;
        trunk_tonne_km += km * load;
        *station_load[station].get_or_insert(0.0) += load;
        trunks.push((hub, station, count));
    }

    for (station, load) in station_load.iter().enumerate().filter_map(|(station, load)| Some((station, (*load)?))) {
        let id = data.stations.id(station);
        audit.at_most("station-capacity", id, "the load", load, data.station_capacity);
        for kind in &data.types {
            let km = audit.linked(id, data.plants.id(kind.plant), data.outlet_km.at(station, kind.plant));
            haul += kind.haul_cost * km * load * data.part(kind);
            if kind.piped {
                outlet_km += km;
                piped_tonne_km += km * load * data.part(kind);
            }
        }
    }
    let (hubs, stations) = (trunks.len() as f64, station_load.iter().flatten().count() as f64);
    audit.at_most("max-hubs", "", "the number of hubs", hubs, data.max_hubs);
    audit.at_most("max-stations", "", "the number of stations", stations, data.max_stations);
    let daily = |amount: f64, capital: f64| amount * capital / data.lifetime;
    let cost = [
        ("hubs", daily(hubs, data.hub_cost)),
        ("stations", daily(stations, data.station_cost)),
        ("devices", daily(devices, data.device_cost)),
        ("feeder_pipes", daily(feeder_km, data.feeder_pipe_cost)),
        ("trunk_pipes", daily(trunk_km, data.trunk_pipe_cost)),
        ("outlet_pipes", daily(outlet_km, data.outlet_pipe_cost)),
        ("handling", data.handling_cost * data.total_inflow()),
        ("trunk_transport", data.trunk_cost * trunk_tonne_km),
        ("haul", haul),
    ];
    let audit = audit.with_objectives([cost.iter().map(|part| part.1).sum()]);
    Examined { audit, feeders, trunks, hub_load, station_load, piped_tonne_km: piped_tonne_km + trunk_tonne_km, cost }
}
