//! From validated tables to the model.

mod impacts;
mod links;

use wasteopt_base::Result;
use wasteopt_data::{Measure, Row, Tables};

use super::data::{Facility, LEGS, TABLES, ThreeStage};
use crate::models::shared::{Nodes, numbers};

pub fn read(tables: &Tables) -> Result<ThreeStage> {
    let rows: Vec<Row> = TABLES.iter().flat_map(|name| tables.table(name).rows()).collect();
    let mut model = ThreeStage {
        nodes: Nodes::new("sources, stations, plants and landfills", rows.iter().map(Row::node).collect()),
        starts: std::array::from_fn(|level| TABLES[..level].iter().map(|name| tables.table(name).len()).sum()),
        waste: numbers(tables.table("sources"), "waste"),
        facilities: rows.iter().map(facility).collect(),
        links: Vec::new(),
        max_open: TABLES.map(|name| tables.limit(&format!("max_{name}"))),
        exclusive_modes: tables.is("exclusive_modes", "true"),
        has_emissions: false,
        has_impact: false,
    };
    links::read(&mut model, tables)?;
    if let Some(exponent) = tables.optional("impact_exponent") {
        impacts::read(&mut model, tables, &rows, exponent)?;
    }
    warn_of_unused_transport(tables, &model);
    warn_of_rules_without_tables(tables);
    if !model.has_impact {
        warn_of_unused_impacts(tables);
    }
    Ok(model)
}

/// A figure that the row's table has no column for is 0.
fn facility(row: &Row) -> Facility {
    let figure = |column: &str| row.optional(column).unwrap_or(0.0);
    Facility {
        fixed_cost: figure("fixed_cost"),
        unit_cost: figure("unit_cost"),
        revenue: figure("revenue"),
        capacity: row.limit("capacity"),
        min_throughput: figure("min_throughput"),
        output_rate: figure("output_rate"),
        impact: 0.0,
    }
}

fn warn_of_unused_transport(tables: &Tables, model: &ThreeStage) {
    let legs = LEGS.map(|(from, to)| (TABLES[from], TABLES[to]));
    tables.warn_of_unused_links(&legs, &[Measure::Cost, Measure::Emissions, Measure::Distance]);
    let rates = [links::COST.names(), links::EMISSIONS.names()].concat();
    for rates in [links::COST, links::EMISSIONS] {
        if rates.own.iter().all(|own| tables.optional(own).is_some()) {
            tables.warn_if_stated(rates.transport, "as collection and haul each have their own rate; remove it");
        }
        if tables.table("stations").is_empty() && tables.table("plants").is_empty() {
            tables.warn_if_stated(rates.own[1], "without `stations` or `plants`; add some, or remove it");
        }
    }
    let has_distances = tables.geography().has(Measure::Distance);
    if has_distances && rates.iter().all(|rate| tables.optional(rate).is_none()) {
        let cure = "give `transport_cost` or `transport_emissions`, or remove it";
        tables.warn(format!("the `distance` of `links` is not used without a rate; {cure}"));
    }
    if !has_distances && model.nodes.iter().all(|node| node.place.is_none()) {
        for rate in rates {
            tables.warn_if_stated(rate, "without places or a `distance` in `links`; give those, or remove it");
        }
    }
}

fn warn_of_rules_without_tables(tables: &Tables) {
    let rules = [("max_stations", "stations"), ("exclusive_modes", "stations"), ("max_plants", "plants")];
    for (parameter, table) in rules {
        if tables.table(table).is_empty() {
            tables.warn_if_stated(parameter, &format!("without a table of `{table}`; add one, or remove it"));
        }
    }
}

fn warn_of_unused_impacts(tables: &Tables) {
    let reason = "without `impact_exponent`; give that to have the objective `impact`";
    tables.warn_if_stated("size_exponent", reason);
    tables.warn_if_stated("distance_exponent", reason);
    if !tables.table("exposure").is_empty() {
        tables.warn(format!("the table `exposure` has no effect {reason}"));
    }
    if TABLES.iter().any(|table| tables.table(table).has("impact")) {
        tables.warn(format!("the column `impact` has no effect {reason}"));
    }
}
