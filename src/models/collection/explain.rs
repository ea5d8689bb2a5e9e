//! Infeasibilities that need no solver.

use wasteopt_base::text::{count, number};
use wasteopt_solver::run::Task;

use super::data::{Collection, Vehicle};
use super::reach::Reach;
use crate::models::contract::{Audit, Phrasing};
use crate::models::shared::routes::driving::time_of_day;
use crate::models::shared::shortage::each_of;

pub fn obstacles(data: &Collection, task: &Task, phrasing: &Phrasing) -> Vec<String> {
    let fleet: Vec<&Vehicle> = data.fleet(task).into_iter().map(|row| &data.vehicles[row]).collect();
    let is_idle = |&depot: &usize| fleet.iter().all(|vehicle| vehicle.home != depot);
    let idle = data.depot_nodes().filter(|&depot| data.fixed(task, depot) == Some(true)).filter(is_idle);
    let mut reasons: Vec<String> = idle
        .map(|depot| format!("{} asks for {}, but it has no vehicle. Give it one.", phrasing.opener, data.id(depot)))
        .collect();
    if data.total_visits() == 0 {
        return reasons;
    }
    if fleet.is_empty() {
        reasons.push("No vehicle can go out. Add one with a `count` above 0 at a depot that is not closed.".to_owned());
    } else if data.usable_sites(task).is_empty() {
        reasons.push("Every unloading site is closed, so no truck can unload. Close fewer.".to_owned());
    } else {
        let reach = Reach::of(data, task, &Vec::from_iter(fleet.iter().map(|vehicle| vehicle.home)));
        reasons.extend(each_of(data.due_bins().filter_map(|bin| of_bin(data, task, &fleet, &reach, bin))));
        reasons.extend(shortages(data, &fleet));
    }
    reasons
}

/// Why no shift can empty a bin, even with the best of the fleet in each respect.
fn of_bin(data: &Collection, task: &Task, fleet: &[&Vehicle], reach: &Reach, bin: usize) -> Option<String> {
    let most = |figure: &dyn Fn(&Vehicle) -> f64| fleet.iter().map(|vehicle| figure(vehicle)).fold(f64::MIN, f64::max);
    let (id, hours, unit) = (data.bins.id(bin), data.hours[bin], &data.weight_unit);
    let room = most(&|vehicle| vehicle.capacity.min(vehicle.daily_capacity));
    let arrives = reach.there[bin] - most(&|vehicle| -data.hours[vehicle.home].earliest);
    let done = arrives.max(hours.earliest) + hours.service;
    let closes = most(&|vehicle| data.hours[vehicle.home].latest);
    let last_unloading = data.usable_sites(task).into_iter().map(|site| data.hours[site].latest).fold(0.0, f64::max);
    let (work, longest) = (reach.there[bin] + hours.service + reach.back[bin], most(&|vehicle| vehicle.max_shift));
    Some(if !Audit::holds(data.weights[bin], room) {
        let [weight, room] = [data.weights[bin], room].map(number);
        format!(
            "Bin {id} holds {weight} {unit}, but no vehicle has a capacity of more than {room}. Raise it, or add visits."
        )
    } else if work.is_infinite() {
        format!("No links lead from a depot to bin {id}, on to an unloading site and back. Add them.")
    } else if !Audit::holds(arrives, hours.latest) {
        let [latest, arrives] = [hours.latest, arrives].map(time_of_day);
        format!("The window of bin {id} closes at {latest}, but no truck can be there before {arrives}. Widen it.")
    } else if !Audit::holds(done, last_unloading) {
        let [done, last] = [done, last_unloading].map(time_of_day);
        format!(
            "Bin {id} is emptied by {done} at best, but the last unloading site closes at {last}. Keep one open later."
        )
    } else if !Audit::holds(done + reach.back[bin], closes) {
        let [back, closes] = [done + reach.back[bin], closes].map(time_of_day);
        format!(
            "A truck that empties bin {id} and unloads is back at {back} at best, but the last depot closes at {closes}. Close later."
        )
    } else if !Audit::holds(work, longest) {
        let [work, longest] = [work, longest].map(number);
        format!("A shift for bin {id} alone takes {work} minutes, but the longest max_shift is {longest}. Raise it.")
    } else {
        return None;
    })
}

/// What all shifts of all days together have too little room for.
fn shortages(data: &Collection, fleet: &[&Vehicle]) -> Vec<String> {
    let room = |limit: &dyn Fn(&Vehicle) -> f64| {
        data.days as f64 * fleet.iter().map(|vehicle| vehicle.count * limit(vehicle)).sum::<f64>()
    };
    let service = data.over_visits(|bin| data.hours[bin].service);
    let kinds = [
        (data.total_weight(), room(&|vehicle| vehicle.daily_capacity), &*data.weight_unit, "raise daily_capacity"),
        (data.total_visits() as f64, room(&|vehicle| vehicle.max_stops), "stops", "raise max_stops"),
        (service, room(&|vehicle| data.most_work(vehicle)), "minutes at the bins", "allow longer shifts"),
    ];
    let days = count(data.days, "day");
    let reason = |(needed, room, what, cure): (f64, f64, &str, &str)| {
        let [needed, room] = [needed, room].map(number);
        format!(
            "The rounds of {days} come to {needed} {what}, but all shifts have room for {room}. Add vehicles, or {cure}."
        )
    };
    kinds.into_iter().filter(|&(needed, room, ..)| !Audit::holds(needed, room)).map(reason).collect()
}
