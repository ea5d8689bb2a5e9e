//! A first plan in one pass: each source takes its cheapest hub with room, and then each hub its cheapest station.
//!
//! It does not count the facilities that it opens, so the checker may refuse its plan. It proves nothing.

use wasteopt_solver::run::Task;

use super::tuning::SHARE_OF_HUB;
use crate::models::underground::data::Underground;
use crate::models::underground::plan::Plan;

/// `reluctance` is a factor on the cost of opening a facility. `None` if a source or a hub finds no room.
pub fn plan(data: &Underground, task: &Task, reluctance: f64) -> Option<Plan> {
    let mut greedy = Greedy {
        data,
        task,
        reluctance,
        hub_loads: data.hubs.positions().map(|hub| (task.fixed(hub) == Some(true)).then_some(0.0)).collect(),
        station_loads: vec![None; data.stations.len()],
    };
    let feeders = greedy.lay_feeders()?;
    let trunks = greedy.lay_trunks()?;
    Some(data.plan(feeders, trunks))
}

struct Greedy<'a> {
    data: &'a Underground,
    task: &'a Task,
    reluctance: f64,
    /// `None` while a hub is closed.
    hub_loads: Vec<Option<f64>>,
    /// `None` while no hub sends to a station.
    station_loads: Vec<Option<f64>>,
}

impl Greedy<'_> {
    /// Whether the task fixes a station open or closed. Among the facilities, the stations follow the hubs.
    fn fixed_station(&self, station: usize) -> Option<bool> {
        self.task.fixed(self.data.hubs.len() + station)
    }

    fn stations_of(&self, hub: usize) -> impl Iterator<Item = usize> {
        let stations = self.data.stations.positions();
        stations.filter(move |&station| self.fixed_station(station) != Some(false) && self.data.has_trunk(hub, station))
    }

    /// Each source with its hub. Those with the fewest hubs in reach choose first.
    fn lay_feeders(&mut self) -> Option<Vec<(usize, usize)>> {
        let data = self.data;
        let is_usable = |&hub: &usize| self.task.fixed(hub) != Some(false) && self.stations_of(hub).next().is_some();
        let usable: Vec<usize> = data.hubs.positions().filter(is_usable).collect();
        let hubs_of = |source: usize| usable.iter().copied().filter(|&hub| data.has_feeder(source, hub)).collect();
        let mut choices: Vec<(usize, Vec<usize>)> =
            data.sources.positions().map(|source| (source, hubs_of(source))).collect();
        choices.sort_by_key(|(_, hubs)| hubs.len());

        let room = data.hub_room();
        let opening = SHARE_OF_HUB * self.reluctance * data.hub_cost / data.lifetime;
        let loads = &mut self.hub_loads;
        let mut feeders = Vec::new();
        for (source, hubs) in choices {
            let fitting = hubs.into_iter().filter(|&hub| loads[hub].unwrap_or(0.0) + data.inflow[source] <= room);
            let cost = |hub: usize| data.feeder_charge(source, hub) + if loads[hub].is_none() { opening } else { 0.0 };
            let hub = cheapest(fitting, cost)?;
            *loads[hub].get_or_insert(0.0) += data.inflow[source];
            feeders.push((source, hub));
        }
        feeders.sort_unstable();
        Some(feeders)
    }

    /// Each open hub with its station and its devices. The heaviest hubs choose first.
    fn lay_trunks(&mut self) -> Option<Vec<(usize, usize, f64)>> {
        let data = self.data;
        let mut hubs: Vec<(usize, f64)> =
            self.hub_loads.iter().enumerate().filter_map(|(hub, &load)| Some((hub, load?))).collect();
        hubs.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        let mut trunks = Vec::new();
        for (hub, load) in hubs {
            let fits = |&station: &usize| self.station_loads[station].unwrap_or(0.0) + load <= data.station_capacity;
            let cost = |station: usize| {
                data.trunk_charge(hub, station) + load * data.tonne_charge(hub, station) + self.opening_charge(station)
            };
            let station = cheapest(self.stations_of(hub).filter(fits), cost)?;
            *self.station_loads[station].get_or_insert(0.0) += load;
            trunks.push((hub, station, data.devices_for(load)));
        }
        trunks.sort_by_key(|&(hub, ..)| hub);
        Some(trunks)
    }

    fn opening_charge(&self, station: usize) -> f64 {
        if self.station_loads[station].is_some() {
            0.0
        } else if self.fixed_station(station) == Some(true) {
            // A station is open only with a hub, so one that must be open takes the first that can reach it.
            f64::MIN
        } else {
            self.reluctance * self.data.station_charge(station)
        }
    }
}

fn cheapest(options: impl Iterator<Item = usize>, cost: impl Fn(usize) -> f64) -> Option<usize> {
    options.min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
}
