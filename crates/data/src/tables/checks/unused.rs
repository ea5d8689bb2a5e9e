//! Columns and parameters that the user gave, and that the model does not use.

use wasteopt_base::text::{list, quoted};

use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::names::normalise;
use crate::tables::schema::{Field, Schema, TableSpec};
use crate::tables::settings::overrides::Override;
use crate::tables::validated::table::{Table, UnusedColumn};
use crate::tables::validated::tables::Tables;

/// Whoever ends a column's name in one of these expects it to change the plan.
const TELLING_WORDS: [&str; 3] = ["cost", "fee", "capacity"];

/// Those of the `spare` columns that hold something, and whose names say that they were meant to count.
pub fn telling_columns(
    spec: &TableSpec,
    schema: &Schema,
    sheet: &Sheet,
    spare: impl Iterator<Item = Column>,
) -> Vec<UnusedColumn> {
    let mut telling = Vec::new();
    for column in spare {
        let header = sheet.header(column);
        if let Some(cure) = cure_for(&normalise(header), spec, schema)
            && sheet.filled_cells(column).next().is_some()
        {
            let place = sheet.locate_name(column);
            let warning = format!("{place}: the column {} of `{}` is not used: {cure}", quoted(header), spec.name);
            telling.push(UnusedColumn { column, warning });
        }
    }
    telling
}

/// What to do about a spare column of this name; `None` if it is plainly just an extra one.
fn cure_for(name: &str, spec: &TableSpec, schema: &Schema) -> Option<String> {
    let takes = |table: &TableSpec| table.columns.iter().any(|field| field.name == name);
    let takers: Vec<String> =
        schema.all_tables().filter(|table| takes(table)).map(|table| quoted(table.name)).collect();
    let own = || list(spec.columns.iter().map(|field| quoted(field.name)));
    if name == Field::ID.name {
        None
    } else if takes(spec) {
        Some("another column is read under that name; choose between them with `columns`".to_owned())
    } else if !takers.is_empty() {
        Some(format!("it counts only in {}, and this table takes {}; give it there, or remove it", list(takers), own()))
    } else if schema.parameters().iter().any(|field| field.name == name) {
        Some("it is one value for all rows; give it under `parameters`".to_owned())
    } else if name.rsplit('_').next().is_some_and(|word| TELLING_WORDS.contains(&word)) {
        Some(format!("this table takes {}; name it as one of those under `columns`, or remove it", own()))
    } else {
        None
    }
}

/// The warnings that hold for every model.
pub fn check(tables: &Tables, overrides: &[Override]) {
    warn_of_columns(tables);
    for name in tables.parameters.by_name.keys() {
        warn_of_shared_parameter(name, tables, overrides);
    }
    if !tables.geography.space.is_sphere() {
        tables.warn_if_stated("earth_radius", "without places in `lon` and `lat`; remove it");
    }
    if !tables.tables.iter().any(|table| table.has("x") || table.has("lon")) {
        for name in ["detour", "metric"].into_iter().filter(|name| tables.parameters.added(name).is_some()) {
            tables.warn_if_stated(name, "without places, as it changes no link; remove it");
        }
    }
}

impl Tables {
    /// For a model without pipes, all of whose distances then come from the roads.
    #[doc(hidden)]
    pub fn warn_of_detour_on_roads(&self) {
        if self.geography.streets.is_some() && self.parameters.added("detour").is_some() {
            self.warn_if_stated("detour", "with `roads`; remove it");
        }
    }
}

/// A column of a file, whichever table reads it.
#[derive(PartialEq)]
struct FileColumn<'a> {
    file: &'a str,
    index: usize,
}

impl<'a> FileColumn<'a> {
    fn of(table: &'a Table, column: Column) -> Option<Self> {
        Some(Self { file: table.sheet.as_ref()?.file_of(column)?, index: column.index })
    }
}

/// One file may serve as several tables, each of which reads its own columns.
fn warn_of_columns(tables: &Tables) {
    let all = || tables.tables.iter().chain(&tables.link_tables);
    let mut read = Vec::new();
    for table in all() {
        read.extend(table.columns.iter().filter_map(|column| FileColumn::of(table, column.source?)));
    }
    for table in all() {
        for unused in &table.unused.columns {
            if FileColumn::of(table, unused.column).is_none_or(|column| !read.contains(&column)) {
                tables.warn(unused.warning.clone());
            }
        }
    }
}

/// A parameter that stands in for a column loses to every filled cell.
fn warn_of_shared_parameter(name: &str, tables: &Tables, overrides: &[Override]) {
    let takes_it = |table: &&Table| table.column(name).is_some_and(|column| column.field.shared);
    let has_cells = |table: &&Table| table.column(name).is_some_and(|column| column.source.is_some());
    let takers: Vec<&Table> = tables.tables.iter().filter(takes_it).collect();
    let with_cells: Vec<&str> = takers.iter().copied().filter(has_cells).map(|table| table.name).collect();
    if !with_cells.is_empty() && overrides.iter().any(|change| change.is_parameter(name)) {
        for table in with_cells {
            tables.warn(format!(
                "filled cells of `{table}` win over the parameter `{name}`; to change them, set `{table}.{name}`"
            ));
        }
    } else if !takers.is_empty() && takers.iter().all(|table| table.unused.parameters.contains(&name)) {
        let names = list(takers.iter().map(|table| quoted(table.name)));
        tables.warn_if_stated(name, &format!("as every row of {names} has its own; change it there, or remove it"));
    }
}
