//! Which files wasteopt wrote in a folder that has no list of them, as the folders of version 0.1.0 have none.
//!
//! Such a file holds just what follows from the folder's `result.json`. A name alone proves nothing.

use std::path::Path;

use indexmap::IndexSet;
use serde::Deserialize;
use serde_json::Value;
use wasteopt_base::files::digest;
use wasteopt_data::{FORMAT, Record};

use super::file::{GEOJSON, REPORT, RESULT, VIEWS, read_plain};
use super::tables::{self, Table};
use crate::front::Front;
use crate::output::geojson;
use crate::output::page::frame;
use crate::output::views::Views;
use crate::solve::{Instance, Solution};
use crate::study::Sweep;

/// The digest of the page of version 0.1.0, without its data.
const FIRST_FRAME: &str = "d69e36663b795ea8cbac99da8eef7ddd86b8230c7b2fb7f1bf8aa19bcfec698d";

/// The name and the digest of each file that is as wasteopt wrote it.
pub fn recognise(folder: &Path, instance: Option<&Instance>) -> Vec<(String, String)> {
    let mut own = Vec::new();
    let mut adopt = |name: &str, is_own: &dyn Fn(&[u8]) -> bool| {
        if let Some(bytes) = read_plain(&folder.join(name)).filter(|bytes| is_own(bytes)) {
            own.push((name.to_owned(), digest(&bytes)));
        }
    };
    // A failed write could leave these two beside a later result, so they are known by their form.
    adopt(REPORT, &is_page);
    adopt(VIEWS, &|bytes| exactly::<Views>(bytes).is_some());

    let result = read_plain(&folder.join(RESULT)).and_then(|bytes| exactly::<Value>(&bytes));
    if let Some(MadeFrom { tables, mapped_plan }) = result.and_then(|result| made_from(&result, instance)) {
        adopt(RESULT, &|_| true);
        for table in tables {
            adopt(&table.file, &|bytes| holds(bytes, &table));
        }
        adopt(GEOJSON, &|bytes| is_map(bytes, folder, mapped_plan));
    }
    own
}

/// The value of JSON that is spelt as wasteopt spells it, which an editor or `--json > FILE` does not.
fn exactly<T: serde::Serialize + serde::de::DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let value: T = serde_json::from_slice(bytes).ok()?;
    (serde_json::to_vec(&value).ok()? == bytes).then_some(value)
}

/// What is written with a result.
struct MadeFrom {
    tables: Vec<Table>,
    /// The position of the plan that its map shows.
    mapped_plan: usize,
}

fn made_from(result: &Value, instance: Option<&Instance>) -> Option<MadeFrom> {
    if result["format"] != FORMAT {
        return None;
    }
    if let Ok(sweep) = Sweep::deserialize(result) {
        return Some(MadeFrom { tables: vec![tables::of_sweep(&sweep)], mapped_plan: 0 });
    }
    if let Ok(front) = Front::deserialize(result) {
        let mapped_plan = front.highlights.get("balanced").copied().unwrap_or(0);
        return Some(MadeFrom { tables: vec![tables::of_front(&front)], mapped_plan });
    }
    let solution = Solution::deserialize(result).ok()?;
    let mut tables = tables::of_summary(&solution.summary);
    if let Some(plan) = solution.plan.filter(Value::is_object) {
        tables.extend(match instance {
            Some(instance) if instance.model() == solution.model => tables::of_plan(instance, &plan),
            _ => tables::of_plan_alone(&solution.model, plan),
        });
    }
    Some(MadeFrom { tables, mapped_plan: 0 })
}

/// Whether a CSV file has this table's cells and no others. Releases differ in how they quote them.
fn holds(bytes: &[u8], table: &Table) -> bool {
    let is_text = |cell: &str, text: &str| cell == text || cell.strip_prefix('\'') == Some(text);
    let shows = |cell: &str, value: Option<&Value>| match value {
        None | Some(Value::Null) => cell.is_empty(),
        Some(Value::String(text)) => is_text(cell, text),
        Some(Value::Number(number)) => cell.parse().ok() == number.as_f64(),
        Some(other) => serde_json::to_string(other).is_ok_and(|text| text == cell),
    };
    let columns: IndexSet<&String> = table.columns.iter().chain(table.rows.iter().flat_map(|row| row.keys())).collect();
    let mut reader = csv::Reader::from_reader(bytes);
    let has_columns = reader.headers().is_ok_and(|header| {
        header.len() == columns.len() && header.iter().zip(&columns).all(|(cell, column)| is_text(cell, column))
    });
    let Ok(records) = reader.records().collect::<Result<Vec<_>, _>>() else { return false };
    let shows_row = |(record, row): (&csv::StringRecord, &Record)| {
        record.iter().zip(&columns).all(|(cell, &column)| shows(cell, row.get(column)))
    };
    has_columns && records.len() == table.rows.len() && records.iter().zip(&table.rows).all(shows_row)
}

fn is_page(bytes: &[u8]) -> bool {
    let frame = std::str::from_utf8(bytes).ok().and_then(frame::without_data);
    frame.is_some_and(|own| digest(own.as_bytes()) == FIRST_FRAME || own == frame::framed(""))
}

/// Whether a GeoJSON file shows this plan of the folder's views.
fn is_map(bytes: &[u8], folder: &Path, plan: usize) -> bool {
    // The views keep amounts in single precision.
    let coarse = |bytes: &[u8]| {
        let mut map: Value = serde_json::from_slice(bytes).ok()?;
        for feature in map.get_mut("features")?.as_array_mut()? {
            let amount = feature.pointer_mut("/properties/amount")?;
            *amount = (amount.as_f64()? as f32).into();
        }
        Some(map)
    };
    let views = read_plain(&folder.join(VIEWS)).and_then(|bytes| exactly::<Views>(&bytes));
    let expected = views.and_then(|views| coarse(geojson::write(&views.drawing(plan)?, None).as_bytes()));
    expected.is_some() && coarse(bytes) == expected
}
