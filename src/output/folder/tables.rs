//! The tables that are made from a result.

use serde_json::{Map, Value, json};
use wasteopt_data::{Record, TableSpec, to_csv};

use super::file::{FRONT, MOVES, NewFile, SWEEP};
use crate::front::Front;
use crate::output::comparison::Comparison;
use crate::solve::{Instance, Models};
use crate::study::Sweep;

/// The parts of the built-in models' summaries. A file in the way of one is then noticed before the solve, not after it.
const SUMMARY_PARTS: [&str; 20] = [
    "by_station_count",
    "centres",
    "cost",
    "days",
    "depots",
    "disposal_sites",
    "distance_bands",
    "hubs",
    "landfills",
    "plants",
    "profit",
    "shifts",
    "stations",
    "stops",
    "time",
    "time_bands",
    "trips",
    "unloading_sites",
    "values",
    "yearly_benefits",
];

pub struct Table {
    pub file: String,
    /// The first columns. The rows' other keys follow.
    pub columns: Vec<String>,
    pub rows: Vec<Record>,
}

impl Table {
    pub fn into_file(self) -> NewFile {
        let columns: Vec<&str> = self.columns.iter().map(String::as_str).collect();
        NewFile::new(&self.file, to_csv(&columns, &self.rows))
    }
}

fn plan_file(name: &str) -> String {
    format!("{name}.csv")
}

fn summary_file(part: &str) -> String {
    format!("summary-{part}.csv")
}

pub fn plan_files(instance: &Instance) -> impl Iterator<Item = String> {
    instance.model.plan_tables().iter().map(|spec| plan_file(spec.name))
}

pub fn usual_summary_files() -> impl Iterator<Item = String> {
    SUMMARY_PARTS.into_iter().map(summary_file)
}

pub fn of_plan(instance: &Instance, plan: &Value) -> Vec<Table> {
    of_flat_plan(instance.model.plan_tables(), &instance.model.flatten(plan.clone()))
}

/// The tables of a plan whose instance is not at hand; none unless its model is built in.
pub fn of_plan_alone(model: &str, plan: Value) -> Vec<Table> {
    match Models::built_in().entry(model) {
        Ok(model) => of_flat_plan(model.plan_tables, &(model.flatten)(plan)),
        Err(_) => Vec::new(),
    }
}

fn of_flat_plan(specs: &[TableSpec], flat: &Value) -> Vec<Table> {
    let table = |spec: &TableSpec| Table {
        file: plan_file(spec.name),
        columns: spec.columns.iter().map(|field| field.name.to_owned()).collect(),
        rows: flat[spec.name].as_array().into_iter().flatten().filter_map(Value::as_object).cloned().collect(),
    };
    specs.iter().map(table).collect()
}

/// Figures and tables. Notes make no file.
pub fn of_summary(summary: &Map<String, Value>) -> Vec<Table> {
    let figure = |(part, value): (&String, &Value)| {
        Record::from_iter([("part".into(), json!(part)), ("value".into(), value.clone())])
    };
    let table = |(part, content): (&String, &Value)| {
        let rows = match content {
            Value::Object(figures) => figures.iter().map(figure).collect(),
            rows => rows.as_array()?.iter().map(|row| row.as_object().cloned()).collect::<Option<_>>()?,
        };
        Some(Table { file: summary_file(part), columns: Vec::new(), rows })
    };
    summary.iter().filter_map(table).collect()
}

pub fn of_front(front: &Front) -> Table {
    let rows = front.points.iter().map(|point| {
        let mut row: Record = point.objectives.iter().map(|(name, value)| (name.clone(), json!(value))).collect();
        // A MILP file may name an objective so, and has no facilities.
        row.entry("open").or_insert_with(|| point.open.join("; ").into());
        row
    });
    Table { file: FRONT.to_owned(), columns: front.senses.keys().cloned().collect(), rows: rows.collect() }
}

pub fn of_sweep(sweep: &Sweep) -> Table {
    Table { file: SWEEP.to_owned(), columns: Vec::new(), rows: sweep.table() }
}

pub fn of_moves(comparison: &Comparison) -> Table {
    let columns = ["source", "before", "after", "amount"].map(str::to_owned);
    let rows = comparison.moves.iter().flatten().map(|moved| {
        let cells =
            [json!(moved.source), json!(moved.before.join("; ")), json!(moved.after.join("; ")), json!(moved.amount)];
        columns.iter().cloned().zip(cells).collect()
    });
    Table { file: MOVES.to_owned(), rows: rows.collect(), columns: columns.into() }
}
