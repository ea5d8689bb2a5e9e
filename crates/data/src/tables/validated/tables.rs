//! All tables of an instance, as a model reads them.

use std::cell::RefCell;
use std::sync::Arc;

use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Id, Remarks, Result};

use super::table::Table;
use crate::geo::geography::Geography;
use crate::geo::streets::Streets;
use crate::tables::schema::{Field, Schema};
use crate::tables::settings::parameters::Parameters;
use crate::tables::settings::units::Units;
use crate::tables::settings::value::Value;

/// An instance's parameters and tables, validated against the model's [`Schema`].
pub struct Tables {
    pub(crate) parameters: Parameters,
    /// In the schema's order, with the absent ones.
    pub(crate) tables: Vec<Table>,
    /// The tables that listed links, kept to locate errors. Their values count through `geography`.
    pub(crate) link_tables: Vec<Table>,
    pub(crate) geography: Arc<Geography>,
    pub(crate) units: Units,
    pub(crate) remarks: RefCell<Remarks>,
}

impl Tables {
    /// A table of the schema; empty if it is optional and absent.
    ///
    /// # Panics
    /// If the schema has no such table.
    pub fn table(&self, name: &str) -> &Table {
        let table = self.tables.iter().find(|table| table.name == name);
        table.unwrap_or_else(|| panic!("the schema has no table `{name}`"))
    }

    /// A numeric parameter that may be absent.
    pub fn optional(&self, name: &str) -> Option<f64> {
        self.parameters.value(name)?.number()
    }

    /// A numeric parameter; an error if it is absent.
    pub fn number(&self, name: &str) -> Result<f64> {
        self.optional(name).ok_or_else(|| self.error(name, "this instance needs it under `parameters`"))
    }

    /// A parameter that is a limit: infinite if it is absent.
    pub fn limit(&self, name: &str) -> f64 {
        self.optional(name).unwrap_or(f64::INFINITY)
    }

    /// Whether a parameter with a choice of words has this one.
    pub fn is(&self, name: &str, word: &str) -> bool {
        self.parameters.value(name).and_then(Value::text) == Some(word)
    }

    /// The places and links.
    pub fn geography(&self) -> &Arc<Geography> {
        &self.geography
    }

    /// An error that names where this parameter stands, or should.
    pub fn error(&self, parameter: &str, message: impl std::fmt::Display) -> Error {
        Error::at(self.parameters.origin(parameter), format!("`{parameter}`: {message}"))
    }

    /// An error that names the row of `links` for this pair, if there is one.
    #[doc(hidden)]
    pub fn link_error(&self, from: &Id, to: &Id, message: impl std::fmt::Display) -> Error {
        let message = format!("the link from {} to {} {message}", quoted(from), quoted(to));
        let mut rows = self.link_tables.iter().flat_map(Table::rows);
        match rows.find(|row| row.text("from") == *from && row.text("to") == *to) {
            Some(row) => row.error("from", message),
            None => Error::at(&self.parameters.home, message),
        }
    }

    /// Adds a warning to every result of this instance.
    pub fn warn(&self, warning: String) {
        self.remarks.borrow_mut().warn(warning);
    }

    /// Warns, if the user gave this parameter, that it has no effect; `reason` continues that sentence.
    #[doc(hidden)]
    pub fn warn_if_stated(&self, name: &str, reason: &str) {
        if self.is_stated(name) {
            self.warn(format!("{}: `{name}` has no effect {reason}", self.parameters.origin(name)));
        }
    }

    /// Whether some table has no places, but a column that looks like them.
    #[doc(hidden)]
    pub fn has_unread_places(&self) -> bool {
        self.tables.iter().any(|table| table.unused.has_places)
    }

    /// Whether that is so for a table that the model needs, and that no waste could then reach or leave.
    #[doc(hidden)]
    pub fn needs_unread_places(&self, schema: &Schema) -> bool {
        let mut tables = self.tables.iter().zip(schema.tables);
        !self.geography.has_links() && tables.any(|(table, spec)| spec.required && table.unused.has_places)
    }

    /// Whether the user gave this parameter, even if at its default.
    #[doc(hidden)]
    pub fn is_given(&self, name: &str) -> bool {
        self.parameters.by_name.get(name).is_some_and(|parameter| parameter.is_given)
    }

    /// Whether a row has [`Field::MUST_OPEN`] set.
    #[doc(hidden)]
    pub fn must_open(&self, table: &str, id: &str) -> bool {
        let Field { name, help, .. } = Field::MUST_OPEN;
        let is_flagged = |table: &Table| {
            // A model from outside may have a column of this name with a meaning of its own.
            let has_column = table.column(name).is_some_and(|column| column.field.help == help);
            has_column && table.position(id).is_some_and(|row| &*table.row(row).text(name) == "true")
        };
        self.tables.iter().find(|own| own.name == table).is_some_and(is_flagged)
    }

    /// Whether the user gave this parameter another value than its default.
    #[doc(hidden)]
    pub fn is_stated(&self, name: &str) -> bool {
        self.parameters.by_name.get(name).is_some_and(|parameter| parameter.is_stated)
    }

    /// The warnings so far, and the files that were read.
    #[doc(hidden)]
    pub fn remarks(&self) -> Remarks {
        let mut remarks = self.remarks.borrow().clone();
        for warning in self.geography.streets.iter().flat_map(Streets::warnings) {
            remarks.warn(warning);
        }
        remarks
    }
}
