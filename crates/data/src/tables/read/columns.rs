//! Which of a sheet's columns is read as which field, and what to say when a field has none.

use rustc_hash::FxHashSet;
use wasteopt_base::text::{list, nearest, quoted};
use wasteopt_base::{Error, Faults, Remarks, Result};

use super::cells::FieldReader;
use super::description::Description;
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::names::normalise;
use crate::tables::schema::{Field, TableSpec};

/// A shorter name, such as `x` or `to`, starts too many headers for the rest to be taken for a unit.
const SHORTEST_NAME_WITH_UNIT: usize = 3;
/// A shorter name is one letter away from too many words for those to be taken for slips.
const SHORTEST_MISSPELT_NAME: usize = 4;
/// A header that is longer than a name by more than this is another word.
const MOST_EXTRA_LETTERS: usize = 2;

/// The headers under which a field is found without being told, the preferred one first.
fn names_of(field: &Field) -> impl Iterator<Item = &'static str> {
    let others: &[&str] = match field.name {
        "lon" => &["longitude", "lng", "long"],
        "lat" => &["latitude"],
        "id" => &["name"],
        "from" => &["origin", "from_id"],
        "to" => &["destination", "to_id"],
        "centre" => &["center"],
        _ => &[],
    };
    std::iter::once(field.name).chain(others.iter().copied())
}

/// The names by which a table's header is recognised.
pub fn expected_names(spec: &TableSpec) -> FxHashSet<String> {
    spec.fields().flat_map(names_of).map(str::to_owned).collect()
}

pub fn find(field: &Field, description: &Description, sheet: &Sheet) -> Result<Option<Column>> {
    if let Some(name) = description.column_name(field) {
        return sheet.named_by(name).map(Some);
    }
    for name in names_of(field) {
        if let Some(column) = sheet.find(name)? {
            return Ok(Some(column));
        }
    }
    Ok(None)
}

/// The columns that no field is read from.
pub fn spare(readers: &[FieldReader], sheet: &Sheet) -> impl Iterator<Item = Column> {
    sheet.columns().filter(|&column| readers.iter().all(|reader| reader.column != Some(column)))
}

fn has_column(readers: &[FieldReader], name: &str) -> bool {
    readers.iter().any(|reader| reader.field.name == name && reader.column.is_some())
}

/// A GIS export may hold both kinds. The one named in `columns` wins, else a file's own geometry, else `x` and `y` if
/// there is a `crs` for them, else longitude and latitude.
pub fn choose_kind_of_place(readers: &mut [FieldReader], description: &Description, sheet: &Sheet) {
    if !["lon", "lat", "x"].into_iter().all(|name| has_column(readers, name)) {
        return;
    }
    let named = |name: &'static str| readers.iter().filter(move |reader| reader.field.name == name);
    let is_chosen = |name| named(name).any(|reader| description.column_name(reader.field).is_some());
    let is_geometry = named("lon").any(|reader| reader.column.is_some_and(|column| sheet.is_geometry(column)));
    let is_planar = is_chosen("x") || (description.crs().is_some() && !is_chosen("lon") && !is_geometry);
    let unused = if is_planar { ["lon", "lat"] } else { ["x", "y"] };
    for reader in readers.iter_mut().filter(|reader| unused.contains(&reader.field.name)) {
        reader.column = None;
    }
}

/// Refuses a table that lacks a column it needs, and warns where a spare column looks like an absent one.
/// Returns the normalised names of the columns that were warned of.
pub fn check_absent(
    spec: &TableSpec,
    readers: &[FieldReader],
    sheet: &Sheet,
    remarks: &mut Remarks,
) -> Result<Vec<String>> {
    if sheet.rows() == 0 {
        check_lone_row(spec, readers, sheet, remarks)?;
        return Ok(Vec::new());
    }
    let spare: Vec<&str> =
        spare(readers, sheet).map(|column| sheet.header(column)).filter(|header| !header.is_empty()).collect();
    let mut suggested = Vec::new();
    let mut faults = Faults::default();
    for reader in readers.iter().filter(|reader| reader.column.is_none()) {
        let name = reader.field.name;
        let problem = || format!("{}: `{}` has no column `{name}`", sheet.locate_header(), spec.name);
        let hint = |header: &str| format!("if {} is meant, write `columns: {{{name}: {header:?}}}`", quoted(header));
        let alike = likely_meant(name, &spare);
        let is_half_a_place = spec.placed && other_coordinate(name).is_some_and(|other| has_column(readers, other));
        if (reader.field.required || is_half_a_place) && !reader.has_stand_in() {
            let advice = match alike {
                Some(header) => hint(header),
                None if reader.field.shared => "add it, or give it once under `parameters`".to_owned(),
                None => format!("the header has {}", list(sheet.columns().map(|column| quoted(sheet.header(column))))),
            };
            faults.add(Error::input(format!("{}; {advice}{}", problem(), sheet.point_to_other_sheets())));
        } else if let Some(header) = alike {
            remarks.warn(format!("{}; {}", problem(), hint(header)));
            suggested.push(normalise(header));
        }
    }
    faults.finish()?;
    Ok(suggested)
}

/// A table without rows whose header names nothing may be one row of data, or the wrong sheet.
fn check_lone_row(spec: &TableSpec, readers: &[FieldReader], sheet: &Sheet, remarks: &mut Remarks) -> Result<()> {
    if sheet.headers().next().is_none() || readers.iter().any(|reader| reader.column.is_some()) {
        return Ok(());
    }
    let problem = format!("this is the only row, and it names no column of `{}`", spec.name);
    let other_sheets = sheet.point_to_other_sheets();
    if !other_sheets.is_empty() {
        return Err(Error::at(sheet.locate_header(), problem + &other_sheets));
    }
    remarks.warn(format!("{}: {problem}; if it is data, put a header above it", sheet.locate_header()));
    Ok(())
}

fn other_coordinate(name: &str) -> Option<&'static str> {
    match name {
        "lon" => Some("lat"),
        "lat" => Some("lon"),
        "x" => Some("y"),
        "y" => Some("x"),
        _ => None,
    }
}

/// The header that is `name` with a unit after it, or else with a slip in it.
fn likely_meant<'a>(name: &str, headers: &[&'a str]) -> Option<&'a str> {
    let has_unit =
        |header: &&str| normalise(header).strip_prefix(name).is_some_and(|unit| unit.contains(char::is_alphabetic));
    if name.len() >= SHORTEST_NAME_WITH_UNIT
        && let Some(header) = headers.iter().copied().find(has_unit)
    {
        return Some(header);
    }
    if name.len() < SHORTEST_MISSPELT_NAME {
        return None;
    }
    nearest(name, headers.iter().copied()).filter(|header| header.len() <= name.len() + MOST_EXTRA_LETTERS)
}
