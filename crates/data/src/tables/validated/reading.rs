//! What was understood of an instance, for the user to hold against what was meant.

use indexmap::IndexMap;
use serde::Serialize;

use super::table::{Row, Table};
use super::tables::Tables;
use super::values::{Texts, Values};
use crate::formats::spelling::ids::IdIndex;
use crate::geo::links::Measure;
use crate::tables::schema::Field;

/// The columns whose sums a planner knows, so that a wrong unit or a lost row shows.
const TOTALLED: [&str; 5] = ["waste", "waste_mid", "weight", "population", "capacity"];

/// What was understood of one table.
#[derive(Clone, Debug, Serialize)]
pub struct TableReading {
    pub file: String,
    pub rows: usize,
    /// The file's own header for each column.
    pub columns: IndexMap<&'static str, String>,
    /// Of waste and of capacity; a capacity is null if any row has no limit.
    pub totals: IndexMap<&'static str, Option<f64>>,
}

/// What was understood of an instance.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Reading {
    pub tables: IndexMap<&'static str, TableReading>,
    /// The number of pairs for each measure that has any.
    pub links: IndexMap<&'static str, usize>,
    /// The least and the greatest value of each coordinate.
    pub extent: IndexMap<&'static str, [f64; 2]>,
    #[serde(skip)]
    ids: Vec<Texts>,
}

impl Reading {
    /// The ids of all tables.
    pub fn ids(&self) -> IdIndex {
        IdIndex::new(self.ids.iter().flat_map(|ids| ids.iter().flatten()))
    }
}

impl Tables {
    #[doc(hidden)]
    pub fn reading(&self) -> Reading {
        let counts = Measure::ALL.map(|measure| (measure.name(), self.geography.links.count(measure)));
        Reading {
            tables: self.tables.iter().filter_map(|table| Some((table.name, table_reading(table)?))).collect(),
            links: counts.into_iter().filter(|&(_, count)| count > 0).collect(),
            extent: Field::PLACE
                .iter()
                .filter_map(|axis| Some((axis.name, extent(&self.tables, axis.name)?)))
                .collect(),
            ids: self.tables.iter().filter_map(shared_ids).collect(),
        }
    }
}

/// `None` if the table is absent.
fn table_reading(table: &Table) -> Option<TableReading> {
    let sheet = table.sheet.as_ref()?;
    let headers =
        table.columns.iter().filter_map(|column| Some((column.field.name, sheet.header(column.source?).to_owned())));
    let totals = TOTALLED.into_iter().filter(|name| table.has(name)).map(|name| (name, total(table, name)));
    let file = sheet.file().to_owned();
    Some(TableReading { file, rows: table.len(), columns: headers.collect(), totals: totals.collect() })
}

/// `None` if it is unlimited.
fn total(table: &Table, column: &str) -> Option<f64> {
    // A row of vehicles stands for `count` alike.
    let amount = |row: Row| match row.optional("count") {
        Some(0.0) => 0.0,
        count => count.unwrap_or(1.0) * row.limit(column),
    };
    let total: f64 = table.rows().map(amount).sum();
    total.is_finite().then_some(total)
}

fn extent(tables: &[Table], axis: &str) -> Option<[f64; 2]> {
    let rows = tables.iter().filter(|table| table.has(axis)).flat_map(Table::rows);
    let mut values = rows.filter_map(|row| row.optional(axis));
    let first = values.next()?;
    Some(values.fold([first, first], |[least, most], value| [least.min(value), most.max(value)]))
}

fn shared_ids(table: &Table) -> Option<Texts> {
    if let Values::Texts(ids) = &table.column("id")?.values { Some(ids.clone()) } else { None }
}
