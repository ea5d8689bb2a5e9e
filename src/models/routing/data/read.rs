//! From validated tables to an instance.

use std::sync::OnceLock;

use statrs::distribution::{ContinuousCDF, Normal};
use wasteopt_base::{Result, collect_all};
use wasteopt_data::{Matrix, Measure, Node, Row, Tables, Units};

use super::{Bin, Routing, Vehicle, WasteType, warnings};
use crate::models::contract::Audit;
use crate::models::shared::routes::driving;
use crate::models::shared::{Nodes, limits};

/// A bin this far below its threshold has reached it, as threshold · capacity may be rounded up.
const THRESHOLD_SLACK: f64 = 1e-9;

pub fn read(tables: &Tables) -> Result<Routing> {
    let [bin_nodes, centres, vehicle_nodes, plants, type_nodes] =
        ["bins", "centres", "vehicles", "plants", "waste_types"].map(|table| Nodes::read(tables, table));
    let confidence = confidence(tables)?;
    let types = waste_types(tables)?;
    warnings::warn_of_unused_input(tables);
    let routing = Routing {
        quantile: Normal::standard().inverse_cdf(confidence),
        confidence,
        min_delivered: tables.number("min_delivered")?,
        weight_unit: tables.units().weight.clone().unwrap_or_else(|| Units::UNNAMED.to_owned()),
        bins: collect_all(tables.table("bins").rows().map(bin))?,
        centre_capacity: limits(tables.table("centres"), "capacity"),
        closes: limits(tables.table("centres"), "closes"),
        vehicles: tables.table("vehicles").rows().map(|row| vehicle(row, &centres)).collect(),
        plant_capacity: plant_capacity(tables, &plants, &type_nodes),
        minutes: minutes(tables, &bin_nodes, &centres, &plants)?,
        grain: None,
        is_symmetric: true,
        // A truck may turn round at a stop, so on roads a further stop can shorten a trip.
        is_metric: !tables.geography().has(Measure::Time)
            && !tables.geography().has(Measure::Distance)
            && tables.geography().roads().is_none(),
        all_routes: OnceLock::new(),
        bin_nodes,
        centres,
        vehicle_nodes,
        plants,
        type_nodes,
        types,
    };
    let minutes = &routing.minutes;
    let is_two_way = |from: usize| (0..from).all(|to| minutes.at(from, to) == minutes.at(to, from));
    let is_symmetric = routing.is_metric || (0..routing.bins.len() + routing.centres.len()).all(is_two_way);
    Ok(Routing { grain: driving::grain(minutes), is_symmetric, ..routing })
}

/// Below one half, the risk would add to the profit, which would no longer be concave.
fn confidence(tables: &Tables) -> Result<f64> {
    let confidence = tables.number("confidence")?;
    if !(0.5..1.0).contains(&confidence) {
        return Err(tables.error("confidence", "it must be from 0.5 to below 1"));
    }
    Ok(confidence)
}

fn waste_types(tables: &Tables) -> Result<Vec<WasteType>> {
    let table = tables.table("waste_types");
    let waste_type = |row: Row| WasteType {
        share: row.number("share"),
        mean: row.number("profit_mean"),
        deviation: row.number("profit_sd"),
    };
    let types: Vec<WasteType> = table.rows().map(waste_type).collect();
    if !Audit::holds(types.iter().map(|kind| kind.share).sum(), 1.0) {
        return Err(table.row(types.len() - 1).error("share", "the shares add up to more than 1"));
    }
    Ok(types)
}

fn bin(row: Row) -> Result<Bin> {
    let earliest = row.number("earliest");
    let latest = row.limit("latest");
    if earliest > latest {
        return Err(row.error("latest", "it is before `earliest`"));
    }
    let weight = row.number("weight");
    let must_be_emptied = weight >= threshold_weight(row)? - THRESHOLD_SLACK;
    Ok(Bin { weight, must_be_emptied, earliest, latest, service: row.number("service") })
}

/// The weight from which a bin must be emptied.
fn threshold_weight(row: Row) -> Result<f64> {
    let threshold = row.number("threshold");
    if threshold == 0.0 {
        return Ok(0.0);
    }
    match row.optional("capacity") {
        Some(capacity) => Ok(threshold * capacity),
        None => Err(row.error("capacity", "a `threshold` above 0 needs the bin's `capacity`")),
    }
}

fn vehicle(row: Row, centres: &Nodes) -> Vehicle {
    Vehicle {
        centre: centres.find(&row.text("centre")).unwrap_or_default(),
        collects: &*row.text("role") == "collect",
        capacity: row.limit("capacity"),
        count: row.number("count"),
        unit_cost: row.number("unit_cost"),
    }
}

fn plant_capacity(tables: &Tables, plants: &Nodes, types: &Nodes) -> Matrix {
    let mut capacity = Matrix::from_fn(plants.len(), types.len(), |_, _| 0.0);
    for row in tables.table("plant_capacities").rows() {
        let plant = plants.find(&row.text("plant")).unwrap_or_default();
        let kind = types.find(&row.text("type")).unwrap_or_default();
        capacity.set(plant, kind, row.limit("capacity"));
    }
    capacity
}

/// The driving times between all nodes.
fn minutes(tables: &Tables, bins: &Nodes, centres: &Nodes, plants: &Nodes) -> Result<Matrix> {
    let nodes: Vec<Node> = [bins, centres, plants].into_iter().flat_map(|nodes| nodes.iter().cloned()).collect();
    let legs = [
        ("bins", "bins", "between bins"),
        ("centres", "bins", "from centres to bins"),
        ("bins", "centres", "from bins to centres"),
    ];
    driving::minutes(tables, &nodes, &legs)
}
