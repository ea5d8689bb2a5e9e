//! A plan without the stations that serve nobody.

use wasteopt_solver::run::Task;

use super::check::examine;
use super::data::Placement;
use super::plan::Plan;
use crate::models::shared::idle::needed_stations;

pub fn without_idle_stations(data: &Placement, plan: &Plan, task: &Task) -> Option<Plan> {
    let stations = examine(data, plan).stations;
    let must_stay = |station: usize| task.fixed(station) == Some(true);
    // Only sources without waste move, and where stations stand anywhere they reach all.
    let km = |source: usize, station: usize| match data.anywhere {
        Some(_) => data.geography.straight(&data.sources[source], &stations[station]).unwrap_or(0.0),
        None => data.collection.at(source, station),
    };
    let (is_needed, assignments) =
        needed_stations(&plan.assignments, (&data.sources, &data.waste), &stations, must_stay, km)?;
    let mut surplus = plan.stations.len().saturating_sub(data.min_stations as usize);
    let mut lean = Plan { assignments, ..plan.clone() };
    lean.stations.retain(|station| {
        let is_idle = surplus > 0 && stations.find(&station.id).is_some_and(|station| !is_needed[station]);
        surplus -= usize::from(is_idle);
        !is_idle
    });
    (lean.stations.len() < plan.stations.len()).then_some(lean)
}
