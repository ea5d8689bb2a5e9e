//! Tables, the map and the timelines of a plan.

use serde_json::{Value, json};
use wasteopt_base::text::{count, number};

use super::check::{Examined, Trip, examine};
use super::data::Routing;
use super::plan::Plan;
use crate::models::contract::{Audit, Drawing, Summary, Visit};
use crate::models::shared::generator::with;

pub fn summarise(data: &Routing, plan: &Plan) -> Summary {
    let seen = examine(data, plan);
    let driving = |collects: bool| {
        let trips = seen.trips.iter().filter(|trip| data.vehicles[trip.vehicle].collects == collects);
        trips.map(|trip| trip.driving).sum::<f64>()
    };
    let profit = if seen.revenue == 0.0 {
        Vec::new()
    } else {
        vec![("expected_revenue", seen.revenue), ("transport", -seen.transport), ("risk_margin", -seen.risk)]
    };
    let mut summary = Summary::default()
        .figures("time", [("collection", driving(true)), ("delivery", driving(false))])
        .figures("profit", profit)
        .table("trips", trip_rows(data, &seen.trips))
        .table("centres", centre_rows(data, &seen))
        .table("plants", plant_rows(data, &seen));
    for note in notes(data, &seen) {
        summary = summary.note(note);
    }
    summary
}

/// Each fleet numbers its trips from 1, as the plan's tables do.
fn trip_rows(data: &Routing, trips: &[Trip]) -> Vec<Value> {
    let fleets = trips.chunk_by(|a, b| data.vehicles[a.vehicle].collects == data.vehicles[b.vehicle].collects);
    fleets.flat_map(|fleet| (1..).zip(fleet)).map(|(number, trip)| trip_row(data, number, trip)).collect()
}

fn trip_row(data: &Routing, number: usize, trip: &Trip) -> Value {
    let vehicle = data.vehicles[trip.vehicle];
    let role = if vehicle.collects { "collect" } else { "deliver" };
    let load = Summary::facility(data.vehicle_nodes.id(trip.vehicle), trip.load, vehicle.capacity);
    with(load, json!({"role": role, "stops": trip.way.len() - 2, "driving_minutes": trip.driving, "trip": number}))
}

fn centre_rows(data: &Routing, seen: &Examined) -> Vec<Value> {
    let row = |centre: usize| {
        let load = Summary::facility(data.centres.id(centre), seen.received[centre], data.centre_capacity[centre]);
        with(load, json!({"sent_on": seen.sent[centre].iter().sum::<f64>() + 0.0}))
    };
    data.centres.positions().filter(|&centre| seen.used_centres[centre]).map(row).collect()
}

fn plant_rows(data: &Routing, seen: &Examined) -> Vec<Value> {
    let mut rows = Vec::new();
    for (plant, by_type) in seen.taken.iter().enumerate() {
        for (kind, &taken) in by_type.iter().enumerate() {
            if taken > 0.0 {
                let load = Summary::facility(data.plants.id(plant), taken, data.plant_capacity.at(plant, kind));
                rows.push(with(load, json!({"type": data.type_nodes.id(kind)})));
            }
        }
    }
    rows
}

fn notes(data: &Routing, seen: &Examined) -> Vec<String> {
    let mut notes = Vec::new();
    let skipped = seen.emptied.iter().filter(|&&visits| visits == 0.0).count();
    if skipped > 0 {
        let verb = if skipped == 1 { "is" } else { "are" };
        notes.push(format!("{} below the threshold {verb} not emptied.", count(skipped, "bin")));
    }
    if seen.risk > 0.0 {
        notes.push(format!("The profit is reached with a probability of {}%.", number(100.0 * data.confidence)));
    }
    notes.extend(note_on_stock(data, seen));
    notes
}

/// If sorted waste stays at the centres: how much, and how to have it sent on.
fn note_on_stock(data: &Routing, seen: &Examined) -> Option<String> {
    let stock = seen.received.iter().sum::<f64>() * data.sorted_share();
    let sent: f64 = seen.sent.iter().flatten().sum();
    if Audit::holds(stock, sent) {
        return None;
    }
    let weight = |amount: f64| format!("{} {}", number(amount), data.weight_unit);
    let room = room_to_deliver(data, &seen.received);
    let cure = if Audit::holds(stock, room) {
        "Set `min_delivered` to have it sent on".to_owned()
    } else {
        let room = weight(room);
        format!(
            "The plants and the delivering vehicles have room for {room} at most. Raise that before `min_delivered`"
        )
    };
    let [left, stock] = [stock - sent, stock].map(weight);
    Some(format!(
        "{left} of the {stock} sorted stay at the centres. {cure}, or run `front` to weigh time against profit."
    ))
}

/// The most that can be sent on of what each centre has received.
fn room_to_deliver(data: &Routing, received: &[f64]) -> f64 {
    let all_received: f64 = received.iter().sum();
    let taken = |kind: usize| data.plant_room(kind).min(data.types[kind].share * all_received);
    let carried = |centre: usize| {
        let fleet = data.fleet(false).filter(|&vehicle| data.vehicles[vehicle].centre == centre);
        data.fleet_room(fleet).min(data.sorted_share() * received[centre])
    };
    let by_plants: f64 = data.type_nodes.positions().map(taken).sum();
    let by_vehicles: f64 = data.centres.positions().map(carried).sum();
    by_plants.min(by_vehicles) + 0.0
}

pub fn draw(data: &Routing, plan: &Plan) -> Drawing {
    let seen = examine(data, plan);
    let taken = |plant: usize| seen.taken[plant].iter().sum::<f64>() + 0.0;
    let mut drawing = Drawing::default();
    drawing.layer("bin", &data.bin_nodes, |bin| (data.bins[bin].weight, seen.emptied[bin] > 0.0));
    drawing.layer("centre", &data.centres, |centre| (seen.received[centre], seen.used_centres[centre]));
    drawing.layer("plant", &data.plants, |plant| (taken(plant), taken(plant) > 0.0));
    for trip in seen.trips {
        let kind = if data.vehicles[trip.vehicle].collects { "collecting trip" } else { "delivering trip" };
        let visits = timetable(data, &trip);
        drawing.trip(kind, data.vehicle_nodes.name(trip.vehicle), trip.way, trip.load, visits);
    }
    drawing
}

/// From its centre back to it. The truck leaves late rather than wait at its first stop.
fn timetable(data: &Routing, trip: &Trip) -> Vec<Visit> {
    let vehicle = data.vehicles[trip.vehicle];
    let on_board = |handled: f64| if vehicle.collects { handled } else { (trip.load - handled).max(0.0) };
    let mut visits = trip.visits.clone();
    for visit in &mut visits {
        visit.load = Some(visit.load.map_or(0.0, on_board));
    }
    let leaves = visits[0].starts - visits[0].arrives;
    visits[0].arrives = visits[0].starts;
    let id = data.centres.name(vehicle.centre);
    visits.insert(0, Visit { id, arrives: leaves, starts: leaves, leaves, load: Some(on_board(0.0)), rest: None });
    visits
}
