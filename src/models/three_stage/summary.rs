//! Tables and the map of a plan.

use super::check::examine;
use super::data::{FACILITY_LEVELS, TABLES, ThreeStage};
use super::plan::Plan;
use crate::models::contract::{Drawing, Summary};

pub fn summarise(data: &ThreeStage, plan: &Plan) -> Summary {
    let seen = examine(data, plan);
    let row = |node: usize| Summary::facility(data.nodes.id(node), seen.load[node], data.facilities[node].capacity);
    let add_level = |summary: Summary, level: usize| {
        summary.table(TABLES[level], data.level(level).filter(|&node| seen.open[node]).map(row))
    };
    FACILITY_LEVELS.fold(Summary::default().figures("cost", seen.cost), add_level)
}

pub fn draw(data: &ThreeStage, plan: &Plan) -> Drawing {
    let (seen, mut drawing) = (examine(data, plan), Drawing::default());
    drawing.layer("source", &data.nodes[data.level(0)], |source| (data.waste[source], true));
    for level in FACILITY_LEVELS {
        let first = data.level(level).start;
        drawing.layer(TABLES[level].trim_end_matches('s'), &data.nodes[data.level(level)], |position| {
            (seen.load[first + position], seen.open[first + position])
        });
    }
    for &(from, to, amount) in &seen.flows {
        drawing.line(if from < data.waste.len() { "collection" } else { "haul" }, [from, to], amount);
    }
    drawing
}
