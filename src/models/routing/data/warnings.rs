//! Warnings of input that has no effect.

use wasteopt_data::{Row, Tables};

use crate::models::shared::routes::driving;

/// The tables between which a vehicle drives.
const LEGS: [(&str, &str); 6] = [
    ("centres", "bins"),
    ("bins", "bins"),
    ("bins", "centres"),
    ("centres", "plants"),
    ("plants", "plants"),
    ("plants", "centres"),
];

pub fn warn_of_unused_input(tables: &Tables) {
    let has_plants = !tables.table("plants").is_empty();
    if has_plants && tables.table("plant_capacities").is_empty() {
        tables.warn("there is no table of `plant_capacities`, so no plant takes any waste".into());
    }
    driving::warn_of_unused_links(tables, &LEGS, false);
    warn_of_unused_collection_terms(tables);
    if !has_plants {
        warn_of_delivery_without_plants(tables);
    } else if with_role(tables, "deliver").next().is_none() {
        tables.warn("no vehicle has the role `deliver`, so the `plants` get nothing; add one, or remove them".into());
    }
}

fn warn_of_unused_collection_terms(tables: &Tables) {
    if tables.table("bins").rows().all(|row| row.number("threshold") == 0.0) {
        let reason = "without a `threshold`, as it is a bin's; a truck's is a column of `vehicles`";
        tables.warn_if_stated("capacity", reason);
    }
    if let Some(row) = with_role(tables, "collect").find(|row| row.number("unit_cost") > 0.0) {
        let place = row.locate();
        tables.warn(format!("{place}: `unit_cost` counts only for vehicles that deliver; leave it empty here"));
    }
}

fn warn_of_delivery_without_plants(tables: &Tables) {
    let reason = "without a table of `plants`; add one, or remove it";
    tables.warn_if_stated("confidence", reason);
    if tables.table("waste_types").is_empty() {
        tables.warn_if_stated("min_delivered", reason);
    } else if tables.optional("min_delivered") == Some(0.0) {
        tables.warn(format!("the table `waste_types` has no effect {reason}"));
    }
    if let Some(row) = with_role(tables, "deliver").next() {
        tables.warn(format!("{}: a vehicle that delivers has no effect {reason}", row.locate()));
    }
}

fn with_role<'a>(tables: &'a Tables, role: &'static str) -> impl Iterator<Item = Row<'a>> {
    tables.table("vehicles").rows().filter(move |row| &*row.text("role") == role)
}
