//! The pipes that can be built, with their costs as the Lagrangian counts them.

use wasteopt_solver::run::Task;
use wasteopt_solver::search::knapsack::Item;

use crate::models::underground::data::Underground;

/// A possible trunk pipe, with its hub's costs.
pub struct Trunk {
    pub hub: usize,
    pub station: usize,
    pub per_day: f64,
    pub per_tonne: f64,
}

/// A possible feeder pipe into a hub.
pub struct Feeder {
    pub source: usize,
    pub per_tonne: f64,
}

impl Feeder {
    /// What a tonne costs, less its source's price.
    pub fn rate(&self, prices: &[f64]) -> f64 {
        self.per_tonne - prices[self.source]
    }
}

pub fn possible_trunks(data: &Underground, task: &Task) -> Vec<Trunk> {
    let devices_per_tonne = data.device_cost / data.lifetime / data.device_capacity.min(data.total_inflow());
    let mut trunks = Vec::new();
    for hub in data.hubs.positions().filter(|&hub| task.fixed(hub) != Some(false)) {
        for station in data.stations.positions().filter(|&station| data.has_trunk(hub, station)) {
            let per_tonne = data.tonne_charge(hub, station) + devices_per_tonne;
            trunks.push(Trunk { hub, station, per_day: data.trunk_charge(hub, station), per_tonne });
        }
    }
    trunks
}

pub fn possible_feeders(data: &Underground, hub: usize) -> Vec<Feeder> {
    let sources = data.sources.positions().filter(|&source| data.inflow[source] > 0.0 && data.has_feeder(source, hub));
    sources.map(|source| Feeder { source, per_tonne: data.feeder_charge(source, hub) / data.inflow[source] }).collect()
}

/// Sorts a hub's feeders under the sources' prices, and gives them as the items of its knapsack.
pub fn by_rising_rate(feeders: &mut [Feeder], prices: &[f64], inflow: &[f64]) -> impl Iterator<Item = Item> {
    feeders.sort_by(|a, b| a.rate(prices).total_cmp(&b.rate(prices)));
    feeders.iter().map(move |feeder| Item {
        rate: feeder.rate(prices),
        amount: inflow[feeder.source],
        id: feeder.source as u32,
    })
}
