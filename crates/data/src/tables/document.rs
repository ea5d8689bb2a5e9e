//! An instance file, and all of its tables read against a schema.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use wasteopt_base::text::{quoted, unknown};
use wasteopt_base::{Remarks, Result, collect_all, limits, parallel};

use super::checks::{consistency, plausibility, unused};
use super::draft::Draft;
use super::read::context::Context;
use super::read::links::read_links;
use super::read::table::read_table;
use super::schema::{LINKS, Schema, TableSpec};
use super::settings::overrides::Override;
use super::settings::parameters::Parameters;
use super::settings::roads::{self, ROADS};
use super::settings::units::{UNITS, Units};
use super::validated::table::Table;
use super::validated::tables::Tables;
use crate::FORMAT;
use crate::formats::bytes::file::read_text;
use crate::formats::bytes::foreign;
use crate::formats::yaml::{self, Yaml};
use crate::geo::geography::Geography;
use crate::geo::place::Space;
use crate::geo::streets::Streets;

/// The keys of an instance file besides the model's tables.
const COMMON_KEYS: [&str; 7] = ["format", "model", "name", UNITS, "parameters", ROADS, LINKS.name];

/// An instance whose tables are not yet read.
pub struct Document {
    root: Yaml,
    /// Where the paths of its tables start.
    folder: PathBuf,
    remarks: Remarks,
    /// For finding the ways along its roads; all cores if `None`.
    pub threads: Option<usize>,
    /// Whether a table without places takes them from a column that holds WKT, or a latitude with a longitude.
    pub guesses_places: bool,
}

impl Document {
    /// `path` is a YAML file, or a folder that holds `instance.yaml`.
    pub fn open(path: &Path) -> Result<Self> {
        let file = if path.is_dir() { path.join("instance.yaml") } else { path.to_owned() };
        let mut remarks = Remarks::default();
        let text = read_text(&file, limits::TREE_FILE_BYTES, &mut remarks)?;
        let root = yaml::parse(&text, &file.display().to_string());
        let names_model = root.as_ref().is_ok_and(|root| root.get("model").is_some());
        if !names_model
            && let Some(kind) = foreign::text_kind(&text)
            && kind != foreign::INSTANCE
        {
            let cure = "give the YAML file that names the model and its tables, such as `wasteopt new` writes";
            return Err(foreign::refusal(file.display(), kind, foreign::INSTANCE, cure));
        }
        Ok(Self::new(root?, file.parent().map(Path::to_owned).unwrap_or_default(), remarks))
    }

    /// Takes the draft's rows as they are, so the limits on YAML do not apply.
    pub fn of(draft: &Draft) -> Result<Self> {
        Ok(Self::new(draft.to_tree()?, PathBuf::new(), Remarks::default()))
    }

    fn new(root: Yaml, folder: PathBuf, remarks: Remarks) -> Self {
        Self { root, folder, remarks, threads: None, guesses_places: false }
    }

    /// The position of this instance's model among `known`.
    pub fn model(&self, known: &[&str]) -> Result<usize> {
        // Refuses a file that is no map.
        self.root.entries()?;
        if let Some(format) = self.root.get("format")
            && format.text()?.parse() != Ok(f64::from(FORMAT))
        {
            return Err(format.error(format!("this wasteopt reads format {FORMAT}, not {}", quoted(format.text()?))));
        }
        let Some(model) = self.root.get("model") else {
            return Err(self.root.error(format!("`model:` is missing; it is one of {}", known.join(", "))));
        };
        let name = model.text()?;
        let position = known.iter().position(|known| known.eq_ignore_ascii_case(name));
        position.ok_or_else(|| model.error(unknown("model", name, known.iter().copied())))
    }

    /// The name that results show; empty if there is none.
    pub fn name(&self) -> Result<String> {
        Ok(self.root.get("name").map_or(Ok(""), Yaml::text)?.to_owned())
    }

    /// Reads and validates all that the instance holds.
    pub fn tables(mut self, schema: &Schema, overrides: &[Override]) -> Result<Tables> {
        self.read(schema, overrides).map_err(|error| self.remarks.explain(error))
    }

    fn read(&mut self, schema: &Schema, overrides: &[Override]) -> Result<Tables> {
        let Self { root, folder, remarks, threads, guesses_places } = self;
        // A model from outside may have had a table of such a name first.
        let section = |name: &str| root.get(name).filter(|_| schema.tables.iter().all(|table| table.name != name));
        let roads = section(ROADS);
        let guesses_places = *guesses_places || roads.is_some();
        check_keys(root, schema, overrides)?;
        let units = section(UNITS).map(Units::read).transpose()?.unwrap_or_default();
        let parameters = Parameters::read(schema, root, overrides)?;
        let context = Context { folder, schema, parameters: &parameters, overrides, guesses_places };
        let mut tables = collect_all(schema.tables.iter().map(|spec| table_of(root, spec, &context, remarks)))?;

        consistency::resolve_references(&mut tables, remarks)?;
        let placed: Vec<&Table> =
            tables.iter().zip(schema.tables).filter(|(_, spec)| spec.placed).map(|(table, _)| table).collect();
        if schema.unique_ids {
            consistency::check_unique_ids(&placed)?;
        }
        let space = consistency::common_space(&tables, &parameters)?;
        let (links, link_tables) = read_links(root.get(LINKS.name), &placed, &context, remarks)?;
        let streets = roads.map(|node| streets(node, folder, *threads, &placed, space, remarks)).transpose()?;
        let geography = Arc::new(Geography { space, lines: roads::lines(&parameters, space)?, streets, links });

        plausibility::check_places(&tables, space, remarks);
        plausibility::check_link_distances(&tables, &geography, remarks);
        let remarks = RefCell::new(std::mem::take(remarks));
        let tables = Tables { parameters, tables, link_tables, geography, units, remarks };
        unused::check(&tables, overrides);
        Ok(tables)
    }
}

fn streets(
    node: &Yaml,
    folder: &Path,
    threads: Option<usize>,
    placed: &[&Table],
    space: Space,
    remarks: &mut Remarks,
) -> Result<Streets> {
    if !space.is_sphere() {
        return Err(
            node.error("`roads` needs places in `lon` and `lat`, or in `x` and `y` with a `crs` on their table")
        );
    }
    let threads = threads.unwrap_or_else(parallel::all_cores);
    let origins = placed.iter().flat_map(|table| table.rows()).filter_map(|row| Some((row.place()?, row.locate())));
    roads::streets(node, folder, threads, origins, remarks)
}

/// Refuses a key of the instance, or of a `--set`, that means nothing here.
fn check_keys(root: &Yaml, schema: &Schema, overrides: &[Override]) -> Result<()> {
    let keys: Vec<&str> = COMMON_KEYS.into_iter().chain(schema.tables.iter().map(|table| table.name)).collect();
    root.expect_keys("key", &keys)?;
    for change in overrides {
        change.check_key(schema)?;
        if let Some(table) = change.table()
            && root.get(table).is_none()
        {
            return Err(change.error(format!("this instance has no `{table}`")));
        }
    }
    Ok(())
}

fn table_of(root: &Yaml, spec: &TableSpec, context: &Context, remarks: &mut Remarks) -> Result<Table> {
    let Some(node) = root.get(spec.name) else {
        if spec.required {
            return Err(root.error(format!("the table `{}` is missing", spec.name)));
        }
        return Ok(Table::absent(spec.name));
    };
    let table = read_table(spec, node, &[], context, remarks)?;
    if spec.required && table.is_empty() {
        return Err(node.error(format!("the table `{}` has no rows", spec.name)));
    }
    Ok(table)
}
