//! A plan without the hubs that serve nobody and the devices that no load needs.

use wasteopt_solver::run::Task;

use super::check::{Examined, Trunk, examine};
use super::data::Underground;
use super::plan::Plan;

/// `None` if the plan has neither.
pub fn without_idle_hubs(data: &Underground, plan: &Plan, task: &Task) -> Option<Plan> {
    let seen = examine(data, plan);
    let is_needed = needed_hubs(data, &seen, task);
    let feeders = seen.feeders.iter().map(|feeder| (feeder.source, feeder.hub));
    let with_needed_devices =
        |&Trunk { hub, station, devices }: &Trunk| (hub, station, devices.min(data.devices_for(seen.hub_load[hub])));
    let trunks = seen.trunks.iter().filter(|trunk| is_needed[trunk.hub]).map(with_needed_devices);
    let lean = data.plan(feeders, trunks);
    (lean != *plan).then_some(lean)
}

/// For each hub, whether it serves a source or keeps a facility open that the task fixes.
fn needed_hubs(data: &Underground, seen: &Examined, task: &Task) -> Vec<bool> {
    let mut is_needed: Vec<bool> = data.hubs.positions().map(|hub| task.fixed(hub) == Some(true)).collect();
    for feeder in &seen.feeders {
        is_needed[feeder.hub] = true;
    }
    // A station is open only through a hub that names it, if possible one that is needed anyway.
    for station in data.stations.positions().filter(|&station| task.fixed(data.hubs.len() + station) == Some(true)) {
        let hubs = seen.trunks.iter().filter(|trunk| trunk.station == station).map(|trunk| trunk.hub);
        if let Some(hub) = hubs.max_by_key(|&hub| is_needed[hub]) {
            is_needed[hub] = true;
        }
    }
    is_needed
}
