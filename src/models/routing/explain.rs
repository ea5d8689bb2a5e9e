//! Infeasibilities that need no solver.

use wasteopt_base::text::{list, number};
use wasteopt_solver::run::Task;

use super::data::Routing;
use crate::models::contract::Audit;
use crate::models::shared::shortage::{each_of, of_capacity};

/// The least minutes between the given centres and each bin, by any way through other bins.
fn shortest(data: &Routing, homes: &[usize], outward: bool) -> Vec<f64> {
    let leg = |near: usize, far: usize| if outward { data.minutes.at(near, far) } else { data.minutes.at(far, near) };
    let mut minutes: Vec<f64> = (0..data.bins.len())
        .map(|bin| homes.iter().map(|&home| leg(home, bin)).fold(f64::INFINITY, f64::min))
        .collect();
    let mut pending: Vec<usize> = (0..data.bins.len()).filter(|_| !data.is_metric).collect();
    while let Some(next) = (0..pending.len()).min_by(|&a, &b| minutes[pending[a]].total_cmp(&minutes[pending[b]])) {
        let via = pending.swap_remove(next);
        pending
            .iter()
            .for_each(|&bin| minutes[bin] = minutes[bin].min(minutes[via] + data.bins[via].service + leg(via, bin)));
    }
    minutes
}

pub fn obstacles(data: &Routing, task: &Task) -> Vec<String> {
    let fleet: Vec<usize> =
        data.fleet(true).filter(|&vehicle| task.fixed(data.vehicles[vehicle].centre) != Some(false)).collect();
    let of_centre =
        |centre: usize| fleet.iter().copied().filter(move |&vehicle| data.vehicles[vehicle].centre == centre);
    let due = || (0..data.bins.len()).filter(|&bin| data.bins[bin].must_be_emptied);
    let idle = data
        .centres
        .positions()
        .filter(|&centre| task.fixed(centre) == Some(true) && of_centre(centre).next().is_none());
    let mut reasons: Vec<String> = idle
        .map(|centre| {
            format!("--open asks for {}, but it has no collecting vehicle. Give it one.", data.centres.id(centre))
        })
        .collect();
    if fleet.is_empty() {
        reasons.extend(due().next().map(|_| {
            format!(
                "{} must be emptied, but no collecting vehicle can go out. Add one with a `count` above 0 at a centre that is not closed.",
                list(due().map(|bin| data.bin_nodes.id(bin)))
            )
        }));
        return reasons;
    }

    let homes: Vec<usize> = fleet.iter().map(|&vehicle| data.home(vehicle)).collect();
    let (there, back) = (shortest(data, &homes, true), shortest(data, &homes, false));
    let room = fleet.iter().map(|&vehicle| data.trip_room(vehicle)).fold(0.0, f64::max);
    let closes = fleet.iter().map(|&vehicle| data.closes[data.vehicles[vehicle].centre]).fold(0.0, f64::max);
    reasons.extend(each_of(due().filter_map(|position| {
        let (id, bin) = (data.bin_nodes.id(position), data.bins[position]);
        let home_again = there[position].max(bin.earliest) + bin.service + back[position];
        Some(if !Audit::holds(bin.weight, room) {
            format!("Bin {id} must be emptied and weighs {}, but the largest capacity of a vehicle with its centre is {}. Raise it.", number(bin.weight), number(room))
        } else if home_again.is_infinite() {
            format!("Bin {id} must be emptied, but no links lead there from a centre and back. Add them.")
        } else if !Audit::holds(there[position], bin.latest) {
            format!("The window of bin {id} closes at minute {}, but no truck can be there before {}. Widen it.", number(bin.latest), number(there[position]))
        } else if !Audit::holds(home_again, closes) {
            format!("A truck that empties bin {id} is back at minute {} at best, but the last centre closes at {}. Close later.", number(home_again), number(closes))
        } else {
            return None;
        })
    })));
    let carried_to = |centre: usize| {
        of_centre(centre).map(|vehicle| data.vehicles[vehicle].count * data.vehicles[vehicle].capacity).sum::<f64>()
    };
    let intake = |centre: usize| carried_to(centre).min(data.centre_capacity[centre]);
    let is_enough = |available: f64| Audit::holds(data.due_weight(), available);
    let usable = || data.centres.positions().filter(|&centre| task.fixed(centre) != Some(false));
    let cure = match (
        is_enough(usable().map(|centre| data.centre_capacity[centre]).sum()),
        is_enough(usable().map(carried_to).sum()),
    ) {
        (true, true) => "Add vehicles at the centres that have room, or raise the capacity of the others.",
        (true, false) => "Add vehicles, or raise their capacity.",
        (false, true) => "Raise the centres' capacity; more vehicles would not help.",
        (false, false) => "Raise the centres' capacity, and add vehicles.",
    };
    reasons.extend(of_capacity(
        "the centres with their collecting vehicles",
        data.centres.positions().map(intake).sum(),
        data.due_weight(),
        "",
        cure,
    ));

    let owed = data.min_delivered * data.due_weight();
    for (kind, of) in data.types.iter().enumerate() {
        let room = data.plants.positions().map(|plant| data.plant_capacity.at(plant, kind)).sum::<f64>() + 0.0;
        reasons.extend(of_capacity(
            &format!("the plants for {}", data.type_nodes.id(kind)),
            room,
            owed * of.share,
            "",
            "Give it more room in `plant_capacities`, or lower min_delivered.",
        ));
    }
    let carried =
        data.fleet(false).map(|vehicle| data.vehicles[vehicle].count * data.vehicles[vehicle].capacity).sum::<f64>()
            + 0.0;
    reasons.extend(of_capacity(
        "the delivering vehicles",
        carried,
        owed * data.types.iter().map(|kind| kind.share).sum::<f64>(),
        "",
        "Add vehicles that deliver, or lower min_delivered.",
    ));
    reasons
}
