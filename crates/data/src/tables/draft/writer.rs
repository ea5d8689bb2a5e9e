//! A draft as files: one YAML text, or a commented instance file with CSV tables.

use serde_json::Value;

use super::Draft;
use crate::FORMAT;
use crate::formats::csv_writer::{Record, write_csv};
use crate::formats::records::Records;
use crate::formats::spelling::plain;
use crate::tables::schema::{Field, Schema};

/// The comments beside parameters start after this many characters, which most names and values fit in.
const PARAMETER_WIDTH: usize = 32;

impl Draft {
    /// The instance as one YAML text, with its rows in place.
    pub fn to_yaml(&self) -> String {
        let mut text = self.head(&[]);
        for (name, records) in self.filled_tables() {
            text += &format!("{}:\n", yaml_text(name));
            for row in 0..records.rows() {
                let cells: Vec<String> = records.row(row).map(|(name, value)| yaml_entry(name, &value)).collect();
                text += &format!("  - {{{}}}\n", cells.join(", "));
            }
        }
        text
    }

    /// The names and contents of a commented `instance.yaml` and its CSV tables.
    #[doc(hidden)]
    pub fn files(&self, schema: &Schema) -> Vec<(String, Vec<u8>)> {
        let mut text = self.head(&schema.parameters());
        let mut files = Vec::new();
        for (name, records) in self.filled_tables() {
            text += "\n";
            let fields = schema.all_tables().filter(|spec| spec.name == name).flat_map(|spec| spec.columns);
            for field in fields.filter(|field| field.name != Field::ID.name) {
                let optional = if field.required { "" } else { " (optional)" };
                text += &format!("# {}{optional}: {}\n", field.name, field.help);
            }
            text += &format!("{name}: {name}.csv\n");
            files.push((format!("{name}.csv"), csv_of(records)));
        }
        files.push(("instance.yaml".to_owned(), text.into_bytes()));
        files
    }

    /// All but the tables. The `explained` parameters get a comment, and are shown as one if they are not set.
    fn head(&self, explained: &[Field]) -> String {
        let with_help = |line: &str, field: &Field| format!("{line:<PARAMETER_WIDTH$}  # {}\n", field.help);
        let mut text: String =
            self.notes.iter().flat_map(|note| note.lines()).map(|line| format!("# {line}\n")).collect();
        text += &format!("format: {FORMAT}\nmodel: {}\n", yaml_text(&self.model));
        text += &format!("name: {}\n", yaml_text(&self.name));
        for (name, value) in &self.sections {
            text += &format!("{}\n", yaml_entry(name, value));
        }
        text += "parameters:\n";
        for (name, value) in &self.parameters {
            let line = format!("  {}", yaml_entry(name, value));
            text += &match explained.iter().find(|field| field.name == name) {
                Some(field) => with_help(&line, field),
                None => line + "\n",
            };
        }
        for field in explained.iter().filter(|field| !self.parameters.contains_key(field.name) && !field.shared) {
            text += &with_help(&format!("  # {}:", field.name), field);
        }
        text
    }
}

fn csv_of(records: &Records) -> Vec<u8> {
    let names: Vec<&str> = records.names().iter().map(String::as_str).collect();
    let record = |row: usize| -> Record { records.row(row).map(|(name, value)| (name.to_owned(), value)).collect() };
    write_csv(&names, (0..records.rows()).map(record))
}

fn yaml_entry(name: &str, value: &Value) -> String {
    let value = match value {
        Value::String(text) => yaml_text(text),
        Value::Object(entries) => {
            let entries: Vec<String> = entries.iter().map(|(name, value)| yaml_entry(name, value)).collect();
            format!("{{{}}}", entries.join(", "))
        }
        Value::Null => "null".to_owned(),
        _ => plain(value),
    };
    format!("{}: {value}", yaml_text(name))
}

/// A word stands bare. Anything else gets JSON's quoting, which is valid YAML.
fn yaml_text(text: &str) -> String {
    let is_word = text != "null"
        && text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
    if is_word { text.to_owned() } else { Value::from(text).to_string() }
}
