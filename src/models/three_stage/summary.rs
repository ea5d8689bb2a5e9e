//! Tables and the map of a plan.

use super::check::{Carried, examine};
use super::data::{FACILITY_LEVELS, ROLES, SOURCES, TABLES, ThreeStage};
use super::plan::Plan;
use crate::models::contract::{Drawing, Summary};

pub fn summarise(data: &ThreeStage, plan: &Plan) -> Summary {
    let seen = examine(data, plan);
    let row = |node: usize| Summary::facility(data.nodes.id(node), seen.load[node], data.facilities[node].capacity);
    let mut summary = Summary::default().figures("cost", seen.cost.parts());
    for level in FACILITY_LEVELS {
        summary = summary.table(TABLES[level], data.level(level).filter(|&node| seen.open[node]).map(row));
    }
    summary
}

/// The marks are in the order of the nodes, so a node is its mark's position.
pub fn draw(data: &ThreeStage, plan: &Plan) -> Drawing {
    let seen = examine(data, plan);
    let mut drawing = Drawing::default();
    drawing.layer(ROLES[SOURCES], &data.nodes[data.level(SOURCES)], |source| (data.waste[source], true));
    for level in FACILITY_LEVELS {
        let first = data.level(level).start;
        let state = |position: usize| (seen.load[first + position], seen.open[first + position]);
        drawing.layer(ROLES[level], &data.nodes[data.level(level)], state);
    }
    for &Carried { from, to, amount } in &seen.flows {
        drawing.line(if data.is_source(from) { "collection" } else { "haul" }, [from, to], amount);
    }
    drawing
}
