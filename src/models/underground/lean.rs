//! A plan without the hubs that serve nobody and the devices that no load needs.

use wasteopt_solver::run::Task;

use super::check::examine;
use super::data::Underground;
use super::plan::Plan;

pub fn without_idle_hubs(data: &Underground, plan: &Plan, task: &Task) -> Option<Plan> {
    let seen = examine(data, plan);
    let mut is_needed: Vec<bool> = data.hubs.positions().map(|hub| task.fixed(hub) == Some(true)).collect();
    for &(_, hub) in &seen.feeders {
        is_needed[hub] = true;
    }
    // A station is open only through a hub that names it.
    for station in data.stations.positions().filter(|&station| task.fixed(data.hubs.len() + station) == Some(true)) {
        let hubs = seen.trunks.iter().filter(|trunk| trunk.1 == station).map(|trunk| trunk.0);
        if let Some(hub) = hubs.max_by_key(|&hub| is_needed[hub]) {
            is_needed[hub] = true;
        }
    }
    let trunks = seen.trunks.iter().filter(|trunk| is_needed[trunk.0]);
    let trunks =
        trunks.map(|&(hub, station, devices)| (hub, station, devices.min(data.devices_for(seen.hub_load[hub]))));
    Some(data.plan(seen.feeders.iter().copied(), trunks)).filter(|lean| lean != plan)
}
