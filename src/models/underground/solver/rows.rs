//! The rows that the Lagrangian replaces by prices.

use super::pipes::{Feeder, Trunk};
use super::reach::ReachRows;
use crate::models::shared::units_to_hold;
use crate::models::underground::data::Underground;

/// All in tonnes and in this order: sources, hubs, stations, their whole hubs, the fewest hubs, the most hubs, and reach.
pub struct Rows {
    pub first_hub: usize,
    pub first_station: usize,
    pub first_whole_hubs: usize,
    pub fewest_hubs: usize,
    pub most_hubs: usize,
    /// By station, once they are added.
    pub reach: Vec<ReachRows>,
    /// How many tonnes each price acts on; 0 for a row that does not exist.
    pub weights: Vec<f64>,
    /// By how much each row is broken if nothing is built.
    pub constants: Vec<f64>,
}

impl Rows {
    pub fn new(data: &Underground, hub_room: f64, station_room: f64) -> Self {
        let total = data.total_inflow();
        let mut weights = Vec::new();
        let mut constants = Vec::new();
        let mut add = |weight: f64, constant: f64| {
            weights.push(weight);
            constants.push(if weight > 0.0 { constant } else { 0.0 });
        };
        for &inflow in &data.inflow {
            add(inflow, inflow);
        }
        for _ in data.hubs.positions() {
            add(hub_room, -hub_room);
        }
        for _ in data.stations.positions() {
            add(station_room, 0.0);
        }
        let has_whole_hubs = data.whole_hubs().is_some();
        for _ in data.stations.positions() {
            add(if has_whole_hubs { station_room } else { 0.0 }, 0.0);
        }
        add(total, hub_room * units_to_hold(total, hub_room));
        let count_can_bind = data.max_hubs < data.hubs.len() as f64;
        add(if count_can_bind { total } else { 0.0 }, -hub_room * data.max_hubs);
        let first_hub = data.sources.len();
        let first_station = first_hub + data.hubs.len();
        let first_whole_hubs = first_station + data.stations.len();
        let fewest_hubs = first_whole_hubs + data.stations.len();
        let most_hubs = fewest_hubs + 1;
        let reach = Vec::new();
        Self { first_hub, first_station, first_whole_hubs, fewest_hubs, most_hubs, reach, weights, constants }
    }

    /// `feeders` are by hub.
    pub fn add_reach(&mut self, data: &Underground, trunks: &[Trunk], feeders: &[Vec<Feeder>]) {
        for station in data.stations.positions() {
            let hubs = trunks.iter().filter(|trunk| trunk.station == station).map(|trunk| trunk.hub);
            let ways = hubs.flat_map(|hub| &feeders[hub]).map(|feeder| feeder.source);
            self.reach.push(ReachRows::new(data, ways, &mut self.weights));
        }
        self.constants.resize(self.weights.len(), 0.0);
    }
}
