//! The rules and the cost of a plan. Shares no code with the formulations.

use super::data::Underground;
use super::plan::{Assignment, Hub, Plan};
use crate::models::contract::Audit;

/// All that follows from a plan.
#[derive(Default)]
pub struct Examined {
    pub audit: Audit,
    pub feeders: Vec<Feeder>,
    /// One for each open hub.
    pub trunks: Vec<Trunk>,
    pub hub_load: Vec<f64>,
    /// `None` for a closed station.
    pub station_load: Vec<Option<f64>>,
    totals: Totals,
}

/// A feeder pipe by positions.
pub struct Feeder {
    pub source: usize,
    pub hub: usize,
}

/// An open hub by positions.
pub struct Trunk {
    pub hub: usize,
    pub station: usize,
    pub devices: f64,
}

/// The sums from which the cost and the benefits follow.
#[derive(Default)]
struct Totals {
    feeder_km: f64,
    trunk_km: f64,
    outlet_km: f64,
    devices: f64,
    trunk_tonne_km: f64,
    /// In the feeder and outlet pipes.
    other_tonne_km: f64,
    /// From the stations to the plants.
    haul_cost: f64,
}

pub fn examine(data: &Underground, plan: &Plan) -> Examined {
    let mut seen = Examined {
        hub_load: vec![0.0; data.hubs.len()],
        station_load: vec![None; data.stations.len()],
        ..Examined::default()
    };
    let is_open = data.hubs.flags(plan.hubs.iter().map(|hub| &hub.id));
    let pipes_by_source = seen.add_feeders(data, &plan.assignments, &is_open);
    seen.check_sources(data, &pipes_by_source);
    seen.add_hubs(data, &plan.hubs);
    seen.add_stations(data);
    seen.check_counts(data);
    let cost = seen.cost(data).into_iter().map(|(_, part)| part).sum();
    seen.audit = seen.audit.with_objectives([cost]);
    seen
}

impl Examined {
    /// Each open station with its load.
    pub fn open_stations(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.station_load.iter().enumerate().filter_map(|(station, &load)| Some((station, load?)))
    }

    /// A day's t·km in all pipes.
    pub fn piped_tonne_km(&self) -> f64 {
        self.totals.other_tonne_km + self.totals.trunk_tonne_km
    }

    /// A day's cost, by part.
    pub fn cost(&self, data: &Underground) -> [(&'static str, f64); 9] {
        let totals = &self.totals;
        let daily = |amount: f64, capital: f64| amount * capital / data.lifetime;
        [
            ("hubs", daily(self.trunks.len() as f64, data.hub_cost)),
            ("stations", daily(self.open_stations().count() as f64, data.station_cost)),
            ("devices", daily(totals.devices, data.device_cost)),
            ("feeder_pipes", daily(totals.feeder_km, data.feeder_pipe_cost)),
            ("trunk_pipes", daily(totals.trunk_km, data.trunk_pipe_cost)),
            ("outlet_pipes", daily(totals.outlet_km, data.outlet_pipe_cost)),
            ("handling", data.handling_cost * data.total_inflow()),
            ("trunk_transport", data.trunk_cost * totals.trunk_tonne_km),
            ("haul", totals.haul_cost),
        ]
    }

    /// Returns how many feeder pipes each source has.
    fn add_feeders(&mut self, data: &Underground, rows: &[Assignment], is_open: &[bool]) -> Vec<f64> {
        let audit = &mut self.audit;
        let mut pipes = vec![0.0; data.sources.len()];
        for row in rows {
            let source = data.sources.audit(audit, &row.source);
            let hub = data.hubs.audit(audit, &row.hub);
            let Some(source) = source else { continue };
            pipes[source] += 1.0;
            let Some(hub) = hub else { continue };
            if !is_open[hub] {
                let problem = format!("it serves {}, but is not among the plan's hubs", row.source);
                audit.fail("closed-hub", &row.hub, problem);
            }
            let km = audit.linked(&row.source, &row.hub, data.feeder_km.at(source, hub));
            audit.at_most("hub-radius", &row.source, "the distance to its hub", km, data.hub_radius);
            self.totals.feeder_km += km;
            self.totals.other_tonne_km += km * data.inflow[source];
            self.hub_load[hub] += data.inflow[source];
            self.feeders.push(Feeder { source, hub });
        }
        pipes
    }

    fn check_sources(&mut self, data: &Underground, pipes: &[f64]) {
        let fullest_lane = data.lanes().into_values().fold(0.0, f64::max);
        for (source, node) in data.sources.iter().enumerate() {
            self.audit.equal("assignment", &node.id, "the number of its feeder pipes", pipes[source], 1.0);
            let load = fullest_lane * data.waste[source];
            self.audit.at_most("lane-capacity", &node.id, "the load of its fullest lane", load, data.lane_capacity);
        }
    }

    /// After the feeders, which give the hubs their loads.
    fn add_hubs(&mut self, data: &Underground, rows: &[Hub]) {
        let audit = &mut self.audit;
        let mut is_listed = vec![false; data.hubs.len()];
        for row in rows {
            let hub = data.hubs.audit(audit, &row.id);
            let station = data.stations.audit(audit, &row.station);
            let devices = audit.count(&row.id, "the number of devices", row.devices);
            audit.at_most("max-devices", &row.id, "the number of devices", devices, data.max_devices);
            let (Some(hub), Some(station)) = (hub, station) else { continue };
            if is_listed[hub] {
                audit.fail("repeated", &row.id, "the hub is listed twice".into());
                continue;
            }
            is_listed[hub] = true;
            let km = audit.linked(&row.id, &row.station, data.trunk_km.at(hub, station));
            audit.at_most("station-radius", &row.id, "the distance to its station", km, data.station_radius);
            let load = self.hub_load[hub];
            // No device handles nothing, even if a device has no limit.
            let handled = if devices > 0.0 { devices * data.device_capacity } else { 0.0 };
            audit.at_most("device-capacity", &row.id, "the load", load, handled);
            audit.at_most("trunk-capacity", &row.id, "the load", load, data.trunk_capacity);
            self.totals.devices += devices;
            self.totals.trunk_km += km;
            self.totals.trunk_tonne_km += km * load;
            *self.station_load[station].get_or_insert(0.0) += load;
            self.trunks.push(Trunk { hub, station, devices });
        }
    }

    /// After the hubs, which open the stations and give them their loads.
    fn add_stations(&mut self, data: &Underground) {
        for (station, &load) in self.station_load.iter().enumerate() {
            let Some(load) = load else { continue };
            let id = data.stations.id(station);
            self.audit.at_most("station-capacity", id, "the load", load, data.station_capacity);
            for kind in &data.types {
                let km = self.audit.linked(id, data.plants.id(kind.plant), data.outlet_km.at(station, kind.position));
                self.totals.haul_cost += kind.haul_cost * km * load * data.part(kind);
                if kind.piped {
                    self.totals.outlet_km += km;
                    self.totals.other_tonne_km += km * load * data.part(kind);
                }
            }
        }
    }

    fn check_counts(&mut self, data: &Underground) {
        let hubs = self.trunks.len() as f64;
        self.audit.at_most("max-hubs", "", "the number of hubs", hubs, data.max_hubs);
        let stations = self.open_stations().count() as f64;
        self.audit.at_most("max-stations", "", "the number of stations", stations, data.max_stations);
    }
}
