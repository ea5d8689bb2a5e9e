//! A network of pipes, what is within reach, and the cost by which networks are compared.
//!
//! Liu et al.'s fitness is 1 / cost (Eq. 21). Only its order is ever used, so the cost itself serves.

use std::cell::Cell;

use wasteopt_solver::program::tolerance::LEEWAY;

use crate::models::underground::data::Underground;
use crate::models::underground::plan::Plan;

/// A broken limit costs this many of the dearest hub with its station, so that building them is always cheaper.
const PENALTY_FACTOR: f64 = 10.0;
/// The penalty is due again for every this many tonnes or facilities too many, so that it leads back within the limit.
/// Under a smaller limit, it is due again for every multiple of that.
const LARGEST_EXCESS_UNIT: f64 = 10.0;
/// The same for a limit of 0.
const SMALLEST_EXCESS_UNIT: f64 = 1e-9;

/// A hub or a station that nothing uses is closed: the paper's "unselected".
#[derive(Clone, Debug)]
pub struct Network {
    /// Each source's hub.
    pub hub_of: Vec<usize>,
    /// Each hub's station, which means nothing for a closed hub.
    pub station_of: Vec<usize>,
    /// With the penalty, and without the handling, which is the same for all networks.
    pub cost: f64,
    /// 0 if it keeps all limits.
    pub penalty: f64,
}

impl Network {
    /// For each hub, whether it is open.
    pub fn open_hubs(&self) -> Vec<bool> {
        let mut is_open = vec![false; self.station_of.len()];
        for &hub in &self.hub_of {
            is_open[hub] = true;
        }
        is_open
    }

    /// For each of this many stations, whether it is open.
    pub fn open_stations(&self, stations: usize) -> Vec<bool> {
        let mut is_open = vec![false; stations];
        for &hub in &self.hub_of {
            is_open[self.station_of[hub]] = true;
        }
        is_open
    }
}

pub struct Region<'a> {
    pub data: &'a Underground,
    /// For each source, the hubs within reach that reach a station themselves, the nearest first. Never empty.
    pub hubs_in_reach: Vec<Vec<usize>>,
    /// For each hub, the nearest first.
    pub stations_in_reach: Vec<Vec<usize>>,
    /// How many networks were priced.
    pub evaluations: Cell<usize>,
    least_penalty: f64,
}

impl<'a> Region<'a> {
    /// `None` if a source has nothing within reach.
    pub fn new(data: &'a Underground) -> Option<Self> {
        let stations_of = |hub: usize| nearest_first(data.trunk_km.row(hub), |station| data.has_trunk(hub, station));
        let stations_in_reach: Vec<_> = data.hubs.positions().map(stations_of).collect();
        let hubs_of = |source: usize| {
            let is_usable = |hub: usize| data.has_feeder(source, hub) && !stations_in_reach[hub].is_empty();
            nearest_first(data.feeder_km.row(source), is_usable)
        };
        let hubs_in_reach: Vec<_> = data.sources.positions().map(hubs_of).collect();
        if hubs_in_reach.iter().any(Vec::is_empty) {
            return None;
        }
        let mut dearest: f64 = 1.0;
        for (hub, stations) in stations_in_reach.iter().enumerate() {
            for &station in stations {
                dearest = dearest.max(data.trunk_charge(hub, station) + data.station_charge(station));
            }
        }
        let least_penalty = PENALTY_FACTOR * dearest;
        Some(Self { data, hubs_in_reach, stations_in_reach, evaluations: Cell::new(0), least_penalty })
    }

    /// One evaluation.
    pub fn priced(&self, hub_of: Vec<usize>, station_of: Vec<usize>) -> Network {
        let data = self.data;
        self.evaluations.set(self.evaluations.get() + 1);
        let mut cost: f64 = hub_of.iter().enumerate().map(|(source, &hub)| data.feeder_charge(source, hub)).sum();
        let mut penalty = 0.0;
        let mut received = vec![None; data.stations.len()];
        let mut hubs = 0.0;
        for (hub, load) in self.hub_loads(&hub_of) {
            let station = station_of[hub];
            cost += data.trunk_charge(hub, station)
                + load * data.tonne_charge(hub, station)
                + data.devices_for(load) * data.device_cost / data.lifetime;
            penalty += self.penalty(load, data.hub_room());
            *received[station].get_or_insert(0.0) += load;
            hubs += 1.0;
        }
        let mut stations = 0.0;
        for (station, load) in in_use(received) {
            cost += data.station_charge(station);
            penalty += self.penalty(load, data.station_capacity);
            stations += 1.0;
        }
        penalty += self.penalty(hubs, data.max_hubs) + self.penalty(stations, data.max_stations);
        Network { hub_of, station_of, cost: cost + penalty, penalty }
    }

    pub fn plan(&self, network: &Network) -> Plan {
        let trunk = |(hub, load): (usize, f64)| (hub, network.station_of[hub], self.data.devices_for(load));
        self.data.plan(network.hub_of.iter().copied().enumerate(), self.hub_loads(&network.hub_of).map(trunk))
    }

    /// Each open hub with its tonnes.
    fn hub_loads(&self, hub_of: &[usize]) -> impl Iterator<Item = (usize, f64)> + use<> {
        let mut loads = vec![None; self.data.hubs.len()];
        for (&hub, inflow) in hub_of.iter().zip(&self.data.inflow) {
            *loads[hub].get_or_insert(0.0) += inflow;
        }
        in_use(loads)
    }

    fn penalty(&self, amount: f64, limit: f64) -> f64 {
        if amount <= limit * (1.0 + LEEWAY) {
            return 0.0;
        }
        self.least_penalty * (1.0 + (amount - limit) / limit.clamp(SMALLEST_EXCESS_UNIT, LARGEST_EXCESS_UNIT))
    }
}

/// The facilities that have a load, be it 0, with that load.
fn in_use(loads: Vec<Option<f64>>) -> impl Iterator<Item = (usize, f64)> {
    loads.into_iter().enumerate().filter_map(|(facility, load)| Some((facility, load?)))
}

fn nearest_first(km: &[f64], is_in_reach: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut facilities: Vec<usize> = (0..km.len()).filter(|&facility| is_in_reach(facility)).collect();
    facilities.sort_by(|&a, &b| km[a].total_cmp(&km[b]));
    facilities
}
