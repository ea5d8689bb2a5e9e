//! The model of Wan et al. (2024), Section 3.3, with each tank going to one site.
//!
//! Eqs. 13 and 14 are the distances and Eq. 17 the sizes of the sets, which are data. So is each source's waste, by
//! Eq. 20. Eq. 21 has no row, as it follows from Eqs. 7, 10 and 11.
//!
//! The rows that the tight formulation has too are in `common.rs`, with their repairs.

use std::rc::Rc;

use good_lp::{Variable, constraint};
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::Builder;
use wasteopt_solver::run::Task;

use super::common::Variables;
use crate::models::shared::Allocation;
use crate::models::shared::translation::encoding;
use crate::models::sizing::data::{Rule, Sizing};
use crate::models::sizing::plan::Plan;

pub fn formulate<'a>(data: &'a Sizing, task: &Task) -> Result<Encoding<'a, Plan>> {
    let mut builder = Builder::new(size(data))?;
    let b = &mut builder;
    let model = variables(data, b, task); // Eq. 16
    let q = built_capacities(&model, b);
    let loads = model.shares.loads();

    let cost = model.cost(); // Eqs. 1, 2, 3, 4 and 5
    let nuisance = model.nuisance(); // Eq. 6
    model.served_in_full(b); // Eq. 7
    for j in data.stations.positions() {
        model.balance(b, j, &loads[j]); // Eq. 8
        built_in_whole_tanks(&model, b, j, q[j]); // Eq. 9
        station_capacity(&model, b, j, q[j]); // Eq. 10
    }
    for tanks in &model.tanks {
        model.tank_capacity(b, tanks); // Eq. 11
        model.min_load(b, tanks); // Eq. 12
    }
    model.budget(b, &cost); // Eq. 15

    // In none of the paper's equations.
    model.site_capacities(b);
    model.nearest_station(b);
    open_stations_have_tanks(&model, b);
    tiny_sources_only_to_open(&model, b);

    Ok(encoding(builder, std::iter::once(cost).chain(nuisance), &Rc::new(model)))
}

/// Roughly the variables, rows and coefficients.
fn size(data: &Sizing) -> usize {
    // Each pair's row for the nearest station lists half of the stations, on average.
    let nearest_terms = if data.rule == Rule::Nearest { data.stations.len() / 2 } else { 0 };
    (Allocation::SIZE_PER_ARC + nearest_terms) * data.collection_km.values().len()
}

/// X(j), binary by Eq. 16, and p(i,j), s(j,k) and the tanks on every pair that has a link.
///
/// Departure: a station has no more tanks than can be of use, which leaves out no better plan.
fn variables<'a>(data: &'a Sizing, builder: &mut Builder, task: &Task) -> Variables<'a> {
    let x = data.stations.iter().map(|station| builder.binary("X", &[&station.id])).collect();
    let linked = |i: usize| data.stations.positions().filter(|&j| data.collection_km.at(i, j).is_finite()).collect();
    let arcs: Vec<Vec<usize>> = data.sources.positions().map(linked).collect();
    let most_tanks = data.stations.positions().map(|j| data.useful_tanks(j, task)).collect();
    Variables::new(data, builder, x, &arcs, most_tanks)
}

/// Q(j): the t/day that are built at each station.
fn built_capacities(model: &Variables, builder: &mut Builder) -> Vec<Variable> {
    let stations = &model.data.stations;
    stations.positions().map(|j| builder.continuous("Q", &[stations.id(j)], useful_capacity(model, j))).collect()
}

fn useful_capacity(model: &Variables, j: usize) -> f64 {
    model.data.tank * model.most_tanks[j]
}

/// Eq. 9: Q(j) = h(j) · Q₀.
fn built_in_whole_tanks(model: &Variables, builder: &mut Builder, j: usize, q: Variable) {
    let data = model.data;
    builder.rule("built", &[data.stations.id(j)], constraint!(q == data.tank * model.tank_count(j)));
}

/// Eq. 10: Q(j) ≤ Q(j,max) · X(j).
///
/// Departure: Q(j,max) is at most what can be of use, which keeps it finite for a station without a `capacity`.
fn station_capacity(model: &Variables, builder: &mut Builder, j: usize, q: Variable) {
    let most = model.data.capacity[j].min(useful_capacity(model, j));
    builder.rule("station-capacity", &[model.data.stations.id(j)], constraint!(q <= most * model.open[j]));
}

/// X(j) ≤ h(j). As printed, X(j) can be 1 for nothing, which would satisfy `--open` without a station.
fn open_stations_have_tanks(model: &Variables, builder: &mut Builder) {
    for (j, station) in model.data.stations.iter().enumerate() {
        builder.rule("open-has-tank", &[&station.id], constraint!(model.open[j] <= model.tank_count(j)));
    }
}

/// Eqs. 10 and 11 keep tonnes from a closed station, but not a source that has next to none.
fn tiny_sources_only_to_open(model: &Variables, builder: &mut Builder) {
    model.shares.tiny_sources_only_to_open(builder, |j| Some(model.open[j]));
}
