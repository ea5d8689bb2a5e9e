//! Tables, the map and the timelines of a plan.

use serde_json::json;
use wasteopt_base::text::{count, number};

use super::check::{Trip, examine};
use super::data::Routing;
use super::plan::Plan;
use crate::models::contract::{Audit, Drawing, Summary};
use crate::models::shared::generator::with;

/// The most that can be sent on of what each centre has received.
fn room_to_deliver(data: &Routing, received: &[f64]) -> f64 {
    let taken = |kind: usize| {
        let room: f64 = data.plants.positions().map(|plant| data.plant_capacity.at(plant, kind)).sum();
        room.min(data.types[kind].share * received.iter().sum::<f64>())
    };
    let shares: f64 = data.types.iter().map(|kind| kind.share).sum();
    let carried = |centre: usize| {
        let fleet = data.fleet(false).map(|vehicle| data.vehicles[vehicle]).filter(|of| of.centre == centre);
        fleet.map(|of| of.count * of.capacity).sum::<f64>().min(shares * received[centre])
    };
    data.type_nodes.positions().map(taken).sum::<f64>().min(data.centres.positions().map(carried).sum()) + 0.0
}

pub fn summarise(data: &Routing, plan: &Plan) -> Summary {
    let seen = examine(data, plan);
    let collects = |trip: &Trip| data.vehicles[trip.vehicle].collects;
    let driving =
        |role: bool| seen.trips.iter().filter(|trip| collects(trip) == role).map(|trip| trip.driving).sum::<f64>();
    let trip = |trip: &Trip| {
        let more = json!({"role": if collects(trip) { "collect" } else { "deliver" }, "stops": trip.way.len() - 2, "driving_minutes": trip.driving});
        with(
            Summary::facility(data.vehicle_nodes.id(trip.vehicle), trip.load, data.vehicles[trip.vehicle].capacity),
            more,
        )
    };
    let centre = |centre: usize| {
        with(
            Summary::facility(data.centres.id(centre), seen.received[centre], data.centre_capacity[centre]),
            json!({"sent_on": seen.sent[centre].iter().sum::<f64>() + 0.0}),
        )
    };
    let pairs = data
        .plants
        .positions()
        .flat_map(|plant| data.type_nodes.positions().map(move |kind| (plant, kind)))
        .filter(|&(plant, kind)| seen.taken[plant][kind] > 0.0);
    let plant = |(plant, kind): (usize, usize)| {
        with(
            Summary::facility(data.plants.id(plant), seen.taken[plant][kind], data.plant_capacity.at(plant, kind)),
            json!({"type": data.type_nodes.id(kind)}),
        )
    };
    let profit = [("expected_revenue", seen.revenue), ("transport", -seen.transport), ("risk_margin", -seen.risk)];
    let mut summary = Summary::default()
        .figures("time", [("collection", driving(true)), ("delivery", driving(false))])
        .figures("profit", profit.into_iter().filter(|_| seen.revenue != 0.0))
        .table("trips", seen.trips.iter().map(trip))
        .table("centres", data.centres.positions().filter(|&centre| seen.used_centres[centre]).map(centre))
        .table("plants", pairs.map(plant));

    let skipped = seen.emptied.iter().filter(|&&visits| visits == 0.0).count();
    if skipped > 0 {
        summary = summary.note(format!(
            "{} below the threshold {} not emptied.",
            count(skipped, "bin"),
            if skipped == 1 { "is" } else { "are" }
        ));
    }
    if seen.risk > 0.0 {
        summary =
            summary.note(format!("The profit is reached with a probability of {}%.", number(100.0 * data.confidence)));
    }
    let (stock, sent) = (
        seen.received.iter().sum::<f64>() * data.types.iter().map(|kind| kind.share).sum::<f64>(),
        seen.sent.iter().flatten().sum::<f64>(),
    );
    if !Audit::holds(stock, sent) {
        let room = room_to_deliver(data, &seen.received);
        let cure = if Audit::holds(stock, room) {
            "Set `min_delivered` to have it sent on".to_owned()
        } else {
            format!(
                "The plants and the delivering vehicles have room for {} at most. Raise that before `min_delivered`",
                number(room)
            )
        };
        let (left, stock) = (number(stock - sent), number(stock));
        summary = summary.note(format!(
            "{left} of the {stock} sorted stay at the centres. {cure}, or run `front` to weigh time against profit."
        ));
    }
    summary
}

pub fn draw(data: &Routing, plan: &Plan) -> Drawing {
    let (seen, mut drawing) = (examine(data, plan), Drawing::default());
    let taken = |plant: usize| seen.taken[plant].iter().sum::<f64>() + 0.0;
    drawing.layer("bin", &data.bin_nodes, |bin| (data.bins[bin].weight, seen.emptied[bin] > 0.0));
    drawing.layer("centre", &data.centres, |centre| (seen.received[centre], seen.used_centres[centre]));
    drawing.layer("plant", &data.plants, |plant| (taken(plant), taken(plant) > 0.0));
    for trip in seen.trips {
        drawing.line(
            if data.vehicles[trip.vehicle].collects { "collecting trip" } else { "delivering trip" },
            trip.way,
            trip.load,
        );
        drawing.timelines.push((data.vehicle_nodes.name(trip.vehicle), trip.visits));
    }
    drawing
}
