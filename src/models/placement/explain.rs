//! Infeasibilities that need no solver.

use wasteopt_base::text::{count, number};
use wasteopt_solver::run::Task;

use super::data::Placement;
use crate::models::contract::{Audit, Phrasing};
use crate::models::shared::shortage::{self, Tier};

pub fn obstacles(data: &Placement, task: &Task, phrasing: &Phrasing) -> Vec<String> {
    let fewest = if data.direct_haul { data.min_stations } else { data.min_stations.max(1.0) };
    if fewest > data.max_stations {
        let fewest = count(fewest as usize, "station");
        return vec![format!("At least {fewest} must open, but max_stations is {}. Raise it.", data.max_stations)];
    }
    let mut reasons = match data.anywhere {
        Some(_) if data.direct_haul => Vec::new(),
        Some(terms) => of_stations_anywhere(data, terms.capacity, phrasing),
        None => of_given_stations(data, task, phrasing),
    };
    if !data.landfills.is_empty() {
        let available = data.landfill_capacity.iter().sum();
        let cure = "Add a landfill, or raise the capacities.";
        reasons.extend(shortage::of_capacity(
            "all landfills",
            available,
            data.total_waste(),
            &phrasing.per_day(),
            cure,
        ));
    }
    reasons
}

/// The stations, each with this capacity, are too few for all the waste or too small for one source.
fn of_stations_anywhere(data: &Placement, capacity: f64, phrasing: &Phrasing) -> Vec<String> {
    let total = data.total_waste();
    let available = data.max_stations * capacity;
    let holder = format!("the {} stations that max_stations allows", data.max_stations);
    let cure = if capacity > 0.0 { "Raise max_stations or `capacity`." } else { "Raise `capacity`." };
    let mut reasons = Vec::from_iter(shortage::of_capacity(&holder, available, total, &phrasing.per_day(), cure));
    if data.whole {
        let cure = if Audit::holds(total, available) { "Raise it, or set `assignment: split`." } else { "Raise it." };
        let too_large = data.sources.positions().filter(|&source| !Audit::holds(data.waste[source], capacity));
        reasons.extend(shortage::each_of(too_large.map(|source| {
            let id = data.sources.id(source);
            let waste = number(data.waste[source]) + &phrasing.per_day();
            format!("Source {id} has {waste}, but a station's capacity is {}. {cure}", number(capacity))
        })));
    }
    reasons
}

fn of_given_stations(data: &Placement, task: &Task, phrasing: &Phrasing) -> Vec<String> {
    let stations = Tier { name: "station", nodes: &data.stations, first: 0, most: data.max_stations, task, phrasing };
    let mut reasons = Vec::new();
    let usable = stations.usable().count();
    if data.min_stations > usable as f64 {
        reasons.push(format!(
            "min_stations is {}, but only {usable} can open. Lower it, or add or reopen candidates.",
            data.min_stations
        ));
    }
    reasons.extend(stations.too_many_fixed());
    // What can go straight to a landfill needs no station.
    let needs_station = |&source: &usize| data.gates().all(|gate| data.collection_to(source, gate).is_infinite());
    let dependent = || data.sources.positions().filter(needs_station);
    let capacity = |station: usize| data.terms[station].capacity;
    reasons.extend(stations.shortage(
        capacity,
        dependent().map(|source| data.waste[source]).sum(),
        &phrasing.per_day(),
    ));
    let room = |source, station| data.collection_to(source, station).is_finite().then(|| capacity(station));
    reasons.extend(shortage::stranded(
        dependent(),
        &data.sources,
        &data.waste,
        &stations,
        data.whole,
        &data.reach,
        room,
    ));
    reasons
}
