//! Tables, the map and the drivers' sheets of a plan.

use serde_json::{Value, json};

use super::check::{Driven, Examined, examine};
use super::data::Collection;
use super::plan::Plan;
use crate::models::contract::{Drawing, Summary, Visit};
use crate::models::shared::routes::driving::MINUTES_PER_HOUR;

const COST_PARTS: [&str; 4] = ["shifts", "distance", "driving", "fees"];

pub fn summarise(data: &Collection, plan: &Plan) -> Summary {
    let seen = examine(data, plan);
    let used = |nodes: std::ops::Range<usize>, calls: &'static str| {
        let used = nodes.filter(|&node| seen.calls[node] > 0);
        Vec::from_iter(
            used.map(|node| json!({"id": data.id(node), "load": seen.handled[node], calls: seen.calls[node]})),
        )
    };
    let days = (0..data.days).filter(|_| data.days > 1).map(|day| day_row(data, &seen, day));
    Summary::default()
        .figures("cost", COST_PARTS.into_iter().zip(seen.cost).filter(|_| data.has_cost))
        .table("days", days)
        .table("shifts", (1..).zip(&seen.shifts).map(|(number, shift)| shift_row(data, number, shift)))
        .table("unloading_sites", used(data.site_nodes(), "trips"))
        .table("depots", used(data.depot_nodes(), "shifts"))
        .table("stops", (1..).zip(&seen.shifts).flat_map(|(number, shift)| sheet(data, number, shift)))
}

fn bins_in(data: &Collection, shift: &Driven) -> usize {
    shift.nodes.iter().filter(|&&node| data.is_bin(node)).count()
}

fn day_row(data: &Collection, seen: &Examined, day: usize) -> Value {
    let shifts = || seen.shifts.iter().filter(|shift| shift.day == day);
    json!({
        "day": day + 1,
        "shifts": shifts().count(),
        "bins": shifts().map(|shift| bins_in(data, shift)).sum::<usize>(),
        "weight": shifts().map(|shift| shift.weight).sum::<f64>() + 0.0,
        "driving_minutes": shifts().map(|shift| shift.driving).sum::<f64>() + 0.0,
    })
}

fn shift_row(data: &Collection, number: usize, shift: &Driven) -> Value {
    let (leaves, back) = (shift.timetable.leaves, shift.timetable.back());
    let bins = bins_in(data, shift);
    let km: Option<f64> = shift.nodes.array_windows().map(|&[from, to]| data.km(from, to)).sum();
    json!({
        "shift": number,
        "day": shift.day + 1,
        "id": data.vehicle_nodes.id(shift.vehicle),
        "leaves": leaves,
        "back": back,
        "hours": (back - leaves) / MINUTES_PER_HOUR,
        "km": km,
        "weight": shift.weight,
        "bins": bins,
        "trips": shift.nodes.len() - 2 - bins,
    })
}

/// A row for each stop, from the depot back to it. Times are minutes.
fn sheet<'a>(data: &'a Collection, number: usize, shift: &'a Driven) -> impl Iterator<Item = Value> + 'a {
    shift.timetable.visits.iter().enumerate().map(move |(stop, visit)| {
        json!({
            "shift": number,
            "stop": stop,
            "place": data.id(shift.nodes[stop]),
            "arrives": visit.arrives,
            "leaves": visit.rest.map_or(visit.leaves, |[_, ends]| ends),
            "break_starts": visit.rest.map(|[starts, _]| starts),
            "load": shift.loads[stop],
        })
    })
}

/// The marks are in the order of the nodes, so a node is its mark's position.
pub fn draw(data: &Collection, plan: &Plan) -> Drawing {
    let seen = examine(data, plan);
    let state = |node: usize| (seen.handled[node], seen.calls[node] > 0);
    let mut drawing = Drawing::default();
    drawing.layer("bin", &data.bins, |bin| (data.weights[bin], data.visits[bin] > 0));
    drawing.layer("unloading site", &data.sites, |site| state(data.site_nodes().start + site));
    drawing.layer("depot", &data.depots, |depot| state(data.depot_nodes().start + depot));
    for shift in &seen.shifts {
        let visit = |(stop, visit): (usize, &Visit)| Visit { load: Some(shift.loads[stop]), ..visit.clone() };
        let visits = shift.timetable.visits.iter().enumerate().map(visit).collect();
        drawing.trip("shift", data.vehicle_nodes.name(shift.vehicle), shift.nodes.clone(), shift.weight, visits);
        drawing.days.extend((data.days > 1).then_some(shift.day + 1));
    }
    drawing
}
