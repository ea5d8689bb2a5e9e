//! Tables as aligned rows of text.

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;
use wasteopt_base::text::{number, percent, printable};

use super::display::{Column, Table};

/// A value as people read it. The column's name tells a share from a plain number.
fn cell(column: &str, value: &Value) -> String {
    match value {
        Value::Null => "-".to_owned(),
        Value::Number(value) if column == "gap" => percent(value.as_f64().unwrap_or_default()),
        Value::Number(value) if column == "use" || column.ends_with("share") => {
            format!("{:.1}%", 100.0 * value.as_f64().unwrap_or_default())
        }
        Value::Number(value) => number(value.as_f64().unwrap_or_default()),
        Value::Bool(flag) => if *flag { "yes" } else { "no" }.to_owned(),
        Value::String(text) => printable(text),
        Value::Array(items) => items.iter().map(|item| cell(column, item)).collect::<Vec<_>>().join(", "),
        Value::Object(cells) => {
            let pairs = cells.iter().map(|(name, value)| format!("{}={}", printable(name), cell(name, value)));
            pairs.collect::<Vec<_>>().join(" ")
        }
    }
}

pub fn whole_table(rows: impl IntoIterator<Item = impl Serialize>) -> String {
    table(rows, usize::MAX)
}

/// The first `most` rows, without the columns that are empty in all of those.
pub fn table(rows: impl IntoIterator<Item = impl Serialize>, most: usize) -> String {
    let rows: Vec<Value> = rows.into_iter().map(|row| json!(row)).collect();
    let shown = &rows[..rows.len().min(most)];
    let is_filled = |name: &&String| shown.iter().any(|row| !row[name].is_null() && row[name] != "");
    let names: IndexSet<&String> =
        shown.iter().filter_map(Value::as_object).flat_map(Map::keys).filter(is_filled).collect();
    let column = |name: &String| {
        let cells = shown.iter().map(|row| cell(name, &row[name]));
        padded(
            [printable(&name.replace('_', " "))].into_iter().chain(cells),
            shown.iter().any(|row| row[name].is_number()),
        )
    };
    side_by_side(names.into_iter().map(column).collect(), rows.len() - shown.len())
}

/// The first `most` rows, with each column's unit in its header.
pub fn displayed(table: &Table, most: usize) -> String {
    let shown = &table.rows[..table.rows.len().min(most)];
    let column = |(position, Column { label, unit }): (usize, &Column)| {
        let header = match unit.heading() {
            heading if heading.is_empty() => printable(label),
            heading => printable(&format!("{label} ({heading})")),
        };
        let cells = shown.iter().map(|row| match &row[position] {
            Value::Number(value) => unit.cell(value.as_f64().unwrap_or_default()),
            Value::Object(named) => cell("", named.get("name").unwrap_or_default()),
            other => cell("", other),
        });
        padded([header].into_iter().chain(cells), shown.iter().any(|row| row[position].is_number()))
    };
    side_by_side(table.columns.iter().enumerate().map(column).collect(), table.rows.len() - shown.len())
}

/// The header and the cells at one width. Numbers stand on the right.
fn padded(cells: impl Iterator<Item = String>, is_numeric: bool) -> Vec<String> {
    let cells: Vec<String> = cells.collect();
    let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
    let pad = |cell: String| {
        let padding = " ".repeat(width - cell.width());
        if is_numeric { padding + &cell } else { cell + &padding }
    };
    cells.into_iter().map(pad).collect()
}

fn side_by_side(columns: Vec<Vec<String>>, rows_left_out: usize) -> String {
    let line = |row: usize| columns.iter().flat_map(|column| ["  ", &column[row]]).collect::<String>();
    let mut lines: Vec<String> = (0..columns.first().map_or(1, Vec::len)).map(line).collect();
    if rows_left_out > 0 {
        lines.push(format!("  … and {rows_left_out} more"));
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}
