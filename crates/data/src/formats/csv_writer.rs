//! Tables as CSV that a spreadsheet does not run, and that reads back the same whatever its cells hold.

use std::borrow::Cow;

use indexmap::IndexSet;
use serde_json::{Map, Value};

/// One row, by column name.
pub type Record = Map<String, Value>;

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub(crate) fn plain(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        other => other.to_string(),
    }
}

fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(FORMULA_STARTS)
}

/// Reading turns a carriage return into a line feed, and refuses a zero byte.
fn needs_escape(text: &str) -> bool {
    text.contains(['\r', '\0']) || unescape(text).is_some()
}

/// An escaped text is an apostrophe and a JSON string.
fn unescape(text: &str) -> Option<String> {
    let json = text.strip_prefix('\'').filter(|rest| rest.starts_with('"'))?;
    serde_json::from_str::<String>(json).ok().filter(|inner| needs_escape(inner))
}

fn guard(text: &str) -> String {
    if needs_escape(text) {
        format!("'{}", Value::from(text))
    } else if looks_like_formula(text) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

/// The text that [`to_csv`] was given for this cell.
pub(crate) fn unguard(cell: &str) -> Cow<'_, str> {
    match unescape(cell) {
        Some(text) => text.into(),
        None => cell.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(cell).into(),
    }
}

/// Quotation marks also keep a line's start from passing for a comment, a second header or another format.
fn push_line(text: &mut String, cells: &[String], repeats_header: bool) {
    for (column, cell) in cells.iter().enumerate() {
        let misleads = repeats_header
            || cell.starts_with(['#', '{', '[', '<'])
            || cell.contains([';', '|', '\t'])
            || (cell.is_empty() && cells.len() == 1);
        if column > 0 {
            text.push(',');
        }
        if cell.contains([',', '"', '\n']) || (column == 0 && misleads) {
            *text += &format!("\"{}\"", cell.replace('"', "\"\""));
        } else {
            *text += cell;
        }
    }
    text.push('\n');
}

/// Rows as CSV, under `columns` and then whatever other names they hold.
pub fn to_csv(columns: &[&str], rows: &[Record]) -> Vec<u8> {
    let names: IndexSet<&str> =
        columns.iter().copied().chain(rows.iter().flat_map(Record::keys).map(String::as_str)).collect();
    let cell = |value: Option<&Value>| match value {
        Some(Value::String(text)) => guard(text),
        value => value.map(plain).unwrap_or_default(),
    };
    let header: Vec<String> = names.iter().map(|name| guard(name)).collect();
    let mut text = String::new();
    push_line(&mut text, &header, false);
    for row in rows {
        let cells: Vec<String> = names.iter().map(|name| cell(row.get(*name))).collect();
        push_line(&mut text, &cells, cells == header);
    }
    // Excel reads a file without the mark in the local code page.
    if !text.is_ascii() {
        text.insert(0, '\u{feff}');
    }
    text.into_bytes()
}
