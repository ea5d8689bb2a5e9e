//! The rules and the objectives of a plan. It times every trip itself, and shares no code with the methods.

use super::data::Routing;
use super::plan::{Collection, Delivery, Plan};
use crate::models::contract::{Audit, Visit};

/// A trip of either fleet, as it is driven.
pub struct Trip {
    pub vehicle: usize,
    /// Positions in the matrix of minutes, from the centre back to it.
    pub way: Vec<usize>,
    pub load: f64,
    pub driving: f64,
    /// After its start. The `load` of each is what it has collected or delivered by then.
    pub visits: Vec<Visit>,
}

/// All that follows from a plan.
pub struct Examined {
    pub audit: Audit,
    pub trips: Vec<Trip>,
    /// By bin: how often it is visited.
    pub emptied: Vec<f64>,
    pub used_centres: Vec<bool>,
    pub received: Vec<f64>,
    /// By centre or plant, then by type.
    pub sent: Vec<Vec<f64>>,
    pub taken: Vec<Vec<f64>>,
    pub revenue: f64,
    pub transport: f64,
    /// What the profit that is reached with the stated confidence lies below the expected one.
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
    for trip in &plan.collection {
        seen.collect(data, trip);
    }
    for trip in &plan.delivery {
        seen.deliver(data, trip);
    }
    seen.check_bins(data);
    seen.check_fleet(data);
    seen.check_centres(data);
    seen.check_plants(data);
    seen.risk = data.quantile * seen.profit_variance(data).sqrt();

    let time = seen.trips.iter().map(|trip| trip.driving).sum();
    let vehicles = plan.collection.len() + plan.delivery.len();
    let mut objectives = vec![time, vehicles as f64];
    if !data.plants.is_empty() {
        objectives.push(seen.revenue - seen.transport - seen.risk);
    }
    Examined { audit: seen.audit.with_objectives(objectives), ..seen }
}

impl Examined {
    /// A trip that is still at its centre; `None` if the vehicle is unknown.
    fn start(&mut self, data: &Routing, id: &str, collects: bool) -> Option<Trip> {
        let vehicle = data.vehicle_nodes.audit(&mut self.audit, id)?;
        if data.vehicles[vehicle].collects != collects {
            self.audit.fail("role", id, format!("it is not there to {}", if collects { "collect" } else { "deliver" }));
        }
        Some(Trip { vehicle, way: vec![data.home(vehicle)], load: 0.0, driving: 0.0, visits: Vec::new() })
    }

    /// Drives on to a node, and returns the minute of arrival.
    fn drive(&mut self, data: &Routing, trip: &mut Trip, node: usize, id: &str) -> f64 {
        let last = trip.visits.last();
        let centre_id = data.centres.id(data.vehicles[trip.vehicle].centre);
        let from_id: &str = last.map_or(centre_id, |visit| &visit.id);
        let from = trip.way[trip.way.len() - 1];
        let minutes = self.audit.linked(from_id, id, data.minutes.at(from, node));
        let arrives = last.map_or(0.0, |visit| visit.leaves) + minutes;
        trip.driving += minutes;
        trip.way.push(node);
        trip.visits.push(Visit { id: id.to_owned(), arrives, starts: arrives, leaves: arrives, ..Visit::default() });
        arrives
    }

    /// Drives home, and returns the minute of arrival.
    fn finish(&mut self, data: &Routing, mut trip: Trip) -> f64 {
        let vehicle = data.vehicles[trip.vehicle];
        let home = data.home(trip.vehicle);
        let back = self.drive(data, &mut trip, home, data.centres.id(vehicle.centre));
        let id = data.vehicle_nodes.id(trip.vehicle);
        self.audit.at_most("vehicle-capacity", id, "the load of a trip", trip.load, vehicle.capacity);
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
            trip.load += bin.weight;
            if let Some(visit) = trip.visits.last_mut() {
                visit.load = Some(trip.load);
                visit.starts = starts;
                visit.leaves = starts + bin.service;
            }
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
            if let Some(visit) = trip.visits.last_mut() {
                visit.load = Some(trip.load);
            }
        }
        self.finish(data, trip);
    }

    fn check_bins(&mut self, data: &Routing) {
        for (bin, &visits) in self.emptied.iter().enumerate() {
            let id = data.bin_nodes.id(bin);
            self.audit.at_most("repeated", id, "the number of visits", visits, 1.0);
            if data.bins[bin].must_be_emptied && visits == 0.0 {
                self.audit.fail("must-empty", id, "it has reached its threshold, but no trip empties it".into());
            }
        }
    }

    fn check_fleet(&mut self, data: &Routing) {
        let mut trips = vec![0.0; data.vehicles.len()];
        for trip in &self.trips {
            trips[trip.vehicle] += 1.0;
        }
        for (vehicle, trips) in trips.into_iter().enumerate() {
            let id = data.vehicle_nodes.id(vehicle);
            self.audit.at_most("fleet", id, "the number of trips", trips, data.vehicles[vehicle].count);
        }
    }

    fn check_centres(&mut self, data: &Routing) {
        for (centre, &received) in self.received.iter().enumerate() {
            let id = data.centres.id(centre);
            self.audit.at_most("centre-capacity", id, "the weight received", received, data.centre_capacity[centre]);
            for (kind, &sent) in self.sent[centre].iter().enumerate() {
                let what = format!("the amount of {} sent on", data.type_nodes.id(kind));
                let stock = data.types[kind].share * received;
                self.audit.at_most("stock", id, &what, sent, stock);
                self.audit.at_least("min-delivered", id, &what, sent, data.min_delivered * stock);
            }
        }
    }

    fn check_plants(&mut self, data: &Routing) {
        for (plant, by_type) in self.taken.iter().enumerate() {
            let id = data.plants.id(plant);
            for (kind, &taken) in by_type.iter().enumerate() {
                let what = format!("the amount of {}", data.type_nodes.id(kind));
                self.audit.at_most("plant-capacity", id, &what, taken, data.plant_capacity.at(plant, kind));
            }
        }
    }

    /// The types' profits are independent, so their variances add up.
    fn profit_variance(&self, data: &Routing) -> f64 {
        let of_type = |kind: usize| {
            let delivered: f64 = self.taken.iter().map(|by_type| by_type[kind]).sum();
            (data.types[kind].deviation * delivered).powi(2)
        };
        data.type_nodes.positions().map(of_type).sum()
    }
}
