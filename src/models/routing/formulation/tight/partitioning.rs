//! Collection as a choice among whole trips: set partitioning.

use std::iter::once;
use std::rc::Rc;

use good_lp::{Expression, Variable, constraint};
use rustc_hash::FxHashMap;
use wasteopt_base::Id;
use wasteopt_solver::program::{Builder, Values};

use crate::models::routing::data::{Route, Routing};
use crate::models::routing::formulation::common::collection::{Collections, visit_bins};

/// About how many variables and coefficients a trip adds, beside one for each of its bins.
const SIZE_PER_ROUTE: usize = 8;

/// Roughly what [`collect`] adds to the size of the MILP.
pub fn size(routes: &[Route]) -> usize {
    routes.iter().map(|route| route.bins.len() + SIZE_PER_ROUTE).sum()
}

struct Column {
    route: Route,
    chosen: Variable,
}

/// Each route must keep the windows and its vehicle's capacity, as no row does.
pub fn collect<'a>(data: &'a Routing, builder: &mut Builder, routes: Vec<Route>) -> Collections<'a> {
    let columns: Vec<Column> = routes.into_iter().map(|route| column(data, builder, route)).collect();
    visit_bins(data, builder, visits(data, &columns));
    limit_fleet(data, builder, &columns);

    let mut sums = Collections::none(data);
    for &Column { ref route, chosen } in &columns {
        let centre = data.vehicles[route.vehicle].centre;
        sums.time.add_mul(data.route_minutes(route), chosen);
        sums.trips += chosen;
        sums.received[centre].add_mul(data.weight(&route.bins), chosen);
        sums.used[centre].add_mul(f64::from(!route.bins.is_empty()), chosen);
    }
    let for_decoding = Rc::new(columns);
    let for_encoding = Rc::clone(&for_decoding);
    Collections {
        decode: Box::new(move |values| decode(&for_decoding, values)),
        encode: Box::new(move |routes| encode(&for_encoding, routes)),
        ..sums
    }
}

fn column(data: &Routing, builder: &mut Builder, route: Route) -> Column {
    let bin_ids = route.bins.iter().map(|&bin| data.bin_nodes.id(bin));
    let ids: Vec<&Id> = once(data.vehicle_nodes.id(route.vehicle)).chain(bin_ids).collect();
    Column { chosen: builder.binary("trip", &ids), route }
}

/// By bin: how many of the chosen trips visit it.
fn visits(data: &Routing, columns: &[Column]) -> Vec<Expression> {
    let mut visits = vec![Expression::default(); data.bins.len()];
    for column in columns {
        for &bin in &column.route.bins {
            visits[bin] += column.chosen;
        }
    }
    visits
}

/// A row of vehicles makes at most `count` trips.
fn limit_fleet(data: &Routing, builder: &mut Builder, columns: &[Column]) {
    let mut trips = vec![Expression::default(); data.vehicles.len()];
    for column in columns {
        trips[column.route.vehicle] += column.chosen;
    }
    for vehicle in data.fleet(true) {
        let made = std::mem::take(&mut trips[vehicle]);
        builder.rule("fleet", &[data.vehicle_nodes.id(vehicle)], constraint!(made <= data.vehicles[vehicle].count));
    }
}

fn decode(columns: &[Column], values: &Values) -> Vec<Route> {
    columns.iter().filter(|column| values.is_set(column.chosen)).map(|column| column.route.clone()).collect()
}

/// Chooses for each route a column with the same vehicle and bins, in whatever order; `None` if there is none.
fn encode(columns: &[Column], routes: &[Route]) -> Option<Vec<(Variable, f64)>> {
    let mut unmatched = FxHashMap::<Route, usize>::default();
    for route in routes {
        *unmatched.entry(route.unordered()).or_default() += 1;
    }
    let mut values = Vec::new();
    for column in columns {
        match unmatched.get_mut(&column.route.unordered()) {
            Some(left) if *left > 0 => {
                *left -= 1;
                values.push((column.chosen, 1.0));
            }
            _ => values.push((column.chosen, 0.0)),
        }
    }
    unmatched.values().all(|&left| left == 0).then_some(values)
}
