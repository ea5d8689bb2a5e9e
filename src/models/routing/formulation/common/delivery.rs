//! The delivering half of a MILP, and the loads of its trips, however their ways are stated.

use std::iter::successors;

use good_lp::{Expression, Variable, constraint};
use wasteopt_base::Id;
use wasteopt_solver::program::{Builder, Values};

use crate::models::routing::data::Routing;
use crate::models::routing::plan::{Delivery, Stop};

/// The delivering trips, as the rest of the MILP sees them.
pub struct Deliveries<'a> {
    data: &'a Routing,
    groups: Vec<LoadedGroup>,
    pub time: Expression,
    pub trips: Expression,
}

/// Trips of one row of vehicles that go the same way and share their loads evenly.
pub struct Group {
    pub vehicle: usize,
    pub name: Id,
    /// How many they are.
    pub trips: Variable,
    pub way: Way,
}

pub enum Way {
    /// Through these plants in turn.
    Fixed(Vec<usize>),
    /// Along those of these arcs that are driven.
    Arcs(Vec<Arc>),
}

/// Where a delivering vehicle can be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Plant(usize),
    /// Its own.
    Centre,
}

pub struct Arc {
    pub from: Place,
    pub to: Place,
    /// Y.
    pub driven: Variable,
}

/// What a group leaves of one type at one plant.
pub struct Load {
    pub vehicle: usize,
    pub plant: usize,
    pub kind: usize,
    /// QP.
    pub amount: Variable,
}

struct LoadedGroup {
    group: Group,
    loads: Vec<Load>,
}

impl<'a> Deliveries<'a> {
    pub fn none(data: &'a Routing) -> Self {
        Self { data, groups: Vec::new(), time: Expression::default(), trips: Expression::default() }
    }

    /// Adds a group with its loads, and its terms of Eqs. 1 and 2.
    pub fn add(&mut self, builder: &mut Builder, group: Group, time: Expression) {
        let loads = group.unload_where_visited(self.data, builder);
        group.limit_load(self.data, builder, &loads);
        self.time += time;
        self.trips += group.trips;
        self.groups.push(LoadedGroup { group, loads });
    }

    /// Whether no trip can be made at all.
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    pub fn loads(&self) -> impl Iterator<Item = &Load> {
        self.groups.iter().flat_map(|loaded| &loaded.loads)
    }

    /// By centre and type: what is sent on.
    pub fn sent(&self) -> Vec<Vec<Expression>> {
        let data = self.data;
        let mut sent = vec![vec![Expression::default(); data.types.len()]; data.centres.len()];
        for load in self.loads() {
            sent[data.vehicles[load.vehicle].centre][load.kind] += load.amount;
        }
        sent
    }

    /// By type and plant: what arrives.
    pub fn taken(&self) -> Vec<Vec<Expression>> {
        let mut taken = vec![vec![Expression::default(); self.data.plants.len()]; self.data.types.len()];
        for load in self.loads() {
            taken[load.kind][load.plant] += load.amount;
        }
        taken
    }

    pub fn decode(&self, values: &Values) -> Vec<Delivery> {
        self.groups.iter().flat_map(|loaded| loaded.decode(self.data, values)).collect()
    }

    /// How often each group goes out; the ways of single vehicles and all loads are left to the solver.
    pub fn encode(&self, trips: &[Delivery]) -> Option<Vec<(Variable, f64)>> {
        let mut counts: Vec<(&Group, f64)> = self.groups.iter().map(|loaded| (&loaded.group, 0.0)).collect();
        for trip in trips {
            let (_, count) = counts.iter_mut().find(|(group, count)| group.can_make(self.data, trip, *count))?;
            *count += 1.0;
        }
        Some(counts.into_iter().map(|(group, count)| (group.trips, count)).collect())
    }
}

impl Group {
    /// Eq. 25: waste is left only at a plant that is visited. Returns the loads, one for each type that a plant takes.
    ///
    /// M is the least of what the plant takes, what the centre can have, and what the vehicle carries.
    fn unload_where_visited(&self, data: &Routing, builder: &mut Builder) -> Vec<Load> {
        let vehicle = self.vehicle;
        let most_received = self.most_received(data);
        let mut loads = Vec::new();
        for (plant, visits) in self.visits(data) {
            for kind in data.type_nodes.positions().filter(|&kind| data.plant_capacity.at(plant, kind) > 0.0) {
                let ids = [&self.name, data.plants.id(plant), data.type_nodes.id(kind)];
                let most_in_stock = data.types[kind].share * most_received;
                let amount = builder.continuous("QP", &ids, most_in_stock);
                let big_m = data.plant_capacity.at(plant, kind).min(most_in_stock).min(data.vehicles[vehicle].capacity);
                builder.rule("visited", &ids, constraint!(amount <= big_m * visits.clone()));
                loads.push(Load { vehicle, plant, kind, amount });
            }
        }
        loads
    }

    /// Eq. 27: a vehicle carries at most its capacity. Here that is multiplied by the number of trips.
    fn limit_load(&self, data: &Routing, builder: &mut Builder, loads: &[Load]) {
        let carried: Expression = loads.iter().map(|load| load.amount).sum();
        let capacity = data.vehicles[self.vehicle].capacity.min(self.most_received(data));
        builder.rule("vehicle-capacity", &[&self.name], constraint!(carried <= capacity * self.trips));
    }

    /// The most that its centre can have received.
    fn most_received(&self, data: &Routing) -> f64 {
        data.total_weight().min(data.centre_capacity[data.vehicles[self.vehicle].centre])
    }

    /// Each plant that it can visit, with the number of its visits there.
    fn visits(&self, data: &Routing) -> Vec<(usize, Expression)> {
        match &self.way {
            Way::Fixed(plants) => plants.iter().map(|&plant| (plant, self.trips.into())).collect(),
            Way::Arcs(arcs) => {
                data.plants.positions().map(|plant| (plant, arrivals(arcs, Place::Plant(plant)))).collect()
            }
        }
    }

    /// Whether a trip of a plan can be one of this group, which has been given `count` already.
    fn can_make(&self, data: &Routing, trip: &Delivery, count: f64) -> bool {
        if data.vehicle_nodes.find(&trip.vehicle) != Some(self.vehicle) {
            return false;
        }
        match &self.way {
            Way::Fixed(plants) => {
                let is_on_way =
                    |stop: &Stop| data.plants.find(&stop.plant).is_some_and(|plant| plants.contains(&plant));
                plants.len() == trip.stops.len() && trip.stops.iter().all(is_on_way)
            }
            Way::Arcs(_) => count == 0.0,
        }
    }
}

/// Σ Y into a place.
pub fn arrivals(arcs: &[Arc], place: Place) -> Expression {
    arcs.iter().filter(|arc| arc.to == place).map(|arc| arc.driven).sum()
}

impl LoadedGroup {
    fn decode(&self, data: &Routing, values: &Values) -> Vec<Delivery> {
        let count = values.of(self.group.trips);
        let plants = self.plants(data, values);
        let stop = |&plant: &usize| {
            let left_here = self.loads.iter().filter(|load| load.plant == plant && values.is_set(load.amount));
            let loads = left_here.map(|load| (data.type_nodes.name(load.kind), values.of(load.amount) / count));
            Stop { plant: data.plants.name(plant), loads: loads.collect() }
        };
        let trip = |_| Delivery {
            vehicle: data.vehicle_nodes.name(self.group.vehicle),
            stops: plants.iter().map(stop).collect(),
        };
        (0..count as usize).map(trip).collect()
    }

    /// The plants that a solution visits, in turn.
    fn plants(&self, data: &Routing, values: &Values) -> Vec<usize> {
        let arcs = match &self.group.way {
            Way::Fixed(plants) => return plants.clone(),
            Way::Arcs(arcs) => arcs,
        };
        let next = |from: Place| match arcs.iter().find(|arc| arc.from == from && values.is_set(arc.driven))?.to {
            Place::Plant(plant) => Some(plant),
            Place::Centre => None,
        };
        successors(next(Place::Centre), |&plant| next(Place::Plant(plant))).take(data.plants.len()).collect()
    }
}
