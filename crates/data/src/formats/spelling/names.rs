//! The names of columns.

use super::guard::unguard;

/// Recognises the names that a header is expected to hold, by which the header and the separator are found.
pub type IsColumn<'a> = &'a dyn Fn(&str) -> bool;

/// A header as it is compared: any case, and spaces or hyphens for underscores.
pub fn normalise(name: &str) -> String {
    let lower = unguard(name).to_lowercase();
    let words = lower.split(|c: char| c.is_whitespace() || c == '-' || c == '_').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_")
}
