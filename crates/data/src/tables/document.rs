//! An instance file, and all of its tables read against a schema.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Faults, Remarks, Result, collect_all, limits};

use super::checks::{plausibility, unused};
use super::draft::Draft;
use super::read::cells::{Context, read_table};
use super::read::links;
use super::schema::{Kind, Schema};
use super::settings::overrides::Override;
use super::settings::parameters::{Parameters, Value};
use super::validated::table::{Table, Values};
use super::validated::tables::Tables;
use crate::FORMAT;
use crate::formats::bytes::encoding::read_text;
use crate::formats::bytes::foreign;
use crate::formats::spelling::ids::LOOSE;
use crate::formats::yaml::{self, Yaml};
use crate::geo::geography::{Geography, Space};

/// An instance file whose tables are not yet read.
pub struct Document {
    root: Yaml,
    folder: PathBuf,
    remarks: Remarks,
}

impl Document {
    /// `path` is a YAML file, or a folder that holds `instance.yaml`.
    pub fn open(path: &Path) -> Result<Self> {
        let file = if path.is_dir() { path.join("instance.yaml") } else { path.to_owned() };
        let mut remarks = Remarks::default();
        let text = read_text(&file, limits::TREE_FILE_BYTES, &mut remarks)?;
        let root = yaml::parse(&text, &file.display().to_string());
        if !root.as_ref().is_ok_and(|root| root.get("model").is_some())
            && let Some(kind) = foreign::text_kind(&text).filter(|&kind| kind != foreign::INSTANCE)
        {
            let cure = "give the YAML file that names the model and its tables, such as `wasteopt new` writes";
            return Err(foreign::refusal(file.display(), kind, foreign::INSTANCE, cure));
        }
        let root = root?;
        Ok(Self { root, folder: file.parent().map(Path::to_owned).unwrap_or_default(), remarks })
    }

    pub fn of(draft: &Draft) -> Result<Self> {
        Ok(Self {
            root: yaml::parse(&draft.to_yaml(), "instance")?,
            folder: PathBuf::new(),
            remarks: Remarks::default(),
        })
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
        let Self { root, folder, mut remarks } = self;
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
        let context = Context { folder: &folder, schema, parameters: &parameters, overrides };
        let mut tables = collect_all(schema.tables.iter().map(|spec| match root.get(spec.name) {
            None if spec.required => Err(root.error(format!("the table `{}` is missing", spec.name))),
            None => Ok(Table::absent(spec.name)),
            Some(node) => match read_table(spec, node, &[], &context, &mut remarks)? {
                table if table.is_empty() && spec.required => {
                    Err(node.error(format!("the table `{}` has no rows", spec.name)))
                }
                table => Ok(table),
            },
        }))?;
        resolve_references(&mut tables, &mut remarks)?;
        let placed: Vec<&Table> =
            tables.iter().zip(schema.tables).filter(|(_, spec)| spec.placed).map(|(table, _)| table).collect();
        if schema.unique_ids {
            check_unique_ids(&placed)?;
        }
        let space = space(&tables, &parameters)?;
        let (links, link_tables) = links::read(root.get("links"), &placed, &context, &mut remarks)?;
        let geography = Geography { space, links };
        plausibility::check_places(&tables, space, &mut remarks);
        plausibility::check_link_distances(&tables, &geography, &mut remarks);
        let tables =
            Tables { parameters, tables, link_tables, geography: Arc::new(geography), remarks: RefCell::new(remarks) };
        unused::check(&tables, overrides);
        Ok(tables)
    }
}

fn resolve_references(tables: &mut [Table], remarks: &mut Remarks) -> Result<()> {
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
        remarks.warn(format!("ids in `{}` that {LOOSE} were matched", tables[table].name));
        if let (.., Values::Texts(texts)) = &mut tables[table].columns[column] {
            Arc::make_mut(texts)[row] = Some(id);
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
