//! The tables that are made from a result.

use serde_json::{Map, Value, json};
use wasteopt_data::{Record, to_csv};

use super::store::NewFile;
use crate::front::Front;
use crate::solve::Instance;
use crate::study::sweep::Sweep;

pub const FRONT: &str = "front.csv";
pub const SWEEP: &str = "sweep.csv";

/// The parts of the built-in models' summaries. A file in the way of one is then noticed before the solve, not after it.
const SUMMARY_PARTS: [&str; 15] = [
    "by_station_count",
    "centres",
    "cost",
    "disposal_sites",
    "distance_bands",
    "hubs",
    "landfills",
    "plants",
    "profit",
    "stations",
    "time",
    "time_bands",
    "trips",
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
    pub fn of_plan_part(name: &str, columns: Vec<&str>, rows: Vec<Record>) -> Self {
        Self { file: plan_file(name), columns: columns.into_iter().map(str::to_owned).collect(), rows }
    }

    pub fn into_file(self) -> NewFile {
        let columns: Vec<&str> = self.columns.iter().map(String::as_str).collect();
        (self.file, to_csv(&columns, &self.rows))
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
    instance
        .plan_tables(plan)
        .into_iter()
        .map(|(name, columns, rows)| Table::of_plan_part(name, columns, rows))
        .collect()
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
        let objectives = point.objectives.iter().map(|(name, value)| (name.clone(), json!(value)));
        // A MILP file may name an objective so, and has no facilities.
        let open = (!point.objectives.contains_key("open")).then(|| ("open".into(), point.open.join("; ").into()));
        objectives.chain(open).collect()
    });
    Table { file: FRONT.to_owned(), columns: front.senses.keys().cloned().collect(), rows: rows.collect() }
}

pub fn of_sweep(sweep: &Sweep) -> Table {
    Table { file: SWEEP.to_owned(), columns: Vec::new(), rows: sweep.table() }
}
