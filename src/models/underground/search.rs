//! A greedy first plan, for the MILP's neighbourhoods to improve.

use super::data::Underground;
use super::plan::Plan;
use super::tight;
use crate::engine::{Effort, Milp, Run, Task};
use crate::error::Result;

pub fn search(data: &Underground, run: &Run<Plan>, effort: Effort, stream: u64) -> Result<()> {
    // The more reluctant it is to open facilities, the likelier it keeps to their limits.
    for reluctance in [1.0, 10.0, 1e4] {
        greedy(data, run.task(), reluctance).and_then(|plan| run.offer(plan));
    }
    Milp::new(&tight::formulate(data)?, run).search(effort, stream)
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
