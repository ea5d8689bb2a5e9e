//! Tables with their titles, units and names, as both the terminal and the page show them.

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::figures::{Style, Unit};
use super::glossary::{TIMES_OF_DAY, ids_in};
use super::premises::Premises;
use crate::models::shared::routes::driving::time_of_day;

#[derive(Clone, Debug, Serialize)]
pub struct Column {
    pub label: String,
    pub unit: Unit,
}

impl Column {
    pub fn new(label: &str, unit: Unit) -> Self {
        Self { label: label.to_owned(), unit }
    }

    pub fn text(label: &str) -> Self {
        Self::new(label, Unit::default())
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Table {
    /// The part of the summary that it shows, if any.
    pub part: String,
    pub title: String,
    pub columns: Vec<Column>,
    /// A cell is a number, a text, a flag, null, or an `id` with its `name`.
    pub rows: Vec<Vec<Value>>,
}

impl Table {
    /// Without the columns that are empty in all rows.
    pub fn new(title: &str, mut columns: Vec<Column>, mut rows: Vec<Vec<Value>>) -> Self {
        for position in (0..columns.len()).rev() {
            if rows.iter().all(|row| row[position].is_null() || row[position] == "") {
                columns.remove(position);
                for row in &mut rows {
                    row.remove(position);
                }
            }
        }
        Self { part: String::new(), title: title.to_owned(), columns, rows }
    }
}

pub fn id_cell(premises: &Premises, table: &str, id: &str) -> Value {
    premises.name(table, id).map_or_else(|| json!(id), |name| json!({"id": id, "name": name}))
}

pub fn notes(summary: &Map<String, Value>) -> Vec<String> {
    let notes = summary.get("notes").and_then(Value::as_array).into_iter().flatten();
    notes.filter_map(Value::as_str).map(str::to_owned).collect()
}

pub fn of_summary(summary: &Map<String, Value>, premises: &Premises) -> Vec<Table> {
    let table = |(part, content): (&String, &Value)| {
        let table = match content {
            Value::Object(figures) => of_figures(part, figures, premises),
            Value::Array(rows) if part != "notes" => of_rows(part, rows, premises),
            _ => return None,
        };
        Some(Table { part: part.clone(), ..table }).filter(|table| !table.rows.is_empty())
    };
    summary.iter().filter_map(table).collect()
}

/// A part that is 0 is left out. Shares are given only where all parts add up to a whole.
fn of_figures(part: &str, figures: &Map<String, Value>, premises: &Premises) -> Table {
    let given = figures.iter().filter_map(|(name, value)| Some((name, value.as_f64()?)));
    let parts: Vec<(&String, f64)> = given.filter(|&(_, value)| value != 0.0).collect();
    let whole: f64 = parts.iter().map(|(_, value)| value).sum();
    let has_shares = parts.len() > 1 && parts.iter().all(|&(_, value)| value > 0.0);
    let row = |&(name, value): &(&String, f64)| {
        vec![json!(premises.label_of_figure(name)), json!(value), json!(has_shares.then(|| value / whole))]
    };
    let amount = Column::new("Amount", premises.unit_of_figures(part));
    let columns = vec![Column::text("Part"), amount, Column::new("Share", Unit::of(Style::Share))];
    Table::new(&premises.title(part), columns, parts.iter().map(row).collect())
}

fn of_rows(part: &str, rows: &[Value], premises: &Premises) -> Table {
    let mut keys: IndexSet<&String> = rows.iter().filter_map(Value::as_object).flat_map(Map::keys).collect();
    // Files keep the order of their columns, but a reader looks for these first.
    let rank = |key: &str| {
        ["trip", "shift", "day", "role", "id", "type"].iter().position(|first| *first == key).unwrap_or(usize::MAX)
    };
    keys.sort_by(|a, b| rank(a).cmp(&rank(b)));
    let column = |key: &&String| {
        let (label, unit) = premises.column(part, key);
        Column { label, unit }
    };
    let cell = |key: &str, value: &Value| match (ids_in(part, key), value) {
        (Some(table), Value::String(id)) => id_cell(premises, table, id),
        (_, Value::Number(minutes)) if premises.uses_glossary && TIMES_OF_DAY.contains(&key) => {
            json!(minutes.as_f64().map(|minutes| time_of_day(minutes.round())))
        }
        (_, Value::Array(_) | Value::Object(_)) => json!(value.to_string()),
        _ => value.clone(),
    };
    let cells = rows.iter().map(|row| keys.iter().map(|key| cell(key, &row[key])).collect());
    Table::new(&premises.title(part), keys.iter().map(column).collect(), cells.collect())
}
