//! Collection without routes: a relaxation that only counts weight, trips and each node's shortest arcs.
//!
//! It gives a bound on every objective at any size, and tells the heuristic how much each centre should get.
//!
//! Every plan is one of its solutions at no higher cost: share each arc's minutes equally between its ends, and a bin
//! or a trip's centre bears at least half of its shortest arc in and half of its shortest arc out. The methods that do
//! know routes add what they have proved, as [`Floor`]s.

use good_lp::{Expression, constraint};
use wasteopt_base::Result;
use wasteopt_solver::mip::Encoding;
use wasteopt_solver::program::{Builder, Linear};
use wasteopt_solver::run::Task;

use super::tours::DeliveryForm;
use crate::models::routing::data::{PROFIT, Routing, TIME};
use crate::models::routing::formulation::common::assembly::assemble;
use crate::models::routing::formulation::common::collection::Collections;
use crate::models::routing::plan::Plan;
use crate::models::shared::routes::streets::Streets;
use crate::models::shared::{common_unit, units_within};

/// Beyond this many bins that may be left, a part of one may be taken. That trades a little of the bound for speed.
const MANY_OPTIONAL: usize = 100;
/// A weight of more units than this counts as any amount, as one unit would be lost in the solver's tolerances.
const MOST_UNITS: f64 = 1e5;
/// Up to this many pairs of a bin and a centre, a proof of the best profit says which bin goes where.
const FEW_PAIRS: usize = 200;

/// A row that the collecting trips of every plan keep: what they come to at these rates is `least` or more.
#[derive(Clone, Debug)]
pub struct Floor {
    /// It is not negative.
    pub per_minute: f64,
    /// By centre: for each trip from there, and for each unit that it receives.
    pub per_trip: Vec<f64>,
    pub per_weight: Vec<f64>,
    pub least: f64,
}

impl Floor {
    /// Its left side, less `least`.
    pub fn slack(&self, outline: &Outline) -> f64 {
        let centres = outline.centres.iter().zip(self.per_trip.iter().zip(&self.per_weight));
        let of_centres =
            centres.map(|(centre, (per_trip, per_weight))| per_trip * centre.trips + per_weight * centre.received);
        self.per_minute * outline.minutes + of_centres.sum::<f64>() - self.least
    }
}

/// The collection in a solution.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    pub minutes: f64,
    pub centres: Vec<Throughput>,
}

impl Outline {
    pub fn trips(&self) -> f64 {
        self.centres.iter().map(|centre| centre.trips).sum()
    }
}

/// What passes through a centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Throughput {
    pub trips: f64,
    pub received: f64,
    /// What it must receive for its deliveries.
    pub needed: f64,
}

pub struct Pooled<'a> {
    data: &'a Routing,
    /// Its solutions are not plans.
    pub encoding: Encoding<'a, Plan>,
    minutes: Linear,
    /// By centre.
    trips: Vec<Linear>,
    received: Vec<Linear>,
    /// By centre, then by type.
    sent: Vec<Vec<Linear>>,
}

impl<'a> Pooled<'a> {
    pub fn new(data: &'a Routing, task: &Task, floors: &[Floor]) -> Result<Self> {
        let mut builder = Builder::new(data.bins.len())?;
        let mut sums = Collections::none(data);
        let shares = add_bins(data, &mut builder, &mut sums);
        let emptied: Expression = shares.iter().zip(&data.bins).map(|(share, bin)| bin.weight * share.clone()).sum();
        sums.received = add_received(data, &mut builder, task);
        if is_proof(task) && task.objective() == Some(PROFIT) && task.upper[TIME].is_infinite() {
            add_whole_bins(data, &mut builder, shares, &sums.received);
        }
        add_trips(data, &mut builder, &mut sums);
        builder.rule("weight", &[], constraint!(sums.received.iter().sum::<Expression>() == emptied));
        let is_any_due = data.bins.iter().any(|bin| bin.must_be_emptied);
        builder.rule("some-trip", &[], constraint!(sums.trips.clone() >= f64::from(is_any_due)));
        add_floors(&mut builder, &mut sums, floors);

        let deliveries = DeliveryForm::for_bound(data, task).deliver(data, &mut builder);
        let lower = |expressions: &[Expression]| expressions.iter().map(|each| builder.milp.linear(each)).collect();
        let minutes = builder.milp.linear(&sums.time);
        let trips = lower(&sums.used);
        let received = lower(&sums.received);
        let sent = deliveries.sent().iter().map(|by_type| lower(by_type)).collect();
        Ok(Self { data, encoding: assemble(data, builder, sums, deliveries), minutes, trips, received, sent })
    }

    pub fn outline(&self, solution: &[f64]) -> Outline {
        let throughput = |centre: usize| {
            let received = self.received[centre].value(solution);
            let types = self.sent[centre].iter().zip(&self.data.types).filter(|(_, kind)| kind.share > 0.0);
            let needed = types.map(|(sent, kind)| sent.value(solution) / kind.share).fold(0.0, f64::max);
            Throughput { trips: self.trips[centre].value(solution).round(), received, needed: needed.min(received) }
        };
        Outline {
            minutes: self.minutes.value(solution),
            centres: self.data.centres.positions().map(throughput).collect(),
        }
    }
}

fn is_proof(task: &Task) -> bool {
    task.gap == 0.0 && task.absolute_gap == 0.0
}

/// What a centre receives is a sum of whole bins. With only a few of them, that may not be able to fill it.
///
/// The numbers of bins follow from the rest, and are there to be branched on.
fn add_whole_bins(data: &Routing, builder: &mut Builder, shares: Vec<Expression>, received: &[Expression]) {
    if data.bins.len() * data.centres.len() > FEW_PAIRS {
        return;
    }
    let mut taken = vec![Expression::default(); data.bins.len()];
    for (centre, received) in data.centres.ids().zip(received) {
        let (mut weight, mut count) = (Expression::default(), Expression::default());
        for (node, bin) in data.bins.iter().enumerate() {
            let brings = builder.binary("brings", &[data.bin_nodes.id(node), &centre]);
            weight.add_mul(bin.weight, brings);
            count += brings;
            taken[node] += brings;
        }
        let bins = builder.integer("bins", &[&centre], data.bins.len() as f64);
        builder.rule("whole-bins", &[&centre], constraint!(weight == received.clone()));
        builder.rule("bin-count", &[&centre], constraint!(count == bins));
    }
    for (node, (taken, share)) in taken.into_iter().zip(shares).enumerate() {
        builder.rule("one-centre", &[data.bin_nodes.id(node)], constraint!(taken == share));
    }
}

/// By centre: the weight that it receives. If all bins weigh whole units, so does that.
///
/// Such long ranges of whole numbers slow HiGHS down, and gain only the last digits, so they are for proofs alone.
fn add_received(data: &Routing, builder: &mut Builder, task: &Task) -> Vec<Expression> {
    let total = data.total_weight();
    let unit = common_unit(data.bins.iter().map(|bin| bin.weight))
        .filter(|&unit| is_proof(task) && total <= MOST_UNITS * unit);
    let received = |id| match unit {
        Some(unit) => unit * builder.integer("received", &[&id], units_within(total, unit)),
        None => builder.continuous("received", &[&id], total).into(),
    };
    data.centres.ids().map(received).collect()
}

/// The minutes become a variable, which is no less than what each floor asks for.
fn add_floors(builder: &mut Builder, sums: &mut Collections, floors: &[Floor]) {
    if floors.is_empty() {
        return;
    }
    let minutes = builder.continuous("minutes", &[], f64::INFINITY);
    builder.rule("shortest-arcs", &[], constraint!(minutes >= sums.time.clone()));
    sums.time = minutes.into();
    for floor in floors {
        let mut sum = floor.per_minute * minutes;
        for centre in 0..floor.per_trip.len() {
            sum.add_mul(floor.per_trip[centre], &sums.used[centre]);
            sum.add_mul(floor.per_weight[centre], &sums.received[centre]);
        }
        builder.rule("floor", &[], constraint!(sum >= floor.least));
    }
}

/// Adds the choice of the bins and their minutes. Returns the share of each that is emptied.
fn add_bins(data: &Routing, builder: &mut Builder, sums: &mut Collections) -> Vec<Expression> {
    let are_whole = data.bins.iter().filter(|bin| !bin.must_be_emptied).count() <= MANY_OPTIONAL;
    let mut shares = Vec::new();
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
        shares.push(share);
    }
    shares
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
