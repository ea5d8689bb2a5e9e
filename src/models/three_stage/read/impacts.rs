//! Each facility's impact per unit that enters: the sum over the communities in Yu and Solvang's Eq. 3.

use wasteopt_base::text::quoted;
use wasteopt_base::{Faults, Result};
use wasteopt_data::{Row, Tables};

use crate::models::three_stage::data::{LANDFILLS, PLANTS, SOURCES, ThreeStage};

/// A community that a plant or a landfill harms. Both are nodes.
struct Exposure {
    facility: usize,
    community: usize,
    distance: f64,
    compensation: f64,
}

/// Fills in the impacts of the model's facilities. `rows` has the row of each node.
pub fn read(model: &mut ThreeStage, tables: &Tables, rows: &[Row], impact_exponent: f64) -> Result<()> {
    let size_exponent = tables.number("size_exponent")?;
    let distance_exponent = tables.number("distance_exponent")?;
    let mut faults = Faults::default();
    let exposures = if tables.table("exposure").is_given() {
        listed_exposures(model, tables)
    } else {
        exposures_by_place(model, tables, rows, &mut faults)?
    };
    // A node is in many exposures, but its empty cell is reported once.
    let mut is_reported = vec![false; rows.len()];
    let mut required = |node: usize, column: &str| {
        let value = rows[node].optional(column);
        if value.is_none() && !is_reported[node] {
            is_reported[node] = true;
            faults.add(rows[node].error(column, format!("the impact objective needs `{column}` here")));
        }
        value
    };
    for Exposure { facility, community, distance, compensation } in exposures {
        let people = required(community, "population");
        let harm = required(facility, "impact");
        if let (Some(people), Some(harm)) = (people, harm) {
            model.facilities[facility].impact += people.powf(size_exponent)
                * (compensation * harm).powf(impact_exponent)
                / distance.powf(distance_exponent);
        }
    }
    for node in model.facility_nodes().filter(|&node| !model.facilities[node].impact.is_finite()) {
        faults.add(rows[node].error("impact", "with these exponents its impact is not a finite number"));
    }
    model.has_impact = true;
    faults.finish()
}

/// A table of `exposure` is complete as given.
fn listed_exposures(model: &ThreeStage, tables: &Tables) -> Vec<Exposure> {
    let exposure = |row: Row| {
        // The schema has made sure that both exist.
        let node = |column: &str| model.nodes.find(&row.text(column)).unwrap_or_default();
        Exposure {
            facility: node("facility"),
            community: node("community"),
            distance: row.number("distance"),
            compensation: row.number("compensation"),
        }
    };
    tables.table("exposure").rows().map(exposure).collect()
}

/// Every source is exposed to every plant and landfill, at the straight distance between them.
fn exposures_by_place(model: &ThreeStage, tables: &Tables, rows: &[Row], faults: &mut Faults) -> Result<Vec<Exposure>> {
    let mut exposures = Vec::new();
    for facility in model.level(PLANTS).chain(model.level(LANDFILLS)) {
        for community in model.level(SOURCES) {
            let Some(distance) = tables.geography().straight(&model.nodes[facility], &model.nodes[community]) else {
                return Err(tables.error("impact_exponent", "it needs a table of `exposure`, or places"));
            };
            if distance == 0.0 {
                let community = quoted(model.nodes.id(community));
                let problem = format!("it is at distance 0 from {community}; move it, or give a table of `exposure`");
                faults.add(rows[facility].error("id", problem));
            } else {
                exposures.push(Exposure { facility, community, distance, compensation: 1.0 });
            }
        }
    }
    Ok(exposures)
}
