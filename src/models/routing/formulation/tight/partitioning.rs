//! Collection as a choice among whole trips: set partitioning.

use std::rc::Rc;

use good_lp::{Expression, Variable, constraint};
use rustc_hash::FxHashMap;
use wasteopt_base::Id;
use wasteopt_solver::program::Builder;

use crate::models::routing::data::{Route, Routing};
use crate::models::routing::formulation::common::Collections;

pub fn size(routes: &[Route]) -> usize {
    routes.iter().map(|route| route.bins.len() + 8).sum()
}

/// A trip without its order: among trips through the same bins, only the quickest matters.
fn key(route: &Route) -> (usize, Vec<usize>) {
    let mut bins = route.bins.clone();
    bins.sort_unstable();
    (route.vehicle, bins)
}

/// Each route must keep the windows and its vehicle's capacity.
pub fn add<'a>(data: &'a Routing, builder: &mut Builder, routes: Vec<Route>) -> Collections<'a> {
    let mut all = Collections::none(data);
    let [mut visits, mut trips] =
        [data.bins.len(), data.vehicles.len()].map(|count| vec![Expression::default(); count]);
    let mut chosen: Vec<Variable> = Vec::new();
    for route in &routes {
        let ids: Vec<&Id> = [data.vehicle_nodes.id(route.vehicle)]
            .into_iter()
            .chain(route.bins.iter().map(|&bin| data.bin_nodes.id(bin)))
            .collect();
        let (x, centre) = (builder.binary("trip", &ids), data.vehicles[route.vehicle].centre);
        all.time.add_mul(data.driving(route.vehicle, route.bins.iter().copied()), x);
        all.trips += x;
        all.received[centre].add_mul(data.weight(&route.bins), x);
        all.used[centre].add_mul(f64::from(!route.bins.is_empty()), x);
        trips[route.vehicle] += x;
        route.bins.iter().for_each(|&bin| visits[bin] += x);
        chosen.push(x);
    }
    data.limit_visits(builder, visits);
    for vehicle in data.fleet(true) {
        builder.rule(
            "fleet",
            &[data.vehicle_nodes.id(vehicle)],
            constraint!(std::mem::take(&mut trips[vehicle]) <= data.vehicles[vehicle].count),
        );
    }
    let columns: Rc<[(Route, Variable)]> = routes.into_iter().zip(chosen).collect();
    let known = columns.clone();
    let encode = move |routes: &[Route]| {
        let mut wanted = FxHashMap::<_, usize>::default();
        routes.iter().for_each(|route| *wanted.entry(key(route)).or_default() += 1);
        let mut take =
            |route: &Route| wanted.get_mut(&key(route)).filter(|left| **left > 0).map(|left| *left -= 1).is_some();
        let stated = known.iter().map(|(route, x)| (*x, f64::from(take(route)))).collect();
        wanted.values().all(|&left| left == 0).then_some(stated)
    };
    let decode = Box::new(move |values: &wasteopt_solver::program::Values| {
        columns.iter().filter(|column| values.is_set(column.1)).map(|column| column.0.clone()).collect()
    });
    Collections { decode, encode: Box::new(encode), ..all }
}

/// The quickest of the trips that serve the same bins with the same vehicle.
pub fn distinct(data: &Routing, routes: impl IntoIterator<Item = Route>) -> Vec<Route> {
    let mut best = indexmap::IndexMap::<_, (f64, Route), rustc_hash::FxBuildHasher>::default();
    for route in routes {
        let minutes = data.driving(route.vehicle, route.bins.iter().copied());
        let kept = best.entry(key(&route)).or_insert_with(|| (minutes, route.clone()));
        if minutes < kept.0 {
            *kept = (minutes, route);
        }
    }
    best.into_values().map(|(_, route)| route).collect()
}
