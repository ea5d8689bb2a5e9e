//! Infeasibilities that need no solver.

use wasteopt_base::text::{list, number};
use wasteopt_solver::run::Task;

use super::data::Routing;
use crate::models::contract::{Audit, Phrasing};
use crate::models::shared::routes::ascent::shortest_times;
use crate::models::shared::routes::streets::Streets;
use crate::models::shared::shortage::{each_of, of_capacity};

pub fn obstacles(data: &Routing, task: &Task, phrasing: &Phrasing) -> Vec<String> {
    let fleet = data.available_fleet(task);
    let mut reasons = centres_without_vehicles(data, task, &fleet, phrasing);
    if fleet.is_empty() {
        reasons.extend(bins_without_vehicles(data));
        return reasons;
    }
    let reach = Reach::of(data, &fleet);
    reasons.extend(each_of(due_bins(data).filter_map(|bin| reach.obstacle(data, bin))));
    reasons.extend(collection_shortage(data, task, &fleet));
    reasons.extend(delivery_shortages(data));
    reasons
}

fn due_bins(data: &Routing) -> impl Iterator<Item = usize> + Clone {
    (0..data.bins.len()).filter(|&bin| data.bins[bin].must_be_emptied)
}

fn at_centre(data: &Routing, fleet: &[usize], centre: usize) -> impl Iterator<Item = usize> {
    fleet.iter().copied().filter(move |&vehicle| data.vehicles[vehicle].centre == centre)
}

fn centres_without_vehicles(data: &Routing, task: &Task, fleet: &[usize], phrasing: &Phrasing) -> Vec<String> {
    data.centres
        .positions()
        .filter(|&centre| task.fixed(centre) == Some(true) && at_centre(data, fleet, centre).next().is_none())
        .map(|centre| data.centres.id(centre))
        .map(|id| format!("{} asks for {id}, but it has no collecting vehicle. Give it one.", phrasing.opener))
        .collect()
}

fn bins_without_vehicles(data: &Routing) -> Option<String> {
    due_bins(data).next()?;
    let bins = list(due_bins(data).map(|bin| data.bin_nodes.id(bin)));
    Some(format!(
        "{bins} must be emptied, but no collecting vehicle can go out. \
         Add one with a `count` above 0 at a centre that is not closed."
    ))
}

/// The best that any vehicle of a fleet can do, in each respect on its own.
struct Reach {
    /// By bin: the least minutes from a centre, and back to one.
    there: Vec<f64>,
    back: Vec<f64>,
    room: f64,
    closes: f64,
}

impl Reach {
    fn of(data: &Routing, fleet: &[usize]) -> Self {
        let homes: Vec<usize> = fleet.iter().map(|&vehicle| data.home(vehicle)).collect();
        // The service at a bin on the way counts too.
        let via = |node: usize, drive: f64| data.window(node).step(drive);
        Self {
            there: shortest_times(data.bins.len(), &homes, |near, far| via(near, data.minutes.at(near, far))),
            back: shortest_times(data.bins.len(), &homes, |near, far| via(near, data.minutes.at(far, near))),
            room: fleet.iter().map(|&vehicle| data.trip_room(vehicle)).fold(0.0, f64::max),
            closes: homes.iter().map(|&home| data.window(home).closes()).fold(0.0, f64::max),
        }
    }

    /// Why no trip can empty this bin, if none can.
    fn obstacle(&self, data: &Routing, bin: usize) -> Option<String> {
        let id = data.bin_nodes.id(bin);
        let weight = data.bins[bin].weight;
        let window = data.window(bin);
        let arrival = self.there[bin];
        let home_again = window.departure(arrival) + self.back[bin];
        if !Audit::holds(weight, self.room) {
            let [weight, room] = [weight, self.room].map(number);
            Some(format!(
                "Bin {id} must be emptied and weighs {weight}, \
                 but the largest capacity of a vehicle with its centre is {room}. Raise it."
            ))
        } else if home_again.is_infinite() {
            Some(format!("Bin {id} must be emptied, but no links lead there from a centre and back. Add them."))
        } else if !Audit::holds(arrival, window.closes()) {
            let [closes, arrival] = [window.closes(), arrival].map(number);
            Some(format!(
                "The window of bin {id} closes at minute {closes}, \
                 but no truck can be there before {arrival}. Widen it."
            ))
        } else if !Audit::holds(home_again, self.closes) {
            let [home_again, closes] = [home_again, self.closes].map(number);
            Some(format!(
                "A truck that empties bin {id} is back at minute {home_again} at best, \
                 but the last centre closes at {closes}. Close later."
            ))
        } else {
            None
        }
    }
}

/// If the centres and their vehicles cannot take in all that must be emptied.
fn collection_shortage(data: &Routing, task: &Task, fleet: &[usize]) -> Option<String> {
    let due = data.due_weight();
    let carried_to = |centre: usize| data.fleet_room(at_centre(data, fleet, centre));
    let usable = || data.centres.positions().filter(|&centre| task.fixed(centre) != Some(false));
    let centres_suffice = Audit::holds(due, usable().map(|centre| data.centre_capacity[centre]).sum());
    let vehicles_suffice = Audit::holds(due, usable().map(carried_to).sum());
    let cure = match (centres_suffice, vehicles_suffice) {
        (true, true) => "Add vehicles at the centres that have room, or raise the capacity of the others.",
        (true, false) => {
            "Add vehicles, or raise their capacity. If your trucks unload and go on, use the model `collection`."
        }
        (false, true) => "Raise the centres' capacity; more vehicles would not help.",
        (false, false) => {
            "Raise the centres' capacity, and add vehicles. If your trucks unload and go on, use the model `collection`."
        }
    };
    let intake = data.centres.positions().map(|centre| carried_to(centre).min(data.centre_capacity[centre])).sum();
    of_capacity("the centres with their collecting vehicles", intake, due, "", cure)
}

/// If the plants or the delivering vehicles cannot take what `min_delivered` demands.
fn delivery_shortages(data: &Routing) -> Vec<String> {
    let owed = data.min_delivered * data.due_weight();
    let mut reasons = Vec::new();
    for kind in data.type_nodes.positions() {
        let holder = format!("the plants for {}", data.type_nodes.id(kind));
        let cure = "Give it more room in `plant_capacities`, or lower min_delivered.";
        reasons.extend(of_capacity(&holder, data.plant_room(kind), owed * data.types[kind].share, "", cure));
    }
    let carried = data.fleet_room(data.fleet(false)) + 0.0;
    let cure = "Add vehicles that deliver, or lower min_delivered.";
    reasons.extend(of_capacity("the delivering vehicles", carried, owed * data.sorted_share(), "", cure));
    reasons
}
