//! A validated table, as models read it.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use wasteopt_base::text::quoted;
use wasteopt_base::{Error, Faults, Id, Remarks, Result};

use crate::formats::csv_writer::Record;
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::ids::{self, IdIndex};
use crate::geo::geography::{Node, Place};
use crate::tables::checks::unused::Leftovers;
use crate::tables::read::cells;
use crate::tables::schema::{Field, TableSpec};
use crate::tables::settings::parameters::Value;

/// Shared, as the ids outlive their table.
pub(crate) type Texts = Arc<Vec<Option<Id>>>;

/// One column's values; empty when nothing gives any.
#[derive(Debug)]
pub(crate) enum Values {
    /// NaN where there is none.
    Numbers(Vec<f64>),
    /// The same number in every row.
    Constant(f64),
    Texts(Texts),
}

impl Values {
    pub fn reserve(&mut self, rows: usize) {
        match self {
            Self::Numbers(numbers) => numbers.reserve_exact(rows),
            Self::Texts(texts) => Arc::make_mut(texts).reserve_exact(rows),
            Self::Constant(_) => {}
        }
    }

    pub fn push(&mut self, value: Option<Value>) {
        match self {
            Self::Numbers(numbers) => numbers.push(value.and_then(|value| value.number()).unwrap_or(f64::NAN)),
            Self::Texts(texts) => Arc::make_mut(texts).push(value.and_then(Value::into_text)),
            Self::Constant(_) => {}
        }
    }
}

/// A table whose cells all meet their [`Field`]s.
#[derive(Debug)]
pub struct Table {
    pub(crate) name: &'static str,
    pub(crate) sheet: Option<Sheet>,
    pub(crate) columns: Vec<(&'static Field, Option<Column>, Values)>,
    pub(crate) unused: Leftovers,
    index: OnceLock<IdIndex>,
}

/// One row of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    table: &'a Table,
    index: usize,
}

impl Table {
    pub(crate) fn new(spec: &TableSpec, sheet: Sheet, columns: Vec<(&'static Field, Option<Column>, Values)>) -> Self {
        Self { sheet: Some(sheet), columns, ..Self::absent(spec.name) }
    }

    pub(crate) fn absent(name: &'static str) -> Self {
        Self { name, sheet: None, columns: Vec::new(), unused: Leftovers::default(), index: OnceLock::new() }
    }

    #[doc(hidden)]
    pub fn from_file(spec: &TableSpec, path: &Path, remarks: &mut Remarks) -> Result<Self> {
        cells::read_file(spec, path, remarks)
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

    #[doc(hidden)]
    pub fn is_given(&self) -> bool {
        self.sheet.is_some()
    }

    /// Whether any row has a value in this column.
    #[doc(hidden)]
    pub fn has(&self, name: &str) -> bool {
        match self.column(name) {
            Some((.., Values::Numbers(numbers))) => numbers.iter().any(|number| !number.is_nan()),
            Some((.., Values::Texts(texts))) => texts.iter().any(Option::is_some),
            Some((.., Values::Constant(_))) => true,
            None => false,
        }
    }

    /// The values of a text column; none if nothing gives any.
    pub(crate) fn texts(&self, name: &str) -> &[Option<Id>] {
        match self.column(name) {
            Some((.., Values::Texts(texts))) => texts,
            _ => &[],
        }
    }

    pub(crate) fn id_column(&self) -> Option<Texts> {
        match self.column("id")? {
            (.., Values::Texts(ids)) => Some(ids.clone()),
            _ => None,
        }
    }

    pub(crate) fn ids(&self) -> &IdIndex {
        self.index.get_or_init(|| IdIndex::new(self.texts("id").iter().flatten()))
    }

    fn column(&self, name: &str) -> Option<&(&'static Field, Option<Column>, Values)> {
        self.columns.iter().find(|(field, ..)| field.name == name)
    }

    pub(crate) fn check_keys(&self, spec: &TableSpec, faults: &mut Faults) {
        let key = if self.has("id") && spec.key.is_empty() { &["id"] } else { spec.key };
        let columns: Vec<&[Option<Id>]> = key.iter().map(|name| self.texts(name)).collect();
        let values = |row: usize| columns.iter().filter_map(move |column| column.get(row)?.as_deref());
        let keyed = (0..self.len()).filter(|&row| !key.is_empty() && values(row).count() == key.len());
        for (row, first) in ids::repeats(keyed, |a, b| values(a).cmp(values(b))) {
            let shown = quoted(&values(row).collect::<Vec<_>>().join(", "));
            let problem = format!("{shown} is repeated; it is also at {}", self.row(first).locate());
            faults.add(self.row(row).error(key[0], problem));
        }
    }

    pub(crate) fn check_degrees(&self, faults: &mut Faults) {
        for (row, (name, limit)) in
            self.rows().flat_map(|row| [("lon", 360.0), ("lat", 90.0)].map(|range| (row, range)))
        {
            if let Some(value) = row.optional(name).filter(|value| value.abs() > limit) {
                let cause = if value.abs() <= 180.0 {
                    "are longitude and latitude swapped?"
                } else {
                    "projected coordinates go in `x` and `y`, in km"
                };
                faults.add(row.error(name, format!("{value} is not in degrees of `{name}`; {cause}")));
            }
        }
    }
}

impl<'a> Row<'a> {
    /// The `id` column.
    pub fn id(&self) -> Id {
        self.text("id")
    }

    /// The id and the place.
    pub fn node(&self) -> Node {
        let pair = |x: &str, y: &str| Some(Place { x: self.optional(x)?, y: self.optional(y)? });
        Node { id: self.id(), place: pair("lon", "lat").or_else(|| pair("x", "y")) }
    }

    /// A text column; empty if it has no value.
    pub fn text(&self, name: &str) -> Id {
        self.given_text(name).cloned().unwrap_or_default()
    }

    pub(crate) fn given_text(&self, name: &str) -> Option<&'a Id> {
        self.table.texts(name).get(self.index)?.as_ref()
    }

    /// A numeric column that may have no value.
    pub fn optional(&self, name: &str) -> Option<f64> {
        match self.table.column(name)? {
            (.., Values::Numbers(numbers)) => numbers.get(self.index).copied().filter(|value| !value.is_nan()),
            (.., Values::Constant(number)) => Some(*number),
            _ => None,
        }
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
        match (&self.table.sheet, self.table.column(column)) {
            (Some(sheet), Some((_, Some(column), _))) => sheet.error(self.index, *column, message),
            _ => Error::at(self.locate(), message),
        }
    }

    /// The cells that have a value.
    #[doc(hidden)]
    pub fn to_record(self) -> Record {
        let value = |name: &str| {
            self.optional(name).map(Into::into).or_else(|| self.given_text(name).map(|text| (**text).into()))
        };
        self.table.columns.iter().filter_map(|(field, ..)| Some((field.name.to_owned(), value(field.name)?))).collect()
    }

    #[doc(hidden)]
    pub fn locate(&self) -> String {
        self.table.sheet.as_ref().map(|sheet| sheet.locate_row(self.index)).unwrap_or_default()
    }
}
