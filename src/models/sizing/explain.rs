//! Infeasibilities that need no solver.

use wasteopt_base::text::{count, number};
use wasteopt_solver::run::Task;

use super::data::{Rule, Sizing};
use crate::models::contract::Audit;
use crate::models::shared::shortage::{self, Tier};
use crate::models::shared::{units_to_hold, units_within};

pub fn obstacles(data: &Sizing, task: &Task) -> Vec<String> {
    let (stations, total) =
        (Tier { name: "station", nodes: &data.stations, first: 0, most: f64::INFINITY, task }, data.total_waste());
    let room = |station: usize| data.tank * units_within(data.capacity[station], data.tank);
    let mut reasons = Vec::from_iter(stations.shortage(room, total, " t/day in whole tanks"));
    reasons.extend(shortage::of_capacity(
        "all disposal sites",
        data.site_capacity.iter().sum(),
        total,
        " t/day",
        "Add a site, or raise the capacities.",
    ));
    let reach =
        |source: usize, station: usize| data.collection_km.at(source, station).is_finite().then(|| room(station));
    reasons.extend(shortage::stranded(&data.sources, &data.waste, &stations, data.rule != Rule::Split, reach));
    for station in
        data.stations.positions().filter(|&station| task.fixed(station) == Some(true) && room(station) == 0.0)
    {
        let (id, capacity, tank) = (data.stations.id(station), number(data.capacity[station]), number(data.tank));
        reasons.push(format!("--open asks for {id}, but its capacity of {capacity} t/day is below one tank of {tank} t. Raise it, or leave it closed."));
    }
    let tanks = units_to_hold(total, data.tank).max(1.0).max(stations.fixed(true).len() as f64);
    if !Audit::holds(tanks * data.min_load * data.tank, total) {
        let fewest = units_to_hold(total, data.tank).max(1.0);
        let cures = [
            Some("lower min_load"),
            (total > 0.0).then_some("use smaller tanks"),
            Audit::holds(fewest * data.min_load * data.tank, total).then_some("ask --open for fewer stations"),
        ];
        let cure = shortage::one_of(cures.into_iter().flatten());
        let (tanks, least, total) =
            (count(tanks as usize, "tank"), number(tanks * data.min_load * data.tank), number(total));
        reasons.push(format!(
            "It takes {tanks}, which min_load fills with at least {least} t/day, but there are only {total}. {cure}"
        ));
    }
    if reasons.is_empty() && data.budget.is_finite() {
        let cheapest_tank = stations
            .usable()
            .flat_map(|station| data.sites.positions().map(move |site| data.tank_cost(station, site)))
            .fold(f64::INFINITY, f64::min);
        let cheapest_way = |source: usize| {
            data.waste[source]
                * stations.usable().map(|station| data.tonne_cost(source, station)).fold(f64::INFINITY, f64::min)
        };
        let least = tanks * cheapest_tank + data.sources.positions().map(cheapest_way).sum::<f64>();
        if least.is_finite() && !Audit::holds(least, data.budget) {
            reasons.push(format!("The budget is {}, but no plan can cost less than {}. Raise it, or solve without it to see the least cost.", number(data.budget), number(least)));
        }
    }
    reasons
}
