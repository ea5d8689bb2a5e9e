//! Tables as CSV that a spreadsheet does not run, and that reads back the same whatever its cells hold.

use std::borrow::Borrow;

use indexmap::IndexSet;
use serde_json::{Map, Value};

use super::spelling::guard::guard;
use super::spelling::plain;

/// One row, by column name.
pub type Record = Map<String, Value>;

/// Rows as CSV, under `columns` and then whatever other names they hold.
pub fn to_csv(columns: &[&str], rows: &[Record]) -> Vec<u8> {
    let other_names = rows.iter().flat_map(Record::keys).map(String::as_str);
    let names: IndexSet<&str> = columns.iter().copied().chain(other_names).collect();
    write_csv(&Vec::from_iter(names), rows.iter())
}

/// Rows as CSV, under exactly these names.
pub fn write_csv(names: &[&str], rows: impl Iterator<Item = impl Borrow<Record>>) -> Vec<u8> {
    let cell = |value: Option<&Value>| match value {
        Some(Value::String(text)) => guard(text),
        value => value.map(plain).unwrap_or_default(),
    };
    let header: Vec<String> = names.iter().map(|name| guard(name)).collect();
    let mut text = String::new();
    push_line(&mut text, &header, false);
    for row in rows {
        let cells: Vec<String> = names.iter().map(|name| cell(row.borrow().get(*name))).collect();
        push_line(&mut text, &cells, cells == header);
    }
    csv_bytes(text)
}

/// With a byte order mark where it matters, as Excel reads a file without one in the local code page.
pub fn csv_bytes(mut text: String) -> Vec<u8> {
    if !text.is_ascii() {
        text.insert(0, '\u{feff}');
    }
    text.into_bytes()
}

/// An id as a cell of a line that is put together by hand, where there are too many for records.
pub fn id_cell(id: &str) -> String {
    let mut cell = String::new();
    push_line(&mut cell, &[guard(id)], false);
    cell.pop();
    cell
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
