//! A Lagrangian bound that scales: prices replace the rows that serve each source, give a hub one trunk, and limit a station's load.
//!
//! What remains splits by station: each takes the hubs that pay, and each of those fills a continuous knapsack.

use wasteopt_solver::run::Task;
use wasteopt_solver::search::ascent::{Dual, Sizes};

use crate::models::shared::units_to_hold;
use crate::models::underground::data::Underground;

/// A possible trunk pipe, with what it costs a day and a tonne.
pub struct Trunk {
    pub hub: usize,
    pub station: usize,
    fixed: f64,
    unit: f64,
}

/// A hub's sources by rising rate, with the tonnes and the cost of all before each.
#[derive(Clone, Default)]
struct Queue {
    sources: Vec<(f64, usize)>,
    sums: Vec<(f64, f64)>,
}

impl Queue {
    /// The load that pays at `unit` a tonne, within `room`, and its cost.
    fn best_load(&self, unit: f64, room: f64) -> (f64, f64) {
        let taken = self
            .sources
            .partition_point(|source| source.0 + unit < 0.0)
            .min(self.sums.partition_point(|sum| sum.0 < room));
        let (tonnes, cost) = self.sums[taken];
        let excess = (tonnes - room).max(0.0);
        (
            tonnes - excess,
            cost + unit * (tonnes - excess) - taken.checked_sub(1).map_or(0.0, |last| excess * self.sources[last].0),
        )
    }
}

/// Sizes are of the stations, then of the trunks. Prices are of sources, hubs and stations, then of too few and too many hubs.
pub struct Relaxation<'a> {
    data: &'a Underground,
    room: f64,
    station_room: f64,
    pub trunks: Vec<Trunk>,
    /// Each hub's sources with their cost per tonne, kept in the last order since that changes little.
    feeders: Vec<Vec<(f64, usize)>>,
    queues: Vec<Queue>,
    weights: Vec<f64>,
    gradient: Vec<f64>,
    sizes: Vec<u32>,
}

impl<'a> Relaxation<'a> {
    /// With the sizes that the task allows. Hubs that are fixed open are left free, which only relaxes.
    pub fn new(data: &'a Underground, task: &Task) -> Option<(Self, Sizes)> {
        let (total, hubs) = (data.total_inflow(), data.hubs.len());
        let (room, station_room) = (data.hub_room().min(total), data.station_capacity.min(total));
        let per_device = data.device_cost / data.lifetime / data.device_capacity.min(total);
        let pairs = (0..hubs)
            .filter(|&hub| task.fixed(hub) != Some(false))
            .flat_map(|hub| data.stations.positions().map(move |station| (hub, station)));
        let trunk = |(hub, station): (usize, usize)| Trunk {
            hub,
            station,
            fixed: data.trunk_charge(hub, station),
            unit: data.tonne_charge(hub, station) + per_device,
        };
        let trunks: Vec<Trunk> = pairs.filter(|&(hub, station)| data.has_trunk(hub, station)).map(trunk).collect();
        let feeders = |hub: usize| {
            data.sources
                .positions()
                .filter(|&source| data.inflow[source] > 0.0 && data.has_feeder(source, hub))
                .map(|source| (data.feeder_charge(source, hub) / data.inflow[source], source))
                .collect()
        };
        let counts = [total, if data.max_hubs < hubs as f64 { total } else { 0.0 }];
        let weights: Vec<f64> = data
            .inflow
            .iter()
            .copied()
            .chain(vec![room; hubs])
            .chain(vec![station_room; data.stations.len()])
            .chain(counts)
            .collect();
        let station_size = |station: usize| {
            task.fixed(hubs + station)
                .map_or((0, data.reaches_plants(station).into()), |open| (open.into(), open.into()))
        };
        let allowed = data.stations.positions().map(station_size).chain(vec![(0, 1); trunks.len()]).collect();
        let relaxation = Self {
            data,
            room,
            station_room,
            trunks,
            feeders: (0..hubs).map(feeders).collect(),
            queues: vec![Queue::default(); hubs],
            gradient: weights.clone(),
            weights,
            sizes: Vec::new(),
        };
        (room > 0.0).then_some((relaxation, allowed))
    }

    /// Each source's cheapest way, if every facility on it were full.
    pub fn first_prices(&self) -> Vec<f64> {
        let (data, mut prices) = (self.data, vec![f64::INFINITY; self.data.sources.len()]);
        let onward = |station: usize| {
            if data.reaches_plants(station) { data.station_charge(station) / self.station_room } else { 0.0 }
        };
        for trunk in &self.trunks {
            let unit = trunk.unit + trunk.fixed / self.room + onward(trunk.station);
            self.feeders[trunk.hub].iter().for_each(|&(cost, source)| prices[source] = prices[source].min(cost + unit));
        }
        let sources = prices.into_iter().map(|price| if price.is_finite() { price } else { 0.0 });
        sources.chain(vec![0.0; data.hubs.len()]).chain(data.stations.positions().map(onward)).chain([0.0; 2]).collect()
    }

    pub fn fewest_stations(&self) -> usize {
        units_to_hold(self.data.total_inflow(), self.station_room) as usize
    }

    fn line_up(&mut self, hub: usize, prices: &[f64]) {
        let (rate, queue) = (|&(cost, source): &(f64, usize)| cost - prices[source], &mut self.queues[hub]);
        self.feeders[hub].sort_by(|a, b| rate(a).total_cmp(&rate(b)));
        queue.sources.clear();
        queue.sums.clear();
        queue.sums.push((0.0, 0.0));
        for feeder in &self.feeders[hub] {
            let ((tonnes, cost), waste) = (queue.sums[queue.sources.len()], self.data.inflow[feeder.1]);
            if tonnes >= self.room {
                break;
            }
            queue.sources.push((rate(feeder), feeder.1));
            queue.sums.push((tonnes + waste, cost + waste * rate(feeder)));
        }
    }
}

impl Dual for Relaxation<'_> {
    fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn price_range(&self, row: usize) -> (f64, f64) {
        (if row < self.data.inflow.len() { f64::NEG_INFINITY } else { 0.0 }, f64::INFINITY)
    }

    fn evaluate(&mut self, prices: &[f64], allowed: &Sizes) -> f64 {
        let (data, room, stations, total) = (self.data, self.room, self.data.stations.len(), self.data.total_inflow());
        let (hub_row, station_row, count_row) =
            (data.sources.len(), data.sources.len() + data.hubs.len(), prices.len() - 2);
        let mut values: Vec<f64> = (0..stations)
            .map(|station| {
                if allowed[station].1 == 0 {
                    f64::INFINITY
                } else {
                    data.station_charge(station) - prices[station_row + station] * self.station_room
                }
            })
            .collect();
        let (mut taken, mut lined_up) = (Vec::new(), usize::MAX);
        for position in (0..self.trunks.len()).filter(|&position| allowed[stations + position].1 > 0) {
            let Trunk { hub, station, fixed, unit } = self.trunks[position];
            if allowed[station].1 == 0 {
                continue;
            }
            if std::mem::replace(&mut lined_up, hub) != hub {
                self.line_up(hub, prices);
            }
            let (load, cost) = self.queues[hub].best_load(unit + prices[station_row + station], room);
            let value = fixed + cost + room * (prices[hub_row + hub] - prices[count_row] + prices[count_row + 1]);
            if value < 0.0 || allowed[stations + position].0 > 0 {
                values[station] += value;
                taken.push((position, load));
            }
        }
        let mut order: Vec<usize> = (0..stations).collect();
        order.sort_by(|&a, &b| allowed[b].0.cmp(&allowed[a].0).then(values[a].total_cmp(&values[b])));
        let paying = order.iter().take_while(|&&station| allowed[station].0 > 0 || values[station] < 0.0).count();
        order.truncate(paying.min(data.max_stations as usize).max(self.fewest_stations()));

        let sides = data
            .inflow
            .iter()
            .copied()
            .chain(vec![-room; data.hubs.len()])
            .chain(vec![0.0; stations])
            .chain([room * units_to_hold(total, room), -room * data.max_hubs.min(1e9)]);
        self.gradient
            .iter_mut()
            .zip(sides)
            .zip(&self.weights)
            .for_each(|((entry, side), &weight)| *entry = if weight > 0.0 { side } else { 0.0 });
        let bound = data.handling_cost * total
            + prices.iter().zip(&self.gradient).map(|(price, side)| price * side).sum::<f64>()
            + order.iter().map(|&station| values[station]).sum::<f64>();
        self.sizes = vec![0; allowed.len()];
        order
            .iter()
            .for_each(|&station| (self.sizes[station], self.gradient[station_row + station]) = (1, -self.station_room));
        for (position, mut load) in taken {
            let Trunk { hub, station, .. } = self.trunks[position];
            if self.sizes[station] == 0 {
                continue;
            }
            self.sizes[stations + position] = 1;
            [(hub_row + hub, room), (station_row + station, load), (count_row, -room), (count_row + 1, room)]
                .into_iter()
                .for_each(|(row, tonnes)| self.gradient[row] += tonnes);
            for &(_, source) in &self.queues[hub].sources {
                let tonnes = data.inflow[source].min(load);
                (self.gradient[source], load) = (self.gradient[source] - tonnes, load - tonnes);
            }
        }
        bound
    }

    fn gradient(&self) -> &[f64] {
        &self.gradient
    }

    fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    fn can_hold(&self, allowed: &Sizes) -> bool {
        let (stations, trunks) = allowed.split_at(self.data.stations.len());
        let mut reaching = vec![0.0; stations.len()];
        self.trunks.iter().zip(trunks).for_each(|(trunk, range)| {
            reaching[trunk.station] += self.room * f64::from(range.1 * stations[trunk.station].1)
        });
        reaching.iter().map(|tonnes| tonnes.min(self.station_room)).sum::<f64>()
            >= self.data.total_inflow() * (1.0 - 1e-7)
    }
}
