//! An instance file, and all of its tables read against a schema.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::cells::{Context, read_table};
use super::geography::{Geography, Matrix, Node, Space};
use super::ids::Id;
use super::links::{Links, MEASURES, Measure};
use super::overrides::Override;
use super::parameters::{Parameters, Value};
use super::schema::{Kind, Schema};
use super::table::{Table, Values};
use super::yaml::{self, Yaml};
use super::{Draft, FORMAT, Log, limits, plausibility, read_text};
use crate::error::{Error, Faults, Result, collect_all};
use crate::text::{quoted, unknown};

/// An instance file whose tables are not yet read.
pub(crate) struct Document {
    root: Yaml,
    folder: PathBuf,
    log: Log,
}

impl Document {
    /// `path` is a YAML file, or a folder that holds `instance.yaml`.
    pub fn open(path: &Path) -> Result<Self> {
        let file = if path.is_dir() { path.join("instance.yaml") } else { path.to_owned() };
        let mut log = Log::default();
        let root = yaml::parse(&read_text(&file, limits::TREE_FILE_BYTES, &mut log)?, &file.display().to_string())?;
        Ok(Self { root, folder: file.parent().map(Path::to_owned).unwrap_or_default(), log })
    }

    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self { root: yaml::parse(text, "instance")?, folder: PathBuf::new(), log: Log::default() })
    }

    /// The position of this instance's model among `known`.
    pub fn model(&self, known: &[&str]) -> Result<usize> {
        self.root.entries()?;
        if let Some(format) = self.root.get("format")
            && format.text()?.parse() != Ok(f64::from(FORMAT))
        {
            return Err(format.error(format!("this wasteopt reads format {FORMAT}, not {}", quoted(format.text()?))));
        }
        let missing = || self.root.error(format!("`model:` is missing; it is one of {}", known.join(", ")));
        let model = self.root.get("model").ok_or_else(missing)?;
        let name = model.text()?;
        known
            .iter()
            .position(|known| known.eq_ignore_ascii_case(name))
            .ok_or_else(|| model.error(unknown("model", name, known.iter().copied())))
    }

    pub fn name(&self) -> Result<String> {
        Ok(self.root.get("name").map_or(Ok(""), Yaml::text)?.to_owned())
    }

    pub fn tables(self, schema: &Schema, overrides: &[Override]) -> Result<Tables> {
        let Self { root, folder, mut log } = self;
        let keys = ["format", "model", "name", "parameters", "links"]
            .into_iter()
            .chain(schema.tables.iter().map(|table| table.name));
        root.expect_keys("key", &keys.collect::<Vec<_>>())?;
        for change in overrides {
            change.check_key(schema)?;
            if let Some(table) = change.table().filter(|table| root.get(table).is_none()) {
                return Err(change.error(format!("this instance has no `{table}`")));
            }
        }
        let parameters = Parameters::read(schema, &root, overrides)?;
        let context = Context { folder: &folder, parameters: &parameters, overrides };
        let mut tables = collect_all(schema.tables.iter().map(|spec| match root.get(spec.name) {
            None if spec.required => Err(root.error(format!("the table `{}` is missing", spec.name))),
            None => Ok(Table::absent(spec.name)),
            Some(node) => match read_table(spec, node, &[], &context, &mut log)? {
                table if table.is_empty() && spec.required => {
                    Err(node.error(format!("the table `{}` has no rows", spec.name)))
                }
                table => Ok(table),
            },
        }))?;
        resolve_references(&mut tables, &mut log)?;
        let placed = || tables.iter().zip(schema.tables).filter(|(_, spec)| spec.placed).map(|(table, _)| table);
        if schema.unique_ids {
            check_unique_ids(&placed().collect::<Vec<_>>())?;
        }
        let space = space(&tables, &parameters)?;
        let ids: Vec<Vec<Id>> = placed().map(|table| table.rows().map(|row| row.id()).collect()).collect();
        let (links, link_tables) = Links::read(root.get("links"), &ids, &context, &mut log)?;
        let geography = Geography { space, links };
        plausibility::check_places(&tables, space, &mut log);
        plausibility::check_link_distances(&tables, &geography, &mut log);
        warn_of_hidden_overrides(&tables, overrides, &mut log);
        Ok(Tables { parameters, tables, link_tables, geography: Arc::new(geography), log: RefCell::new(log) })
    }
}

fn resolve_references(tables: &mut [Table], log: &mut Log) -> Result<()> {
    let (mut faults, mut respelled) = (Faults::default(), Vec::new());
    for (position, table) in tables.iter().enumerate() {
        for (column, (field, ..)) in table.columns.iter().enumerate() {
            let Kind::Reference(names) = field.kind else { continue };
            let targets = || tables.iter().filter(|target| names.contains(&target.name));
            for (index, row) in table.rows().enumerate() {
                let Some(id) =
                    row.given_text(field.name).filter(|id| targets().all(|target| target.position(id).is_none()))
                else {
                    continue;
                };
                match targets().find_map(|target| Some(target.row(target.ids().get_loosely(id)?).id())) {
                    Some(known) => respelled.push((position, column, index, known)),
                    None => faults
                        .add(row.error(field.name, format!("{} is no id of `{}`", quoted(id), names.join("` or `")))),
                }
            }
        }
    }
    for (table, column, row, id) in respelled {
        log.warn(format!(
            "ids in `{}` that differ only in leading zeros, case, spacing or how an accent is encoded were matched",
            tables[table].name
        ));
        if let (.., Values::Texts(texts)) = &mut tables[table].columns[column] {
            texts[row] = Some(id);
        }
    }
    faults.finish()
}

fn check_unique_ids(tables: &[&Table]) -> Result<()> {
    let mut faults = Faults::default();
    for (position, table) in tables.iter().enumerate() {
        for row in table.rows() {
            if let Some(other) = tables[..position].iter().find(|other| other.position(&row.id()).is_some()) {
                faults.add(row.error(
                    "id",
                    format!(
                        "{} is also in `{}`; in this model ids differ across tables",
                        quoted(&row.id()),
                        other.name
                    ),
                ));
            }
        }
    }
    faults.finish()
}

fn space(tables: &[Table], parameters: &Parameters) -> Result<Space> {
    let with = |column: &str| tables.iter().find(|table| table.has(column));
    match (with("lon"), with("x")) {
        (Some(round), Some(flat)) => Err(flat.row(0).error(
            "x",
            format!("`{}` has `x` and `y`, but `{}` has `lon` and `lat`; use one kind", flat.name, round.name),
        )),
        (Some(_), None) => {
            Ok(Space::Sphere { radius: parameters.value("earth_radius").and_then(Value::number).unwrap_or(6371.0088) })
        }
        _ => Ok(Space::Plane),
    }
}

fn warn_of_hidden_overrides(tables: &[Table], overrides: &[Override], log: &mut Log) {
    for table in tables {
        for (field, ..) in table.columns.iter().filter(|(field, column, _)| field.shared && column.is_some()) {
            if overrides.iter().any(|change| change.is_parameter(field.name)) {
                log.warn(format!(
                    "filled cells of `{0}` win over the parameter `{1}`; to change them, set `{0}.{1}`",
                    table.name, field.name
                ));
            }
        }
    }
}

/// An instance's parameters and tables, validated against the model's [`Schema`].
pub struct Tables {
    parameters: Parameters,
    tables: Vec<Table>,
    link_tables: Vec<Table>,
    geography: Arc<Geography>,
    log: RefCell<Log>,
}

/// What was understood of one table.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct TableReading {
    pub file: String,
    pub rows: usize,
    /// The file's own header for each column.
    pub columns: IndexMap<&'static str, String>,
    /// Of waste and of capacity; a capacity is null if any row has no limit.
    pub totals: IndexMap<&'static str, Option<f64>>,
}

/// What was understood of an instance.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Reading {
    pub tables: IndexMap<&'static str, TableReading>,
    pub links: IndexMap<&'static str, usize>,
    /// The least and the greatest value of each coordinate.
    pub extent: IndexMap<&'static str, [f64; 2]>,
}

impl Tables {
    /// A table of the schema; empty if it is optional and absent.
    ///
    /// # Panics
    /// If the schema has no such table.
    pub fn table(&self, name: &str) -> &Table {
        self.tables
            .iter()
            .find(|table| table.name == name)
            .unwrap_or_else(|| panic!("the schema has no table `{name}`"))
    }

    /// A numeric parameter that may be absent.
    pub fn optional(&self, name: &str) -> Option<f64> {
        self.parameters.value(name)?.number()
    }

    /// A numeric parameter; an error if it is absent.
    pub fn number(&self, name: &str) -> Result<f64> {
        self.optional(name).ok_or_else(|| self.error(name, "this instance needs it under `parameters`"))
    }

    /// A parameter that is a limit: infinite if it is absent.
    pub fn limit(&self, name: &str) -> f64 {
        self.optional(name).unwrap_or(f64::INFINITY)
    }

    /// Whether a parameter with a choice of words has this one.
    pub fn is(&self, name: &str, word: &str) -> bool {
        matches!(self.parameters.value(name), Some(Value::Text(text)) if &**text == word)
    }

    /// The places and links.
    pub fn geography(&self) -> &Arc<Geography> {
        &self.geography
    }

    /// An error that names where this parameter stands, or should.
    pub fn error(&self, parameter: &str, message: impl std::fmt::Display) -> Error {
        let origin = self.parameters.values.get(parameter).map_or(&self.parameters.home, |(_, origin)| origin);
        Error::at(origin, format!("`{parameter}`: {message}"))
    }

    /// An error that names the row of `links` for this pair, if there is one.
    pub(crate) fn link_error(&self, from: &Id, to: &Id, message: impl std::fmt::Display) -> Error {
        let message = format!("the link from {} to {} {message}", quoted(from), quoted(to));
        match self
            .link_tables
            .iter()
            .flat_map(Table::rows)
            .find(|row| row.text("from") == *from && row.text("to") == *to)
        {
            Some(row) => row.error("from", message),
            None => Error::at(&self.parameters.home, message),
        }
    }

    /// Adds a warning to every result of this instance.
    pub fn warn(&self, warning: String) {
        self.log.borrow_mut().warn(warning);
    }

    /// km between the rows of two tables.
    pub fn distances(&self, from: &str, to: &str) -> Result<Matrix> {
        self.leg(from, to, Measure::Distance, Some(1.0))
    }

    /// [`Geography::figures`] between the rows of two tables, with a complaint if the leg is not covered.
    pub fn leg(&self, from: &str, to: &str, measure: Measure, per_km: Option<f64>) -> Result<Matrix> {
        let (starts, ends) = (self.table(from).nodes(), self.table(to).nodes());
        let matrix = self.geography.figures(&starts, &ends, measure, per_km)?;
        let unplaced =
            [from, to].into_iter().find(|name| self.table(name).rows().any(|row| row.node().place.is_none()));
        match unplaced {
            Some(name) if !matrix.values().is_empty() && matrix.values().iter().all(|value| value.is_infinite()) => {
                let problem = format!(
                    "`{name}` has no places (`lon`, `lat` or `x`, `y`), and no link leads from `{from}` to `{to}`"
                );
                return Err(self.table(name).row(0).error("id", problem));
            }
            None if per_km.is_some() => {
                self.warn_if_partly_listed(&starts, &ends, measure, &format!("from `{from}` to `{to}`"))
            }
            _ => {}
        }
        Ok(matrix)
    }

    pub(crate) fn warn_if_partly_listed(&self, from: &[Node], to: &[Node], measure: Measure, leg: &str) {
        let listed = self.geography.listed(from, to, &[measure, Measure::Distance]);
        let ends = super::IdIndex::new(to.iter().map(|node| &node.id));
        let pairs = from.len() * to.len() - from.iter().filter(|node| ends.get(&node.id).is_some()).count();
        if listed > 0 && listed < pairs {
            self.warn(format!("`links` lists {listed} of the {pairs} pairs {leg}; the others use the straight line"));
        }
    }

    pub(crate) fn log(&self) -> Log {
        self.log.borrow().clone()
    }

    /// A digest of all that was understood, whichever way the files spell it.
    pub(crate) fn hash(&self) -> String {
        let mut digest = Sha256::new();
        let mut add = |text: &str, number: f64| {
            digest.update(text);
            digest.update([0xff]);
            digest.update(number.to_le_bytes());
        };
        for (name, (value, _)) in &self.parameters.values {
            add(name, value.number().unwrap_or_default());
            add(&value.clone().into_text().unwrap_or_default(), 0.0);
        }
        for table in &self.tables {
            for (field, ..) in table.columns.iter().filter(|(field, ..)| table.has(field.name)) {
                add(field.name, table.len() as f64);
                table.rows().for_each(|row| add(&row.text(field.name), row.limit(field.name)));
            }
        }
        for (measure, from, to, value) in self.geography.links.all() {
            add(from, measure as f64);
            add(to, value);
        }
        hex(&digest.finalize())
    }

    /// The instance as it was understood, less some tables and the links that only they had an end in.
    pub(crate) fn to_draft(&self, model: &str, without: &[&str]) -> Draft {
        let parameter = |draft: Draft, (name, (value, _)): (&&str, &(Value, String))| match value {
            Value::Number(number) => draft.parameter(name, *number),
            Value::Text(text) => draft.parameter(name, &**text),
        };
        let mut draft = self.parameters.values.iter().fold(Draft::new(model), parameter);
        let kept = || self.tables.iter().filter(|table| !without.contains(&table.name));
        for table in kept() {
            draft = draft.rows(table.name, table.rows().map(|row| row.to_record().into()));
        }
        let is_kept = |id: &Id| kept().any(|table| table.position(id).is_some());
        let links = self.geography.links.all().filter(|(_, from, to, _)| is_kept(from) && is_kept(to));
        draft.rows(
            "links",
            links.map(
                |(measure, from, to, value)| serde_json::json!({"from": from, "to": to, MEASURES[measure]: value}),
            ),
        )
    }

    pub(crate) fn reading(&self) -> Reading {
        let mut reading = Reading::default();
        for table in &self.tables {
            let Some(sheet) = &table.sheet else { continue };
            let columns = table
                .columns
                .iter()
                .filter_map(|(field, column, _)| Some((field.name, sheet.header((*column)?).to_owned())));
            let total =
                |name| Some(table.rows().map(|row| row.limit(name)).sum::<f64>()).filter(|total| total.is_finite());
            let totals = ["waste", "waste_mid", "weight", "population", "capacity"]
                .into_iter()
                .filter(|name| table.has(name))
                .map(|name| (name, total(name)));
            reading.tables.insert(
                table.name,
                TableReading {
                    file: sheet.file().to_owned(),
                    rows: table.len(),
                    columns: columns.collect(),
                    totals: totals.collect(),
                },
            );
        }
        for axis in ["lon", "lat", "x", "y"] {
            for value in self.tables.iter().flat_map(Table::rows).filter_map(|row| row.optional(axis)) {
                let [least, most] = reading.extent.entry(axis).or_insert([value; 2]);
                (*least, *most) = (least.min(value), most.max(value));
            }
        }
        let counts = [Measure::Distance, Measure::Cost, Measure::Emissions, Measure::Time]
            .map(|measure| self.geography.links.count(measure));
        reading.links = MEASURES.into_iter().zip(counts).filter(|&(_, count)| count > 0).collect();
        reading
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The digest of an input that is one text.
pub(crate) fn hash_text(text: &str) -> String {
    hex(&Sha256::digest(text))
}
