//! JSON objects as aligned rows of text.

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;
use wasteopt_base::text::{number, percent, printable};

/// A value as people read it. The column's name tells a share from a plain number.
pub fn cell(column: &str, value: &Value) -> String {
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
    let mut lines = vec![String::new(); shown.len() + 1];
    for name in names {
        for (line, cell) in lines.iter_mut().zip(column(name, shown)) {
            *line += "  ";
            *line += &cell;
        }
    }
    if rows.len() > most {
        lines.push(format!("  … and {} more", rows.len() - most));
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

/// The header and the cells, padded to one width. Numbers stand on the right.
fn column(name: &str, rows: &[Value]) -> Vec<String> {
    let mut cells = vec![printable(&name.replace('_', " "))];
    cells.extend(rows.iter().map(|row| cell(name, &row[name])));
    let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
    let is_numeric = rows.iter().any(|row| row[name].is_number());
    let pad = |cell: String| {
        let padding = " ".repeat(width - cell.width());
        if is_numeric { padding + &cell } else { cell + &padding }
    };
    cells.into_iter().map(pad).collect()
}
