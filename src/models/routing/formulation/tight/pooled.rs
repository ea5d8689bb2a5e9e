//! Collection without routes: a relaxation that only counts weight, trips and each bin's shortest arcs.
//!
//! It gives a bound on every objective at any size, and tells the heuristic how much each centre should get.

use good_lp::{Expression, Variable, constraint};
use wasteopt_solver::program::Builder;

use crate::models::routing::data::Routing;
use crate::models::routing::formulation::common::Collections;

/// Beyond this many bins that may be left, taking a part of one is allowed.
const MANY_OPTIONAL: usize = 100;

/// Half of the shortest arc into a node and half of the shortest out of it, among `others`.
fn half_arcs(data: &Routing, node: usize, others: usize) -> f64 {
    let can_follow = |i: usize, j: usize| {
        i != j
            && data
                .bins
                .get(i)
                .zip(data.bins.get(j))
                .is_none_or(|(a, b)| a.earliest + a.service + data.minutes.at(i, j) <= b.latest * (1.0 + 1e-9))
    };
    let into = (0..others)
        .filter(|&other| can_follow(other, node))
        .map(|other| data.minutes.at(other, node))
        .fold(f64::INFINITY, f64::min);
    let out = (0..others)
        .filter(|&other| can_follow(node, other))
        .map(|other| data.minutes.at(node, other))
        .fold(f64::INFINITY, f64::min);
    Some(into.midpoint(out)).filter(|minutes| minutes.is_finite()).unwrap_or(0.0)
}

/// Also returns the weight that each centre receives.
pub fn add<'a>(data: &'a Routing, builder: &mut Builder) -> (Collections<'a>, Vec<Variable>) {
    let (mut all, total, mut emptied) = (Collections::none(data), data.total_weight(), Expression::default());
    let whole = data.bins.iter().filter(|bin| !bin.must_be_emptied).count() <= MANY_OPTIONAL;
    for (position, (node, bin)) in data.bin_nodes.iter().zip(&data.bins).enumerate() {
        let share: Expression = match (bin.must_be_emptied, whole) {
            (true, _) => 1.into(),
            (false, true) => builder.binary("empty", &[&node.id]).into(),
            (false, false) => builder.continuous("empty", &[&node.id], 1.0).into(),
        };
        all.time += half_arcs(data, position, data.bins.len() + data.centres.len()) * share.clone();
        emptied += bin.weight * share;
    }
    let received: Vec<Variable> =
        data.centres.iter().map(|centre| builder.continuous("received", &[&centre.id], total)).collect();
    let mut room = vec![Expression::default(); received.len()];
    for vehicle in data.fleet(true) {
        let (centre, trips) = (
            data.vehicles[vehicle].centre,
            builder.integer("trips", &[data.vehicle_nodes.id(vehicle)], data.vehicles[vehicle].count),
        );
        all.time += half_arcs(data, data.home(vehicle), data.bins.len()) * trips;
        all.trips += trips;
        all.used[centre] += trips;
        room[centre] += data.trip_room(vehicle).min(total) * trips;
    }
    for (centre, room) in room.into_iter().enumerate() {
        builder.rule("vehicle-capacity", &[data.centres.id(centre)], constraint!(received[centre] <= room));
    }
    builder.rule("weight", &[], constraint!(received.iter().sum::<Expression>() == emptied));
    builder.rule(
        "some-trip",
        &[],
        constraint!(all.trips.clone() >= f64::from(data.bins.iter().any(|bin| bin.must_be_emptied))),
    );
    all.received = received.iter().map(|&received| received.into()).collect();
    (all, received)
}
