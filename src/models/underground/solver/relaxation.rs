//! A Lagrangian bound that scales: prices replace the rows that serve each source, give a hub one trunk pipe, limit a
//! station's load by its capacity and by its hubs, and limit the number of hubs. The rows of [`super::reach`] may be added.
//!
//! What remains splits by station: each takes the trunks that pay, and each of those fills a continuous knapsack.
//! Sources may be split and devices bought by the tonne, which only relaxes. No plan breaks a priced row, so none costs
//! less than this minimum, as long as no price but a source's is negative.

use std::ops::Range;

use wasteopt_solver::program::tolerance::ALLOWANCE;
use wasteopt_solver::run::Task;
use wasteopt_solver::search::ascent::{Dual, Sizes};
use wasteopt_solver::search::knapsack::{Item, Knapsack, Load};

use super::pipes::{Feeder, Trunk, by_rising_rate, possible_feeders, possible_trunks};
use super::rows::Rows;
use crate::models::shared::units_to_hold;
use crate::models::underground::costs::WholeHubs;
use crate::models::underground::data::Underground;

/// A trunk that its station takes if it opens.
struct Taken {
    position: usize,
    load: f64,
    /// Its part of the flows, if it has a filling of its own and not its hub's.
    flows: Option<Range<usize>>,
}

/// Its sizes are those of the stations, and then those of the trunks.
pub struct Relaxation<'a> {
    data: &'a Underground,
    hub_room: f64,
    station_room: f64,
    whole_hubs: WholeHubs,
    /// In the order of their hubs.
    pub trunks: Vec<Trunk>,
    /// By hub. They stay in the order of the last evaluation, since that changes little.
    feeders: Vec<Vec<Feeder>>,
    /// By hub. All trunks of a hub share one, since they differ only by a cost per tonne.
    knapsacks: Vec<Knapsack>,
    /// For one trunk at a time, under its station's prices of reach.
    own_knapsack: Knapsack,
    /// The sources and tonnes of such fillings, in the last evaluation.
    flows: Vec<(usize, f64)>,
    rows: Rows,
    gradient: Vec<f64>,
    sizes: Vec<u32>,
}

impl<'a> Relaxation<'a> {
    /// `None` if there is no waste, or no room for any in a hub.
    pub fn new(data: &'a Underground, task: &Task) -> Option<Self> {
        let total = data.total_inflow();
        let hub_room = data.hub_room().min(total);
        if hub_room <= 0.0 {
            return None;
        }
        let station_room = data.station_capacity.min(total);
        let rows = Rows::new(data, hub_room, station_room);
        Some(Self {
            data,
            hub_room,
            station_room,
            whole_hubs: data.whole_hubs().unwrap_or(WholeHubs { base: 0.0, per_hub: 0.0 }),
            trunks: possible_trunks(data, task),
            feeders: data.hubs.positions().map(|hub| possible_feeders(data, hub)).collect(),
            knapsacks: vec![Knapsack::default(); data.hubs.len()],
            own_knapsack: Knapsack::default(),
            flows: Vec::new(),
            gradient: vec![0.0; rows.weights.len()],
            rows,
            sizes: Vec::new(),
        })
    }

    /// Adds the rows of reach, after all others. An evaluation then takes about three times as long.
    pub fn with_reach(mut self) -> Self {
        self.rows.add_reach(self.data, &self.trunks, &self.feeders);
        self.gradient.resize(self.rows.weights.len(), 0.0);
        self
    }

    /// The sizes that the task allows. Hubs that are fixed open are left free, which only relaxes.
    pub fn allowed(&self, task: &Task) -> Sizes {
        let data = self.data;
        let station_size = |station: usize| match task.fixed(data.hubs.len() + station) {
            Some(open) => (open.into(), open.into()),
            None => (0, data.reaches_plants(station).into()),
        };
        data.stations.positions().map(station_size).chain(vec![(0, 1); self.trunks.len()]).collect()
    }

    pub fn built_trunks(&self, sizes: &Sizes) -> impl Iterator<Item = &Trunk> {
        let trunks = self.trunks.iter().zip(&sizes[self.data.stations.len()..]);
        trunks.filter(|&(_, &(least, _))| least > 0).map(|(trunk, _)| trunk)
    }

    /// Each source pays for its cheapest way, as if every facility on it were full.
    pub fn first_prices(&self) -> Vec<f64> {
        let data = self.data;
        let mut prices = vec![0.0; self.rows.weights.len()];
        for station in data.stations.positions().filter(|&station| data.reaches_plants(station)) {
            prices[self.rows.first_station + station] = data.station_charge(station) / self.station_room;
        }
        let mut cheapest = vec![f64::INFINITY; data.sources.len()];
        for trunk in &self.trunks {
            let station_price = prices[self.rows.first_station + trunk.station];
            let onward = trunk.per_tonne + trunk.per_day / self.hub_room + station_price;
            for feeder in &self.feeders[trunk.hub] {
                cheapest[feeder.source] = cheapest[feeder.source].min(feeder.per_tonne + onward);
            }
        }
        for (price, cost) in prices.iter_mut().zip(cheapest) {
            if cost.is_finite() {
                *price = cost;
            }
        }
        prices
    }

    /// What each station adds to the Lagrangian if it opens without any trunk.
    fn empty_station_values(&self, prices: &[f64], allowed: &Sizes) -> Vec<f64> {
        let value = |station: usize| match allowed[station] {
            (_, 0) => f64::INFINITY,
            _ => {
                self.data.station_charge(station)
                    - prices[self.rows.first_station + station] * self.station_room
                    - prices[self.rows.first_whole_hubs + station] * self.whole_hubs.base
                    - self.rows.reach.get(station).map_or(0.0, |reach| reach.credit(prices, &self.rows.weights))
            }
        };
        self.data.stations.positions().map(value).collect()
    }

    /// The trunks that pay or are already built. Their values are added to those of their stations.
    fn take_trunks(&mut self, prices: &[f64], allowed: &Sizes, station_values: &mut [f64]) -> Vec<Taken> {
        let Self { data, hub_room, whole_hubs, .. } = *self;
        let (station_sizes, trunk_sizes) = allowed.split_at(data.stations.len());
        let mut taken = Vec::new();
        let mut lined_up = None;
        self.flows.clear();
        for (position, &(least, most)) in trunk_sizes.iter().enumerate() {
            let Trunk { hub, station, per_day, per_tonne } = self.trunks[position];
            if most == 0 || matches!(station_sizes[station], (_, 0)) {
                continue;
            }
            let Self { rows, knapsacks, feeders, .. } = self;
            if lined_up != Some(hub) {
                knapsacks[hub].line_up(by_rising_rate(&mut feeders[hub], prices, &data.inflow), hub_room);
                lined_up = Some(hub);
            }
            let whole_price = prices[rows.first_whole_hubs + station];
            let surcharge = per_tonne + prices[rows.first_station + station] + whole_price;
            let hub_price = prices[rows.first_hub + hub] - prices[rows.fewest_hubs] + prices[rows.most_hubs];
            let when_empty = per_day + hub_room * hub_price - whole_hubs.per_hub * whole_price;
            let is_taken = |load: Load| when_empty + load.cost < 0.0 || least > 0;
            let mut load = knapsacks[hub].paying_load(surcharge, hub_room);
            let mut flows = None;
            // Prices of reach are not negative, so a trunk that does not pay without them does not with them.
            if is_taken(load) && !rows.reach.is_empty() {
                let first_flow = self.flows.len();
                load = self.fill_alone(hub, station, surcharge, prices);
                flows = Some(first_flow..self.flows.len());
            }
            if is_taken(load) {
                station_values[station] += when_empty + load.cost;
                taken.push(Taken { position, load: load.amount, flows });
            }
        }
        taken
    }

    /// The cheapest load of a trunk with the prices of reach, whose flows it notes. The hub must be lined up.
    fn fill_alone(&mut self, hub: usize, station: usize, surcharge: f64, prices: &[f64]) -> Load {
        let Self { data, hub_room, own_knapsack, flows, .. } = self;
        let reach = &self.rows.reach[station];
        own_knapsack.clear();
        let rates = self.feeders[hub].iter().map(|feeder| (feeder.source, feeder.rate(prices) + surcharge));
        for (source, rate) in rates.take_while(|&(_, rate)| rate < 0.0) {
            let rate = rate + reach.price(source, prices);
            if rate < 0.0 {
                own_knapsack.push(Item { rate, amount: data.inflow[source], id: source as u32 });
            }
        }
        own_knapsack.partition(*hub_room);
        let filled = own_knapsack.fill(*hub_room, |source, tonnes| flows.push((source, tonnes)));
        Load { amount: *hub_room - filled.missing, cost: filled.cost }
    }

    /// The stations that are already built and then the best others, within the limits on their number.
    fn open_stations(&self, values: &[f64], allowed: &Sizes) -> Vec<usize> {
        let is_built = |station: usize| matches!(allowed[station], (1.., _));
        let mut stations: Vec<usize> = (0..values.len()).collect();
        stations.sort_by(|&a, &b| is_built(b).cmp(&is_built(a)).then(values[a].total_cmp(&values[b])));
        let paying = stations.iter().take_while(|&&station| is_built(station) || values[station] < 0.0).count();
        let fewest = units_to_hold(self.data.total_inflow(), self.station_room) as usize;
        stations.truncate(paying.min(self.data.max_stations as usize).max(fewest));
        stations
    }

    /// Sets the sizes and the gradient of the solution with these stations.
    fn record(&mut self, open_stations: &[usize], taken: &[Taken]) {
        let Self { rows, gradient, sizes, .. } = self;
        let first_trunk = self.data.stations.len();
        gradient.copy_from_slice(&rows.constants);
        sizes.clear();
        sizes.resize(first_trunk + self.trunks.len(), 0);
        for &station in open_stations {
            sizes[station] = 1;
            gradient[rows.first_station + station] = -self.station_room;
            gradient[rows.first_whole_hubs + station] = -self.whole_hubs.base;
            for row in rows.reach.get(station).map_or(0..0, |reach| reach.rows.clone()) {
                gradient[row] = -rows.weights[row];
            }
        }
        for &Taken { position, load, ref flows } in taken {
            let Trunk { hub, station, .. } = self.trunks[position];
            if sizes[station] == 0 {
                continue;
            }
            sizes[first_trunk + position] = 1;
            gradient[rows.first_hub + hub] += self.hub_room;
            gradient[rows.first_station + station] += load;
            gradient[rows.first_whole_hubs + station] += load - self.whole_hubs.per_hub;
            gradient[rows.fewest_hubs] -= self.hub_room;
            gradient[rows.most_hubs] += self.hub_room;
            let Some(flows) = flows else {
                self.knapsacks[hub].fill(load, |source, tonnes| gradient[source] -= tonnes);
                continue;
            };
            for &(source, tonnes) in &self.flows[flows.clone()] {
                gradient[source] -= tonnes;
                if let Some(row) = rows.reach[station].row_of(source) {
                    gradient[row] += tonnes;
                }
            }
        }
    }
}

impl Dual for Relaxation<'_> {
    fn weights(&self) -> &[f64] {
        &self.rows.weights
    }

    fn price_range(&self, row: usize) -> (f64, f64) {
        let is_source = row < self.rows.first_hub;
        (if is_source { f64::NEG_INFINITY } else { 0.0 }, f64::INFINITY)
    }

    fn evaluate(&mut self, prices: &[f64], allowed: &Sizes) -> f64 {
        let mut station_values = self.empty_station_values(prices, allowed);
        let taken = self.take_trunks(prices, allowed, &mut station_values);
        let open_stations = self.open_stations(&station_values, allowed);
        self.record(&open_stations, &taken);

        let handling = self.data.handling_cost * self.data.total_inflow();
        let of_rows: f64 = prices.iter().zip(&self.rows.constants).map(|(price, constant)| price * constant).sum();
        let of_stations: f64 = open_stations.iter().map(|&station| station_values[station]).sum();
        handling + of_rows + of_stations
    }

    fn gradient(&self) -> &[f64] {
        &self.gradient
    }

    fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// Whether the stations can take all the waste if every trunk that may be built is full.
    fn can_hold(&self, allowed: &Sizes) -> bool {
        let (station_sizes, trunk_sizes) = allowed.split_at(self.data.stations.len());
        let mut reaching = vec![0.0; station_sizes.len()];
        for (trunk, &(_, most_trunks)) in self.trunks.iter().zip(trunk_sizes) {
            let (_, most_stations) = station_sizes[trunk.station];
            reaching[trunk.station] += self.hub_room * f64::from(most_trunks * most_stations);
        }
        let held: f64 = reaching.iter().map(|tonnes| tonnes.min(self.station_room)).sum();
        held >= self.data.total_inflow() * (1.0 - ALLOWANCE)
    }
}
