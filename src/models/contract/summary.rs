//! What a planner reads about a plan.

use serde_json::{Map, Value};

/// Named figures, tables and notes, which every output shows without knowing the model.
#[derive(Clone, Debug, Default)]
pub struct Summary(pub(crate) Map<String, Value>);

impl Summary {
    /// Adds numbers that belong together, such as the parts of the cost.
    pub fn figures<'a>(mut self, name: &str, figures: impl IntoIterator<Item = (&'a str, f64)>) -> Self {
        let figures: Map<String, Value> =
            figures.into_iter().map(|(name, value)| (name.to_owned(), (value + 0.0).into())).collect();
        if !figures.is_empty() {
            self.0.insert(name.to_owned(), figures.into());
        }
        self
    }

    /// Adds a table of JSON objects. Columns named `use` or `…share` are shown as percentages.
    pub fn table(mut self, name: &str, rows: impl IntoIterator<Item = Value>) -> Self {
        let rows: Vec<Value> = rows.into_iter().collect();
        if !rows.is_empty() {
            self.0.insert(name.to_owned(), rows.into());
        }
        self
    }

    /// Adds a sentence.
    pub fn note(mut self, note: String) -> Self {
        if let Value::Array(notes) = self.0.entry("notes").or_insert_with(|| Value::Array(Vec::new())) {
            notes.push(note.into());
        }
        self
    }

    /// A row for a facility, with `capacity` and `use` null if it has no limit.
    pub(crate) fn facility(id: &str, load: f64, capacity: f64) -> Value {
        let used_share = if capacity.is_finite() && capacity > 0.0 { Some(load / capacity) } else { None };
        serde_json::json!({"id": id, "load": load + 0.0, "capacity": capacity, "use": used_share})
    }
}
