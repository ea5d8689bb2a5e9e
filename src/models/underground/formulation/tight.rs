//! One flow instead of one for each type, only the pipes within reach, and rounding rows.

use std::rc::Rc;

use good_lp::{Expression, Variable, constraint};
use rand::RngExt;
use wasteopt_base::Result;
use wasteopt_solver::mip::{Encoding, Fractional};
use wasteopt_solver::program::{Builder, Values};
use wasteopt_solver::run::{Random, Task};

use crate::models::shared::location::packing::Bin;
use crate::models::shared::{Allocation, flag, units_to_hold, units_to_spend};
use crate::models::underground::data::Underground;
use crate::models::underground::plan::{Assignment, Hub, Plan};

impl Underground {
    pub fn has_feeder(&self, source: usize, hub: usize) -> bool {
        within(self.feeder_km.at(source, hub), self.hub_radius)
    }

    pub fn has_trunk(&self, hub: usize, station: usize) -> bool {
        within(self.trunk_km.at(hub, station), self.station_radius) && self.reaches_plants(station)
    }

    pub fn reaches_plants(&self, station: usize) -> bool {
        self.types.iter().all(|kind| self.outlet_km.at(station, kind.plant).is_finite())
    }

    /// The most that a hub can handle.
    pub fn hub_room(&self) -> f64 {
        let by_devices = if self.max_devices > 0.0 && self.device_capacity > 0.0 {
            self.max_devices * self.device_capacity
        } else {
            0.0
        };
        by_devices.min(self.trunk_capacity).min(self.station_capacity)
    }

    pub fn devices_for(&self, load: f64) -> f64 {
        units_to_hold(load, self.device_capacity)
    }

    /// The most devices that a hub with at most this load has in a plan worth considering.
    pub fn useful_devices(&self, load: f64, task: &Task) -> f64 {
        if self.max_devices.is_finite() {
            return self.max_devices;
        }
        self.devices_for(load) + units_to_spend(task.lower[0], self.device_cost / self.lifetime)
    }

    /// A day of an open station with its outlet pipes.
    pub fn station_charge(&self, station: usize) -> f64 {
        let km: f64 =
            self.types.iter().filter(|kind| kind.piped).map(|kind| self.outlet_km.at(station, kind.plant)).sum();
        (self.station_cost + self.outlet_pipe_cost * km) / self.lifetime
    }

    /// One tonne from a hub through a station to the plants.
    pub fn tonne_charge(&self, hub: usize, station: usize) -> f64 {
        let haul: f64 = self
            .types
            .iter()
            .map(|kind| self.part(kind) * kind.haul_cost * self.outlet_km.at(station, kind.plant))
            .sum();
        self.trunk_cost * self.trunk_km.at(hub, station) + haul
    }

    /// A day of an open hub with its trunk pipe.
    pub fn trunk_charge(&self, hub: usize, station: usize) -> f64 {
        (self.hub_cost + self.trunk_pipe_cost * self.trunk_km.at(hub, station)) / self.lifetime
    }

    pub fn feeder_charge(&self, source: usize, hub: usize) -> f64 {
        self.feeder_pipe_cost * self.feeder_km.at(source, hub) / self.lifetime
    }

    /// From each source's hub, and each open hub's station and devices.
    pub fn plan(
        &self,
        feeders: impl IntoIterator<Item = (usize, usize)>,
        trunks: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Plan {
        Plan {
            assignments: feeders
                .into_iter()
                .map(|(source, hub)| Assignment { source: self.sources.name(source), hub: self.hubs.name(hub) })
                .collect(),
            hubs: trunks
                .into_iter()
                .map(|(hub, station, devices)| Hub {
                    id: self.hubs.name(hub),
                    station: self.stations.name(station),
                    devices,
                })
                .collect(),
        }
    }
}

fn within(km: f64, radius: f64) -> bool {
    km.is_finite() && km <= radius * (1.0 + 1e-9)
}

/// The decisions that both formulations have.
pub struct Decisions<'a> {
    pub data: &'a Underground,
    pub feeders: Allocation<'a>,
    pub hubs: Vec<Variable>,
    pub devices: Vec<Variable>,
    pub stations: Vec<Variable>,
    /// For each hub, its possible stations with the flag of that pipe.
    pub trunks: Vec<Vec<(usize, Variable)>>,
    /// Whether a plan gets the devices that its loads need, whatever the variables say.
    spares_devices: bool,
}

impl<'a> Decisions<'a> {
    /// Adds the variables, and Eqs. 13, 14, 16 and 17 with the rows that tie pipes to open facilities.
    pub fn new(
        data: &'a Underground,
        builder: &mut Builder,
        feeders: &[Vec<usize>],
        has_trunk: impl Fn(usize, usize) -> bool,
        most_devices: f64,
    ) -> Self {
        let hubs: Vec<Variable> = data.hubs.iter().map(|hub| builder.binary("hub", &[&hub.id])).collect();
        let devices: Vec<Variable> =
            data.hubs.iter().map(|hub| builder.integer("devices", &[&hub.id], most_devices)).collect();
        let stations: Vec<Variable> =
            data.stations.iter().map(|station| builder.binary("station", &[&station.id])).collect();
        let feeders = Allocation::new(builder, (&data.sources, &data.inflow), &data.hubs, feeders, true);
        feeders.only_to_open(builder, |hub| Some(hubs[hub]));
        let (mut trunks, mut named) = (Vec::new(), vec![Expression::default(); stations.len()]);
        for (hub, id) in data.hubs.ids().enumerate() {
            let reachable = data.stations.positions().filter(|&station| has_trunk(hub, station));
            let pipes: Vec<(usize, Variable)> = reachable
                .map(|station| (station, builder.binary("trunk", &[&id, data.stations.id(station)])))
                .collect();
            builder.rule(
                "one-trunk",
                &[&id],
                constraint!(pipes.iter().map(|pipe| pipe.1).sum::<Expression>() == hubs[hub]),
            );
            builder.rule(
                "max-devices",
                &[&id],
                constraint!(devices[hub] <= data.max_devices.min(most_devices) * hubs[hub]),
            );
            for &(station, pipe) in &pipes {
                builder.rule(
                    "closed-station",
                    &[&id, data.stations.id(station)],
                    constraint!(pipe <= stations[station]),
                );
                named[station] += pipe;
            }
            trunks.push(pipes);
        }
        for (station, named) in named.into_iter().enumerate() {
            builder.rule("station-named", &[data.stations.id(station)], constraint!(stations[station] <= named));
        }
        builder.rule("max-hubs", &[], constraint!(hubs.iter().sum::<Expression>() <= data.max_hubs));
        builder.rule("max-stations", &[], constraint!(stations.iter().sum::<Expression>() <= data.max_stations));
        Self { data, feeders, hubs, devices, stations, trunks, spares_devices: false }
    }

    fn decode(&self, values: &Values) -> Plan {
        let feeders: Vec<(usize, usize)> =
            self.feeders.decode(values, |_| true).into_iter().map(|(source, hub, _)| (source, hub)).collect();
        let mut loads = vec![0.0; self.hubs.len()];
        feeders.iter().for_each(|&(source, hub)| loads[hub] += self.data.inflow[source]);
        let devices = |hub: usize| {
            values.of(self.devices[hub]).min(if self.spares_devices {
                self.data.devices_for(loads[hub])
            } else {
                f64::INFINITY
            })
        };
        let trunk = |(hub, pipes): (usize, &Vec<(usize, Variable)>)| {
            Some((hub, pipes.iter().find(|pipe| values.is_set(pipe.1))?.0, devices(hub)))
        };
        self.data.plan(feeders, self.trunks.iter().enumerate().filter_map(trunk))
    }

    fn encode(&self, plan: &Plan) -> Option<Vec<(Variable, f64)>> {
        let data = self.data;
        let feeders: Option<Vec<_>> = plan
            .assignments
            .iter()
            .map(|row| Some((data.sources.find(&row.source)?, data.hubs.find(&row.hub)?, 1.0)))
            .collect();
        let open = data.hubs.flags(plan.hubs.iter().map(|hub| &hub.id));
        let mut stated = self.feeders.encode(&feeders?)?;
        stated.extend(self.hubs.iter().copied().zip(open.into_iter().map(flag)).filter(|_| !plan.hubs.is_empty()));
        for row in &plan.hubs {
            let hub = data.hubs.find(&row.id)?;
            stated.extend((!row.devices.is_nan()).then_some((self.devices[hub], row.devices)));
            if !row.station.is_empty() {
                stated.push((
                    self.trunks[hub].iter().find(|pipe| Some(pipe.0) == data.stations.find(&row.station))?.1,
                    1.0,
                ));
            }
        }
        Some(stated)
    }

    /// The hubs around a random source or, now and then, all hubs of the stations there but not their sources.
    fn neighbourhood(&self, values: &Values, size: usize, random: &mut Random) -> Vec<Variable> {
        let km = self.data.feeder_km.row(random.random_range(0..self.data.sources.len()));
        let mut nearest: Vec<usize> = self.data.hubs.positions().collect();
        nearest.sort_by(|&a, &b| km[a].total_cmp(&km[b]));
        let (mut is_free, mut free) = (vec![false; nearest.len()], self.stations.clone());
        let regrouped = if random.random_bool(0.5) { 4 * size } else { 2 * size };
        for (rank, &hub) in nearest.iter().enumerate().take(regrouped) {
            is_free[hub] = rank < 2 * size;
            if is_free[hub] || values.is_set(self.hubs[hub]) {
                free.extend(
                    self.trunks[hub]
                        .iter()
                        .map(|pipe| pipe.1)
                        .chain([self.devices[hub]])
                        .chain(is_free[hub].then_some(self.hubs[hub])),
                );
            }
        }
        free.extend(self.feeders.arcs.iter().flatten().filter(|arc| is_free[arc.0]).map(|arc| arc.1));
        free
    }

    pub fn into_encoding(self, builder: Builder, cost: Expression) -> Encoding<'a, Plan> {
        let facilities: Vec<_> = self
            .data
            .hubs
            .ids()
            .chain(self.data.stations.ids())
            .zip(self.hubs.iter().chain(&self.stations).copied())
            .collect();
        let this = Rc::new(self);
        let (decoder, encoder) = (this.clone(), this.clone());
        Encoding::new(builder, [cost], move |values| decoder.decode(values))
            .with_facilities(facilities)
            .with_encoder(move |plan| encoder.encode(plan))
            .with_neighbourhood(move |values, size, random| this.neighbourhood(values, size, random))
    }
}

pub fn formulate<'a>(data: &'a Underground, task: &Task) -> Result<Encoding<'a, Plan>> {
    build(data, task, None)
}

/// The plans with just these trunk pipes: for each hub its station, or none if it is closed.
pub fn with_trunks<'a>(data: &'a Underground, task: &Task, station_of: &[Option<usize>]) -> Result<Encoding<'a, Plan>> {
    build(data, task, Some(station_of))
}

fn build<'a>(data: &'a Underground, task: &Task, station_of: Option<&[Option<usize>]>) -> Result<Encoding<'a, Plan>> {
    let has_feeder =
        |source: usize, hub: usize| data.has_feeder(source, hub) && station_of.is_none_or(|given| given[hub].is_some());
    let has_trunk = |hub: usize, station: usize| {
        station_of.map_or_else(|| data.has_trunk(hub, station), |given| given[hub] == Some(station))
    };
    let (total, room) = (data.total_inflow(), data.hub_room().min(data.total_inflow()));
    let arcs: Vec<Vec<usize>> = data
        .sources
        .positions()
        .map(|source| data.hubs.positions().filter(|&hub| has_feeder(source, hub)).collect())
        .collect();
    let trunks = data.trunk_km.values().iter().filter(|&&km| within(km, data.station_radius)).count();
    let mut builder = Builder::new(Allocation::SIZE_PER_ARC * arcs.iter().map(Vec::len).sum::<usize>() + 14 * trunks)?;
    let most_devices = data.useful_devices(room, task);
    let decisions = Decisions::new(data, &mut builder, &arcs, has_trunk, most_devices);
    let Decisions { feeders, hubs, devices, stations, trunks, .. } = &decisions;

    let mut cost = feeders.total(|source, hub| data.feeder_charge(source, hub)) + data.handling_cost * total;
    let (mut received, mut flows) = (vec![Expression::default(); stations.len()], vec![Vec::new(); hubs.len()]);
    for (hub, load) in feeders.loads().into_iter().enumerate() {
        let (id, mut sent) = (data.hubs.id(hub), Expression::default());
        for &(station, pipe) in &trunks[hub] {
            let ids = [id, data.stations.id(station)];
            let flow = builder.continuous("flow", &ids, room);
            builder.rule("trunk-capacity", &ids, constraint!(flow <= room * pipe));
            cost += data.trunk_charge(hub, station) * pipe + data.tonne_charge(hub, station) * flow;
            sent += flow;
            flows[hub].push((station, flow));
            received[station] += flow;
        }
        builder.rule("balance", &[id], constraint!(sent.clone() == load));
        builder.rule("device-capacity", &[id], constraint!(sent <= data.device_capacity.min(total) * devices[hub]));
        cost += data.device_cost / data.lifetime * devices[hub];
    }
    for (station, received) in received.into_iter().enumerate().filter(|&(station, _)| data.reaches_plants(station)) {
        builder.rule(
            "station-capacity",
            &[data.stations.id(station)],
            constraint!(received <= data.station_capacity.min(total) * stations[station]),
        );
        cost += data.station_charge(station) * stations[station];
    }
    for (rule, variables, size) in [
        ("enough-hubs", hubs, room),
        ("enough-stations", stations, data.station_capacity),
        ("enough-devices", devices, data.device_capacity),
    ] {
        builder.rule(
            rule,
            &[],
            constraint!(variables.iter().sum::<Expression>() >= units_to_hold(total, size).min(1e9)),
        );
    }
    // Each given hub has all the devices it may; the plan keeps those that it needs.
    for (hub, station) in station_of.into_iter().flatten().enumerate() {
        for (variable, value) in [(hubs[hub], 1.0), (devices[hub], most_devices)] {
            let column = builder.milp.column(variable);
            builder.milp.program.fix(column, value * flag(station.is_some()));
        }
    }
    let (feeders, hubs, devices) = (feeders.clone(), hubs.clone(), devices.clone());
    let pack = move |fractional: &Fractional| {
        let values = fractional.milp.values(fractional.values);
        let most = |hub: usize| room.min(values.of(devices[hub]) * data.device_capacity.min(total));
        let bin = |hub: usize| {
            values.is_set(hubs[hub]).then(|| Bin { least: 0.0, most: most(hub), carriers: flows[hub].clone() })
        };
        feeders
            .packing(data.hubs.positions().map(bin).collect(), vec![data.station_capacity; data.stations.len()])
            .pack(fractional)
    };
    Ok(Decisions { spares_devices: station_of.is_some(), ..decisions }.into_encoding(builder, cost).with_rounding(pack))
}
