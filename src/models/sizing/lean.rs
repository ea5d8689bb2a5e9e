//! A plan without the tanks that carry nothing.

use wasteopt_solver::run::Task;

use super::data::Sizing;
use super::plan::Plan;
use crate::models::shared::idle::{Needed, needed_stations};
use crate::models::shared::units_to_hold;

/// Leaves each haul the tanks that its tonnes need; `None` if that changes nothing.
pub fn without_idle_tanks(data: &Sizing, plan: &Plan, task: &Task) -> Option<Plan> {
    let km = |source: usize, station: usize| data.collection_km.at(source, station);
    let Needed { is_needed, assignments } =
        needed_stations(&plan.assignments, &data.sources, &data.waste, &data.stations, task, km)?;
    let mut hauls = plan.hauls.clone();
    let mut has_a_tank = vec![false; data.stations.len()];
    for haul in &mut hauls {
        haul.tanks = haul.tanks.min(units_to_hold(haul.tonnes, data.tank));
        has_a_tank[data.stations.find(&haul.station)?] |= haul.tanks != 0.0;
    }
    // It takes a tank to be open.
    for haul in &mut hauls {
        let station = data.stations.find(&haul.station)?;
        if is_needed[station] && !has_a_tank[station] {
            haul.tanks = 1.0;
            has_a_tank[station] = true;
        }
    }
    hauls.retain(|haul| haul.tanks > 0.0);
    (hauls != plan.hauls).then_some(Plan { assignments, hauls })
}
