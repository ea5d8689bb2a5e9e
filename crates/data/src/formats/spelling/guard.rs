//! The apostrophe in front of a text that a spreadsheet would run as a formula, or that reading would change.

use std::borrow::Cow;

use serde_json::Value;

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// A text as it is safe to write into a cell.
pub fn guard(text: &str) -> String {
    if needs_escape(text) {
        format!("'{}", Value::from(text))
    } else if looks_like_formula(text) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

/// The text that [`guard`] was given for this cell.
pub fn unguard(cell: &str) -> Cow<'_, str> {
    match unescape(cell) {
        Some(text) => text.into(),
        None => cell.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(cell).into(),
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
