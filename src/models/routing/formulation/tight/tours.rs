//! Delivery as a choice among whole tours through the plants, and the choice of how to state it.
//!
//! A tour has no time limits and its loads do not depend on its order, so only the quickest order of each set of plants
//! is needed.

use std::collections::BTreeMap;
use std::iter::once;

use good_lp::{Expression, constraint};
use wasteopt_base::Id;
use wasteopt_solver::program::Builder;
use wasteopt_solver::run::Task;

use crate::models::routing::data::{PROFIT, Routing};
use crate::models::routing::formulation::common::delivery::{Deliveries, Group, Way};
use crate::models::routing::formulation::common::delivery_arcs;

/// All tours are listed up to this many plants. Every order of every set is tried, which grows as the factorial.
const MOST_PLANTS: usize = 7;
/// And up to this many tours over all rows of vehicles, as each brings an integer and its loads into the MILP.
const MOST_TOURS: usize = 1000;
/// Short tours visit two plants while the ordered pairs of all rows are fewer than this, which is about as many tours.
const MOST_PAIRS: usize = 2 * MOST_TOURS;

/// How a MILP states the deliveries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DeliveryForm {
    /// Not at all: for a task in which no delivery can help.
    None,
    /// The quickest tour through each set of plants.
    AllTours,
    /// Tours through one or two plants: plans, but no bound.
    ShortTours,
    /// One tour through every plant in the time of the nearest: a bound, but no plans.
    Relaxed,
    /// The paper's arcs: exact for any number of plants, but with a weak relaxation.
    Arcs,
}

impl DeliveryForm {
    /// A form that is exact for any task that prefers better plans.
    pub fn complete(data: &Routing) -> Self {
        Self::all_tours_or(data, Self::Arcs)
    }

    /// One that is exact for this task.
    pub fn for_proof(data: &Routing, task: &Task) -> Self {
        Self::for_task(data, task, Self::Arcs)
    }

    /// A small one whose bounds hold for this task.
    pub fn for_bound(data: &Routing, task: &Task) -> Self {
        Self::for_task(data, task, Self::Relaxed)
    }

    /// A small one whose solutions are plans.
    pub fn for_plans(data: &Routing, task: &Task) -> Self {
        Self::for_task(data, task, Self::ShortTours)
    }

    fn for_task(data: &Routing, task: &Task, if_too_many: Self) -> Self {
        let can_help = data.min_delivered > 0.0 || task.involves(PROFIT);
        if can_help { Self::all_tours_or(data, if_too_many) } else { Self::None }
    }

    fn all_tours_or(data: &Routing, if_too_many: Self) -> Self {
        let plants = data.plants.len();
        let are_few = plants <= MOST_PLANTS && data.fleet(false).count() << plants <= MOST_TOURS;
        if are_few { Self::AllTours } else { if_too_many }
    }

    /// Roughly what it adds to the size of the MILP. Tours are too few to count.
    pub fn size(self, data: &Routing) -> usize {
        if self == Self::Arcs { delivery_arcs::size(data) } else { 0 }
    }

    pub fn deliver<'a>(self, data: &'a Routing, builder: &mut Builder) -> Deliveries<'a> {
        let plants = data.plants.len();
        match self {
            Self::None => by_tours(data, builder, |_| Vec::new()),
            Self::AllTours => by_tours(data, builder, |vehicle| quickest_tours(data, vehicle, plants)),
            Self::ShortTours => {
                let most_stops = if data.fleet(false).count() * plants.pow(2) < MOST_PAIRS { 2 } else { 1 };
                by_tours(data, builder, |vehicle| quickest_tours(data, vehicle, most_stops))
            }
            Self::Relaxed => by_tours(data, builder, |vehicle| vec![relaxed_tour(data, vehicle)]),
            Self::Arcs => delivery_arcs::deliver(data, builder),
        }
    }
}

struct Tour {
    plants: Vec<usize>,
    /// Infinite if a link is missing.
    minutes: f64,
}

/// Each row of vehicles makes each of its tours any number of times, and `count` trips at most in all.
fn by_tours<'a>(data: &'a Routing, builder: &mut Builder, tours_of: impl Fn(usize) -> Vec<Tour>) -> Deliveries<'a> {
    let mut deliveries = Deliveries::none(data);
    for vehicle in data.fleet(false) {
        let count = data.vehicles[vehicle].count;
        let mut all_trips = Expression::default();
        for tour in tours_of(vehicle).into_iter().filter(|tour| tour.minutes.is_finite()) {
            let name = tour_name(data, vehicle, &tour);
            let trips = builder.integer("tours", &[&name], count);
            all_trips += trips;
            deliveries.add(builder, Group { vehicle, name, trips, way: Way::Fixed(tour.plants) }, tour.minutes * trips);
        }
        builder.rule("fleet", &[data.vehicle_nodes.id(vehicle)], constraint!(all_trips <= count));
    }
    deliveries
}

/// The ids of the vehicle and the plants, joined by dots.
fn tour_name(data: &Routing, vehicle: usize, tour: &Tour) -> Id {
    let plant_ids = tour.plants.iter().map(|&plant| data.plants.id(plant));
    let ids: Vec<&str> = once(data.vehicle_nodes.id(vehicle)).chain(plant_ids).map(|id| &**id).collect();
    ids.join(".").into()
}

/// The quickest order for each set of at most `most_stops` plants.
fn quickest_tours(data: &Routing, vehicle: usize, most_stops: usize) -> Vec<Tour> {
    let mut quickest = BTreeMap::<Vec<usize>, Tour>::new();
    let mut orders = vec![Vec::new()];
    for _ in 0..most_stops {
        orders = with_one_more_stop(data, &orders);
        for order in &orders {
            let minutes = data.driving(vehicle, order.iter().map(|&plant| data.plant_node(plant)));
            let mut set = order.clone();
            set.sort_unstable();
            if minutes < quickest.get(&set).map_or(f64::INFINITY, |known| known.minutes) {
                quickest.insert(set, Tour { plants: order.clone(), minutes });
            }
        }
    }
    quickest.into_values().collect()
}

/// Each of these orders, followed by each plant that it lacks.
fn with_one_more_stop(data: &Routing, orders: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut longer = Vec::new();
    for order in orders {
        for plant in data.plants.positions().filter(|plant| !order.contains(plant)) {
            longer.push([&order[..], &[plant]].concat());
        }
    }
    longer
}

/// It can leave whatever any real tour can, and no real tour is quicker than the shortest drives out and back.
fn relaxed_tour(data: &Routing, vehicle: usize) -> Tour {
    let home = data.home(vehicle);
    let nodes = || data.plants.positions().map(|plant| data.plant_node(plant));
    let out = nodes().map(|node| data.minutes.at(home, node)).fold(f64::INFINITY, f64::min);
    let back = nodes().map(|node| data.minutes.at(node, home)).fold(f64::INFINITY, f64::min);
    Tour { plants: data.plants.positions().collect(), minutes: out + back }
}
