//! Rules that hold between rows, and between tables.

use wasteopt_base::sphere::EARTH_RADIUS;
use wasteopt_base::text::quoted;
use wasteopt_base::{Faults, Id, Remarks, Result};

use crate::formats::spelling::ids::{loosely_matched, repeats};
use crate::geo::place::Space;
use crate::tables::schema::{Kind, TableSpec};
use crate::tables::settings::parameters::Parameters;
use crate::tables::settings::value::Value;
use crate::tables::validated::table::Table;

/// Longitudes may run from 0 to 360, as well as from −180 to 180.
const LARGEST_DEGREES: [(&str, f64); 2] = [("lon", 360.0), ("lat", 90.0)];
/// A latitude up to this could be a longitude.
const USUAL_LONGITUDE: f64 = 180.0;

/// No two rows may have the same id, or the same values in the table's key.
pub fn check_keys(table: &Table, spec: &TableSpec, faults: &mut Faults) {
    let key = if spec.key.is_empty() && table.has("id") { &["id"] } else { spec.key };
    let Some(first_name) = key.first() else { return };
    let columns: Vec<&[Option<Id>]> = key.iter().map(|name| table.texts(name)).collect();
    let key_of = |row: usize| columns.iter().filter_map(move |column| column.get(row)?.as_deref());
    let complete = (0..table.len()).filter(|&row| key_of(row).count() == key.len());
    for repeat in repeats(complete, |a, b| key_of(a).cmp(key_of(b))) {
        let shown = quoted(&key_of(repeat.row).collect::<Vec<_>>().join(", "));
        let problem = format!("{shown} is repeated; it is also at {}", table.row(repeat.first).locate());
        faults.add(table.row(repeat.row).error(first_name, problem));
    }
}

/// Longitudes and latitudes must lie on the earth.
pub fn check_degrees(table: &Table, faults: &mut Faults) {
    if !table.has("lon") && !table.has("lat") {
        return;
    }
    for row in table.rows() {
        for (name, largest) in LARGEST_DEGREES {
            let Some(value) = row.optional(name).filter(|value| value.abs() > largest) else { continue };
            let cause = if value.abs() <= USUAL_LONGITUDE {
                "are longitude and latitude swapped?"
            } else {
                "projected coordinates go in `x` and `y`, in km, or need a `crs:` on this table"
            };
            faults.add(row.error(name, format!("{value} is not in degrees of `{name}`; {cause}")));
        }
    }
}

/// A reference that matches an id only loosely, and so takes that id's spelling.
struct Respelling {
    table: usize,
    column: usize,
    row: usize,
    id: Id,
}

/// Every [`Kind::Reference`] must name a row of its tables.
pub fn resolve_references(tables: &mut [Table], remarks: &mut Remarks) -> Result<()> {
    for Respelling { table, column, row, id } in respellings(tables)? {
        let table = &mut tables[table];
        remarks.warn(loosely_matched(format!("ids in `{}`", table.name)));
        table.columns[column].values.texts_mut()[row] = Some(id);
    }
    Ok(())
}

fn respellings(tables: &[Table]) -> Result<Vec<Respelling>> {
    let mut respellings = Vec::new();
    let mut faults = Faults::default();
    for (table_index, table) in tables.iter().enumerate() {
        for (column_index, column) in table.columns.iter().enumerate() {
            let Kind::Reference(names) = column.field.kind else { continue };
            let targets = || tables.iter().filter(|target| names.contains(&target.name));
            for (row, id) in column.values.texts().iter().enumerate() {
                let Some(id) = id else { continue };
                if targets().any(|target| target.position(id).is_some()) {
                    continue;
                }
                if let Some(known) = targets().find_map(|target| target.ids().spelling(id)) {
                    respellings.push(Respelling { table: table_index, column: column_index, row, id: known.clone() });
                } else {
                    let problem = format!("{} is no id of `{}`", quoted(id), names.join("` or `"));
                    faults.add(table.row(row).error(column.field.name, problem));
                }
            }
        }
    }
    faults.finish()?;
    Ok(respellings)
}

/// No id may occur in two of these tables.
pub fn check_unique_ids(tables: &[&Table]) -> Result<()> {
    let mut faults = Faults::default();
    for (position, table) in tables.iter().enumerate() {
        for row in table.rows() {
            let id = row.id();
            if let Some(other) = tables[..position].iter().find(|other| other.position(&id).is_some()) {
                let problem =
                    format!("{} is also in `{}`; in this model ids differ across tables", quoted(&id), other.name);
                faults.add(row.error("id", problem));
            }
        }
    }
    faults.finish()
}

/// The one kind of places that all tables must have.
pub fn common_space(tables: &[Table], parameters: &Parameters) -> Result<Space> {
    let first_with = |column: &str| tables.iter().find(|table| table.has(column));
    let Some(geographic) = first_with("lon") else { return Ok(Space::Plane) };
    if let Some(planar) = first_with("x") {
        let problem = format!(
            "`{}` has `x` and `y`, but `{}` has `lon` and `lat`; use one kind, or say with `crs:` what `x` and `y` are",
            planar.name, geographic.name
        );
        return Err(planar.row(0).error("x", problem));
    }
    Ok(Space::Sphere { radius: parameters.value("earth_radius").and_then(Value::number).unwrap_or(EARTH_RADIUS) })
}
