//! A validated table, as models read it.

use std::sync::OnceLock;

use wasteopt_base::{Error, Id};

use super::values::Values;
use crate::formats::csv_writer::Record;
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::ids::IdIndex;
use crate::geo::outlines::Outline;
use crate::geo::place::{Node, Place};
use crate::tables::schema::{Field, NAME};

/// A table whose cells all meet their [`Field`]s.
#[derive(Debug)]
pub struct Table {
    pub(crate) name: &'static str,
    /// What it was read from, without the cells, to locate errors. `None` if the table is absent.
    pub(crate) sheet: Option<Sheet>,
    pub(crate) columns: Vec<TableColumn>,
    pub(crate) unused: Leftovers,
    pub(crate) looks: Looks,
    index: OnceLock<IdIndex>,
}

/// What is only shown of the rows. Each list is empty, or has one entry for every row.
#[derive(Debug, Default)]
pub struct Looks {
    pub names: Vec<Option<Id>>,
    pub outlines: Vec<Option<Outline>>,
}

/// The values of one field.
#[derive(Debug)]
pub struct TableColumn {
    pub field: &'static Field,
    /// The sheet's column that they were read from, if it has one.
    pub source: Option<Column>,
    pub values: Values,
}

/// What reading one table left unused. Another table may yet use it.
#[derive(Debug, Default)]
pub struct Leftovers {
    pub columns: Vec<UnusedColumn>,
    /// The parameters that could have filled empty cells, and found none.
    pub parameters: Vec<&'static str>,
    /// Whether the table has no places, and one of its spare columns looks like some.
    pub has_places: bool,
}

#[derive(Debug)]
pub struct UnusedColumn {
    pub column: Column,
    pub warning: String,
}

/// One row of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    table: &'a Table,
    index: usize,
}

impl Table {
    pub(crate) fn new(
        name: &'static str,
        sheet: Sheet,
        columns: Vec<TableColumn>,
        unused: Leftovers,
        looks: Looks,
    ) -> Self {
        Self { name, sheet: Some(sheet), columns, unused, looks, index: OnceLock::new() }
    }

    pub(crate) fn absent(name: &'static str) -> Self {
        Self {
            name,
            sheet: None,
            columns: Vec::new(),
            unused: Leftovers::default(),
            looks: Looks::default(),
            index: OnceLock::new(),
        }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.sheet.as_ref().map_or(0, Sheet::rows)
    }

    /// Whether the table is absent or has no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The rows, in the file's order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (0..self.len()).map(|index| self.row(index))
    }

    /// The id and place of every row.
    pub fn nodes(&self) -> Vec<Node> {
        self.rows().map(|row| row.node()).collect()
    }

    /// The row with this id.
    pub fn position(&self, id: &str) -> Option<usize> {
        self.ids().get(id)
    }

    #[doc(hidden)]
    pub fn row(&self, index: usize) -> Row<'_> {
        Row { table: self, index }
    }

    /// Whether the instance names this table, even without rows.
    #[doc(hidden)]
    pub fn is_given(&self) -> bool {
        self.sheet.is_some()
    }

    /// Whether any row has a value in this column.
    #[doc(hidden)]
    pub fn has(&self, name: &str) -> bool {
        self.column(name).is_some_and(|column| column.values.has_any())
    }

    pub(crate) fn column(&self, name: &str) -> Option<&TableColumn> {
        self.columns.iter().find(|column| column.field.name == name)
    }

    /// The values of a text column; none if nothing gives any.
    pub(crate) fn texts(&self, name: &str) -> &[Option<Id>] {
        self.column(name).map_or(&[], |column| column.values.texts())
    }

    pub(crate) fn ids(&self) -> &IdIndex {
        self.index.get_or_init(|| IdIndex::new(self.texts("id").iter().flatten()))
    }
}

impl<'a> Row<'a> {
    /// The `id` column.
    pub fn id(&self) -> Id {
        self.text("id")
    }

    /// What is shown in place of the id.
    #[doc(hidden)]
    pub fn name(&self) -> Option<&'a Id> {
        self.table.looks.names.get(self.index)?.as_ref()
    }

    /// The id and the place.
    pub fn node(&self) -> Node {
        Node { id: self.id(), place: self.place() }
    }

    pub(crate) fn place(&self) -> Option<Place> {
        let from_columns = |x: &str, y: &str| Some(Place { x: self.optional(x)?, y: self.optional(y)? });
        from_columns("lon", "lat").or_else(|| from_columns("x", "y"))
    }

    /// A text column; empty if it has no value.
    pub fn text(&self, name: &str) -> Id {
        self.given_text(name).cloned().unwrap_or_default()
    }

    fn given_text(&self, name: &str) -> Option<&'a Id> {
        self.table.texts(name).get(self.index)?.as_ref()
    }

    /// A numeric column that may have no value.
    pub fn optional(&self, name: &str) -> Option<f64> {
        self.table.column(name)?.values.number(self.index)
    }

    /// A numeric column that is required or has a default.
    ///
    /// # Panics
    /// If the schema declares it otherwise and it has no value.
    pub fn number(&self, name: &str) -> f64 {
        self.optional(name).unwrap_or_else(|| panic!("the schema must require `{name}` or give it a default"))
    }

    /// A capacity or another limit: infinite if it has no value.
    pub fn limit(&self, name: &str) -> f64 {
        self.optional(name).unwrap_or(f64::INFINITY)
    }

    /// An error that names this cell's file, line and column.
    pub fn error(&self, column: &str, message: impl std::fmt::Display) -> Error {
        let source = self.table.column(column).and_then(|column| column.source);
        match (&self.table.sheet, source) {
            (Some(sheet), Some(source)) => sheet.error(self.index, source, message),
            _ => Error::at(self.locate(), message),
        }
    }

    /// The cells that have a value.
    #[doc(hidden)]
    pub fn to_record(self) -> Record {
        let mut record = Record::new();
        for name in self.table.columns.iter().map(|column| column.field.name) {
            if let Some(number) = self.optional(name) {
                record.insert(name.to_owned(), number.into());
            } else if let Some(text) = self.given_text(name) {
                record.insert(name.to_owned(), (**text).into());
            }
        }
        if let Some(name) = self.name() {
            record.insert(NAME.to_owned(), (**name).into());
        }
        record
    }

    /// "sources.csv, line 5"
    #[doc(hidden)]
    pub fn locate(&self) -> String {
        self.table.sheet.as_ref().map(|sheet| sheet.locate_row(self.index)).unwrap_or_default()
    }
}
