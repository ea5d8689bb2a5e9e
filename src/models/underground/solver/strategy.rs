//! Which method runs when, and a greedy first plan.

use wasteopt_base::Result;
use wasteopt_solver::mip::Milp;
use wasteopt_solver::run::{Effort, Run, Task};

use super::dive::Diver;
use crate::models::underground::data::Underground;
use crate::models::underground::formulation::tight;
use crate::models::underground::plan::Plan;

/// Beyond this many feeder and trunk pipes, HiGHS does not get past the LP in a minute.
const MANY_PIPES: usize = 9000;

fn is_large(data: &Underground) -> bool {
    let within = |km: &wasteopt_data::Matrix, radius: f64| {
        km.values().iter().filter(|&&km| km <= radius && km.is_finite()).count()
    };
    within(&data.feeder_km, data.hub_radius) + within(&data.trunk_km, data.station_radius) > MANY_PIPES
}

pub fn prove(data: &Underground, run: &Run<Plan>) -> Result<()> {
    if let Some(mut diver) = Diver::new(data, run).filter(|_| is_large(data)) {
        (0..3).for_each(|_| diver.bound(2000));
        diver.search(6, &mut run.random(0))?;
    }
    Milp::new(&tight::formulate(data, run.task())?, run).prove(f64::INFINITY).map(drop)
}

pub fn search(data: &Underground, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
    // The more reluctant it is to open facilities, the likelier it keeps to their limits.
    for reluctance in [1.0, 10.0, 1e4] {
        greedy(data, run.task(), reluctance).and_then(|plan| run.offer(plan));
    }
    if let Some(mut diver) = Diver::new(data, run).filter(|_| data.sources.len() > 50) {
        diver.bound(1000);
        let patience = if effort == Effort::Opening {
            1
        } else if is_large(data) {
            20
        } else {
            3
        };
        diver.search(patience, &mut run.random(stream))?;
    }
    if run.is_over() || (effort == Effort::Opening && run.best().is_some()) {
        return Ok(());
    }
    Milp::new(&tight::formulate(data, run.task())?, run).search(effort, stream)
}

fn cheapest(options: impl Iterator<Item = usize>, cost: impl Fn(usize) -> f64) -> Option<usize> {
    options.min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
}

/// Sources with the fewest hubs in reach choose first, then the heaviest hubs choose their stations.
fn greedy(data: &Underground, task: &Task, reluctance: f64) -> Option<Plan> {
    let (room, first_station) = (data.hub_room(), data.hubs.len());
    let stations_of = |hub: usize| {
        data.stations
            .positions()
            .filter(move |&station| task.fixed(first_station + station) != Some(false) && data.has_trunk(hub, station))
    };
    let usable: Vec<bool> =
        data.hubs.positions().map(|hub| task.fixed(hub) != Some(false) && stations_of(hub).next().is_some()).collect();
    let mut sources: Vec<(usize, Vec<usize>)> = data
        .sources
        .positions()
        .map(|source| {
            (source, data.hubs.positions().filter(|&hub| usable[hub] && data.has_feeder(source, hub)).collect())
        })
        .collect();
    sources.sort_by_key(|(_, hubs)| hubs.len());
    let mut loads: Vec<Option<f64>> =
        data.hubs.positions().map(|hub| (task.fixed(hub) == Some(true)).then_some(0.0)).collect();
    let mut feeders = Vec::new();
    for (source, hubs) in sources {
        let fits = hubs.into_iter().filter(|&hub| loads[hub].unwrap_or(0.0) + data.inflow[source] <= room);
        let hub = cheapest(fits, |hub| {
            data.feeder_charge(source, hub)
                + if loads[hub].is_none() { 0.2 * reluctance * data.hub_cost / data.lifetime } else { 0.0 }
        })?;
        *loads[hub].get_or_insert(0.0) += data.inflow[source];
        feeders.push((source, hub));
    }
    feeders.sort_unstable();
    let mut hubs: Vec<(usize, f64)> =
        loads.into_iter().enumerate().filter_map(|(hub, load)| Some((hub, load?))).collect();
    hubs.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (mut received, mut trunks) = (vec![None; data.stations.len()], Vec::new());
    for (hub, load) in hubs {
        let fits = stations_of(hub).filter(|&station| received[station].unwrap_or(0.0) + load <= data.station_capacity);
        let opening = |station: usize| match (received[station], task.fixed(first_station + station)) {
            (Some(_), _) => 0.0,
            (None, Some(true)) => f64::MIN,
            (None, _) => reluctance * data.station_charge(station),
        };
        let station = cheapest(fits, |station| {
            data.trunk_charge(hub, station) + load * data.tonne_charge(hub, station) + opening(station)
        })?;
        *received[station].get_or_insert(0.0) += load;
        trunks.push((hub, station, data.devices_for(load)));
    }
    trunks.sort_by_key(|trunk| trunk.0);
    Some(data.plan(feeders, trunks))
}
