//! Delivery as arcs between a centre and the plants, a set for each single vehicle: the paper's Y, HCV and ζ.

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::Id;
use wasteopt_solver::program::Builder;

use super::delivery::{Arc, Deliveries, Group, Place, Way, arrivals};
use super::fleet::Fleet;
use crate::models::routing::data::Routing;

/// About how many variables, rows and coefficients an arc adds, beside one coefficient for each type.
const SIZE_PER_ARC: usize = 10;

/// Roughly what [`deliver`] adds to the size of the MILP.
pub fn size(data: &Routing) -> usize {
    Fleet::single_vehicles(data, false) * (data.plants.len() + 1).pow(2) * (SIZE_PER_ARC + data.types.len())
}

/// The high-capacity vehicles, between the separation centres and the plants.
pub fn deliver<'a>(data: &'a Routing, builder: &mut Builder) -> Deliveries<'a> {
    let mut deliveries = Deliveries::none(data);
    for vehicle in Fleet::one_by_one(data, false) {
        let tour = TourArcs::new(data, builder, vehicle); // Eqs. 20 and 21
        for place in places(data) {
            tour.conserve_flow(builder, place); // Eq. 22
            tour.visit_once_if_used(builder, place); // Eqs. 19 and 24
        }
        tour.forbid_loops(builder); // Eq. 23
        let time = tour.time();
        deliveries.add(builder, tour.into_group(), time); // Eqs. 25 and 27
    }
    deliveries
}

fn places(data: &Routing) -> impl Iterator<Item = Place> {
    data.plants.positions().map(Place::Plant).chain([Place::Centre])
}

fn id(data: &Routing, vehicle: usize, place: Place) -> &Id {
    match place {
        Place::Plant(plant) => data.plants.id(plant),
        Place::Centre => data.centres.id(data.vehicles[vehicle].centre),
    }
}

fn minutes(data: &Routing, vehicle: usize, from: Place, to: Place) -> f64 {
    let node = |place: Place| match place {
        Place::Plant(plant) => data.plant_node(plant),
        Place::Centre => data.home(vehicle),
    };
    data.minutes.at(node(from), node(to))
}

/// The arcs of one single vehicle.
struct TourArcs<'a> {
    data: &'a Routing,
    vehicle: usize,
    name: Id,
    arcs: Vec<Arc>,
    /// HCV.
    used: Variable,
    /// ζ, by plant.
    order: Vec<Variable>,
}

impl<'a> TourArcs<'a> {
    /// Eq. 20: no arc touches another centre. Eq. 21: none leads from a place to itself.
    ///
    /// Those arcs get no variable, nor do the ones without a link.
    fn new(data: &'a Routing, builder: &mut Builder, Fleet { vehicle, name, .. }: Fleet) -> Self {
        let mut arcs = Vec::new();
        for from in places(data) {
            for to in places(data) {
                if from != to && minutes(data, vehicle, from, to).is_finite() {
                    let ids = [&name, id(data, vehicle, from), id(data, vehicle, to)];
                    arcs.push(Arc { from, to, driven: builder.binary("Y", &ids) });
                }
            }
        }
        let used = builder.binary("HCV", &[&name]);
        let plants = data.plants.len() as f64;
        let order = data.plants.iter().map(|plant| builder.continuous("zeta", &[&name, &plant.id], plants)).collect();
        Self { data, vehicle, name, arcs, used, order }
    }

    /// Eq. 22: a vehicle that enters a place leaves it.
    fn conserve_flow(&self, builder: &mut Builder, place: Place) {
        let departures: Expression = self.arcs.iter().filter(|arc| arc.from == place).map(|arc| arc.driven).sum();
        let ids = [&self.name, id(self.data, self.vehicle, place)];
        builder.rule("flow", &ids, constraint!(arrivals(&self.arcs, place) == departures));
    }

    /// Eq. 19: a vehicle visits a plant once at most. Eq. 24: one that drives counts as used. One row says both.
    ///
    /// Repair: the row also holds at the centre, as the print lets a vehicle make any number of trips.
    fn visit_once_if_used(&self, builder: &mut Builder, place: Place) {
        let ids = [&self.name, id(self.data, self.vehicle, place)];
        builder.rule("one-visit", &ids, constraint!(arrivals(&self.arcs, place) <= self.used));
    }

    /// Eq. 23: no loop of plants is cut off from the centre.
    ///
    /// Repair: the print allows a loop of equal ζ. Here ζ rises by 1 along each arc that is driven.
    fn forbid_loops(&self, builder: &mut Builder) {
        let big_m = self.order.len() as f64 + 1.0;
        for arc in &self.arcs {
            if let (Place::Plant(from), Place::Plant(to)) = (arc.from, arc.to) {
                let ids = [&self.name, self.data.plants.id(from), self.data.plants.id(to)];
                let overlap = self.order[from] + 1.0 - self.order[to];
                builder.rule("no-loop", &ids, constraint!(overlap <= big_m * (1.0 - arc.driven)));
            }
        }
    }

    /// Its part of Eq. 1.
    fn time(&self) -> Expression {
        self.arcs.iter().map(|arc| minutes(self.data, self.vehicle, arc.from, arc.to) * arc.driven).sum()
    }

    fn into_group(self) -> Group {
        Group { vehicle: self.vehicle, name: self.name, trips: self.used, way: Way::Arcs(self.arcs) }
    }
}
