//! From validated tables to an instance.

use std::sync::OnceLock;

use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Result, collect_all};
use wasteopt_data::{Matrix, Node, Row, Tables, Units};

use super::{Collection, Drives, Hours, Vehicle};
use crate::models::shared::Nodes;
use crate::models::shared::routes::driving::{self, MINUTES_PER_HOUR};

/// A longer cycle is a year's plan, for which the choice of each bin's days would take too long.
const MOST_DAYS: f64 = 100.0;
/// Finding each bin's neighbours takes a time that grows with the square of their number, and is a minute here.
const MOST_BINS: usize = 100_000;
const COSTS: [&str; 3] = ["shift_cost", "km_cost", "hour_cost"];
/// The tables between which a vehicle drives, and the words for that.
pub const LEGS: [(&str, &str, &str); 5] = [
    ("depots", "bins", "from depots to bins"),
    ("bins", "bins", "between bins"),
    ("bins", "unloading_sites", "from bins to unloading sites"),
    ("unloading_sites", "bins", "from unloading sites to bins"),
    ("unloading_sites", "depots", "from unloading sites to depots"),
];

pub fn read(tables: &Tables) -> Result<Collection> {
    let [bins, sites, depots, vehicle_nodes] =
        ["bins", "unloading_sites", "depots", "vehicles"].map(|table| Nodes::read(tables, table));
    if bins.len() > MOST_BINS {
        return Err(Error::too_large(format!("{} bins are over the limit of {MOST_BINS}", bins.len())));
    }
    let days = tables.number("days")?;
    if !(1.0..=MOST_DAYS).contains(&days) {
        return Err(tables.error("days", format!("it must be from 1 to {MOST_DAYS}")));
    }
    let rows = |table: &'static str| tables.table(table).rows();
    let stops = || rows("bins").chain(rows("unloading_sites"));
    let stop_hours = stops().map(|row| hours(row, ["earliest", "latest"]));
    let by_node = |column: &str| stops().chain(rows("depots")).map(|row| row.optional(column).unwrap_or(0.0)).collect();
    let first_depot = bins.len() + sites.len();
    let vehicles: Vec<Vehicle> = rows("vehicles").map(|row| vehicle(row, &depots, first_depot)).collect();

    let counts_km = vehicles.iter().any(|vehicle| vehicle.km_cost > 0.0);
    driving::warn_of_unused_links(tables, &LEGS.map(|(from, to, _)| (from, to)), counts_km);
    let nodes: Vec<Node> = [&bins, &sites, &depots].into_iter().flat_map(|nodes| nodes.iter().cloned()).collect();
    let drives = drives(tables, &nodes, counts_km)?;
    let collection = Collection {
        days: days as usize,
        rest: rest(tables)?,
        visits: collect_all(rows("bins").map(|row| visits(row, days)))?,
        hours: collect_all(stop_hours.chain(rows("depots").map(|row| hours(row, ["opens", "closes"]))))?,
        weights: by_node("weight"),
        fees: by_node("fee"),
        has_cost: tables.table("unloading_sites").has("fee")
            || COSTS.iter().any(|cost| tables.table("vehicles").has(cost)),
        grain: if let Drives::Listed { minutes, .. } = &drives { driving::grain(minutes) } else { None },
        weight_unit: tables.units().weight.clone().unwrap_or_else(|| Units::UNNAMED.to_owned()),
        geography: tables.geography().clone(),
        removal: OnceLock::new(),
        bins,
        sites,
        depots,
        vehicle_nodes,
        vehicles,
        drives,
    };
    require_km(tables, &collection)?;
    Ok(collection)
}

fn hours(row: Row, [from, to]: [&str; 2]) -> Result<Hours> {
    let (earliest, latest) = (row.number(from), row.limit(to));
    if earliest > latest {
        return Err(row.error(to, format!("it is before `{from}`")));
    }
    Ok(Hours { earliest, latest, service: row.optional("service").unwrap_or(0.0) })
}

fn visits(row: Row, days: f64) -> Result<usize> {
    let visits = row.number("visits");
    if visits > days {
        return Err(row.error("visits", format!("a bin is emptied once a day at most, and `days` is {days}")));
    }
    Ok(visits as usize)
}

fn rest(tables: &Tables) -> Result<Option<Hours>> {
    let Some(service) = tables.optional("break").filter(|&minutes| minutes > 0.0) else {
        for name in ["break_earliest", "break_latest"] {
            tables.warn_if_stated(name, "without a `break`; give that too, or remove it");
        }
        return Ok(None);
    };
    let (earliest, latest) = (tables.optional("break_earliest").unwrap_or(0.0), tables.number("break_latest")?);
    if earliest > latest {
        return Err(tables.error("break_latest", "it is before `break_earliest`"));
    }
    Ok(Some(Hours { earliest, latest, service }))
}

fn vehicle(row: Row, depots: &Nodes, first_depot: usize) -> Vehicle {
    let [shift_cost, km_cost, hour_cost] = COSTS.map(|cost| row.optional(cost).unwrap_or(0.0));
    Vehicle {
        home: first_depot + depots.find(&row.text("depot")).unwrap_or_default(),
        capacity: row.limit("capacity"),
        count: row.number("count"),
        max_shift: row.limit("max_shift"),
        daily_capacity: row.limit("daily_capacity"),
        max_stops: row.limit("max_stops"),
        shift_cost,
        km_cost,
        minute_cost: hour_cost / MINUTES_PER_HOUR,
    }
}

fn drives(tables: &Tables, nodes: &[Node], counts_km: bool) -> Result<Drives> {
    let geography = tables.geography();
    if let Some(beelines) = geography.beelines(nodes) {
        return Ok(Drives::Computed { beelines, minutes_per_km: MINUTES_PER_HOUR / tables.number("speed")? });
    }
    let minutes = driving::minutes(tables, nodes, &LEGS)?;
    let km = counts_km.then(|| geography.distances(nodes, nodes)).transpose()?;
    // A pair without a time is never driven, and its km must not make a cost undefined.
    let known = |km: Matrix| {
        let of_pair = |from, to| if from != to && minutes.at(from, to).is_finite() { km.at(from, to) } else { 0.0 };
        Matrix::from_fn(nodes.len(), nodes.len(), of_pair)
    };
    Ok(Drives::Listed { km: km.map(known), minutes })
}

/// A `km_cost` needs the length of every drive that can be made.
fn require_km(tables: &Tables, data: &Collection) -> Result<()> {
    let Drives::Listed { km: Some(km), .. } = &data.drives else { return Ok(()) };
    let (bins, sites, depots) = (data.bins.positions(), data.site_nodes(), data.depot_nodes());
    for (starts, ends) in [(&depots, &bins), (&bins, &bins), (&bins, &sites), (&sites, &bins), (&sites, &depots)] {
        let mut pairs = starts.clone().flat_map(|from| ends.clone().map(move |to| (from, to)));
        if let Some((from, to)) = pairs.find(|&(from, to)| km.at(from, to).is_infinite()) {
            let problem =
                format!("has a `time` but no `distance`, which {} needs; give both, or places", quoted("km_cost"));
            return Err(tables.link_error(data.id(from), data.id(to), problem));
        }
    }
    Ok(())
}
