//! An instance that is put together in code.

mod of_tables;
mod tree;
mod writer;

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value;

use crate::formats::csv_writer::Record;
use crate::formats::records::Records;

/// Parameters and rows for `Instance::build`, under the names of an instance file.
///
/// A cell is a text, a number, a boolean, or null for an empty one. The rows are validated as a file's are, within the
/// same limits on rows, columns and cells. An error names the table, the row, counted from 1, and the column.
///
/// ```
/// use wasteopt::{Draft, Instance};
///
/// let draft = Draft::new("station-placement")
///     .parameter("collection_cost", 1.0)
///     .row("sources", [("id", "old town".into()), ("x", 0.into()), ("y", 0.into()), ("waste", 12.5.into())])
///     .row("stations", [("id", "quay".into()), ("x", 3.into()), ("y", 4.into())]);
/// assert_eq!(Instance::build(&draft)?.objectives(), ["cost"]);
/// # Ok::<(), wasteopt::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Draft {
    #[doc(hidden)]
    pub model: String,
    name: String,
    notes: Vec<String>,
    parameters: Record,
    /// The further keys of an instance file, such as `roads`.
    sections: Record,
    /// Shared with a clone, and with the reading that validates them, as there may be millions of rows.
    tables: IndexMap<String, Arc<Records>>,
}

/// Null removes the entry.
fn set(entries: &mut Record, name: &str, value: Value) {
    match value {
        Value::Null => entries.shift_remove(name),
        value => entries.insert(name.to_owned(), value),
    };
}

impl Draft {
    /// An empty instance of this model.
    pub fn new(model: &str) -> Self {
        Self { model: model.to_owned(), ..Self::default() }
    }

    /// Sets the name that results show.
    pub fn name(mut self, name: &str) -> Self {
        name.clone_into(&mut self.name);
        self
    }

    /// Adds a comment for the top of the instance file.
    pub fn note(mut self, note: &str) -> Self {
        self.notes.push(note.to_owned());
        self
    }

    /// Sets a parameter; null removes it.
    pub fn parameter(mut self, name: &str, value: impl Into<Value>) -> Self {
        set(&mut self.parameters, name, value.into());
        self
    }

    /// Sets `roads`: the path of an OpenStreetMap file, or an object with the keys of an instance file. Null removes it.
    ///
    /// A relative path starts at the working folder or, once the draft is saved, at its instance file.
    pub fn roads(mut self, roads: impl Into<Value>) -> Self {
        set(&mut self.sections, "roads", roads.into());
        self
    }

    /// Names the unit of `money`, `weight` or `emissions`, or the `period` of the amounts. Units change no figure.
    pub fn unit(mut self, of: &str, unit: &str) -> Self {
        self.sections.entry("units").or_insert(Value::Null)[of] = unit.into();
        self
    }

    /// Adds one row to a table.
    pub fn row<'a>(mut self, table: &str, cells: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        self.records_of(table).push(cells);
        self
    }

    /// Adds rows to a table, each a JSON object. Any other value is taken as a row's `id`.
    pub fn rows(mut self, table: &str, rows: impl IntoIterator<Item = Value>) -> Self {
        let records = self.records_of(table);
        for row in rows {
            match row {
                Value::Object(cells) => records.push(cells),
                id => records.push([("id", id)]),
            }
        }
        self
    }

    #[doc(hidden)]
    pub fn parameters<'a>(self, values: impl IntoIterator<Item = (&'a str, f64)>) -> Self {
        values.into_iter().fold(self, |draft, (name, value)| draft.parameter(name, value))
    }

    fn records_of(&mut self, table: &str) -> &mut Records {
        if !self.tables.contains_key(table) {
            self.tables.insert(table.to_owned(), Arc::default());
        }
        Arc::make_mut(&mut self.tables[table])
    }

    /// A table without rows counts as absent.
    fn filled_tables(&self) -> impl Iterator<Item = (&String, &Arc<Records>)> {
        self.tables.iter().filter(|(_, records)| records.rows() > 0)
    }
}
