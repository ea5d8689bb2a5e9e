//! A plan without the tanks that carry nothing.

use wasteopt_solver::run::Task;

use super::data::Sizing;
use super::plan::Plan;
use crate::models::shared::idle::needed_stations;
use crate::models::shared::units_to_hold;

pub fn without_idle_tanks(data: &Sizing, plan: &Plan, task: &Task) -> Option<Plan> {
    let must_stay = |station: usize| task.fixed(station) == Some(true);
    let km = |source: usize, station: usize| data.collection_km.at(source, station);
    let (mut lacks_a_tank, assignments) =
        needed_stations(&plan.assignments, (&data.sources, &data.waste), &data.stations, must_stay, km)?;
    let mut hauls = plan.hauls.clone();
    for haul in &mut hauls {
        haul.tanks = haul.tanks.min(units_to_hold(haul.tonnes, data.tank));
        lacks_a_tank[data.stations.find(&haul.station)?] &= haul.tanks == 0.0;
    }
    // It takes a tank to be open.
    for haul in &mut hauls {
        if std::mem::take(&mut lacks_a_tank[data.stations.find(&haul.station)?]) {
            haul.tanks = 1.0;
        }
    }
    hauls.retain(|haul| haul.tanks > 0.0);
    (hauls != plan.hauls).then_some(Plan { assignments, hauls })
}
