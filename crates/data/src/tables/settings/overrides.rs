//! `--set KEY=VALUE`.

use std::fmt;

use wasteopt_base::text::unknown;
use wasteopt_base::{Error, Result};

use super::value::Value;
use crate::tables::schema::{Kind, Schema};

/// A scaled value within this share of a whole number is that number: 110% of a count of 10 must be 11, and not
/// 11.000000000000002.
const SCALING_ERROR: f64 = 1e-12;

/// A new value, `120%` of the old one, or `none`, for a parameter, a `table.column` or a `table.id.column`.
#[derive(Clone, Debug)]
pub struct Override {
    key: String,
    value: String,
}

/// The parts of a key that names a column.
struct Target<'a> {
    table: &'a str,
    /// It may have dots of its own.
    id: Option<&'a str>,
    column: &'a str,
}

impl fmt::Display for Override {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.key, self.value)
    }
}

impl Override {
    pub fn new(key: &str, value: &str) -> Self {
        Self { key: key.trim().to_owned(), value: value.trim().to_owned() }
    }

    pub(crate) fn check_key(&self, schema: &Schema) -> Result<()> {
        let tables = schema.all_tables();
        let columns = tables.flat_map(|table| table.fields().map(|field| format!("{}.{}", table.name, field.name)));
        let keys: Vec<String> = schema.parameters().iter().map(|field| field.name.to_owned()).chain(columns).collect();
        if let Some(Target { table, id: Some(_), column }) = self.target() {
            let key = format!("{table}.{column}");
            if !keys.contains(&key) {
                return Err(self.error(unknown("column", &key, keys.iter().map(String::as_str))));
            }
            if !keys.contains(&format!("{table}.id")) {
                return Err(self.error(format!("the rows of `{table}` have no ids; write `{key}` for all of them")));
            }
            return Ok(());
        }
        if keys.contains(&self.key) {
            return Ok(());
        }
        let as_column = keys.iter().find(|key| key.ends_with(&format!(".{}", self.key)));
        Err(self.error(match as_column {
            Some(key) => format!("that is a column; write `{key}`"),
            None => unknown("parameter or column", &self.key, keys.iter().map(String::as_str)),
        }))
    }

    pub(crate) fn is_parameter(&self, name: &str) -> bool {
        self.key == name
    }

    fn target(&self) -> Option<Target<'_>> {
        let (table, rest) = self.key.split_once('.')?;
        let (id, column) = rest.rsplit_once('.').map_or((None, rest), |(id, column)| (Some(id), column));
        Some(Target { table, id, column })
    }

    pub(crate) fn table(&self) -> Option<&str> {
        Some(self.target()?.table)
    }

    /// The id of the one row that it is for.
    pub(crate) fn row(&self) -> Option<&str> {
        self.target()?.id
    }

    pub(crate) fn is_column(&self, table: &str, column: &str) -> bool {
        self.target().is_some_and(|target| (target.table, target.column) == (table, column))
    }

    pub(crate) fn is_scaling(&self) -> bool {
        self.value.ends_with('%')
    }

    pub(crate) fn error(&self, message: impl fmt::Display) -> Error {
        Error::at(self, message)
    }

    /// The value that takes the place of `old`.
    pub(crate) fn apply(&self, kind: Kind, old: Option<Value>) -> Result<Option<Value>> {
        let new = if self.value == "none" {
            Ok(None)
        } else if self.is_scaling() && kind.is_numeric() {
            self.scale(kind, old)
        } else {
            Value::parse(kind, &self.value).map(Some)
        };
        new.map_err(|problem| self.error(problem))
    }

    fn scale(&self, kind: Kind, old: Option<Value>) -> Result<Option<Value>, String> {
        let factor = Value::parse(Kind::Amount, &self.value)?;
        let (Some(Value::Number(old)), Value::Number(factor)) = (old, factor) else { return Ok(None) };
        let mut scaled = old * factor;
        if (scaled - scaled.round()).abs() < SCALING_ERROR * scaled.abs() {
            scaled = scaled.round();
        }
        Ok(Some(Value::Number(kind.admit(scaled)?)))
    }
}
