//! An instance that is put together in code.

mod of_tables;

use indexmap::IndexMap;
use serde_json::Value;

use super::schema::Schema;
use crate::FORMAT;
use crate::formats::csv_writer::{Record, to_csv};
use crate::formats::spelling::plain;

/// Parameters and rows for [`Instance::build`](crate::Instance::build), under the names of an instance file.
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
    tables: IndexMap<String, Vec<Record>>,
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
        match value.into() {
            Value::Null => self.parameters.shift_remove(name),
            value => self.parameters.insert(name.to_owned(), value),
        };
        self
    }

    /// Adds one row to a table.
    pub fn row<'a>(self, table: &str, cells: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        self.rows(table, [Value::Object(cells.into_iter().map(|(name, value)| (name.to_owned(), value)).collect())])
    }

    /// Adds rows to a table, each a JSON object. Any other value is taken as a row's `id`.
    pub fn rows(mut self, table: &str, rows: impl IntoIterator<Item = Value>) -> Self {
        let records = rows.into_iter().map(|row| match row {
            Value::Object(record) => record,
            id => Record::from_iter([("id".to_owned(), id)]),
        });
        self.tables.entry(table.to_owned()).or_default().extend(records);
        self
    }

    #[doc(hidden)]
    pub fn parameters<'a>(self, values: impl IntoIterator<Item = (&'a str, f64)>) -> Self {
        values.into_iter().fold(self, |draft, (name, value)| draft.parameter(name, value))
    }

    /// The instance as one YAML text, with its rows in place.
    pub fn to_yaml(&self) -> String {
        let mut text = self.head(None);
        for (name, rows) in self.tables.iter().filter(|(_, rows)| !rows.is_empty()) {
            text += &format!("{}:\n", scalar(&name.as_str().into()));
            for row in rows {
                let cells: Vec<String> = row
                    .iter()
                    .map(|(name, value)| format!("{}: {}", scalar(&name.as_str().into()), scalar(value)))
                    .collect();
                text += &format!("  - {{{}}}\n", cells.join(", "));
            }
        }
        text
    }

    /// The names and contents of a commented `instance.yaml` and its CSV tables.
    #[doc(hidden)]
    pub fn files(&self, schema: &Schema) -> Vec<(String, Vec<u8>)> {
        let (mut text, mut files) = (self.head(Some(schema)), Vec::new());
        for (name, rows) in self.tables.iter().filter(|(_, rows)| !rows.is_empty()) {
            text += "\n";
            let columns = schema
                .tables
                .iter()
                .chain([&super::schema::LINKS])
                .filter(|spec| spec.name == name)
                .flat_map(|spec| spec.columns);
            for field in columns.filter(|field| field.name != "id") {
                text +=
                    &format!("# {}{}: {}\n", field.name, if field.required { "" } else { " (optional)" }, field.help);
            }
            text += &format!("{name}: {name}.csv\n");
            files.push((format!("{name}.csv"), to_csv(&[], rows)));
        }
        files.push(("instance.yaml".to_owned(), text.into_bytes()));
        files
    }

    fn head(&self, schema: Option<&Schema>) -> String {
        let mut text: String =
            self.notes.iter().flat_map(|note| note.lines()).map(|line| format!("# {line}\n")).collect();
        text += &format!("format: {FORMAT}\nmodel: {}\n", scalar(&self.model.as_str().into()));
        text += &format!("name: {}\nparameters:\n", scalar(&self.name.as_str().into()));
        let fields = schema.map(Schema::parameters).unwrap_or_default();
        for (name, value) in &self.parameters {
            let line = format!("  {}: {}", scalar(&name.as_str().into()), scalar(value));
            text += &match fields.iter().find(|field| field.name == name) {
                Some(field) => format!("{line:<32}  # {}\n", field.help),
                None => format!("{line}\n"),
            };
        }
        for field in fields.iter().filter(|field| !self.parameters.contains_key(field.name) && !field.shared) {
            text += &format!("{:<32}  # {}\n", format!("  # {}:", field.name), field.help);
        }
        text
    }
}

/// A YAML scalar; JSON's quoting is valid YAML.
fn scalar(value: &Value) -> String {
    let is_word = |text: &str| {
        text != "null"
            && text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
    };
    match value {
        Value::String(text) if !is_word(text) => value.to_string(),
        Value::Null => "null".to_owned(),
        _ => plain(value),
    }
}
