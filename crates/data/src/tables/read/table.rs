//! The steps from a file to one validated table.

use std::path::Path;

use rustc_hash::FxHashMap;
use wasteopt_base::text::quoted;
use wasteopt_base::{Faults, Id, Remarks, Result};

use super::cells::FieldReader;
use super::columns;
use super::context::Context;
use super::description::Description;
use super::groups::Groups;
use super::rows::{self, totals};
use super::{names, places};
use crate::formats::sheet::{Column, Sheet};
use crate::formats::spelling::names::normalise;
use crate::formats::yaml::Yaml;
use crate::tables::checks::{consistency, unused};
use crate::tables::schema::{Field, Kind, LINKS, Schema, TableSpec};
use crate::tables::settings::parameters::Parameters;
use crate::tables::validated::table::{Leftovers, Looks, Table, TableColumn};

/// The table that `node` describes. `more_keys` are further keys that the caller reads itself.
pub fn read_table(
    spec: &TableSpec,
    node: &Yaml,
    more_keys: &[&str],
    context: &Context,
    remarks: &mut Remarks,
) -> Result<Table> {
    let description = Description::of(node, spec, more_keys)?;
    let mut expected = columns::expected_names(spec);
    expected.extend(description.mentioned.iter().cloned());
    let sheet = rows::read(node, context.folder, &|cell| expected.contains(&normalise(cell)), remarks)?;
    convert(spec, sheet, &description, context, remarks)
}

impl Table {
    /// A file that no instance describes, such as a table of a plan.
    #[doc(hidden)]
    pub fn from_file(spec: &TableSpec, path: &Path, remarks: &mut Remarks) -> Result<Self> {
        let expected = columns::expected_names(spec);
        let sheet = Sheet::open(path, &|cell| expected.contains(&normalise(cell)), remarks)?;
        let context = Context {
            folder: path,
            schema: &Schema::new(&[], &[]),
            parameters: &Parameters::default(),
            overrides: &[],
            guesses_places: false,
        };
        convert(spec, sheet, &Description::default(), &context, remarks)
    }
}

fn convert(
    spec: &TableSpec,
    mut sheet: Sheet,
    description: &Description,
    context: &Context,
    remarks: &mut Remarks,
) -> Result<Table> {
    let mut readers = Vec::new();
    for field in spec.fields() {
        let column = columns::find(field, description, &sheet)?;
        readers.push(FieldReader::new(spec, field, column, description, context, remarks)?);
    }
    columns::choose_kind_of_place(&mut readers, description, &sheet);
    let named_places = description.place_column(spec).map(|name| sheet.named_by(name)).transpose()?;
    for reader in readers.iter_mut().filter(|reader| named_places.is_some() && reader.field.is_coordinate()) {
        reader.column = None;
    }
    let suggested = columns::check_absent(spec, &readers, &sheet, remarks)?;
    prepare_numbers(&mut sheet, &readers, remarks);

    let mut unused = Leftovers::default();
    let mut outlines = Vec::new();
    if description.is_of_instance() {
        drop_totals(spec, &mut sheet, &readers, remarks);
        if spec.placed {
            let mut whole = named_places.or_else(|| places::likely_column(&readers, &sheet));
            if named_places.is_none() && !context.guesses_places && description.crs().is_none() {
                unused.has_places = whole.take().is_some();
            }
            outlines = places::resolve(&mut readers, whole, &sheet, description, remarks)?;
        }
        let is_unmentioned = |&column: &Column| {
            let name = normalise(sheet.header(column));
            !description.mentioned.contains(&name) && !suggested.contains(&name)
        };
        let spare = columns::spare(&readers, &sheet).filter(is_unmentioned);
        unused.columns = unused::telling_columns(spec, context.schema, &sheet, spare);
        let filled = readers.iter().filter(|reader| reader.field.shared && reader.needs_no_fallback(&sheet));
        unused.parameters = filled.map(|reader| reader.field.name).collect();
    }

    let mut faults = Faults::default();
    let groups = Groups::of(description.sum(), spec, &mut readers, &sheet)?;
    let columns = read_columns(&readers, &groups, &sheet, description, &mut faults, remarks);
    let names = names::read(spec, &readers, &groups, &sheet, description, remarks)?;
    if !outlines.is_empty() {
        outlines = groups.first_of_each(&sheet, |row| outlines[row].take());
    }
    groups.thin_out(&mut sheet);
    sheet.forget_cells();
    let table = Table::new(spec.name, sheet, columns, unused, Looks { names, outlines });
    consistency::check_keys(&table, spec, &mut faults);
    consistency::check_degrees(&table, &mut faults);
    faults.finish()?;
    Ok(table)
}

/// The ids are read first, as `--set` may name one.
fn read_columns(
    readers: &[FieldReader],
    groups: &Groups,
    sheet: &Sheet,
    description: &Description,
    faults: &mut Faults,
    remarks: &mut Remarks,
) -> Vec<TableColumn> {
    let mut read = |reader: &FieldReader, ids: &[Option<Id>]| match groups {
        Groups::Single => reader.read(sheet, ids, faults),
        Groups::Summed(groups) => reader.read_groups(sheet, groups.iter(), ids, faults),
    };
    let Some(position) = readers.iter().position(|reader| reader.field.name == Field::ID.name) else {
        return readers.iter().map(|reader| read(reader, &[])).collect();
    };
    let mut ids = read(&readers[position], &[]);
    if has_names_for_ids(&ids, sheet, description) {
        number_repeats(ids.values.texts_mut(), sheet, remarks);
    }
    let others = readers[..position].iter().chain(&readers[position + 1..]);
    let mut columns: Vec<TableColumn> = others.map(|reader| read(reader, ids.values.texts())).collect();
    columns.insert(position, ids);
    columns
}

/// The sheet's columns from which such fields are read.
fn columns_where(readers: &[FieldReader], is_wanted: impl Fn(&Field) -> bool) -> Vec<Column> {
    readers.iter().filter(|reader| is_wanted(reader.field)).filter_map(|reader| reader.column).collect()
}

/// Tells the sheet which columns hold numbers, so that it can settle their decimal mark.
fn prepare_numbers(sheet: &mut Sheet, readers: &[FieldReader], remarks: &mut Remarks) {
    let numeric = columns_where(readers, |field| field.kind.is_numeric());
    let degrees = columns_where(readers, |field| matches!(field.name, "lon" | "lat"));
    sheet.mark_as_labels(&columns_where(readers, |field| !field.kind.is_numeric()));
    sheet.settle_decimals(&numeric, &degrees);
    sheet.warn_of_merged_numbers(&numeric, remarks);
}

/// A row of totals has its label in place of an id. Among links it has it in place of `from`, and no `to`.
fn drop_totals(spec: &TableSpec, sheet: &mut Sheet, readers: &[FieldReader], remarks: &mut Remarks) {
    let reader_of = |name: &str| readers.iter().find(|reader| reader.field.name == name);
    let column_of = |name: &str| reader_of(name)?.column;
    let amounts = columns_where(readers, |field| field.kind == Kind::Amount);
    if let Some(id) = column_of(Field::ID.name) {
        totals::drop_total_row(sheet, id, &amounts, remarks);
    } else if spec.name == LINKS.name
        && let (Some(from), Some(to)) = (column_of("from"), column_of("to"))
        && !reader_of("to").is_some_and(FieldReader::has_stand_in)
    {
        totals::drop_total_of_links(sheet, from, &amounts, |sheet, row| sheet.cell(row, to).is_empty(), remarks);
    }
}

/// Whether these are ids that were taken from `name` unasked. Nobody promised that names differ.
fn has_names_for_ids(column: &TableColumn, sheet: &Sheet, description: &Description) -> bool {
    description.is_of_instance()
        && description.column_name(column.field).is_none()
        && column.source.is_some_and(|source| normalise(sheet.header(source)) == "name")
}

/// Tells rows of the same name apart, as `market`, `market (2)` and so on.
fn number_repeats(names: &mut [Option<Id>], sheet: &Sheet, remarks: &mut Remarks) {
    let mut counts = FxHashMap::<Id, usize>::default();
    let mut changed = Vec::new();
    for name in names.iter_mut().flatten() {
        let count = counts.entry(name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            *name = format!("{name} ({count})").into();
            changed.push(name.clone());
        }
    }
    if let Some(first) = changed.first() {
        remarks.warn(format!(
            "{}: {} rows repeat a name; all count, under ids such as {}",
            sheet.locate_header(),
            changed.len(),
            quoted(first)
        ));
    }
}
