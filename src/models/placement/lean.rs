//! A plan without the stations that serve nobody.

use wasteopt_solver::run::Task;

use super::check::examine;
use super::data::Placement;
use super::plan::Plan;
use crate::models::shared::idle::{Needed, needed_stations};

/// Closes as many idle stations as `min_stations` allows; `None` if that is none.
pub fn without_idle_stations(data: &Placement, plan: &Plan, task: &Task) -> Option<Plan> {
    let stations = examine(data, plan).stations;
    // Only sources without waste move, and where stations stand anywhere they reach all.
    let km = |source: usize, station: usize| match data.anywhere {
        Some(_) => data.geography.straight(&data.sources[source], &stations[station]).unwrap_or(0.0),
        None => data.collection_to(source, station),
    };
    let Needed { is_needed, assignments } =
        needed_stations(&plan.assignments, &data.sources, &data.waste, &stations, task, km)?;
    let mut surplus = plan.stations.len().saturating_sub(data.min_stations as usize);
    let mut kept = Vec::new();
    for station in &plan.stations {
        let is_idle = stations.find(&station.id).is_some_and(|station| !is_needed[station]);
        if is_idle && surplus > 0 {
            surplus -= 1;
        } else {
            kept.push(station.clone());
        }
    }
    (kept.len() < plan.stations.len()).then(|| Plan { stations: kept, assignments, ..plan.clone() })
}
