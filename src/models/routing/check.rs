//! The rules and the objectives of a plan.

use super::data::Routing;
use super::plan::{Collection, Delivery, Plan};
use crate::models::contract::{Audit, Visit};

pub struct Trip {
    pub vehicle: usize,
    /// Positions in the matrix of minutes, from the centre back to it.
    pub way: Vec<usize>,
    pub load: f64,
    pub driving: f64,
    pub visits: Vec<Visit>,
}

/// All that follows from a plan.
pub struct Examined {
    pub audit: Audit,
    pub trips: Vec<Trip>,
    pub emptied: Vec<f64>,
    pub used_centres: Vec<bool>,
    pub received: Vec<f64>,
    /// By centre or plant, then by type.
    pub sent: Vec<Vec<f64>>,
    pub taken: Vec<Vec<f64>>,
    pub revenue: f64,
    pub transport: f64,
    pub risk: f64,
}

pub fn examine(data: &Routing, plan: &Plan) -> Examined {
    let mut seen = Examined {
        audit: Audit::default(),
        trips: Vec::new(),
        emptied: vec![0.0; data.bins.len()],
        used_centres: vec![false; data.centres.len()],
        received: vec![0.0; data.centres.len()],
        sent: vec![vec![0.0; data.types.len()]; data.centres.len()],
        taken: vec![vec![0.0; data.types.len()]; data.plants.len()],
        revenue: 0.0,
        transport: 0.0,
        risk: 0.0,
    };
    plan.collection.iter().for_each(|trip| seen.collect(data, trip));
    plan.delivery.iter().for_each(|trip| seen.deliver(data, trip));
    seen.totals(data);
    let variance = |(kind, of): (usize, &super::data::WasteType)| {
        (of.deviation * seen.taken.iter().map(|taken| taken[kind]).sum::<f64>()).powi(2)
    };
    seen.risk = data.quantile * data.types.iter().enumerate().map(variance).sum::<f64>().sqrt();
    let profit = (!data.plants.is_empty()).then_some(seen.revenue - seen.transport - seen.risk);
    let objectives =
        [seen.trips.iter().map(|trip| trip.driving).sum(), (plan.collection.len() + plan.delivery.len()) as f64];
    Examined { audit: seen.audit.with_objectives(objectives.into_iter().chain(profit)), ..seen }
}

impl Examined {
    fn start(&mut self, data: &Routing, id: &str, collects: bool) -> Option<Trip> {
        let vehicle = data.vehicle_nodes.audit(&mut self.audit, id)?;
        if data.vehicles[vehicle].collects != collects {
            self.audit.fail("role", id, format!("it is not there to {}", if collects { "collect" } else { "deliver" }));
        }
        Some(Trip { vehicle, way: vec![data.home(vehicle)], load: 0.0, driving: 0.0, visits: Vec::new() })
    }

    /// Drives on to a node, and returns the minute of arrival.
    fn drive(&mut self, data: &Routing, trip: &mut Trip, node: usize, id: &str) -> f64 {
        let (last, centre) = (trip.visits.last(), data.centres.id(data.vehicles[trip.vehicle].centre));
        let minutes = self.audit.linked(
            last.map_or(centre, |visit| &visit.id),
            id,
            data.minutes.at(trip.way[trip.way.len() - 1], node),
        );
        let arrives = last.map_or(0.0, |visit| visit.leaves) + minutes;
        trip.driving += minutes;
        trip.way.push(node);
        trip.visits.push(Visit { id: id.to_owned(), arrives, starts: arrives, leaves: arrives });
        arrives
    }

    fn finish(&mut self, data: &Routing, mut trip: Trip) -> f64 {
        let (vehicle, home) = (data.vehicles[trip.vehicle], data.home(trip.vehicle));
        let back = self.drive(data, &mut trip, home, data.centres.id(vehicle.centre));
        self.audit.at_most(
            "vehicle-capacity",
            data.vehicle_nodes.id(trip.vehicle),
            "the load of a trip",
            trip.load,
            vehicle.capacity,
        );
        self.trips.push(trip);
        back
    }

    fn collect(&mut self, data: &Routing, row: &Collection) {
        let Some(mut trip) = self.start(data, &row.vehicle, true) else { return };
        let centre = data.vehicles[trip.vehicle].centre;
        for id in &row.bins {
            let Some(position) = data.bin_nodes.audit(&mut self.audit, id) else { continue };
            let bin = data.bins[position];
            let starts = self.drive(data, &mut trip, position, id).max(bin.earliest);
            self.audit.at_most("window", id, "the minute at which its service starts", starts, bin.latest);
            trip.visits
                .last_mut()
                .into_iter()
                .for_each(|visit| (visit.starts, visit.leaves) = (starts, starts + bin.service));
            trip.load += bin.weight;
            self.emptied[position] += 1.0;
            self.used_centres[centre] = true;
        }
        self.received[centre] += trip.load;
        let back = self.finish(data, trip);
        self.audit.at_most("closing-time", &row.vehicle, "the minute at which it is back", back, data.closes[centre]);
    }

    fn deliver(&mut self, data: &Routing, row: &Delivery) {
        let Some(mut trip) = self.start(data, &row.vehicle, false) else { return };
        let vehicle = data.vehicles[trip.vehicle];
        for stop in &row.stops {
            let Some(plant) = data.plants.audit(&mut self.audit, &stop.plant) else { continue };
            if trip.way.contains(&data.plant_node(plant)) {
                self.audit.fail("repeated", &stop.plant, format!("one trip of {} visits it twice", row.vehicle));
            }
            self.drive(data, &mut trip, data.plant_node(plant), &stop.plant);
            for (id, &amount) in &stop.loads {
                let Some(kind) = data.type_nodes.audit(&mut self.audit, id) else { continue };
                let amount = self.audit.amount(&stop.plant, "a load", amount);
                trip.load += amount;
                self.sent[vehicle.centre][kind] += amount;
                self.taken[plant][kind] += amount;
                self.revenue += amount * data.types[kind].mean;
                self.transport += amount * vehicle.unit_cost;
            }
        }
        self.finish(data, trip);
    }

    fn totals(&mut self, data: &Routing) {
        let audit = &mut self.audit;
        for ((node, bin), &visits) in data.bin_nodes.iter().zip(&data.bins).zip(&self.emptied) {
            audit.at_most("repeated", &node.id, "the number of visits", visits, 1.0);
            if bin.must_be_emptied && visits == 0.0 {
                audit.fail("must-empty", &node.id, "it has reached its threshold, but no trip empties it".into());
            }
        }
        let mut trips = vec![0.0; data.vehicles.len()];
        self.trips.iter().for_each(|trip| trips[trip.vehicle] += 1.0);
        for ((node, vehicle), trips) in data.vehicle_nodes.iter().zip(&data.vehicles).zip(trips) {
            audit.at_most("fleet", &node.id, "the number of trips", trips, vehicle.count);
        }
        for (centre, node) in data.centres.iter().enumerate() {
            audit.at_most(
                "centre-capacity",
                &node.id,
                "the weight received",
                self.received[centre],
                data.centre_capacity[centre],
            );
            for (kind, of) in data.types.iter().enumerate() {
                let (what, sent, stock) = (
                    format!("the amount of {} sent on", data.type_nodes.id(kind)),
                    self.sent[centre][kind],
                    of.share * self.received[centre],
                );
                audit.at_most("stock", &node.id, &what, sent, stock);
                audit.at_least("min-delivered", &node.id, &what, sent, data.min_delivered * stock);
            }
        }
        for (plant, node) in data.plants.iter().enumerate() {
            for (kind, &taken) in self.taken[plant].iter().enumerate() {
                audit.at_most(
                    "plant-capacity",
                    &node.id,
                    &format!("the amount of {}", data.type_nodes.id(kind)),
                    taken,
                    data.plant_capacity.at(plant, kind),
                );
            }
        }
    }
}
