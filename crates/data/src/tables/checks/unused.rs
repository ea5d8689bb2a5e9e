//! Columns and parameters that the user gave, and that the model does not use.

use wasteopt_base::text::{list, quoted};

use crate::formats::sheet::{Column, Sheet, normalise};
use crate::geo::links::LINKS;
use crate::tables::schema::{Field, Schema, TableSpec};
use crate::tables::settings::overrides::Override;
use crate::tables::validated::table::Table;
use crate::tables::validated::tables::Tables;

/// Whoever ends a column's name in one of these expects it to change the plan.
const TELLING_WORDS: [&str; 3] = ["cost", "fee", "capacity"];

/// What reading one table left unused. Another table may yet use it.
#[derive(Debug, Default)]
pub struct Leftovers {
    /// Each with its warning.
    pub columns: Vec<(Column, String)>,
    /// The parameters that could have filled empty cells, and found none.
    pub parameters: Vec<&'static str>,
}

/// Those of the `spare` columns whose names say that they were meant to count.
pub fn telling_columns(
    spec: &TableSpec,
    schema: &Schema,
    sheet: &Sheet,
    spare: impl Iterator<Item = Column>,
) -> Vec<(Column, String)> {
    let takes = |table: &TableSpec, name: &str| table.columns.iter().any(|field| field.name == name);
    let parameters = schema.parameters();
    let mut telling = Vec::new();
    for column in spare {
        let name = normalise(sheet.header(column));
        let takers = schema.tables.iter().chain([&LINKS]).filter(|table| takes(table, &name));
        let takers: Vec<String> = takers.map(|table| quoted(table.name)).collect();
        let own = || list(spec.columns.iter().map(|field| quoted(field.name)));
        let cure = if name == Field::ID.name {
            continue;
        } else if takes(spec, &name) {
            "another column is read under that name; choose between them with `columns`".to_owned()
        } else if !takers.is_empty() {
            format!("it counts only in {}, and this table takes {}; give it there, or remove it", list(takers), own())
        } else if parameters.iter().any(|field| field.name == name) {
            "it is one value for all rows; give it under `parameters`".to_owned()
        } else if name.rsplit('_').next().is_some_and(|word| TELLING_WORDS.contains(&word)) {
            format!("this table takes {}; name it as one of those under `columns`, or remove it", own())
        } else {
            continue;
        };
        if sheet.filled_cells(column).next().is_some() {
            let header = quoted(sheet.header(column));
            let warning =
                format!("{}: the column {header} of `{}` is not used: {cure}", sheet.locate_name(column), spec.name);
            telling.push((column, warning));
        }
    }
    telling
}

/// The warnings that hold for every model.
pub fn check(tables: &Tables, overrides: &[Override]) {
    warn_of_columns(tables);
    warn_of_shared_parameters(tables, overrides);
    if !tables.geography.space.is_sphere() {
        tables.warn_if_stated("earth_radius", "without places in `lon` and `lat`; remove it");
    }
}

/// One file may serve as several tables, each of which reads its own columns.
fn warn_of_columns(tables: &Tables) {
    fn identity(table: &Table, column: Column) -> Option<(&str, usize)> {
        Some((table.sheet.as_ref()?.file_of(column)?, column.index))
    }
    let all = || tables.tables.iter().chain(&tables.link_tables);
    let read: Vec<(&str, usize)> = all()
        .flat_map(|table| table.columns.iter().filter_map(move |(_, column, _)| identity(table, (*column)?)))
        .collect();
    for table in all() {
        for (column, warning) in &table.unused.columns {
            if identity(table, *column).is_none_or(|identity| !read.contains(&identity)) {
                tables.warn(warning.clone());
            }
        }
    }
}

/// A parameter that stands in for a column loses to every filled cell.
fn warn_of_shared_parameters(tables: &Tables, overrides: &[Override]) {
    for &name in tables.parameters.values.keys() {
        let column_in = |table: &Table| {
            table.columns.iter().find(|(field, ..)| field.shared && field.name == name).map(|(_, column, _)| *column)
        };
        let takers: Vec<&Table> = tables.tables.iter().filter(|table| column_in(table).is_some()).collect();
        if overrides.iter().any(|change| change.is_parameter(name))
            && takers.iter().any(|table| column_in(table).flatten().is_some())
        {
            for table in takers.iter().filter(|table| column_in(table).flatten().is_some()) {
                let table = table.name;
                tables.warn(format!(
                    "filled cells of `{table}` win over the parameter `{name}`; to change them, set `{table}.{name}`"
                ));
            }
        } else if !takers.is_empty() && takers.iter().all(|table| table.unused.parameters.contains(&name)) {
            let names = list(takers.iter().map(|table| quoted(table.name)));
            tables.warn_if_stated(name, &format!("as every row of {names} has its own; change it there, or remove it"));
        }
    }
}
