//! Infeasibilities that need no solver.

use wasteopt_base::text::{count, number};
use wasteopt_solver::run::Task;

use super::data::Sizing;
use crate::models::contract::{Audit, Phrasing};
use crate::models::shared::shortage::{self, Tier};

pub fn obstacles(data: &Sizing, task: &Task, phrasing: &Phrasing) -> Vec<String> {
    let stations = Tier { name: "station", nodes: &data.stations, first: 0, most: f64::INFINITY, task, phrasing };
    let mut reasons = too_little_room(data, &stations);
    reasons.extend(fixed_open_without_a_tank(data, &stations));
    // Each station that `--open` asks for has one.
    let fewest_tanks = data.fewest_tanks().max(stations.fixed_open().count() as f64);
    reasons.extend(too_little_waste(data, fewest_tanks, phrasing));
    if reasons.is_empty() && data.budget.is_finite() {
        reasons.extend(too_small_a_budget(data, &stations, fewest_tanks));
    }
    reasons
}

/// At the stations, at the sites, or within one source's reach.
fn too_little_room(data: &Sizing, stations: &Tier) -> Vec<String> {
    let total = data.total_waste();
    let room = |station: usize| data.tank * data.tanks_allowed(station);
    let per_day = stations.phrasing.per_day();
    let mut reasons = Vec::from_iter(stations.shortage(room, total, &format!("{per_day} in whole tanks")));
    let at_sites = data.site_capacity.iter().sum();
    let cure = "Add a site, or raise the capacities.";
    reasons.extend(shortage::of_capacity("all disposal sites", at_sites, total, &per_day, cure));
    let room_in_reach = |source, station| data.collection_km.at(source, station).is_finite().then(|| room(station));
    reasons.extend(shortage::stranded(
        data.sources.positions(),
        &data.sources,
        &data.waste,
        stations,
        data.is_whole(),
        &data.reach,
        room_in_reach,
    ));
    reasons
}

fn fixed_open_without_a_tank(data: &Sizing, stations: &Tier) -> Vec<String> {
    let Phrasing { opener, weight } = stations.phrasing;
    let reason = |station: usize| {
        format!(
            "{opener} asks for {}, but its capacity of {} {weight}/day is below one tank of {} {weight}. \
             Raise it, or leave it closed.",
            data.stations.id(station),
            number(data.capacity[station]),
            number(data.tank)
        )
    };
    stations.fixed_open().filter(|&station| data.tanks_allowed(station) == 0.0).map(reason).collect()
}

/// The waste does not fill this many tanks to their minimum load.
fn too_little_waste(data: &Sizing, tanks: f64, phrasing: &Phrasing) -> Option<String> {
    let Phrasing { opener, weight } = phrasing;
    let open_fewer = format!("ask {opener} for fewer stations");
    let total = data.total_waste();
    let least_load = |tanks: f64| tanks * data.min_load * data.tank;
    if Audit::holds(least_load(tanks), total) {
        return None;
    }
    let mut cures = vec!["lower min_load"];
    if total > 0.0 {
        cures.push("use smaller tanks");
    }
    if Audit::holds(least_load(data.fewest_tanks()), total) {
        cures.push(&open_fewer);
    }
    Some(format!(
        "It takes {}, which min_load fills with at least {} {weight}/day, but there are only {}. {}",
        count(tanks as usize, "tank"),
        number(least_load(tanks)),
        number(total),
        shortage::one_of(&cures)
    ))
}

/// No plan costs less than this many of the cheapest tank, with each source at its cheapest station.
fn too_small_a_budget(data: &Sizing, stations: &Tier, tanks: f64) -> Option<String> {
    let cheapest_tank = stations
        .usable()
        .flat_map(|station| data.sites.positions().map(move |site| data.tank_cost(station, site)))
        .fold(f64::INFINITY, f64::min);
    let cheapest_way = |source: usize| {
        let per_tonne = stations.usable().map(|station| data.tonne_cost(source, station));
        data.waste[source] * per_tonne.fold(f64::INFINITY, f64::min)
    };
    let least = tanks * cheapest_tank + data.sources.positions().map(cheapest_way).sum::<f64>();
    if !least.is_finite() || Audit::holds(least, data.budget) {
        return None;
    }
    Some(format!(
        "The budget is {}, but no plan can cost less than {}. Raise it, or solve without it to see the least cost.",
        number(data.budget),
        number(least)
    ))
}
