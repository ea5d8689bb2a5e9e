//! Which column is read as what, and its cells as typed values.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use wasteopt_base::text::{list, nearest, quoted};
use wasteopt_base::{Error, Faults, Id, Remarks, Result};

use super::shaping;
use crate::formats::csv_writer::unguard;
use crate::formats::readers::source::{FILE_KEYS, SHAPING_KEYS};
use crate::formats::sheet::{Column, Sheet, normalise};
use crate::formats::yaml::{Content, Yaml};
use crate::tables::checks::{plausibility, unused};
use crate::tables::schema::{Field, Kind, Schema, TableSpec};
use crate::tables::settings::overrides::Override;
use crate::tables::settings::parameters::{Parameters, Value};
use crate::tables::validated::table::{Table, Values};

fn common_names(field: &str) -> &'static [&'static str] {
    match field {
        "lon" => &["longitude", "lng", "long"],
        "lat" => &["latitude"],
        "id" => &["name"],
        "from" => &["origin", "from_id"],
        "to" => &["destination", "to_id"],
        "centre" => &["center"],
        _ => &[],
    }
}

/// What a table is read with, besides its own file.
pub struct Context<'a> {
    pub folder: &'a Path,
    pub schema: &'a Schema,
    pub parameters: &'a Parameters,
    pub overrides: &'a [Override],
}

/// The table that `node` describes. `more_keys` are further keys that the caller reads itself.
pub fn read_table(
    spec: &TableSpec,
    node: &Yaml,
    more_keys: &[&str],
    context: &Context,
    remarks: &mut Remarks,
) -> Result<Table> {
    let fields: Vec<&str> = spec.fields().map(|field| field.name).collect();
    if matches!(node.content, Content::Map(_)) {
        node.expect_keys("key", &[&FILE_KEYS[..], &SHAPING_KEYS, more_keys].concat())?;
        ["columns", "scale", "defaults"]
            .iter()
            .filter_map(|key| node.get(key))
            .try_for_each(|map| map.expect_keys("column", &fields))?;
    }
    let mut expected = expected_names(spec);
    expected.extend(mentioned_names(node)?);
    let sheet = shaping::read(node, context.folder, &|cell| expected.contains(&normalise(cell)), remarks)?;
    convert(spec, sheet, Some(node), context, remarks)
}

/// A file that no instance describes, such as a table of a plan.
pub fn read_file(spec: &TableSpec, path: &Path, remarks: &mut Remarks) -> Result<Table> {
    let expected = expected_names(spec);
    let sheet = Sheet::open(path, &|cell| expected.contains(&normalise(cell)), remarks)?;
    let context =
        Context { folder: path, schema: &Schema::new(&[], &[]), parameters: &Parameters::default(), overrides: &[] };
    convert(spec, sheet, None, &context, remarks)
}

/// The words under `empty:`, which stand for an empty cell.
pub fn blank_words(node: &Yaml) -> Result<Vec<&str>> {
    node.get("empty").map_or(Ok(Vec::new()), Yaml::texts)
}

/// The file's own columns that the instance file names.
fn mentioned_names(node: &Yaml) -> Result<Vec<String>> {
    if !matches!(node.content, Content::Map(_)) {
        return Ok(Vec::new());
    }
    let renamed = node.section("columns")?.iter().map(|(_, name)| name);
    let filtered = node.section("where")?.iter().map(|(name, _)| name);
    let keys = ["key", "other_key"].into_iter().filter_map(|key| node.get("join")?.get(key));
    renamed.chain(filtered).chain(keys).map(|name| name.text().map(normalise)).collect()
}

fn expected_names(spec: &TableSpec) -> FxHashSet<String> {
    spec.fields()
        .flat_map(|field| common_names(field.name).iter().chain([&field.name]))
        .map(|name| (*name).to_owned())
        .collect()
}

/// How one field gets its values.
struct Reader<'a> {
    field: &'static Field,
    column: Option<Column>,
    scale: f64,
    /// From `defaults`.
    default: Option<Value>,
    /// From `parameters`, or the model's own default.
    fallback: Option<Value>,
    change: Vec<&'a Override>,
    /// The words that stand for an empty cell.
    blanks: &'a [&'a str],
}

fn convert(
    spec: &TableSpec,
    mut sheet: Sheet,
    node: Option<&Yaml>,
    context: &Context,
    remarks: &mut Remarks,
) -> Result<Table> {
    let setting = |section: &str, field: &Field| node?.get(section)?.get(field.name);
    let blanks = node.map_or(Ok(Vec::new()), blank_words)?;
    let mut readers = Vec::new();
    for field in spec.fields() {
        let column = match setting("columns", field) {
            Some(name) => Some(sheet.named_by(name)?),
            None => [field.name]
                .iter()
                .chain(common_names(field.name))
                .find_map(|name| sheet.find(name).transpose())
                .transpose()?,
        };
        let scale = setting("scale", field).map(|factor| match Value::of_node(Kind::Number, factor)? {
            Value::Number(factor) if field.kind.is_numeric() => Ok(factor),
            _ => Err(factor.error("only numbers can be scaled")),
        });
        if let (Some(factor), None) = (setting("scale", field), column) {
            remarks.warn(format!(
                "{}: `{}` has no column `{}` to scale; name the column under `columns`, or remove this",
                factor.spot, spec.name, field.name
            ));
        }
        let shared = context.parameters.value(field.name).filter(|_| field.shared).cloned();
        readers.push(Reader {
            field,
            column,
            blanks: &blanks,
            scale: scale.transpose()?.unwrap_or(1.0),
            default: setting("defaults", field).map(|value| Value::of_node(field.kind, value)).transpose()?,
            fallback: shared.or(field.default.map(Value::Number)),
            change: context.overrides.iter().filter(|change| change.is_column(spec.name, field.name)).collect(),
        });
    }
    choose_kind_of_place(&mut readers, |field| setting("columns", field).is_some());
    let suggested = check_absent(spec, &readers, &sheet, remarks)?;

    let columns_where = |wanted: &dyn Fn(&Field) -> bool| {
        readers.iter().filter(|reader| wanted(reader.field)).filter_map(|reader| reader.column).collect::<Vec<_>>()
    };
    let numeric = columns_where(&|field| field.kind.is_numeric());
    sheet.mark_as_labels(&columns_where(&|field| !field.kind.is_numeric()));
    sheet.settle_decimals(&numeric, &columns_where(&|field| matches!(field.name, "lon" | "lat")));
    sheet.warn_of_merged_numbers(&numeric, remarks);
    let mut ignored = Vec::new();
    if let Some(node) = node {
        if let Some(&id) = columns_where(&|field| field.name == "id").first() {
            plausibility::drop_total_row(&mut sheet, id, &columns_where(&|field| field.kind == Kind::Amount), remarks);
        }
        let mentioned = mentioned_names(node)?;
        let is_spare = |&column: &Column| {
            let name = normalise(sheet.header(column));
            readers.iter().all(|reader| reader.column != Some(column))
                && !mentioned.contains(&name)
                && !suggested.contains(&name)
        };
        ignored = unused::telling_columns(spec, context.schema, &sheet, sheet.columns().filter(is_spare));
    }
    let mut faults = Faults::default();
    let mut columns: Vec<_> =
        readers.iter().map(|reader| (reader.field, reader.column, reader.values(&sheet, &mut faults))).collect();
    for (field, column, values) in &mut columns {
        // Nobody promised that names are ids.
        let is_name = field.name == "id"
            && setting("columns", field).is_none()
            && column.is_some_and(|column| normalise(sheet.header(column)) == "name");
        if let (true, Some(_), Values::Texts(names)) = (is_name, node, values) {
            plausibility::number_repeats(Arc::make_mut(names).as_mut_slice(), &sheet, remarks);
        }
    }
    let filled = readers.iter().filter(|reader| reader.field.shared && reader.needs_no_fallback(&sheet));
    let self_sufficient = filled.map(|reader| reader.field.name).collect();
    sheet.forget_cells();
    let mut table = Table::new(spec, sheet, columns);
    table.unused = unused::Leftovers { columns: ignored, parameters: self_sufficient };
    table.check_keys(spec, &mut faults);
    table.check_degrees(&mut faults);
    faults.finish().map(|()| table)
}

/// A GIS export may hold both kinds: the one named in `columns` wins, else longitude and latitude.
fn choose_kind_of_place(readers: &mut [Reader], is_renamed: impl Fn(&Field) -> bool) {
    let has = |name: &str| readers.iter().any(|reader| reader.field.name == name && reader.column.is_some());
    let planar = readers.iter().any(|reader| reader.field.name == "x" && is_renamed(reader.field));
    if has("lon") && has("lat") && has("x") {
        let unused = if planar { ["lon", "lat"] } else { ["x", "y"] };
        readers.iter_mut().filter(|reader| unused.contains(&reader.field.name)).for_each(|reader| reader.column = None);
    }
}

/// Returns the names of the spare columns that were pointed at as perhaps meant.
fn check_absent(spec: &TableSpec, readers: &[Reader], sheet: &Sheet, remarks: &mut Remarks) -> Result<Vec<String>> {
    let mut suggested = Vec::new();
    if sheet.rows() == 0 && sheet.headers().next().is_some() && readers.iter().all(|reader| reader.column.is_none()) {
        let problem = format!("this is the only row, and it names no column of `{}`", spec.name);
        match sheet.point_to_other_sheets().as_str() {
            "" => remarks.warn(format!("{}: {problem}; if it is data, put a header above it", sheet.locate_header())),
            others => return Err(Error::at(sheet.locate_header(), problem + others)),
        }
    }
    let is_spare = |column: &Column| {
        !sheet.header(*column).is_empty() && readers.iter().all(|reader| reader.column != Some(*column))
    };
    let spare: Vec<&str> = sheet.columns().filter(is_spare).map(|column| sheet.header(column)).collect();
    let has = |name: &str| readers.iter().any(|reader| reader.field.name == name && reader.column.is_some());
    let mut faults = Faults::default();
    for reader in readers.iter().filter(|reader| reader.column.is_none() && sheet.rows() > 0) {
        let name = reader.field.name;
        let with_unit = |header: &&str| {
            name.len() > 2
                && normalise(header).strip_prefix(name).is_some_and(|unit| unit.contains(char::is_alphabetic))
        };
        let alike = spare.iter().copied().find(with_unit).or_else(|| {
            nearest(name, spare.iter().copied()).filter(|header| name.len() > 3 && header.len() <= name.len() + 2)
        });
        let hint = |header: &str| format!("if {} is meant, write `columns: {{{name}: {:?}}}`", quoted(header), header);
        let partner = [("lon", "lat"), ("lat", "lon"), ("x", "y"), ("y", "x")]
            .iter()
            .any(|&(one, other)| spec.placed && one == name && has(other));
        let filled = reader.default.is_some()
            || reader.fallback.is_some()
            || reader.change.iter().any(|change| !change.is_scaling());
        if (reader.field.required || partner) && !filled {
            let advice = match alike {
                Some(header) => hint(header),
                None if reader.field.shared => "add it, or give it once under `parameters`".to_owned(),
                None => format!("the header has {}", list(sheet.columns().map(|column| quoted(sheet.header(column))))),
            };
            let problem = format!("`{}` has no column `{name}`; {advice}{}", spec.name, sheet.point_to_other_sheets());
            faults.add(Error::at(sheet.locate_header(), problem));
        } else if let Some(header) = alike {
            remarks.warn(format!(
                "{}: `{}` has no column `{name}`; {}",
                sheet.locate_header(),
                spec.name,
                hint(header)
            ));
            suggested.push(normalise(header));
        }
    }
    faults.finish().map(|()| suggested)
}

impl Reader<'_> {
    fn values(&self, sheet: &Sheet, faults: &mut Faults) -> Values {
        let mut values =
            if self.field.kind.is_numeric() { Values::Numbers(Vec::new()) } else { Values::Texts(Arc::default()) };
        if self.column.is_none() && self.default.is_none() && self.fallback.is_none() && self.change.is_empty() {
            return values;
        }
        let mut interned = FxHashSet::default();
        if self.column.is_none()
            && sheet.rows() > 0
            && let Ok(Some(Value::Number(number))) = self.value(sheet, 0, &mut interned)
        {
            return Values::Constant(number);
        }
        values.reserve(sheet.rows());
        let mut any = sheet.rows() == 0;
        for row in 0..sheet.rows() {
            let value = faults.keep(self.value(sheet, row, &mut interned)).flatten();
            any |= value.is_some();
            values.push(value);
        }
        if let Some(scaling) = self.change.iter().find(|change| change.is_scaling() && !any) {
            faults.add(scaling.error("that column has no values to scale"));
        }
        values
    }

    fn value(&self, sheet: &Sheet, row: usize, interned: &mut FxHashSet<Id>) -> Result<Option<Value>> {
        let given = self.column.map(|column| self.cell(sheet, row, column, interned)).transpose()?.flatten();
        let mut value = given.or_else(|| self.default.clone()).or_else(|| self.fallback.clone());
        for change in &self.change {
            value = change.apply(self.field.kind, value)?;
        }
        let is_coordinate =
            Field::PLACE.iter().any(|place| place.name == self.field.name && place.help == self.field.help);
        match self.column {
            Some(column) if value.is_none() && (self.field.required || is_coordinate) => {
                Err(sheet.empty_cell(row, column))
            }
            None if value.is_none() && self.field.required => {
                Err(Error::at(sheet.locate_row(row), format!("`{}` is needed", self.field.name)))
            }
            _ => Ok(value),
        }
    }

    fn is_blank(&self, text: &str) -> bool {
        text.is_empty()
            || self.blanks.contains(&text)
            || (self.field.kind.is_numeric() && text == "-" && self.default.is_some())
    }

    /// Whether the table gives every row a value, so that a parameter of this name gives none.
    fn needs_no_fallback(&self, sheet: &Sheet) -> bool {
        let is_full = |column: Column| (0..sheet.rows()).all(|row| !self.is_blank(sheet.cell(row, column)));
        self.default.is_some() || self.column.is_some_and(is_full)
    }

    fn cell(&self, sheet: &Sheet, row: usize, column: Column, interned: &mut FxHashSet<Id>) -> Result<Option<Value>> {
        let text = sheet.text(row, column)?;
        let kind = self.field.kind;
        let refuse = |problem: String| sheet.error(row, column, problem);
        if self.is_blank(text) {
            return Ok(None);
        }
        if kind.is_numeric() {
            if text == "-" && sheet.takes_keys {
                return Err(refuse(
                    "`-` is not a number; say what a dash stands for with `defaults:` or `empty:`".into(),
                ));
            }
            let number = sheet.number(row, column)?;
            return number.map(|number| kind.admit(number * self.scale).map(Value::Number).map_err(refuse)).transpose();
        }
        let text = unguard(text);
        let text = kind.admit_text(&text).map_err(refuse)?;
        let id = interned.get(text).cloned().unwrap_or_else(|| Id::from(text));
        // Ids never repeat, so there is nothing to share.
        if self.field.name != "id" {
            interned.insert(id.clone());
        }
        Ok(Some(Value::Text(id)))
    }
}
