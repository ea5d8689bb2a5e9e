//! Collection without routes: a relaxation that only counts weight, trips and each node's shortest arcs.
//!
//! It gives a bound on every objective at any size, and tells the heuristic how much each centre should get.
//!
//! Every plan is one of its solutions at no higher cost: share each arc's minutes equally between its ends, and a bin
//! or a trip's centre bears at least half of its shortest arc in and half of its shortest arc out.

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Linear};
use wasteopt_solver::run::Task;

use super::tours::DeliveryForm;
use crate::models::routing::data::Routing;
use crate::models::routing::formulation::common::assembly::assemble;
use crate::models::routing::formulation::common::collection::Collections;
use crate::models::routing::plan::Plan;

/// Beyond this many bins that may be left, a part of one may be taken. That trades a little of the bound for speed.
const MANY_OPTIONAL: usize = 100;

pub struct Pooled<'a> {
    /// Its solutions are not plans.
    pub encoding: Encoding<'a, Plan>,
    /// By centre.
    received: Vec<Variable>,
    sent: Vec<Linear>,
}

/// The weight that passes through a centre.
#[derive(Clone, Copy, Default)]
pub struct Throughput {
    pub received: f64,
    pub sent: f64,
}

impl<'a> Pooled<'a> {
    pub fn new(data: &'a Routing, task: &Task) -> Result<Self> {
        let mut builder = Builder::new(data.bins.len())?;
        let mut sums = Collections::none(data);
        let emptied = add_bins(data, &mut builder, &mut sums);
        let total = data.total_weight();
        let received: Vec<Variable> =
            data.centres.iter().map(|centre| builder.continuous("received", &[&centre.id], total)).collect();
        sums.received = received.iter().map(|&weight| weight.into()).collect();
        add_trips(data, &mut builder, &mut sums);
        builder.rule("weight", &[], constraint!(received.iter().sum::<Expression>() == emptied));
        let is_any_due = data.bins.iter().any(|bin| bin.must_be_emptied);
        builder.rule("some-trip", &[], constraint!(sums.trips.clone() >= f64::from(is_any_due)));

        let deliveries = DeliveryForm::for_bound(data, task).deliver(data, &mut builder);
        let of_all_types = |by_type: Vec<Expression>| builder.milp.linear(&by_type.into_iter().sum());
        let sent = deliveries.sent().into_iter().map(of_all_types).collect();
        Ok(Self { encoding: assemble(data, builder, sums, deliveries), received, sent })
    }

    /// By centre, in a solution.
    pub fn throughputs(&self, solution: &[f64]) -> Vec<Throughput> {
        let values = self.encoding.formulated.milp.values(solution);
        let centres = self.received.iter().zip(&self.sent);
        centres
            .map(|(&received, sent)| Throughput { received: values.of(received), sent: sent.value(solution) })
            .collect()
    }
}

/// Adds the choice of the bins and their minutes. Returns the weight that is emptied.
fn add_bins(data: &Routing, builder: &mut Builder, sums: &mut Collections) -> Expression {
    let are_whole = data.bins.iter().filter(|bin| !bin.must_be_emptied).count() <= MANY_OPTIONAL;
    let mut emptied = Expression::default();
    for (node, bin) in data.bins.iter().enumerate() {
        let id = data.bin_nodes.id(node);
        let share: Expression = if bin.must_be_emptied {
            1.into()
        } else if are_whole {
            builder.binary("empty", &[id]).into()
        } else {
            builder.continuous("empty", &[id], 1.0).into()
        };
        sums.time += half_arcs(data, node, data.bins.len() + data.centres.len()) * share.clone();
        emptied += bin.weight * share;
    }
    emptied
}

/// Adds each row's number of trips and their minutes. A centre receives no more than its trips can carry.
fn add_trips(data: &Routing, builder: &mut Builder, sums: &mut Collections) {
    let total = data.total_weight();
    let mut room = vec![Expression::default(); data.centres.len()];
    for vehicle in data.fleet(true) {
        let centre = data.vehicles[vehicle].centre;
        let trips = builder.integer("trips", &[data.vehicle_nodes.id(vehicle)], data.vehicles[vehicle].count);
        sums.time += half_arcs(data, data.home(vehicle), data.bins.len()) * trips;
        sums.trips += trips;
        sums.used[centre] += trips;
        room[centre] += data.trip_room(vehicle).min(total) * trips;
    }
    for (centre, room) in room.into_iter().enumerate() {
        let received = sums.received[centre].clone();
        builder.rule("vehicle-capacity", &[data.centres.id(centre)], constraint!(received <= room));
    }
}

/// Half of the shortest arc into a node and half of the shortest out of it, among the first `others` nodes.
///
/// It is 0 for a node that lacks either, which no trip visits.
fn half_arcs(data: &Routing, node: usize, others: usize) -> f64 {
    let minutes = |from: usize, to: usize| {
        let is_between_bins = from < data.bins.len() && to < data.bins.len();
        let is_ruled_out = from == to || (is_between_bins && !data.can_precede(from, to));
        if is_ruled_out { f64::INFINITY } else { data.minutes.at(from, to) }
    };
    let into = (0..others).map(|other| minutes(other, node)).fold(f64::INFINITY, f64::min);
    let out = (0..others).map(|other| minutes(node, other)).fold(f64::INFINITY, f64::min);
    let mean = into.midpoint(out);
    if mean.is_finite() { mean } else { 0.0 }
}
