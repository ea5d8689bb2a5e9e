//! One layer of a GeoPackage, which is an SQLite database.

use std::path::Path;

use geo::Geometry;
use geo_traits::to_geo::ToGeoGeometry;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB};
use serde_json::Value;
use wasteopt_base::text::printable;
use wasteopt_base::{Error, Remarks, Result};

use super::layer::{self, Layer};
use crate::formats::grid::Grid;

/// These bytes of the header are 2 if the database has a write-ahead log, which one in memory cannot have.
const JOURNAL_MODE: std::ops::Range<usize> = 18..20;
/// A shape starts with `GP`, a version, flags and the id of its system.
const SHAPE_HEADER_BYTES: usize = 8;
/// The bytes of the bounding box that follows, by a code in the flags.
const ENVELOPE_BYTES: [usize; 5] = [0, 32, 48, 48, 64];

const LAYERS: &str = "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes') \
    ORDER BY data_type DESC, rowid";
const GEOMETRY: &str = "SELECT column_name, organization, organization_coordsys_id, definition \
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ?1";

pub fn read(mut bytes: Vec<u8>, path: &Path, wanted: Option<&str>, remarks: &mut Remarks) -> Result<Grid> {
    let file = path.display().to_string();
    let damaged = |cause: rusqlite::Error| {
        Error::at(&file, format!("this SQLite file is not a readable GeoPackage ({})", printable(&cause.to_string())))
    };
    if std::fs::metadata(format!("{file}-wal")).is_ok_and(|log| log.len() > 0) {
        remarks.warn(format!("{file} is open in another program, and its latest edits may be missing; close it there"));
    }
    if let Some(mode) = bytes.get_mut(JOURNAL_MODE) {
        mode.fill(1);
    }
    let mut database = Connection::open_in_memory().map_err(damaged)?;
    database.deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true).map_err(damaged)?;
    let names = layers(&database).map_err(damaged)?;
    let name = &names[layer::choose(&names, wanted, &file, remarks)?];
    let (shape_column, crs) = geometry_of(&database, name).unzip();

    let mut query = database.prepare(&format!("SELECT * FROM \"{}\"", name.replace('"', "\"\""))).map_err(damaged)?;
    let columns: Vec<String> = query.column_names().map(str::to_owned).collect();
    let shapes = shape_column.and_then(|own| columns.iter().position(|column| column.eq_ignore_ascii_case(&own)));
    let attributes: Vec<usize> = (0..columns.len()).filter(|&column| Some(column) != shapes).collect();
    let names: Vec<&String> = attributes.iter().map(|&column| &columns[column]).collect();
    let place = format!("{file}, layer {}", printable(name));
    let mut layer = if shapes.is_some() { Layer::new(&place, &names)? } else { Layer::without_shapes(&place, &names)? };
    let mut rows = query.query([]).map_err(damaged)?;
    while let Some(row) = rows.next().map_err(damaged)? {
        let shape = shapes.and_then(|column| shape(row.get_ref(column).ok()?.as_blob().ok()?));
        layer.add(attributes.iter().map(|&column| row.get_ref(column).map_or(Value::Null, value)), shape.as_ref())?;
    }
    Ok(layer.finish(crs.flatten()))
}

fn layers(database: &Connection) -> rusqlite::Result<Vec<String>> {
    database.prepare(LAYERS)?.query_map([], |row| row.get(0))?.collect()
}

/// A layer's column of shapes, with their coordinate system. `None` if it has attributes alone.
fn geometry_of(database: &Connection, layer: &str) -> Option<(String, Option<String>)> {
    let found = database.query_row(GEOMETRY, [layer], |row| {
        let (organisation, code, definition): (Option<String>, Option<i64>, Option<String>) =
            (row.get(1)?, row.get(2)?, row.get(3)?);
        let is_epsg = organisation.is_some_and(|name| name.eq_ignore_ascii_case("EPSG"));
        let crs = code.filter(|_| is_epsg).map(|code| format!("EPSG:{code}"));
        // GDAL gives a layer without a system a local one of this name.
        Ok((row.get(0)?, crs.or(definition.filter(|text| !text.to_lowercase().contains("undefined")))))
    });
    found.ok()
}

fn value(cell: ValueRef) -> Value {
    match cell {
        ValueRef::Integer(number) => number.into(),
        ValueRef::Real(number) => number.into(),
        ValueRef::Text(bytes) => String::from_utf8_lossy(bytes).into(),
        ValueRef::Null | ValueRef::Blob(_) => Value::Null,
    }
}

fn shape(blob: &[u8]) -> Option<Geometry> {
    let [b'G', b'P', _, flags, ..] = blob else { return None };
    let envelope = ENVELOPE_BYTES.get(usize::from(flags >> 1 & 0b111))?;
    wkb::reader::read_wkb(blob.get(SHAPE_HEADER_BYTES + envelope..)?).ok()?.try_to_geometry()
}
