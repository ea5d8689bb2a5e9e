//! Bounds that only count: the shifts that the work needs, and the cheapest way into each bin.

use wasteopt_solver::run::Task;

use crate::models::collection::data::{Collection, Figures, Vehicle};
use crate::models::shared::units_to_hold;

/// The fewest shifts of all days together, if the trucks drive at least these minutes.
pub fn fewest_shifts(data: &Collection, task: &Task, driving: f64) -> f64 {
    let fleet = data.fleet(task);
    let most =
        |limit: &dyn Fn(&Vehicle) -> f64| fleet.iter().map(|&row| limit(&data.vehicles[row])).fold(0.0, f64::max);
    let unloading = data.usable_sites(task).into_iter().map(|site| data.hours[site].service).reduce(f64::min);
    let work =
        data.over_visits(|bin| data.hours[bin].service) + driving + unloading.unwrap_or(0.0) * fewest_trips(data, task);
    let needs = [
        (data.total_weight(), most(&|vehicle| vehicle.daily_capacity)),
        (data.total_visits() as f64, most(&|vehicle| vehicle.max_stops)),
        (work, most(&|vehicle| data.most_work(vehicle))),
    ];
    let most_visits = data.visits.iter().copied().max().unwrap_or(0) as f64;
    needs
        .into_iter()
        .filter(|&(_, room)| room > 0.0)
        .map(|(amount, room)| units_to_hold(amount, room))
        .fold(most_visits, f64::max)
}

/// Of all days together. A trip ends with an unloading.
pub fn fewest_trips(data: &Collection, task: &Task) -> f64 {
    let room = |row: usize| data.vehicles[row].capacity.min(data.vehicles[row].daily_capacity);
    let room = data.fleet(task).into_iter().map(room).fold(0.0, f64::max);
    let most_visits = data.visits.iter().copied().max().unwrap_or(0) as f64;
    if room > 0.0 { units_to_hold(data.total_weight(), room).max(most_visits) } else { most_visits }
}

/// The least fees of any plan.
pub fn least_fees(data: &Collection, task: &Task) -> f64 {
    data.usable_sites(task).into_iter().map(|site| data.fees[site]).reduce(f64::min).unwrap_or(0.0)
        * data.total_weight()
}

/// No plan within the task's fixed facilities is below these in any objective, if it drives at least these minutes.
pub fn least_figures(data: &Collection, task: &Task, driving: f64) -> Figures {
    let fleet = data.fleet(task);
    let least =
        |cost: fn(&Vehicle) -> f64| fleet.iter().map(|&row| cost(&data.vehicles[row])).reduce(f64::min).unwrap_or(0.0);
    let shifts = fewest_shifts(data, task, driving);
    let cost = least_fees(data, task)
        + shifts * least(|vehicle| vehicle.shift_cost)
        + driving * least(|vehicle| vehicle.minute_cost);
    let wanted_depots = data.depot_nodes().filter(|&depot| data.fixed(task, depot) == Some(true)).count();
    Figures { cost, time: driving, vehicles: (shifts / data.days as f64).ceil().max(wanted_depots as f64) }
}
