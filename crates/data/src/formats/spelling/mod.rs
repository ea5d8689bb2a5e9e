//! How people, programs and spreadsheets spell what a cell holds.

pub mod guard;
pub mod ids;
pub mod names;
pub mod numbers;
pub mod places;

use serde_json::Value;

/// Opens and closes a block of code in Markdown, and so stands around a text that was copied from a page or a chat.
pub const FENCE: &str = "```";

/// A cell without the spaces and invisible marks around it.
pub fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'))
}

/// A JSON value as a cell: null is empty, a text has no quotes, and a number no exponent or final `.0`.
pub fn plain(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        other => other.to_string(),
    }
}
